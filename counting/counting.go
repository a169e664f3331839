// Package counting holds the constraints on how often values occur: [AllDifferent],
// [Permutation], [OverlappingAllDifferent], [GCC], [VariableGCC], [CostGCC], [Same],
// [AtMostNValue], [AtLeastNValue] and [NValue].
//
// Each function describes a constraint. [Constraint.Post] enforces it on an engine,
// and [Constraint.Decompose] writes it as primitive constraints. [Using] picks the
// method.
//
// The decompositions count the variables in each interval of values (Narodytska,
// "Reformulation of Global Constraints", chapter 6; Bessiere, Katsirelos,
// Narodytska, Quimper and Walsh, "Decompositions of All Different, Global
// Cardinality and Related Constraints"). Those in one model share the literals
// "x lies in this interval". None is domain consistent: no clause set of polynomial
// size can be, for ALL-DIFFERENT (the thesis's Corollary 7.4).
//
// Brute force differs from the thesis in two places. Theorem 6.14 has its halves the
// wrong way round: the decomposition is bounds consistent on each ALL-DIFFERENT, and
// not on the two together. Example 6.11 stops short of the fixpoint, where X2 and X6
// are both 2.
package counting

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Constraint is a counting constraint on given variables. It is safe to share
// between goroutines. A mistake in its arguments is reported when it is posted or
// decomposed.
type Constraint struct {
	name    string
	vars    []model.Var // all that it mentions
	methods []Method    // those that serve it; the first is the default of Post
	capped  bool        // whether MaxWidth serves it
	mistake error
	enforce func(p *poster) error
}

// A poster adds one constraint.
type poster struct {
	*build.Builder
	options
	e *engine.Engine // nil when decomposing
}

// Post enforces c on an engine, by default with the first method that it lists.
// That c has no solution is not an error: the engine then fails when it propagates.
// After an error from the context or the budget, the model may hold a part of the
// constraint.
func (c *Constraint) Post(ctx context.Context, e *engine.Engine, b limit.Budget, opts ...Option) error {
	return c.add(ctx, e.Model(), e, b, c.methods[0], opts)
}

// Decompose is [Constraint.Post] on a model alone, for writing to other solvers. It
// adds auxiliary variables and primitive constraints, by default those of
// [BoundsIntervals].
func (c *Constraint) Decompose(ctx context.Context, m *model.Model, b limit.Budget, opts ...Option) error {
	return c.add(ctx, m, nil, b, BoundsIntervals, opts)
}

func (c *Constraint) add(ctx context.Context, m *model.Model, e *engine.Engine, b limit.Budget, method Method, opts []Option) error {
	o := options{method: method}
	for _, opt := range opts {
		opt(&o)
	}
	p := &poster{build.New(ctx, m, b, "the "+c.name+" constraint"), o, e}
	err := c.check(p)
	// With an empty domain the model has no solution already, and sums have no bounds.
	if err == nil && p.Step(0) && !slices.ContainsFunc(c.vars, func(x model.Var) bool { return m.Domain(x).Empty() }) {
		err = c.enforce(p)
	}
	if err != nil {
		return fmt.Errorf("counting: %s: %w", c.name, err)
	}
	return p.Err()
}

func (c *Constraint) check(p *poster) error {
	switch {
	case c.mistake != nil:
		return c.mistake
	case !slices.Contains(c.methods, p.method):
		return fmt.Errorf("the method %v does not serve this constraint; choose from %v", p.method, c.methods)
	case p.method < RangeIntervals && p.e == nil:
		return fmt.Errorf("a model cannot hold the propagator %v; post it on an engine", p.method)
	case p.capped && (!c.capped || p.method != RangeIntervals && p.method != BoundsIntervals):
		return errors.New("MaxWidth serves only AllDifferent and Permutation, with RangeIntervals or BoundsIntervals")
	case p.capped && p.maxWidth < 1:
		return fmt.Errorf("MaxWidth(%d) is not positive", p.maxWidth)
	}
	return p.CheckVars(c.vars...)
}
