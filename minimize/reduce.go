package minimize

import (
	"cmp"
	"context"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Reduce returns a smaller automaton with the words and costs of a. It merges
// states with equal transitions out, last layer first, then states with equal
// transitions in, first layer first, and repeats until nothing changes
// (Narodytska, "Reformulation of Global Constraints", §5.3.6). The result need not
// be the smallest: finding that is NP-hard.
func Reduce(ctx context.Context, a *nfa.Layered, b limit.Budget) (*nfa.Layered, error) {
	if a.IsEmpty() || a.Length() == 0 {
		return a, nil
	}
	m := budget.Start(ctx, b, "the reduction")
	for pass, idle := 0, 0; idle < 2; pass++ {
		class, classes, err := alike(m, a, pass%2 == 0)
		if err != nil {
			return nil, err
		}
		if idle++; classes == a.States() {
			continue
		}
		out := nfa.NewBuilder(a.Alphabet())
		out.SetFinal(class[a.Final()], 0)
		for q, e := range a.All() {
			e.To = class[e.To]
			out.AddEdge(class[q], e)
		}
		if a, err = finish(ctx, out, a.Length(), b); err != nil {
			return nil, err
		}
		idle = 1
	}
	return a, nil
}

// alike gives each state a representative: one with the same transitions out, or
// else in. It also returns how many representatives there are.
func alike(m *budget.Meter, a *nfa.Layered, out bool) ([]nfa.State, int, error) {
	sides := make([][]nfa.Edge, a.States()) // To is the state at the far end
	for q, e := range a.All() {
		if out {
			sides[q] = a.Edges(q)
		} else {
			sides[e.To] = append(sides[e.To], nfa.Edge{Symbol: e.Symbol, To: q, Cost: e.Cost})
		}
	}
	class := make([]nfa.State, a.States())
	var table intern.Table
	var leaders []nfa.State
	var edges []nfa.Edge
	var key []int32
	for i := range nfa.State(a.States()) {
		q := i
		if out {
			q = a.Final() - i
		}
		edges, key = edges[:0], key[:0]
		for _, e := range sides[q] {
			edges = append(edges, nfa.Edge{Symbol: e.Symbol, To: class[e.To], Cost: e.Cost})
		}
		slices.SortFunc(edges, func(x, y nfa.Edge) int {
			return cmp.Or(cmp.Compare(x.Symbol, y.Symbol), cmp.Compare(x.To, y.To), cmp.Compare(x.Cost, y.Cost))
		})
		last := nfa.Edge{Symbol: alphabet.Symbol(-1)}
		for _, e := range edges {
			if e.Symbol != last.Symbol || e.To != last.To {
				key, last = intern.AppendCost(append(key, int32(e.Symbol), int32(e.To)), e.Cost), e
			}
		}
		id, fresh := table.ID(key)
		if fresh {
			leaders = append(leaders, q)
		}
		class[q] = leaders[id]
		if err := m.Work(4 * len(key)); err != nil {
			return nil, 0, err
		}
	}
	return class, len(leaders), nil
}
