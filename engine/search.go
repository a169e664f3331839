package engine

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"math/rand/v2"

	"github.com/automata/automata/model"
)

// A Search says how to explore. The zero Search tries the model's named variables
// in order, smallest value first, to the end. A time limit is a context's deadline.
type Search struct {
	// Vars are the variables to decide; nil means all that have a name. Once they
	// are fixed, the search finds one way to fix the others, so two solutions
	// always differ on Vars.
	Vars []model.Var

	VarOrder   VarOrder
	ValueOrder ValueOrder

	// Branch, if set, is asked for each decision first. It returns one of Vars
	// that is not fixed and a value of it, to be tried and then excluded, or
	// false to leave this decision to the orders.
	Branch func(e *Engine) (x model.Var, value int, ok bool)

	// Restart, if positive, starts the search again after that many failures
	// times the next term of the Luby sequence 1, 1, 2, 1, 1, 2, 4, …. The search
	// stays complete. It helps only with orders that learn or are random.
	Restart int

	Seed     uint64 // for the random orders
	MaxNodes int    // if positive, the search ends with ErrNodeLimit after so many
}

// ErrNodeLimit ends a search that has used Search.MaxNodes.
var ErrNodeLimit = errors.New("the search reached its node limit")

// Solutions yields the values of s.Vars in each solution, whatever the objective.
// An error, which is the context's, [ErrNodeLimit] or a mistake in the model, is
// the last thing yielded; without one the search was exhaustive.
//
// The slice is overwritten by the next solution. Inside the loop every variable
// is fixed and [Engine.Min] reads it; after the loop the domains are those that
// [Engine.Propagate] gives. Restarts stop at the first solution, so that none comes twice.
func (e *Engine) Solutions(ctx context.Context, s Search) iter.Seq2[[]int, error] {
	return func(yield func([]int, error) bool) {
		(&searcher{Search: s, e: e}).run(ctx, yield)
	}
}

// Optimize is [Engine.Solutions] by branch and bound: each solution is strictly
// better for the model's objective than the one before. If no error is yielded,
// the last is optimal.
func (e *Engine) Optimize(ctx context.Context, s Search) iter.Seq2[[]int, error] {
	return func(yield func([]int, error) bool) {
		objective, ok := e.model.Objective()
		if !ok {
			yield(nil, errors.Join(e.model.Err(), errors.New("engine: the model has no objective to optimize")))
			return
		}
		(&searcher{Search: s, e: e, optimize: true, objective: objective}).run(ctx, yield)
	}
}

// A searcher is one depth-first search with binary branching. A left branch has a
// level of its own on the trail; a right branch narrows its parent's level.
type searcher struct {
	Search
	e      *Engine
	random *rand.Rand

	root    int        // how many levels the trail has at the root of the search
	open    []decision // the left branches that lead to the current node
	cursor  int        // the Vars before it are fixed; complete takes it beyond them
	decides []bool     // by variable, if there is a Branch: is it among Vars?
	refuted model.Var  // of the right branch just taken, or none

	optimize  bool
	objective model.Objective
	found     bool
	best      int

	restarts, failures int // failures since the last restart
}

// A decision is "lo ≤ x ≤ hi" on the left, and its opposite on the right.
type decision struct {
	x      model.Var
	lo, hi int
	cursor int
}

func (s *searcher) run(ctx context.Context, yield func([]int, error) bool) {
	e := s.e
	if err := s.prepare(ctx); err != nil {
		yield(nil, err)
		return
	}
	depth, weighing := len(e.levels), e.weighing
	defer func() {
		e.popTo(depth)
		e.weighing = weighing
	}()
	e.weighing = s.VarOrder == DomWDeg
	e.push()
	s.root = len(e.levels)
	if err := s.explore(ctx, yield); err != nil {
		yield(nil, err)
	}
}

