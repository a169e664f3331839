package nfa

import (
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
)

// A Layered automaton reads words of one length n. Its states are numbered
// layer by layer, and each transition leads from a layer i to layer i+1, reading
// the symbol at index i. Layer 0 holds the start and layer n the one final state.
// Every state lies on a path between them, so an automaton with no words has no
// states. The costs on any path are safe to add in an int64.
type Layered struct {
	Automaton
	layers []State // layer i is the states from layers[i] up to layers[i+1]
}

// Length returns the length of the words.
func (a *Layered) Length() int { return len(a.layers) - 2 }

// Layer returns the states of layer i, from first up to but not including end.
// There are Length()+1 layers.
func (a *Layered) Layer(i int) (first, end State) { return a.layers[i], a.layers[i+1] }

// IsEmpty reports whether a accepts no word.
func (a *Layered) IsEmpty() bool { return a.States() == 0 }

// Final returns the final state, which is the last. The automaton must not be empty.
func (a *Layered) Final() State { return State(a.States() - 1) }

// layerEdges returns the edges that read index i.
func (a *Layered) layerEdges(i int) []Edge {
	return a.edges[a.first[a.layers[i]]:a.first[a.layers[i+1]]]
}

// Domains returns the symbols that some word has at each index.
func (a *Layered) Domains() []alphabet.Set {
	domains := make([]alphabet.Set, a.Length())
	var symbols []alphabet.Symbol
	for i := range domains {
		symbols = symbols[:0]
		for _, e := range a.layerEdges(i) {
			symbols = append(symbols, e.Symbol)
		}
		domains[i] = alphabet.SetOf(symbols...)
	}
	return domains
}

// WithoutCosts returns a with every cost set to 0.
func (a *Layered) WithoutCosts() *Layered { return &Layered{*a.Automaton.WithoutCosts(), a.layers} }

// AddCosts returns a with cost(i, s) added to each transition that reads s at
// index i. It fails if a word's cost could overflow.
func (a *Layered) AddCosts(cost func(i int, s alphabet.Symbol) int64) (*Layered, error) {
	sum := *a
	sum.edges = slices.Clone(a.edges)
	for i := range a.Length() {
		edges := sum.layerEdges(i)
		for j, e := range edges {
			var err error
			if edges[j].Cost, err = budget.AddCosts(e.Cost, cost(i, e.Symbol)); err != nil {
				return nil, err
			}
		}
	}
	if err := sum.checkCosts(); err != nil {
		return nil, err
	}
	return &sum, nil
}

// checkCosts adds up the largest cost of each layer, whatever its sign.
func (a *Layered) checkCosts() error {
	total := int64(0)
	for i := range a.Length() + 1 {
		least, most := int64(0), int64(0)
		for _, e := range a.layerEdges(i) {
			least, most = min(least, e.Cost), max(most, e.Cost)
		}
		if i == a.Length() && !a.IsEmpty() {
			least, most = a.FinalCost(a.Final()), a.FinalCost(a.Final())
		}
		err := budget.CheckCosts(least, most, 1)
		if err == nil {
			total, err = budget.AddCosts(total, max(most, -least))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// CostsToFinal returns, for each state, the cost of the cheapest way to finish
// a word from it. Element 0 is the cost of the cheapest word.
func (a *Layered) CostsToFinal() []int64 {
	rest := make([]int64, a.States())
	if a.IsEmpty() {
		return rest
	}
	rest[a.Final()] = a.FinalCost(a.Final())
	for q := a.Final() - 1; q >= 0; q-- {
		rest[q] = budget.Infinite
		for _, e := range a.Edges(q) {
			rest[q] = min(rest[q], e.Cost+rest[e.To])
		}
	}
	return rest
}

// Cost returns the cost of the cheapest path that reads w, if there is one.
func (a *Layered) Cost(w alphabet.Word) (cost int64, ok bool) {
	if a.IsEmpty() || len(w) != a.Length() {
		return 0, false
	}
	now, next := []Edge{{}}, []Edge(nil) // the states reached, with what each has cost
	for _, s := range w {
		for _, at := range now {
			for _, e := range a.Edges(at.To) {
				if e.Symbol == s {
					next = append(next, Edge{s, e.To, at.Cost + e.Cost})
				}
			}
		}
		if now, next = normalize(next), now[:0]; len(now) == 0 {
			return 0, false
		}
	}
	return now[0].Cost + a.FinalCost(a.Final()), true
}
