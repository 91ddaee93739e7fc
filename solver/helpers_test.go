package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/foci/foci/internal/testkit"
	"github.com/foci/foci/solver"
)

var (
	square   = [][]float64{{0, 0}, {0, 10}, {10, 0}, {10, 10}}
	distance = testkit.Distance
)

func solve(tb testing.TB, m solver.Method, p *solver.Problem) solver.Result {
	tb.Helper()
	r, err := new(solver.Solver).Solve(m, p)
	if err != nil {
		tb.Fatalf("%v: %v", m, err)
	}
	return r
}

func exact(l solver.Layout, source solver.Point) *solver.Problem {
	p := &solver.Problem{Layout: l}
	for _, s := range l.Sensors {
		p.Ranges = append(p.Ranges, distance(s.Position, source))
	}
	return p
}

func noisy(rng *rand.Rand, l solver.Layout, source solver.Point) *solver.Problem {
	p := exact(l, source)
	for i, s := range l.Sensors {
		p.Ranges[i] += s.Sigma * rng.NormFloat64()
	}
	return p
}

func randomPoint(rng *rand.Rand, dim int) solver.Point {
	p := solver.Point{X: 10 * rng.Float64(), Y: 10 * rng.Float64()}
	if dim == 3 {
		p.Z = 10 * rng.Float64()
	}
	return p
}

func randomLayout(rng *rand.Rand, dim, sensors int, sigma float64) solver.Layout {
	l := solver.Layout{Dim: dim}
	for range sensors {
		l.Sensors = append(l.Sensors, solver.Sensor{Position: randomPoint(rng, dim), Sigma: sigma})
	}
	return l
}

// nearest returns the distance from want to the fix or its nearest alternative.
func nearest(r *solver.Result, want solver.Point) float64 {
	if !r.Status.HasPosition() {
		return math.Inf(1)
	}
	best := distance(r.Position, want)
	for _, p := range r.Alternatives() {
		best = min(best, distance(p, want))
	}
	return best
}

func near(got, want, relative float64) bool { return math.Abs(got-want) <= relative*math.Abs(want) }
