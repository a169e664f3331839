// Package regular is the REGULAR constraint: a row of variables spells a word
// that an automaton accepts (Pesant, "A Regular Language Membership Constraint
// for Finite Sequences of Variables"). A variable's values are the numbers of the
// automaton's symbols, from 0.
//
// [Compile] prepares an automaton once. [Constraint.Post] then posts it on any
// number of rows and engines, and [Constraint.Decompose] writes it as primitive
// constraints. With [CostAtMost] or [CostEquals] either is COSTREGULAR.
//
// [Lex] and [Precedence] are orderings that are encoded as automata are, by a
// chain of small constraints.
package regular

import (
	"context"
	"errors"
	"fmt"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/model"
)

// A Method is a way to enforce the constraint. Without a cost, all but
// WeakClauses are domain consistent on a row of distinct variables. With
// CostAtMost, Propagator and Distances stay so, and are bounds consistent on the
// cost. All are exact once the row is fixed.
type Method int

// The methods. Each decomposition has a size linear in the automaton.
const (
	// Propagator revisits only the layers next to a change, 64 states at a time
	// where layers are narrow. With a cost, a run takes time linear in the
	// transitions that are left. It is the default of Post.
	Propagator Method = iota

	// Ternary has a state variable for each layer, and a table that joins two
	// states and the symbol between them (Quimper and Walsh, "Global Grammar
	// Constraints"). It is the default of Decompose.
	Ternary

	// StrongClauses has a Boolean for each state and transition, and clauses on
	// which unit propagation is domain consistent (Bacchus, "GAC via Unit
	// Propagation").
	StrongClauses

	// WeakClauses leaves out the clauses that propagate backwards, so that unit
	// propagation only detects failure (Narodytska, "Reformulation of Global
	// Constraints", §5.3.7).
	WeakClauses

	// Flow sends one unit through the automaton, by linear equations over a
	// Boolean for each transition (Côté, Gendron and Rousseau, "Modeling the
	// Regular Constraint with Integer Programming").
	Flow

	// Distances has variables for the cheapest way to and from each state. It is
	// the largest decomposition, and the one that prunes fully with CostAtMost.
	Distances
)

// String returns the name of the constant.
func (m Method) String() string {
	return build.MethodName(int(m), "Propagator", "Ternary", "StrongClauses", "WeakClauses", "Flow", "Distances")
}

// An Option changes how a constraint is posted or decomposed.
type Option func(*options)

type options struct {
	method  Method
	hasCost bool
	cost    model.Var
	op      model.Op // between the word's cost and the variable
}

// Using chooses the method.
func Using(method Method) Option { return func(o *options) { o.method = method } }

// CostAtMost makes the word cost no more than the variable. A word costs its
// cheapest path, final cost included; nfa.Layered.AddCosts adds costs by position.
func CostAtMost(cost model.Var) Option {
	return func(o *options) { o.hasCost, o.cost, o.op = true, cost, model.LE }
}

// CostEquals makes the variable the word's cost. The automaton must be
// deterministic if it has costs. Domain consistency is then NP-hard; Propagator
// removes the transitions whose paths are all too dear or all too cheap (Demassey,
// Pesant and Rousseau, "A Cost-Regular Based Hybrid Column Generation Approach").
func CostEquals(cost model.Var) Option {
	return func(o *options) { o.hasCost, o.cost, o.op = true, cost, model.EQ }
}

// configure applies opts to the default method, and checks them and the row.
func (c *Constraint) configure(m *model.Model, row []model.Var, method Method, opts []Option) (options, error) {
	o := options{method: method}
	for _, opt := range opts {
		opt(&o)
	}
	err := m.CheckVars(row...)
	switch {
	case err != nil:
	case len(row) != c.length:
		err = fmt.Errorf("the row has %d variables, but the automaton reads words of length %d", len(row), c.length)
	case o.method < Propagator || o.method > Distances:
		err = fmt.Errorf("unknown method %d", o.method)
	case o.op == model.EQ && c.source.HasCosts() && !c.source.IsDeterministic():
		err = errors.New("CostEquals needs a deterministic automaton; determinize it, or use CostAtMost")
	case o.hasCost:
		err = m.CheckVars(o.cost)
	}
	if err != nil {
		return o, fmt.Errorf("regular: %w", err)
	}
	return o, nil
}

// Post makes row spell an accepted word. That none can is not an error: the
// engine then fails when it propagates.
func (c *Constraint) Post(ctx context.Context, e *engine.Engine, row []model.Var, opts ...Option) error {
	o, err := c.configure(e.Model(), row, Propagator, opts)
	switch {
	case err != nil:
		return err
	case ctx.Err() != nil:
		return ctx.Err()
	case o.method != Propagator:
		return c.decompose(ctx, e.Model(), row, o)
	case len(c.graph.steps) == 0 || o.hasCost:
		if err := c.postPaths(ctx, e, row, o); err != nil {
			return err
		}
	default:
		postLayers(e, c.graph, row)
	}
	// The propagators see only values that are symbols. A failure stays in e.
	for _, x := range row {
		e.SetMin(x, 0)
		e.SetMax(x, c.source.Alphabet().Len()-1)
	}
	return nil
}

// Decompose is [Constraint.Post] on a model alone, for writing to other solvers.
// It adds auxiliary variables and primitive constraints.
func (c *Constraint) Decompose(ctx context.Context, m *model.Model, row []model.Var, opts ...Option) error {
	o, err := c.configure(m, row, Ternary, opts)
	if err != nil {
		return err
	}
	if o.method == Propagator {
		return errors.New("regular: a model cannot hold the propagator; post it on an engine")
	}
	return c.decompose(ctx, m, row, o)
}
