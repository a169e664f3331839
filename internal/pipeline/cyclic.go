package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

// AnyLength returns an automaton, perhaps with ε-moves, for rules that fix no
// length. It leaves out the cost lines.
func (j Job) AnyLength(ctx context.Context) (*nfa.Automaton, error) {
	var parts []*nfa.Automaton
	for _, part := range []struct {
		present bool
		build   func(context.Context) (*nfa.Automaton, error)
	}{
		{j.Rules.Grammar != nil || !j.hasRegular(), j.regularGrammar},
		{j.hasRegular(), j.regular},
		{len(j.Rules.At) > 0, j.positions},
	} {
		if !part.present {
			continue
		}
		a, err := part.build(ctx)
		if err != nil {
			return nil, err
		}
		parts = append(parts, a)
	}
	if len(parts) == 1 {
		return parts[0], nil
	}
	return nfa.Intersect(ctx, parts, j.Budget)
}

func (j Job) regularGrammar(ctx context.Context) (*nfa.Automaton, error) {
	a, err := Then(ctx, j, j.productions, nfa.FromGrammar)
	if irregular := (*nfa.IrregularError)(nil); errors.As(err, &irregular) {
		// The normal form calls the parts of a rule A_1, A_2 and so on. The user knows A.
		own := j.Rules.Grammar.Nonterminals()
		for name := &irregular.Nonterminal; !slices.Contains(own, *name) && strings.Contains(*name, "_"); {
			*name = (*name)[:strings.LastIndex(*name, "_")]
		}
		return nil, fmt.Errorf("%w, and %w", ErrNoLength, err)
	}
	return a, err
}

// positions returns the at lines as a chain, with a loop past the last position
// that they name.
func (j Job) positions(ctx context.Context) (*nfa.Automaton, error) {
	last := 0
	for _, at := range j.Rules.At {
		for _, span := range at.Positions {
			if last = max(last, span.Min); span.Max < cfg.Unbounded {
				last = max(last, span.Max)
			}
		}
	}
	if err := j.Budget.Check(limit.Length, int64(last), "an at line"); err != nil {
		return nil, err
	}
	m, out := budget.Start(ctx, j.Budget, "the at lines"), nfa.NewBuilder(j.Rules.Alphabet)
	for i, domain := range j.Rules.Domains(last + 1) {
		out.SetFinal(nfa.State(i), 0)
		for s := range domain.All() {
			out.AddEdge(nfa.State(i), nfa.Edge{Symbol: s, To: nfa.State(min(i+1, last))})
		}
		if err := m.Size(out.States(), out.Bytes()); err != nil {
			return nil, err
		}
	}
	return out.Build()
}

// CyclicDFA returns the subset automaton for rules that fix no length.
func (j Job) CyclicDFA(ctx context.Context) (*dfa.Cyclic, error) {
	return Then(ctx, j, j.AnyLength, dfa.Determinize)
}

// MinimalCyclic returns the minimal automaton for rules that fix no length.
func (j Job) MinimalCyclic(ctx context.Context) (*dfa.Cyclic, error) {
	return Then(ctx, j, j.CyclicDFA, minimize.Cyclic)
}
