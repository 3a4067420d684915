package format

import (
	"bytes"
	"errors"
	"math"

	"github.com/windsql/windsql/loader/internal/hourly"
	"github.com/windsql/windsql/loader/internal/stamp"
	"github.com/windsql/windsql/loader/internal/text"
)

// lcd reads Local Climatological Data. It is in local standard time, and in mph
// or m/s, and says neither: the METAR text in REM shows both.
var lcd = &format{
	name:    "lcd",
	network: "LCD",
	header: func(_ *Input, h text.Header) bool {
		return h.Has("station") && h.Has("date") && h.Has("hourlywindspeed", "hourlydrybulbtemperature")
	},
	read: readLCD,
}

type lcdReader struct {
	*Input
	id, date, speed, remarks text.Column
	habits                   map[string]*lcdHabits
	surveyed                 bool // to the end of the file
}

// lcdHabits are what a station's first METARs show.
type lcdHabits struct {
	offsets     map[int64]int
	offset      int64 // the commonest
	metric, mph int   // votes for the unit
	unit        unit
}

func readLCD(in *Input) error {
	t := in.table
	if !t.Has("hourlywindspeed") {
		return errors.New("no wind: this LCD file lacks the column HourlyWindSpeed")
	}
	l := lcdReader{in, t.Column("station"), t.Column("date"), t.Column("hourlywindspeed"), t.Column("rem"), map[string]*lcdHabits{}, false}
	kind, direction, gust, describe := t.Column("reporttype"), t.Column("hourlywinddirection"), t.Column("hourlywindgustspeed"), describer(t)
	in.Plan.Method, in.Averaging = hourly.Spot, twoMinutes
	return in.eachRow(func(r *hourly.Report) error {
		local, err := in.stampIn(l.date)
		if err != nil {
			return err
		}
		var isReport bool
		if r.Kind, isReport = noaaKind(t.Field(kind)); !isReport {
			return errSkip
		}
		speedText, speedVerdict := lcdValue(t.Field(l.speed))
		directionText, directionVerdict := lcdValue(t.Field(direction))
		gustText, gustVerdict := lcdValue(t.Field(gust))
		r.Speed, r.Gust, r.Direction = t.Parse(speedText), t.Parse(gustText), reportedDirection(t, directionText)
		if r.Station, err = in.station(bytes.ToUpper(bytes.TrimSuffix(t.Field(l.id), []byte(".0"))), describe); err != nil {
			return err
		}
		h := l.habitsOfRow(local.Time)
		r.Time, r.Speed, r.Gust = ending(local.Time-h.offset), h.unit.toMPS(r.Speed), h.unit.toMPS(r.Gust)
		in.heed(r, speedVerdict, directionVerdict, gustVerdict)
		in.addRemark(r, newMETAR(t.Field(l.remarks)), gustVerdict)
		return nil
	})
}

// lcdValue takes off the suffix s, which marks a suspect value.
func lcdValue(field []byte) ([]byte, verdict) {
	if n := len(field); n > 1 && field[n-1]|0x20 == 's' {
		return field[:n-1], suspect
	}
	return field, sound
}

func (l *lcdReader) habitsOfRow(local int64) *lcdHabits {
	const enough = 10
	id := string(l.table.Field(l.id))
	if h := l.habits[id]; h != nil && h.unit.name != "" {
		return h
	}
	h := l.survey(l.table)
	l.table.Ahead(func(t *text.Table) {
		for !l.surveyed && (h.offsets[h.offset] < enough || h.metric+h.mph < enough) {
			if l.surveyed = !t.Next(); !l.surveyed && len(l.habits) < maxStations {
				l.survey(t)
			}
		}
	})
	switch {
	case len(h.offsets) > 0:
	case l.uses("timezone", l.settings.Timezone):
		h.offset = stamp.StandardOffset(l.settings.zone, local)
	default:
		l.refuse("LCD is in local standard time, and station %q has no METAR text in REM to show the offset: give --timezone", id)
	}
	h.unit = l.unitOf(id, h)
	return h
}

func (l *lcdReader) unitOf(id string, h *lcdHabits) unit {
	switch {
	case h.metric > h.mph:
		return metresPerSecond
	case h.mph > h.metric:
		return milesPerHour
	case l.uses("units", l.settings.Units):
		return l.settings.unit
	case id[0] >= 'A' && len(id) > 1 && id[1] >= 'A':
		l.notice("speeds are taken as m/s, as in the new layout of LCD (--units sets another)")
		return metresPerSecond
	default:
		l.notice("speeds are taken as mph, as in the old layout of LCD (--units sets another)")
		return milesPerHour
	}
}

// survey compares a row with its METAR.
func (l *lcdReader) survey(t *text.Table) *lcdHabits {
	h := l.habits[string(t.Field(l.id))]
	if h == nil {
		h = &lcdHabits{offsets: map[int64]int{}}
		l.habits[string(t.Field(l.id))] = h
	}
	m, dates := newMETAR(t.Field(l.remarks)), l.dates
	if local, err := dates.Parse(t.Field(l.date)); err == nil {
		if offset, ok := m.offset(local.Time); ok {
			if h.offsets[offset]++; h.offsets[offset] > h.offsets[h.offset] {
				h.offset = offset
			}
		}
	}
	switch ratio := decimal(t.Field(l.speed)) / m.wind().Speed; {
	case math.Abs(ratio-1) < 0.1:
		h.metric++
	case math.Abs(milesPerHour.toMPS(ratio)-1) < 0.15:
		h.mph++
	}
	return h
}
