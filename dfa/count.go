package dfa

import (
	"math/big"

	"github.com/automata/automata/nfa"
)

// Count returns the number of words, with one addition for each transition.
func (a *Layered) Count() *big.Int {
	if a.IsEmpty() {
		return new(big.Int)
	}
	after, here := []big.Int{*big.NewInt(1)}, []big.Int(nil) // words from each state of two layers
	for i := a.Length() - 1; i >= 0; i-- {
		first, end := a.Layer(i)
		for len(here) < int(end-first) {
			here = append(here, big.Int{})
		}
		for q := first; q < end; q++ {
			sum := here[q-first].SetInt64(0)
			for _, e := range a.Edges(q) {
				sum.Add(sum, &after[e.To-end])
			}
		}
		after, here = here, after
	}
	return &after[0]
}

// Count returns the number of words of all lengths, or nil if there is no end to
// them. The automaton must have no dead state, as is so for all that this module
// makes.
func (a *Cyclic) Count() *big.Int {
	total := new(big.Int)
	if a.States() == 0 {
		return total
	}
	waiting := make([]int32, a.States()) // transitions into each state, not yet followed
	for _, e := range a.All() {
		waiting[e.To]++
	}
	if waiting[0] > 0 {
		return nil
	}
	paths, queue := make([]big.Int, a.States()), []nfa.State{0}
	paths[0].SetInt64(1)
	for i := 0; i < len(queue); i++ {
		q := queue[i]
		if a.IsFinal(q) {
			total.Add(total, &paths[q])
		}
		for _, e := range a.Edges(q) {
			paths[e.To].Add(&paths[e.To], &paths[q])
			if waiting[e.To]--; waiting[e.To] == 0 {
				queue = append(queue, e.To)
			}
		}
		paths[q] = big.Int{}
	}
	if len(queue) < a.States() {
		return nil
	}
	return total
}
