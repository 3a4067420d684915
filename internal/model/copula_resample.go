package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/windsql/windsql/internal/copula"
	"github.com/windsql/windsql/internal/extreme"
	"github.com/windsql/windsql/internal/parallel"
	"github.com/windsql/windsql/internal/random"
)

// refitted is the model with its margins fitted to some of its blocks.
func (m *Copula) refitted(blocks []int) (*Copula, error) {
	refit := *m
	refit.sample, refit.margins = make([][]float64, len(m.sample)), slices.Clone(m.margins)
	for i, values := range m.sample {
		refit.sample[i] = make([]float64, len(blocks))
		for k, block := range blocks {
			refit.sample[i][k] = values[block]
		}
	}
	for i, margin := range m.margins {
		fit, err := margin.Family.Fit(extreme.NewSample(refit.sample[i]), margin.settings)
		if err != nil {
			return nil, unfittable{err}
		}
		refit.margins[i] = &Univariate{Family: margin.Family, Parameters: fit.Parameters}
	}
	return &refit, nil
}

// mostRedraws bounds the draws for one resample. One that cannot be fitted is
// replaced, since the sample in hand could be.
const mostRedraws = 100

// resample draws whole blocks with replacement, which keeps the dependence
// between variables, and calls use with each refitted model, on all cores.
func (m *Copula) resample(ctx context.Context, r Resampling, use func(replicate int, refit *Copula) error) error {
	return parallel.For(ctx, r.Replicates, func(replicate int) (err error) {
		stream, blocks := random.Stream(r.Seed, replicate), make([]int, m.n)
		for range mostRedraws {
			for k := range blocks {
				blocks[k] = stream.IntN(m.n)
			}
			var refit *Copula
			if refit, err = m.refitted(blocks); err == nil {
				err = use(replicate, refit)
			}
			if !errors.As(err, new(unfittable)) {
				break
			}
		}
		return err
	})
}

// estimate is a level, with a length that grows with its standard error.
type estimate struct{ value, spread float64 }

func levelOf(m copula.Margin, q float64) estimate {
	return estimate{m.Level(q), m.Level(min(q, 0.1)) - m.Level(0.5)}
}

// intervals gives studentized bootstrap intervals around levels, which compute
// estimates again from each resample. It gives nil if the model has no sample
// or no margins, or if its resamples cannot be fitted.
func (m *Copula) intervals(ctx context.Context, c Confidence, levels []estimate, compute func(refit *Copula, out []estimate) error) ([]extreme.Interval, error) {
	if m.sample == nil || m.margins == nil {
		return nil, nil
	}
	// Errors are measured from the sample's own fit, which a what-if may have left.
	truth, pivots := make([]estimate, len(levels)), make([][]float64, len(levels))
	for k := range pivots {
		pivots[k] = make([]float64, c.Replicates)
	}
	whole, err := m.refitted(copula.InOrder(m.n))
	if err == nil {
		err = compute(whole, truth)
	}
	if err == nil {
		err = m.resample(ctx, c.Resampling, func(replicate int, refit *Copula) error {
			out := make([]estimate, len(levels))
			err := compute(refit, out)
			for k, e := range out {
				pivots[k][replicate] = (truth[k].value - e.value) / max(e.spread, 1e-3*truth[k].spread, leastChance)
			}
			return err
		})
	}
	if err != nil {
		return nil, unlessUnfittable(err)
	}
	bounds := make([]extreme.Interval, len(levels))
	for k, e := range levels {
		slices.Sort(pivots[k])
		pivot := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, pivots[k], nil) }
		bounds[k] = extreme.Interval{Lower: e.value + e.spread*min(pivot((1-c.Level)/2), 0), Upper: e.value + e.spread*max(pivot((1+c.Level)/2), 0)}
	}
	return bounds, nil
}

func unlessUnfittable(err error) error {
	if errors.As(err, new(unfittable)) {
		return nil
	}
	return err
}

