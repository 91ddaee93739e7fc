package geodesy

import (
	"math"
	"math/cmplx"
)

// Zone is a UTM zone.
type Zone struct {
	// Number is from 1 to 60.
	Number int
	South  bool
}

// The transverse Mercator projection follows Krüger's series to the fourth order
// in the third flattening n, which is good to well under a millimetre within
// 3,000 km of the central meridian.
const (
	n = flattening / (2 - flattening)
	// gridRadius is the rectifying radius, times the scale on the central meridian.
	gridRadius    = 0.9996 * equatorialRadius / (1 + n) * (1 + n*n/4 + n*n*n*n/64)
	falseEasting  = 500e3
	falseNorthing = 10e6
)

var (
	forwardSeries = [...]float64{
		n/2 - 2*n*n/3 + 5*n*n*n/16 + 41*n*n*n*n/180,
		13*n*n/48 - 3*n*n*n/5 + 557*n*n*n*n/1440,
		61*n*n*n/240 - 103*n*n*n*n/140,
		49561 * n * n * n * n / 161280,
	}
	inverseSeries = [...]float64{
		-(n/2 - 2*n*n/3 + 37*n*n*n/96 - n*n*n*n/360),
		-(n*n/48 + n*n*n/15 - 437*n*n*n*n/1440),
		-(17*n*n*n/480 - 37*n*n*n*n/840),
		-4397 * n * n * n * n / 161280,
	}
)

func addSeries(zeta complex128, series [4]float64) complex128 {
	sum := zeta
	for j, c := range series {
		sum += complex(c, 0) * cmplx.Sin(complex(2*float64(j+1), 0)*zeta)
	}
	return sum
}

func (z Zone) meridian() float64 { return 6*float64(z.Number) - 183 }

func (z Zone) equator() float64 {
	if z.South {
		return falseNorthing
	}
	return 0
}

// isometricShift is the isometric latitude on the sphere less that on the ellipsoid.
func isometricShift(latitude float64) float64 {
	e := math.Sqrt(eccentricity2)
	return e * math.Atanh(e*math.Sin(latitude))
}

// Grid returns the easting and northing of p in the zone, which need not be its own.
func (z Zone) Grid(p Place) (easting, northing float64) {
	latitude := p.Latitude * degree
	sin, cos := math.Sincos((p.Longitude - z.meridian()) * degree)
	t := math.Sinh(math.Asinh(math.Tan(latitude)) - isometricShift(latitude))
	zeta := addSeries(complex(math.Atan2(t, cos), math.Asinh(sin/math.Hypot(t, cos))), forwardSeries)
	return falseEasting + gridRadius*imag(zeta), z.equator() + gridRadius*real(zeta)
}

// Place is the inverse of [Zone.Grid].
func (z Zone) Place(easting, northing, height float64) Place {
	const iterations = 8 // each gains a factor of 150
	zeta := addSeries(complex((northing-z.equator())/gridRadius, (easting-falseEasting)/gridRadius), inverseSeries)
	sin, cos := math.Sincos(real(zeta))
	sinh := math.Sinh(imag(zeta))
	isometric := math.Asinh(sin / math.Hypot(sinh, cos))
	var latitude float64
	for range iterations {
		latitude = math.Atan(math.Sinh(isometric + isometricShift(latitude)))
	}
	return Place{latitude / degree, math.Remainder(z.meridian()+math.Atan2(sinh, cos)/degree, 360), height}
}
