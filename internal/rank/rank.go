// Package rank has ranks with ties, and the statistics made from them.
// No function here accepts NaN.
package rank

import (
	"cmp"
	"slices"
)

// Ranking is a sample sorted once, for use in many statistics. Equal values
// share a level, and levels count from 0 in ascending order.
type Ranking struct {
	Order []int32 // the observations in ascending order
	Level []int32 // the level of each observation
	Ends  []int32 // for each level, how many observations are at or below it
}

// Of ranks x.
func Of(x []float64) *Ranking {
	type entry struct {
		value float64
		index int32
	}
	sorted := make([]entry, len(x))
	for i, v := range x {
		sorted[i] = entry{v, int32(i)}
	}
	slices.SortFunc(sorted, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
	r := &Ranking{Order: make([]int32, len(x)), Level: make([]int32, len(x))}
	for k, e := range sorted {
		r.Order[k], r.Level[e.index] = e.index, int32(len(r.Ends))
		if k+1 == len(x) || sorted[k+1].value != e.value {
			r.Ends = append(r.Ends, int32(k+1))
		}
	}
	return r
}

// Len is the number of observations.
func (r *Ranking) Len() int { return len(r.Level) }

// Span gives the part of Order that holds a level.
func (r *Ranking) Span(level int) (start, end int) {
	if level > 0 {
		start = int(r.Ends[level-1])
	}
	return start, int(r.Ends[level])
}

// Average is the mean of the ranks, counted from 1, that a level covers.
func (r *Ranking) Average(level int) float64 {
	start, end := r.Span(level)
	return float64(start+1+end) / 2
}

// Pseudo gives each observation's average rank divided by n + 1.
func (r *Ranking) Pseudo() []float64 {
	u := make([]float64, r.Len())
	for i, level := range r.Level {
		u[i] = r.Average(int(level)) / float64(len(u)+1)
	}
	return u
}

// PseudoMaximum gives each observation's maximum rank divided by n + 1.
func (r *Ranking) PseudoMaximum() []float64 {
	u := make([]float64, r.Len())
	for i, level := range r.Level {
		u[i] = float64(r.Ends[level]) / float64(len(u)+1)
	}
	return u
}

// Pseudo gives the pseudo-observations of x: average rank/(n + 1).
func Pseudo(x []float64) []float64 { return Of(x).Pseudo() }

// untiedPairs counts the pairs of observations that differ.
func (r *Ranking) untiedPairs() float64 {
	pairs := 0
	for level := range r.Ends {
		start, end := r.Span(level)
		pairs += start * (end - start)
	}
	return float64(pairs)
}
