package format

import (
	"bytes"
	"errors"
	"slices"

	"github.com/windsql/windsql/loader/internal/hourly"
	"github.com/windsql/windsql/loader/internal/text"
)

// ghcnh reads the Global Historical Climatology Network hourly, ISD's successor.
var ghcnh = &format{
	name:    "ghcnh",
	network: "GHCNh",
	header: func(_ *Input, h text.Header) bool {
		return h.Has("stationid", "station") && h.Has("date", "year") &&
			(h.Has("windspeedqualitycode", "windspeedreporttype", "temperaturequalitycode") ||
				h.Separator == '|' && h.Has("stationname") && h.Has("windspeed"))
	},
	read: readGHCNh,
}

func readGHCNh(in *Input) error {
	t := in.table
	if !t.Has("windspeed") {
		return errors.New("no wind: this GHCNh file lacks the column wind_speed")
	}
	station, describe, when := t.Column("stationid", "station"), describer(t), in.ghcnhTime()
	speed, direction, gust := t.Column("windspeed"), t.Column("winddirection"), t.Column("windgust")
	speedVerdict, directionVerdict, gustVerdict := ghcnhVerdict(t, "windspeed"), ghcnhVerdict(t, "winddirection"), ghcnhVerdict(t, "windgust")
	kind, gustKind, remarks := t.Column("windspeedreporttype"), t.Column("windgustreporttype"), t.Column("remarks", "rem")
	in.Plan.Method = hourly.Spot
	return in.eachRow(func(r *hourly.Report) error {
		utc, err := when()
		if err != nil {
			return err
		}
		written := t.Field(kind)
		if len(written) == 0 {
			written = t.Field(gustKind)
		}
		var isReport bool
		if r.Kind, isReport = noaaKind(written); !isReport {
			return errSkip
		}
		r.Time, r.Speed, r.Gust = ending(utc), t.Number(speed), t.Number(gust)
		r.Direction = reportedDirection(t, t.Field(direction))
		if r.Station, err = in.station(bytes.ToUpper(t.Field(station)), describe); err == nil {
			in.Averaging = spotAveraging(bytes.HasPrefix(in.lastID, []byte("US")))
			in.heed(r, speedVerdict(), directionVerdict(), gustVerdict())
			in.addRemark(r, newMETAR(t.Field(remarks)), gustVerdict())
		}
		return err
	})
}

// ghcnhTime returns a function that reads the row's time, from its parts or else from DATE.
func (in *Input) ghcnhTime() func() (int64, error) {
	t := in.table
	if !t.Has("year") || !t.Has("minute") {
		date := t.Column("date")
		return func() (int64, error) {
			s, err := in.stampIn(date)
			return s.Time, err
		}
	}
	year, month, day, hour, minute := t.Column("year"), t.Column("month"), t.Column("day"), t.Column("hour"), t.Column("minute")
	return func() (int64, error) {
		return timeFromParts(t.Number(year), t.Number(month), t.Number(day), t.Number(hour), t.Number(minute))
	}
}

// ghcnhVerdict returns a function that reads an element's quality code, whose meaning depends on its source.
func ghcnhVerdict(t *text.Table, element string) func() verdict {
	quality, source := t.Column(element+"qualitycode"), t.Column(element+"sourcecode")
	return func() verdict {
		code, from := t.Field(quality), decimal(t.Field(source))
		switch {
		case text.Missing(code):
			return sound
		case code[0] == '5' && slices.Contains([]float64{220, 221, 222, 223, 347, 348}, from): // "removed"
			return erroneous
		case code[0] == '1' && from == 345: // "issue"
			return suspect
		case code[0] >= 'A' && bytes.IndexByte([]byte("AUPIMCR"), code[0]) < 0: // one of GHCNh's own checks failed
			return suspect
		default:
			return noaaVerdict(code[0])
		}
	}
}
