package format

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/windsql/windsql/loader/internal/stamp"
	"github.com/windsql/windsql/loader/internal/text"
)

var (
	yearKeys   = []string{"year", "yyyy", "yy", "yr", "jaar", "jahr"}
	monthKeys  = []string{"month", "mo", "mon", "maand", "monat"}
	dayKeys    = []string{"day", "dy", "dag", "tag"}
	hourKeys   = []string{"hour", "hh", "hr", "uur", "stunde"}
	minuteKeys = []string{"minute", "min", "mi", "minuut"}
)

// tableClock reads a table's times, from one column or several.
type tableClock struct {
	*Input
	date, clock              text.Column // date may have the time of day too
	year, month, day, minute text.Column
	zone                     *time.Location // nil until a stamp without a zone needs it
	names                    string
	export                   bool
	stampsEnd                bool
	hasHours                 bool // some row had a time of day
}

func (t *tableReader) newClock() *tableClock {
	table := t.table
	c := &tableClock{Input: t.Input, export: t.export, date: t.first("date"), clock: t.first("time"), minute: text.Absent}
	switch {
	case isDailyExport(table.Header):
		c.date = table.Find("day")
	case c.clock != text.Absent && t.holdsDates(c.clock):
		c.date, c.clock = c.clock, text.Absent
		if len(t.layout["time"]) > 1 {
			c.date = t.chooseTime()
		}
	case c.date == text.Absent && !table.Has(dayKeys...):
		c.date, c.clock = c.clock, text.Absent
	case c.clock == text.Absent && (c.date == text.Absent || !t.holdsClocks(c.date)):
		c.clock, c.minute = table.Find(hourKeys...), table.Column(minuteKeys...)
	}
	if c.date == text.Absent && !table.Has(yearKeys...) {
		c.date = table.Find(dayKeys...)
	}
	if c.date == text.Absent {
		c.year, c.month, c.day = table.Column(yearKeys...), table.Column(monthKeys...), table.Column(dayKeys...)
	}
	for _, column := range []text.Column{c.date, c.clock} {
		if table.Use(column) != text.Absent {
			c.names += " " + t.names[column]
		}
	}
	c.stampsEnd = t.stampsEnd(c.names)
	return c
}

// chooseTime prefers, of several times, one in UTC.
func (t *tableReader) chooseTime() text.Column {
	columns := t.layout["time"]
	i := slices.IndexFunc(columns, func(c text.Column) bool { return utcWord.MatchString(t.names[c]) && t.holdsDates(c) })
	chosen := columns[max(i, 0)]
	t.notice("%d columns could be the time: %q is read (--columns time=NAME takes another)", len(columns), t.names[chosen])
	return chosen
}

// holdsDates reports whether the first rows have dates in column c, not just times of day.
func (t *tableReader) holdsDates(c text.Column) bool {
	return t.firstRowsHave(c, func(field []byte) bool {
		_, notClock := stamp.ParseClock(field)
		_, err := new(stamp.Parser).Parse(field)
		return notClock != nil && !errors.Is(err, stamp.ErrUnreadable)
	})
}

// holdsClocks reports whether the dates in column c come with a time of day other than midnight.
func (t *tableReader) holdsClocks(c text.Column) bool {
	return t.firstRowsHave(c, func(field []byte) bool {
		for _, order := range []stamp.Order{stamp.DayFirst, stamp.MonthFirst} {
			if s, err := (&stamp.Parser{Order: order}).Parse(field); err == nil {
				return stamp.TimeOfDay(s.Time) != 0
			}
		}
		return false
	})
}

func (t *tableReader) firstRowsHave(c text.Column, wanted func(field []byte) bool) (found bool) {
	const sample = 20
	t.table.Ahead(func(ahead *text.Table) {
		for i := 0; i < sample && !found && ahead.Next(); i++ {
			found = wanted(ahead.AnyField(c))
		}
	})
	return found
}

var (
	endTitle = regexp.MustCompile(`(?i)time ?stamps? (indicate|mark|are at)s? the end`)
	endWords = anyWord("end|ending")
)

func (t *tableReader) stampsEnd(timeName string) bool {
	if t.uses("stamp", t.settings.Stamp) {
		return t.settings.Stamp == "end"
	}
	if slices.ContainsFunc(t.preamble, endTitle.MatchString) || endWords.MatchString(strings.Join(wordsOf(timeName), " ")) {
		t.notice("stamps end their interval, as the file says (--stamp start overrules it)")
		return true
	}
	return false
}

// read returns the row's stamp.
func (c *tableClock) read() (s stamp.Stamp, err error) {
	t := c.table
	if c.date != text.Absent {
		s, err = c.stampIn(c.date)
	} else {
		year := t.Number(c.year)
		if year < 100 {
			year, c.dates.ShortYears = float64(stamp.FullYear(int(year))), true
		}
		s.Time, err = timeFromParts(year, t.Number(c.month), t.Number(c.day), 0, 0)
	}
	if err == nil && c.clock != text.Absent {
		day := s.Time - stamp.TimeOfDay(s.Time)
		s, err = stamp.ParseClock(t.Field(c.clock))
		s.Time += day
	}
	if err == nil && c.clock != text.Absent && c.minute != text.Absent {
		minute := t.Number(c.minute)
		if s.Time += int64(minute) * stamp.Minute; !(minute >= 0 && minute < 60) {
			err = stamp.ErrUnreadable
		}
	}
	c.hasHours = c.hasHours || s.HasClock
	return s, err
}

// place returns the instant that puts a row in its hour.
func (c *tableClock) place(station uint32, s stamp.Stamp) (int64, error) {
	if c.zone == nil && !s.HasZone {
		c.zone = c.findZone()
	}
	t, err := c.toUTC(c.zone, station, s, c.stampsEnd)
	if c.stampsEnd {
		t = ending(t)
	}
	return t, err
}

var (
	utcWord    = regexp.MustCompile(`(?i)(^|[^a-z])(utc|gmt)($|[^a-z+-])`)
	zoneInName = regexp.MustCompile(`(?i:UTC|GMT) ?[+-]\d[\d:]*|[A-Z][a-z]+/[A-Z][\w/+-]+|\b[A-Z]{3,4}\b`)
)

// findZone takes the zone from the column's name, or else from --timezone.
func (c *tableClock) findZone() *time.Location {
	var named *time.Location
	for _, name := range zoneInName.FindAllString(strings.ReplaceAll(c.names, "_UTC", " UTC"), -1) {
		if zone, ok := stamp.FixedZone(name); ok {
			named = zone
		} else if zone, err := stamp.LoadZone(name); err == nil && strings.Contains(name, "/") {
			named = zone
		}
	}
	if named == nil && utcWord.MatchString(c.names) {
		named = time.UTC
	}
	switch {
	case c.uses("timezone", c.settings.Timezone):
		if named != nil && named.String() != c.settings.zone.String() {
			c.notice("--timezone %s overrules the zone in %q", c.settings.Timezone, strings.TrimSpace(c.names))
		}
		return c.settings.zone
	case named != nil:
		if named.String() != "UTC" {
			c.notice("times are in %s, as the header says", named)
		}
		return named
	case !c.export:
		c.notice(assumedUTC)
	}
	return time.UTC
}
