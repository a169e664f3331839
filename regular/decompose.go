package regular

import (
	"context"
	"fmt"
	"iter"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
)

// transitionBytes is about what one transition adds to a model, by method.
var transitionBytes = [...]int64{Ternary: 32, StrongClauses: 160, WeakClauses: 120, Flow: 110, Distances: 1000}

// A decomposer adds one row's constraint to a model.
type decomposer struct {
	options
	m     *model.Model
	a     *nfa.Layered
	row   []model.Var
	meter *budget.Meter
	terms []model.Term // their sum and the final cost are the cost of the path
}

func (c *Constraint) decompose(ctx context.Context, m *model.Model, row []model.Var, o options) error {
	a, err := c.unfolded(ctx)
	if err != nil {
		return err
	}
	d := decomposer{options: o, m: m, a: a, row: row, meter: budget.Start(ctx, c.budget, "the decomposition of REGULAR")}
	if err := d.meter.Size(0, transitionBytes[o.method]*int64(a.Transitions())); err != nil {
		return err
	}
	if a.IsEmpty() {
		m.Add(model.Clause{})
		return m.Err()
	}
	if o.hasCost && !costsFit(a) {
		return fmt.Errorf("regular: a word could cost more than a variable holds, which is ±%d", model.MaxValue)
	}
	switch {
	case len(row) == 0:
	case o.method == Ternary:
		d.ternary()
	case o.method == Flow:
		d.flow()
	case o.method == Distances:
		d.distances()
	default:
		d.clauses(o.method == StrongClauses)
	}
	if err := d.meter.Err(); err != nil {
		return err
	}
	if o.hasCost {
		terms := append(d.terms, model.Term{Coef: -1, Var: o.cost})
		m.Add(model.Linear{Terms: terms, Op: o.op, RHS: -int(a.FinalCost(a.Final()))})
	}
	return m.Err()
}

// costsFit reports whether the costs along any path are safe to add as ints.
func costsFit(a *nfa.Layered) bool {
	total := max(a.FinalCost(a.Final()), -a.FinalCost(a.Final()))
	for i := range a.Length() {
		largest := int64(0)
		for _, e := range transitions(a, i) {
			largest = max(largest, e.Cost, -e.Cost)
		}
		total += largest
	}
	return total <= model.MaxValue
}

// transitions yields those that read position i, with the states that they leave.
func transitions(a *nfa.Layered, i int) iter.Seq2[nfa.State, nfa.Edge] {
	return func(yield func(nfa.State, nfa.Edge) bool) {
		for q, end := a.Layer(i); q < end; q++ {
			for _, e := range a.Edges(q) {
				if !yield(q, e) {
					return
				}
			}
		}
	}
}

// usable yields the transitions of position i whose symbols its variable was
// declared with. It yields no more once the context is done.
func (d *decomposer) usable(i int) iter.Seq2[nfa.State, nfa.Edge] {
	return func(yield func(nfa.State, nfa.Edge) bool) {
		domain := d.m.Domain(d.row[i])
		for q, e := range transitions(d.a, i) {
			if d.meter.Work(16) != nil || domain.Contains(int(e.Symbol)) && !yield(q, e) {
				return
			}
		}
	}
}

func (d *decomposer) width(layer int) int {
	first, end := d.a.Layer(layer)
	return int(end - first)
}

// ternary adds a table for each position, over the states before and after it,
// numbered within their layers, its symbol, and its cost if that is wanted.
func (d *decomposer) ternary() {
	before := d.m.Const(0)
	for i, x := range d.row {
		first, next := d.a.Layer(i)
		after := d.m.NewVar("", model.Range(0, d.width(i+1)-1))
		table := model.Table{Vars: []model.Var{before, x, after}}
		var costs []int
		for q, e := range d.usable(i) {
			table.Tuples = append(table.Tuples, int(q-first), int(e.Symbol), int(e.To-next))
			if d.hasCost {
				table.Tuples, costs = append(table.Tuples, int(e.Cost)), append(costs, int(e.Cost))
			}
		}
		if len(table.Tuples) == 0 {
			d.m.Add(model.Clause{})
			return
		}
		if d.hasCost {
			cost := d.m.NewVar("", model.Values(costs...))
			table.Vars, d.terms = append(table.Vars, cost), append(d.terms, model.Term{Coef: 1, Var: cost})
		}
		d.m.Add(table)
		before = after
	}
}

