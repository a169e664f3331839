package linear

import (
	"math/bits"
	"slices"

	"github.com/automata/automata/model"
)

// mostIndicators is the size up to which a domain whose values are asked about
// gets a column for each, whether or not the model mentions that many.
const mostIndicators = 256

// variables gives each variable its sum. It returns the indexes of the
// constraints that this settles.
func (l *lowerer) variables(direct []model.Var) map[int]bool {
	for _, x := range direct {
		l.oneHot(x)
	}
	mentions := make([]int, l.m.NumVars()) // of single values
	for c := range l.m.Constraints(0) {
		switch c := c.(type) {
		case model.Member:
			mentions[c.Var]++
		case model.Table:
			for _, x := range c.Vars {
				mentions[x] += len(c.Tuples) / len(c.Vars)
			}
		}
	}
	for x, n := range mentions {
		if x := model.Var(x); n > 0 && !l.m.IsBool(x) && l.m.Domain(x).Size() <= max(n, mostIndicators) {
			l.oneHot(x)
		}
	}
	settled, i := map[int]bool{}, 0
	for c := range l.m.Constraints(0) {
		if c, ok := c.(model.Member); ok && l.alias(c) {
			settled[i] = true
		}
		i++
	}
	o, _ := l.m.Objective()
	index, definition := l.definition()
	for x := range model.Var(l.m.NumVars()) {
		if !l.known[x] && (index < 0 || x != o.Var) && l.failed() == nil {
			l.values[x] = l.integer(x)
		}
	}
	if index >= 0 {
		settled[index] = l.substitute(o, definition)
	}
	return settled
}

// oneHot gives x a column for each value, of which exactly one is 1.
func (l *lowerer) oneHot(x model.Var) {
	if l.known[x] {
		return
	}
	d, first := l.m.Domain(x), len(l.Columns)
	value, count := constant(d.Min()), constant(-1)
	for v := range d.All() {
		if l.failed() != nil {
			return
		}
		is := l.column(Column{Hi: 1, Of: x, Nth: len(l.Columns) - first + 1})
		l.add(&count, 1, is)
		if v != d.Min() {
			value.terms = append(value.terms, Term{v - d.Min(), len(l.Columns) - 1})
			value.hi = v
		}
	}
	l.row(count, true)
	l.values[x], l.known[x], l.indicators[x] = value, true, first
}

// within returns the sum of those columns of a one-hot variable whose values are in set.
func (l *lowerer) within(x model.Var, set model.Domain) sum {
	s, first := sum{hi: 1}, l.indicators[x]
	for _, run := range l.m.Domain(x).Intervals() {
		for v := range set.Intersect(model.Range(run.Lo, run.Hi)).All() {
			s.terms = append(s.terms, Term{1, first + v - run.Lo})
		}
		first += run.Hi - run.Lo + 1
	}
	return s
}

// alias lets the Boolean of c be a column of its variable, if one says the same.
func (l *lowerer) alias(c model.Member) bool {
	b := c.Lit.Var()
	if _, ok := l.indicators[c.Var]; !ok || l.known[b] || l.m.Domain(b).Size() != 2 {
		return false
	}
	d, negated := l.m.Domain(c.Var), c.Lit.Negated()
	set := d.Intersect(c.Set)
	if set.Size() != 1 {
		set, negated = d.Difference(c.Set), !negated
	}
	if set.Size() != 1 {
		return false
	}
	if l.values[b], l.known[b] = l.within(c.Var, set), true; negated {
		l.values[b] = l.not(l.values[b])
	}
	return true
}

// integer returns x as one column, or as its binary digits above its least value.
func (l *lowerer) integer(x model.Var) sum {
	d := l.m.Domain(x)
	lo, hi := d.Min(), d.Max()
	s := constant(lo)
	switch {
	case d.Empty():
		l.row(constant(-1), false)
		return s
	case lo == hi:
	case l.target == Integer || l.m.IsBool(x):
		s = l.column(Column{Lo: lo, Hi: hi, Of: x})
	default:
		for i := range bits.Len(uint(hi - lo)) {
			l.add(&s, 1<<i, l.boolean())
		}
		l.atLeast(constant(hi), s)
		s.hi = hi
	}
	if len(d.Intervals()) > 1 {
		l.choose(s, d.Intervals())
	}
	return s
}

// choose keeps s within one of runs, and returns the Booleans that say which.
func (l *lowerer) choose(s sum, runs []model.Interval) []sum {
	var lo, hi sum
	chosen := make([]sum, len(runs))
	for i, run := range runs {
		chosen[i] = l.boolean()
		l.add(&lo, run.Lo, chosen[i])
		l.add(&hi, run.Hi, chosen[i])
	}
	l.equal(l.total(chosen...), constant(1))
	l.atLeast(s, lo)
	l.atLeast(hi, s)
	return chosen
}

// definition returns the only constraint on the objective's variable, if it is
// linear, and its index. Otherwise the index is -1.
func (l *lowerer) definition() (index int, definition model.Linear) {
	o, ok := l.m.Objective()
	if !ok || l.known[o.Var] {
		return -1, definition
	}
	index, i := -1, 0
	isObjective := func(t model.Term) bool { return t.Var == o.Var }
	for c := range l.m.Constraints(0) {
		var blocked bool
		switch c := c.(type) {
		case model.Linear:
			if slices.ContainsFunc(c.Terms, isObjective) {
				blocked, index, definition = index >= 0, i, c
			}
		case model.Implies:
			blocked = c.If.Var() == o.Var || slices.ContainsFunc(c.Then.Terms, isObjective)
		case model.Clause:
			blocked = slices.ContainsFunc(c, func(lit model.Lit) bool { return lit.Var() == o.Var })
		case model.Member:
			blocked = c.Var == o.Var || c.Lit.Var() == o.Var
		case model.Table:
			blocked = slices.Contains(c.Vars, o.Var)
		case model.Min:
			blocked = c.Result == o.Var || slices.Contains(c.Vars, o.Var)
		case model.Max:
			blocked = c.Result == o.Var || slices.Contains(c.Vars, o.Var)
		}
		if blocked {
			return -1, definition
		}
		i++
	}
	return index, definition
}

// substitute makes the objective the sum that c ties it to, which solvers handle
// far better than a variable. An inequality will do if it is tight at the optimum.
// If c will not do, the objective becomes a variable like any other.
func (l *lowerer) substitute(o model.Objective, c model.Linear) bool {
	coef, rest := 0, constant(c.RHS)
	for _, t := range c.Terms {
		if t.Var == o.Var {
			coef += t.Coef
		} else {
			l.add(&rest, -t.Coef, l.values[t.Var])
		}
	}
	var s sum
	d, ok := l.m.Domain(o.Var), false
	if abs(coef) == 1 && len(d.Intervals()) == 1 && c.Op != model.NE {
		l.add(&s, coef, rest)
		above := (c.Op == model.GE) == (coef == 1) // c says that the variable is at least s
		ok = c.Op == model.EQ || above && !o.Maximize && s.lo >= d.Min() || !above && o.Maximize && s.hi <= d.Max()
	}
	if !ok {
		l.values[o.Var] = l.integer(o.Var)
		return false
	}
	l.values[o.Var] = s
	l.atLeast(s, constant(d.Min()))
	l.atLeast(constant(d.Max()), s)
	return true
}
