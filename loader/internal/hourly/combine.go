package hourly

import (
	"math"

	"github.com/windsql/windsql/loader/internal/stamp"
)

// Method is a way to make one hour of its reports. The names are stored in databases.
type Method string

// The methods.
const (
	AsGiven    Method = "as given" // one report for each hour or day
	Spot       Method = "spot"     // the last of the most routine kind
	ScalarMean Method = "scalar"   // the mean speed and the vector-mean direction
	VectorMean Method = "vector"   // the vector mean of both
)

// Hour is the wind of one hour, or of one day in a daily file.
type Hour struct {
	// Time is its start, in seconds since 1970 UTC.
	Time int64
	Wind
	// Flag is "", "suspect" or "spike", as the source has it.
	Flag string
	// Part is set if another file may hold more reports of this hour.
	Part *Part
}

// combine makes an hour of its reports, each of which lasts step if it is to be averaged.
func combine(method Method, step int64, reports []Report) Hour {
	h := Hour{Time: reports[0].hour() / stamp.Second}
	var marks Marks
	switch method {
	case AsGiven:
		h.Wind, marks = reports[0].Wind, reports[0].Marks
	case Spot:
		h.Wind, marks = spot(reports)
	case ScalarMean, VectorMean:
		h.Wind, marks = mean(reports, step, method == VectorMean)
	}
	if method != AsGiven {
		var gustMarks Marks
		h.Gust, gustMarks = highestGust(reports)
		marks = marks&^SuspectGust | gustMarks
	}
	switch {
	case marks&Spike != 0:
		h.Flag = "spike"
	case marks != 0:
		h.Flag = "suspect"
	}
	return h
}

// spot passes over specials if it can: they are issued when the wind jumps, and
// would bias the hour.
func spot(reports []Report) (Wind, Marks) {
	best := Report{Wind: NoWind()}
	for _, r := range reports {
		hasSpeed, bestHasSpeed := !math.IsNaN(r.Speed), !math.IsNaN(best.Speed)
		if hasSpeed && (r.Kind >= best.Kind || !bestHasSpeed) || !bestHasSpeed && !math.IsNaN(r.Direction) {
			best = r
		}
	}
	return best.Wind, best.Marks
}

// highestGust is suspect only if no sound report has a gust as high.
func highestGust(reports []Report) (float64, Marks) {
	gust, marks := math.NaN(), Marks(0)
	for _, r := range reports {
		switch {
		case r.Gust > gust || math.IsNaN(gust) && !math.IsNaN(r.Gust):
			gust, marks = r.Gust, r.Marks&SuspectGust
		case r.Gust == gust && r.Kind != Peak:
			marks &= r.Marks
		}
	}
	return gust, marks
}

// mean averages reports that cover at least half of the hour.
func mean(reports []Report, step int64, vector bool) (Wind, Marks) {
	if len(reports) == 1 && step >= stamp.Hour/2 {
		return reports[0].Wind, reports[0].Marks
	}
	var n, speeds, east, north float64
	var marks Marks
	for _, r := range reports {
		pointed := !math.IsNaN(r.Direction)
		if math.IsNaN(r.Speed) || vector && !pointed && r.Speed > 0 {
			continue
		}
		n, speeds, marks = n+1, speeds+r.Speed, marks|r.Marks
		if pointed {
			x, y := components(r.Wind)
			east, north = east+x, north+y
		}
	}
	w := NoWind()
	if int64(n)*step < stamp.Hour/2 {
		return w, 0
	}
	resultant := tidy(math.Hypot(east, north) / n)
	if w.Speed = tidy(speeds / n); vector {
		w.Speed = resultant
	}
	if resultant > 0 {
		w.Direction = math.Mod(tidy(math.Atan2(east, north)*180/math.Pi+360), 360)
		w.Direction = tidy(w.Direction)
	}
	return w, marks
}

// components points to where the wind comes from. A calm has none.
func components(w Wind) (east, north float64) {
	if w.Speed == 0 {
		return 0, 0
	}
	sin, cos := math.Sincos(w.Direction * math.Pi / 180)
	return w.Speed * sin, w.Speed * cos
}

// tidy drops rounding error, which would put a steady wind from 45° in the wrong
// sector and give opposite winds a direction.
func tidy(v float64) float64 { return math.Round(v*1e9) / 1e9 }
