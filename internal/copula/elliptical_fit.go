package copula

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/windsql/windsql/internal/numeric"
	"github.com/windsql/windsql/internal/rank"
)

// leastVariance is the least that a fit leaves a variable given the others.
const leastVariance = 1e-6

func fitElliptical(ctx context.Context, columns []*rank.Ranking, spec Spec) (Fit, error) {
	d, n := len(columns), columns[0].Len()
	if spec.Method == MPL && n <= d {
		return Fit{}, fmt.Errorf("method=mpl needs more observations than variables, not %d of %d: use method=itau", n, d)
	}
	l := newEllipticalLikelihood(columns)
	r, change := l.invertTau(kendallMatrix(columns))
	fit := Fit{Parameters: d * (d - 1) / 2}
	profile := func(df float64) (logLik float64) {
		l.setDF(df)
		if spec.Method == MPL {
			r, logLik = l.maximize(ctx, r)
			return logLik
		}
		return l.at(r)
	}
	df := spec.fixedDF()
	if df == 0 {
		df = bestDF(profile)
		fit.Parameters++
		if df == MinDF {
			fit.warn("df is at its lower limit of %d", MinDF)
		}
		if df == MaxDF {
			fit.warn("df is at its upper limit of %d: the copula is in effect Gaussian", MaxDF)
		}
	}
	fit.LogLik = profile(df)
	if _, ok := cholesky(r, 1e-3); !ok {
		fit.warn("some variables are almost perfectly dependent")
	}
	if change > 0 && spec.Method != MPL {
		fit.warn("the correlations from Kendall's tau were not positive definite, and were repaired by up to %.2g", change)
	}
	c, err := NewElliptical(r, df)
	if err != nil {
		return fit, err
	}
	fit.Copula = c
	return fit, ctx.Err()
}

// bestDF maximises a log-likelihood, which is close to a parabola in 1/df.
func bestDF(logLik func(df float64) float64) float64 {
	const lo, hi, tol = 1.0 / MaxDF, 1.0 / MinDF, 2e-6
	// The search runs a little past the limits, where the cost rises again, so
	// that an optimum at a limit is found as quickly as any other.
	seen := map[float64]float64{}
	cost := func(x float64) float64 {
		within := max(lo, min(x, hi))
		if _, ok := seen[within]; !ok {
			seen[within] = -logLik(1 / within)
		}
		return seen[within] + math.Abs(x-within)
	}
	x, _ := numeric.MinimizeFrom(cost, lo-0.05, hi+0.05, 0.12, tol)
	switch {
	case x < lo+2*tol:
		return MaxDF
	case x > hi-2*tol:
		return MinDF
	}
	return 1 / x
}

// ellipticalLikelihood is the pseudo-likelihood of a t or Gaussian copula.
type ellipticalLikelihood struct {
	columns []*rank.Ranking
	df      float64
	scores  [][]float64 // the quantile of each pseudo-observation, by variable
	margins float64     // their summed log-densities
	// From the last call of at:
	whitened [][]float64
	distance []float64 // each observation's squared Mahalanobis distance
}

func newEllipticalLikelihood(columns []*rank.Ranking) *ellipticalLikelihood {
	n := columns[0].Len()
	l := &ellipticalLikelihood{columns: columns, distance: make([]float64, n)}
	for range columns {
		l.scores, l.whitened = append(l.scores, make([]float64, n)), append(l.whitened, make([]float64, n))
	}
	return l
}

// setDF takes the quantiles, once for each average rank and its mirror image.
func (l *ellipticalLikelihood) setDF(df float64) {
	t, n := numeric.NewStudent(df), len(l.distance)
	score, logProb := make([]float64, n+2), make([]float64, n+2)
	l.df, l.margins = df, 0
	for j, column := range l.columns {
		for level := range column.Ends {
			start, end := column.Span(level)
			twice := start + 1 + end // the average rank, doubled
			k := min(twice, 2*(n+1)-twice)
			if logProb[k] == 0 {
				score[k] = t.Quantile(float64(k) / float64(2*(n+1)))
				logProb[k] = t.LogProb(score[k])
			}
			l.margins += float64(end-start) * logProb[k]
			for _, i := range column.Order[start:end] {
				l.scores[j][i] = math.Copysign(score[k], float64(twice-(n+1)))
			}
		}
	}
}

