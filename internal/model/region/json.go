package region

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/windsql/windsql/internal/model"
	"github.com/windsql/windsql/internal/model/object"
	"github.com/windsql/windsql/internal/sql/longform"
)

// sample has the maxima by station and then block, with null for a block that a station lacks.
type sample struct {
	Blocks []longform.Label `json:"blocks"`
	Values []object.Numbers `json:"values"`
}

func sampleOf(table *longform.Table) *sample {
	s := &sample{Blocks: table.Blocks}
	for _, column := range table.Series[0] {
		s.Values = append(s.Values, column)
	}
	return s
}

func (s *sample) columns() (columns [][]float64) {
	for _, column := range s.Values {
		columns = append(columns, column)
	}
	return columns
}

// MarshalJSON writes a model that Fit made.
func (m *Model) MarshalJSON() ([]byte, error) {
	o := object.Writer{'{'}
	o.Word("family", Family)
	o.Word("distribution", m.distribution)
	if m.failure != "" {
		o.Value("variables", m.variables)
		o.Value("error", m.failure)
		return append(o, '}'), nil
	}
	o.Number("location", m.growth.Location)
	o.Number("scale", m.growth.Scale)
	o.Number("shape", m.growth.Shape)
	o.Number("per_year", m.perYear)
	o.Value("variables", m.variables)
	o.Value("means", object.Numbers(m.means))
	o.Number("correlation", m.correlation)
	o.Number("n", float64(m.n))
	o.Number("heterogeneity", m.heterogeneity)
	o.Doubts(m.doubts)
	if len(m.sample.Blocks) <= model.MaxSampleValues {
		o.Value("sample", m.sample)
	}
	return append(o, '}'), nil
}

var keys = []string{
	"family", "distribution", "location", "scale", "shape", "per_year", "variables", "means", "correlation",
	"n", "heterogeneity", "warnings", "warning_kinds", "sample", "error",
}

// Decode reads and checks a model of this kind.
func Decode(_ []byte, f object.Fields) (model.Model, error) {
	m := &Model{distribution: Distributions[0]}
	var s *sample
	var errs [6]error
	m.growth.Location, errs[0] = f.Required("location")
	m.growth.Scale, errs[1] = f.Required("scale")
	m.growth.Shape, errs[2] = f.Number("shape", 0)
	m.correlation, errs[3] = f.Number("correlation", 0)
	m.perYear, errs[4] = f.PerYear()
	m.doubts, errs[5] = f.Doubts()
	if err := cmp.Or(f.RefuseMisspelt(keys...), cmp.Or(errs[:]...), f.Get("distribution", &m.distribution),
		f.Get("variables", &m.variables), f.Get("means", (*object.Numbers)(&m.means)), f.Get("sample", &s)); err != nil {
		return nil, err
	}
	if m.variables == nil {
		m.variables = longform.Indexes(len(m.means))
	}
	m.setSample(s)
	return m, cmp.Or(longform.CheckNames(m.variables), m.check())
}

func (m *Model) check() error {
	switch {
	case !slices.Contains(Distributions, m.distribution):
		return fmt.Errorf("the model's distribution %q is not one of: %s", m.distribution, strings.Join(Distributions, ", "))
	case m.growth.Scale <= 0:
		return fmt.Errorf("the model's scale must be positive, not %v", m.growth.Scale)
	case m.correlation < 0 || m.correlation > 1:
		return fmt.Errorf("the model's correlation must be from 0 to 1, not %v", m.correlation)
	case len(m.means) != len(m.variables) || slices.ContainsFunc(m.means, func(mean float64) bool { return mean <= 0 }):
		return fmt.Errorf("the model's means need a number above 0 for each of its %d variables", len(m.variables))
	case m.sample != nil && (len(m.sample.Values) != len(m.variables) ||
		slices.ContainsFunc(m.sample.Values, func(column object.Numbers) bool { return len(column) != len(m.sample.Blocks) })):
		return errors.New("the model's sample needs a value or null for every station and block")
	}
	return nil
}
