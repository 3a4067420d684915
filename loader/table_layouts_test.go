package loader

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestWordsThatMeanSomethingElse(t *testing.T) {
	runVerdicts(t, []verdict{
		{name: "above ground", text: hours("time,Speed 10 m above ground (m/s),Direction 10 m above ground", "5,90"), values: "5 90 -"},
		{name: "over ground", text: hours("time,Speed over ground (m/s),Speed (m/s)", "2,5"), values: "5 - -"},
		{name: "a boom to the west", text: hours("time,Speed 80m W (m/s),Dir 78m W", "5,90"), values: "5 90 -"},
		{name: "the vertical", text: hours("time,U speed (m/s),V speed (m/s),W speed (m/s)", "3,0,0.1"), values: "3 270 -"},
		{name: "the vertical, unnamed", text: hours("time,u (m/s),v (m/s),w (m/s)", "3,0,0.1"), values: "3 270 -"},
		{name: "U for the speed", text: hours("time,Wind speed U10 (m/s)", "5"), values: "5 - -"},
		{name: "a tag", text: hours("time,Tag 101 speed (m/s)", "5"), values: "5 - -"},
		{name: "to north", text: hours("time,speed (m/s),Wind direction to true north", "5,90"), values: "5 90 -"},
		{name: "humidity and voltage", text: hours("time,speed (m/s),U,V", "5,80,12"), values: "5 - -"},
		{name: "bare components", text: hours("time,speed (m/s),U,V", "5,5,0"), values: "5 270 -"},
		{name: "the maximum of a row's own interval", values: "5 - 9",
			text: series("time,speed 10-min avg (m/s),speed 10-min max (m/s)", 6, 10*time.Minute, func(int) string { return "5,9" })},
		{name: "a direction named as a flag", text: hours("time,speed (m/s),Direction J", "5,60 5,70"), values: "5 - -", notice: "have no direction"},
		{name: "the highest of shorter means", text: hours("time,speed (m/s),max 10-min speed (m/s)", "5,6 5,7"), values: "5 - -", notice: "is not read"},
		{name: "a count of missing values", text: "Missing values: 72\n" + hours("time,speed (km/h)", "72"), values: "20 - -"},
		{name: "a code for them", text: "Missing value: 72\n" + hours("time,speed (km/h)", "72 36"), values: "10 - -"},
		{name: "minutes from the north-east", values: "5 19.5 -", notice: "too few rows",
			text: series("time,speed (m/s),direction", 30, time.Minute, func(i int) string { return fmt.Sprint("5,", 5+i) })},
		{name: "a treated wind", text: hours("time,Wind speed bias corrected (m/s),Storm gust", "5,9"), values: "5 - 9"},
		{name: "from, not towards", text: "Direction: where it is blowing from, not towards\n" + hours("time,speed (m/s),direction", "5,90"), values: "5 90 -"},
		{name: "one code for no direction", text: hours("time,speed (m/s),direction", strings.Repeat("5,90 5,777 ", 12)), values: "5 90 -; 5 - -"},
		{name: "gusts beside a temperature", text: hours("time,gust (m/s),temperature", "9,5"), values: "- - 9", notice: "no speed"},
		{name: "the day's gust", text: hours("time,speed (m/s),daily gust", "5,9"), values: "5 - -", notice: "more than its hour"},
		{name: "no gust", text: hours("time,speed (m/s),gust", "5,0"), values: "5 - -", notice: "gusts of 0"},
		{name: "a column of zones", text: hours("time,timezone,speed (m/s)", "Europe/Paris,5"), values: "5 - -", notice: `zone of the column "timezone"`},
	})
}

func TestWhichTimeIsTheRows(t *testing.T) {
	runExamples(t, []example{
		{name: "not when it was received", text: "time,received time,speed (m/s)\n2021-03-13 10:00,2021-03-13T15:00Z,5\n", rows: "x 2021-03-13T10 5 - -"},
		{name: "unless there is no other", text: "time updated,speed (m/s)\n2021-03-13 10:00,5\n", rows: "x 2021-03-13T10 5 - -"},
		{name: "an hour with its zone", text: "Date,Hour (PST),speed (m/s)\n2021-03-13,1000,5\n", rows: "x 2021-03-13T18 5 - -"},
	})
}

func TestAChangeOfSensorIsNoNewStation(t *testing.T) {
	got := readText(t, "x", hours("time,sensor,speed (m/s)", "A,5 A,5 B,6 B,6"), Options{})
	if len(got.stations) != 1 || got.stations[0].ID != "x" || !strings.Contains(strings.Join(got.notices, ""), "station=sensor") {
		t.Error(got)
	}
	// The second begins long after the rows that are sampled.
	first := series("time,sensor,speed (m/s)", 3000, time.Hour, func(int) string { return "A,5" })
	if got = readText(t, "x", first+"2021-07-01 00:00,B,6\n", Options{}); len(got.stations) != 2 {
		t.Error(got.stations, got.errors)
	}
}

func TestATitleNamesTheStationOfAStream(t *testing.T) {
	text := "Station ID: 7\n" + hours("time,speed (m/s)", "5")
	example{rows: "7 2021-03-01T00 5 - -", notice: "lines above"}.check(t, readPaths(t, Options{Stdin: strings.NewReader(text)}, "-"))
	example{rows: "x 2021-03-01T00 5 - -", notice: `call it "7"`}.check(t, readText(t, "x", text, Options{}))
}

func TestMIDASPosition(t *testing.T) {
	const text = "Conventions,G,BADC-CSV,1\nobservation_station,G,pier\nlocation,G,51.39,-0.786\nheight,G,74,m\ndata\n" +
		"ob_end_time,ob_hour_count,src_id,mean_wind_dir,mean_wind_speed\n1991-12-01 01:00:00,1,838,210,18\nend data\n"
	for _, saved := range []string{
		text, strings.ReplaceAll(text, ",", ";"), strings.ReplaceAll(text, ",", "\t"), strings.NewReplacer(",", ";", ".", ",").Replace(text),
	} {
		f, _ := firstFile(t, writeFile(t, filepath.Join(t.TempDir(), "x"), saved), Options{})
		s := f.Stations[0]
		if got := fmt.Sprintf("%s %s %g %g %g %g", s.ID, s.Name, s.Latitude, s.Longitude, s.Elevation, s.Height); got != "00838 pier 51.39 -0.786 74 NaN" {
			t.Errorf("%q gives %s", saved, got)
		}
	}
}
