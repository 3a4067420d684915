package hourly

import (
	"bufio"
	"container/heap"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/windsql/windsql/loader/internal/spool"
)

// runLength is the number of reports sorted in memory: 6 MB, or 15 years of hours.
const runLength = 1 << 17

var runBuffers = sync.Pool{New: func() any { return new([runLength]Report) }}

// Sorter orders reports by station and time, in bounded memory: sorted runs go to
// a temporary file and are merged. The zero value is empty and ready.
type Sorter struct {
	run      []Report
	unsorted bool // run may be out of order
	spilled  spool.Spool
	starts   []int64 // of the runs in spilled
	last     Report  // in spilled
}

// Add takes one more report.
func (s *Sorter) Add(r Report) error {
	const small = 1 << 10 // Most of a short file's cost would be its buffer.
	n := len(s.run)
	if n == small && cap(s.run) < runLength {
		buffer, _ := runBuffers.Get().(*[runLength]Report)
		s.run = append(buffer[:0], s.run...)
	}
	if n > 0 && (r.Station != s.run[n-1].Station || r.Time <= s.run[n-1].Time) {
		s.unsorted = true
	}
	if s.run = append(s.run, r); len(s.run) == runLength {
		return s.spill()
	}
	return nil
}

func (s *Sorter) spill() error {
	if len(s.run) == 0 {
		return nil
	}
	s.sortRun()
	// Input that is in order already makes one long run.
	if len(s.starts) == 0 || compare(s.last, s.run[0]) > 0 {
		s.starts = append(s.starts, s.spilled.Size())
	}
	var encoded [reportSize]byte
	for i := range s.run {
		if _, err := s.spilled.Write(s.run[i].appendTo(encoded[:0])); err != nil {
			return err
		}
	}
	s.last, s.run = s.run[len(s.run)-1], s.run[:0]
	return nil
}

// Finish sorts what is left. No report may be added after it.
func (s *Sorter) Finish() error {
	if len(s.starts) > 0 {
		return s.spill()
	}
	s.sortRun()
	return nil
}

func (s *Sorter) sortRun() {
	if s.unsorted {
		slices.SortFunc(s.run, compare)
	}
	s.unsorted = false
}

// Each calls visit with every report, in order.
func (s *Sorter) Each(visit func(*Report) error) error {
	if len(s.starts) > 0 {
		return s.merge(visit)
	}
	for i := range s.run {
		if err := visit(&s.run[i]); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sorter) merge(visit func(*Report) error) error {
	const totalBuffer = 8 << 20
	all, err := s.spilled.Reader()
	if err != nil {
		return err
	}
	var open runs
	ends := append(slices.Clone(s.starts[1:]), all.Size())
	for i, start := range s.starts {
		section := io.NewSectionReader(all, start, ends[i]-start)
		r := &run{rest: bufio.NewReaderSize(section, min(max(totalBuffer/len(ends), 1<<10), 1<<18))}
		if err := r.advance(); err != nil {
			return err
		}
		heap.Push(&open, r)
	}
	for len(open) > 0 {
		if err := visit(&open[0].head); err != nil {
			return err
		}
		switch err := open[0].advance(); {
		case err == nil:
			heap.Fix(&open, 0)
		case errors.Is(err, io.EOF):
			heap.Pop(&open)
		default:
			return err
		}
	}
	return nil
}

// Close frees the memory and the temporary file.
func (s *Sorter) Close() {
	if cap(s.run) == runLength {
		runBuffers.Put((*[runLength]Report)(s.run[:runLength]))
	}
	s.spilled.Close()
	*s = Sorter{}
}

type run struct {
	head Report
	rest *bufio.Reader
}

func (r *run) advance() error {
	b, err := r.rest.Peek(reportSize)
	if err != nil {
		return err
	}
	r.head = decodeReport(b)
	_, err = r.rest.Discard(reportSize)
	return err
}

// runs is a heap, with the earliest head on top.
type runs []*run

func (h *runs) Len() int           { return len(*h) }
func (h *runs) Less(i, j int) bool { return compare((*h)[i].head, (*h)[j].head) < 0 }
func (h *runs) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }

func (h *runs) Push(x any) {
	r, _ := x.(*run)
	*h = append(*h, r)
}

func (h *runs) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
