package nfa

import (
	"context"
	"errors"
	"fmt"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
)

// Union returns an automaton with the words of any of the parts, each at its
// cheapest cost. There must be at least one part, and all must have the same
// alphabet. Like [Concat], [Repeat], [Star] and [Reverse], it joins copies of its
// operands by ε-moves (Thompson 1968), in time linear in the result.
func Union(ctx context.Context, parts []*Automaton, b limit.Budget) (*Automaton, error) {
	if err := sameAlphabet(parts); err != nil {
		return nil, err
	}
	j := newJoiner(ctx, parts[0], b, "the union")
	end := j.out.AddState()
	for _, a := range parts {
		j.insert(0, a, end)
	}
	return j.finish(end)
}

// Concat returns an automaton whose words are a word of each part in turn. Their
// costs add up. The parts are as for [Union].
func Concat(ctx context.Context, parts []*Automaton, b limit.Budget) (*Automaton, error) {
	if err := sameAlphabet(parts); err != nil {
		return nil, err
	}
	j := newJoiner(ctx, parts[0], b, "the concatenation")
	at := State(0)
	for _, a := range parts {
		next := j.out.AddState()
		j.insert(at, a, next)
		at = next
	}
	return j.finish(at)
}

// Repeat returns an automaton whose words are from least to most words of a in
// a row. It holds most copies of a.
func Repeat(ctx context.Context, a *Automaton, least, most int, b limit.Budget) (*Automaton, error) {
	if err := b.Check(limit.Repeat, int64(most), "the repeat"); err != nil {
		return nil, err
	}
	j := newJoiner(ctx, a, b, "the repeat")
	at, end := State(0), j.out.AddState()
	for i := 0; i <= most; i++ {
		if i >= least {
			j.out.AddEdge(at, Edge{Epsilon, end, 0})
		}
		if i < most {
			next := j.out.AddState()
			j.insert(at, a, next)
			at = next
		}
	}
	return j.finish(end)
}

// Star returns an automaton whose words are any number of words of a in a row.
func Star(ctx context.Context, a *Automaton, b limit.Budget) (*Automaton, error) {
	j := newJoiner(ctx, a, b, "the repeat")
	j.insert(0, a, 0)
	return j.finish(0)
}

// Reverse returns an automaton with the words of a read backwards, at their costs.
func Reverse(ctx context.Context, a *Automaton, b limit.Budget) (*Automaton, error) {
	j := newJoiner(ctx, a, b, "the reversal")
	for q := range State(a.States()) {
		if a.final[q] {
			j.out.AddEdge(0, Edge{Epsilon, q + 1, a.FinalCost(q)})
		}
		for _, e := range a.Edges(q) {
			j.out.AddEdge(e.To+1, Edge{e.Symbol, q + 1, e.Cost})
		}
		if err := j.check(len(a.Edges(q))); err != nil {
			return nil, err
		}
	}
	return j.finish(1)
}

// UnionLayered is [Union] for layered automata of one length.
func UnionLayered(ctx context.Context, parts []*Layered, b limit.Budget) (*Layered, error) {
	if err := sameLength(parts); err != nil {
		return nil, err
	}
	a, err := Union(ctx, plain(parts), b)
	if err != nil {
		return nil, err
	}
	return Unfold(ctx, a, a.alphabet.Domains(parts[0].Length()), b)
}

// ConcatLayered is [Concat] for layered automata. Their lengths add up.
func ConcatLayered(ctx context.Context, parts []*Layered, b limit.Budget) (*Layered, error) {
	n := 0
	for _, a := range parts {
		n += a.Length()
	}
	if err := b.Check(limit.Length, int64(n), "the word"); err != nil {
		return nil, err
	}
	a, err := Concat(ctx, plain(parts), b)
	if err != nil {
		return nil, err
	}
	return Unfold(ctx, a, a.alphabet.Domains(n), b)
}

// ReverseLayered is [Reverse] for a layered automaton.
func ReverseLayered(ctx context.Context, a *Layered, b limit.Budget) (*Layered, error) {
	r, err := Reverse(ctx, &a.Automaton, b)
	if err != nil {
		return nil, err
	}
	return Unfold(ctx, r, a.alphabet.Domains(a.Length()), b)
}

// A joiner builds an automaton from copies of others. It starts with state 0.
type joiner struct {
	out *Builder
	m   *budget.Meter
}

func newJoiner(ctx context.Context, like *Automaton, b limit.Budget, what string) joiner {
	j := joiner{NewBuilder(like.alphabet), budget.Start(ctx, b, what)}
	j.out.AddState()
	return j
}

// insert adds a copy of a that leads from one state to another.
func (j joiner) insert(from State, a *Automaton, to State) {
	base := State(j.out.States())
	if a.States() == 0 || j.m.Size(int(base)+a.States(), j.out.Bytes()+20*int64(a.Transitions())) != nil {
		return
	}
	j.out.reach(base + State(a.States()) - 1)
	j.out.AddEdge(from, Edge{Epsilon, base, 0})
	for q := range State(a.States()) {
		if a.final[q] {
			j.out.AddEdge(base+q, Edge{Epsilon, to, a.FinalCost(q)})
		}
		for _, e := range a.Edges(q) {
			j.out.AddEdge(base+q, Edge{e.Symbol, base + e.To, e.Cost})
		}
	}
	_ = j.check(a.Transitions()) // a failure sticks, and finish reports it
}

func (j joiner) check(work int) error {
	if err := j.m.Work(work); err != nil {
		return err
	}
	return j.m.Size(j.out.States(), j.out.Bytes())
}

func (j joiner) finish(final State) (*Automaton, error) {
	if err := j.m.Err(); err != nil {
		return nil, err
	}
	j.out.SetFinal(final, 0)
	return j.out.Build()
}

func plain(parts []*Layered) []*Automaton {
	out := make([]*Automaton, len(parts))
	for i, a := range parts {
		out[i] = &a.Automaton
	}
	return out
}

func sameAlphabet(parts []*Automaton) error {
	if len(parts) == 0 {
		return errors.New("there are no automata to combine")
	}
	for i, a := range parts {
		if !a.alphabet.Equal(parts[0].alphabet) {
			return fmt.Errorf("automata 1 and %d have different alphabets", i+1)
		}
	}
	return nil
}

func sameLength(parts []*Layered) error {
	for i, a := range parts {
		if a.Length() != parts[0].Length() {
			return fmt.Errorf("automata 1 and %d have different lengths, %d and %d", i+1, parts[0].Length(), a.Length())
		}
	}
	return nil
}
