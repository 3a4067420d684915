package text

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// Blanks as a separator stands for any run of them.
const Blanks = ' '

// separators are in order of how seldom they occur inside a column's name.
const separators = "\t;|, "

// split appends the fields of line to fields, without their quotes. It reports
// whether the last one has a quote that is still open.
func split(fields [][]byte, line []byte, separator byte) (_ [][]byte, open bool) {
	if separator == Blanks {
		line = Trim(line)
	}
	for {
		var field []byte
		if start := bytes.TrimLeft(line, " "); len(start) > 0 && start[0] == '"' {
			field, line, open = unquote(start[1:])
		}
		rest, next, more := bytes.Cut(line, []byte{separator})
		switch {
		case field == nil:
			field = rest
		case len(Trim(rest)) > 0:
			field = append(bytes.Clone(field), rest...)
		}
		fields = append(fields, field)
		if line = next; !more {
			return fields, open
		}
		if separator == Blanks {
			line = bytes.TrimLeft(line, " ")
		}
	}
}

// unquote reads up to the closing quote, taking two quotes for one.
func unquote(b []byte) (field, rest []byte, open bool) {
	doubled := false
	for i := 0; i < len(b); i++ {
		switch {
		case b[i] != '"':
		case i+1 < len(b) && b[i+1] == '"':
			doubled = true
			i++
		case doubled:
			return bytes.ReplaceAll(b[:i], []byte(`""`), []byte(`"`)), b[i+1:], false
		default:
			return b[:i], b[i+1:], false
		}
	}
	return b, nil, true
}

// Header is one reading of a line as the names of columns.
type Header struct {
	Names     []string
	Separator byte
	keys      []string
}

// NewHeader returns a header of the given names.
func NewHeader(names []string, separator byte) Header {
	h := Header{Names: names, Separator: separator}
	for _, name := range names {
		h.keys = append(h.keys, Key(name))
	}
	return h
}

// Headers returns the readings of line as a header, one for each separator in it.
func Headers(line []byte) []Header {
	const maxColumns = 16384 // as in a spreadsheet
	line = []byte(String(line))
	if rest, comment := bytes.CutPrefix(bytes.TrimLeft(line, " "), []byte("#")); comment {
		line = rest
	}
	var headers []Header
	for _, separator := range []byte(separators) {
		if bytes.Count(line, []byte{separator}) >= maxColumns {
			continue
		}
		fields, _ := split(nil, line, separator)
		if len(fields) < 2 {
			continue
		}
		names := make([]string, len(fields))
		for i, field := range fields {
			names[i] = string(Trim(field))
		}
		headers = append(headers, NewHeader(names, separator))
	}
	return headers
}

// Key reduces a name to its letters and digits, in lower case.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Find returns the first column that has the first of the keys there is.
func (h Header) Find(keys ...string) Column {
	for _, key := range keys {
		for i, k := range h.keys {
			if k == key {
				return Column(i)
			}
		}
	}
	return Absent
}

// Has reports whether there is a column with one of the keys.
func (h Header) Has(keys ...string) bool { return h.Find(keys...) != Absent }

// Same reports whether two headers name the same columns in the same order.
func (h Header) Same(other Header) bool {
	unnamed := func(key string) bool { return key == "" }
	return slices.Equal(slices.DeleteFunc(slices.Clone(h.keys), unnamed), slices.DeleteFunc(slices.Clone(other.keys), unnamed))
}
