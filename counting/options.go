package counting

import "github.com/automata/automata/internal/build"

// A Method is a way to enforce a constraint; each constraint lists those that serve
// it. The levels of consistency hold on distinct variables; all methods are exact
// once the variables are fixed. Costs are for n variables that have d values in all.
type Method int

// The propagators, which need an engine.
const (
	// Matching keeps a matching of variables to values (Régin, "A Filtering Algorithm
	// for Constraints of Difference in CSPs"). It is domain consistent. A run takes
	// O(n·min(n, d)) time, and as much again for each variable that lost its value.
	Matching Method = iota

	// HallIntervals is bounds consistent in O(n log n) a run (López-Ortiz, Quimper,
	// Tromp and van Beek, "A Fast and Simple Algorithm for Bounds Consistency of the
	// Alldifferent Constraint").
	HallIntervals

	// Flow keeps a flow from variables to values (Régin, "Global Constraints: a
	// Survey", §3.2). It is domain consistent. A run takes O(nd) time for each
	// variable that lost its value, and with costs a shortest-path search from each value.
	Flow
)

// The decompositions.
const (
	// RangeIntervals has a literal for each variable and interval of values, O(nd²) in
	// all, and sums over them. It is range consistent where the constraint says no less.
	RangeIntervals Method = Flow + 1 + iota

	// BoundsIntervals is RangeIntervals with each literal defined by clauses over two
	// bounds, so that it makes no holes and costs O(nd²) down a branch, not O(nd³).
	// It is bounds consistent where the constraint says no less.
	BoundsIntervals

	// PartialSums is BoundsIntervals with a variable for each sum, and an equation for
	// each way to split an interval, O(dn²) more in all (the thesis's §6.4.3).
	PartialSums

	// Clique has a disequality for each pair of variables. It only takes the value of
	// a fixed variable from the others.
	Clique

	// Occurrences counts each value on its own, over O(nd) literals. It promises no
	// consistency.
	Occurrences
)

// String returns the name of the constant.
func (m Method) String() string {
	return build.MethodName(int(m), "Matching", "HallIntervals", "Flow",
		"RangeIntervals", "BoundsIntervals", "PartialSums", "Clique", "Occurrences")
}

// An Option changes how a constraint is posted or decomposed.
type Option func(*options)

type options struct {
	method   Method
	capped   bool
	maxWidth int
}

// Using chooses the method.
func Using(method Method) Option { return func(o *options) { o.method = method } }

// MaxWidth keeps only the intervals of at most k values in RangeIntervals or
// BoundsIntervals, for AllDifferent and Permutation. This is the papers' HI_k: it has
// O(ndk) literals and the same solutions, and finds Hall intervals up to that width.
func MaxWidth(k int) Option { return func(o *options) { o.capped, o.maxWidth = true, k } }
