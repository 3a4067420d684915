// Package hourly turns reports, in any order and number, into hours.
package hourly

import (
	"cmp"
	"encoding/binary"
	"math"

	"github.com/windsql/windsql/loader/internal/stamp"
)

// Wind is in m/s and degrees from true north. NaN is missing.
type Wind struct {
	Speed     float64
	Direction float64
	Gust      float64
}

// NoWind has every value missing.
func NoWind() Wind { return Wind{math.NaN(), math.NaN(), math.NaN()} }

// Empty reports whether every value is missing.
func (w Wind) Empty() bool {
	return math.IsNaN(w.Speed) && math.IsNaN(w.Direction) && math.IsNaN(w.Gust)
}

func (w Wind) same(other Wind) bool {
	return cmp.Compare(w.Speed, other.Speed) == 0 && cmp.Compare(w.Direction, other.Direction) == 0 &&
		cmp.Compare(w.Gust, other.Gust) == 0
}

// Kind says what sort of spot report one is. The values are stored in databases.
type Kind uint8

// The kinds. Of the first three, a later one is preferred.
const (
	Other   Kind = iota // a special or five-minute report, or any row that is no spot report
	Synop               // a synoptic report
	Routine             // the hourly METAR
	Peak                // a peak-wind remark, which has only a gust

	Unlabelled     // a METAR that is routine if it comes at the usual minute
	UnlabelledFull // the same, with the sea-level pressure that specials mostly lack
)

// Marks are what a source says of its values.
type Marks uint8

// The marks.
const (
	SuspectWind Marks = 1 << iota
	SuspectGust
	Spike
)

// Report is one row of a file.
type Report struct {
	// Time is an instant in the hour that the report belongs to, in milliseconds
	// since 1970. A stamp that ends its interval is moved back by one.
	Time int64
	Wind
	Line    uint32
	Station uint32
	Kind    Kind
	Marks   Marks
}

// hour returns the start of the report's hour.
func (r *Report) hour() int64 { return r.Time - (r.Time%stamp.Hour+stamp.Hour)%stamp.Hour }

func compare(a, b Report) int {
	switch {
	case a.Station != b.Station:
		return cmp.Compare(a.Station, b.Station)
	case a.Time != b.Time:
		return cmp.Compare(a.Time, b.Time)
	case a.Kind != b.Kind:
		return cmp.Compare(a.Kind, b.Kind)
	default:
		return cmp.Compare(a.Line, b.Line)
	}
}

// sameSlot reports whether two reports claim to be the same one.
func sameSlot(a, b *Report) bool { return a.Time == b.Time && a.Kind == b.Kind }

// reportSize is the length of an encoded report. Databases keep this encoding.
const reportSize = 42

func (r *Report) appendTo(b []byte) []byte {
	le := binary.LittleEndian
	b = le.AppendUint64(b, uint64(r.Time))
	b = le.AppendUint64(b, math.Float64bits(r.Speed))
	b = le.AppendUint64(b, math.Float64bits(r.Direction))
	b = le.AppendUint64(b, math.Float64bits(r.Gust))
	return append(le.AppendUint32(le.AppendUint32(b, r.Line), r.Station), byte(r.Kind), byte(r.Marks))
}

func decodeReport(b []byte) Report {
	le := binary.LittleEndian
	float := func(at int) float64 { return math.Float64frombits(le.Uint64(b[at:])) }
	return Report{
		Time: int64(le.Uint64(b)), Wind: Wind{float(8), float(16), float(24)},
		Line: le.Uint32(b[32:]), Station: le.Uint32(b[36:]), Kind: Kind(b[40]), Marks: Marks(b[41]),
	}
}
