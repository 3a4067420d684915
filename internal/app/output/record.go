package output

import (
	"bufio"
	"database/sql/driver"
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"
)

// records prints each row as a block, with a line for each column: the layout
// for rows that are too wide to stand side by side.
type records struct {
	names []string
	// width is that of a value, or 0 for no limit. Prose is wrapped to it.
	width, nameWidth int
	// cut shortens other text, such as a model, to the width.
	cut   bool
	count int
}

func newRecords(rows *Rows, width int, cut bool) *records {
	r := &records{cut: cut}
	for _, name := range rows.names {
		r.names = append(r.names, printable(name))
		r.nameWidth = max(r.nameWidth, runewidth.StringWidth(printable(name)))
	}
	if width > 0 {
		r.nameWidth = min(r.nameWidth, width/2)
		r.width = max(width-r.nameWidth-len(gap), narrowest)
	}
	return r
}

func writeRecords(w *bufio.Writer, rows *Rows, width int) error {
	r := newRecords(rows, width, false)
	return rows.each(func(row []driver.Value) error { return r.write(w, row) })
}

func (r *records) write(w *bufio.Writer, row []driver.Value) (err error) {
	r.count++
	fmt.Fprintf(w, "-- row %d\n", r.count)
	for i, value := range row {
		text, _ := rounded(value)
		if text = printable(text); isProse(text) {
			text = strings.Join(Wrap(text, r.width), "\n"+spaces(r.nameWidth)+gap)
		} else if r.cut {
			text = runewidth.Truncate(text, r.width, "…")
		}
		_, err = w.WriteString(strings.TrimRight(runewidth.FillRight(r.names[i], r.nameWidth)+gap+text, " ") + "\n")
	}
	return err
}

// isProse reports whether text is a sentence or more, rather than a name, JSON or a figure.
func isProse(text string) bool {
	const minSpaces = 6
	return text != "" && !strings.Contains("{[<", text[:1]) && strings.Count(text, " ") >= minSpaces
}

// Wrap breaks text between words into lines of a width, if that is positive.
func Wrap(text string, width int) (lines []string) {
	if width <= 0 {
		return []string{text}
	}
	start, end, used := 0, 0, 0
	for word := range strings.SplitAfterSeq(text, " ") {
		if used > 0 && used+runewidth.StringWidth(strings.TrimSuffix(word, " ")) > width {
			lines, start, used = append(lines, strings.TrimRight(text[start:end], " ")), end, 0
		}
		end, used = end+len(word), used+runewidth.StringWidth(word)
	}
	return append(lines, text[start:])
}
