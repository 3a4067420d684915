// Package parallel runs independent pieces of numerical work on all cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls work(i) for each i in [0, n) and returns the error of the lowest i
// that failed. A panic in work becomes an error. For a result that is the same
// on any number of cores, work(i) must depend on i alone and write to slot i.
func For(ctx context.Context, n int, work func(i int) error) error {
	return ForWith(ctx, n, func() struct{} { return struct{}{} },
		func(_ struct{}, i int) error { return work(i) })
}

// ForWith is For with scratch space, made once for each worker.
//
// The calling goroutine is one of the workers, and each asks ctx.Err between
// pieces: an old SQLite can report an interrupt to the calling thread only.
func ForWith[S any](ctx context.Context, n int, scratch func() S, work func(s S, i int) error) error {
	var (
		next     atomic.Int64
		mu       sync.Mutex
		failedAt = n
		failure  error
	)
	fail := func(i int, err error) {
		next.Store(int64(n))
		mu.Lock()
		defer mu.Unlock()
		if failure == nil || i < failedAt {
			failedAt, failure = i, err
		}
	}
	worker := func() {
		var i int
		defer func() {
			if r := recover(); r != nil {
				fail(i, fmt.Errorf("internal error: %v", r))
			}
		}()
		s := scratch()
		for {
			if i = int(next.Add(1)) - 1; i >= n {
				return
			}
			err := ctx.Err()
			if err == nil {
				err = work(s, i)
			}
			if err != nil {
				fail(i, err)
				return
			}
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		others.Go(worker)
	}
	worker()
	others.Wait()
	return failure
}
