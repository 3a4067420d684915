package analyze

import (
	"crypto/sha256"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/windsql/windsql/queries"
)

// step stores the rows of a recipe in a table, by the names of their columns.
type step struct{ recipe, table string }

var (
	// fingerprintSteps tell whether a station has changed, each by one of fingerprintColumns.
	fingerprintSteps   = []step{{"analyze_record", "result_runs"}, {"analyze_details", "result_runs"}}
	fingerprintColumns = []string{"fingerprint", "details"}
	// readingSteps read the station's observations.
	readingSteps = []step{
		{"analyze_coverage", "result_coverage"},
		{"analyze_wind_rose", "result_wind_rose"},
		{"analyze_copula", "result_fits"},
		{"analyze_design", "result_design"},
		{"analyze_checks", "result_checks"},
		{"analyze_exposure", "result_exposure"},
	}
	// derivedSteps read the results of earlier steps, and of the record at most its summaries.
	derivedSteps = []step{
		{"analyze_maxima", "result_maxima"},
		{"analyze_fits", "result_fits"},
		{"analyze_return_levels", "result_return_levels"},
		{"analyze_directional", "result_directional"},
		{"analyze_dependence", "result_dependence"},
		{"analyze_copula_tests", "result_copula_tests"},
		{"analyze_outcome", "result_runs"},
	}
	steps = slices.Concat(fingerprintSteps, readingSteps, derivedSteps)
)

func resultTables() []string {
	var tables []string
	for _, s := range steps {
		if !slices.Contains(tables, s.table) {
			tables = append(tables, s.table)
		}
	}
	return tables
}

// Version tells builds apart. One that does not know its version is at least
// told by its recipes.
var Version = sync.OnceValue(func() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	hash := sha256.New()
	for _, r := range queries.All() {
		hash.Write([]byte(r.SQL))
	}
	return fmt.Sprintf("devel-%x", hash.Sum(nil)[:4])
})
