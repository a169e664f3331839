// Package weighted is the WEIGHTEDGRAMMAR constraint: a row of variables spells a
// word of a grammar, and the word's cheapest derivation costs no more than a
// variable (Narodytska, "Reformulation of Global Constraints", §5.5). A row's
// values are the numbers of the grammar's symbols, from 0.
//
// [Compile] prepares an AND/OR graph once; acyclic.Graph.AddCosts gives it weights
// that depend on where a production is used. [Constraint.Post] then posts it on any
// number of rows and engines, and [Constraint.Decompose] writes it as primitive
// constraints. The same two serve the constraints whose cost is a distance: soft
// GRAMMAR ([CompileSoftHamming], [CompileSoftEdit], [SoftEditGrammar]) and
// EDITDISTANCE ([CompileEditDistance], [CompileRegularEditDistance]).
//
// [Nearest] and [NearestLayered] repair one given word.
//
// The thesis assumes that no weight is negative. Here any may be: each rule is
// charged only what it adds to the cheapest derivation of its head.
package weighted

import (
	"context"
	"errors"
	"fmt"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Method is a way to enforce the constraint. On distinct variables all but Flow
// are domain consistent on the row and bounds consistent on the cost.
type Method int

// The methods. Each decomposition has a size linear in the graph.
const (
	// Propagator is the thesis's Algorithm 5.5. A run takes time linear in the
	// rules that are left on the branch. It is the default of Post.
	Propagator Method = iota

	// Distances has variables for the cheapest derivation below and around each
	// node, joined by sums and minima (§5.5.2). It is the default of Decompose.
	Distances

	// Entailment is Distances with the entailment test of §5.5.2: a Boolean for
	// each rule switches off the rule's sums once it is too dear.
	Entailment

	// Flow has a Boolean for each rule and only linear constraints: a node is
	// derived as often as it is used (Côté, Gendron, Quimper and Rousseau, "Formal
	// Languages for Integer Programming Modeling of Shift Scheduling Problems").
	// It is for linear and pseudo-Boolean solvers, and promises no consistency.
	Flow
)

// String returns the name of the constant.
func (m Method) String() string {
	return build.MethodName(int(m), "Propagator", "Distances", "Entailment", "Flow")
}

// An Option changes how a constraint is posted or decomposed.
type Option func(*options)

type options struct{ method Method }

// Using chooses the method.
func Using(method Method) Option { return func(o *options) { o.method = method } }

// A Constraint is a weighted AND/OR graph made ready for rows of one length. It is
// safe to share between goroutines.
type Constraint struct {
	*forest
	budget limit.Budget
	most   int // bounds the cost variable
}

var errNilGraph = errors.New("weighted: the graph is nil")

// Compile prepares g in linear time. The budget also bounds what Post and
// Decompose build later.
func Compile(ctx context.Context, g *acyclic.Graph, b limit.Budget) (*Constraint, error) {
	if g == nil {
		return nil, errNilGraph
	}
	f := newBuilder(ctx, b, "the index of WEIGHTEDGRAMMAR")
	nodes := make([]node, len(g.Nodes()))
	var ways []way
	root := impossible
	for v := len(nodes) - 1; v >= 0 && f.meter.Err() == nil; v-- {
		ways = ways[:0]
		for _, r := range g.RulesOf(acyclic.NodeID(v)) {
			w := way{cost: r.Cost}
			if r.Left != cnf.None {
				w.left, w.right = nodes[r.Left], nodes[r.Right]
			} else if r.Symbol != cnf.None {
				w.left = f.leaf(int(g.Nodes()[v].Start), r.Symbol)
			}
			ways = append(ways, w)
		}
		root = f.node(ways...)
		nodes[v] = root
	}
	return f.finish(root, g.Length())
}

// Post makes row spell a word that costs no more than cost. That none can is not
// an error: the engine then fails when it propagates.
func (c *Constraint) Post(ctx context.Context, e *engine.Engine, row []model.Var, cost model.Var, opts ...Option) error {
	method, err := c.configure(e.Model(), row, cost, Propagator, opts)
	if err != nil {
		return err
	}
	if method != Propagator || len(c.rules) == 0 {
		return c.decompose(ctx, e.Model(), row, cost, method)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	c.post(e, row, cost)
	return nil
}

// Decompose is [Constraint.Post] on a model alone, for writing to other solvers.
// It adds auxiliary variables and primitive constraints. It fails if costs are so
// large that the sums in them could overflow.
func (c *Constraint) Decompose(ctx context.Context, m *model.Model, row []model.Var, cost model.Var, opts ...Option) error {
	method, err := c.configure(m, row, cost, Distances, opts)
	if err != nil {
		return err
	}
	if method == Propagator {
		return errors.New("weighted: a model cannot hold the propagator; post it on an engine")
	}
	return c.decompose(ctx, m, row, cost, method)
}

// configure applies opts to the default method, and checks the result and the
// variables.
func (c *Constraint) configure(m *model.Model, row []model.Var, cost model.Var, method Method, opts []Option) (Method, error) {
	o := options{method}
	for _, opt := range opts {
		opt(&o)
	}
	err := m.CheckVars(append([]model.Var{cost}, row...)...)
	switch {
	case err != nil:
	case len(row) != c.length():
		err = fmt.Errorf("the row has %d variables, but the constraint was compiled for %d", len(row), c.length())
	case o.method < Propagator || o.method > Flow:
		err = fmt.Errorf("unknown method %d", o.method)
	default:
		return o.method, nil
	}
	return 0, fmt.Errorf("weighted: %w", err)
}
