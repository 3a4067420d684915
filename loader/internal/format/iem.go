package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/windsql/windsql/loader/internal/hourly"
	"github.com/windsql/windsql/loader/internal/stamp"
	"github.com/windsql/windsql/loader/internal/text"
)

// iem reads the downloads of the Iowa Environmental Mesonet, of reports and of minutes.
var iem = &format{
	name:    "iem",
	network: "ASOS",
	header: func(_ *Input, h text.Header) bool {
		return h.Has("station") && iemValid(h) != text.Absent &&
			h.Has("sknt", "sped", "metar", "drct", "tmpf", "tmpc", "dwpf", "p01i", "vsby", "alti", "gustsknt")
	},
	read: readIEM,
}

// iemMPH undoes the IEM's own conversion.
var iemMPH = unit{"mph", 1852, 3600 * 1.15}

// iemValid finds the time column: valid, or valid(UTC).
func iemValid(h text.Header) text.Column {
	return text.Column(slices.IndexFunc(h.Names, func(name string) bool {
		name, _, _ = strings.Cut(name, "(")
		return text.Key(name) == "valid"
	}))
}

func readIEM(in *Input) error {
	t := in.table
	station, valid, describe := t.Column("station"), t.Use(iemValid(t.Header)), describer(t)
	direction, report, pressure, temperature := t.Column("drct"), t.Column("metar"), t.Column("mslp"), t.Column("tmpf", "tmpc")
	speed, gust := iemSpeed(t, "sknt", "sped"), iemSpeed(t, "gust", "gustmph")
	peak := iemSpeed(t, "peakwindgust", "peakwindgustmph")
	if t.Has("gustsknt") {
		gust = iemSpeed(t, "gustsknt", "")
	}
	if !t.Has("sknt", "sped", "metar", "gust", "gustmph", "gustsknt") {
		return errors.New("no wind: this IEM download has none of the columns sknt, sped and metar")
	}
	clock, err := in.iemClock(valid)
	if err != nil {
		return err
	}
	minutes := in.isByMinute(station, valid)
	if in.Plan.Method = hourly.Spot; minutes {
		in.planMinutes()
	}
	err = in.eachRow(func(r *hourly.Report) error {
		local, err := in.stampIn(valid)
		if err != nil {
			return err
		}
		m := newMETAR(t.Field(report))
		r.Wind = m.wind()
		r.Speed, r.Gust = speed(r.Speed), gust(r.Gust)
		switch {
		case minutes:
			r.Direction = t.Number(direction)
		case direction != text.Absent:
			r.Direction = reportedDirection(t, t.Field(direction))
		}
		highest := peak(m.peak())
		if r.Station, err = in.station(bytes.ToUpper(t.Field(station)), describe); err != nil {
			return err
		}
		if r.Time, err = clock(r.Station, local, m); err == nil && !minutes {
			// In downloads without the text, five-minute rows show by having no temperature.
			bare := temperature != text.Absent && text.Missing(t.Field(temperature)) && local.Time%(5*stamp.Minute) == 0
			r.Kind = iemKind(m, !text.Missing(t.Field(pressure)), bare && len(m) == 0)
			in.addPeak(r, highest)
		}
		return err
	})
	if id := in.lastID; !minutes { // American ids have three characters, or four from K or P.
		in.Averaging = spotAveraging(len(id) != 4 || id[0] == 'K' || id[0] == 'P')
	}
	return err
}

// iemSpeed returns a function that reads a speed in knots or else in mph. If the
// file has neither column, it returns its argument: the value in the METAR.
func iemSpeed(t *text.Table, inKnots, inMPH string) func(fromMETAR float64) float64 {
	c, u := t.Column(inKnots), knots
	if c == text.Absent && inMPH != "" {
		c, u = t.Column(inMPH), iemMPH
	}
	return func(fromMETAR float64) float64 {
		if c == text.Absent {
			return fromMETAR
		}
		v := t.Number(c)
		// Reports are in whole knots, which mph to two decimals do not quite give back.
		if whole := math.Round(v / 1.15); u == iemMPH && math.Abs(v-whole*1.15) < 0.0051 {
			return knots.toMPS(whole)
		}
		return u.toMPS(v)
	}
}

func iemKind(m metar, hasPressure, fiveMinute bool) hourly.Kind {
	switch {
	case fiveMinute && !hasPressure, m.has("MADISHF"), bytes.HasPrefix(m, []byte("SPECI")):
		return hourly.Other
	case hasPressure, m.has(" SLP"):
		return hourly.UnlabelledFull
	default:
		return hourly.Unlabelled
	}
}

// isByMinute tells the one-minute download by its columns, or else by its first rows.
func (in *Input) isByMinute(station, valid text.Column) bool {
	if t := in.table; t.Has("gustsknt", "gustdrct") || t.Has("metar", "gust") {
		return t.Has("gustsknt", "gustdrct")
	}
	const sample = 200
	rows, steps, last, dates := 0, 0, map[string]int64{}, in.dates
	in.table.Ahead(func(t *text.Table) {
		for ; rows < sample && t.Next(); rows++ {
			s, _ := dates.Parse(t.Field(valid))
			if s.Time-last[string(t.Field(station))] == stamp.Minute {
				steps++
			}
			last[string(t.Field(station))] = s.Time
		}
	})
	return steps > 5 && 2*steps > rows
}

var iemZone = regexp.MustCompile(`(?i)Time Zone\s*->\s*([\w/+-]+)`)

// iemClock returns the function that takes a row's stamp to a report's time.
func (in *Input) iemClock(valid text.Column) (func(station uint32, s stamp.Stamp, m metar) (int64, error), error) {
	_, name, _ := strings.Cut(strings.TrimSuffix(in.table.Names[valid], ")"), "(")
	if m := iemZone.FindStringSubmatch(strings.Join(in.preamble, "\n")); m != nil {
		name = m[1]
	}
	var zone *time.Location
	var err error
	if name != "" {
		zone, err = stamp.LoadZone(name)
	}
	if zone == nil && in.uses("timezone", in.settings.Timezone) {
		zone, err = in.settings.zone, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%w with --timezone", err)
	}
	var offset int64
	confirmed := false
	return func(station uint32, s stamp.Stamp, m metar) (int64, error) {
		o, known := m.offset(s.Time)
		if zone != nil || s.HasZone {
			t, err := in.toUTC(zone, station, s, false)
			switch {
			case !known || s.HasZone || t == s.Time-o:
			case stamp.Offset(zone, s.Time-o) == o: // The METAR tells the two passes through an hour apart.
				t = s.Time - o
			default:
				in.notice("warning: the times in the METAR text do not fit the zone %s", zone)
			}
			return ending(t), err
		}
		if known {
			offset, confirmed = o, true
		}
		if offset != 0 {
			in.notice("the times are local: they are taken to UTC by the times in the METAR text")
		} else if !confirmed {
			in.notice(assumedUTC)
		}
		return ending(s.Time - offset), nil
	}, nil
}

const assumedUTC = "no time zone is given: UTC is assumed (--timezone sets another)"
