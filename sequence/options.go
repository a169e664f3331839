package sequence

import (
	"fmt"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/model"
)

// A Method is a way to enforce a constraint. The levels of consistency hold on a
// row of distinct variables; all methods are exact once the row is fixed. Costs are
// for n variables and m windows of width k. The letters are the thesis's names.
type Method int

// The propagators, which need an engine.
const (
	// Flow (FB) keeps a flow in which each variable is an arc (§4.2.3). It is domain
	// consistent, in O(n) time for each variable fixed. With Soft it stays so, in
	// O(n² log n) a run (§4.4.2). It serves Sequence and Among.
	Flow Method = iota

	// ShortestPaths (DFB) treats the windows as differences between cumulative sums
	// (§4.2.4). It is domain consistent, also with Soft (§4.4.3). A run takes about
	// linear time on Booleans, O(n(n+m) log n) on wider domains, and with Soft up to
	// one repair of a cheapest flow for each bound that it tries.
	ShortestPaths

	// Repair (HPRS) tries each value, and raises cumulative sums until they fit or
	// cannot (van Hoeve, Pesant, Rousseau and Sabharwal; §4.2.1). It is domain
	// consistent in O(n(n+m)) a run. It serves neither SlidingSum nor Soft.
	Repair

	// SingletonSums tries each value on CumulativeSums (Theorem 4.6). It is domain
	// consistent in O(n²(n+m)) a run. It serves neither SlidingSum nor Soft.
	SingletonSums
)

// The decompositions. With Soft they promise no consistency, except that Amongs is
// domain consistent on Among.
const (
	// Amongs (AD) has one sum for each window, O(mk) terms in all (§4.3.1). It is
	// domain consistent if the windows have only upper bounds, or only lower ones.
	Amongs Method = SingletonSums + 1 + iota

	// CumulativeSums (CS) has a variable for the sum of each prefix, and O(n+m)
	// constraints (§4.3.2). It detects failure.
	CumulativeSums

	// PartialSums (PS) has a variable for each run within a window, and O(nk²)
	// constraints (§4.3.4). It is domain consistent.
	PartialSums

	// LogSums (LG) has a variable for each run whose length is a power of two,
	// O(n log k) in all, and adds up each window from both ends (§4.3.5). It prunes
	// more than Amongs.
	LogSums

	// LastOccurrences (LO) is a chain of tables for an automaton that remembers how
	// long ago the last few variables were in the set, or out of it (§4.3.3). It is
	// domain consistent, and small only if each bound is near 0 or k. It serves
	// Sequence without Soft.
	LastOccurrences
)

// String returns the name of the constant.
func (m Method) String() string {
	return build.MethodName(int(m), "Flow", "ShortestPaths", "Repair", "SingletonSums",
		"Amongs", "CumulativeSums", "PartialSums", "LogSums", "LastOccurrences")
}

// An Option changes how a constraint is posted or decomposed.
type Option func(*options)

type options struct {
	method    Method
	soft      bool
	violation model.Var
}

// Using chooses the method.
func Using(method Method) Option { return func(o *options) { o.method = method } }

// Soft lets windows miss their bounds, by amounts that add up to no more than
// violation. The propagators are bounds consistent on that variable.
func Soft(violation model.Var) Option {
	return func(o *options) { o.soft, o.violation = true, violation }
}

func configure(method Method, opts []Option) options {
	o := options{method: method}
	for _, opt := range opts {
		opt(&o)
	}
	return o
}

func (o options) check(m *model.Model, k kind, onEngine bool) error {
	probes := o.method == Repair || o.method == SingletonSums
	switch {
	case o.method < Flow || o.method > LastOccurrences:
		return fmt.Errorf("unknown method %d", o.method)
	case o.method < Amongs && !onEngine:
		return fmt.Errorf("a model cannot hold the propagator %v; post it on an engine", o.method)
	case o.method == Flow && k > sequence, o.method == LastOccurrences && k != sequence, probes && k == slidingSum:
		return fmt.Errorf("the method %v does not serve this constraint", o.method)
	case o.soft && (probes || o.method == LastOccurrences):
		return fmt.Errorf("the method %v has no soft form", o.method)
	case o.soft:
		return m.CheckVars(o.violation)
	}
	return nil
}

// slack makes the violation at least the given one, and returns how much more it may
// be. It is negative if the constraint fails.
func (o options) slack(e *engine.Engine, violation int) int {
	switch {
	case !o.soft:
		return -violation
	case !e.SetMin(o.violation, violation):
		return -1
	}
	return e.Max(o.violation) - violation
}
