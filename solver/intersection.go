package solver

// sx is Schau and Robinson's spherical intersection, on the reference and the
// first dimension other sensors. It writes s in terms of r₁ (2.48), and takes r₁
// from the constraint, a quadratic (2.50). Noise can leave no positive root.
func (s *Solver) sx() {
	s.rows = s.rows[:s.dim]
	s.totalWeight = s.reference.weight
	for i := range s.rows {
		s.totalWeight += s.rows[i].weight
	}
	s.gsx()
	s.result.inverted.squared = true
}

// gsx is sx on all the sensors, by the pseudo-inverse of S (2.52). Its answer is on
// the cone, but is not the least cost there: ecls finds that.
func (s *Solver) gsx() { s.intersect(unweighted, 1) }

// gwsx is gsx weighted by Ψ⁻¹ (2.54), after Mellen, Pachter and Raquet.
func (s *Solver) gwsx() { s.intersect(noiseWeighted, s.passes) }

func (s *Solver) intersect(first weighting, passes int) {
	s.weighting = first
	for s.intersectOnce() && s.result.Iterations < passes {
		s.reweight(s.result.Position)
	}
}

func (s *Solver) intersectOnce() bool {
	var m system
	s.normal(&m)
	s.recordInverted(&m, false)
	s.result.Iterations++
	if m.flat(s.dim) {
		s.conclude(flatArray)
		return false
	}
	var l line
	l.separate(&m, rangeIndex, s.dim)
	ranges, isReal := l.crossings()
	// A source on the reference is a double root at 0, which rounding may push either way.
	if norm(l.base.s) < noiseFloor {
		ranges, isReal = [2]float64{0, -1}, true
	}
	if !isReal {
		s.conclude(noCrossing)
		return false
	}
	s.pool.clear()
	for _, r := range ranges {
		s.pool.addPhysical(l.at(r), 0, NoInterval)
	}
	switch s.pool.n {
	case 0:
		s.conclude(noPositiveRange)
		return false
	case 1:
		s.result.count = 0
		s.accept(s.pool.items[0].s)
	default:
		s.chooseIntersection()
	}
	return true
}

// chooseIntersection keeps the root of lower cost, and always lists the other.
func (s *Solver) chooseIntersection() {
	a, b := s.pool.items[0], s.pool.items[1]
	if s.cost(b.theta) < s.cost(a.theta) {
		s.pool.items[0], s.pool.items[1] = b, a
	}
	// Without a spare sensor both costs are 0, and only the unsquared equations differ.
	s.judge(len(s.rows) > s.dim, false)
	s.result.alternatives[0], s.result.count = a.s, 1
	if s.result.Position == a.s {
		s.result.alternatives[0] = b.s
	}
}
