package minimize

import (
	"context"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Cyclic returns the minimal automaton with the words of a. It is Hopcroft's
// partition refinement (1971), in time O(m log n) for m transitions and n states.
// Missing transitions cost nothing: both first blocks are used as splitters, in
// place of a dead state (Béal and Crochemore 2008).
func Cyclic(ctx context.Context, a *dfa.Cyclic, b limit.Budget) (*dfa.Cyclic, error) {
	t := nfa.Trim(a.Automaton)
	if t.States() == 0 {
		return &dfa.Cyclic{Automaton: t}, nil
	}
	p := newPartition(t.States())
	for q := range nfa.State(t.States()) {
		if t.IsFinal(q) {
			p.mark(q)
		}
	}
	p.split()
	if err := p.refine(budget.Start(ctx, b, "minimisation"), t); err != nil {
		return nil, err
	}
	// States are in breadth-first order, so their blocks' first members are too.
	number := make([]nfa.State, len(p.blocks)) // plus one
	var leaders []nfa.State
	for q, at := range p.places {
		if number[at.block] == 0 {
			leaders = append(leaders, nfa.State(q))
			number[at.block] = nfa.State(len(leaders))
		}
	}
	if len(leaders) == t.States() {
		return &dfa.Cyclic{Automaton: t}, nil
	}
	out := nfa.NewBuilder(t.Alphabet())
	for i, q := range leaders {
		if t.IsFinal(q) {
			out.SetFinal(nfa.State(i), 0)
		}
		for _, e := range t.Edges(q) {
			out.AddEdge(nfa.State(i), nfa.Edge{Symbol: e.Symbol, To: number[p.places[e.To].block] - 1})
		}
	}
	minimal, err := out.Build()
	if err != nil {
		return nil, err
	}
	return &dfa.Cyclic{Automaton: minimal}, nil
}

// A partition keeps each block's states side by side, the marked ones first.
type partition struct {
	states  []nfa.State
	places  []place
	blocks  []block
	touched []int32
	waiting []int32 // blocks not yet used as splitters
}

type place struct{ index, block int32 }

type block struct{ first, unmarked, end int32 }

func newPartition(n int) *partition {
	p := &partition{states: make([]nfa.State, n), places: make([]place, n), waiting: []int32{0}}
	p.blocks = append(make([]block, 0, n), block{end: int32(n)})
	for q := range n {
		p.states[q], p.places[q].index = nfa.State(q), int32(q)
	}
	return p
}

// mark marks a state that is not yet marked.
func (p *partition) mark(q nfa.State) {
	at := &p.places[q]
	b := &p.blocks[at.block]
	if b.end-b.first == 1 {
		return
	}
	if b.unmarked == b.first {
		p.touched = append(p.touched, at.block)
	}
	other := p.states[b.unmarked]
	p.states[at.index], p.places[other].index = other, at.index
	p.states[b.unmarked], at.index = q, b.unmarked
	b.unmarked++
}

// split parts each block's marked states from the rest. The smaller part
// becomes the new block, and waits to be a splitter.
func (p *partition) split() {
	for _, i := range p.touched {
		b := p.blocks[i]
		small, large := block{b.first, b.first, b.unmarked}, block{b.unmarked, b.unmarked, b.end}
		if b.unmarked-b.first > b.end-b.unmarked {
			small, large = large, small
		}
		if p.blocks[i] = large; small.first == small.end {
			continue
		}
		for _, q := range p.states[small.first:small.end] {
			p.places[q].block = int32(len(p.blocks))
		}
		p.waiting = append(p.waiting, int32(len(p.blocks)))
		p.blocks = append(p.blocks, small)
	}
	p.touched = p.touched[:0]
}

// refine splits blocks until the states of each one move alike.
func (p *partition) refine(m *budget.Meter, a *nfa.Automaton) error {
	type arrival struct {
		from   nfa.State
		symbol alphabet.Symbol
	}
	ends := make([]int32, a.States()+2) // the arrivals at q are arrivals[ends[q]:ends[q+1]]
	for _, e := range a.All() {
		ends[e.To+2]++
	}
	for q := range a.States() {
		ends[q+2] += ends[q+1]
	}
	arrivals := make([]arrival, a.Transitions())
	for q, e := range a.All() {
		arrivals[ends[e.To+1]] = arrival{q, e.Symbol}
		ends[e.To+1]++
	}
	sources := make([][]nfa.State, a.Alphabet().Len())
	var symbols []alphabet.Symbol
	for len(p.waiting) > 0 && len(p.blocks) < a.States() {
		splitter := p.blocks[p.waiting[len(p.waiting)-1]]
		p.waiting, symbols = p.waiting[:len(p.waiting)-1], symbols[:0]
		for _, q := range p.states[splitter.first:splitter.end] {
			for _, in := range arrivals[ends[q]:ends[q+1]] {
				if len(sources[in.symbol]) == 0 {
					symbols = append(symbols, in.symbol)
				}
				sources[in.symbol] = append(sources[in.symbol], in.from)
			}
		}
		for _, s := range symbols {
			for _, q := range sources[s] {
				p.mark(q)
			}
			p.split()
			if err := m.Work(4 * len(sources[s])); err != nil {
				return err
			}
			sources[s] = sources[s][:0]
		}
	}
	return nil
}
