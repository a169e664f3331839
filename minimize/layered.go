// Package minimize makes automata as small as their words allow.
//
// [Layered] and [Cyclic] minimise deterministic automata, and [Reduce] shrinks a
// non-deterministic one. [Grammar] goes from a grammar straight to its minimal
// automaton, without the stages between. A minimal automaton is numbered
// canonically: any two with the same words and costs are [nfa.Automaton.Equal].
package minimize

import (
	"context"

	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Layered returns the minimal automaton with the words and costs of a. It merges
// states with equal moves, last layer first, in time linear in the number of
// transitions (Revuz 1992). Costs are first moved as early as they can go (Mohri
// 1997), so that equal futures look equal.
func Layered(ctx context.Context, a *dfa.Layered, b limit.Budget) (*dfa.Layered, error) {
	if a.IsEmpty() || a.Length() == 0 {
		return a, nil
	}
	m := budget.Start(ctx, b, "minimisation")
	costs, rest := a.HasCosts(), a.CostsToFinal()
	rest[0] = 0                            // the first transitions pay for the cheapest word
	class := make([]nfa.State, a.States()) // each state's number in out
	class[a.Final()] = 1
	out := nfa.NewBuilder(a.Alphabet())
	out.SetFinal(1, 0)
	var table intern.Table
	var key []int32
	for i := a.Length() - 1; i >= 0; i-- {
		table.Reset()
		base := nfa.State(out.States())
		if i == 0 {
			base = 0
		}
		for q, end := a.Layer(i); q < end; q++ {
			key = key[:0]
			for _, e := range a.Edges(q) {
				if key = append(key, int32(e.Symbol), int32(class[e.To])); costs {
					key = intern.AppendCost(key, e.Cost+rest[e.To]-rest[q])
				}
			}
			id, fresh := table.ID(key)
			if class[q] = base + nfa.State(id); fresh {
				for _, e := range a.Edges(q) {
					out.AddEdge(class[q], nfa.Edge{Symbol: e.Symbol, To: class[e.To], Cost: e.Cost + rest[e.To] - rest[q]})
				}
			}
			if err := m.Work(len(key)); err != nil {
				return nil, err
			}
		}
	}
	minimal, err := finish(ctx, out, a.Length(), b)
	if err != nil {
		return nil, err
	}
	return &dfa.Layered{Layered: minimal}, nil
}

// finish lays out an automaton with words of length n, numbered canonically.
func finish(ctx context.Context, out *nfa.Builder, n int, b limit.Budget) (*nfa.Layered, error) {
	a, err := out.Build()
	if err != nil {
		return nil, err
	}
	return nfa.Unfold(ctx, a, a.Alphabet().Domains(n), b)
}
