package unpack

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
)

// openParquet visits a Parquet file of plain columns as a table.
func (w walker) openParquet(m Member, whole *io.SectionReader) error {
	file, err := parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return fmt.Errorf("the Parquet file is truncated or damaged: %w", err)
	}
	fields := file.Schema().Fields()
	var names []string
	for _, f := range fields {
		if !f.Leaf() || f.Repeated() {
			return fmt.Errorf("the Parquet column %q is nested: export plain columns", f.Name())
		}
		names = append(names, f.Name())
	}
	reader := parquet.NewReader(file)
	defer reader.Close()
	rows, started := make([]parquet.Row, 1), false
	next := func() (cells []string, err error) {
		if !started {
			started = true
			return names, nil
		}
		if n, err := reader.ReadRows(rows); n == 0 || err != nil && !errors.Is(err, io.EOF) {
			return nil, cmp.Or(err, io.ErrNoProgress)
		}
		for _, v := range rows[0] {
			cells = append(cells, parquetCell(v, fields[v.Column()].Type()))
		}
		return cells, nil
	}
	m.Text, m.Cells = expandedReader{&rowText{next: next}, w.meter, 0}, true
	w.visit(m)
	return nil
}

func parquetCell(v parquet.Value, t parquet.Type) string {
	is := func(node parquet.Node) bool { return parquet.EqualTypes(t, node.Type()) }
	if v.IsNull() {
		return ""
	}
	for _, unit := range []parquet.TimeUnit{parquet.Millisecond, parquet.Microsecond, parquet.Nanosecond} {
		at := func() time.Time {
			perSecond := int64(time.Second / unit.Duration())
			return time.Unix(v.Int64()/perSecond, v.Int64()%perSecond*int64(unit.Duration())).UTC()
		}
		switch {
		case v.Kind() != parquet.Int64:
		case is(parquet.TimestampAdjusted(unit, true)):
			return at().Format(time.RFC3339Nano)
		case is(parquet.TimestampAdjusted(unit, false)):
			return at().Format("2006-01-02 15:04:05.999")
		}
	}
	switch {
	case v.Kind() == parquet.Double:
		return strconv.FormatFloat(v.Double(), 'f', -1, 64)
	case v.Kind() == parquet.Int32 && is(parquet.Date()):
		return time.Unix(int64(v.Int32())*24*60*60, 0).UTC().Format(time.DateOnly)
	case strings.HasPrefix(t.String(), "DECIMAL"): // Its digits without their scale would pass for a speed.
		return t.String()
	default:
		return v.String()
	}
}
