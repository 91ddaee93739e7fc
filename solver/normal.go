package solver

import "math"

// theta is the unknown of the squared equations: a position, and its range r₁.
type theta struct {
	s Point
	r float64
}

// plus returns t + f·u.
func (t theta) plus(f float64, u theta) theta { return theta{add(t.s, scale(f, u.s)), t.r + f*u.r} }

// cone returns tᵀCu.
func (t theta) cone(u theta) float64 { return dot(t.s, u.s) - t.r*u.r }

func (t theta) finite() bool { return norm2(t.s)+t.r*t.r < largestValue }

// weighting is the Ψ in use.
type weighting uint8

const (
	unweighted    weighting = iota // Ψ = I
	noiseWeighted                  // Ψ = Q
	rangeWeighted                  // Ψ = RQR
)

// rangeFloor keeps Ψ invertible when an estimate lands on a sensor. As a share
// of the aperture, it costs at most eight of sixteen digits.
const rangeFloor = 1e-4

// system is the normal equations AᵀΨ⁻¹A θ = AᵀΨ⁻¹b, in blocks:
//
//	⎡ ss   sd ⎤ ⎡ s  ⎤   ⎡ sb ⎤
//	⎣ sdᵀ  dd ⎦ ⎣ r₁ ⎦ = ⎣ db ⎦
type system struct {
	ss     Matrix
	sd, sb Point
	dd, db float64
}

func (m *system) addRow(w float64, s Point, d, b float64) {
	m.ss.AddOuter(w, s)
	m.sd = add(m.sd, scale(w*d, s))
	m.sb = add(m.sb, scale(w*b, s))
	m.dd += w * d * d
	m.db += w * d * b
}

// normal fills m under the current weighting. Q⁻¹ is diagonal less rank one, so
// the cost is O(N).
func (s *Solver) normal(m *system) {
	*m = system{}
	switch {
	case s.weighting == unweighted:
		for i := range s.rows {
			m.addRow(1, s.rows[i].s, s.rows[i].d, s.rows[i].b)
		}
	case s.dim == 2:
		s.planarNormal(m)
	default:
		var sum theta
		var sumB float64
		for i := range s.rows {
			r := &s.rows[i]
			w := r.weight * r.inverseRange
			m.addRow(w*r.inverseRange, r.s, r.d, r.b)
			sum = sum.plus(w, theta{r.s, r.d})
			sumB += w * r.b
		}
		m.addRow(-1/s.totalWeight, sum.s, sum.r, sumB)
	}
	if s.digits != 0 {
		m.round(s.digits)
	}
}

// reweight takes R from an estimate, for the next pass.
func (s *Solver) reweight(estimate Point) {
	s.traceStep(estimate)
	s.weighting = rangeWeighted
	for i := range s.rows {
		r := &s.rows[i]
		r.inverseRange = 1 / larger(norm(sub(estimate, r.s)), rangeFloor)
	}
}

// cost returns (Aθ − b)ᵀΨ⁻¹(Aθ − b) from the residuals. Taken from the normal
// equations instead, it would cancel to rounding noise.
func (s *Solver) cost(t theta) float64 {
	var squares, sum float64
	for i := range s.rows {
		r := &s.rows[i]
		e := dot(r.s, t.s) + r.d*t.r - r.b
		if s.weighting == unweighted {
			squares += e * e
			continue
		}
		e *= r.inverseRange
		squares += r.weight * e * e
		sum += r.weight * e
	}
	return squares - sum*sum/s.totalWeight
}

// coneCost is the cost of t once it is put on its half of the cone.
func (s *Solver) coneCost(t theta) float64 {
	return s.cost(theta{t.s, math.Copysign(norm(t.s), t.r)})
}

// lambdaUnit converts a multiplier from working units to metres.
func (s *Solver) lambdaUnit() float64 {
	switch s.weighting {
	case unweighted:
		return s.scale * s.scale
	case rangeWeighted:
		return 1 / (s.scale * s.scale)
	default:
		return 1
	}
}

// shift adds λC to the matrix.
func (m *system) shift(lambda float64, digits int) {
	if digits != 0 {
		lambda = roundTo(lambda, digits)
	}
	m.ss.addDiagonal(lambda)
	m.dd -= lambda
	if digits != 0 {
		m.round(digits)
	}
}

func (m *system) round(digits int) {
	for _, v := range [...]*float64{
		&m.ss.XX, &m.ss.XY, &m.ss.XZ, &m.ss.YY, &m.ss.YZ, &m.ss.ZZ,
		&m.sd.X, &m.sd.Y, &m.sd.Z, &m.sb.X, &m.sb.Y, &m.sb.Z, &m.dd, &m.db,
	} {
		*v = roundTo(*v, digits)
	}
}

// roundTo rounds v to a number of significant decimal digits.
func roundTo(v float64, digits int) float64 {
	size := math.Abs(v)
	if !(size > 1/largestValue && size < largestValue) {
		return v
	}
	unit := math.Pow10(digits - 1 - int(math.Floor(math.Log10(size))))
	return math.Round(v*unit) / unit
}

func (m *system) size(dim int) float64 { return m.ss.size(dim) + math.Abs(m.dd) }

func (m *system) dense() [4][4]float64 {
	return [4][4]float64{
		{m.ss.XX, m.ss.XY, m.ss.XZ, m.sd.X},
		{m.ss.XY, m.ss.YY, m.ss.YZ, m.sd.Y},
		{m.ss.XZ, m.ss.YZ, m.ss.ZZ, m.sd.Z},
		{m.sd.X, m.sd.Y, m.sd.Z, m.dd},
	}
}

// flat reports whether S has lost rank: sensors on a line, or in 3D on a plane.
func (m *system) flat(dim int) bool {
	var f ldl
	return !f.invert(&m.ss, dim)
}

// recordInverted notes the matrix whose condition number the result reports.
func (s *Solver) recordInverted(m *system, withRange bool) {
	record := &s.result.inverted
	record.system, record.dim, record.withRange = *m, s.dim, withRange
}
