// Package longform turns rows of (block, variable, value) into a table with one
// column for each variable, whatever the order of the rows.
package longform

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/windsql/windsql/internal/sql/cells"
)

// Label names a variable or a block. It keeps its SQL type: sector 3 comes back
// as a number, and station '260' as text.
type Label struct {
	Text    string
	Numeric bool
}

// Index is the label of variable i in a model that names none.
func Index(i int) Label { return Label{cells.IntValue(i).String(), true} }

// Is reports whether a user's text names this label.
func (l Label) Is(name string) bool {
	if l.Text == name || !l.Numeric {
		return l.Text == name
	}
	x, err := cells.ParseNumber(name)
	return err == nil && cells.FloatValue(x).String() == l.Text
}

// AddTo appends the label as a cell of its own type.
func (l Label) AddTo(out *cells.Buffer) *cells.Buffer {
	if !l.Numeric {
		return out.Text(l.Text)
	}
	x, _ := cells.ParseNumber(l.Text)
	return out.Number(x)
}

// MarshalJSON writes a number or a string.
func (l Label) MarshalJSON() ([]byte, error) {
	if l.Numeric {
		return []byte(l.Text), nil
	}
	return json.Marshal(l.Text)
}

// UnmarshalJSON reads a number or a string.
func (l *Label) UnmarshalJSON(text []byte) error {
	if x, err := cells.ParseNumber(string(text)); err == nil {
		*l = Label{cells.FloatValue(x).String(), true}
		return nil
	}
	if l.Numeric = false; text[0] != '"' {
		return errors.New("a variable's or block's name must be a number or a string")
	}
	return json.Unmarshal(text, &l.Text)
}

// Column is one label for each row.
type Column struct {
	// Labels are the distinct labels, once Sort has been called in increasing
	// order: as numbers if all of them are numbers, else as text.
	Labels []Label
	// Codes holds each row's place in Labels, or -1 for NULL.
	Codes []int32

	byText    map[string]int32
	byInteger map[int64]int32
}

// Add appends a row.
func (c *Column) Add(v cells.Value) error {
	var code int32
	var known bool
	switch v.Tag {
	case cells.Null:
		code = -1
	case cells.Text:
		if code, known = c.byText[string(v.Bytes)]; !known {
			code = c.intern(string(v.Bytes))
		}
		c.Labels[code].Numeric = false
	case cells.Integer:
		if code, known = c.byInteger[v.Int]; !known {
			code = c.intern(v.String())
			c.byInteger[v.Int] = code
		}
	case cells.Real:
		if math.IsInf(v.Float, 0) {
			return errors.New("infinity is no name")
		}
		code = c.intern(v.String())
	default:
		return errors.New("a blob is no name")
	}
	c.Codes = append(c.Codes, code)
	return nil
}

func (c *Column) intern(text string) int32 {
	if c.byText == nil {
		c.byText, c.byInteger = map[string]int32{}, map[int64]int32{}
	}
	code, known := c.byText[text]
	if !known {
		code = int32(len(c.Labels))
		c.byText[text] = code
		c.Labels = append(c.Labels, Label{text, true})
	}
	return code
}

// Sort puts the labels in order. No row may be added after it.
func (c *Column) Sort() {
	numbers, order := make([]float64, len(c.Labels)), make([]int32, len(c.Labels))
	for i := range order {
		order[i] = int32(i)
	}
	for i, l := range c.Labels {
		var err error
		if numbers[i], err = cells.ParseNumber(l.Text); err != nil {
			clear(numbers)
			break
		}
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(numbers[a], numbers[b]), strings.Compare(c.Labels[a].Text, c.Labels[b].Text))
	})
	sorted, place := make([]Label, len(order)), make([]int32, len(order))
	for i, code := range order {
		sorted[i], place[code] = c.Labels[code], int32(i)
	}
	for row, code := range c.Codes {
		if code >= 0 {
			c.Codes[row] = place[code]
		}
	}
	c.Labels, c.byText, c.byInteger = sorted, nil, nil
}
