package copula

import (
	"context"
	"math"
	"slices"

	"github.com/windsql/windsql/internal/numeric"
)

// Margin is the distribution of one variable.
type Margin interface {
	// Survival is the chance of exceeding x.
	Survival(x float64) float64
	// Level is the x that is exceeded with chance q.
	Level(q float64) float64
}

// CommonTail finds the one tail probability q, the same for every variable, at
// which the chance that any of them exceeds is p.
func CommonTail(ctx context.Context, c Copula, p float64) (float64, error) {
	q := make([]float64, c.Dim())
	err := solve(ctx, c, p, q, func(total float64) {
		for i := range q {
			q[i] = tailOf(total / float64(len(q)))
		}
	})
	return q[0], err
}

// CommonLevel finds the one level, the same for every variable, that any of
// them exceeds with chance p.
func CommonLevel(ctx context.Context, c Copula, margins []Margin, p float64) (float64, error) {
	var level float64
	q := make([]float64, c.Dim())
	err := solve(ctx, c, p, q, func(total float64) {
		level = levelAtHazard(margins, total)
		for i, m := range margins {
			q[i] = m.Survival(level)
		}
	})
	return level, err
}

// IndependentLevel is CommonLevel for independent variables.
func IndependentLevel(margins []Margin, p float64) float64 {
	return levelAtHazard(margins, hazard(p))
}

// levelAtHazard is the level at which the margins' hazards add up to total.
func levelAtHazard(margins []Margin, total float64) float64 {
	highest := func(share float64) float64 {
		levels := make([]float64, len(margins))
		for i, m := range margins {
			levels[i] = m.Level(tailOf(share * total))
		}
		return slices.Max(levels)
	}
	excess := func(x float64) float64 {
		var sum float64
		for _, m := range margins {
			sum += hazard(m.Survival(x))
		}
		return math.Log(max(tiny, min(sum, 1e300)) / total)
	}
	lo, hi := highest(1), highest(1/float64(len(margins)))
	atLo, atHi := excess(lo), excess(hi)
	if atLo <= 0 { // one variable outweighs the rest
		return lo
	}
	if atHi >= 0 { // all weigh alike
		return hi
	}
	x, _ := numeric.RootBetween(excess, lo, hi, atLo, atHi, 1e-11*(hi-lo))
	return x
}

// solve adjusts the sum of the variables' hazards, which set spreads over q,
// until the chance of any exceedance is p. The joint hazard is nearly
// proportional to that sum, so the secant method on their logarithms needs
// only three or four of the costly integrals.
func solve(ctx context.Context, c Copula, p float64, q []float64, set func(total float64)) error {
	tolerance := 1e-9
	if e, ok := c.(*Elliptical); ok && c.Dim() > 2 {
		tolerance = 5 * e.tolerance // the last step, taken unchecked, removes most of it
		if e.tolerance == roughTolerance {
			tolerance = math.Inf(1) // what one step leaves is nearly the same in every resample
		}
	}
	target := math.Log(hazard(p))
	x, slope := target, 1.0
	var step, previous float64
	for i := range 50 {
		if err := ctx.Err(); err != nil {
			return err
		}
		set(math.Exp(x))
		miss := math.Log(hazard(min(c.AnyExceeds(q), 1-0x1p-53))) - target
		if i > 0 {
			slope = max(0.3, min((miss-previous)/step, 30))
		}
		step, previous = -miss/slope, miss
		if x += step; !(math.Abs(miss) > tolerance) {
			break
		}
	}
	set(math.Exp(x))
	return nil
}
