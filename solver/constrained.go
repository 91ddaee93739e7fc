package solver

import "math"

// hardCaseRatio is the ratio of eigenvalues below which AᵀΨ⁻¹A + λC is taken as
// singular at the root. Above it, inversion still leaves four correct digits.
const hardCaseRatio = 1e-12

// noSeparation stands for inverting the whole matrix.
const noSeparation = -1

// constrained describes a method that minimises the cost on the cone. It finds a
// Lagrange multiplier λ, then θ = (AᵀΨ⁻¹A + λC)⁻¹AᵀΨ⁻¹b (2.157), and repeats with
// Ψ taken from that θ.
type constrained struct {
	first  weighting
	passes int
	// separated is the unknown that is kept out of the inversion, or noSeparation.
	separated int
	search    search
	strength  bool
}

// search is a way to find λ.
type search uint8

const (
	byIntervals search = iota
	bySecant
	byNewton
	byAllRoots
)

func (s *Solver) solveConstrained(c constrained) {
	s.weighting = c.first
	var m system
	for {
		s.normal(&m)
		s.result.Iterations++
		last := s.result.Iterations == c.passes
		s.pool.clear()
		var open bool
		switch {
		case c.search == byIntervals && s.searchQuickly(&m, &c, last):
		case (c.separated == noSeparation || c.separated == rangeIndex) && m.flat(s.dim):
			s.conclude(flatArray)
		case c.search == byIntervals:
			open = s.searchIntervals(&m, &c, last)
		default:
			open = s.searchPolynomial(&m, &c, last)
		}
		if s.pool.n == 0 {
			s.recordInverted(&m, c.separated == noSeparation)
			return
		}
		chosen := &s.pool.items[0]
		if s.pool.n > 1 {
			chosen = s.judge(!open, c.strength)
		} else {
			s.result.count = 0
			s.accept(chosen.s)
		}
		if last {
			s.recordMultiplier(&m, &c, chosen)
			return
		}
		s.reweight(chosen.s)
	}
}

func (s *Solver) recordMultiplier(m *system, c *constrained, chosen *candidate) {
	s.result.Lambda, s.result.Interval = chosen.lambda*s.lambdaUnit(), chosen.interval
	m.shift(chosen.lambda, s.digits)
	m.exchange(c.separated)
	s.recordInverted(m, c.separated == noSeparation)
}

// stationary is what a method makes of one λ.
type stationary struct {
	// own is the method's θ. rival is where else its line meets the cone, or has r < 0.
	own, rival theta
	// hard says that the matrix is singular, so that own and rival have an equal claim.
	hard bool
}

// atMultiplier recovers θ from λ, as the method prescribes.
func (s *Solver) atMultiplier(m *system, lambda float64, separated int, withRival bool) stationary {
	shifted := *m
	shifted.shift(lambda, s.digits)
	var l line
	if separated == noSeparation {
		l.separate(&shifted, rangeIndex, s.dim)
	} else {
		l.separate(&shifted, separated, s.dim)
	}
	// Without a spare sensor A never has full rank. At reduced precision a singular
	// matrix is the failure under study, so it is left to show.
	hard := len(s.rows) == s.dim || s.digits == 0 && !l.invertible(hardCaseRatio*shifted.size(s.dim))
	at := stationary{hard: hard, rival: theta{r: -1}}
	switch {
	case separated == noSeparation && !hard:
		at.own = l.solution()
		if withRival {
			if tau, isReal := l.crossings(); isReal {
				at.rival = l.at(tau[1])
			}
		}
		return at
	case separated == noSeparation:
		l.separateWeakest(&shifted, s.dim)
	case s.digits == 0 && !(l.inverseSize*singularRatio*shifted.size(s.dim) < 1):
		return stationary{own: theta{r: math.NaN()}, rival: at.rival}
	}
	tau, isReal := l.crossings()
	at.own = l.at(tau[0])
	if isReal {
		at.rival = l.at(tau[1])
	}
	return at
}
