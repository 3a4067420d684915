package loader

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// outcome is all that reading gave, as text.
type outcome struct {
	files, rows, rejects, notices, errors []string
	stations                              []Station
}

func (o outcome) String() string {
	return fmt.Sprintf("files %q\nrows\n%s\nrejects %q\nnotices %q\nerrors %q",
		o.files, strings.Join(o.rows, "\n"), o.rejects, o.notices, o.errors)
}

// row spells an hour as "station 2021-03-13T10 speed direction gust [flag]", with - for missing.
func row(station string, h Hour) string {
	s := station + " " + time.Unix(h.Time, 0).UTC().Format("2006-01-02T15")
	for _, v := range []float64{h.Speed, h.Direction, h.Gust} {
		if math.IsNaN(v) {
			s += " -"
		} else {
			s += fmt.Sprintf(" %.5g", v)
		}
	}
	return strings.TrimSpace(s + " " + h.Flag)
}

func readPaths(t testing.TB, o Options, paths ...string) (out outcome) {
	t.Helper()
	files, err := Read(t.Context(), paths, o)
	if err != nil {
		return outcome{errors: []string{err.Error()}}
	}
	for f := range files {
		if f.Err != nil {
			if !f.Stray {
				out.errors = append(out.errors, f.Err.Error())
			}
			continue
		}
		out.add(t, f)
	}
	return out
}

func (o *outcome) add(t testing.TB, f *File) {
	if err := f.Hours(func(s Station, hours []Hour) error {
		for _, h := range hours {
			if !h.Empty() {
				o.rows = append(o.rows, row(s.ID, h))
			}
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	for r, err := range f.Rejects() {
		if err != nil {
			t.Fatal(err)
		}
		o.rejects = append(o.rejects, fmt.Sprintf("%d: %s", r.Line, r.Reason))
	}
	o.files = append(o.files, filepath.Base(f.Name)+" "+f.Format)
	o.notices, o.stations = append(o.notices, f.Notices...), append(o.stations, f.Stations...)
}

func writeFile(t testing.TB, path, content string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// readText reads content as a file of that name.
func readText(t testing.TB, name, content string, o Options) outcome {
	t.Helper()
	return readPaths(t, o, writeFile(t, filepath.Join(t.TempDir(), name), content))
}

func fixture(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// example is a text, and what reading it as the file "x" must give. Rows and
// rejects are parted by "; ".
type example struct {
	name, text           string
	options              Options
	rows, rejects        string
	notice, errorHolding string
}

func (e example) check(t *testing.T, got outcome) {
	t.Helper()
	errors := strings.Join(got.errors, "\n")
	if strings.Join(got.rows, "; ") != e.rows || strings.Join(got.rejects, "; ") != e.rejects ||
		!strings.Contains(strings.Join(got.notices, "\n"), e.notice) ||
		!strings.Contains(errors, e.errorHolding) || (errors == "") != (e.errorHolding == "") {
		t.Errorf("got\n%v\nwant rows %q, rejects %q, notice %q, error %q", got, e.rows, e.rejects, e.notice, e.errorHolding)
	}
}

func runExamples(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) { e.check(t, readText(t, "x", e.text, e.options)) })
	}
}
