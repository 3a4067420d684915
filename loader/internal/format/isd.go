package format

import (
	"bytes"
	"errors"
	"math"
	"regexp"

	"github.com/windsql/windsql/loader/internal/hourly"
	"github.com/windsql/windsql/loader/internal/text"
)

// isd reads the Integrated Surface Database in its fixed width.
var isd = &format{
	name:    "isd",
	network: "ISD",
	line:    isdStart.Match,
	read:    readISD,
}

var (
	isdStart   = regexp.MustCompile(`^\d{4}\w{6}\d{17}\w[+-]\d{5}[+-]\d{6}`)
	errBadWind = errors.New("unreadable wind group")
)

func readISD(in *Input) error {
	const windEnd, mandatory = 70, 105
	in.Plan.Method = hourly.Spot
	var id []byte
	return in.eachLine(func(line []byte, r *hourly.Report) error {
		if len(line) < windEnd || !isDigits(line[10:15]) {
			return errSpliced
		}
		t, err := compactTime(line[15:27])
		if err != nil {
			return err
		}
		var isReport bool
		if r.Kind, isReport = noaaKind(line[41:46]); !isReport {
			return errSkip
		}
		additional, remarks := isdSections(line[min(mandatory, len(line)):])
		var gust []byte
		if _, rest, found := bytes.Cut(additional, []byte("OC1")); found {
			gust = rest[:min(5, len(rest))]
		}
		if !validISDWind(line[60:windEnd], gust) {
			return errBadWind
		}
		id = bytes.ToUpper(append(append(append(id[:0], line[4:10]...), '-'), line[10:15]...))
		r.Time = ending(t)
		r.Station, err = in.station(id, func(s *Station) {
			s.place(decimal(line[28:34])/1000, decimal(line[34:41])/1000, decimal(line[46:51]))
			in.Averaging = spotAveraging(hasWBAN(s.ID))
		})
		if err == nil {
			in.isdWind(r, line[60:windEnd], gust, remarks)
		}
		return err
	})
}

// isdSections parts the coded groups from the free text after them, in which anything may occur.
func isdSections(b []byte) (additional []byte, remarks metar) {
	additional, remarks, _ = bytes.Cut(newMETAR(b), []byte("REM"))
	additional, _, _ = bytes.Cut(additional, []byte("EQD"))
	additional, _, _ = bytes.Cut(additional, []byte("QNN"))
	return additional, remarks
}

func validISDWind(wind, gust []byte) bool {
	return len(wind) == len("dddqtssssq") && isDigits(wind[:3]) && isDigits(wind[5:9]) &&
		(len(gust) == 0 || len(gust) == len("ssssq") && isDigits(gust[:4]))
}

// isdWind reads the direction, its quality, the type, the speed and its quality
// from wind, and a speed and its quality from gust, which may be empty.
func (in *Input) isdWind(r *hourly.Report, wind, gust []byte, remarks metar) {
	speed := func(b []byte) float64 {
		if n, _ := text.Digits(b); n != 9999 {
			return tenths.toMPS(float64(n))
		}
		return math.NaN()
	}
	r.Direction, r.Speed = spotDirection(decimal(wind[:3])), speed(wind[5:9])
	if calm := wind[4]|0x20 == 'c'; calm && math.IsNaN(r.Speed) {
		r.Speed = 0
	}
	gustVerdict := sound
	if len(gust) > 0 {
		r.Gust, gustVerdict = speed(gust[:4]), noaaVerdict(gust[4])
	}
	in.heed(r, noaaVerdict(wind[9]), noaaVerdict(wind[3]), gustVerdict)
	in.addRemark(r, remarks, gustVerdict)
}
