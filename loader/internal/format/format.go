// Package format tells the layouts of wind files apart and reads each into reports.
//
// A layout is one file here that declares a format, and one line in formats.
package format

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/windsql/windsql/loader/internal/text"
)

// formats are tried in this order. Any other table comes last.
var formats = []*format{
	knmiHourly,
	knmiDaily,
	knmiPotential,
	asosFiveMinute,
	asosOneMinute,
	iem,
	isd,
	isdCSV,
	isdLite,
	ghcnh,
	lcd,
	anyTable,
}

// A format is known either by its header or by any one of its lines.
type format struct {
	name    string
	network string
	// header recognises a table. read then finds it in Input.table.
	header func(*Input, text.Header) bool
	// assume, if not nil, gives the header of a file that starts with this row and has none.
	assume func(*Input, text.Header) (text.Header, bool)
	// line recognises a record of a format without a header.
	line func([]byte) bool
	read func(*Input) error
}

// Names lists the formats.
func Names() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// Errors for a text that is in no format.
var (
	ErrProse   = errors.New("no wind: there are no records in this text")
	ErrUnknown = errors.New("no wind found")
)

// searchLines is how far down a header is looked for.
const searchLines = 500

// line is one of the first lines of a file.
type line struct {
	number int
	text   []byte
}

// recognise finds the file's format. A table's lines are left at its header.
func (in *Input) recognise() (*format, error) {
	candidates := formats
	if in.settings.Format != "" {
		candidates = []*format{formats[slices.Index(Names(), in.settings.Format)]}
	} else if in.settings.Columns != "" {
		candidates = []*format{anyTable}
	}
	var (
		head   []line
		found  *format
		header text.Header
	)
	specific := slices.DeleteFunc(slices.Clone(candidates), func(f *format) bool { return f == anyTable })
	in.lines.Ahead(func(ahead *text.Lines) {
		for size := 0; found == nil && len(head) < searchLines && size < 1<<20 && ahead.Next(); size += len(ahead.Bytes()) {
			head = append(head, line{ahead.Number(), bytes.Clone(ahead.Whole())})
			found, header = in.match(specific, head[len(head)-1].text)
		}
	})
	if err := in.lines.Err(); err != nil {
		return nil, err
	}
	if len(head) == 0 {
		return nil, errors.New("the file is empty")
	}
	if html.Match(head[0].text) {
		return nil, errors.New("this is an HTML or XML page, probably an error from a server: download the file again")
	}
	at, last := len(head)-1, candidates[len(candidates)-1]
	for i := 0; found == nil && last == anyTable && i < len(head); i++ {
		at = i
		found, header = in.match([]*format{anyTable}, head[i].text)
	}
	switch {
	case found != nil && found.header != nil:
		in.startTable(head[:at+1], header)
		in.preamble = in.preamble[:at]
		return found, nil
	case found != nil:
		return found, nil
	case len(candidates) == 1 && in.assumeHeader(last, head):
		return last, nil
	default:
		return nil, in.diagnose(head)
	}
}

var html = regexp.MustCompile(`(?i)^\s*<(!doctype|html|head|body|title|\?xml|!--|h1|p>|br|div|script|meta)`)

func (in *Input) match(candidates []*format, line []byte) (*format, text.Header) {
	var headers []text.Header
	if bytes.ContainsFunc(line, func(r rune) bool { return r >= 'A' }) {
		headers = text.Headers(line)
	}
	for _, f := range candidates {
		if f.line != nil && f.line(text.Bare(line)) {
			return f, text.Header{}
		}
	}
	for _, h := range headers {
		for _, f := range candidates {
			if f.header != nil && f.header(in, h) {
				return f, h
			}
		}
	}
	return nil, text.Header{}
}

// startTable moves past the lines above the first row.
func (in *Input) startTable(above []line, header text.Header) {
	for _, l := range above {
		for in.lines.Number() < l.number && in.lines.Next() {
			in.lines.Whole()
		}
		in.preamble = append(in.preamble, text.String(l.text))
	}
	in.table = text.NewTable(in.lines, header)
}

func (in *Input) assumeHeader(f *format, head []line) bool {
	for i := 0; f.assume != nil && i < len(head); i++ {
		for _, row := range text.Headers(head[i].text) {
			if header, ok := f.assume(in, row); ok {
				in.startTable(head[:i], header)
				return true
			}
		}
	}
	return false
}

// diagnose says why no format fits.
func (in *Input) diagnose(head []line) error {
	records := false
	for _, l := range head {
		for _, h := range text.Headers(l.text) {
			if _, ok := knmiHourly.assume(in, h); ok && len(h.Names) > len(knmiColumns)/2 {
				return errors.New("this looks like KNMI's hourly data without its header: " +
					"if the columns are in the standard order, give --format knmi-hourly")
			}
			if err := explainHeader(in.settings.columns, h); err != nil && (in.settings.Format == "" || in.settings.Format == anyTable.name) {
				return err
			}
		}
		records = records || record.Match(l.text)
	}
	switch {
	case in.settings.Format != "":
		return fmt.Errorf("%w in the format %s: without --format, the content decides", ErrUnknown, in.settings.Format)
	case !slices.ContainsFunc(head, func(l line) bool { return len(bytes.Trim(l.text, "\t;|, \"")) > 0 }):
		return errors.New("the file is empty")
	case !records:
		return ErrProse
	default:
		return fmt.Errorf("%w: the format is none of %s, and no header names a time and a speed; "+
			"name or number the columns with --columns time=..,speed=..",
			ErrUnknown, strings.Join(Names()[:len(formats)-1], ", "))
	}
}

// record matches a line that has numbers for fields, or a long run of digits.
var record = regexp.MustCompile(`(^|[\t;|,])[ "]*-?[\d.]+[ "]*[\t;|,]|[\t;|,][ "]*-?\d[\d.]*[ "]*$|\d{12}|(\d +){3}\d|\d:\d\d.*\d$`)
