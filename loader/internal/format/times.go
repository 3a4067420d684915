package format

import (
	"bytes"
	"errors"
	"math"
	"time"

	"github.com/windsql/windsql/loader/internal/stamp"
	"github.com/windsql/windsql/loader/internal/text"
)

// ending returns the instant for a report stamped t, which belongs to the hour
// that t ends or falls in: 00:53 and 01:00 are both in the hour from 00:00.
func ending(t int64) int64 { return t - 1 }

// stampIn reads the date, or date and time, in column c of the row.
func (in *Input) stampIn(c text.Column) (stamp.Stamp, error) {
	field := in.table.Field(c)
	s, err := in.dates.Parse(field)
	if !in.orderChecked && err == nil && !in.dates.ShortYears && in.dates.Order == stamp.Unknown {
		return s, nil
	}
	if !in.orderChecked && !errors.Is(err, stamp.ErrUnreadable) {
		in.orderChecked = true
		in.settleOrder(c)
		s, err = in.dates.Parse(field)
	}
	switch {
	case errors.Is(err, stamp.ErrAmbiguous):
		in.refuse("line %d: in %q %w: give --date-order dmy or mdy", in.lines.Number(), field, err)
	case errors.Is(err, stamp.ErrMixed):
		in.refuse("line %d: %w, as %q has: mend the file, or give --date-order dmy or mdy to reject the others",
			in.lines.Number(), err, field)
	}
	return s, err
}

// settleOrder looks ahead for a date that shows whether the day or the month comes first.
func (in *Input) settleOrder(c text.Column) {
	if in.uses("date-order", in.settings.DateOrder) {
		return
	}
	first := bytes.Clone(in.table.Field(c))
	in.table.Ahead(func(t *text.Table) {
		for undecided := true; (in.dates.Order == stamp.Unknown || undecided) && t.Next(); {
			_, err := in.dates.Parse(t.Field(c))
			if errors.Is(err, stamp.ErrUnreadable) {
				continue
			}
			var yearFirst bool
			if undecided {
				yearFirst, undecided = stamp.CountsInLastPart(first, t.Field(c))
			}
			if yearFirst {
				in.refuse("the year of two digits could come first or last in %q and %q: give --date-order ymd, dmy or mdy",
					first, t.Field(c))
				return
			}
		}
	})
}

// toUTC takes a local time of one station to UTC.
func (in *Input) toUTC(zone *time.Location, station uint32, s stamp.Stamp, endsInterval bool) (int64, error) {
	if s.HasZone || zone == time.UTC {
		return s.Time, nil
	}
	if in.sequences[station] == nil {
		in.sequences[station] = new(stamp.Sequence)
	}
	t, err := in.sequences[station].UTC(zone, s.Time, endsInterval)
	if err != nil {
		in.notice("%s skips some of these times: if the clock kept standard time, give --timezone as an offset, such as UTC+1", zone)
	}
	return t, err
}

// timeFromParts makes a time of its year, month, day, hour and minute.
func timeFromParts(year, month, day, hour, minute float64) (int64, error) {
	for _, v := range [...]float64{year, month, day, hour, minute} {
		if v != math.Trunc(v) || math.Abs(v) > 1e4 {
			return 0, stamp.ErrUnreadable
		}
	}
	date, validDate := stamp.Date(int(year), int(month), int(day))
	clock, validClock := stamp.Clock(int(hour), int(minute), 0)
	if !validDate || !validClock {
		return 0, stamp.ErrUnreadable
	}
	return date + clock, nil
}

// compactTime reads YYYYMMDDhhmm.
func compactTime(b []byte) (int64, error) {
	n, ok := text.Digits(b)
	if !ok {
		return 0, stamp.ErrUnreadable
	}
	return timeFromParts(float64(n/1e8), float64(n/1e6%100), float64(n/1e4%100), float64(n/100%100), float64(n%100))
}
