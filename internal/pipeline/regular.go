package pipeline

import (
	"context"

	"github.com/automata/automata/dfa"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

// hasRegular reports whether the rules have parts that are automata by nature.
func (j Job) hasRegular() bool { return j.Rules.Automaton != nil }

// regular returns one automaton for those parts, for words of any length.
func (j Job) regular(context.Context) (*nfa.Automaton, error) { return j.given(), nil }

// given returns the automaton that was read as input.
func (j Job) given() *nfa.Automaton {
	if j.costs {
		return j.Rules.Automaton
	}
	return j.Rules.Automaton.WithoutCosts()
}

// regularLayered returns the minimal automaton for those parts within the domains.
func (j Job) regularLayered(ctx context.Context) (*dfa.Layered, error) {
	a, err := nfa.Unfold(ctx, j.given(), j.Domains, j.Budget)
	if err != nil {
		return nil, err
	}
	d, err := dfa.DeterminizeLayered(ctx, a, j.Budget)
	if err != nil {
		return nil, err
	}
	return minimize.Layered(ctx, d, j.Budget)
}
