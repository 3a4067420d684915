package pair

import (
	"math"

	"github.com/windsql/windsql/internal/numeric"
)

// maxTau caps the strength of a fitted Archimedean copula, whose parameter
// would be infinite for two variables in perfect step.
const maxTau = 0.98

// Margin holds one variable's pseudo-observations with the logarithms that
// every evaluation of a likelihood would otherwise take again.
type Margin struct {
	u    []float64
	x    []float64 // −ln u
	logX []float64
}

// NewMargin prepares pseudo-observations in (0, 1) for fitting. It keeps u.
func NewMargin(u []float64) Margin {
	m := Margin{u, make([]float64, len(u)), make([]float64, len(u))}
	for i := range u {
		m.x[i] = negLog(u[i])
		m.logX[i] = math.Log(m.x[i])
	}
	return m
}

// Sample is paired pseudo-observations, ready for fitting.
type Sample struct {
	U, V Margin
	// Tau is the sample's Kendall's tau, from which the fits start.
	Tau float64
}

// NewSample prepares u and v, of equal length, for fitting.
func NewSample(u, v []float64, tau float64) Sample {
	return Sample{NewMargin(u), NewMargin(v), tau}
}

// maximize finds the parameter in [lo, hi] with the greatest log-likelihood.
func maximize(logLik func(theta float64) float64, start, lo, hi float64) (theta, best float64) {
	// Likelihoods are close to parabolas in asinh(θ).
	cost := func(z float64) float64 { return -logLik(math.Sinh(z)) }
	a, b := math.Asinh(lo), math.Asinh(hi)
	z, least := numeric.MinimizeFrom(cost, a, b, min(max(math.Asinh(start), a+0.01), b-0.01), 1e-6)
	return math.Sinh(z), -least
}
