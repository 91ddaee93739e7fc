package testkit

import (
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
)

// Q returns the unit of speed: the time of one 4×3 least-squares solve by a reused
// mat.QR, in nanoseconds. It is the least of several short runs, so a busy
// machine never flatters a ratio.
func Q(b *testing.B) float64 {
	b.Helper()
	const runs, solves = 15, 2000
	a := mat.NewDense(4, 3, []float64{3, 1, -2, 7, -4, 1.5, 2, 8, 3, -5, 6, 0.5})
	rhs, x := mat.NewVecDense(4, []float64{1, 2, 3, 4}), mat.NewVecDense(3, nil)
	var qr mat.QR
	times := make([]float64, runs)
	for i := range times {
		start := time.Now()
		for range solves {
			qr.Factorize(a)
			if err := qr.SolveVecTo(x, false, rhs); err != nil {
				b.Fatal(err)
			}
		}
		times[i] = float64(time.Since(start).Nanoseconds()) / solves
	}
	return slices.Min(times)
}

// ReportQ adds a finished benchmark's time for one operation, in units of [Q].
func ReportQ(b *testing.B) {
	b.Helper()
	each := float64(b.Elapsed().Nanoseconds()) / float64(b.N)
	b.ReportMetric(each/Q(b), "Q/op")
}
