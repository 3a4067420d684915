package format

import (
	"bytes"
	"math"
	"time"

	"github.com/windsql/windsql/loader/internal/hourly"
	"github.com/windsql/windsql/loader/internal/stamp"
	"github.com/windsql/windsql/loader/internal/text"
)

// metar is the text of a report, such as "KJFK 010151Z 18028G37KT 8SM RMK PK WND 18040/0135".
type metar []byte

func newMETAR(b []byte) metar {
	if bytes.ContainsFunc(b, func(r rune) bool { return r >= 'a' }) {
		return bytes.ToUpper(b)
	}
	return b
}

func (m metar) has(s string) bool { return bytes.Contains(m, []byte(s)) }

// wind reads the wind group. Those of forecasts and remarks come later and are not it.
func (m metar) wind() hourly.Wind {
	for word := range bytes.FieldsSeq(m) {
		switch string(word) {
		case "RMK", "TEMPO", "BECMG":
			return hourly.NoWind()
		}
		if w, ok := windGroup(word); ok {
			return w
		}
	}
	return hourly.NoWind()
}

var metarUnits = []struct {
	suffix string
	unit   unit
}{{"KT", knots}, {"KTS", knots}, {"MPS", metresPerSecond}, {"KMH", kilometresPerHour}}

// windGroup reads dddff[Ggg]KT, where ddd may be VRB or ///.
func windGroup(word []byte) (hourly.Wind, bool) {
	for _, u := range metarUnits {
		group, found := bytes.CutSuffix(bytes.TrimPrefix(bytes.TrimSuffix(word, []byte("=")), []byte("E")), []byte(u.suffix))
		if !found || len(group) < len("dddff") {
			continue
		}
		speed, gust, _ := bytes.Cut(group[3:], []byte("G"))
		w := hourly.Wind{Speed: u.unit.toMPS(metarSpeed(speed)), Gust: u.unit.toMPS(metarSpeed(gust)), Direction: math.NaN()}
		if degrees, ok := text.Digits(group[:3]); ok {
			w.Direction = spotDirection(float64(degrees))
		} else if d := string(group[:3]); d != "VRB" && d != "///" {
			break
		}
		return w, true
	}
	return hourly.Wind{}, false
}

func metarSpeed(b []byte) float64 {
	b = bytes.TrimPrefix(b, []byte("P"))
	if n, ok := text.Digits(b); ok && len(b) >= 2 && len(b) <= 3 {
		return float64(n)
	}
	return math.NaN()
}

// spotDirection drops the codes for no direction. In reports, north is 360.
func spotDirection(degrees float64) float64 {
	if degrees == 0 || degrees == 999 {
		return math.NaN()
	}
	return degrees
}

// reportedDirection reads a column in which VRB stands for variable.
func reportedDirection(t *text.Table, field []byte) float64 {
	if bytes.EqualFold(field, []byte("VRB")) {
		return math.NaN()
	}
	return spotDirection(t.Parse(field))
}

// peak reads the remark PK WND dddff/hhmm.
func (m metar) peak() float64 {
	_, rest, _ := bytes.Cut(m, []byte("PK WND "))
	group, _, found := bytes.Cut(rest, []byte("/"))
	if _, ok := text.Digits(group); !ok || !found || len(group) < len("dddff") {
		return math.NaN()
	}
	return knots.toMPS(metarSpeed(group[3:]))
}

// offset returns how far the time local is ahead of the report's own ddhhmmZ.
func (m metar) offset(local int64) (int64, bool) {
	for word := range bytes.FieldsSeq(m) {
		if len(word) != len("ddhhmmZ") || word[6] != 'Z' {
			continue
		}
		n, isNumber := text.Digits(word[:6])
		clock, isClock := stamp.Clock(n/100%100, n%100, 0)
		if !isNumber || !isClock {
			break
		}
		ahead := stamp.TimeOfDay(local)/stamp.Minute*stamp.Minute - clock
		for _, offset := range [...]int64{ahead, ahead - stamp.Day, ahead + stamp.Day} {
			plausible := offset >= -12*stamp.Hour && offset <= 14*stamp.Hour && offset%(15*stamp.Minute) == 0
			if plausible && time.UnixMilli(local-offset).UTC().Day() == n/1e4 {
				return offset, true
			}
		}
		break
	}
	return 0, false
}
