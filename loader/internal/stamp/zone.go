package stamp

import (
	"errors"
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // Zones are known on systems that have no database of them.

	"github.com/windsql/windsql/loader/internal/text"
)

// abbreviations are hours east of Greenwich.
var abbreviations = map[string]int64{
	"Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2,
	"EET": 2, "EEST": 3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
	"AKST": -9, "AKDT": -8, "HST": -10, "JST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
}

// parseOffset reads "Z", "CET", "+01:00", "-0700" or "UTC+1", in upper case.
func parseOffset(s string) (offset int64, ok bool) {
	if hours, known := abbreviations[s]; known {
		return hours * Hour, true
	}
	s, _, _ = strings.Cut(strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(s, "UTC"), "GMT")), " ")
	if s == "" || s[0] != '+' && s[0] != '-' {
		return 0, false
	}
	hms, rest, ok := cutHMS([]byte(s[1:]))
	offset, valid := Clock(hms[0], hms[1], hms[2])
	ok = ok && valid && len(text.Trim(rest)) == 0 && offset <= 14*Hour
	if s[0] == '-' {
		offset = -offset
	}
	return offset, ok
}

// FixedZone returns the zone of an abbreviation or an offset.
func FixedZone(name string) (*time.Location, bool) {
	offset, ok := parseOffset(strings.ToUpper(name))
	return time.FixedZone(name, int(offset/Second)), ok
}

// LoadZone returns the zone of an IANA name, an abbreviation or an offset.
func LoadZone(name string) (*time.Location, error) {
	if zone, err := time.LoadLocation(name); err == nil && name != "" {
		return zone, nil
	}
	if zone, ok := FixedZone(name); ok {
		return zone, nil
	}
	return nil, fmt.Errorf("unknown time zone %q: give a name such as Europe/Amsterdam, or an offset such as UTC-7", name)
}

// Offset returns how far zone is ahead of UTC at t.
func Offset(zone *time.Location, t int64) int64 {
	_, seconds := time.UnixMilli(t).In(zone).Zone()
	return int64(seconds) * Second
}

// StandardOffset returns how far zone is ahead of UTC around t, summer time aside.
func StandardOffset(zone *time.Location, t int64) int64 {
	return min(Offset(zone, t-120*Day), Offset(zone, t), Offset(zone, t+120*Day))
}

// ErrSkipped reports a local time that the start of summer time left out.
var ErrSkipped = errors.New("a local time that the change to summer time skips")

// Sequence takes the local times of one series to UTC, in the order of the file,
// which tells apart the two passes through the hour when summer time ends.
type Sequence struct {
	last       int64
	started    bool
	descending bool
}

// UTC converts the next local time. One that ends an interval may stand at the
// very moment the clocks go forward.
func (s *Sequence) UTC(zone *time.Location, local int64, endsInterval bool) (int64, error) {
	before, after := Offset(zone, local-Day), Offset(zone, local+Day)
	t, other := local-before, local-after
	if before != after {
		fits := Offset(zone, t) == before || endsInterval && after > before && Offset(zone, t-1) == before
		otherFits := Offset(zone, other) == after
		switch {
		case !fits && !otherFits:
			return 0, ErrSkipped
		case !fits, otherFits && s.takesLater(t, other):
			t = other
		}
	}
	if s.started && t != s.last {
		s.descending = t < s.last
	}
	s.last, s.started = t, true
	return t, nil
}

func (s *Sequence) takesLater(earlier, later int64) bool {
	if s.descending || s.last > later {
		return s.started && later < s.last
	}
	return s.started && earlier <= s.last
}
