package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"time"

	"github.com/mattn/go-sqlite3"

	"github.com/windsql/windsql/loader"
)

// Summary tells what loading one file did. Its counts are of hours, or of days
// for a daily file.
type Summary struct {
	// LoadedAs is the name under which the same content was loaded before. If it
	// is set, no rows were written and only Notices is filled in.
	LoadedAs string

	Stations    []string
	First, Last time.Time
	Kept        int // stored from this file
	Known       int // stored already, and not contradicted
	Conflicts   int // stored already with other values
	Spikes      int
	Rejects     map[string]int // by reason
	Notices     []string
}

// Load writes a file in one transaction: if it fails or is stopped, the database
// is as it was. Hours that are stored already keep their values unless replace is
// set, and so does all of a file that was loaded before.
func Load(ctx context.Context, db *sql.DB, f *loader.File, replace bool) (Summary, error) {
	if f.Err != nil {
		return Summary{}, f.Err
	}
	conn, err := db.Conn(ctx)
	if err != nil {
		return Summary{}, explain(err)
	}
	defer conn.Close()
	tx, err := begin(ctx, conn)
	if err != nil {
		return Summary{}, explain(err)
	}
	defer func() { _ = tx.Rollback() }()
	w := &writer{statements: statements{tx: tx}, file: f, replace: replace, table: hourly}
	if f.Daily {
		w.table = daily
	}
	if err := w.write(ctx); err != nil {
		return Summary{}, explain(err)
	}
	if err := tx.Commit(); err != nil {
		return Summary{}, explain(err)
	}
	return w.summary, nil
}

// begin waits for the write lock in short spells, since SQLite's own waiting
// cannot be interrupted. The transaction is not tied to ctx, so that it is rolled
// back, and its journal gone, by the time Load returns.
func begin(ctx context.Context, conn *sql.Conn) (tx *sql.Tx, err error) {
	const spell = 200 * time.Millisecond
	steady := context.WithoutCancel(ctx)
	wait := func(d time.Duration) error {
		_, err := conn.ExecContext(steady, fmt.Sprintf("PRAGMA busy_timeout = %d", d.Milliseconds()))
		return err
	}
	if err := wait(spell); err != nil {
		return nil, err
	}
	defer func() { _ = wait(busyTimeout) }() // It cannot fail where it has just worked.
	for start := time.Now(); ctx.Err() == nil; {
		if tx, err = conn.BeginTx(steady, nil); code(err) != sqlite3.ErrBusy || time.Since(start) > busyTimeout {
			return tx, err
		}
	}
	return nil, ctx.Err()
}

// writer writes one file.
type writer struct {
	statements
	file    *loader.File
	replace bool
	table   *table
	source  int64
	summary Summary
}

func (w *writer) write(ctx context.Context) error {
	if !w.openSource() {
		return w.err
	}
	var current span
	err := eachBatch(ctx, w.file, w.table, func(b *batch) error {
		if b.station.ID != current.station {
			w.closeStation(current)
			current = span{station: b.station.ID, described: b.station, first: b.first}
			w.openStation(b.station)
		}
		current.last = b.last
		current.changed = w.writeBatch(b) || current.changed
		return w.err
	})
	if err != nil {
		return err
	}
	w.closeStation(current)
	if err := w.writeRejects(ctx); err != nil {
		return err
	}
	w.closeSource()
	return w.err
}

// span is what a file holds of one station.
type span struct {
	station     string
	described   loader.Station
	first, last int64
	changed     bool
}

// openStation adds a station, or what is still unknown of it.
func (w *writer) openStation(s loader.Station) {
	w.exec(`INSERT INTO stations (id, name, network, latitude, longitude, elevation, height)
		VALUES (?, nullif(?, ''), nullif(?, ''), ?, ?, ?, ?)
		ON CONFLICT DO UPDATE SET
			name = coalesce(name, excluded.name), network = coalesce(network, excluded.network),
			latitude = coalesce(latitude, excluded.latitude), longitude = coalesce(longitude, excluded.longitude),
			elevation = coalesce(elevation, excluded.elevation), height = coalesce(height, excluded.height)`,
		s.ID, s.Name, s.Network, s.Latitude, s.Longitude, s.Elevation, s.Height) // SQLite stores NaN as NULL.
	w.setHeight(s.ID)
}

func (w *writer) setHeight(station string) {
	height := w.file.Height
	if height == 0 {
		return
	}
	var old sql.NullFloat64
	if w.get("SELECT height FROM stations WHERE id = ?", args(station), &old) && old.Valid && old.Float64 != height {
		w.notice("station %s had the height %g m and now has %g m: no speed is converted", station, old.Float64, height)
	}
	w.exec("UPDATE stations SET height = ?1 WHERE id = ?2 AND height IS NOT ?1", height, station)
}

func (w *writer) closeStation(s span) {
	if s.station == "" {
		return
	}
	w.warnOfAveraging(s.station)
	w.move(s)
	w.exec("INSERT INTO source_stations VALUES (?, ?, ?, ?)", s.station, w.source, hourly.key(s.first), hourly.key(s.last))
	if s.changed {
		w.exec("UPDATE stations SET revision = revision + 1 WHERE id = ?", s.station)
	}
	summary, first, last := &w.summary, time.Unix(s.first, 0).UTC(), time.Unix(s.last, 0).UTC()
	if len(summary.Stations) == 0 || first.Before(summary.First) {
		summary.First = first
	}
	if len(summary.Stations) == 0 || last.After(summary.Last) {
		summary.Last = last
	}
	summary.Stations = append(summary.Stations, s.station)
}

// move takes a station's position from its latest record. Stations move, and
// archives are least careful in their early years.
func (w *writer) move(s span) {
	w.exec(`UPDATE stations SET latitude = ?2, longitude = ?3, elevation = coalesce(?4, elevation)
		WHERE id = ?1 AND ?2 IS NOT NULL AND ?5 > (SELECT max(last_time) FROM source_stations WHERE station = ?1)`,
		s.station, s.described.Latitude, s.described.Longitude, s.described.Elevation, hourly.key(s.last))
}

func (w *writer) warnOfAveraging(station string) {
	var other int
	if w.file.Averaging > 0 && w.get(`SELECT averaging_seconds FROM source_stations JOIN sources ON id = source_id
		WHERE station = ? AND averaging_seconds <> ? LIMIT 1`, args(station, w.file.Averaging), &other) {
		w.notice("warning: station %s now mixes averaging times, %d s here and %d s before, whose maxima differ: "+
			"keep them apart with --station", station, w.file.Averaging, other)
	}
}

func (w *writer) notice(format string, values ...any) {
	if s := fmt.Sprintf(format, values...); !slices.Contains(w.summary.Notices, s) {
		w.summary.Notices = append(w.summary.Notices, s)
	}
}
