package univariate

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/windsql/windsql/internal/sql/longform"
	"github.com/windsql/windsql/internal/stat/doubt"
	"github.com/windsql/windsql/internal/stat/homogeneity"
)

// Changes gives the doubts of a break or a trend in maxima, whose blocks are in
// order. It has none if the blocks are not dates.
func Changes(blocks []longform.Label, maxima []float64, perYear float64) doubt.List {
	times, dated := longform.Times(blocks)
	if !dated {
		return nil
	}
	return changeDoubts(annualMeans(times, maxima, perYear))
}

// annualMeans gives a value for each year, so that the seasons and the persistence
// of weather do not pass for a change. Where a year has several blocks, it is the
// overall mean plus the year's mean departure from its blocks' calendar months.
func annualMeans(times []time.Time, values []float64, perYear float64) (years, means []float64) {
	var byMonth [13]struct{ sum, count float64 }
	month := func(i int) time.Month {
		if perYear <= 1 {
			return 0
		}
		return times[i].Month()
	}
	for i, x := range values {
		byMonth[month(i)].sum += x
		byMonth[month(i)].count++
	}
	overall := stat.Mean(values, nil)
	var departures []float64
	for i, x := range values {
		usual, year := byMonth[month(i)], times[i].Year()
		if departures = append(departures, x-usual.sum/usual.count); i+1 < len(times) && times[i+1].Year() == year {
			continue
		}
		if float64(len(departures)) >= perYear/2 {
			years, means = append(years, float64(year)), append(means, overall+stat.Mean(departures, nil))
		}
		departures = departures[:0]
	}
	return years, means
}

// A change draws a warning if it is unlikely to be chance and large enough to
// matter, and is serious if it is more so on both counts. Pettitt's test is
// cautious on short records, and cannot go below 0.015 on 14 years.
const (
	breakPValue, trendPValue, seriousPValue = 0.025, 0.01, 0.001
	warningChange, seriousChange            = 0.08, 0.15
)

// changeDoubts warns of a break or a trend, whichever describes the years better.
func changeDoubts(years, x []float64) (doubts doubt.List) {
	if len(x) < FewValues || slices.Min(x) <= 0 {
		return nil
	}
	step, _ := homogeneity.Pettitt(years, x)
	line, _ := homogeneity.MannKendall(years, x, trendPValue)
	mean, first, last := stat.Mean(x, nil), years[0], years[len(years)-1]
	jump, drift := (step.MeanAfter-step.MeanBefore)/mean, line.Slope*(last-first)/mean
	breaks := step.PValue < breakPValue && math.Abs(jump) >= warningChange
	trends := line.PValue < trendPValue && math.Abs(drift) >= warningChange
	severity := func(p, change float64) doubt.Severity {
		if p < seriousPValue && math.Abs(change) >= seriousChange {
			return doubt.Serious
		}
		return doubt.Warning
	}
	direction := func(change float64) (verb, effect string) {
		if change < 0 {
			return "fall", "high"
		}
		return "rise", "low"
	}
	switch {
	case breaks && (!trends || stepFitsBetter(years, x, step)):
		verb, effect := direction(jump)
		doubts.Add("break", severity(step.PValue, jump), "the maxima %s from %.3g on average up to %.0f to %.3g after it (p = %.1g), as when a mast, "+
			"its sensor or its surroundings change, so the speeds are too %s for the station as it is now: fit one period, with from=%.0f-01-01",
			verb, step.MeanBefore, years[step.LastBefore], step.MeanAfter, step.PValue, effect, years[step.FirstAfter])
	case trends:
		verb, effect := direction(drift)
		doubts.Add("trend", severity(line.PValue, drift), "the maxima %s by %.0f %% from %.0f to %.0f (p = %.1g), as when the shelter around a mast changes, "+
			"so the speeds are too %s for the station as it is now: use series=open_terrain, a shorter period or trend_fit",
			verb, 100*math.Abs(drift), first, last, line.PValue, effect)
	}
	return doubts
}

// stepFitsBetter compares two means with a straight line by Schwarz's criterion.
// The step has one parameter more, its time.
func stepFitsBetter(years, x []float64, step homogeneity.Break) bool {
	intercept, slope := stat.LinearRegression(years, x, nil, false)
	var offLine, offStep float64
	for i, year := range years {
		level := step.MeanAfter
		if i <= step.LastBefore {
			level = step.MeanBefore
		}
		offStep += (x[i] - level) * (x[i] - level)
		offLine += (x[i] - intercept - slope*year) * (x[i] - intercept - slope*year)
	}
	n := float64(len(x))
	return n*math.Log(offLine/offStep) > math.Log(n)
}
