package emit

import (
	"context"
	"slices"

	"github.com/automata/automata/grammar"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/model"
	"github.com/automata/automata/regular"
	"github.com/automata/automata/weighted"
)

var (
	regularMethods = map[string]regular.Method{
		propagator: regular.Propagator, table: regular.Ternary, strong: regular.StrongClauses,
		weak: regular.WeakClauses, flow: regular.Flow, distances: regular.Distances,
	}
	grammarMethods = map[string]grammar.Method{
		propagator: grammar.Propagator, strong: grammar.StrongClauses, weak: grammar.WeakClauses,
	}
	weightedMethods = map[string]weighted.Method{
		propagator: weighted.Propagator, distances: weighted.Distances, entailment: weighted.Entailment, flow: weighted.Flow,
	}
)

// A draft is a model in the making.
type draft struct {
	*subject
	m       *model.Model
	row     []model.Var
	cost    model.Var
	charges bool // cost is tied to the row
	finite  bool // the solver has finite domains, and not only sums of Booleans
}

// model returns all of the constraint that is not left to a solver's own global
// constraint. The cost, if there is one, is the objective. For a solver with finite
// domains the row's values start at 1.
func (s *subject) model(ctx context.Context) (*model.Model, []model.Var, error) {
	d := draft{subject: s, m: model.New(), finite: s.To == MiniZinc || s.To == XCSP3}
	symbols := s.job.Rules.Alphabet.Len()
	values := symbols
	if d.finite {
		values = max(values, 3) // a Boolean would be used as a literal, and could not be renumbered
	}
	d.row = d.m.NewVars("x", len(s.job.Domains), model.Range(0, values-1))
	most := s.most
	if s.binds() && !s.empty {
		most = *s.MaxCost
	}
	if max(most, -s.least) > model.MaxValue {
		return nil, nil, budget.ErrOverflow
	}
	switch d.charges = s.costs && (s.To != DIMACS || s.binds()); {
	case s.To == DIMACS:
		d.cost = d.m.Const(int(most))
	case s.costs || s.To == MiniZinc && s.Using != pipeline.Grammar:
		d.cost = d.m.NewVar("cost", model.Range(int(s.least), int(most)))
		d.m.Minimize(d.cost)
	case s.graph != nil:
		d.cost = d.m.Const(0)
	}
	var err error
	switch {
	case s.empty:
		d.m.Add(model.Clause{})
	case s.Encoding == wholeCostRegular || s.Encoding == wholeCostMDD || s.cyclic != nil:
	case !slices.Contains(decompositions, s.Encoding):
		d.prices()
	case s.Using == pipeline.Regular:
		err = d.regular(ctx)
	default:
		err = d.grammar(ctx)
	}
	if err == nil && d.finite {
		return fromOne(d.m, len(d.row), symbols), d.row, d.m.Err()
	}
	return d.m, d.row, err
}

func (d *draft) regular(ctx context.Context) (err error) {
	a, options := d.layered, []regular.Option{regular.Using(regularMethods[d.Encoding])}
	switch {
	case !d.charges:
	case d.priced && (d.To == LP || d.To == DIMACS): // the sum is far shorter, and as tight
		d.prices()
	default:
		if a, err = d.pushed(ctx); err != nil {
			return err
		}
		if d.To == DIMACS {
			options = append(options, regular.CostAtMost(d.cost))
		} else {
			options = append(options, regular.CostEquals(d.cost))
		}
	}
	c, err := regular.Compile(ctx, a, len(d.row), d.job.Budget)
	if err != nil {
		return err
	}
	return c.Decompose(ctx, d.m, d.row, options...)
}

func (d *draft) grammar(ctx context.Context) error {
	if method, ok := weightedMethods[d.Encoding]; ok {
		c, err := weighted.Compile(ctx, d.graph, d.job.Budget)
		if err != nil {
			return err
		}
		return c.Decompose(ctx, d.m, d.row, d.cost, weighted.Using(method))
	}
	c, err := grammar.Compile(ctx, d.graph, d.job.Budget)
	if err != nil {
		return err
	}
	d.prices()
	return c.Decompose(ctx, d.m, d.row, grammar.Using(grammarMethods[d.Encoding]))
}

// prices ties the cost to the cost lines.
func (d *draft) prices() {
	if !d.charges {
		return
	}
	sum := model.Linear{Terms: []model.Term{{Coef: -1, Var: d.cost}}, Op: model.EQ}
	if d.To == DIMACS {
		sum.Op = model.LE
	}
	costAt := d.job.CostAt()
	for i, x := range d.row {
		var pairs, prices []int
		for s := range d.job.Domains[i].All() {
			price := int(costAt(i, s))
			if pairs, prices = append(pairs, int(s), price), append(prices, price); !d.finite && price != 0 {
				sum.Terms = append(sum.Terms, model.Term{Coef: price, Var: d.m.Indicator(d.m.Equal(x, int(s)))})
			}
		}
		if d.finite {
			price := d.m.NewVar("", model.Values(prices...))
			if sum.Terms = append(sum.Terms, model.Term{Coef: 1, Var: price}); d.m.Domain(price).Size() > 1 {
				d.m.Add(model.Table{Vars: []model.Var{x, price}, Tuples: pairs})
			}
		}
	}
	d.m.Add(sum)
}

// fromOne returns m with the values of its first n variables counted from 1 to k.
// Only tables and memberships may speak of them. A linear equation would do the
// same, but solvers propagate that on bounds alone.
func fromOne(m *model.Model, n, k int) *model.Model {
	out := model.New()
	out.NewVars("x", n, model.Range(1, k))
	for x := model.Var(n); int(x) < m.NumVars(); x++ {
		out.NewVar(m.Name(x), m.Domain(x))
	}
	for c := range m.Constraints(0) {
		switch c := c.(type) {
		case model.Member:
			if int(c.Var) < n {
				values := slices.Collect(c.Set.All())
				for i := range values {
					values[i]++
				}
				c.Set = model.Values(values...)
			}
			out.Add(c)
		case model.Table:
			c.Tuples = slices.Clone(c.Tuples)
			for i := range c.Tuples {
				if int(c.Vars[i%len(c.Vars)]) < n {
					c.Tuples[i]++
				}
			}
			out.Add(c)
		default:
			out.Add(c)
		}
	}
	if o, ok := m.Objective(); ok {
		out.Minimize(o.Var)
	}
	return out
}
