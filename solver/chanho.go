package solver

import "math"

// leastCoordinate is where dividing by a coordinate of θ divides by rounding noise.
const leastCoordinate = 1e-13

// tswls is the two-stage method of Chan and Ho (IEEE Trans. Signal Processing
// 42(8), 1994). The first stage is uwls. The second fits the squared coordinates
// to the squares of θ, given that they sum to r₁² (2.82). A negative square
// becomes 0, and the signs are those of the first stage (2.86).
//
// It inherits the singular layouts of uls, and is biased where a coordinate of the
// source is near the reference's. ecwls has neither fault.
func (s *Solver) tswls() {
	var m system
	t, ok := s.solveWeighted(&m)
	if !ok {
		return
	}
	if min(math.Abs(t.s.X), math.Abs(t.s.Y), math.Abs(t.r)) < leastCoordinate ||
		s.dim == 3 && math.Abs(t.s.Z) < leastCoordinate {
		s.conclude(zeroCoordinate)
		return
	}
	x, y, z, r := 1/t.s.X, 1/t.s.Y, 0.0, 1/t.r
	if s.dim == 3 {
		z = 1 / t.s.Z
	}
	// Column i of R'⁻¹A' has 1/θᵢ in row i, and 1/r₁ in the last row.
	cx, cy, cz, corner := m.sd.X*x*r, m.sd.Y*y*r, m.sd.Z*z*r, m.dd*r*r
	second := Matrix{
		XX: m.ss.XX*x*x + 2*cx + corner,
		YY: m.ss.YY*y*y + 2*cy + corner,
		ZZ: m.ss.ZZ*z*z + 2*cz + corner,
		XY: m.ss.XY*x*y + cx + cy + corner,
		XZ: m.ss.XZ*x*z + cx + cz + corner,
		YZ: m.ss.YZ*y*z + cy + cz + corner,
	}
	var f ldl
	f.factor(&second, s.dim)
	squares := f.solve(Point{X: m.sb.X*x + m.db*r, Y: m.sb.Y*y + m.db*r, Z: m.sb.Z*z + m.db*r})
	signedRoot := func(square, sign float64) float64 { return math.Copysign(math.Sqrt(max(square, 0)), sign) }
	s.accept(Point{X: signedRoot(squares.X, t.s.X), Y: signedRoot(squares.Y, t.s.Y), Z: signedRoot(squares.Z, t.s.Z)})
}
