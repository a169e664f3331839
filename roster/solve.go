package roster

import (
	"context"
	"fmt"
	"math"

	"github.com/automata/automata/internal/cover"
	"github.com/automata/automata/limit"
)

// A Status says what a search has established.
type Status int

// The statuses.
const (
	Unknown    Status = iota // no roster was found, but there may be one
	Feasible                 // there may be a cheaper roster
	Optimal                  // no roster is cheaper
	Infeasible               // there is no roster
)

// String returns the name of s in lower case.
func (s Status) String() string {
	switch s {
	case Feasible:
		return "feasible"
	case Optimal:
		return "optimal"
	case Infeasible:
		return "infeasible"
	}
	return "unknown"
}

// A Result is what a search found.
type Result struct {
	Status  Status
	Roster  *Roster  // nil unless Feasible or Optimal
	Bound   int64    // no roster costs less; 0 if Infeasible
	Reasons []string // why it is Infeasible, a sentence each
	Nodes   int      // of the search
}

// Gap returns how far the roster's cost can be above the optimum, as a share of
// the larger in size of the cost and the bound. With no roster it is infinite.
func (r *Result) Gap() float64 {
	if r.Roster == nil {
		return math.Inf(1)
	}
	cost := r.Roster.Cost()
	return float64(cost-r.Bound) / float64(max(cost, -cost, r.Bound, -r.Bound, 1))
}

// A Solver is a way to search.
type Solver int

const (
	// Embedded is branch and price on one integer flow through each group's
	// automaton, on two cores. Its bounds are computed in integers. It is the default.
	Embedded Solver = iota

	// CBC gives the flows of [Model] to the program cbc, which must be on PATH.
	// The bound is then cbc's own, from floating point.
	CBC

	// Regular is the matrix model of Narodytska, "Reformulation of Global
	// Constraints", §5.3.7, on package engine: a REGULAR row for each person, AMONG
	// on the columns and LEX between rows. Head counts must be exact.
	Regular

	// Grammar is Regular with GRAMMAR rows. Costs must depend on position and
	// symbol alone.
	Grammar

	// Weighted is Regular with WEIGHTEDGRAMMAR rows.
	Weighted
)

// An Option changes how Solve searches.
type Option func(*options)

type options struct {
	solver   Solver
	progress func(*Result)
}

// Using chooses the solver.
func Using(s Solver) Option { return func(o *options) { o.solver = s } }

// OnProgress has f called, on the goroutine of Solve, whenever the roster or the
// bound improves. CBC reports no progress.
func OnProgress(f func(*Result)) Option { return func(o *options) { o.progress = f } }

// Solve returns the cheapest roster for p, which has passed [Check]. The problem is
// NP-hard. If ctx ends first, that is no error: the result holds the best roster
// and bound so far. A search that ctx does not end always gives the same roster.
func Solve(ctx context.Context, p *Problem, b limit.Budget, opts ...Option) (*Result, error) {
	var o options
	for _, opt := range opts {
		opt(&o)
	}
	t, err := newTask(p, b)
	if err != nil {
		return nil, err
	}
	if reasons := t.plainReasons(); len(reasons) > 0 {
		return &Result{Status: Infeasible, Reasons: reasons}, nil
	}
	report := func(found cover.Result) {
		if o.progress == nil {
			return
		}
		if r, err := t.result(found); err == nil {
			o.progress(r)
		}
	}
	var found cover.Result
	switch o.solver {
	case Embedded:
		found, err = cover.Solve(ctx, &t.Problem, report, b)
	case CBC:
		found, err = t.runCBC(ctx, b)
	case Regular, Grammar, Weighted:
		found, err = t.runMatrix(ctx, o.solver, report, b)
	default:
		err = fmt.Errorf("there is no solver %d", o.solver)
	}
	if err != nil && ctx.Err() != nil {
		found, err = cover.Result{Bound: t.floor}, nil
	}
	if err != nil {
		return nil, err
	}
	r, err := t.result(found)
	if err == nil && r.Status == Infeasible {
		r.Reasons = t.headReasons(ctx, b)
	}
	return r, err
}

// result checks what a solver found.
func (t *task) result(found cover.Result) (*Result, error) {
	r := &Result{Bound: found.Bound, Nodes: found.Nodes}
	if !found.Found {
		if found.Proved {
			r.Status, r.Bound = Infeasible, 0
		}
		return r, nil
	}
	var err error
	if r.Roster, err = Check(t.source, t.shifts(found.Words)); err != nil {
		return nil, fmt.Errorf("the solver's roster is wrong: %w", err)
	}
	cost := r.Roster.Cost()
	if cost > found.Cost || cost < found.Bound {
		return nil, fmt.Errorf("the solver's roster costs %d, which is not from its bound of %d to its claim of %d", cost, found.Bound, found.Cost)
	}
	if r.Status = Feasible; cost == r.Bound {
		r.Status = Optimal
	}
	return r, nil
}
