package joint

import (
	"math"

	"github.com/windsql/windsql/internal/stat/copula"
	"github.com/windsql/windsql/internal/stat/extreme"
)

// margin is the distribution of one variable: uniform if d is nil.
type margin struct{ d extreme.Distribution }

func (m *Copula) margin(i int) margin {
	if m.margins == nil {
		return margin{}
	}
	return margin{m.margins[i].Distribution()}
}

func (m *Copula) allMargins() []copula.Margin {
	margins := make([]copula.Margin, len(m.variables))
	for i := range margins {
		margins[i] = m.margin(i)
	}
	return margins
}

// minProbability is the least that is told from 0. The squares of t quantiles
// overflow not far beyond it.
const minProbability = 1e-140

func flushed(p float64) float64 {
	if p < minProbability {
		return 0
	}
	return p
}

func (m margin) CDF(x float64) float64 {
	if m.d == nil {
		return flushed(x)
	}
	return flushed(extreme.CDF(m.d, x))
}

// Survival implements copula.Margin.
func (m margin) Survival(x float64) float64 {
	if m.d == nil {
		return 1 - x
	}
	return flushed(extreme.Survival(m.d, x))
}

// Level implements copula.Margin.
func (m margin) Level(q float64) float64 {
	if m.d == nil {
		return 1 - q
	}
	return extreme.TailQuantile(m.d, q)
}

func (m margin) Quantile(u float64) float64 {
	if m.d == nil {
		return u
	}
	return extreme.Quantile(m.d, max(math.SmallestNonzeroFloat64, min(u, 1-0x1p-53)))
}
