package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/windsql/windsql/loader/internal/hourly"
	"github.com/windsql/windsql/loader/internal/text"
)

// anyTable reads the tables of masts, loggers and spreadsheets, and windsql's own export.
var anyTable = &format{
	name: "table",
	header: func(in *Input, h text.Header) bool {
		if slices.ContainsFunc(h.Names, isValue) || h.Separator == text.Blanks && isSentence(h) {
			return false
		}
		l, lacking := findLayout(in.settings.columns, h)
		return lacking == "" && l.hasWind() && (l.hasTime(h) || isDailyExport(h))
	},
	assume: func(in *Input, row text.Header) (text.Header, bool) {
		header := text.NewHeader(make([]string, len(row.Names)), row.Separator)
		l, lacking := findLayout(in.settings.columns, header)
		return header, lacking == "" && l.hasWind() && l.hasTime(header) && slices.ContainsFunc(row.Names, isValue)
	},
	read: readTable,
}

// isValue reports whether a field is a date or a decimal, and so not a column's name.
var isValue = regexp.MustCompile(`^(\d+[-/.:,]\d+|\d{8})`).MatchString

// isSentence tells a title such as "Wind speed by date" from names parted by blanks.
func isSentence(h text.Header) bool {
	return h.Has("the", "of", "by", "in", "at", "and", "is", "are", "for", "from", "per", "with", "wind", "data")
}

// tableReader holds the columns of a table, and how to read them.
type tableReader struct {
	*Input
	layout
	speed, direction, gust, id, flag text.Column
	speedUnit, gustUnit              unit
	export                           bool
	// names are those of the columns, with what the rows below the header add.
	names []string
}

func readTable(in *Input) error {
	t := &tableReader{Input: in, export: isExport(in.table.Header), flag: text.Absent}
	in.uses("columns", in.settings.Columns)
	in.table.Ragged = true
	t.readSubheaders()
	t.chooseColumns()
	clock := t.newClock()
	if err := t.plan(); err != nil {
		return err
	}
	station, err := t.stations()
	if err != nil {
		return err
	}
	if err := t.chooseUnits(); err != nil {
		return err
	}
	err = in.eachRow(func(r *hourly.Report) error {
		s, err := clock.read()
		if err != nil {
			return err
		}
		t.readWind(r)
		if r.Station, err = station(); err != nil {
			return err
		}
		r.Time, err = clock.place(r.Station, s)
		return err
	})
	if err == nil && in.hasWind && !clock.hasHours && !in.Daily {
		return errors.New("the times have no hours, and daily values would pass for hourly ones: " +
			"if the hour has a column of its own, name both with --columns date=NAME,time=NAME")
	}
	return err
}

// readSubheaders adds to the names the rows of words that loggers put under them: "m/s", "Avg".
func (t *tableReader) readSubheaders() {
	t.names = slices.Clone(t.table.Names)
	rows := 0
	t.table.Ahead(func(ahead *text.Table) {
		for ; rows < 3 && ahead.Next(); rows++ {
			fields, named := make([]string, len(t.names)), false
			for i := range fields {
				fields[i] = text.String(ahead.AnyField(text.Column(i)))
				if _, isUnit := unitIn(fields[i]); isUnit || subheaderWords.MatchString(strings.ToLower(fields[i])) {
					named = true
				}
			}
			if !named || slices.ContainsFunc(fields, func(f string) bool { return isValue(f) || isDigits([]byte(f)) }) {
				return
			}
			for i, f := range fields {
				t.names[i] = strings.TrimSpace(t.names[i] + " " + f)
			}
		}
	})
	for range rows {
		t.table.Next()
	}
}

var subheaderWords = anyWord(`avg|max|smp|std|wvc|deg|degrees|°|utc`)

func (t *tableReader) chooseColumns() {
	t.layout, _ = findLayout(t.settings.columns, t.table.Header)
	t.speed = t.choose("speed", "")
	height := ""
	if t.speed != text.Absent {
		height = heightIn(t.names[t.speed])
	}
	t.direction, t.gust, t.id = t.choose("direction", height), t.choose("gust", height), t.table.Use(t.first("station"))
	if t.gust != text.Absent && t.settings.columns["gust"] == "" {
		if other := heightIn(t.names[t.gust]); other != "" && height != "" && other != height {
			t.notice("%q is not read: it is from another height than the speed", t.names[t.gust])
			t.gust = text.Absent
		}
	}
	if t.export {
		t.flag = t.table.Column("flag")
	}
}

