package format

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/windsql/windsql/loader/internal/text"
)

// roles are the keys of --columns.
var roles = []string{"time", "speed", "direction", "gust", "station", "date"}

var word = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\d+`)

// wordsOf parts "WindSpeed_80m (avg)" into wind, speed, 80, m and avg.
func wordsOf(name string) []string {
	words := word.FindAllString(capitalAfterCapitals.ReplaceAllString(name, "$1 $2"), -1)
	for i, w := range words {
		words[i] = strings.ToLower(w)
	}
	return words
}

var capitalAfterCapitals = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll}{2})`)

func anyWord(words string) *regexp.Regexp { return regexp.MustCompile(`(^| )(` + words + `)( |$)`) }

// The usual names, in English, Dutch, German, French, Spanish and Italian.
var (
	timeWords = anyWord(`time|times|timestamp|datetime|stamp|valid|ts|tijd|tijdstip|datumtijd|zeit|uhrzeit|zeitstempel|` +
		`heure|horodatage|hora|ora|utc|gmt|epoch`)
	dateWords  = anyWord(`date|datum|fecha|data|yyyymmdd|dt`)
	speedWords = anyWord(`(avg|mean)?(wind)?(speed|spd|velocity|snelheid|geschwindigkeit)(avg|mean|ms|mps|mph|kmh|kph|kts?|knots)?|` +
		`ws|wspd|wsp|wspeed|vel|ff|sknt|vitesse|velocidad|velocità`)
	directionWords = anyWord(`(avg|mean)?(wind)?(direction|dir|richting|richtung)(avg|mean|degrees)?|` +
		`wd|wdir|dd|drct|bearing|dirección|direccion|direzione|wind deg`)
	gustWords = anyWord(`(max)?(wind)?(gust|gusts|stoot|stoten|böe|böen|boe|spitze)(speed|ms|mph|kmh|kph|kts?)?|` +
		`gst|peak|wpgt|fx|rafales?|racha|ráfaga|raffica`)
	windWords = anyWord(`wind|vent|viento|vento`)
	highWords = anyWord(`max|maximum|maximal|maximale|hi|high|highest`)
	// otherWords mark a column that is about the wind but is not it.
	otherWords = anyWord(`sd|std|stdev|stddev|dev|deviation|sigma|variance|minimum|flag|qc|quality|code|count|status|` +
		`ti|turbulence|factor|chill|run|vertical|rotor|generator|current|wave|sound|source|type|units?$`)
	// "10 min" is an interval, and any other min a minimum.
	minimumWords = regexp.MustCompile(`(^|[^\d] )min( |$)`)
	stationKeys  = strings.Fields("station stationid stationcode stationnumber stn site siteid mast mastid icao stationname sitename location")
)

// roleOf tells from a column's name what it holds.
func roleOf(name string) string {
	_, hasUnit := unitIn(name)
	name = strings.Join(wordsOf(name), " ")
	gust, speed := gustWords.MatchString(name), speedWords.MatchString(name)
	direction, high := directionWords.MatchString(name), highWords.MatchString(name)
	isTime, isDate := timeWords.MatchString(name), dateWords.MatchString(name)
	speed = speed || hasUnit && windWords.MatchString(name) || name == "wind"
	switch {
	case len(name) > 80, otherWords.MatchString(name), minimumWords.MatchString(name):
		return ""
	case isTime || isDate:
		switch {
		case gust || speed || direction || high || strings.Contains(name, "zone") || strings.Contains(name, "offset"):
			return ""
		case isTime && !isDate || strings.Contains(name, "time"):
			return "time"
		default:
			return "date"
		}
	case direction && (gust || high):
		return ""
	case direction:
		return "direction"
	case gust, speed && high:
		return "gust"
	case speed:
		return "speed"
	case hasUnit && !high:
		return "in a unit"
	default:
		return ""
	}
}

// layout holds, for each role, the columns that could fill it, best first.
type layout map[string][]text.Column

func (l layout) first(role string) text.Column {
	if len(l[role]) == 0 {
		return text.Absent
	}
	return l[role][0]
}

// findLayout gives the roles by --columns, and else by the usual names. It also
// returns a name of --columns that the header lacks.
func findLayout(given map[string]string, h text.Header) (l layout, lacking string) {
	l = layout{}
	for i, name := range h.Names {
		if role := roleOf(name); role != "" {
			l[role] = append(l[role], text.Column(i))
		}
	}
	// A lone column in a unit of speed is the speed, whatever its name. Two may be components.
	if len(l["speed"]) == 0 && len(l["in a unit"]) == 1 {
		l["speed"] = l["in a unit"]
	}
	if c := h.Find(stationKeys...); c != text.Absent {
		l["station"] = []text.Column{c}
	}
	for _, role := range roles {
		name, isGiven := given[role]
		c := columnNamed(h, name)
		if date, clock, two := strings.Cut(name, "+"); two && role == "time" && c == text.Absent && columnNamed(h, date) != text.Absent {
			l["date"], c = []text.Column{columnNamed(h, date)}, columnNamed(h, clock)
		}
		switch {
		case !isGiven:
		case name == "":
			delete(l, role)
		case c == text.Absent:
			lacking = name
		default:
			l.claim(role, c)
		}
	}
	return l, lacking
}

// claim gives column c to one role alone.
func (l layout) claim(role string, c text.Column) {
	for other := range l {
		l[other] = slices.DeleteFunc(l[other], func(x text.Column) bool { return x == c })
	}
	l[role] = []text.Column{c}
}

// columnNamed finds a column by its name, by its name without the unit in brackets, or by its number from 1.
func columnNamed(h text.Header, name string) text.Column {
	key := text.Key(name)
	for _, matches := range []func(string) bool{
		func(s string) bool { return s == name },
		func(s string) bool { return text.Key(s) == key },
		func(s string) bool { return text.Key(bracketed.ReplaceAllString(s, "")) == key },
	} {
		if i := slices.IndexFunc(h.Names, matches); i >= 0 && name != "" {
			if _, err := strconv.Atoi(name); err != nil {
				return text.Column(i)
			}
		}
	}
	if n, err := strconv.Atoi(name); err == nil && n >= 1 && n <= len(h.Names) {
		return text.Column(n - 1)
	}
	return text.Absent
}

var bracketed = regexp.MustCompile(`[(\[].*`)

func (l layout) hasTime(h text.Header) bool {
	return len(l["time"])+len(l["date"]) > 0 || h.Has(yearKeys...) && h.Has(monthKeys...) && h.Has(dayKeys...)
}

func (l layout) hasWind() bool { return len(l["speed"])+len(l["gust"]) > 0 }

// explainHeader says what a line lacks that looks like a header, and else returns nil.
func explainHeader(given map[string]string, h text.Header) error {
	l, lacking := findLayout(given, h)
	if h.Separator == text.Blanks || slices.ContainsFunc(h.Names, func(name string) bool { return len(strings.Fields(name)) > 6 }) {
		return nil
	}
	names := excerpt([]byte(strings.Join(h.Names, ", ")))
	switch {
	case !l.hasTime(h) && !l.hasWind():
		return nil
	case lacking != "":
		return fmt.Errorf("--columns names %q, but the columns are: %s", lacking, names)
	case !l.hasWind():
		return fmt.Errorf("%w among the columns %s: name the speed with --columns speed=NAME", ErrUnknown, names)
	case !l.hasTime(h):
		return fmt.Errorf("no time found among the columns %s: name it with --columns time=NAME", names)
	default:
		return nil
	}
}
