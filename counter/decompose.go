package counter

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Decomposition holds the variables that [Automaton.Decompose] added for a
// sequence of n symbols.
type Decomposition struct {
	Signature []model.Var   // n classes of symbols, numbered as the alphabet first meets them
	States    []model.Var   // the state after 0 to n symbols
	Counters  [][]model.Var // for each counter, its value after 0 to n symbols

	a     *Automaton
	m     *model.Model
	cases map[string]model.Lit // the literals of guards, by their text and position
}

// Result returns the variable for the last value of a counter.
func (d *Decomposition) Result(counter int) model.Var { return d.Counters[counter][len(d.Signature)] }

// Decompose adds to m the constraints that a induces on a row: at each
// position, a table from symbol to signature and a table for the transition, and
// at the end a table for acceptance. A transition's table has a row for each
// combination of values that its variables can have one by one.
//
// Neighbouring tables share the state and every counter, so with more than one of
// these the decomposition is not domain consistent.
func (a *Automaton) Decompose(ctx context.Context, m *model.Model, row []model.Var, b limit.Budget) (*Decomposition, error) {
	if err := cmp.Or(m.CheckVars(row...), b.Check(limit.Length, int64(len(row)), "the word")); err != nil {
		return nil, err
	}
	d := &Decomposition{Counters: make([][]model.Var, len(a.def.Counters)), a: a, m: m, cases: map[string]model.Lit{}}
	var signature []int
	for s, class := range a.signature {
		signature = append(signature, s, class)
	}
	t := tabler{a: a, meter: budget.Start(ctx, b, "the decomposition of the counter automaton")}
	for _, v := range a.start() {
		t.values = append(t.values, []int32{v})
	}
	before := d.addLayer(t.values)
	for _, x := range row {
		s := m.NewVar("", model.Range(0, len(a.samples)-1))
		d.Signature = append(d.Signature, s)
		m.Add(model.Table{Vars: []model.Var{x, s}, Tuples: signature})
		rows, err := t.transitions()
		if err != nil {
			return nil, err
		}
		after := d.addLayer(t.values)
		m.Add(model.Table{Vars: slices.Concat(before, []model.Var{s}, after), Tuples: rows})
		before = after
	}
	var rows []int
	if err := t.each(func(config []int32) {
		if a.accepts(config) {
			rows = t.appendRow(rows, config)
		}
	}); err != nil {
		return nil, err
	}
	m.Add(model.Table{Vars: before, Tuples: rows})
	return d, m.Err()
}

// addLayer adds the variables of one more configuration.
func (d *Decomposition) addLayer(values [][]int32) []model.Var {
	vars := make([]model.Var, len(values))
	for i, list := range values {
		domain := make([]int, max(len(list), 1)) // with no value, the table has no row either
		for j, v := range list {
			domain[j] = int(v)
		}
		if vars[i] = d.m.NewVar("", model.Values(domain...)); i > 0 {
			d.Counters[i-1] = append(d.Counters[i-1], vars[i])
		}
	}
	d.States = append(d.States, vars[0])
	return vars
}

// A tabler writes the tables of one position after another.
type tabler struct {
	a      *Automaton
	meter  *budget.Meter
	values [][]int32 // what the state and each counter can be, one by one
	cells  int64
}

// each visits every combination of the values.
func (t *tabler) each(visit func(config []int32)) error {
	config := make([]int32, len(t.values))
	var fill func(i int)
	fill = func(i int) {
		if i == len(config) {
			visit(config)
			_ = t.meter.Work(len(config) * len(t.a.samples)) // a failure sticks
			return
		}
		for _, config[i] = range t.values[i] {
			if fill(i + 1); t.meter.Size(0, 16*t.cells) != nil {
				return
			}
		}
	}
	fill(0)
	return t.meter.Err()
}

func (t *tabler) appendRow(rows []int, config []int32) []int {
	for _, v := range config {
		rows = append(rows, int(v))
	}
	t.cells += int64(len(config))
	return rows
}

// transitions returns the next table, and moves the values past it.
func (t *tabler) transitions() (rows []int, err error) {
	reached := make([]map[int32]bool, len(t.values))
	for i := range reached {
		reached[i] = map[int32]bool{}
	}
	var to []int32
	var overflow error
	err = t.each(func(from []int32) {
		for class, s := range t.a.samples {
			var ok bool
			if to, ok = t.a.step(to[:0], from, s, &overflow); ok {
				rows = t.appendRow(append(t.appendRow(rows, from), class), to)
				for i, v := range to {
					reached[i][v] = true
				}
			}
		}
	})
	for i, set := range reached {
		t.values[i] = slices.Sorted(maps.Keys(set))
	}
	return rows, cmp.Or(overflow, err)
}

// AddBuiltinImplied adds the implied constraints that the paper gives for
// [JthNonZeroPos] and [NGroup], with the correction in the package comment. For
// any other automaton it adds nothing.
func (d *Decomposition) AddBuiltinImplied() {
	if d.a.builtin != nil {
		d.a.builtin(d)
	}
}

// AddImplied adds constraints that [Automaton.Implied] derived for the same
// automaton and length.
func (d *Decomposition) AddImplied(list []Implied) error {
	for _, c := range list {
		if c.a != d.a || c.length != len(d.Signature) {
			return errors.New("the implied constraint was derived for another automaton or length")
		}
		for i := c.first; i <= c.last; i++ {
			bound := model.Linear{Op: c.op, RHS: c.slope*i + c.constant}
			for _, t := range c.terms {
				bound.Terms = append(bound.Terms, model.Term{Coef: t.coef, Var: d.Counters[t.counter][i+t.offset]})
			}
			switch {
			case c.when.guard != nil:
				d.m.Add(model.Implies{If: d.guard(*c.when.guard, i), Then: bound})
			case c.when.state != anyState:
				d.m.Add(model.Implies{If: d.m.Equal(d.States[i], c.when.state), Then: bound})
			default:
				d.m.Add(bound)
			}
		}
	}
	return d.m.Err()
}

// guard returns the literal that c holds after i symbols.
func (d *Decomposition) guard(c Condition, i int) model.Lit {
	key := fmt.Sprint(c, i)
	if l, ok := d.cases[key]; ok {
		return l
	}
	linear := func(c Condition) model.Linear {
		sum := model.Linear{Op: c.Op, RHS: -c.Expr.Const}
		for _, t := range termsOf(c.Expr.Coefs) {
			sum.Terms = append(sum.Terms, model.Term{Coef: t.coef, Var: d.Counters[t.counter][i]})
		}
		return sum
	}
	l := d.m.NewBool()
	d.m.Add(model.Implies{If: l, Then: linear(c)})
	d.m.Add(model.Implies{If: l.Not(), Then: linear(c.not())})
	d.cases[key], d.cases[fmt.Sprint(c.not(), i)] = l, l.Not()
	return l
}
