package format

import (
	"regexp"
	"strings"
)

// unit is so many metres in so many seconds. Dividing last keeps 36 km/h at exactly 10 m/s.
type unit struct {
	name            string
	metres, seconds float64
}

func (u unit) toMPS(v float64) float64 { return v * u.metres / u.seconds }

var (
	metresPerSecond   = unit{"m/s", 1, 1}
	tenths            = unit{"0.1m/s", 1, 10}
	knots             = unit{"knots", 1852, 3600}
	kilometresPerHour = unit{"km/h", 1000, 3600}
	milesPerHour      = unit{"mph", 1609.344, 3600}
)

// spellings are tried in order.
var spellings = []struct {
	unit    unit
	pattern *regexp.Regexp
}{
	{tenths, spelled(`0[.,]1[ _]?m[/_ ]?s|dm/s|tenths? (of )?m/s`)},
	{unit{"0.1knots", 1852, 36000}, spelled(`0[.,]1[ _]?(kts?|kn|knots?)`)},
	{unit{"cm/s", 1, 100}, spelled(`cm[/_ ]?s`)},
	{kilometresPerHour, spelled(`km[/_ .]?(h|hr|hour|u)|km?ph|kilomet(er|re)s?[/_ ](per[_ ])?hour`)},
	{milesPerHour, spelled(`mph|mi/hr?|miles?[/_ ](per[_ ])?hour`)},
	{knots, spelled(`kts?|kn|knots?|knoten|knopen|sknt`)},
	{unit{"ft/s", 0.3048, 1}, spelled(`ft[/_ ]?s(ec)?|fps|feet[/_ ](per[_ ])?second`)},
	{metresPerSecond, spelled(`m ?[/_ .·]? ?s(ec)?|mps|m[_ ]per[_ ]s|met(er|re)s?[/_ ](per[_ ])?sec(ond)?`)},
}

// spelled matches any of the words, but not as a part of a longer one.
func spelled(words string) *regexp.Regexp {
	return regexp.MustCompile(`(^|[^a-z])(` + words + `)($|[^a-z])`)
}

// unitIn finds a unit of speed in a column's name.
func unitIn(name string) (unit, bool) {
	name = heightPattern.ReplaceAllString(name, " ") // In Spd80mS, S is south.
	for _, written := range []string{strings.ToLower(name), strings.Join(wordsOf(name), " ")} {
		for _, s := range spellings {
			if s.pattern.MatchString(written) {
				return s.unit, true
			}
		}
	}
	return unit{}, false
}

func unitNames() []string {
	names := make([]string, len(spellings))
	for i, s := range spellings {
		names[len(names)-1-i] = s.unit.name
	}
	return names
}
