// Package dfa holds deterministic automata: the subset construction that makes
// them, the Boolean operations on them, and counting, listing and sampling of
// their words. They are partial: a missing transition rejects.
package dfa

import (
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/nfa"
)

// A Cyclic automaton is deterministic, reads words of any length, and has no
// costs. [Determinize] makes one; the field must hold nothing else.
type Cyclic struct{ *nfa.Automaton }

// A Layered automaton is deterministic and reads words of one length, each on
// one path that carries its cost. [DeterminizeLayered] makes one; the field must
// hold nothing else.
type Layered struct{ *nfa.Layered }

// Next returns the state that s leads to from q, if any.
func (a *Cyclic) Next(q nfa.State, s alphabet.Symbol) (nfa.State, bool) { return next(a.Edges(q), s) }

// Next returns the state that s leads to from q, if any.
func (a *Layered) Next(q nfa.State, s alphabet.Symbol) (nfa.State, bool) { return next(a.Edges(q), s) }

func next(edges []nfa.Edge, s alphabet.Symbol) (nfa.State, bool) {
	i, ok := slices.BinarySearchFunc(edges, s, func(e nfa.Edge, s alphabet.Symbol) int { return int(e.Symbol) - int(s) })
	if !ok {
		return 0, false
	}
	return edges[i].To, true
}
