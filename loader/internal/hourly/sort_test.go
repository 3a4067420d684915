package hourly

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/windsql/windsql/loader/internal/stamp"
)

func hoursOf(t *testing.T, plan Plan, reports []Report) (all []Hour) {
	t.Helper()
	var s Sorter
	defer s.Close()
	for _, r := range reports {
		if err := s.Add(r); err != nil {
			t.Fatal(err)
		}
	}
	if err := s.Finish(); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Hours(plan, func(_ int, hours []Hour) error {
		all = append(all, hours...)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return all
}

func TestMoreReportsThanMemoryHoldsInAnyOrder(t *testing.T) {
	const stations, hours = 3, 2 * (runLength / 12)
	var reports []Report
	for station := range uint32(stations) {
		for i := range int64(6 * hours) {
			// Each hour's mean is its number, from 1968 on.
			wind := Wind{Speed: float64(i/6) + float64(i%6) - 2.5, Direction: 45, Gust: float64(i)}
			reports = append(reports, Report{Time: (i - 6*hours/2) * 10 * stamp.Minute, Station: station, Wind: wind})
		}
	}
	shuffled := slices.Clone(reports)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	for _, input := range [][]Report{reports, shuffled} {
		got := hoursOf(t, Plan{Method: ScalarMean}, input)
		if len(got) != stations*hours {
			t.Fatalf("%d hours, want %d", len(got), stations*hours)
		}
		for i, h := range got {
			n := i % hours
			if h.Time != int64(n-hours/2)*3600 || h.Speed != float64(n) || h.Gust != float64(6*n+5) || (h.Part != nil) != (n == 0 || n == hours-1) {
				t.Fatalf("hour %d is %+v", i, h)
			}
		}
	}
}

func TestRhythmsThatChange(t *testing.T) {
	const hours = 500
	t.Run("hourly rows, then ten-minute ones", func(t *testing.T) {
		var reports []Report
		for at := int64(0); at < 2*hours*stamp.Hour; at += 10 * stamp.Minute {
			if at%stamp.Hour == 0 || at > hours*stamp.Hour {
				reports = append(reports, Report{Time: at, Wind: Wind{5, 90, 8}})
			}
		}
		got := hoursOf(t, Plan{Method: ScalarMean}, reports)
		if lost := slices.IndexFunc(got, func(h Hour) bool { return h.Speed != 5 }); len(got) != 2*hours || lost >= 0 {
			t.Errorf("%d hours, and hour %d has no speed", len(got), lost)
		}
	})
	t.Run("routine reports move from :50 to :56", func(t *testing.T) {
		var reports []Report
		for h := range int64(2 * hours) {
			add := func(minute int64, speed float64) {
				reports = append(reports, Report{Time: h*stamp.Hour + minute*stamp.Minute - 1, Wind: Wind{speed, 90, 30}, Kind: Unlabelled})
			}
			if add(50+h/hours*6, 5); h%5 == 0 {
				add(58, 20)
			}
		}
		got := hoursOf(t, Plan{Method: Spot}, reports)
		if special := slices.IndexFunc(got, func(h Hour) bool { return h.Speed != 5 }); len(got) != 2*hours || special >= 0 {
			t.Errorf("%d hours, and hour %d took a special", len(got), special)
		}
	})
}
