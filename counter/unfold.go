package counter

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/machine"
	"github.com/automata/automata/limit"
)

// Unfold returns the minimal automaton for the words of a that have one symbol
// from each domain. It visits each reachable configuration, which is a state with
// the counters' values, once for each position.
func (a *Automaton) Unfold(ctx context.Context, domains []alphabet.Set, b limit.Budget) (*dfa.Layered, error) {
	var overflow error
	out, err := a.machine(&overflow).Layered(ctx, a.def.Alphabet, domains, b)
	if err = cmp.Or(overflow, err); err != nil {
		return nil, err
	}
	return out, nil
}

// UnfoldWithResult is [Automaton.Unfold] with one more position, whose symbol is
// the last value of a counter, from 0 to most. Posted on the sequence and then a
// variable for the result, it gives domain consistency on that variable too. Its
// alphabet is [alphabet.Numbers].
func (a *Automaton) UnfoldWithResult(ctx context.Context, domains []alphabet.Set, counter, most int, b limit.Budget) (*dfa.Layered, error) {
	if counter < 0 || counter >= len(a.def.Counters) {
		return nil, fmt.Errorf("there is no counter %d", counter)
	}
	if most < 0 {
		return nil, fmt.Errorf("the greatest result %d is negative", most)
	}
	if err := b.Check(limit.Symbols, int64(most), "the result"); err != nil {
		return nil, err
	}
	var overflow error
	m := a.machine(&overflow)
	m.Accepts = nil
	m.Step = func(to, from []int32, s alphabet.Symbol, left int) ([]int32, bool) {
		if left == 0 {
			return to, int32(s) == from[1+counter] && a.accepts(from)
		}
		return a.step(to, from, s, &overflow)
	}
	domains = append(slices.Clone(domains), alphabet.Numbers(most+1).All())
	out, err := m.Layered(ctx, alphabet.Numbers(max(most+1, a.def.Alphabet.Len())), domains, b)
	if err = cmp.Or(overflow, err); err != nil {
		return nil, err
	}
	return out, nil
}

// Expand returns a minimal automaton without counters that agrees with a on the
// words of up to longest symbols. If longest is negative it agrees on all words;
// counters whose exact values matter however large they grow then exhaust the budget.
func (a *Automaton) Expand(ctx context.Context, longest int, b limit.Budget) (*dfa.Cyclic, error) {
	var overflow error
	out, err := a.machine(&overflow).Cyclic(ctx, a.def.Alphabet, max(longest, machine.Unknown), b)
	if err = cmp.Or(overflow, err); err != nil {
		return nil, err
	}
	return out, nil
}

func (a *Automaton) machine(overflow *error) machine.Machine {
	ceilings := a.ceilings()
	return machine.Machine{
		Name: "the counter automaton", Start: a.start(), Accepts: a.accepts,
		Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
			to, ok := a.step(to, from, s, overflow)
			for c := 0; ok && c < len(ceilings); c++ {
				to[1+c] = min(to[1+c], ceilings[c])
			}
			return to, ok
		},
	}
}

// ceilings returns, for each counter, a value past which its growth changes
// nothing. A counter has one if it only grows or is reset, feeds no other, and is
// compared only with constants.
func (a *Automaton) ceilings() []int32 {
	ceilings := make([]int32, len(a.def.Counters))
	compared := func(list []Condition) {
		for _, c := range list {
			terms := termsOf(c.Expr.Coefs)
			for _, t := range terms {
				past := min(max(c.Expr.Const, -c.Expr.Const)+1, math.MaxInt32)
				if len(terms) > 1 {
					past = math.MaxInt32
				}
				ceilings[t.counter] = max(ceilings[t.counter], int32(past))
			}
		}
	}
	for _, f := range a.def.Finals {
		compared(f.If)
	}
	for _, move := range a.def.Transitions {
		compared(move.If)
		for _, u := range move.Updates {
			terms := termsOf(u.Value.Coefs)
			if len(terms) == 1 && terms[0] == (term{1, u.Counter, 0}) && u.Value.Const >= 0 {
				continue
			}
			for _, t := range terms {
				ceilings[t.counter] = math.MaxInt32
			}
		}
	}
	return ceilings
}
