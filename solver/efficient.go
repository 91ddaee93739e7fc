package solver

// ecls is the exact constrained least squares of Beck, Stoica and Li (IEEE Trans.
// Signal Processing 56(5), 2008). It ignores the correlation of the differences.
func (s *Solver) ecls() {
	s.solveConstrained(constrained{first: unweighted, passes: 1, separated: noSeparation})
}

// ecwls is ecls weighted by Ψ⁻¹ (section 2.3.2.5). It reaches the bound wherever S
// has full rank, until low noise or few digits make its matrix singular on a
// circular or hyperbolic layout. The separated methods avoid that.
func (s *Solver) ecwls() { s.solveEfficient(noSeparation, false) }

// ecwlsRDS inverts only SᵀΨ⁻¹S + λI, and takes r₁ from the constraint (3.8): of its
// two roots, the one that matches (3.7). It fails on a linear array.
func (s *Solver) ecwlsRDS() { s.solveEfficient(rangeIndex, false) }

// ecwlsCS keeps the array's thinnest coordinate out of the inversion, and takes it
// from the constraint (3.31). It answers on linear and flat arrays, where a hint
// gives the side, and fails at the centre of a circular one.
func (s *Solver) ecwlsCS() {
	s.turnToPrincipalAxes()
	s.solveEfficient(s.dim-1, false)
}

// ecwlsH, ecwlsRDSH and ecwlsCSH also solve for the root in I_c, and let signal
// strength (3.23) choose between candidates that fit about equally well.
func (s *Solver) ecwlsH()    { s.solveEfficient(noSeparation, true) }
func (s *Solver) ecwlsRDSH() { s.solveEfficient(rangeIndex, true) }
func (s *Solver) ecwlsCSH() {
	s.turnToPrincipalAxes()
	s.solveEfficient(s.dim-1, true)
}

func (s *Solver) solveEfficient(separated int, strength bool) {
	s.solveConstrained(constrained{
		first: noiseWeighted, passes: s.passes, separated: separated, strength: strength && s.hasStrength,
	})
}

// searchIntervals pools the least cost on the upper cone: the root in I_b if its
// range is positive, and else the root in I_a or the all-zero solution. It reports
// whether the cost leaves the choice within the pool open.
func (s *Solver) searchIntervals(m *system, c *constrained, last bool) (open bool) {
	var p pencil
	p.init(m, s.dim)
	best := p.rootB()
	at := s.atMultiplier(m, best.lambda, c.separated, last)
	if !at.own.finite() && !at.rival.finite() || !at.own.finite() && !at.hard {
		s.conclude(conicArray)
		return false
	}
	s.pool.addPhysical(at.own, best.lambda, IntervalB)
	if at.hard {
		s.pool.addPhysical(at.rival, best.lambda, IntervalB)
	}
	if s.pool.n == 0 {
		s.poolBoundary(m, &p, c)
		return false
	}
	open = at.hard
	if !at.hard && (c.strength || s.hasHint) {
		if ghost, ok := p.rootC(); ok {
			s.pool.addPhysical(s.atMultiplier(m, ghost.lambda, c.separated, false).own, ghost.lambda, IntervalC)
		}
		// Rounding can make both roots select the same crossing.
		if c.separated != noSeparation {
			s.pool.addPhysical(at.rival, best.lambda, IntervalB)
		}
	} else if !at.hard && last {
		s.pool.addPhysical(at.rival, best.lambda, IntervalB)
	}
	return open
}

// poolBoundary pools the better of the root in I_a and the all-zero solution. The
// thesis also tries I_c, but the cost on the upper cone is convex when the root in
// I_b has a negative range, so the minimum is never there.
func (s *Solver) poolBoundary(m *system, p *pencil, c *constrained) {
	best := candidate{interval: ZeroSolution}
	if r := p.rootOpposite(); r.interval == IntervalA {
		least := s.cost(theta{})
		at := s.atMultiplier(m, r.lambda, c.separated, false)
		for _, t := range [...]theta{at.own, at.rival} {
			if t.r < 0 || !t.finite() {
				continue
			}
			if cost := s.coneCost(t); cost < least {
				best, least = candidate{theta: t, lambda: r.lambda, interval: IntervalA}, cost
			}
		}
	}
	s.pool.add(best)
}
