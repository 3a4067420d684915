package analyze

import (
	"context"
	"database/sql"

	"github.com/windsql/windsql/internal/sql/script"
	"github.com/windsql/windsql/queries"
)

// Stale reports whether a station's stored results are of other rows than it has
// now. Unlike result_runs.stale it sees edits by hand. It only reads.
func Stale(ctx context.Context, conn *sql.Conn, station string) (stale bool, err error) {
	for i, s := range fingerprintSteps {
		column := fingerprintColumns[i]
		// A file of an earlier format, which could not be upgraded, lacks the second.
		var stored bool
		err = conn.QueryRowContext(ctx, "SELECT count(*) FROM pragma_table_info('result_runs') WHERE name = ?", column).Scan(&stored)
		if err != nil || !stored {
			return false, err
		}
		recipe, err := queries.Named(s.recipe)
		if err != nil {
			return false, err
		}
		err = conn.QueryRowContext(ctx, "SELECT count(*) FROM result_runs AS old JOIN ("+script.Statements(recipe.SQL)[0]+") AS new USING (station) "+
			"WHERE old."+column+" <> new."+column, sql.Named("station", station)).Scan(&stale)
		if err != nil || stale {
			return stale, err
		}
	}
	return false, nil
}
