package solver

// onSensor is the distance within which the direction to a sensor is undefined.
const onSensor = 1e-12

// local is the likelihood near a point: χ² there, and its Gauss–Newton model
// χ² − 2·pullᵀδ + δᵀ·information·δ (2.19).
type local struct {
	chi         float64
	pull        Point
	information Matrix
}

// difference returns rᵢ − r₁ as (rᵢ² − r₁²)/(rᵢ + r₁). Subtracted directly it would
// cancel to zero far from the array.
func (r *row) difference(p Point, ri, r1 float64) float64 {
	return (r.ss - 2*dot(p, r.s)) / (ri + r1 + 1/largestValue)
}

// misfit returns χ² of the range differences for a source at p (2.12).
func (s *Solver) misfit(p Point) float64 {
	r1 := norm(p)
	var squares, sum float64
	for i := range s.rows {
		r := &s.rows[i]
		e := r.d - r.difference(p, norm(sub(p, r.s)), r1)
		squares += r.weight * e * e
		sum += r.weight * e
	}
	return larger(squares-sum*sum/s.totalWeight, 0)
}

func (s *Solver) linearise(p Point) local {
	var at local
	r1 := norm(p)
	var u1, sumSlope Point
	if r1 > onSensor {
		u1 = scale(1/r1, p)
	}
	var sum float64
	for i := range s.rows {
		r := &s.rows[i]
		ri := norm(sub(p, r.s))
		delta := r.difference(p, ri, r1)
		// The gradient uᵢ − u₁, again in a form that does not cancel.
		slope := scale(-1, u1)
		if ri > onSensor {
			slope = scale(-1/ri, add(r.s, scale(delta, u1)))
		}
		we := r.weight * (r.d - delta)
		at.chi += we * (r.d - delta)
		at.pull = add(at.pull, scale(we, slope))
		at.information.AddOuter(r.weight, slope)
		sum += we
		sumSlope = add(sumSlope, scale(r.weight, slope))
	}
	share := 1 / s.totalWeight
	at.chi = larger(at.chi-sum*sum*share, 0)
	at.pull = sub(at.pull, scale(sum*share, sumSlope))
	at.information.AddOuter(-share, sumSlope)
	if s.ground != nil && s.unknowns == 2 {
		_, slope := s.level(p)
		at.information = at.information.along(slope)
		at.pull = add(s.free(at.pull), scale(at.pull.Z, slope))
	}
	return at
}

// reportFit records the misfit and the inverted information at the fix, and its
// covariance if that is bounded.
func (s *Solver) reportFit(c *candidate) (covariance Matrix, bounded bool) {
	s.result.ChiSquare = c.chi
	s.result.inverted = invertedMatrix{system: system{ss: c.information}, dim: s.unknowns}
	var f ldl
	// Rounding can leave a flat direction slightly negative.
	if !f.invert(&c.information, s.unknowns) || !(f.i1 > 0 && f.i2 > 0 && f.i3 >= 0) {
		return Matrix{}, false
	}
	covariance = f.inverse()
	s.result.Covariance = covariance.scaled(s.scale * s.scale)
	return covariance, true
}
