package format

import (
	"bytes"
	"slices"

	"github.com/windsql/windsql/loader/internal/hourly"
	"github.com/windsql/windsql/loader/internal/text"
)

// isExport reports whether a header is that of windsql's observations or
// daily_maxima. Anyone's table may have a time and a speed, in any unit, so it
// takes a column that only windsql has, or all five of the others.
func isExport(h text.Header) bool {
	if !h.Has("time", "day") || !h.Has("speed") {
		return false
	}
	return h.Has("sourceid") || h.Has("station") && h.Has("flag") ||
		slices.Equal(slices.Sorted(slices.Values(h.Names)), []string{"direction", "gust", "speed", "station", "time"})
}

func isDailyExport(h text.Header) bool { return isExport(h) && !h.Has("time") }

var exportMarks = map[string]hourly.Marks{"suspect": hourly.SuspectWind, "spike": hourly.Spike}

// plainID takes off what saving has added to a station's id: the decimal of 210.0,
// and the apostrophe that keeps a spreadsheet from running CSV text as a formula.
func (t *tableReader) plainID(field []byte) []byte {
	if whole, found := bytes.CutSuffix(field, []byte(".0")); found && isDigits(whole) && !t.export {
		return whole
	}
	bare := bytes.TrimLeft(field, "'")
	if !t.member.Cells && len(bare) > 0 && len(bare) < len(field) && bytes.IndexByte([]byte("=+-@"), bare[0]) >= 0 {
		return field[1:]
	}
	return field
}
