package weighted

import (
	"context"
	"slices"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/model"
)

// modelBytes is about what one rule adds to a model, by method.
var modelBytes = [...]int64{Distances: 900, Entailment: 1400, Flow: 160}

// A decomposer adds one row's constraint to a model.
type decomposer struct {
	*forest
	m     *model.Model
	meter *budget.Meter
	row   []model.Var
	cost  model.Var
	top   int64 // the most that a derivation's rules may cost
}

func (c *Constraint) decompose(ctx context.Context, m *model.Model, row []model.Var, cost model.Var, method Method) error {
	d := decomposer{forest: c.forest, m: m, row: row, cost: cost, meter: budget.Start(ctx, c.budget, "the decomposition of WEIGHTEDGRAMMAR")}
	if err := d.meter.Size(0, modelBytes[method]*int64(len(c.rules))); err != nil {
		return err
	}
	d.top = min(int64(min(m.Domain(cost).Max(), c.most))-c.offset, int64(c.dearest))
	if len(c.rules) == 0 || d.top < 0 {
		m.Add(model.Clause{})
		return m.Err()
	}
	if max(d.top+1, c.offset, -c.offset) > model.MaxValue/8 {
		return budget.ErrOverflow
	}
	if m.Domain(cost).Max() > c.most {
		m.Add(model.Linear{Terms: model.Sum(cost), Op: model.LE, RHS: c.most})
	}
	for i, x := range row {
		if symbols := c.symbols(i); !m.Domain(x).Difference(symbols).Empty() {
			m.Add(model.Linear{Terms: model.Sum(m.Indicator(m.In(x, symbols))), Op: model.EQ, RHS: 1})
		}
	}
	if method == Flow {
		d.flow()
	} else {
		d.distances(method == Entailment)
	}
	if err := d.meter.Err(); err != nil {
		return err
	}
	return m.Err()
}

// chosen returns the Boolean that a leaf's position has its symbol.
func (d *decomposer) chosen(l leaf) model.Var {
	return d.m.Indicator(d.m.Equal(d.row[l.position], int(l.symbol)))
}

// charge keeps the terms, which are the cost of a derivation's rules, to the cost.
func (d *decomposer) charge(terms []model.Term) {
	d.m.Add(model.Linear{Terms: append(terms, model.Term{Coef: -1, Var: d.cost}), Op: model.LE, RHS: -int(d.offset)})
}

// flow says that the root is derived once, that each other node is derived as
// often as it is a part, and that a symbol is chosen as often as its leaf is one.
func (d *decomposer) flow() {
	balance := make([][]model.Term, d.nodes) // derivations less uses
	var costs []model.Term
	for _, r := range d.rules {
		if d.meter.Work(64) != nil {
			return
		}
		if int64(r.cost) > d.top {
			continue
		}
		used := d.m.NewBool().Var()
		balance[r.head] = append(balance[r.head], model.Term{Coef: 1, Var: used})
		for _, part := range [2]node{r.left, r.right} {
			if part != nothing {
				balance[part] = append(balance[part], model.Term{Coef: -1, Var: used})
			}
		}
		if r.cost != 0 {
			costs = append(costs, model.Term{Coef: int(r.cost), Var: used})
		}
	}
	for _, l := range d.leaves {
		balance[l.node] = append(balance[l.node], model.Term{Coef: 1, Var: d.chosen(l)})
	}
	for v, terms := range balance {
		if node(v) == d.root {
			d.m.Add(model.Linear{Terms: terms, Op: model.EQ, RHS: 1})
		} else if len(terms) > 0 {
			d.m.Add(model.Linear{Terms: terms, Op: model.EQ})
		}
	}
	d.charge(costs)
}

// distances gives each node two variables, whose lower bounds mimic Algorithm 5.5:
// inside is the thesis's l, and outside is top less its u. Any cost from far up
// stands for no derivation. Since only lower bounds matter, the sums are
// inequalities, and every variable's least value completes a solution.
func (d *decomposer) distances(entailment bool) {
	m, top, far := d.m, int(d.top), int(d.top)+1
	inside := make([]model.Var, d.nodes)
	inside[nothing] = m.Const(0)
	for _, l := range d.leaves {
		inside[l.node] = m.NewVar("", model.Range(0, far))
		m.Add(model.Linear{Terms: []model.Term{{Coef: 1, Var: inside[l.node]}, {Coef: far, Var: d.chosen(l)}}, Op: model.GE, RHS: far})
	}
	below := make([]model.Var, len(d.rules))
	first := 0 // of the rules of one head
	for k, r := range d.rules {
		if d.meter.Work(256) != nil {
			return
		}
		below[k] = d.sum(r, inside[r.left], inside[r.right])
		if k+1 == len(d.rules) || d.rules[k+1].head != r.head {
			inside[r.head], first = d.least(below[first:k+1]), k+1
		}
	}
	m.Add(model.Linear{Terms: model.Sum(inside[d.root]), Op: model.LE, RHS: top})
	d.charge(model.Sum(inside[d.root]))

	// The root's outside is the part of top that the cost variable does not allow.
	head, outside := d.root, m.NewVar("", model.Range(0, top))
	m.Add(model.Linear{Terms: model.Sum(outside, d.cost), Op: model.GE, RHS: top + int(d.offset)})
	uses := make([][]model.Var, d.nodes)
	for k, r := range slices.Backward(d.rules) {
		if d.meter.Work(512) != nil {
			return
		}
		if r.head != head {
			head, outside = r.head, d.least(uses[r.head])
		}
		sums := []model.Var{below[k]}
		for _, parts := range [2][2]node{{r.left, r.right}, {r.right, r.left}} {
			if part, other := parts[0], parts[1]; part != nothing {
				around := d.sum(r, outside, inside[other])
				sums, uses[part] = append(sums, around), append(uses[part], around)
			}
		}
		if entailment {
			d.switchOff(sums, model.Linear{Terms: model.Sum(below[k], outside), Op: model.LE, RHS: top})
		}
	}
	for _, l := range d.leaves {
		m.Add(model.Linear{Terms: model.Sum(d.least(uses[l.node]), d.chosen(l)), Op: model.LE, RHS: far})
	}
}

// sum returns a variable that is at least x + y + the cost of r.
func (d *decomposer) sum(r rule, x, y model.Var) model.Var {
	far := d.top + 1
	s := d.m.NewVar("", model.Range(0, 3*int(far)))
	terms := []model.Term{{Coef: 1, Var: s}, {Coef: -1, Var: x}, {Coef: -1, Var: y}}
	d.m.Add(model.Linear{Terms: terms, Op: model.GE, RHS: int(min(int64(r.cost), far))})
	return s
}

// least returns a variable for the minimum of vars and far.
func (d *decomposer) least(vars []model.Var) model.Var {
	far := int(d.top) + 1
	x := d.m.NewVar("", model.Range(0, far))
	d.m.Add(model.Min{Result: x, Vars: append(slices.Clip(vars), d.m.Const(far))})
	return x
}

// switchOff sends a rule's sums to their greatest value once fits cannot hold.
// Their constraints are then entailed, and a solver runs them no more.
func (d *decomposer) switchOff(sums []model.Var, fits model.Linear) {
	on, greatest := d.m.NewBool(), 3*(int(d.top)+1)*len(sums)
	d.m.Add(model.Implies{If: on, Then: fits})
	d.m.Add(model.Implies{If: on.Not(), Then: model.Linear{Terms: model.Sum(sums...), Op: model.GE, RHS: greatest}})
}
