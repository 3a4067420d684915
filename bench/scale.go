package main

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"syscall"
	"time"
)

// scale runs the commands on databases of more and more synthetic stations.
func (l *lab) scale(ctx context.Context, sizes []string) error {
	fmt.Println("| stations | hours | bytes an hour | load | all sector maxima | analyze | one station's directional speeds |\n|--:|--:|--:|--:|--:|--:|--:|")
	for _, size := range sizes {
		stations, err := strconv.Atoi(size)
		if err != nil || stations < 1 {
			return fmt.Errorf("-scale: %q is no number of stations", size)
		}
		if err := l.scaleRow(ctx, stations); err != nil {
			return err
		}
	}
	return nil
}

func (l *lab) scaleRow(ctx context.Context, stations int) error {
	const first, years, hoursEach = 1991, 30, (30*365 + 8) * 24
	zips, err := l.generate(ctx, stations, first, years)
	if err != nil {
		return err
	}
	db := l.path("scale.db")
	loaded, err := l.measure(ctx, append([]string{"load", db}, zips...)...)
	if err != nil {
		return err
	}
	file, err := os.Stat(db)
	if err != nil {
		return err
	}
	hours := float64(stations * hoursEach)
	fmt.Printf("| %d | %.1f M | %.1f | %s |", stations, hours/1e6, float64(file.Size())/hours, loaded)
	for _, args := range [][]string{
		{"query", db, "SELECT count(*) FROM sector_maxima"},
		{"analyze", db},
		{"query", db, `WITH fit AS (SELECT tcopula_fit(block, sector, speed) AS m FROM sector_maxima('260'))
			SELECT speed FROM fit, directional_speeds(fit.m, 50)`},
	} {
		cost, err := l.measure(ctx, args...)
		if err != nil {
			return err
		}
		fmt.Printf(" %s |", cost)
	}
	fmt.Println()
	return os.Remove(db)
}

// measure gives a command's time and its peak resident memory.
func (l *lab) measure(ctx context.Context, args ...string) (string, error) {
	start := time.Now()
	state, err := l.windsql(ctx, args...)
	if err != nil {
		return "", err
	}
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" { // which alone counts bytes, not KiB
		peak *= 1024
	}
	return fmt.Sprintf("%s, %.0f MB", duration(time.Since(start).Seconds()), peak/1e6), nil
}
