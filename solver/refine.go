package solver

import "math"

const (
	refineSteps = 60
	// farField is the range, in apertures, beyond which steps are taken in inverse
	// range. χ² is nearly quadratic in that, right out to infinity.
	farField = 4
	// farthest is the greatest range, in apertures, that stands in for infinity. The
	// information there spans twelve digits.
	farthest = 1e6
)

// horizon is the range at which a wavefront is flat to within a twentieth of the noise.
func (s *Solver) horizon() float64 {
	flat := min(max(10/s.sigma, 1e3), farthest)
	if s.ground != nil {
		return min(flat, s.ground.Reach()/s.scale)
	}
	return flat
}

// refine descends the true likelihood from p by damped Gauss–Newton steps. It
// abandons a descent that is levelling out far above the misfit giveUp.
func (s *Solver) refine(p Point, giveUp float64) candidate {
	p = s.onKnownHeight(p)
	at := s.linearise(p)
	var damping float64
	for range refineSteps {
		s.result.Iterations++
		step := s.dampedStep(at.information, at.pull, damping)
		promised := dot(step, at.pull)
		if math.IsNaN(promised) || damping == 0 && at.chi > 4*giveUp && promised < at.chi/16 {
			break
		}
		next, atHorizon := s.advance(p, step)
		if hasSettled(p, step, promised) {
			// A step of negligible gain can still be long where the likelihood is flat.
			if norm2(step) < s.sigma*s.sigma {
				p = next
			}
			break
		}
		trial := s.linearise(next)
		if !(trial.chi < at.chi) {
			// The curvature along the failed step halves the next one in that direction.
			damping = 4*damping + promised/norm2(step)
			continue
		}
		gain := at.chi - trial.chi
		p, at = next, trial
		if atHorizon && gain < tie {
			break
		}
		if gain < promised/4 {
			damping = 2*damping + promised/norm2(step)/2
		} else {
			damping /= 4
		}
	}
	c := candidate{theta: theta{s: p}, chi: at.chi, information: at.information}
	if reach := norm(s.free(p)); reach > s.horizon()/2 {
		c.distant = reach > 0.99*s.horizon()
		if chi := s.planeWaveMisfit(scale(1/reach, s.free(p))); s.ground == nil && chi < at.chi+tie {
			c.chi, c.distant = min(chi, at.chi), true
		}
	}
	return c
}

func (s *Solver) dampedStep(information Matrix, pull Point, damping float64) Point {
	information.addDiagonal(damping + jacobiTolerance*information.size(s.unknowns))
	var f ldl
	f.factor(&information, s.unknowns)
	return f.solve(pull)
}

// advance applies a step, and reports whether it was stopped at the horizon.
func (s *Solver) advance(p, step Point) (Point, bool) {
	from := s.free(p)
	squared := norm2(from)
	if squared < farField*farField*(1+norm2(p)-squared) {
		to, horizon := add(from, step), s.horizon()
		if norm2(to) < horizon*horizon {
			return s.onKnownHeight(to), false
		}
		return s.onKnownHeight(scale(horizon/norm(to), to)), true
	}
	outward := dot(step, from) / squared
	bearing := add(scale(1-outward, from), step)
	reach, atHorizon := s.horizon(), true
	if r := math.Sqrt(squared); r < reach*(1-outward) {
		reach, atHorizon = r/(1-outward), false
	}
	return s.onKnownHeight(scale(reach/norm(bearing), bearing)), atHorizon
}
