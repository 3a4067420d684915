package extreme

import (
	"flag"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/windsql/windsql/internal/num/random"
	"github.com/windsql/windsql/internal/testing/testenv"
)

var evdSamples = flag.Int("evd-samples", 400, "the number of samples to fit beside R's evd::fgev")

// awkwardSample has 10 to 500 values with a shape from -0.6 to 0.6. Every other one is rounded.
func awkwardSample(i int) []float64 {
	r := random.Stream(4, i)
	d := GEV{15, 1.3 + 2*r.Float64(), 1.2*r.Float64() - 0.6}
	values := make([]float64, int(10*math.Pow(50.1, r.Float64())))
	for j := range values {
		if values[j] = Draw(d, r); i%2 == 1 {
			values[j] = math.Round(values[j])
		}
	}
	return values
}

func TestGEVIsNeverWorseThanEVD(t *testing.T) {
	var input strings.Builder
	for i := range *evdSamples {
		input.WriteString(strings.Trim(fmt.Sprint(awkwardSample(i)), "[]") + "\n")
	}
	r := exec.CommandContext(t.Context(), testenv.Rscript(t, "evd"), "testdata/fgev.R")
	r.Stdin = strings.NewReader(input.String())
	out, err := r.Output()
	lines := strings.Fields(string(out))
	if err != nil || len(lines) != *evdSamples {
		t.Fatalf("R gave %d lines: %v", len(lines), err)
	}
	var regular, better, rescued, none, refused int
	for i, line := range lines {
		theirs, _ := strconv.ParseFloat(line, 64)
		s := NewSample(awkwardSample(i))
		fit, err := GEVFamily.Fit(s, Settings{})
		if !math.IsNaN(theirs) {
			regular++
			if err != nil || fit.Fallback != "" {
				t.Errorf("sample %d: evd finds an optimum, and we give %+v, %v", i, fit, err)
			} else if ours := s.LogLikelihood(GEVFamily.New(fit.Parameters)); ours < theirs-1e-8 {
				t.Errorf("sample %d: log-likelihood %v is below evd's %v", i, ours, theirs)
			} else if ours > theirs+1e-3 {
				better++
			}
			continue
		}
		switch {
		case err != nil:
			refused++
		case fit.Fallback == "":
			rescued++
		default:
			none++
		}
	}
	t.Logf("evd regular on %d (ours higher by over 0.001 on %d); of the rest we find a maximum on %d, warn of none on %d, refuse %d",
		regular, better, rescued, none, refused)
	if regular < len(lines)/2 {
		t.Errorf("evd found only %d regular optima", regular)
	}
}

// The check is by gonum's finite differences, which share nothing with the analytic derivatives.
func TestAFitIsAMaximumOrWarns(t *testing.T) {
	for i := range max(*evdSamples, 3000) {
		s := NewSample(awkwardSample(i))
		fit, err := GEVFamily.Fit(s, Settings{})
		if err != nil {
			if len(s.Values) >= 3 {
				t.Errorf("sample %d: %v", i, err)
			}
			continue
		}
		if p := fit.Parameters; p[2] <= -1 || math.IsInf(s.LogLikelihood(GEVFamily.New(p)), 0) {
			t.Errorf("sample %d: %v does not cover the sample with a shape above -1", i, p)
		}
		if len(fit.Doubts) == 0 {
			checkMaximum(t, GEVFamily, s, fit, 0)
		}
	}
}

// checkMaximum checks the parameters from first on, and their covariance.
func checkMaximum(t *testing.T, f *Family, s Sample, fit Fit, first int) {
	t.Helper()
	size := len(fit.Parameters) - first
	se := func(i int) float64 { return math.Sqrt(fit.Covariance[first+i][first+i]) }
	cost := func(shift []float64) float64 { // in standard errors
		p := slices.Clone(fit.Parameters)
		for i, x := range shift {
			p[first+i] += x * se(i)
		}
		return -s.LogLikelihood(f.New(p))
	}
	at := make([]float64, size)
	slope := fd.Gradient(nil, cost, at, &fd.Settings{Formula: fd.Central, Step: 1e-6})
	information := mat.NewSymDense(size, nil)
	fd.Hessian(information, cost, at, &fd.Settings{Formula: fd.Central, Step: 2e-4})
	var factor mat.Cholesky
	var correlation mat.SymDense
	if !factor.Factorize(information) || factor.InverseTo(&correlation) != nil {
		t.Fatalf("%s %v is not at a maximum", f.Name, fit.Parameters)
	}
	for i := range size {
		for j := range size {
			if want := fit.Covariance[first+i][first+j] / se(i) / se(j); math.Abs(slope[i]) > 1e-5 || math.Abs(correlation.At(i, j)-want) > 0.01 {
				t.Fatalf("%s %v: slope %v, covariance[%d][%d] %v against %v", f.Name, fit.Parameters, slope, i, j, correlation.At(i, j), want)
			}
		}
	}
}

func TestNoMaximumFallsBackWithAWarning(t *testing.T) {
	for name, values := range map[string][]float64{
		"ties at the top":    {9, 11, 12, 13, 13, 14, 14, 14, 14, 14, 14, 14},
		"ties at the bottom": {10, 10, 10, 10, 10, 10, 10, 10, 11, 11, 12, 19},
	} {
		fit, err := GEVFamily.Fit(NewSample(values), Settings{})
		if err != nil || fit.Fallback != LMoments || fit.Doubts[0].Code != "no_maximum" {
			t.Errorf("%s: %+v, %v", name, fit, err)
		}
	}
}

func BenchmarkGEV40(b *testing.B) {
	samples := make([][]float64, 1000)
	for i := range samples {
		samples[i] = draws(GEV{15, 2.5, -0.1}, 40, i)
	}
	for i := 0; b.Loop(); i++ {
		if _, err := GEVFamily.Fit(NewSample(samples[i%len(samples)]), Settings{}); err != nil {
			b.Fatal(err)
		}
	}
}

// With 4 of 14 values tied for the least, a GEV of large shape that is a spike on
// that value is as likely as the fit, whatever its 50-year level.
// A shape next to 0 takes the search that serves any shape.
func TestGumbelProfileByNewtonIsThatBySearch(t *testing.T) {
	r, solved := random.Stream(1, 0), 0
	const trials = 300
	for range trials {
		values := make([]float64, 3+r.IntN(60))
		for i := range values {
			values[i] = math.Round(10*Draw(GEV{20, 3, 0}, r)) / 10
		}
		s, y, z := NewSample(values), gumbelVariate(math.Pow(10, -0.1-4*r.Float64())), 10+60*r.Float64()
		got, ok := profileRate(s, y, z)
		want, err := profileScale(s, y, z, 1e-13)
		if ok && (err != nil || math.Abs(got-want) > 1e-7*(1+math.Abs(want))) {
			t.Errorf("at variate %v and level %v, got %v, want %v (%v) for %v", y, z, got, want, err, values)
		}
		if ok {
			solved++
		}
	}
	if solved < trials*99/100 {
		t.Errorf("only %d of %d were solved", solved, trials)
	}
}

func TestProfileKeepsAwayFromASpike(t *testing.T) {
	s := NewSample([]float64{17, 17, 17, 17, 18, 19, 19, 19, 20, 20, 20, 21, 22, 24})
	fit, err := GEVFamily.Fit(s, Settings{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := GEVFamily.ProfileInterval(t.Context(), s, fit, 0.02, 0.95)
	if err != nil || got.Lower < 21 || got.Lower > 24 || !math.IsInf(got.Upper, 1) {
		t.Errorf("got %v, %v", got, err)
	}
}
