package solver

// SolveCarefully solves without the fast path.
func SolveCarefully(method Method, p *Problem) Result {
	s := Solver{careful: true}
	result, _ := s.Solve(method, p)
	return result
}
