package loader

import (
	"fmt"
	"iter"
	"math"
	"time"

	"github.com/windsql/windsql/loader/internal/format"
	"github.com/windsql/windsql/loader/internal/hourly"
)

type (
	// Station is what a file says of a station: ID, Name, Network, Latitude,
	// Longitude, Elevation and Height. NaN and "" are unknown.
	Station = format.Station
	// Hour is the wind of one hour, or of one day in a daily file. Time is its start
	// in Unix seconds. Speed and Gust are in m/s and Direction in degrees, NaN if
	// missing. Flag is "", "suspect" or "spike". Part is set at the edges of a file,
	// where another may hold more of the hour; such an hour may have no values yet.
	Hour = hourly.Hour
	// Part is what one file knows of an hour. Keep its fields for Join.
	Part = hourly.Part
	// Reject is the Line, Reason and Text of a line, or a value in it, that was left out.
	Reject = format.Reject
)

// File is one file that has been read to its end: a member of an archive and a
// sheet of a workbook each count as one.
type File struct {
	Name string
	// Err says why it could not be read. Then only Name and Stray are set.
	Err error
	// Stray is set if it is no file of records and was only met in a folder or
	// an archive, as a README is.
	Stray bool

	Hash      string // SHA-256 of the unpacked content
	Format    string
	Daily     bool    // its rows are daily maxima
	Averaging int     // of its speeds in seconds, or 0 if it does not say
	Height    float64 // Options.Height
	Settings  string  // the options that shaped its rows, as flags
	Records   int     // lines of data
	Stations  []Station
	// Notices say what was assumed. Hours adds to them.
	Notices []string
	// Conflicts is set by Hours to the number of times given twice with different values.
	Conflicts int

	result *format.Result
}

// Hours calls visit with all hours, station by station and in order of time, some
// thousands at once. They are valid during that call only. Call Hours once.
func (f *File) Hours(visit func(Station, []Hour) error) error {
	if f.result == nil {
		return f.Err
	}
	plan := f.result.Plan
	plan.Reject = func(r hourly.Report, reason string) {
		f.result.Rejects.Add(Reject{Line: int(r.Line), Reason: reason, Text: f.describe(r)})
	}
	counts, err := f.result.Reports.Hours(plan, func(station int, hours []Hour) error {
		return visit(f.Stations[station], hours)
	})
	f.Conflicts = counts.Conflicts
	if counts.Repeats > 0 {
		f.Notices = append(f.Notices, fmt.Sprintf("reports that repeat another and count once: %d", counts.Repeats))
	}
	if counts.Thin > 0 {
		f.Notices = append(f.Notices, fmt.Sprintf("hours that are under half covered and get no speed: %d", counts.Thin))
	}
	if counts.Sparse > 0 {
		f.Notices = append(f.Notices, fmt.Sprintf("rows that are over an hour apart and are each taken for one hour: %d", counts.Sparse))
	}
	return err
}

// describe stands in for the text of a line, which is not kept once it is read.
func (f *File) describe(r hourly.Report) string {
	s := f.Stations[r.Station].ID + " " + time.UnixMilli(r.Time+1).UTC().Format(time.DateTime)
	for i, v := range []float64{r.Speed, r.Direction, r.Gust} {
		if !math.IsNaN(v) {
			s += fmt.Sprintf(" %s=%.4g", []string{"speed", "direction", "gust"}[i], v)
		}
	}
	return s
}

// Rejects lists what was left out. The list is complete once Hours has returned.
func (f *File) Rejects() iter.Seq2[Reject, error] {
	if f.result == nil {
		return func(func(Reject, error) bool) {}
	}
	return f.result.Rejects.All()
}

func (f *File) close() {
	if f.result != nil {
		f.result.Close()
	}
}

// Join makes one hour of the parts that several files have of it, as if they had
// been in one file. Where two have a report for the same time the earlier part
// counts, and clash tells whether any such reports differed.
func Join(parts []Part) (h Hour, clash bool, err error) { return hourly.Join(parts) }
