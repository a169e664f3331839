package grammar

import (
	"context"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/model"
)

// clauseBytes is about what one rule adds to a model.
const clauseBytes = 200

// decompose says that the root is in use, that a node in use has a rule in use,
// and that such a rule has its parts in use. That carries "derives nothing" up to
// the root. The strong form adds that a rule in use has its head in use, and that
// a node or symbol in use is a part of such a rule. That carries "is in no word"
// down to the symbols.
//
// A node's only rule shares the node's Boolean, and a rule for a symbol needs none.
func (c *Constraint) decompose(ctx context.Context, m *model.Model, row []model.Var, strong bool) error {
	g, x := c.graph, c.index
	meter := budget.Start(ctx, c.budget, "the decomposition of GRAMMAR")
	if err := meter.Size(0, clauseBytes*int64(len(g.Rules()))); err != nil {
		return err
	}
	if g.IsEmpty() {
		m.Add(model.Clause{})
	}
	if g.IsEmpty() || len(row) == 0 {
		return m.Err()
	}
	used := c.literals(m, row)
	users := make([]model.Clause, len(used))
	var some model.Clause
	for v := range g.Nodes() {
		rules := g.RulesOf(acyclic.NodeID(v))
		if err := meter.Work(64 * len(rules)); err != nil {
			return err
		}
		some = some[:0]
		for _, r := range rules {
			if r.Symbol != cnf.None {
				leaf := x.leafOf(g, r)
				some, users[leaf] = append(some, used[leaf]), append(users[leaf], used[v])
				continue
			}
			rule := used[v]
			if len(rules) > 1 {
				rule = m.NewBool()
				some = append(some, rule)
				if strong {
					implies(m, rule, used[v])
				}
			}
			for _, part := range [2]acyclic.NodeID{r.Left, r.Right} {
				implies(m, rule, used[part])
				users[part] = append(users[part], rule)
			}
		}
		if len(some) > 0 {
			implies(m, used[v], some...)
		}
	}
	for v := 1; strong && v < len(used) && meter.Work(16*len(users[v])) == nil; v++ {
		implies(m, used[v], users[v]...)
	}
	if err := meter.Err(); err != nil {
		return err
	}
	return m.Err()
}

// literals returns, for each node and leaf, the literal that it is in use. It also
// keeps each variable to the symbols that have a leaf.
func (c *Constraint) literals(m *model.Model, row []model.Var) []model.Lit {
	used := append(make([]model.Lit, 0, c.index.always()), m.True())
	for range c.graph.Nodes()[1:] {
		used = append(used, m.NewBool())
	}
	for _, l := range c.index.leaves {
		used = append(used, m.Equal(row[l.position], int(l.symbol)))
	}
	for i, v := range row {
		implies(m, m.True(), m.In(v, c.index.symbols(i)))
	}
	return used
}

// implies adds the clause that l implies one of some, less what is constant in it.
func implies(m *model.Model, l model.Lit, some ...model.Lit) {
	yes := m.True()
	clause := make(model.Clause, 0, len(some)+1)
	for _, lit := range append(append(clause, l.Not()), some...) {
		if lit == yes {
			return
		}
		if lit != yes.Not() {
			clause = append(clause, lit)
		}
	}
	m.Add(clause)
}
