package format

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/windsql/windsql/loader/internal/hourly"
	"github.com/windsql/windsql/loader/internal/text"
)

// isdCSV reads the Integrated Surface Database as CSV, where commas part the fields of each group.
var isdCSV = &format{
	name:    "isd-csv",
	network: "ISD",
	header: func(_ *Input, h text.Header) bool {
		return h.Has("station") && h.Has("date") && (h.Has("wnd") || h.Has("reporttype") && h.Has("tmp"))
	},
	read: readISDCSV,
}

func readISDCSV(in *Input) error {
	t := in.table
	station, date, kind, describe := t.Column("station"), t.Column("date"), t.Column("reporttype"), describer(t)
	wnd, oc1, remarks := t.Column("wnd"), t.Column("oc1"), t.Column("rem")
	if wnd == text.Absent {
		return errors.New("no wind: this ISD file lacks the column WND")
	}
	in.Plan.Method = hourly.Spot
	joined := func(c text.Column) []byte { return bytes.Join(text.Words(nil, t.Field(c), ","), nil) }
	return in.eachRow(func(r *hourly.Report) error {
		s, err := in.stampIn(date)
		if err != nil {
			return err
		}
		var isReport bool
		if r.Kind, isReport = noaaKind(t.Field(kind)); !isReport || text.Missing(t.Field(wnd)) {
			return errSkip
		}
		wind, gust := joined(wnd), joined(oc1)
		if text.Missing(gust) {
			gust = nil
		}
		if !validISDWind(wind, gust) {
			return errBadWind
		}
		r.Time = ending(s.Time)
		if r.Station, err = in.station(isdID(t.Field(station)), describe); err == nil {
			in.Averaging = spotAveraging(hasWBAN(string(in.lastID)))
			in.isdWind(r, wind, gust, newMETAR(t.Field(remarks)))
		}
		return err
	})
}

// isdID spells 72565003017 as 725650-03017, restoring the zeros that a spreadsheet drops.
func isdID(id []byte) []byte {
	if n, ok := text.Digits(bytes.TrimSuffix(id, []byte(".0"))); ok {
		return fmt.Appendf(nil, "%06d-%05d", n/1e5, n%1e5)
	}
	if len(id) == len("A0000153879") {
		return bytes.ToUpper(fmt.Appendf(nil, "%s-%s", id[:6], id[6:]))
	}
	return id
}
