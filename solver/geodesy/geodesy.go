// Package geodesy converts between WGS84 latitude and longitude, UTM, and a local
// Cartesian frame in which distances are true at any range.
package geodesy

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// The WGS84 ellipsoid.
const (
	equatorialRadius = 6378137.0
	flattening       = 1 / 298.257223563
	polarRadius      = equatorialRadius * (1 - flattening)
	eccentricity2    = flattening * (2 - flattening)
)

const degree = math.Pi / 180

// Place is a WGS84 position: degrees north and east, and metres above the ellipsoid.
type Place struct{ Latitude, Longitude, Height float64 }

// ECEF returns the Earth-centred, Earth-fixed coordinates of p.
func (p Place) ECEF() r3.Vec {
	sinLat, cosLat := math.Sincos(p.Latitude * degree)
	sinLon, cosLon := math.Sincos(p.Longitude * degree)
	normal := equatorialRadius / math.Sqrt(1-eccentricity2*sinLat*sinLat)
	return r3.Vec{
		X: (normal + p.Height) * cosLat * cosLon,
		Y: (normal + p.Height) * cosLat * sinLon,
		Z: (normal*(1-eccentricity2) + p.Height) * sinLat,
	}
}

// FromECEF is the inverse of [Place.ECEF], by Bowring's iteration on the reduced latitude.
func FromECEF(v r3.Vec) Place {
	const iterations = 3 // one already gives micrometres near the surface
	axial := math.Hypot(v.X, v.Y)
	latitude := math.Atan2(v.Z, axial*(1-eccentricity2))
	for range iterations {
		sinLat, cosLat := math.Sincos(latitude)
		sin, cos := math.Sincos(math.Atan2((1-flattening)*sinLat, cosLat))
		latitude = math.Atan2(
			v.Z+eccentricity2/(1-eccentricity2)*polarRadius*sin*sin*sin,
			math.Abs(axial-eccentricity2*equatorialRadius*cos*cos*cos))
	}
	sinLat, cosLat := math.Sincos(latitude)
	height := axial*cosLat + v.Z*sinLat - equatorialRadius*math.Sqrt(1-eccentricity2*sinLat*sinLat)
	return Place{latitude / degree, math.Atan2(v.Y, v.X) / degree, height}
}

// Centre returns a place on the ellipsoid in the middle of the given ones. It is
// right across the 180th meridian and the poles.
func Centre(places []Place) Place {
	var sum r3.Vec
	for _, p := range places {
		sum = r3.Add(sum, r3.Scale(1/float64(len(places)), p.ECEF()))
	}
	centre := FromECEF(sum)
	centre.Height = 0
	return centre
}

// Frame has its origin on the ellipsoid, with X east, Y north and Z up. It is ECEF
// turned and shifted, not a map projection, so the ground curves away below Z = 0.
// It is a solver.Ground.
type Frame struct {
	origin, east, north, up r3.Vec
}

// NewFrame returns the frame at a latitude and longitude.
func NewFrame(latitude, longitude float64) *Frame {
	sinLat, cosLat := math.Sincos(latitude * degree)
	sinLon, cosLon := math.Sincos(longitude * degree)
	return &Frame{
		origin: Place{latitude, longitude, 0}.ECEF(),
		east:   r3.Vec{X: -sinLon, Y: cosLon},
		north:  r3.Vec{X: -sinLat * cosLon, Y: -sinLat * sinLon, Z: cosLat},
		up:     r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat},
	}
}

func (f *Frame) fromECEF(direction r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(direction, f.east), Y: r3.Dot(direction, f.north), Z: r3.Dot(direction, f.up)}
}

func (f *Frame) toECEF(direction r3.Vec) r3.Vec {
	return r3.Add(r3.Add(r3.Scale(direction.X, f.east), r3.Scale(direction.Y, f.north)), r3.Scale(direction.Z, f.up))
}

// Point returns the coordinates of a place in the frame.
func (f *Frame) Point(p Place) r3.Vec { return f.fromECEF(r3.Sub(p.ECEF(), f.origin)) }

// Place is the inverse of [Frame.Point].
func (f *Frame) Place(p r3.Vec) Place { return FromECEF(r3.Add(f.origin, f.toECEF(p))) }

// Turn returns a direction of this frame in the axes of another.
func (f *Frame) Turn(direction r3.Vec, to *Frame) r3.Vec { return to.fromECEF(f.toECEF(direction)) }

// Height returns the height of p above the ellipsoid.
func (f *Frame) Height(p r3.Vec) float64 { return f.Place(p).Height }

// Reach keeps sources well inside the Earth's limb, where a level turns vertical.
func (f *Frame) Reach() float64 { return 5e6 }

// Level returns the point over (x, y) at a height above the ellipsoid, and the slope
// there. It takes the ellipsoid with both radii lengthened by the height, which is
// within 1.5 mm of that height for each kilometre of it.
func (f *Frame) Level(x, y, height float64) (p, slope r3.Vec) {
	a, b := equatorialRadius+height, polarRadius+height
	form := func(u, v r3.Vec) float64 { return (u.X*v.X+u.Y*v.Y)/(a*a) + u.Z*v.Z/(b*b) }
	foot := r3.Add(f.origin, f.toECEF(r3.Vec{X: x, Y: y}))
	half, constant := form(foot, f.up), form(foot, foot)-1
	// Past the limb there is no root; the floor keeps the answer finite.
	root := math.Sqrt(max(half*half-form(f.up, f.up)*constant, half*half/100))
	z := -constant / (half + root)
	on := r3.Add(foot, r3.Scale(z, f.up))
	return r3.Vec{X: x, Y: y, Z: z}, r3.Vec{X: -form(on, f.east) / root, Y: -form(on, f.north) / root}
}
