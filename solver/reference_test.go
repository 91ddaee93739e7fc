package solver_test

import (
	"math"
	"testing"

	"github.com/foci/foci/internal/testkit"
	"github.com/foci/foci/solver"
)

func TestReferenceEstimates(t *testing.T) {
	sameAs := map[string][]solver.Method{
		"uls":   {solver.ULS, solver.SI, solver.SM},
		"uwls":  {solver.UWLS},
		"tswls": {solver.TSWLS},
		"ecls":  {solver.ECLS},
		"ecwls": {solver.ECWLS, solver.ECWLSRDS, solver.ECWLSCS, solver.ECWLSH, solver.ECWLSRDSH, solver.ECWLSCSH},
		"gsx":   {solver.GSX},
		"ml":    {solver.ML, solver.Auto},
	}
	for i, c := range testkit.Load[[]testkit.Estimate](t, "estimates.json") {
		p := c.Problem()
		for id, want := range c.Fixes {
			for _, m := range sameAs[id] {
				r := solve(t, m, p)
				if d := distance(r.Position, testkit.Point(want)); !r.Status.HasPosition() || d > 1e-5 {
					t.Errorf("case %d, %v: %s at %v, want %v (off by %.2g)", i, m, r.Status, r.Position, want, d)
				}
			}
		}
		covariance, _ := p.CRLB(testkit.Point(c.Source)).Covariance()
		for row, values := range covariance.Rows(p.Dim) {
			for col, got := range values {
				if !near(got, c.CRLB[row][col], 1e-6) {
					t.Errorf("case %d: CRLB[%d][%d] = %v, want %v", i, row, col, got, c.CRLB[row][col])
				}
			}
		}
	}
}

func TestChanHoBounds(t *testing.T) {
	for _, table := range testkit.Load[[]testkit.ChanHo](t, "chan-ho-1994.json") {
		for i, n := range table.SensorCounts {
			l := testkit.Layout(table.Sensors[:n], table.Sigma)
			rms := l.CRLB(testkit.Point(table.Source)).RMS()
			if !near(rms*rms, table.CRLBTrace[i], 1e-3) {
				t.Errorf("table %s, %d sensors: trace %v, want %v", table.Table, n, rms*rms, table.CRLBTrace[i])
			}
		}
	}
}

func TestDegenerateLayoutsHoldWhenMoved(t *testing.T) {
	rng := testkit.Rand(1)
	for _, c := range testkit.Load[[]testkit.Degenerate](t, "degenerate.json") {
		t.Run(c.Name, func(t *testing.T) {
			for trial := range 100 {
				l, source := testkit.Layout(c.Sensors, 1e-3), testkit.Point(c.Source)
				move := testkit.RandomMotion(rng, l.Dim, float64(trial%2)*5e6)
				l, source = move.Layout(l), move.Point(source)
				l.Reference = trial % len(l.Sensors)
				// Coordinates in the millions are themselves rounded to a nanometre.
				tolerance := 1e-6*move.Scale + float64(trial%2)*4e-9*c.CRLBRMSPerSigma
				if rms := l.CRLB(source).RMS(); !near(rms, c.CRLBRMSPerSigma*1e-3*move.Scale, 1e-6) {
					t.Fatalf("trial %d: CRLB %v, want %v", trial, rms, c.CRLBRMSPerSigma*1e-3*move.Scale)
				}
				r := solve(t, solver.Auto, exact(l, source))
				want := solver.OK
				if c.Ghost != nil || c.Kind == "parabolic" {
					want = solver.Ambiguous
				}
				if r.Status != want || nearest(&r, source) > tolerance {
					t.Fatalf("trial %d: %s, %.3g from the source; want %s", trial, r.Status, nearest(&r, source), want)
				}
				if c.Ghost != nil && nearest(&r, move.Point(testkit.Point(c.Ghost))) > tolerance {
					t.Fatalf("trial %d: the ghost is missed by %.3g", trial, nearest(&r, move.Point(testkit.Point(c.Ghost))))
				}
			}
		})
	}
}

// On exact data a method may decline to answer, but what it answers must be right.
func TestMethodsOnExactDegenerateLayouts(t *testing.T) {
	mustAnswer := map[string][]solver.Method{
		"circular":   {solver.ECLS, solver.ECWLS, solver.ECWLSRDS, solver.CWLSRDS, solver.GSX, solver.ML},
		"elliptic":   {solver.ECLS, solver.ECWLS, solver.ECWLSRDS, solver.GSX, solver.ML},
		"hyperbolic": {solver.ECWLS, solver.ECWLSRDS, solver.ECWLSCS, solver.GSX},
		"parabolic":  {solver.GSX},
		"linear":     {solver.ECWLSCS, solver.ECWLSCSH},
		"regular":    solver.Methods(),
	}
	for _, c := range testkit.Load[[]testkit.Degenerate](t, "degenerate.json") {
		source := testkit.Point(c.Source)
		p := exact(testkit.Layout(c.Sensors, 1e-3), source)
		for _, m := range solver.Methods() {
			r := solve(t, m, p)
			if r.Status.HasPosition() && nearest(&r, source) > 1e-3 {
				t.Errorf("%s, %v: %s at %v", c.Name, m, r.Status, r.Position)
			}
			if r.Status == solver.OK && c.Ghost != nil {
				t.Errorf("%s, %v: ok in spite of the ghost", c.Name, m)
			}
			if r.Status != solver.OK && r.Message() == "" {
				t.Errorf("%s, %v: %s without a message", c.Name, m, r.Status)
			}
		}
		for _, m := range mustAnswer[c.Kind] {
			if r := solve(t, m, p); !r.Status.HasPosition() {
				t.Errorf("%s, %v: %s", c.Name, m, r.Status)
			}
		}
		if r := solve(t, solver.ULS, p); c.Kind != "regular" && (r.Status != solver.Singular || !math.IsInf(r.Condition(), 1)) {
			t.Errorf("%s: uls is %s with condition %g, want singular", c.Name, r.Status, r.Condition())
		}
	}
}
