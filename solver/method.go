package solver

import (
	"fmt"
	"strings"
)

// Method is an estimator. The zero value is [Auto].
type Method uint8

// The estimators. [Method.Info] describes each.
const (
	Auto Method = iota
	ML
	ULS
	SI
	SM
	SX
	GSX
	GWSX
	UWLS
	TSWLS
	CLS
	ECLS
	CWLS
	CWLSRoots
	ECWLS
	CWLSRDS
	ECWLSRDS
	ECWLSCS
	ECWLSH
	ECWLSRDSH
	ECWLSCSH
)

// MethodInfo describes a method to people.
type MethodInfo struct {
	// ID is the method's name in files, flags and messages, such as "ecwls-rds".
	ID string
	// Label is its short name, such as "ECWLS-RDS".
	Label  string
	Family string
	// Summary says in a line what it does.
	Summary string
	// Section is where the thesis describes it.
	Section string
}

const (
	likelihoodFamily    = "Likelihood"
	unconstrainedFamily = "Unconstrained"
	intersectionFamily  = "Spherical intersection"
	constrainedFamily   = "Constrained"
	separatedFamily     = "Separated"
	strengthFamily      = "With signal strength"
)

var methods = [...]struct {
	MethodInfo
	// spare is how many sensors it needs beyond dimension + 1.
	spare int
	solve func(*Solver)
}{
	Auto:      {MethodInfo{"auto", "Auto", likelihoodFamily, "Every candidate refined on the true likelihood, then judged", ""}, 0, (*Solver).auto},
	ML:        {MethodInfo{"ml", "ML", likelihoodFamily, "Taylor-series maximum likelihood, started from ECWLS", "2.3.1"}, 0, (*Solver).ml},
	ULS:       {MethodInfo{"uls", "ULS", unconstrainedFamily, "Unconstrained least squares", "2.3.2.1"}, 1, (*Solver).uls},
	SI:        {MethodInfo{"si", "SI", unconstrainedFamily, "Spherical interpolation", "2.3.2.1"}, 1, (*Solver).si},
	SM:        {MethodInfo{"sm", "SM", unconstrainedFamily, "Subspace minimisation", "2.3.2.1"}, 1, (*Solver).sm},
	SX:        {MethodInfo{"sx", "SX", intersectionFamily, "Spherical intersection, on the first dimension + 1 sensors", "2.3.2.2"}, 0, (*Solver).sx},
	GSX:       {MethodInfo{"gsx", "GSX", intersectionFamily, "Spherical intersection on all the sensors", "2.3.2.2"}, 0, (*Solver).gsx},
	GWSX:      {MethodInfo{"gwsx", "GWSX", intersectionFamily, "Weighted spherical intersection", "2.3.2.2"}, 0, (*Solver).gwsx},
	UWLS:      {MethodInfo{"uwls", "UWLS", unconstrainedFamily, "Unconstrained weighted least squares", "2.3.2.3"}, 1, (*Solver).uwls},
	TSWLS:     {MethodInfo{"tswls", "Chan–Ho", unconstrainedFamily, "Chan and Ho's two-stage weighted least squares (TSWLS)", "2.3.2.3"}, 1, (*Solver).tswls},
	CLS:       {MethodInfo{"cls", "CLS", constrainedFamily, "Constrained least squares, by secant steps from λ = 0", "2.3.2.4"}, 0, (*Solver).cls},
	ECLS:      {MethodInfo{"ecls", "ECLS", constrainedFamily, "Constrained least squares, solved globally by intervals", "2.3.2.4"}, 0, (*Solver).ecls},
	CWLS:      {MethodInfo{"cwls", "CWLS", constrainedFamily, "Constrained weighted least squares, by Newton steps from λ = 0", "2.3.2.5"}, 0, (*Solver).cwls},
	CWLSRoots: {MethodInfo{"cwls-roots", "CWLS-roots", constrainedFamily, "CWLS over all roots, ignoring that a range is positive", "2.3.2.5"}, 0, (*Solver).cwlsRoots},
	ECWLS:     {MethodInfo{"ecwls", "ECWLS", constrainedFamily, "Constrained weighted least squares, solved globally by intervals", "2.3.2.5"}, 0, (*Solver).ecwls},
	CWLSRDS:   {MethodInfo{"cwls-rds", "CWLS-RDS", separatedFamily, "Range-difference separation, with the original root selection", "3.1"}, 0, (*Solver).cwlsRDS},
	ECWLSRDS:  {MethodInfo{"ecwls-rds", "ECWLS-RDS", separatedFamily, "ECWLS with range-difference separation, for circular layouts", "3.1"}, 0, (*Solver).ecwlsRDS},
	ECWLSCS:   {MethodInfo{"ecwls-cs", "ECWLS-CS", separatedFamily, "ECWLS with coordinate separation, for linear and flat layouts", "3.3"}, 0, (*Solver).ecwlsCS},
	ECWLSH:    {MethodInfo{"ecwls-h", "ECWLS-H", strengthFamily, "ECWLS, with signal strength choosing between the foci", "4.3.2"}, 0, (*Solver).ecwlsH},
	ECWLSRDSH: {MethodInfo{"ecwls-rdsh", "ECWLS-RDSH", strengthFamily, "ECWLS-RDS, with signal strength choosing between the foci", "3.2"}, 0, (*Solver).ecwlsRDSH},
	ECWLSCSH:  {MethodInfo{"ecwls-csh", "ECWLS-CSH", strengthFamily, "ECWLS-CS, with signal strength choosing between the foci", "4.3.2"}, 0, (*Solver).ecwlsCSH},
}

// Methods returns every method, [Auto] first.
func Methods() []Method {
	all := make([]Method, len(methods))
	for i := range all {
		all[i] = Method(i)
	}
	return all
}

// Info describes m. It is empty for an unknown method.
func (m Method) Info() MethodInfo {
	if int(m) >= len(methods) {
		return MethodInfo{}
	}
	return methods[m].MethodInfo
}

// String returns the method's ID.
func (m Method) String() string { return m.Info().ID }

// MarshalText returns the method's ID.
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText sets m from an ID. Its error wraps [ErrMethod].
func (m *Method) UnmarshalText(id []byte) error {
	var ids []string
	for i := range methods {
		if strings.EqualFold(methods[i].ID, string(id)) {
			*m = Method(i)
			return nil
		}
		ids = append(ids, methods[i].ID)
	}
	return fmt.Errorf("%w %q: choose from %s", ErrMethod, id, strings.Join(ids, ", "))
}
