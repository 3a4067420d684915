package homogeneity

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/windsql/windsql/internal/num/random"
	"github.com/windsql/windsql/internal/num/rank"
	"github.com/windsql/windsql/internal/testing/testenv"
)

var (
	years  = []float64{1, 2, 3, 4, 6, 7, 8, 9, 12, 13, 14, 15}
	speeds = []float64{20, 22, 19, 22, 21, 18, 17, 19, 16, 18, 17, 15}
)

func near(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-8*math.Abs(want)) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

// From R's cor.test(method = "kendall", exact = FALSE, continuity = TRUE) and scipy's theilslopes.
func TestMannKendallAgreesWithRAndScipy(t *testing.T) {
	got, _ := MannKendall(years, speeds, 1)
	near(t, "tau", got.Tau, -0.6565706694547585)
	near(t, "z", got.Z, -2.838293597063)
	near(t, "p", got.PValue, 0.004535544249)
	near(t, "slope", got.Slope, -0.3875)

	tied := make([]float64, len(years))
	for i, year := range years {
		tied[i] = math.Floor(year / 3)
	}
	got, _ = MannKendall(tied, speeds, 1)
	near(t, "z with tied times", got.Z, -2.90045649194958)
}

// From the formula, with scipy's rankdata.
func TestPettittAgreesWithScipyRanks(t *testing.T) {
	got, _ := Pettitt(years, speeds)
	if got.Before != 5 || got.LastBefore != 4 || got.FirstAfter != 5 || got.Statistic != 34 {
		t.Errorf("got %+v", got)
	}
	near(t, "p", got.PValue, 0.04919412739155916)
	near(t, "mean before", got.MeanBefore, 20.8)
	near(t, "mean after", got.MeanAfter, 120.0/7)
}

func TestDegenerateSeries(t *testing.T) {
	for _, times := range [][]float64{{1, 2}, {5, 5, 5}} {
		_, trend := MannKendall(times, speeds[:len(times)], 1)
		if _, shift := Pettitt(times, speeds[:len(times)]); trend || shift {
			t.Errorf("times %v were tested", times)
		}
	}
	trend, _ := MannKendall(years[:4], []float64{7, 7, 7, 7}, 1)
	shift, _ := Pettitt(years[:4], []float64{7, 7, 7, 7})
	if trend != (Trend{N: 4, PValue: 1}) || shift.PValue != 1 {
		t.Errorf("a constant series gave %+v and %+v", trend, shift)
	}
}

func TestOrderDoesNotMatter(t *testing.T) {
	wantTrend, _ := MannKendall(years, speeds, 1)
	wantShift, _ := Pettitt(years, speeds)
	testenv.Property(t, func(t *rapid.T) {
		var times, x []float64
		for _, i := range rapid.Permutation([]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}).Draw(t, "order") {
			times, x = append(times, years[i]), append(x, speeds[i])
		}
		trend, _ := MannKendall(times, x, 1)
		shift, _ := Pettitt(times, x)
		if trend != wantTrend || shift.MeanBefore != wantShift.MeanBefore || times[shift.LastBefore] != years[wantShift.LastBefore] {
			t.Fatalf("got %+v and %+v", trend, shift)
		}
	})
}

func TestBisectionFindsTheMedianSlope(t *testing.T) {
	for i, slope := range []float64{-0.03, 0, 0.2} {
		r := random.Stream(1, i)
		times, x := make([]float64, 202), make([]float64, 202) // an odd number of pairs
		for j := range x {
			times[j], x[j] = 1900+float64(j), math.Round(20+slope*float64(j)+2*r.NormFloat64())
		}
		near(t, "slope", bisectedSlope(times, x, rank.Of(times)), listedSlope(times, x))
	}
}
