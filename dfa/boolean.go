package dfa

import (
	"context"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Intersect is [nfa.Intersect] for deterministic automata.
func Intersect(ctx context.Context, parts []*Cyclic, b limit.Budget) (*Cyclic, error) {
	a, err := nfa.Intersect(ctx, cyclicParts(parts), b)
	if err != nil {
		return nil, err
	}
	return &Cyclic{a}, nil
}

// IntersectLayered is [nfa.IntersectLayered] for deterministic automata. The
// costs of the parts add up.
func IntersectLayered(ctx context.Context, parts []*Layered, b limit.Budget) (*Layered, error) {
	a, err := nfa.IntersectLayered(ctx, layeredParts(parts), b)
	if err != nil {
		return nil, err
	}
	return &Layered{a}, nil
}

// Union is [nfa.Union] for deterministic automata. The result has a state for
// each tuple of states that a word reaches.
func Union(ctx context.Context, parts []*Cyclic, b limit.Budget) (*Cyclic, error) {
	a, err := nfa.Union(ctx, cyclicParts(parts), b)
	if err != nil {
		return nil, err
	}
	return Determinize(ctx, a, b)
}

// UnionLayered is [nfa.UnionLayered] for deterministic automata. A word costs
// the least that it does in any part.
func UnionLayered(ctx context.Context, parts []*Layered, b limit.Budget) (*Layered, error) {
	a, err := nfa.UnionLayered(ctx, layeredParts(parts), b)
	if err != nil {
		return nil, err
	}
	return DeterminizeLayered(ctx, a, b)
}

// Complement returns an automaton with the words that a does not have, in time
// linear in its states times its symbols.
func Complement(ctx context.Context, a *Cyclic, b limit.Budget) (*Cyclic, error) {
	c, err := complement(ctx, a.Automaton, b)
	if err != nil {
		return nil, err
	}
	return &Cyclic{nfa.Trim(c)}, nil
}

// ComplementLayered returns an automaton with the words of a's length that a
// does not have. They cost nothing.
func ComplementLayered(ctx context.Context, a *Layered, b limit.Budget) (*Layered, error) {
	c, err := complement(ctx, &a.Automaton, b)
	if err != nil {
		return nil, err
	}
	layered, err := nfa.Unfold(ctx, c, a.Alphabet().Domains(a.Length()), b)
	if err != nil {
		return nil, err
	}
	return &Layered{layered}, nil
}

// Difference returns an automaton with the words of a that minus does not have.
func Difference(ctx context.Context, a, minus *Cyclic, b limit.Budget) (*Cyclic, error) {
	others, err := Complement(ctx, minus, b)
	if err != nil {
		return nil, err
	}
	return Intersect(ctx, []*Cyclic{a, others}, b)
}

// DifferenceLayered is [Difference] for layered automata of one length. The
// words keep the costs that they have in a.
func DifferenceLayered(ctx context.Context, a, minus *Layered, b limit.Budget) (*Layered, error) {
	others, err := ComplementLayered(ctx, minus, b)
	if err != nil {
		return nil, err
	}
	return IntersectLayered(ctx, []*Layered{a, others}, b)
}

// complement sends the missing transitions to a new state, and swaps final
// states with the others.
func complement(ctx context.Context, a *nfa.Automaton, b limit.Budget) (*nfa.Automaton, error) {
	m := budget.Start(ctx, b, "the complement")
	k, sink := a.Alphabet().Len(), nfa.State(a.States())
	if err := m.Size(a.States()+1, 20*int64(a.States()+1)*int64(k)); err != nil {
		return nil, err
	}
	out := nfa.NewBuilder(a.Alphabet())
	for q := range sink + 1 {
		out.AddState()
		var edges []nfa.Edge
		if q < sink {
			edges = a.Edges(q)
		}
		if q == sink || !a.IsFinal(q) {
			out.SetFinal(q, 0)
		}
		for s := range alphabet.Symbol(k) {
			to := sink
			if len(edges) > 0 && edges[0].Symbol == s {
				to, edges = edges[0].To, edges[1:]
			}
			out.AddEdge(q, nfa.Edge{Symbol: s, To: to})
		}
		if err := m.Work(k); err != nil {
			return nil, err
		}
	}
	return out.Build()
}

func cyclicParts(parts []*Cyclic) []*nfa.Automaton {
	out := make([]*nfa.Automaton, len(parts))
	for i, a := range parts {
		out[i] = a.Automaton
	}
	return out
}

func layeredParts(parts []*Layered) []*nfa.Layered {
	out := make([]*nfa.Layered, len(parts))
	for i, a := range parts {
		out[i] = a.Layered
	}
	return out
}
