package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// warning is something to know before using a station's speeds.
type warning struct {
	About []string
	Text  string
}

// Reasons lists what could not be had, and why.
func (s station) Reasons() []string {
	if s.Status == "" {
		return []string{"not analyzed yet"}
	}
	return lines(s.Reason)
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

// Warnings gathers those of the record and of each model, each said once.
func (s station) Warnings() (list []warning) {
	add := func(about, text string) {
		switch i := slices.IndexFunc(list, func(w warning) bool { return w.Text == text }); {
		case i < 0:
			list = append(list, warning{[]string{about}, text})
		case list[i].About[0] != "Record":
			list[i].About = addOnce(list[i].About, about)
		}
	}
	for _, text := range lines(s.RecordWarnings) {
		add("Record", text)
	}
	if times := s.averagingTimes(); len(times) > 1 {
		add("Record", "its files mix averaging times, whose maxima differ: "+strings.Join(times, " and "))
	}
	for _, f := range s.Models() {
		for _, text := range lines(f.Warnings) {
			add(f.Title(), s.nameSectors(text))
		}
		if f.Rejected() {
			add(f.Title(), fmt.Sprintf("the test of fit rejects it (p = %s)", f.PValue.Fixed(3)))
		}
	}
	if worst, p := s.worstPair(); p < significance {
		add(familyTitles[copulaFamily], fmt.Sprintf("the test of fit rejects it for sectors %s and %s (p = %s, allowing for the number of tests)",
			s.sectorName(worst.A), s.sectorName(worst.B), p.Fixed(3)))
	}
	return list
}

// worstPair gives the tested pair with the least p-value, and that times the number of tests.
func (s station) worstPair() (pair, number) {
	tested := where(s.Pairs, func(p pair) bool { return p.PValue.Known() })
	if len(tested) == 0 {
		return pair{}, unknown
	}
	worst := slices.MinFunc(tested, func(a, b pair) int { return cmp.Compare(a.PValue, b.PValue) })
	return worst, min(1, worst.PValue*number(len(tested)))
}

// CopulaPValue is the p-value of the copula as a whole, by Bonferroni's rule.
func (s station) CopulaPValue() number {
	_, p := s.worstPair()
	return p
}

var marginWarning = regexp.MustCompile(`^margin ([\d, ]+)(:.*)`)

// nameSectors turns a copula's "margin 0, 4: ..." into "in N, E, ...".
func (s station) nameSectors(text string) string {
	m := marginWarning.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	names := strings.Split(m[1], ", ")
	for i, name := range names {
		if sector, err := strconv.Atoi(name); err == nil && sector < s.Settings.Sectors {
			names[i] = s.sectorName(sector)
		}
	}
	return "in " + strings.Join(names, ", ") + "," + m[2][1:]
}
