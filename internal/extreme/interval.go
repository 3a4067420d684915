package extreme

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/windsql/windsql/internal/numeric"
)

// Interval is a confidence interval. A side that the data do not bound is infinite.
type Interval struct{ Lower, Upper float64 }

// DeltaInterval is the normal interval for the level with tail probability q.
func (f *Family) DeltaInterval(fit Fit, q, level float64) Interval {
	z := TailQuantile(f.New(fit.Parameters), q)
	half := distuv.UnitNormal.Quantile((1+level)/2) * f.levelError(fit, q)
	return Interval{z - half, z + half}
}

// levelError is the standard error of a level, by the delta method.
func (f *Family) levelError(fit Fit, q float64) float64 {
	slopes, p := make([]float64, len(fit.Parameters)), slices.Clone(fit.Parameters)
	for i, at := range fit.Parameters {
		h := 1e-4 * math.Sqrt(fit.Covariance[i][i])
		if h == 0 {
			continue
		}
		p[i] = at + h
		above := TailQuantile(f.New(p), q)
		p[i] = at - h
		slopes[i] = (above - TailQuantile(f.New(p), q)) / (2 * h)
		p[i] = at
	}
	var variance float64
	for i, row := range fit.Covariance {
		for j, c := range row {
			variance += slopes[i] * c * slopes[j]
		}
	}
	return math.Sqrt(variance)
}

// ProfileInterval holds the levels with tail probability q that a likelihood-ratio
// test would not reject. fit must be the likelihood fit of s.
func (f *Family) ProfileInterval(ctx context.Context, s Sample, fit Fit, q, level float64) (Interval, error) {
	d := f.New(fit.Parameters)
	z, top := TailQuantile(d, q), s.LogLikelihood(d)
	critical := distuv.UnitNormal.Quantile((1 + level) / 2)
	// The root of the deviance is close to linear in the level.
	excess := func(z float64) float64 {
		if ctx.Err() != nil {
			return 0
		}
		return min(math.Sqrt(2*max(top-f.profile(s, fit.Parameters, q, z), 0)), 100) - critical
	}
	bound := func(step float64) float64 {
		inner, fInner := z, -critical
		for range 14 { // up to some 10,000 standard errors
			outer := inner + step
			fOuter := excess(outer)
			if fOuter >= 0 {
				root, _ := numeric.RootBetween(excess, inner, outer, fInner, fOuter, 1e-7*math.Abs(step))
				return root
			}
			inner, fInner, step = outer, fOuter, 2*step
		}
		return math.Copysign(math.Inf(1), step)
	}
	se := f.levelError(fit, q)
	return Interval{bound(-min(se, s.max()-s.min()) / 2), bound(se)}, ctx.Err()
}

// gevProfile maximizes over the shape, short of where the likelihood becomes unbounded.
func gevProfile(s Sample, fit []float64, q, z float64) float64 {
	y := gumbelVariate(q)
	cost := func(shape float64) float64 { return -profileScale(s, y, z, shape) }
	// With k of n values tied for the least, it is unbounded above shape (n − k)/k.
	unbounded := float64(s.N)/s.Counts[0] - 1
	most := max(min(0.9*unbounded, 3), fit[2]+0.1)
	_, least := numeric.MinimizeFrom(cost, -1, most, fit[2], 1e-5)
	return -least
}

// profileScale is the greatest log-likelihood of a GEV with a given shape whose
// Gumbel variate at z is y. Such a GEV gives x the variate
// y + reduce((x − z)/width, shape), and only the width is left to choose.
func profileScale(s Sample, y, z, shape float64) float64 {
	least := max(0, -shape*(s.min()-z), -shape*(s.max()-z)) // for the support to cover the sample
	unit := (s.max() - s.min()) * math.Exp(min(shape*y, 0))
	_, cost := numeric.MinimizeFrom(func(t float64) float64 {
		width := least + unit*math.Exp(t)
		sum := float64(s.N) * (math.Log(width) - shape*y)
		for i, x := range s.Values {
			variate := y + reduce((x-z)/width, shape)
			sum += s.Counts[i] * ((1+shape)*variate + math.Exp(-variate))
		}
		if math.IsNaN(sum) {
			return math.Inf(1)
		}
		return math.Asinh(sum) // flattens the steep side, for the parabolas of the search
	}, -25, 25+max(shape*y, 0), math.Log(1+math.Abs(z-s.max())/unit), 1e-6)
	return -math.Sinh(cost)
}