// A cut is the Booleans of one position's transitions, grouped three ways.
type cut struct {
	all                         []model.Var
	leaving, entering, bySymbol [][]model.Var // states are numbered within their layers
}

// cut adds a Boolean for each transition of position i, and keeps its variable to
// the symbols that have one.
func (d *decomposer) cut(i int) cut {
	c := cut{
		leaving: make([][]model.Var, d.width(i)), entering: make([][]model.Var, d.width(i+1)),
		bySymbol: make([][]model.Var, d.a.Alphabet().Len()),
	}
	first, next := d.a.Layer(i)
	for q, e := range d.usable(i) {
		t := d.m.NewBool().Var()
		c.all = append(c.all, t)
		c.leaving[q-first] = append(c.leaving[q-first], t)
		c.entering[e.To-next] = append(c.entering[e.To-next], t)
		c.bySymbol[e.Symbol] = append(c.bySymbol[e.Symbol], t)
		if d.hasCost && e.Cost != 0 {
			d.terms = append(d.terms, model.Term{Coef: int(e.Cost), Var: t})
		}
	}
	d.keepTo(d.row[i], c.bySymbol)
	return c
}

// keepTo forbids x the values whose group is empty or missing.
func (d *decomposer) keepTo(x model.Var, bySymbol [][]model.Var) {
	var symbols []int
	for s, group := range bySymbol {
		if len(group) > 0 {
			symbols = append(symbols, s)
		}
	}
	if set := model.Values(symbols...); !d.m.Domain(x).Difference(set).Empty() {
		d.m.Add(model.Clause{d.m.In(x, set)})
	}
}

// clauses says that a transition in use has its symbol and leaves a state in use,
// and that such a state is entered by one. That carries "unreachable" forwards to
// the final state, which is in use. The strong form adds the converses, which
// carry "leads nowhere" backwards and on to the symbols.
func (d *decomposer) clauses(strong bool) {
	before := []model.Lit{d.m.True()}
	for i, x := range d.row {
		c := d.cut(i)
		after := make([]model.Lit, len(c.entering))
		for q, group := range c.entering {
			if i == len(d.row)-1 {
				after[q] = d.m.True()
			} else {
				after[q] = d.m.NewBool()
			}
			d.link(after[q], group, strong, true)
		}
		for q, group := range c.leaving {
			d.link(before[q], group, true, strong)
		}
		for s, group := range c.bySymbol {
			if len(group) > 0 {
				d.link(d.m.Equal(x, s), group, true, strong)
			}
		}
		if d.hasCost {
			// The clauses allow several paths at once; a cost needs exactly one.
			d.m.Add(model.Linear{Terms: model.Sum(c.all...), Op: model.EQ, RHS: 1})
		}
		before = after
	}
}

// link adds "each of group implies l" and "l implies one of group", as asked.
func (d *decomposer) link(l model.Lit, group []model.Var, eachImplies, impliesOne bool) {
	certain := l == d.m.True()
	var some model.Clause
	if !certain {
		some = append(some, l.Not())
	}
	for _, t := range group {
		if eachImplies && !certain {
			d.m.Add(model.Clause{t.Lit().Not(), l})
		}
		some = append(some, t.Lit())
	}
	if impliesOne {
		d.m.Add(some)
	}
}

// flow says that one unit leaves the start, that each state passes on what it
// gets, and that a symbol is chosen as much as its transitions carry.
func (d *decomposer) flow() {
	entering := [][]model.Var{{d.m.Const(1)}}
	for i, x := range d.row {
		c := d.cut(i)
		for q, group := range c.leaving {
			d.balance(group, entering[q]...)
		}
		for s, group := range c.bySymbol {
			if len(group) > 0 {
				d.balance(group, d.m.Indicator(d.m.Equal(x, s)))
			}
		}
		entering = c.entering
	}
}

// balance makes two sums equal.
func (d *decomposer) balance(left []model.Var, right ...model.Var) {
	terms := model.Sum(left...)
	for _, x := range right {
		terms = append(terms, model.Term{Coef: -1, Var: x})
	}
	if len(terms) > 0 {
		d.m.Add(model.Linear{Terms: terms, Op: model.EQ})
	}
}
