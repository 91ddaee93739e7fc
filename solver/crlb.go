package solver

import "math"

const (
	// unboundedRatio is the least ratio of eigenvalues of the information that counts
	// as a bound. It holds out to some three million apertures.
	unboundedRatio = 1e-13
	// unboundedFloor is the least information, relative to the sum of the weights:
	// the square of a direction's rounding error, with a wide margin.
	unboundedFloor = 1e-26
)

// Bound is the Cramér–Rao lower bound at one place: the least covariance that an
// unbiased estimator can have there.
type Bound struct {
	// information is in units of 1/unit², so that zero noise has a bound too.
	information Matrix
	unit, total float64
	unknowns    int
}

// Axis is a principal axis of a covariance.
type Axis struct {
	// Direction is a unit vector.
	Direction Point
	// Sigma is the standard deviation along it, and +Inf if that is unbounded.
	Sigma float64
}

// CRLB returns the bound for a source at the given place. It does not depend on the
// reference. A sensor exactly at the source has no direction, and is left out.
//
// With uᵢ the unit vector from sensor i and wᵢ = 1/σᵢ², the Fisher information is
// the weighted scatter of the directions, Σ wᵢ(uᵢ − ū)(uᵢ − ū)ᵀ.
func (l *Layout) CRLB(source Point) Bound {
	b := Bound{unknowns: l.Unknowns(), unit: l.limitingSigma()}
	var first, sum Point
	var xx, xy, xz, yy, yz, zz, total float64
	for i := range l.Sensors {
		sensor := &l.Sensors[i]
		u := sub(source, sensor.Position)
		squared := norm2(u)
		if squared == 0 {
			continue
		}
		u = scale(1/math.Sqrt(squared), u)
		w := 1.0
		if sensor.Sigma != b.unit {
			w = b.unit / larger(sensor.Sigma, noiseSpread*b.unit)
			w *= w
		}
		// Directions are taken from the first, since far away they all nearly agree.
		if total == 0 {
			first, total = u, w
			continue
		}
		u = sub(u, first)
		wu := scale(w, u)
		xx, xy, xz = xx+wu.X*u.X, xy+wu.X*u.Y, xz+wu.X*u.Z
		yy, yz, zz = yy+wu.Y*u.Y, yz+wu.Y*u.Z, zz+wu.Z*u.Z
		sum, total = add(sum, wu), total+w
	}
	b.information, b.total = Matrix{xx, xy, xz, yy, yz, zz}, total
	if total > 0 {
		b.information.AddOuter(-1/total, sum)
	}
	if l.Ground != nil && l.Height != nil {
		_, slope := l.Ground.Level(source.X, source.Y, *l.Height)
		b.information = b.information.along(slope)
	}
	return b
}

// RMS returns CRLB(source).RMS(). In two dimensions it is three times as fast, for
// maps and optimisers.
func (l *Layout) RMS(source Point) float64 {
	if l.Dim != 2 || len(l.Sensors) == 0 {
		return l.CRLB(source).RMS()
	}
	var sumX, sumY, xx, xy, total, heaviest float64
	unit := l.Sensors[0].Sigma
	for i := range l.Sensors {
		sensor := &l.Sensors[i]
		x, y := source.X-sensor.Position.X, source.Y-sensor.Position.Y
		inverse := 1 / math.Sqrt(x*x+y*y)
		x, y = x*inverse, y*inverse
		if sensor.Sigma == unit {
			sumX, sumY, xx, xy, total = sumX+x, sumY+y, xx+x*x, xy+x*y, total+1
			continue
		}
		w := unit * unit / (sensor.Sigma * sensor.Sigma)
		sumX, sumY, xx, xy, total = sumX+w*x, sumY+w*y, xx+w*x*x, xy+w*x*y, total+w
		heaviest = larger(heaviest, larger(w, 1/w))
	}
	// The directions are unit vectors, so their squares sum to the total.
	xx, xy, yy := total*xx-sumX*sumX, total*xy-sumX*sumY, total*(total-xx)-sumY*sumY
	// These sums cancel where the bound is large, and are NaN on a sensor.
	const trusted = 1e-6
	determinant := xx*yy - xy*xy
	if !(determinant > trusted*total*total*(xx+yy) && xx+yy > 0 && heaviest*trusted < 1) {
		return l.CRLB(source).RMS()
	}
	return unit * math.Sqrt(total*(xx+yy)/determinant)
}

// least is the smallest eigenvalue of the information that counts as a bound.
func (b *Bound) least() float64 {
	return unboundedRatio*b.information.size(b.unknowns) + unboundedFloor*b.total
}

func (b *Bound) factor(f *ldl) (variance float64, bounded bool) {
	f.factor(&b.information, b.unknowns)
	variance = f.inverseSize()
	return variance, variance*b.least() < 1
}

// RMS returns the least RMS error, the root of the bound's trace. It is +Inf when a
// direction is unbounded.
func (b Bound) RMS() float64 {
	var f ldl
	variance, bounded := b.factor(&f)
	if !bounded {
		return math.Inf(1)
	}
	return b.unit * math.Sqrt(variance)
}

// Covariance returns the bound, or false when a direction is unbounded.
func (b Bound) Covariance() (Matrix, bool) {
	var f ldl
	if _, bounded := b.factor(&f); !bounded {
		return Matrix{}, false
	}
	inverse := f.inverse()
	return inverse.scaled(b.unit * b.unit), true
}

// Axes returns the principal axes of the bound, longest first.
func (b Bound) Axes() []Axis {
	values, vectors := b.information.eigen(b.unknowns)
	axes := make([]Axis, b.unknowns)
	for i := range axes {
		axes[i] = Axis{vectors[i], math.Inf(1)}
		if values[i] > b.least() {
			axes[i].Sigma = b.unit / math.Sqrt(values[i])
		}
	}
	return axes
}

// Axes returns the principal axes of the leading dim×dim block of a covariance,
// longest first.
func (m Matrix) Axes(dim int) []Axis {
	values, vectors := m.eigen(dim)
	axes := make([]Axis, dim)
	for i := range axes {
		axes[dim-1-i] = Axis{vectors[i], math.Sqrt(max(values[i], 0))}
	}
	return axes
}
