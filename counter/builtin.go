package counter

import (
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/model"
)

// JthNonZeroPos returns the automaton for "the jth symbol that is not in zero
// stands at a position in the range", counted from 1. Counter 0, named j, counts
// those symbols up to j. Counter 1, named p, ends as the position.
//
// With [Decomposition.AddBuiltinImplied], its decomposition is domain consistent.
func JthNonZeroPos(symbols *alphabet.Alphabet, zero alphabet.Set, j int, position cfg.Range) (*Automaton, error) {
	if symbols == nil {
		return nil, errNoAlphabet
	}
	if j < 1 {
		return nil, fmt.Errorf("symbols are counted from 1, not from %d", j)
	}
	looking := []Condition{{plus(seen, 1-j), model.LE}}
	a, err := New(Definition{
		Alphabet: symbols, States: []string{"scan"}, Counters: []Counter{{Name: "j"}, {Name: "p"}},
		Transitions: []Transition{
			{On: zero, If: looking, Updates: []Update{{place, plus(place, 1)}}},
			{On: symbols.All(), If: looking, Updates: []Update{{seen, plus(seen, 1)}, {place, plus(place, 1)}}},
			{On: symbols.All()},
		},
		Finals: []Final{{If: append(between(place, position), Condition{plus(seen, -j), model.EQ})}},
	})
	if err != nil {
		return nil, err
	}
	var nonZero []int
	for class, s := range a.samples {
		if !zero.Has(s) {
			nonZero = append(nonZero, class)
		}
	}
	a.builtin = func(d *Decomposition) {
		addPrinted(d, j, nonZero)
		addArrivals(d, j, nonZero)
	}
	return a, nil
}

// The counters of [JthNonZeroPos].
const seen, place = 0, 1

// addPrinted adds the paper's constraints (5), (6) and (8). The domains already
// give (4).
func addPrinted(d *Decomposition, j int, nonZero []int) {
	m, js, ps := d.m, d.Counters[seen], d.Counters[place]
	for i := range js {
		m.Add(model.Linear{Terms: []model.Term{{Coef: 1, Var: js[i]}, {Coef: -1, Var: ps[i]}}, Op: model.LE})
		m.Add(model.Clause{m.Equal(js[i], j), m.Equal(ps[i], i)})
		if 0 < i && i+1 < len(js) {
			here, counts, last := m.Equal(ps[i+1], i), m.In(d.Signature[i-1], model.Values(nonZero...)), m.Equal(js[i-1], j-1)
			m.Add(model.Clause{here.Not(), counts})
			m.Add(model.Clause{here.Not(), last})
			m.Add(model.Clause{here, counts.Not(), last.Not()})
		}
	}
}

// addArrivals restates (8) about the result, in one table with the step of j: the
// result is i exactly when symbol i takes j to its end. These tables share one
// variable each, in a chain, and so they are domain consistent together.
func addArrivals(d *Decomposition, j int, nonZero []int) {
	m, js := d.m, d.Counters[seen]
	for i, s := range d.Signature {
		var rows []int
		for before := range m.Domain(js[i]).All() {
			for class := range d.a.samples {
				after, arrives := before, 0
				if before < j && slices.Contains(nonZero, class) {
					after, arrives = before+1, (before+1)/j
				}
				rows = append(rows, before, class, after, arrives)
			}
		}
		m.Add(model.Table{Vars: []model.Var{js[i], s, js[i+1], m.Indicator(m.Equal(d.Result(place), i+1))}, Tuples: rows})
	}
}

// NGroup returns the automaton for "the number of runs of symbols from the set is
// in the range". Counter 0, named c, ends as that number.
func NGroup(symbols *alphabet.Alphabet, set alphabet.Set, count cfg.Range) (*Automaton, error) {
	if symbols == nil {
		return nil, errNoAlphabet
	}
	const outside, inside = 0, 1
	a, err := New(Definition{
		Alphabet: symbols, States: []string{"outside", "inside"}, Counters: []Counter{{Name: "c"}},
		Transitions: []Transition{
			{From: outside, On: set, To: inside, Updates: []Update{{0, plus(0, 1)}}},
			{From: outside, On: symbols.All(), To: outside},
			{From: inside, On: set, To: inside},
			{From: inside, On: symbols.All(), To: outside},
		},
		Finals: []Final{{outside, between(0, count)}, {inside, between(0, count)}},
	})
	if err != nil {
		return nil, err
	}
	// The paper's constraints (11).
	a.builtin = func(d *Decomposition) {
		for c := d.Counters[0]; len(c) > 2; c = c[1:] {
			growth := []model.Term{{Coef: 1, Var: c[2]}, {Coef: -1, Var: c[0]}}
			d.m.Add(model.Linear{Terms: growth, Op: model.GE})
			d.m.Add(model.Linear{Terms: growth, Op: model.LE, RHS: 1})
		}
	}
	return a, nil
}

var errNoAlphabet = errors.New("a counter automaton needs an alphabet")

// plus returns a counter plus a constant.
func plus(counter, k int) Expr { return Expr{append(make([]int, counter), 1), k} }

// between bounds a counter that is never negative.
func between(counter int, r cfg.Range) []Condition {
	var list []Condition
	if r.Min > 0 {
		list = append(list, Condition{plus(counter, -min(r.Min, cfg.Unbounded)), model.GE})
	}
	if r.Max < cfg.Unbounded {
		list = append(list, Condition{plus(counter, -max(r.Max, -1)), model.LE})
	}
	return list
}
