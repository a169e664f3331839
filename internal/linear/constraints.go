package linear

import (
	"slices"

	"github.com/automata/automata/model"
)

func (l *lowerer) constraint(c model.Constraint) {
	switch c := c.(type) {
	case model.Clause:
		var s sum
		for _, lit := range c {
			l.add(&s, 1, l.literal(lit))
		}
		l.atLeast(s, constant(1))
	case model.Linear:
		l.linear(c)
	case model.Implies:
		l.linear(c.Then, l.literal(c.If))
	case model.Table:
		l.table(c)
	case model.Member:
		l.member(c)
	case model.Min:
		l.extremum(c.Result, c.Vars, false)
	case model.Max:
		l.extremum(c.Result, c.Vars, true)
	}
}

func (l *lowerer) literal(lit model.Lit) sum {
	if lit.Negated() {
		return l.not(l.values[lit.Var()])
	}
	return l.values[lit.Var()]
}

// atLeast says that a ≥ b whenever all of the guards are 1. A guard that is 0 adds
// just enough to a to make that hold.
func (l *lowerer) atLeast(a, b sum, guards ...sum) {
	s := l.minus(a, b)
	shortfall := -s.lo
	for _, guard := range guards {
		l.add(&s, shortfall, l.not(guard))
	}
	if shortfall > 0 && s.lo < 0 {
		l.row(s, false)
	}
}

func (l *lowerer) equal(a, b sum) { l.row(l.minus(a, b), true) }

func (l *lowerer) linear(c model.Linear, guards ...sum) {
	var s sum
	for _, t := range c.Terms {
		l.add(&s, t.Coef, l.values[t.Var])
	}
	switch rhs := constant(c.RHS); {
	case c.Op == model.GE:
		l.atLeast(s, rhs, guards...)
	case c.Op == model.LE:
		l.atLeast(rhs, s, guards...)
	case c.Op == model.NE:
		above := l.boolean()
		l.atLeast(s, constant(c.RHS+1), append(guards, above)...)
		l.atLeast(constant(c.RHS-1), s, append(guards, l.not(above))...)
	case len(guards) == 0:
		l.equal(s, rhs)
	default:
		l.atLeast(s, rhs, guards...)
		l.atLeast(rhs, s, guards...)
	}
}

func (l *lowerer) member(c model.Member) {
	d, holds := l.m.Domain(c.Var), l.literal(c.Lit)
	in, out := d.Intersect(c.Set), d.Difference(c.Set)
	var inside, outside sum
	if _, ok := l.indicators[c.Var]; ok {
		inside, outside = l.within(c.Var, in), l.within(c.Var, out)
	} else {
		chosen := l.choose(l.values[c.Var], slices.Concat(in.Intervals(), out.Intervals()))
		inside, outside = l.total(chosen[:len(in.Intervals())]...), l.total(chosen[len(in.Intervals()):]...)
	}
	l.atLeast(inside, holds)
	l.atLeast(outside, l.not(holds))
}

// table has a Boolean for each tuple, and ties each value to its tuples.
func (l *lowerer) table(c model.Table) {
	var tuples [][]int
	var chosen []sum
	for tuple := range slices.Chunk(c.Tuples, len(c.Vars)) {
		if slices.EqualFunc(tuple, c.Vars, func(v int, x model.Var) bool { return l.m.Domain(x).Contains(v) }) {
			tuples, chosen = append(tuples, tuple), append(chosen, l.boolean())
		}
	}
	exact := l.target != Clausal // exactly one tuple is chosen, and not only one or more
	for i, x := range c.Vars {
		d := l.m.Domain(x)
		if _, ok := l.indicators[x]; !ok && !l.m.IsBool(x) && d.Size() > 1 {
			value := constant(d.Min())
			for j, tuple := range tuples {
				l.add(&value, tuple[i]-d.Min(), chosen[j])
			}
			l.equal(l.values[x], value)
			exact = true
			continue
		}
		supports := map[int][]sum{}
		for j, tuple := range tuples {
			supports[tuple[i]] = append(supports[tuple[i]], chosen[j])
		}
		for v := range d.All() {
			l.support(l.is(x, v), supports[v])
		}
	}
	if exact {
		l.equal(l.total(chosen...), constant(1))
	}
}

// is returns the Boolean "x = v", for an x that is one-hot, Boolean or constant.
func (l *lowerer) is(x model.Var, v int) sum {
	if _, ok := l.indicators[x]; ok {
		return l.within(x, model.Range(v, v))
	}
	if l.m.Domain(x).Size() == 1 {
		return constant(1)
	}
	if v == 0 {
		return l.not(l.values[x])
	}
	return l.values[x]
}

// support says that a value is taken exactly when one of its tuples is chosen.
func (l *lowerer) support(taken sum, tuples []sum) {
	if l.target != Clausal {
		l.equal(l.total(tuples...), taken)
		return
	}
	l.atLeast(l.total(tuples...), taken)
	for _, t := range tuples {
		l.atLeast(taken, t)
	}
}

// extremum says that no variable goes beyond the result, and that one reaches it.
func (l *lowerer) extremum(result model.Var, vars []model.Var, greatest bool) {
	var some sum
	for _, x := range vars {
		low, high, reaches := l.values[result], l.values[x], l.boolean()
		if greatest {
			low, high = high, low
		}
		l.atLeast(high, low)
		l.atLeast(low, high, reaches)
		l.add(&some, 1, reaches)
	}
	l.atLeast(some, constant(1))
}