// ReturnLevels implements Bounder.
func (m *Copula) ReturnLevels(ctx context.Context, years []float64, at Where, c Confidence) ([]Level, error) {
	switch {
	case c.Interval != "" && c.Interval != "bootstrap":
		return nil, fmt.Errorf("no %s interval for %s: use interval=bootstrap", c.Interval, m.Kind())
	case c.Interval != "" && (m.sample == nil || m.margins == nil):
		return nil, errors.New("no bootstrap interval: this model has no sample, or no margins")
	}
	estimates := make([]estimate, len(years))
	if err := m.estimateLevels(ctx, years, at, estimates); err != nil {
		return nil, err
	}
	bounds, err := m.intervals(ctx, c, estimates, func(refit *Copula, out []estimate) error {
		if joint, ok := m.dependence.(copula.Copula); ok {
			refit.dependence = copula.Rough(joint)
		}
		return refit.estimateLevels(ctx, years, at, out)
	})
	levels := make([]Level, len(years))
	for k, e := range estimates {
		if levels[k] = (Level{years[k], e.value, math.NaN(), math.NaN(), ""}); bounds != nil {
			levels[k] = Level{years[k], e.value, bounds[k].Lower, bounds[k].Upper, "bootstrap"}
		}
	}
	return levels, err
}

func (m *Copula) estimateLevels(ctx context.Context, years []float64, at Where, out []estimate) error {
	margins := m.allMargins()
	if i, err := m.variable(at); err == nil && i != allVariables {
		margins = margins[i : i+1]
	}
	alone := copula.Independent(len(margins))
	median, err := copula.CommonLevel(ctx, alone, margins, 0.5)
	for k := 0; k < len(years) && err == nil; k++ {
		if out[k].value, err = m.ReturnLevel(ctx, years[k], at); err == nil {
			out[k].spread, err = copula.CommonLevel(ctx, alone, margins, min(0.1, 1/(years[k]*m.perYear)))
			out[k].spread -= median
		}
	}
	return err
}

// parameters lists the copula's parameters, then each margin's.
func (m *Copula) parameters() []Parameter {
	list := m.family.parameters(m)
	for i, margin := range m.margins {
		for k, p := range margin.Family.Parameters {
			list = append(list, Parameter{Name: p.Name + "[" + m.variables[i].Text + "]", Value: margin.Parameters[k]})
		}
	}
	return list
}

// refitParameters fits the copula too, and lists the parameters.
func (m *Copula) refitParameters(ctx context.Context, spec copula.Spec) ([]Parameter, error) {
	if _, ok := m.dependence.(copula.Copula); ok {
		fit, err := spec.Fit(ctx, copula.Rank(m.sample))
		if err != nil {
			return nil, cmp.Or(ctx.Err(), error(unfittable{err}))
		}
		m.dependence = fit.Copula
	}
	return m.parameters(), nil
}

// errorReplicates gives standard errors to about 5 %.
const errorReplicates = 200

// Describe implements Describer. Standard errors come from resampling whole
// blocks. A parameter that was fixed, or changed after the fit, has none.
func (m *Copula) Describe(ctx context.Context) ([]Parameter, error) {
	list := m.parameters()
	for k := range list {
		list[k].StdError = math.NaN()
	}
	if m.sample == nil {
		return list, nil
	}
	var fitted []Parameter
	replicates := make([][]Parameter, errorReplicates)
	whole, err := m.refitted(copula.InOrder(m.n))
	if err == nil {
		fitted, err = whole.refitParameters(ctx, m.spec())
	}
	if err == nil {
		err = m.resample(ctx, Resampling{errorReplicates, random.DefaultSeed}, func(i int, refit *Copula) (err error) {
			replicates[i], err = refit.refitParameters(ctx, m.spec())
			return err
		})
	}
	if err != nil {
		return list, unlessUnfittable(err)
	}
	values := make([]float64, errorReplicates)
	for k, p := range list {
		for i := range values {
			values[i] = replicates[i][k].Value
		}
		if slices.Min(values) < slices.Max(values) && math.Abs(fitted[k].Value-p.Value) <= 1e-6*math.Abs(p.Value)+1e-12 {
			list[k].StdError = stat.StdDev(values, nil)
		}
	}
	return list, nil
}
