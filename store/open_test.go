package store

import (
	"bytes"
	"database/sql"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sync/errgroup"
)

func mustOpen(t testing.TB, path string) *sql.DB {
	t.Helper()
	db, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func mustExec(t testing.TB, db *sql.DB, query string) {
	t.Helper()
	if _, err := db.ExecContext(t.Context(), query); err != nil {
		t.Fatal(err)
	}
}

func value(t testing.TB, db *sql.DB, query string) string {
	t.Helper()
	var v sql.NullString
	if err := db.QueryRowContext(t.Context(), query).Scan(&v); err != nil {
		t.Fatal(query, err)
	}
	return v.String
}

func TestOpenMakesOneFile(t *testing.T) {
	dir := t.TempDir()
	const name = "odd ?#% name.db"
	db := mustOpen(t, filepath.Join(dir, name))
	mustExec(t, db, "INSERT INTO stations (id) VALUES ('a')")
	if got := value(t, db, "SELECT hours FROM station_summary"); got != "0" {
		t.Errorf("hours = %q", got)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || entries[0].Name() != name {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestOpenExistingCreatesNothing(t *testing.T) {
	dir := t.TempDir()
	if _, err := OpenExisting(filepath.Join(dir, "typo.db")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 0 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestMemoryIsOneDatabase(t *testing.T) {
	db, err := OpenExisting(Memory)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	db.SetMaxIdleConns(0) // Every statement gets a new connection.
	mustExec(t, db, "INSERT INTO stations (id) VALUES ('a')")
	if got := value(t, db, "SELECT count(*) FROM stations"); got != "1" {
		t.Errorf("%s stations", got)
	}
	if got := value(t, mustOpen(t, Memory), "SELECT count(*) FROM stations"); got != "0" {
		t.Errorf("another database in memory has %s stations", got)
	}
}

func TestRefusedFilesAreUntouched(t *testing.T) {
	dir := t.TempDir()
	mustExec(t, mustOpen(t, filepath.Join(dir, "newer")), "UPDATE schema_migrations SET version = 9999")
	other, err := sql.Open("sqlite3", filepath.Join(dir, "other"))
	if err != nil {
		t.Fatal(err)
	}
	defer other.Close()
	mustExec(t, other, "CREATE TABLE stations (x)")
	for name, text := range map[string]string{"text": "time,speed\n", "byte": "x"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]error{"newer": ErrNewer, "other": ErrForeign, "text": ErrForeign, "byte": ErrForeign} {
		path := filepath.Join(dir, name)
		before, _ := os.ReadFile(path)
		for _, open := range []func(string) (*sql.DB, error){Open, OpenExisting} {
			if _, err := open(path); !errors.Is(err, want) {
				t.Errorf("%s: got %v, want %v", name, err, want)
			}
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
			t.Errorf("%s was changed", name)
		}
	}
}

func TestConcurrentFirstOpens(t *testing.T) {
	path := filepath.Join(t.TempDir(), "wind.db")
	var g errgroup.Group
	for range 8 {
		g.Go(func() error {
			db, err := Open(path)
			if err != nil {
				return err
			}
			return db.Close()
		})
	}
	if err := g.Wait(); err != nil {
		t.Fatal(err)
	}
	if got := value(t, mustOpen(t, path), "SELECT count(*) || ' ' || sum(dirty) FROM schema_migrations"); got != "1 0" {
		t.Errorf("schema_migrations: %s", got)
	}
}
