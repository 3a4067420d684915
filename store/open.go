// Package store opens windsql's database file, keeps its schema up to date and
// writes loaded files into it.
//
// The driver scans columns declared DATETIME or DATE as time.Time in UTC. To get
// the stored text, select CAST(time AS TEXT).
package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/mattn/go-sqlite3"

	"github.com/windsql/windsql/sqlext"
)

// Memory is the path of a new, empty database that lasts until it is closed.
const Memory = ":memory:"

// busyTimeout is how long a statement waits for another program's lock. A load
// of one very large file keeps readers out for minutes.
const busyTimeout = 10 * time.Minute

// Open opens the database at path, creating it if need be, and brings its schema
// up to date. A file that is not windsql's, or comes from a newer windsql, is
// refused untouched.
func Open(path string) (*sql.DB, error) {
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return nil, fmt.Errorf("cannot create %s: %w", path, err)
	}
	return open(path, "rwc")
}

// OpenExisting is Open for a file that must be there already. A file that cannot
// be written is opened for reading, with the schema it has.
func OpenExisting(path string) (*sql.DB, error) {
	if _, err := os.Stat(path); path != Memory && errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("no database at %s (%w): check the path, or make one with `windsql load`",
			path, fs.ErrNotExist)
	}
	return open(path, "rw")
}

func open(path, mode string) (*sql.DB, error) {
	if err := sqlext.Register(); err != nil {
		return nil, err
	}
	c, err := newConnector(path, mode)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	db := sql.OpenDB(c)
	if err := upgrade(context.Background(), db); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, explain(err)), db.Close())
	}
	return db, nil
}

// connector opens the connections of one *sql.DB.
type connector struct {
	uri string
	// keeper holds a database in memory while the pool's connections come and go.
	keeper driver.Conn
}

var memoryDatabases atomic.Int64

func newConnector(path, mode string) (*connector, error) {
	// The rollback journal, unlike a write-ahead log, leaves one file at rest and
	// lets it be read in a read-only folder.
	options := "&_sync=FULL&_txlock=immediate&_busy_timeout=" + strconv.FormatInt(busyTimeout.Milliseconds(), 10)
	if path == Memory {
		c := &connector{uri: fmt.Sprintf("file:windsql-%d?mode=memory&cache=shared%s", memoryDatabases.Add(1), options)}
		var err error
		c.keeper, err = c.Connect(context.Background())
		return c, err
	}
	if info, err := os.Stat(path); err == nil {
		switch {
		case info.IsDir():
			return nil, errors.New("this is a folder; the database is a file, such as wind.db")
		case info.Size() == 1: // SQLite takes a file of one byte for an empty one.
			return nil, ErrForeign
		}
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	escaped := (&url.URL{Path: filepath.ToSlash(absolute)}).EscapedPath()
	return &connector{uri: "file:" + escaped + "?mode=" + mode + options}, nil
}

func (c *connector) Connect(context.Context) (driver.Conn, error) { return c.Driver().Open(c.uri) }

func (c *connector) Driver() driver.Driver { return &sqlite3.SQLiteDriver{} }

// Close is called by sql.DB.Close.
func (c *connector) Close() error {
	if c.keeper == nil {
		return nil
	}
	return c.keeper.Close()
}
