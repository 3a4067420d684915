package orthant

import (
	"math"
	"sync"

	"github.com/windsql/windsql/internal/num/numeric"
)

// Nearly all the time of an integral goes to the normal distribution function
// and its inverse. These tables of Taylor cubics give both to better than 1e-6
// in relative terms, and by BenchmarkTables some 8 times as fast as the exact functions.

const (
	cdfReach = 8  // the table covers (−cdfReach, cdfReach)
	cdfCells = 64 // for each unit of x

	// A probability's exponent and first four bits pick its cell.
	quantileShift = 52 - 4
	quantileFirst = (1023 - 40) << 4
	quantileLast  = (1023 - 1) << 4
)

type cubic [4]float64

func (c *cubic) at(h float64) float64 { return c[0] + h*c[1] + h*h*(c[2]+h*c[3]) }

var cdfTable = sync.OnceValue(func() *[2*cdfReach*cdfCells + 1]cubic {
	table := new([2*cdfReach*cdfCells + 1]cubic)
	for i := range table {
		x := float64(i)/cdfCells - cdfReach
		f := density(x)
		table[i] = cubic{numeric.NormalCDF(x), f, -x * f / 2, (x*x - 1) * f / 6}
	}
	return table
})

var quantileTable = sync.OnceValue(func() *[quantileLast - quantileFirst + 1]cubic {
	table := new([quantileLast - quantileFirst + 1]cubic)
	for i := range table {
		z := numeric.NormalQuantile(cellMiddle(uint64(i + quantileFirst)))
		s := 1 / density(z)
		table[i] = cubic{z, s, z * s * s / 2, (1 + 2*z*z) * s * s * s / 6}
	}
	return table
})

func cellMiddle(cell uint64) float64 {
	return math.Float64frombits(cell<<quantileShift | 1<<(quantileShift-1))
}

func density(x float64) float64 { return math.Exp(-x*x/2) / (math.Sqrt2 * math.SqrtPi) }

// normalCDFs replaces each x by Φ(x).
func normalCDFs(xs []float64) {
	table := cdfTable()
	for i, x := range xs {
		switch {
		case x >= cdfReach:
			xs[i] = 1
		case x > -cdfReach:
			cell := int(x*cdfCells + (cdfReach*cdfCells + 0.5))
			xs[i] = table[cell].at(x + cdfReach - float64(cell)/cdfCells)
		default:
			xs[i] = numeric.NormalCDF(x)
		}
	}
}

// normalQuantiles replaces each p in [0, 1) by Φ⁻¹(p), kept finite.
func normalQuantiles(ps []float64) {
	table := quantileTable()
	for i, p := range ps {
		tail := min(p, 1-p)
		cell := math.Float64bits(tail) >> quantileShift
		if k := cell - quantileFirst; k < uint64(len(table)) {
			ps[i] = math.Copysign(table[k].at(tail-cellMiddle(cell)), p-0.5)
		} else {
			ps[i] = numeric.NormalQuantile(max(p, 1e-305))
		}
	}
}

// mills is φ(x)/Φ(x): minus the mean of a normal variable below x.
func mills(x float64) float64 {
	if x < -30 {
		return -x - 1/(x+2/(x+3/x))
	}
	return density(x) / numeric.NormalCDF(x)
}