// at gives the log-likelihood of a correlation matrix, or −∞ if it is none.
func (l *ellipticalLikelihood) at(r [][]float64) float64 {
	factor, ok := cholesky(r, leastVariance)
	if !ok {
		return math.Inf(-1)
	}
	clear(l.distance)
	d := float64(len(r))
	constant := -d / 2 * math.Log(2*math.Pi)
	for j, z := range l.whitened {
		copy(z, l.scores[j])
		for k, c := range factor[j][:j] {
			floats.AddScaled(z, -c, l.whitened[k])
		}
		floats.Scale(1/factor[j][j], z)
		for i, v := range z {
			l.distance[i] += v * v
		}
		constant -= math.Log(factor[j][j])
	}
	n := float64(len(l.distance))
	if math.IsInf(l.df, 1) {
		return n*constant - floats.Sum(l.distance)/2 - l.margins
	}
	var sum float64
	for _, q := range l.distance {
		sum += math.Log1p(q / l.df)
	}
	return n*(constant+logGammaRatio(l.df/2, d/2)) - (l.df+d)/2*sum - l.margins
}

// logGammaRatio is ln(Γ(a + b)/(Γ(a)·a^b)).
func logGammaRatio(a, b float64) float64 {
	if a > 1e7 {
		return b * (b - 1) / (2 * a)
	}
	above, _ := math.Lgamma(a + b)
	below, _ := math.Lgamma(a)
	return above - below - b*math.Log(a)
}

// scatter is the mean outer product of the scores, weighted as the t
// likelihood weighs each observation at the last call of at.
func (l *ellipticalLikelihood) scatter() *mat.SymDense {
	d, n := len(l.scores), len(l.distance)
	weight, weighted := make([]float64, n), make([]float64, n)
	for i, q := range l.distance {
		weight[i] = (1 + float64(d)/l.df) / (1 + q/l.df) / float64(n)
	}
	s := mat.NewSymDense(d, nil)
	for j, x := range l.scores {
		floats.MulTo(weighted, weight, x)
		for k, y := range l.scores[:j+1] {
			s.SetSym(j, k, floats.Dot(weighted, y))
		}
	}
	return s
}

// invertTau gives the correlations sin(πτ/2), repaired if they are not
// positive definite, and the greatest change that the repair made.
//
// A repair that only just reached positive definiteness would put every
// observation far out along one axis, and drive df to its lower limit. So the
// eigenvalues are raised to the least that the sample's normal scores show.
func (l *ellipticalLikelihood) invertTau(taus [][]float64) (r [][]float64, change float64) {
	for _, row := range taus {
		for j, tau := range row {
			row[j] = math.Sin(math.Pi * tau / 2)
		}
	}
	if _, ok := cholesky(taus, leastVariance); ok {
		return taus, 0
	}
	l.setDF(math.Inf(1))
	r = nearestCorrelation(taus, max(1e-4, leastEigenvalue(toCorrelation(l.scatter()))))
	for i := range r {
		change = max(change, floats.Distance(r[i], taus[i], math.Inf(1)))
	}
	return r, change
}

// maximize improves r by Fisher scoring, halving any step that does not gain.
func (l *ellipticalLikelihood) maximize(ctx context.Context, r [][]float64) ([][]float64, float64) {
	best := l.at(r)
	for i := 0; i < 500 && ctx.Err() == nil; i++ {
		direction, gain := scoringStep(r, l.scatter()), 0.0
		for length := 1.0; length > 1e-6 && gain == 0; length /= 2 {
			trial := square(len(r))
			for j := range trial {
				floats.AddScaledTo(trial[j], r[j], length, direction[j])
			}
			if logLik := l.at(trial); logLik > best {
				r, best, gain = trial, logLik, logLik-best
			}
		}
		if gain < 1e-12*float64(len(l.distance)) {
			break
		}
	}
	return r, best
}

// scoringStep is S − RΛR − R, with the diagonal Λ that leaves R's diagonal at
// 1. It is zero where R is the best correlation matrix for the scatter S.
func scoringStep(r [][]float64, s *mat.SymDense) [][]float64 {
	d := len(r)
	step, squares, excess := square(d), mat.NewSymDense(d, nil), mat.NewVecDense(d, nil)
	for i, row := range r {
		for j, v := range row[:i+1] {
			squares.SetSym(i, j, v*v)
		}
		excess.SetVec(i, s.At(i, i)-1)
	}
	var solver mat.Cholesky
	var lambda mat.VecDense
	if !solver.Factorize(squares) || solver.SolveVecTo(&lambda, excess) != nil {
		return step
	}
	scaled := make([]float64, d)
	for i, row := range r {
		floats.MulTo(scaled, row, lambda.RawVector().Data)
		for j := range i {
			step[i][j] = s.At(i, j) - floats.Dot(scaled, r[j]) - row[j]
			step[j][i] = step[i][j]
		}
	}
	return step
}
