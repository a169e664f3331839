// Package grammar is the GRAMMAR constraint: a row of variables spells a word of
// a context-free grammar (Sellmann, "The Theory of Grammar Constraints"; Quimper
// and Walsh, "Global Grammar Constraints"). A variable's values are the numbers of
// the grammar's symbols, from 0. Costs are ignored; package weighted has them.
//
// [Compile] prepares an AND/OR graph once. [Constraint.Post] then posts it on any
// number of rows and engines, and [Constraint.Decompose] writes it as clauses.
// Both are linear in the graph, which is cubic in the length of the row, and
// quadratic for a linear grammar (Narodytska, "Reformulation of Global
// Constraints", §5.4.2).
//
// [Intersect] joins a grammar and an automaton, so that one constraint
// propagates both.
package grammar

import (
	"context"
	"errors"
	"fmt"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Method is a way to enforce the constraint. All but WeakClauses are domain
// consistent on a row of distinct variables. All are exact once the row is fixed.
type Method int

// The methods.
const (
	// Propagator keeps the CYK table from one run to the next, and revisits only
	// the entries that lose their support. A whole branch of the search takes time
	// linear in the graph. It is the default of Post.
	Propagator Method = iota

	// StrongClauses has a Boolean for each node and rule of the graph, and clauses
	// on which unit propagation is domain consistent (Quimper and Walsh,
	// "Decomposing Global Grammar Constraints"). It is the default of Decompose.
	StrongClauses

	// WeakClauses leaves out the clauses that propagate from the root down to the
	// symbols, so that unit propagation only detects failure.
	WeakClauses
)

// String returns the name of the constant.
func (m Method) String() string {
	return build.MethodName(int(m), "Propagator", "StrongClauses", "WeakClauses")
}

// An Option changes how a constraint is posted or decomposed.
type Option func(*options)

type options struct{ method Method }

// Using chooses the method.
func Using(method Method) Option { return func(o *options) { o.method = method } }

// A Constraint is an AND/OR graph made ready for rows of its length. It is safe to
// share between goroutines.
type Constraint struct {
	graph  *acyclic.Graph
	budget limit.Budget
	index  *index
}

// Compile prepares g in linear time. The budget also bounds what Post and
// Decompose build later.
func Compile(ctx context.Context, g *acyclic.Graph, b limit.Budget) (*Constraint, error) {
	if g == nil {
		return nil, errors.New("grammar: the graph is nil")
	}
	x, err := newIndex(ctx, g, b)
	if err != nil {
		return nil, err
	}
	return &Constraint{g, b, x}, nil
}

// Post makes row spell a word of the graph. That none can is not an error: the
// engine then fails when it propagates.
func (c *Constraint) Post(ctx context.Context, e *engine.Engine, row []model.Var, opts ...Option) error {
	method, err := c.configure(e.Model(), row, Propagator, opts)
	if err != nil {
		return err
	}
	if method != Propagator || c.graph.IsEmpty() {
		return c.decompose(ctx, e.Model(), row, method == StrongClauses)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	post(e, c.index, row)
	return nil
}

// Decompose is [Constraint.Post] on a model alone, for writing to other solvers.
// It adds auxiliary Booleans and clauses.
func (c *Constraint) Decompose(ctx context.Context, m *model.Model, row []model.Var, opts ...Option) error {
	method, err := c.configure(m, row, StrongClauses, opts)
	if err != nil {
		return err
	}
	if method == Propagator {
		return errors.New("grammar: a model cannot hold the propagator; post it on an engine")
	}
	return c.decompose(ctx, m, row, method == StrongClauses)
}

// configure applies opts to the default method, and checks the result and the row.
func (c *Constraint) configure(m *model.Model, row []model.Var, method Method, opts []Option) (Method, error) {
	o := options{method}
	for _, opt := range opts {
		opt(&o)
	}
	err := m.CheckVars(row...)
	switch {
	case err != nil:
	case len(row) != c.graph.Length():
		err = fmt.Errorf("the row has %d variables, but the graph has words of length %d", len(row), c.graph.Length())
	case o.method < Propagator || o.method > WeakClauses:
		err = fmt.Errorf("unknown method %d", o.method)
	default:
		return o.method, nil
	}
	return 0, fmt.Errorf("grammar: %w", err)
}
