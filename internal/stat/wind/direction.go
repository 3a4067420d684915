package wind

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// The usual and the greatest number of sectors.
const (
	DefaultSectors = 16
	MaxSectors     = 360
)

var compass = strings.Fields("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW")

// Sector gives the sector, of n, that holds a direction from 0 to 360. Sector s
// covers [s·w − w/2, s·w + w/2) with w = 360/n.
func Sector(direction float64, n int) int {
	s := int((direction*float64(n) + 180) / 360)
	if s >= n {
		return 0
	}
	return s
}

// SectorName gives a compass point if n sectors are centred on them, and
// otherwise the bearing of the sector's centre, as "030".
func SectorName(sector, n int) string {
	if len(compass)%n == 0 {
		return compass[sector*len(compass)/n]
	}
	return strings.TrimSuffix(fmt.Sprintf("%05.1f", float64(sector)*360/float64(n)), ".0")
}

// CompassBearing gives the degrees of one of the 16 points, such as SSW.
func CompassBearing(name string) (degrees float64, ok bool) {
	point := slices.Index(compass, name)
	return float64(max(point, 0)) * 360 / float64(len(compass)), point >= 0
}

// CheckDirection refuses what is no direction, such as a code for "variable".
func CheckDirection(direction float64) error {
	if direction < 0 || direction > 360 {
		return fmt.Errorf("a direction must be from 0 to 360 degrees, not %v", direction)
	}
	return nil
}

// VectorMean gives the speed and direction of the mean wind vector. NaN marks a
// missing value; a calm needs no direction. The direction is NaN if the winds cancel.
func VectorMean(speeds, directions []float64) (speed, direction float64, err error) {
	var winds [][2]float64
	for i, s := range speeds {
		if err := cmp.Or(checkSpeed(s), CheckDirection(directions[i])); err != nil {
			return 0, 0, err
		}
		if s == 0 {
			winds = append(winds, [2]float64{})
		} else if !math.IsNaN(s + directions[i]) {
			winds = append(winds, [2]float64{directions[i], s})
		}
	}
	// A fixed order of summing gives the same last digit in any order of rows.
	slices.SortFunc(winds, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	var east, north, total float64
	for _, w := range winds {
		sin, cos := math.Sincos(w[0] * math.Pi / 180)
		east, north, total = east+w[1]*sin, north+w[1]*cos, total+w[1]
	}
	length, n := math.Hypot(east, north), float64(len(winds))
	if length <= 1e-12*total {
		return 0 / n, math.NaN(), nil
	}
	// Rounding keeps a mean of 350° and 10° from coming out just short of 360°.
	direction = math.Round(math.Atan2(east, north)*180/math.Pi*1e10+360e10) / 1e10
	return length / n, math.Mod(direction, 360), nil
}
