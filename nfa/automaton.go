// Package nfa holds finite automata that need not be deterministic.
//
// An [Automaton] may have cycles and ε-moves. A [Layered] automaton reads words
// of one length and has a layer of states for each position: it is the type
// that every rule ends as, and that constraints and exporters take. [Unfold]
// turns the first into the second.
//
// Transitions and final states may carry costs. A word costs its cheapest path.
package nfa

import (
	"iter"
	"slices"

	"github.com/automata/automata/alphabet"
)

// A State is a state's number, from 0. State 0 is the start.
type State int32

// Epsilon is the symbol of a transition that reads nothing.
const Epsilon alphabet.Symbol = -1

// An Edge is a transition, seen from the state that it leaves.
type Edge struct {
	Symbol alphabet.Symbol
	To     State
	Cost   int64
}

// An Automaton is an immutable finite automaton. One with no states accepts
// nothing. A [Builder] makes one.
type Automaton struct {
	alphabet  *alphabet.Alphabet
	first     []int32 // the edges of q are edges[first[q]:first[q+1]]
	edges     []Edge
	final     []bool
	finalCost map[State]int64 // only those that are not zero
}

// Alphabet returns the symbols that a reads.
func (a *Automaton) Alphabet() *alphabet.Alphabet { return a.alphabet }

// States returns the number of states.
func (a *Automaton) States() int { return len(a.final) }

// Transitions returns the number of transitions.
func (a *Automaton) Transitions() int { return len(a.edges) }

// Edges returns the transitions that leave q, ordered by symbol (ε first) and
// then by target, with no two alike. The caller must not change them.
func (a *Automaton) Edges(q State) []Edge { return a.edges[a.first[q]:a.first[q+1]:a.first[q+1]] }

// All yields every transition with the state that it leaves, in order.
func (a *Automaton) All() iter.Seq2[State, Edge] {
	return func(yield func(State, Edge) bool) {
		for q := range State(a.States()) {
			for _, e := range a.Edges(q) {
				if !yield(q, e) {
					return
				}
			}
		}
	}
}

// IsFinal reports whether a word may end in q.
func (a *Automaton) IsFinal(q State) bool { return a.final[q] }

// FinalCost returns what it costs to end a word in q.
func (a *Automaton) FinalCost(q State) int64 { return a.finalCost[q] }

// HasCosts reports whether any transition or final state costs other than 0.
func (a *Automaton) HasCosts() bool {
	least, most := a.costRange()
	return least != 0 || most != 0
}

// HasEpsilon reports whether any transition reads nothing.
func (a *Automaton) HasEpsilon() bool {
	return slices.ContainsFunc(a.edges, func(e Edge) bool { return e.Symbol == Epsilon })
}

// IsDeterministic reports whether a has no ε-moves and at most one transition
// for each state and symbol.
func (a *Automaton) IsDeterministic() bool {
	for q := range State(a.States()) {
		last := Epsilon
		for _, e := range a.Edges(q) {
			if e.Symbol == last {
				return false
			}
			last = e.Symbol
		}
	}
	return true
}

// Equal reports whether a and b are the same automaton, state for state.
// Minimal deterministic automata are numbered canonically, so for them this
// decides whether they have the same words.
func (a *Automaton) Equal(b *Automaton) bool {
	if !a.alphabet.Equal(b.alphabet) || !slices.Equal(a.final, b.final) ||
		!slices.Equal(a.first, b.first) || !slices.Equal(a.edges, b.edges) {
		return false
	}
	for q := range State(a.States()) {
		if a.final[q] && a.FinalCost(q) != b.FinalCost(q) {
			return false
		}
	}
	return true
}

// Accepts reports whether some path reads w and ends in a final state.
func (a *Automaton) Accepts(w alphabet.Word) bool {
	if a.States() == 0 {
		return false
	}
	seen := map[State]bool{0: true}
	now := []State{0}
	follow := func(q State, s alphabet.Symbol, into []State) []State {
		for _, e := range a.Edges(q) {
			if e.Symbol == s && !seen[e.To] {
				seen[e.To] = true
				into = append(into, e.To)
			}
		}
		return into
	}
	for i := 0; ; i++ {
		for j := 0; j < len(now); j++ {
			now = follow(now[j], Epsilon, now)
		}
		if i == len(w) {
			return slices.ContainsFunc(now, a.IsFinal)
		}
		if w[i] < 0 {
			return false
		}
		clear(seen)
		var next []State
		for _, q := range now {
			next = follow(q, w[i], next)
		}
		now = next
	}
}

// WithoutCosts returns a with every cost set to 0.
func (a *Automaton) WithoutCosts() *Automaton {
	if !a.HasCosts() {
		return a
	}
	free := *a
	free.edges, free.finalCost = slices.Clone(a.edges), nil
	for i := range free.edges {
		free.edges[i].Cost = 0
	}
	return &free
}

// costRange returns bounds on all costs in a, with least ≤ 0 ≤ most.
func (a *Automaton) costRange() (least, most int64) {
	for _, e := range a.edges {
		least, most = min(least, e.Cost), max(most, e.Cost)
	}
	for _, c := range a.finalCost {
		least, most = min(least, c), max(most, c)
	}
	return least, most
}
