package mcp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The all-direction model counts for this many hours in a pooled bin's means,
// and in its covariances. Means carry the site's shelter from each direction and
// need few hours; slopes on many similar references need more.
const (
	priorHoursMean       = 5
	priorHoursCovariance = 60
)

// poolBin weights each hour by a normal curve about the bin's centre, half a
// bin wide, and shrinks the moments toward those of all directions.
func (f *fitter) poolBin(bin int, scores [][]float64) Bin {
	all, width := &f.model.All, 360/float64(f.Bins)
	if f.Bins == 1 {
		return Bin{Mean: all.Mean, Covariance: all.Covariance}
	}
	weights := make([]float64, len(scores))
	for i, direction := range f.References[0].Direction {
		if off := math.Remainder(direction-float64(bin)*width, 360) / (width / 2); math.Abs(off) < 6 {
			weights[i] = math.Exp(-off * off / 2)
		}
	}
	hours := floats.Sum(weights)
	b := Bin{Mean: weightedSum(scores, weights)}
	blend(b.Mean, hours, all.Mean, priorHoursMean)
	b.Covariance = weightedProducts(scores, weights, b.Mean)
	for i, row := range b.Covariance {
		blend(row, hours, all.Covariance[i], priorHoursCovariance)
	}
	return b
}

// blend turns sums over n hours into averages that include priorN hours of prior.
func blend(sums []float64, n float64, prior []float64, priorN float64) {
	floats.AddScaled(sums, priorN, prior)
	floats.Scale(1/(n+priorN), sums)
}

// moments gives the mean and covariance of rows.
func moments(rows [][]float64) (mean []float64, covariance [][]float64) {
	weights := make([]float64, len(rows))
	floats.AddConst(1/float64(len(rows)), weights)
	mean = weightedSum(rows, weights)
	return mean, weightedProducts(rows, weights, mean)
}

func weightedSum(rows [][]float64, weights []float64) []float64 {
	sum := make([]float64, len(rows[0]))
	for i, row := range rows {
		floats.AddScaled(sum, weights[i], row)
	}
	return sum
}

// weightedProducts is Σ w·(row − centre)(row − centre)ᵀ.
func weightedProducts(rows [][]float64, weights, centre []float64) [][]float64 {
	products, off := make([][]float64, len(centre)), make([]float64, len(centre))
	for j := range products {
		products[j] = make([]float64, len(centre))
	}
	for i, row := range rows {
		if weights[i] == 0 {
			continue
		}
		floats.Scale(math.Sqrt(weights[i]), floats.SubTo(off, row, centre))
		for j := range products {
			floats.AddScaled(products[j], off[j], off)
		}
	}
	return products
}

// standardize turns the moments into those of a Gaussian copula: means of 0 and
// a correlation matrix. A constant variable is taken to be independent.
func (b *Bin) standardize() {
	scales := make([]float64, len(b.Mean))
	for i, row := range b.Covariance {
		if b.adds(i, row[i]) {
			scales[i] = 1 / math.Sqrt(row[i])
		}
	}
	for i, row := range b.Covariance {
		for j := range row {
			row[j] *= scales[i] * scales[j]
		}
		b.Mean[i], row[i] = 0, 1
	}
}
