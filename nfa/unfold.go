package nfa

import (
	"context"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
)

// Unfold returns the layered automaton for the words of a that have one symbol
// from each domain, with their costs. [alphabet.Alphabet.Domains] gives domains
// that restrict only the length. Unfolding a layered automaton restricts it.
//
// It copies a state into each layer where a word can reach it, then drops the
// copies that lead nowhere (Pesant 2004), in time linear in the transitions
// copied. States are numbered as a breadth-first search meets them, and a
// deterministic automaton stays deterministic.
func Unfold(ctx context.Context, a *Automaton, domains []alphabet.Set, b limit.Budget) (*Layered, error) {
	n := len(domains)
	if err := b.Check(limit.Length, int64(n), "the word"); err != nil {
		return nil, err
	}
	a, err := RemoveEpsilon(ctx, a, b)
	if err != nil {
		return nil, err
	}
	out := &Layered{Automaton{alphabet: a.alphabet, first: []int32{0}}, make([]State, n+2)}
	if a.States() == 0 || n == 0 && !a.final[0] {
		return out, nil
	}
	if n == 0 && a.FinalCost(0) != 0 {
		out.finalCost = map[State]int64{0: a.FinalCost(0)}
	}
	if err := out.copyLayers(budget.Start(ctx, b, "the unfolded automaton"), a, domains); err != nil {
		return nil, err
	}
	out.dropDead()
	if err := out.checkCosts(); err != nil {
		return nil, err
	}
	return out, nil
}

// copyLayers fills out with the reachable copies of a's states. All final
// states become one, and their costs move to the transitions into them.
func (out *Layered) copyLayers(m *budget.Meter, a *Automaton, domains []alphabet.Set) error {
	copyOf := make([]State, a.States()) // the latest copy; stale if before the layer being filled
	now, next := []State{0}, []State(nil)
	out.edges = make([]Edge, 0, a.Transitions())
	out.layers[1] = 1
	for i, domain := range domains {
		base, last := out.layers[i+1], i == len(domains)-1
		for _, q := range now {
			out.edges = intern.Grow(out.edges, len(a.Edges(q)))
			for _, e := range a.Edges(q) {
				switch {
				case !domain.Has(e.Symbol), last && !a.final[e.To]:
					continue
				case last:
					var err error
					if e.Cost, err = budget.AddCosts(e.Cost, a.FinalCost(e.To)); err != nil {
						return err
					}
					e.To = base
				default:
					if copyOf[e.To] < base {
						copyOf[e.To] = base + State(len(next))
						next = append(next, e.To)
					}
					e.To = copyOf[e.To]
				}
				out.edges = append(out.edges, e)
			}
			out.first = append(out.first, int32(len(out.edges)))
			_ = m.Work(len(a.Edges(q))) // a failure sticks, and Size reports it
			if err := m.Size(int(base)+len(next), int64(16*cap(out.edges)+9*len(out.first))); err != nil {
				return err
			}
		}
		out.layers[i+2] = base + State(len(next))
		if last {
			out.layers[i+2]++
		}
		now, next = next, now[:0]
	}
	out.first = append(out.first, int32(len(out.edges)))
	out.final = make([]bool, len(out.first)-1)
	out.final[out.Final()] = true
	return nil
}

// dropDead removes, in place, the states that cannot reach the final one.
func (out *Layered) dropDead() {
	live := make([]bool, out.States())
	live[out.Final()] = true
	for q := out.Final() - 1; q >= 0; q-- {
		for _, e := range out.Edges(q) {
			live[q] = live[q] || live[e.To]
		}
	}
	live[out.Final()] = live[0]
	number := make([]State, len(live)+1) // live states before each one
	for q, ok := range live {
		number[q+1] = number[q]
		if ok {
			number[q+1]++
		}
	}
	kept := int32(0)
	for q, ok := range live {
		if !ok {
			continue
		}
		edges := out.Edges(State(q))
		out.first[number[q]] = kept
		for _, e := range edges {
			if live[e.To] {
				e.To = number[e.To]
				out.edges[kept] = e
				kept++
			}
		}
	}
	states := int(number[len(live)])
	out.first[states] = kept
	out.first, out.edges, out.final = out.first[:states+1], out.edges[:kept], out.final[len(live)-states:]
	for i, q := range out.layers {
		out.layers[i] = number[q]
	}
	out.sortEdges()
}
