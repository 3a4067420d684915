package main

import (
	"math"
	"testing"
)

func TestAgree(t *testing.T) {
	theirs, tolerances := []float64{10, 100, 100}, []float64{0, 0.01}
	if err := agree([]float64{10, 100.9, 99.1}, theirs, tolerances); err != nil {
		t.Error(err)
	}
	for _, ours := range [][]float64{{10.001, 100, 100}, {10, 100, 102}, {10, math.NaN(), 100}, {10, 100}} {
		if agree(ours, theirs, tolerances) == nil {
			t.Errorf("%v agrees with %v", ours, theirs)
		}
	}
}
