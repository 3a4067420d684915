package longform

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/windsql/windsql/internal/stat/doubt"
	"github.com/windsql/windsql/internal/stat/wind"
)

// PerYear infers the number of blocks in a year from the spacing of their dates.
// A warning says when that was a guess, which the user should confirm with per_year.
func PerYear(blocks []Label) (perYear float64, warning string) {
	times, ok := dates(blocks)
	if !ok {
		return 1, "the blocks are not dates, so per_year is taken as 1: give per_year if they are not years"
	}
	if len(times) < 2 {
		return 1, ""
	}
	perYear, share, even := rateOf(times)
	if share < 1 {
		return perYear, fmt.Sprintf("the blocks cover only part of each year, so per_year is taken as %.4g", perYear)
	}
	if !even {
		return perYear, fmt.Sprintf("the blocks are not evenly spaced, so per_year of %.4g is doubtful: give per_year", perYear)
	}
	return perYear, ""
}

// Rate is PerYear with its warning as a doubt. Where the dates are uneven, as the
// times of the maxima themselves are, it counts them over the years that they span.
func Rate(blocks []Label) (perYear float64, doubts doubt.List) {
	times, ok := dates(blocks)
	if !ok {
		doubts.Add("per_year", doubt.Warning, "the blocks are not dates, so each is taken as a year, "+
			"and if they are shorter the speeds are too low: give per_year")
		return 1, doubts
	}
	if len(times) < 2 {
		return 1, nil
	}
	perYear, share, even := rateOf(times)
	switch count := float64(len(times)-1) / yearsSpanned(times); {
	case !even || perYear > 366 && count < perYear/2:
		perYear = count
		for _, usual := range [...]float64{1, 4, 12} {
			if math.Abs(math.Log(count/usual)) < 0.25 {
				perYear = usual
			}
		}
		doubts.Add("per_year", doubt.Warning, "the blocks are not evenly spaced, so per_year is guessed as %.4g from their number, "+
			"and if the record has gaps the speeds are too low: give the blocks' start dates, or per_year", perYear)
	case share < 1:
		doubts.Add("season", doubt.Note, "the blocks cover only part of each year, so per_year is taken as %.4g, "+
			"and the speeds are those of that season alone", perYear)
	}
	return perYear, doubts
}

// RateOr is the rate that the user gave, with a doubt if the blocks' dates contradict
// it. If given is 0, it is Rate.
func RateOr(given float64, blocks []Label) (perYear float64, doubts doubt.List) {
	const minBlocks = 10
	perYear, doubts = Rate(blocks)
	switch guessed := doubts.Grade() != "sound"; {
	case given == 0:
		return perYear, doubts
	case guessed || len(blocks) < minBlocks:
		return given, nil
	}
	return given, RateDoubts(given, perYear, "leave the option per_year out")
}

// RateDoubts warns of a fit that takes its values to come at another rate than
// they do. A factor of 1.5 in the rate is about 2 % in the 50-year speed.
func RateDoubts(taken, actual float64, remedy string) (doubts doubt.List) {
	if !(math.Abs(math.Log(taken/actual)) > math.Log(1.5)) {
		return nil
	}
	effect := "low"
	if taken > actual {
		effect = "high"
	}
	doubts.Add("per_year", doubt.Serious, "the values come %.4g to a year, but per_year is taken as %.4g, so the speeds are too %s: %s",
		actual, taken, effect, remedy)
	return doubts
}

// rateOf gives the blocks in a year, the share of the year that they cover, and
// whether enough of them are present for their spacing to be believed.
func rateOf(times []time.Time) (perYear, share float64, even bool) {
	months, seconds := spacing(times)
	if perYear = wind.DaysPerYear * 86400 / float64(seconds); months > 0 {
		perYear = 12 / float64(months)
	}
	share = seasonShare(times, months, seconds)
	perYear *= share
	return perYear, share, float64(len(times)) >= perYear*yearsSpanned(times)/20
}

func yearsSpanned(times []time.Time) float64 {
	return float64(times[len(times)-1].Unix()-times[0].Unix()) / 86400 / wind.DaysPerYear
}

// dates reads the labels as distinct times, in order.
func dates(blocks []Label) ([]time.Time, bool) {
	times, ok := Times(blocks)
	slices.SortFunc(times, time.Time.Compare)
	return slices.Compact(times), ok
}

// Times reads each label as a time, and reports whether all are. Whole numbers can be years.
func Times(blocks []Label) ([]time.Time, bool) {
	times := make([]time.Time, len(blocks))
	for i, b := range blocks {
		text := b.Text
		if len(text) == len("YYYY") && text >= "1800" && text <= "2200" {
			text += "-01"
		}
		var ok bool
		if times[i], ok = parseDate(text); !ok {
			return nil, false
		}
	}
	return times, true
}

// spacing gives the largest step that divides all gaps: in seconds, and in
// months too if the times share their day of the month.
func spacing(times []time.Time) (months, seconds int64) {
	monthly := true
	for i, t := range times[1:] {
		previous := times[i]
		gap := t.Unix() - previous.Unix()
		monthly = monthly && t.Day() == previous.Day() && gap%86400 == 0
		months = gcd(months, int64(12*(t.Year()-previous.Year()))+int64(t.Month()-previous.Month()))
		seconds = gcd(seconds, gap)
	}
	if !monthly {
		months = 0
	}
	return months, seconds
}

// seasonShare is the part of the year in which blocks start. It is below 1 only
// for a record of some years that never has a block in certain months.
func seasonShare(times []time.Time, months, seconds int64) float64 {
	var calendar [13]bool
	var seen, calendarMonths int // distinct months of the record, and of the calendar
	for i, t := range times {
		if i == 0 || t.Month() != times[i-1].Month() || t.Year() != times[i-1].Year() {
			seen++
		}
		if !calendar[t.Month()] {
			calendar[t.Month()] = true
			calendarMonths++
		}
	}
	switch {
	case seen < 3*calendarMonths:
		return 1
	case months > 0 && 12%months == 0:
		return float64(calendarMonths) * float64(months) / 12
	case months > 0 || seconds > 31*86400 || calendarMonths == 12:
		return 1
	}
	// Blocks of days straddle the ends of the season, so count them season by season.
	var seasons []int
	for i, t := range times {
		if i == 0 || t.Unix()-times[i-1].Unix() > max(27*86400, seconds) {
			seasons = append(seasons, 0)
		}
		seasons[len(seasons)-1]++
	}
	slices.Sort(seasons)
	var runs int // of months, in one year
	for m, has := range calendar {
		if has && !calendar[m%12+1] {
			runs++
		}
	}
	return min(1, float64(runs*seasons[len(seasons)/2])*float64(seconds)/(wind.DaysPerYear*86400))
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
