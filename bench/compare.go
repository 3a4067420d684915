package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// result is the least time of some runs of a piece of work, and its answer.
type result struct {
	seconds float64
	answer  []float64
}

type runner func(ctx context.Context, l *lab) (result, error)

// race is one piece of work, done by windsql and by a peer.
type race struct {
	work, peerName string
	goal           float64
	ours, peer     runner
	// tolerances bound the relative difference of each number of the answers. The last serves for the rest.
	tolerances []float64
}

// errAbsent says that a peer is not installed.
var errAbsent = errors.New("not installed")

func (l *lab) compare(ctx context.Context, only string) error {
	fmt.Println("| work | windsql | peer | its time | ratio | goal | answers |\n|---|--:|---|--:|--:|--:|---|")
	var failures error
	for _, r := range races {
		if !strings.Contains(r.work, only) {
			continue
		}
		ours, err := r.ours(ctx, l)
		if err != nil {
			return fmt.Errorf("%s: %w", r.work, err)
		}
		theirs, err := r.peer(ctx, l)
		if errors.Is(err, errAbsent) {
			fmt.Printf("| %s | %s | %s | skipped: %v | | %gx | |\n", r.work, duration(ours.seconds), r.peerName, err, r.goal)
			continue
		} else if err != nil {
			return fmt.Errorf("%s: %w", r.work, err)
		}
		verdict := "agree"
		if err := agree(ours.answer, theirs.answer, r.tolerances); err != nil {
			verdict, failures = "DIFFER", errors.Join(failures, fmt.Errorf("%s: %w", r.work, err))
		}
		fmt.Printf("| %s | %s | %s | %s | %.1fx | %gx | %s |\n",
			r.work, duration(ours.seconds), r.peerName, duration(theirs.seconds), theirs.seconds/ours.seconds, r.goal, verdict)
	}
	return failures
}

func agree(ours, theirs, tolerances []float64) error {
	if len(ours) != len(theirs) || len(ours) == 0 {
		return fmt.Errorf("windsql gives %d numbers and the peer %d", len(ours), len(theirs))
	}
	for i := range ours {
		if !(math.Abs(ours[i]-theirs[i]) <= tolerances[min(i, len(tolerances)-1)]*math.Abs(theirs[i])) {
			return fmt.Errorf("number %d of the answer is %v from windsql and %v from the peer", i+1, ours[i], theirs[i])
		}
	}
	return nil
}

func duration(seconds float64) string {
	if seconds < 0.9995 {
		return fmt.Sprintf("%.3g ms", 1000*seconds)
	}
	return fmt.Sprintf("%.3g s", seconds)
}

// fastest times several runs of work, which is told their number. On a shared
// machine the least time repeats far better than the mean.
func fastest(runs int, work func(run int) ([]float64, error)) (r result, err error) {
	times := make([]float64, runs)
	for i := range times {
		start := time.Now()
		if r.answer, err = work(i); err != nil {
			return r, err
		}
		times[i] = time.Since(start).Seconds()
	}
	r.seconds = slices.Min(times)
	return r, nil
}

// query times SQL from its preparation to its last row. It may use :run to keep
// a model's text, and so what windsql has cached for it, from recurring.
func query(runs int, text string, args ...any) runner {
	return func(ctx context.Context, l *lab) (result, error) {
		return fastest(runs, func(run int) ([]float64, error) {
			return numbers(ctx, l.db, text, append(args, sql.Named("run", run))...)
		})
	}
}

// script runs a peer, which times its own work, without its start-up, and prints
// the seconds and then its answer. probe is a program that fails if the peer is absent.
func (l *lab) script(ctx context.Context, probe []string, file string, args ...string) (result, error) {
	if _, _, err := l.command(ctx, probe[0], probe[1:]...); err != nil {
		return result{}, errAbsent
	}
	out, _, err := l.command(ctx, probe[0], append([]string{"peers/" + file}, args...)...)
	if err != nil {
		return result{}, err
	}
	var printed []float64
	for field := range strings.FieldsSeq(out) {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return result{}, fmt.Errorf("%s printed %q", file, field)
		}
		printed = append(printed, x)
	}
	if len(printed) < 2 {
		return result{}, fmt.Errorf("%s printed no answer", file)
	}
	return result{printed[0], printed[1:]}, nil
}

// inR runs one function of peers.R, which needs a package.
func inR(pkg, function string) runner {
	return func(ctx context.Context, l *lab) (result, error) {
		return l.script(ctx, []string{"Rscript", "-e", "library(" + pkg + ")"}, "peers.R", pkg, function)
	}
}

// inPython prefers Debian's Python, which its packages serve.
func inPython(ctx context.Context, l *lab, module, file string, args ...string) (r result, err error) {
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if r, err = l.script(ctx, []string{python, "-c", "import " + module}, file, args...); !errors.Is(err, errAbsent) {
			break
		}
	}
	return r, err
}