func (s *searcher) prepare(ctx context.Context) error {
	m := s.e.model
	if s.VarOrder > RandomVar || s.ValueOrder > RandomValue {
		return errors.New("engine: unknown variable or value order")
	}
	if err := m.CheckVars(s.Vars...); err != nil {
		return fmt.Errorf("engine: search: %w", err)
	}
	if s.Vars == nil {
		for x := range model.Var(m.NumVars()) {
			if m.Name(x) != "" {
				s.Vars = append(s.Vars, x)
			}
		}
	}
	if s.Branch != nil {
		s.decides = make([]bool, m.NumVars())
		for _, x := range s.Vars {
			s.decides[x] = true
		}
	}
	s.random, s.refuted = rand.New(rand.NewPCG(s.Seed, 0)), none
	_, err := s.e.Propagate(ctx)
	return err
}

func (s *searcher) explore(ctx context.Context, yield func([]int, error) bool) error {
	e := s.e
	solution := make([]int, len(s.Vars))
	for nodes := 0; ; nodes++ {
		if s.MaxNodes > 0 && nodes == s.MaxNodes {
			return ErrNodeLimit
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		e.stats.Nodes++
		s.bound()
		ok, err := e.Propagate(ctx)
		if err != nil {
			return err
		}
		if ok {
			d, open, err := s.decide()
			if err != nil {
				return err
			}
			if open {
				s.branchLeft(d)
				continue
			}
			s.record(solution)
			if !yield(solution, nil) {
				return nil
			}
		} else {
			e.stats.Failures++
			s.failures++
		}
		if len(s.open) == 0 {
			return e.load(ctx) // reports a constraint added in the caller's loop
		}
		if !s.restart() {
			s.branchRight()
		}
	}
}

// bound demands a solution better than the best so far.
func (s *searcher) bound() {
	switch {
	case !s.optimize || !s.found:
	case s.objective.Maximize:
		s.e.SetMin(s.objective.Var, s.best+1)
	default:
		s.e.SetMax(s.objective.Var, s.best-1)
	}
}

// record notes the solution that the engine is at.
func (s *searcher) record(solution []int) {
	s.e.stats.Solutions++
	s.found = true
	for i, x := range s.Vars {
		solution[i] = s.e.Min(x)
	}
	if s.optimize {
		s.best = s.e.Min(s.objective.Var)
		return
	}
	// Other ways to fix the remaining variables are the same solution. Their
	// levels stay until branchRight, so that the caller can read them.
	for len(s.open) > 0 && s.open[len(s.open)-1].cursor > len(s.Vars) {
		s.open = s.open[:len(s.open)-1]
	}
}

func (s *searcher) branchLeft(d decision) {
	e := s.e
	s.open, s.refuted = append(s.open, d), none
	e.stats.MaxDepth = max(e.stats.MaxDepth, len(s.open))
	e.push()
	if d.lo == d.hi {
		e.Fix(d.x, d.lo)
	} else if e.SetMin(d.x, d.lo) {
		e.SetMax(d.x, d.hi)
	}
}

func (s *searcher) branchRight() {
	d := s.open[len(s.open)-1]
	s.open = s.open[:len(s.open)-1]
	s.e.popTo(s.root + len(s.open))
	s.cursor, s.refuted = d.cursor, d.x
	s.e.RemoveRange(d.x, d.lo, d.hi)
}

// restart returns to the root if it is time to. What the root has refuted stays so.
func (s *searcher) restart() bool {
	if s.Restart <= 0 || s.found && !s.optimize || s.failures/luby(s.restarts+1) < s.Restart {
		return false
	}
	s.restarts++
	s.e.stats.Restarts++
	s.e.popTo(s.root)
	s.open, s.cursor, s.refuted, s.failures = s.open[:0], 0, none, 0
	return true
}

// luby returns term i, from 1, of the sequence of Luby, Sinclair and Zuckerman.
func luby(i int) int {
	for {
		half := 1 << (bits.Len(uint(i)) - 1)
		if i == 2*half-1 {
			return half
		}
		i -= half - 1
	}
}
