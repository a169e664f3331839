// Package machine turns a step function into a minimal automaton, by visiting
// the states that words can reach.
package machine

import (
	"context"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

// Unknown stands for a length that is not fixed.
const Unknown = -1

// A Machine is a deterministic automaton whose states are slices of numbers.
type Machine struct {
	Name  string // the subject of a limit's message
	Start []int32

	// Step appends to the empty slice to the state that s leads to, or reports
	// that there is none. Left is the number of symbols after s, or Unknown; a
	// machine may use it to forget what can no longer matter.
	Step func(to, from []int32, s alphabet.Symbol, left int) ([]int32, bool)

	// Accepts reports whether a word may end in the state. Nil means in any.
	Accepts func(state []int32) bool
}

// Cyclic returns a minimal automaton that agrees with m on words of up to
// longest symbols, or on all words if longest is Unknown.
func (m Machine) Cyclic(ctx context.Context, symbols *alphabet.Alphabet, longest int, b limit.Budget) (*dfa.Cyclic, error) {
	w := walker{m, budget.Start(ctx, b, m.Name), nfa.NewBuilder(symbols), nil}
	var table intern.Table
	table.ID(m.Start)
	all, depth, deeper := symbols.All(), 0, nfa.State(1)
	for q := w.out.AddState(); int(q) < table.Len(); q++ {
		if q == deeper {
			depth, deeper = depth+1, nfa.State(table.Len())
		}
		state := table.Key(int32(q))
		w.mark(q, state)
		if depth == longest {
			continue
		}
		if err := w.expand(q, state, all, Unknown, &table, 0); err != nil {
			return nil, err
		}
	}
	a, err := w.out.Build()
	if err != nil {
		return nil, err
	}
	return minimize.Cyclic(ctx, &dfa.Cyclic{Automaton: a}, b)
}

// Layered returns the minimal automaton for the words of m that have one symbol
// from each domain. It holds the states of two layers at a time.
func (m Machine) Layered(ctx context.Context, symbols *alphabet.Alphabet, domains []alphabet.Set, b limit.Budget) (*dfa.Layered, error) {
	if err := b.Check(limit.Length, int64(len(domains)), "the word"); err != nil {
		return nil, err
	}
	w := walker{m, budget.Start(ctx, b, m.Name), nfa.NewBuilder(symbols), nil}
	now, next := new(intern.Table), new(intern.Table)
	now.ID(m.Start)
	all, first := symbols.All(), w.out.AddState()
	for i, domain := range domains {
		base, domain := first+nfa.State(now.Len()), domain.Intersect(all)
		for id := range int32(now.Len()) {
			if err := w.expand(first+nfa.State(id), now.Key(id), domain, len(domains)-i-1, next, base); err != nil {
				return nil, err
			}
		}
		first, now, next = base, next, now
		next.Reset()
	}
	for id := range int32(now.Len()) {
		w.mark(first+nfa.State(id), now.Key(id))
	}
	a, err := w.out.Build()
	if err != nil {
		return nil, err
	}
	layered, err := nfa.Unfold(ctx, a, domains, b)
	if err != nil {
		return nil, err
	}
	return minimize.Layered(ctx, &dfa.Layered{Layered: layered}, b)
}

type walker struct {
	Machine
	meter *budget.Meter
	out   *nfa.Builder
	to    []int32
}

func (w *walker) mark(q nfa.State, state []int32) {
	if w.Accepts == nil || w.Accepts(state) {
		w.out.SetFinal(q, 0)
	}
}

// expand adds the transitions of q. The table numbers their targets, from base.
func (w *walker) expand(q nfa.State, state []int32, domain alphabet.Set, left int, table *intern.Table, base nfa.State) error {
	for s := range domain.All() {
		if to, ok := w.Step(w.to[:0], state, s, left); ok {
			id, _ := table.ID(to)
			w.to = to
			w.out.AddEdge(q, nfa.Edge{Symbol: s, To: base + nfa.State(id)})
		}
		_ = w.meter.Work(len(state)) // a failure sticks, and Size reports it
		if err := w.meter.Size(int(base)+table.Len(), 2*table.Bytes()+w.out.Bytes()); err != nil {
			return err
		}
	}
	return nil
}
