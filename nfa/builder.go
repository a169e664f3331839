package nfa

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/intern"
)

// A Builder collects the parts of an [Automaton], in any order. It has as many
// states as the highest one that it has been told of needs.
type Builder struct {
	a      Automaton
	from   []State // the source of each edge
	sorted bool    // from never decreases
	err    error
}

// NewBuilder returns a builder with no states.
func NewBuilder(symbols *alphabet.Alphabet) *Builder {
	return &Builder{a: Automaton{alphabet: symbols}, sorted: true}
}

// AddState adds a state and returns it. The first one is the start.
func (b *Builder) AddState() State {
	b.a.final = append(b.a.final, false)
	return State(len(b.a.final) - 1)
}

// AddEdge adds a transition. Of two that differ only in cost, the cheaper stays.
func (b *Builder) AddEdge(from State, e Edge) {
	if e.Symbol < Epsilon || int(e.Symbol) >= b.a.alphabet.Len() {
		b.err = fmt.Errorf("state %d reads symbol %d, but the alphabet has %d symbols", from, e.Symbol, b.a.alphabet.Len())
	}
	if b.reach(from) && b.reach(e.To) {
		b.sorted = b.sorted && (len(b.from) == 0 || b.from[len(b.from)-1] <= from)
		b.from = append(intern.Grow(b.from, 1), from)
		b.a.edges = append(intern.Grow(b.a.edges, 1), e)
	}
}

// SetFinal lets words end in q, at the given cost.
func (b *Builder) SetFinal(q State, cost int64) {
	if !b.reach(q) {
		return
	}
	b.a.final[q] = true
	if cost == 0 {
		delete(b.a.finalCost, q)
		return
	}
	if b.a.finalCost == nil {
		b.a.finalCost = map[State]int64{}
	}
	b.a.finalCost[q] = cost
}

// States returns the number of states so far.
func (b *Builder) States() int { return len(b.a.final) }

// Bytes returns the memory that b holds, for callers that keep to a budget.
func (b *Builder) Bytes() int64 { return int64(5*len(b.a.final) + 20*cap(b.from)) }

func (b *Builder) reach(q State) bool {
	if q < 0 {
		b.err = fmt.Errorf("state %d is negative", q)
		return false
	}
	for int(q) >= len(b.a.final) {
		b.AddState()
	}
	return true
}

// Build returns the automaton and empties b. It fails if b was given a negative
// state or a symbol outside the alphabet.
func (b *Builder) Build() (*Automaton, error) {
	a, from, sorted, err := b.a, b.from, b.sorted, b.err
	*b = *NewBuilder(a.alphabet)
	if err != nil {
		return nil, err
	}
	a.first = make([]int32, a.States()+1)
	for _, q := range from {
		a.first[q+1]++
	}
	for q := range a.States() {
		a.first[q+1] += a.first[q]
	}
	if !sorted {
		next, edges := slices.Clone(a.first), make([]Edge, len(from))
		for i, q := range from {
			edges[next[q]] = a.edges[i]
			next[q]++
		}
		a.edges = edges
	}
	a.sortEdges()
	return &a, nil
}

// sortEdges puts each state's edges in order and drops the repeated ones.
func (a *Automaton) sortEdges() {
	kept := 0
	for q := range a.States() {
		edges := a.edges[a.first[q]:a.first[q+1]]
		a.first[q] = int32(kept)
		kept += copy(a.edges[kept:], normalize(edges))
	}
	a.first[a.States()] = int32(kept)
	a.edges = a.edges[:kept]
}

func normalize(edges []Edge) []Edge {
	i := 1
	for i < len(edges) && edges[i-1].Symbol < edges[i].Symbol {
		i++
	}
	if i >= len(edges) {
		return edges
	}
	slices.SortFunc(edges, func(x, y Edge) int {
		return cmp.Or(cmp.Compare(x.Symbol, y.Symbol), cmp.Compare(x.To, y.To), cmp.Compare(x.Cost, y.Cost))
	})
	return slices.CompactFunc(edges, func(x, y Edge) bool { return x.Symbol == y.Symbol && x.To == y.To })
}
