package solver

const (
	taylorSteps = 50
	// settled is the fall in χ² that a step must promise for another to follow. The
	// last step is still taken, which leaves less than 1e-5 σ to go.
	settled = 1e-10
	// settledStep ends an iteration whose steps are lost in rounding, relative to the range.
	settledStep = 1e-13
)

// ml is maximum likelihood by Foy's Taylor-series iteration (2.22): undamped
// Gauss–Newton steps, from the fix of ecwls or from a given point. It finds the
// nearest minimum at best, and can diverge. auto damps its steps and starts from
// every candidate.
func (s *Solver) ml() {
	starts, n := [1 + maxAlternatives]Point{s.start}, 1
	if !s.hasStart {
		s.ecwls()
		if !s.result.Status.HasPosition() {
			s.conclude(noStart)
			return
		}
		starts[0] = s.result.Position
		n += copy(starts[1:], s.result.Alternatives())
		s.result = Result{}
	}
	s.pool.clear()
	if s.trace != nil {
		s.trace.Steps = nil
	}
	for i, start := range starts[:n] {
		fix, steps, why := s.taylor(s.onKnownHeight(start), i == 0)
		if i == 0 {
			s.result.Iterations = steps
			if why != plainFix {
				s.reportFit(&fix)
				s.conclude(why)
				return
			}
		}
		if why == plainFix {
			s.pool.add(fix)
		}
	}
	s.reportFit(s.choose(false))
}

func (s *Solver) taylor(p Point, traced bool) (fix candidate, steps int, why reason) {
	for steps < taylorSteps && norm2(p) < farthest*farthest {
		if traced {
			s.traceStep(p)
		}
		at := s.linearise(p)
		fix = candidate{chi: at.chi, information: at.information}
		var f ldl
		if !f.invert(&at.information, s.unknowns) {
			if steps > 0 {
				break
			}
			return fix, steps, flatLikelihood
		}
		step := f.solve(at.pull)
		p = s.onKnownHeight(add(p, step))
		steps++
		if hasSettled(p, step, dot(step, at.pull)) {
			fix.s = p
			return fix, steps, plainFix
		}
	}
	return fix, steps, diverged
}

func hasSettled(p, step Point, promised float64) bool {
	return promised < settled || norm2(step) < settledStep*settledStep*(1+norm2(p))
}