// choose takes the first column for a role, or the first at the given height.
func (t *tableReader) choose(role, height string) text.Column {
	columns, chosen := t.layout[role], t.first(role)
	if i := slices.IndexFunc(columns, func(c text.Column) bool { return heightIn(t.names[c]) == height }); i >= 0 && height != "" {
		chosen = columns[i]
	}
	switch {
	case len(columns) > 1:
		t.notice("%d columns could be the %s: %q is read (--columns %s=NAME takes another)", len(columns), role, t.names[chosen], role)
	case len(columns) == 1 && t.settings.columns[role] == "" && !strings.Contains(text.Key(t.names[chosen]), role):
		t.notice("%q is read as the %s", t.names[chosen], role)
	}
	return t.table.Use(chosen)
}

var heightPattern = regexp.MustCompile(`(\d+(?:\.\d+)?) ?m(?:$|[^a-z/])`)

// heightIn finds the 80 of "Speed 80 m".
func heightIn(name string) string {
	if m := heightPattern.FindStringSubmatch(name); m != nil {
		return m[1]
	}
	return ""
}

func (t *tableReader) plan() error {
	t.Plan.Method, t.Averaging = hourly.ScalarMean, oneHour
	if t.export {
		t.Averaging = 0
	}
	if t.Daily = isDailyExport(t.table.Header); t.Daily {
		t.Plan.Method = hourly.AsGiven
	} else if t.uses("mean", t.settings.Mean) {
		t.Plan.Method = means[t.settings.Mean]
	}
	if t.Plan.Method == hourly.VectorMean && t.direction == text.Absent {
		return errors.New("--mean vector needs a direction: name it with --columns direction=NAME")
	}
	return nil
}

// chooseUnits never guesses: knots read as m/s would double a design speed.
func (t *tableReader) chooseUnits() error {
	main := t.speed
	if main == text.Absent {
		main = t.gust
	}
	named, isNamed := unitIn(t.names[main])
	switch t.speedUnit = named; {
	case t.uses("units", t.settings.Units):
		if t.speedUnit = t.settings.unit; isNamed && named != t.speedUnit {
			t.notice("--units %s overrules the unit in %q", t.settings.Units, t.names[main])
		}
	case t.export:
		t.speedUnit = metresPerSecond
		t.notice("the columns are those of windsql's own export, which is in m/s and UTC")
	case !isNamed:
		return fmt.Errorf("the unit of %q is not given: add --units m/s, knots, mph or km/h", t.names[main])
	}
	if t.gustUnit = t.speedUnit; t.gust != text.Absent {
		if own, ok := unitIn(t.names[t.gust]); ok && own != named {
			t.gustUnit = own
		}
	}
	return nil
}

func (t *tableReader) readWind(r *hourly.Report) {
	if field := t.table.Field(t.speed); bytes.EqualFold(field, []byte("calm")) {
		r.Speed = 0
	} else {
		r.Speed = t.speedUnit.toMPS(t.table.Parse(field))
	}
	r.Gust = t.gustUnit.toMPS(t.table.Number(t.gust))
	field := t.table.Field(t.direction)
	var named bool
	if r.Direction, named = namedDirection(field); !named {
		r.Direction = t.table.Parse(bytes.TrimSuffix(field, []byte("°")))
	}
	if flag := t.table.Field(t.flag); len(flag) > 0 {
		r.Marks = exportMarks[strings.ToLower(string(flag))]
	}
}

var compass = strings.Fields("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW")

// namedDirection reads a point of the compass, or a word for no direction.
func namedDirection(field []byte) (float64, bool) {
	if len(field) == 0 || field[0] < 'A' {
		return 0, false
	}
	name := compassWords.Replace(strings.ToUpper(string(field)))
	if i := slices.Index(compass, name); i >= 0 {
		return float64(i) * 22.5, true
	}
	return math.NaN(), name == "VRB" || name == "VAR" || name == "VARIABLE" || name == "CALM"
}

var compassWords = strings.NewReplacer("NORTH", "N", "EAST", "E", "SOUTH", "S", "WEST", "W", "-", "", " ", "")
