package sqlext

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/windsql/windsql/internal/cells"
	"github.com/windsql/windsql/internal/wind"
	"github.com/windsql/windsql/sqlext/internal/bind"
)

var stationArg = arg{name: "station", kind: isText, optional: true, nullable: true}

// recordOptions choose which of a station's readings to use.
var recordOptions = []option{
	choiceOption("series", "Hourly speeds or gusts, or their daily maxima from daily files.", "speed", "gust", "daily_speed", "daily_gust"),
	{name: "months", doc: "Use only these calendar months: a list such as 12,1,2 or a range such as 10-3.", check: func(value string) error {
		_, err := wind.ParseSeason(value)
		return err
	}},
	fromOption, toOption,
	choiceOption("spikes", "Whether to use hours that are flagged as spikes.", "skip", "keep"),
}

func (o options) season() wind.Season {
	if !o.given("months") {
		return 0
	}
	season, _ := wind.ParseSeason(o.text("months"))
	return season
}

// records reads stations' readings on the caller's connection, by their key.
type records struct {
	conn         *bind.Conn
	table, clock string
	gusts        bool
	skipSpikes   bool
	from, to     int64
	record       wind.Record
}

const never = math.MaxInt64

func newRecords(c *call) (*records, error) {
	o := c.options
	series, daily := strings.CutPrefix(o.text("series"), "daily_")
	r := &records{
		conn: c.conn, table: "observations", clock: "time", gusts: series == "gust",
		skipSpikes: !daily && o.text("spikes") == "skip", from: o.time("from", -never), to: o.time("to", never),
	}
	if r.record.Daily = daily; daily {
		r.table, r.clock = "daily_maxima", "day"
	}
	if r.from >= r.to {
		return nil, errors.New("from must be earlier than to")
	}
	return r, nil
}

// eachStation is a table that is made one station at a time.
func eachStation(c *call, rows func(out *cells.Buffer, station string, r *records) error) (bind.Batches, error) {
	r, err := newRecords(c)
	if err != nil {
		return nil, err
	}
	stations, err := r.stations(c)
	return func(out *cells.Buffer) (bool, error) {
		if len(stations) == 0 {
			return false, nil
		}
		station := stations[0]
		stations = stations[1:]
		if err := r.read(station); err != nil {
			return false, err
		}
		return len(stations) > 0, rows(out, station, r)
	}, err
}

func (r *records) names(from string, params ...string) (names []string, err error) {
	err = r.conn.Scan("name", from, params, func(rows *cells.Reader) error {
		for rows.More() {
			if v := rows.Next(); v.Tag != cells.Null {
				names = append(names, v.String())
			}
		}
		return nil
	})
	return names, err
}

// all lists the stations that have readings, with one step along the key for
// each. The stations table could lack one whose rows a user inserted.
func (r *records) all() ([]string, error) {
	return r.names(fmt.Sprintf(`(WITH RECURSIVE found (name) AS (SELECT min(station) FROM %[1]s UNION ALL
		SELECT (SELECT min(station) FROM %[1]s WHERE station > name) FROM found WHERE name IS NOT NULL) SELECT name FROM found)`, r.table))
}

// stations lists those that the argument and a condition on the station allow.
func (r *records) stations(c *call) ([]string, error) {
	switch {
	case c.given(0):
		return []string{c.text(0)}, r.mustKnow(c.text(0))
	case c.key.Tag == cells.Text:
		return []string{c.key.String()}, nil
	}
	names, err := r.all()
	if c.key.Tag == cells.Integer || c.key.Tag == cells.Real {
		// SQLite may compare as text or as numbers, and checks again itself.
		key, _ := c.key.Number()
		names = slices.DeleteFunc(names, func(name string) bool {
			x, err := cells.ParseNumber(name)
			return err != nil || x != key
		})
	}
	return names, err
}

func (r *records) mustKnow(station string) error {
	for _, from := range []string{"(SELECT station AS name FROM " + r.table + " WHERE station = ? LIMIT 1)", "(SELECT id AS name FROM stations WHERE id = ?)"} {
		if found, err := r.names(from, station); err != nil || len(found) > 0 {
			return err
		}
	}
	known, err := r.names("(SELECT id AS name FROM stations ORDER BY id LIMIT 21)")
	switch {
	case err != nil:
		return err
	case len(known) == 0:
		return fmt.Errorf("unknown station %q: the database has none; add some with `windsql load`", station)
	case len(known) > 20:
		known[20] = "..."
	}
	return fmt.Errorf("unknown station %q: the stations are %s", station, strings.Join(known, ", "))
}

// read fills r.record, whose memory it uses again for each station.
func (r *records) read(station string) error {
	columns, from, params := r.clock+", speed, direction", r.table+" WHERE station = ?", []string{station}
	if r.gusts {
		columns += ", gust"
	}
	if r.skipSpikes {
		from += " AND (flag IS NULL OR flag <> 'spike')"
	}
	// The bounds in SQL are whole days, which suit both kinds of table.
	if r.from != -never {
		from, params = from+" AND "+r.clock+" >= ?", append(params, wind.FormatDate(r.from))
	}
	if r.record.Cut = r.to != never; r.record.Cut {
		from, params = from+" AND "+r.clock+" < ?", append(params, wind.FormatDate(r.to)+"~")
	}
	r.record.Readings = r.record.Readings[:0]
	if err := r.conn.Scan(columns, from, params, r.add); err != nil {
		return fmt.Errorf("reading station %q from %s: %w", station, r.table, err)
	}
	r.record.Sort()
	return nil
}

func (r *records) add(rows *cells.Reader) error {
	var clock wind.Clock
	readings := r.record.Readings
	for rows.More() {
		stamp := rows.Bytes()
		t, ok := clock.Parse(stamp)
		if !ok {
			return fmt.Errorf("%.40q is not a time, YYYY-MM-DD HH:MM:SS", stamp)
		}
		speed, err1 := rows.Number()
		direction, err2 := rows.Number()
		value := speed
		var err3 error
		if r.gusts {
			value, err3 = rows.Number()
		}
		if err1 != nil || err2 != nil || err3 != nil || direction < 0 || direction > 360 {
			return fmt.Errorf("at %s: %w", stamp, errors.Join(err1, err2, err3, wind.CheckDirection(direction)))
		}
		if t >= r.from && t < r.to && (!math.IsNaN(value) || !math.IsNaN(speed)) {
			readings = append(readings, wind.Reading{Time: t, Value: value, Speed: speed, Direction: direction})
		}
	}
	r.record.Readings = readings
	return nil
}

// stormSpeed is the station's 99th percentile over its whole record.
func (r *records) stormSpeed(station string) (float64, error) {
	if r.from == -never && r.to == never {
		return r.record.StormSpeed(), nil
	}
	whole := *r
	whole.from, whole.to, whole.record.Readings = -never, never, nil
	err := whole.read(station)
	return whole.record.StormSpeed(), err
}

// addTime appends a reading's time as it is stored.
func (r *records) addTime(out *cells.Buffer, t int64) *cells.Buffer {
	var space [32]byte
	text := wind.AppendTime(space[:0], t)
	if r.record.Daily {
		text = text[:len("YYYY-MM-DD")]
	}
	return out.TextBytes(text)
}
