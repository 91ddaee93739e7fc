// Package solver locates a source from time differences of arrival (TDOA), in
// two or three dimensions, and bounds the error of doing so.
//
// Describe the sensors in a [Layout], add one event's arrivals to make a
// [Problem], and pass it to [Solver.Solve]. Use [Auto] unless a published
// estimator is the subject: it answers on every layout that has an answer, and
// its [Status] says when that answer cannot be trusted. The other methods are
// those of the thesis below, weaknesses included.
//
// # Notation
//
// With the reference sensor at the origin, sensor i at sᵢ and its range
// difference dᵢ, squaring ‖s − sᵢ‖ = r₁ + dᵢ gives the linear system Aθ = b. Row i
// of A = [S d] is (sᵢ, dᵢ), bᵢ = ½(‖sᵢ‖² − dᵢ²) and θ = (s, r₁). A physical θ lies on
// the upper half of the cone θᵀCθ = 0, where C = diag(1, …, 1, −1). The dᵢ have the
// covariance Q = diag(σᵢ²) + σ₁²·11ᵀ, and the equations Ψ = RQR with R = diag(rᵢ).
//
// Numbers in brackets, such as (2.32), are equations of N. Çelenk, "Methods for
// Source Localization from Time Difference of Arrival Measurements and Their
// Performance Improvement in Ill-Conditioned Cases", M.Sc. thesis, METU, 2018.
package solver
