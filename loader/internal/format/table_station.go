package format

import (
	"errors"
	"math"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/windsql/windsql/loader/internal/text"
	"github.com/windsql/windsql/loader/internal/unpack"
)

// stations returns a function that gives the station of the row.
func (t *tableReader) stations() (func() (uint32, error), error) {
	fromColumns := describer(t.table)
	describe := func(s *Station) {
		fromColumns(s)
		describeFromTitles(s, t.preamble)
		if t.speed != text.Absent {
			s.Height = decimal(heightIn(t.names[t.speed]))
		}
	}
	if t.id != text.Absent {
		return func() (uint32, error) { return t.station(t.plainID(t.table.Field(t.id)), describe) }, nil
	}
	id := []byte(t.settings.Station)
	if len(id) == 0 {
		if t.member.Name == unpack.Stdin {
			return nil, errors.New("the table does not name its station: give --station")
		}
		id = []byte(extensions.ReplaceAllString(filepath.Base(t.member.Name), "$1"))
		t.notice("the station is called %q, after the file (--station sets another)", id)
	}
	return func() (uint32, error) { return t.station(id, describe) }, nil
}

var (
	extensions = regexp.MustCompile(`(.)(\.[A-Za-z]\w{1,3})+$`)
	titleValue = regexp.MustCompile(`(?i)^[\s"#]*(latitude|longitude|elevation)\s*[=:,;\t]\s*([NSEW]?)\s*(-?\d+\.?\d*)[\s°]*([NSEW]|m|ft)?[\s,;"]*$`)
)

// describeFromTitles reads lines such as "Longitude = W 109.808" and "Elevation = 4450 ft".
func describeFromTitles(s *Station, titles []string) {
	values := map[string]float64{"latitude": s.Latitude, "longitude": s.Longitude, "elevation": s.Elevation}
	for _, line := range titles {
		if m := titleValue.FindStringSubmatch(line); m != nil {
			v := decimal(m[3])
			switch strings.ToLower(m[2] + m[4]) {
			case "s", "w":
				v = -math.Abs(v)
			case "ft":
				v *= 0.3048
			}
			values[strings.ToLower(m[1])] = v
		}
	}
	s.place(values["latitude"], values["longitude"], values["elevation"])
}
