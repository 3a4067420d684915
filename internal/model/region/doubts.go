package region

import (
	"fmt"
	"math"
	"slices"

	"github.com/windsql/windsql/internal/sql/longform"
	"github.com/windsql/windsql/internal/stat/doubt"
	"github.com/windsql/windsql/internal/stat/extreme"
	"github.com/windsql/windsql/internal/stat/regional"
)

// Doubts implements Doubter.
func (m *Model) Doubts() doubt.List { return m.doubts }

// fewBlocks is the length of record below which a fit draws a warning.
const fewBlocks = 10

func (m *Model) checkLength(r *regional.Region) {
	var leftOut []longform.Label
	longest := 0
	for i, site := range r.Sites {
		if !site.Used() {
			leftOut = append(leftOut, m.variables[i])
		} else {
			longest = max(longest, site.N)
		}
	}
	if leftOut != nil {
		m.doubts.Add("left_out", doubt.Warning, "these stations take no part, and their speeds are NULL, as each needs %d maxima that vary and have a mean above 0: %s",
			regional.MinValues, longform.List(leftOut))
	}
	if longest < fewBlocks {
		m.doubts.Add("short", doubt.Warning, "the longest record has only %d maxima, and stations that share their storms add little to it: "+
			"the speeds may be far off either way, so go by the interval of return_levels", longest)
	}
}

// The values of H from which Hosking and Wallis call a region possibly, and definitely, heterogeneous.
const (
	possiblyHeterogeneous = 1
	heterogeneous         = 2
)

func (m *Model) checkHomogeneity(r *regional.Region) {
	if m.heterogeneity >= possiblyHeterogeneous {
		severity, steepest := doubt.Note, slices.IndexFunc(r.Sites, regional.Site.Used)
		if m.heterogeneity >= heterogeneous {
			severity = doubt.Warning
		}
		for i, site := range r.Sites {
			if site.CV > r.Sites[steepest].CV {
				steepest = i
			}
		}
		m.doubts.Add("heterogeneous", severity, "the stations' maxima scatter more differently than one wind climate explains (H = %.1f), "+
			"so the speeds are too low where they scatter most, as at %s: look for breaks in the records, or split the region", m.heterogeneity, m.variables[steepest].Text)
	}
	for i, d := range r.Discordancy() {
		if d > r.CriticalDiscordancy() {
			m.doubts.Add("discordant", doubt.Note, "station %s is unlike the others (discordancy %.1f): look for a false speed or a break in its record",
				m.variables[i].Text, d)
		}
	}
}

// unlikelyRecord is the expected count below which the region's highest value tells against the model.
const unlikelyRecord = 0.01

// checkTail sets the growth curve against the value that stands highest over its station's mean.
func (m *Model) checkTail(r *regional.Region) {
	var station, block int
	highest := math.Inf(-1)
	for i, column := range m.sample.Values {
		for b, x := range column {
			if scaled := x / r.Sites[i].Mean; scaled > highest {
				station, block, highest = i, b, scaled
			}
		}
	}
	if tail := extreme.Survival(m.growth, highest); tail*float64(m.n) < unlikelyRecord {
		expects := "calls impossible"
		if years := 1 / (tail * m.perYear); years < 1e9 {
			expects = fmt.Sprintf("expects once in %.0f years", years)
		}
		m.doubts.Add("lone_extreme", doubt.Warning, "station %s reached %.4g in block %s, which the region's curve %s: "+
			"if that speed is real, the long-period speeds may be too low; check it with record_checks",
			m.variables[station].Text, m.sample.Values[station][block], m.sample.Blocks[block].Text, expects)
	}
}
