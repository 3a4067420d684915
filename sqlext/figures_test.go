package sqlext_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/windsql/windsql/internal/figure"
	"github.com/windsql/windsql/internal/model/drawing"
	"github.com/windsql/windsql/internal/testing/sqltest"
)

func TestEachModelHasItsFigures(t *testing.T) {
	db := sqltest.Synthetic(t)
	const sectors = " FROM sector_maxima('260', 'sectors=4')"
	const pair = " FROM block_maxima(NULL, 'block=quarter') WHERE station < '280'"
	for fit, want := range map[string]string{
		"gev_fit(block, speed) FROM block_maxima('260')":                                   "return_levels density qq",
		"ximis_fit(speed, per_year) FROM storm_peaks('260')":                               "return_levels density qq",
		"gpd_fit(speed, threshold, per_year) FROM storm_peaks('260')":                      "return_levels density qq thresholds",
		"weibull_fit(speed) FROM observations WHERE time < '2011-02-01'":                   "density qq",
		"tcopula_fit(block, sector, speed)" + sectors:                                      "directional return_levels qq copula_density correlation",
		"copula_fit(block, sector, speed, 'copula=cvine, margins=none, root=0')" + sectors: "vine copula_density correlation",
		"mgbg_fit(block, station, speed, direction)" + pair:                                "return_levels qq posterior",
		"regional_fit(block, station, speed) FROM block_maxima":                            "return_levels density qq",
		`'{"family":"gumbel","location":15,"scale":2}'`:                                    "return_levels density",
	} {
		model := db.Text("SELECT " + fit)
		var drawn []string
		for _, name := range drawing.Names() {
			rows, err := db.Try("SELECT model_figure(?, 'replicates=10, title=<b>&, figure=' || ?)", model, name)
			if err != nil {
				if strings.Contains(err.Error(), "internal error") {
					t.Errorf("%s of %s: %v", name, fit, err)
				}
				continue
			}
			if _, ok := figure.Recognize(rows[0][0]); !ok || !strings.Contains(rows[0][0], ">&lt;b&gt;&amp;<") {
				t.Errorf("%s of %s is %.200s", name, fit, rows[0][0])
			}
			drawn = append(drawn, name)
		}
		if !slices.Equal(drawn, strings.Fields(want)) {
			t.Errorf("%s has %v", fit, drawn)
		}
	}
	db.WantError("SELECT model_figure(gumbel_fit(speed), 'figure=vine') FROM block_maxima('260')", "it has return_levels, density, qq")
	db.WantError("SELECT model_figure(tcopula_fit(block, sector, speed), 'figure=copula_density, pair=0:9')"+sectors, "must name two different variables")
	// The default pair is the first two, though "a:b:c" could also be read as a and b:c.
	db.Want(`SELECT model_figure('{"copula":"gaussian","correlation":0.5,"variables":["a:b","c","a","b:c"]}', 'figure=copula_density')
		LIKE '%Probability at a:b<%'`, "1")
	db.Want("SELECT model_figure(tcopula_fit(block, sector, speed), 'figure=density, variable=3') LIKE '%>Observed<%'"+sectors, "1")
}
