package dfa

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/bigrand"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// A Sampler draws words so that each is exactly as likely as any other. It is
// immutable.
type Sampler struct {
	automaton *Layered
	counts    []big.Int // words from each state
}

// NewSampler counts the words that go on from each state of a.
func NewSampler(ctx context.Context, a *Layered, b limit.Budget) (*Sampler, error) {
	m := budget.Start(ctx, b, "the count of words")
	s := &Sampler{a, make([]big.Int, a.States())}
	bytes := 32 * int64(a.States())
	for q := nfa.State(a.States() - 1); q >= 0; q-- {
		sum := &s.counts[q]
		if a.IsFinal(q) {
			sum.SetInt64(1)
		}
		for _, e := range a.Edges(q) {
			sum.Add(sum, &s.counts[e.To])
		}
		bytes += 8 * int64(cap(sum.Bits()))
		if err := m.Size(0, bytes); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Sample returns a random word, or false if there is none.
func (s *Sampler) Sample(r *rand.Rand) (alphabet.Word, bool) {
	if s.automaton.IsEmpty() {
		return nil, false
	}
	word, q := make(alphabet.Word, s.automaton.Length()), nfa.State(0)
	rank := bigrand.Below(r, &s.counts[0]) // the word's place among those that go on from q
	for i := range word {
		edges := s.automaton.Edges(q)
		for rank.Cmp(&s.counts[edges[0].To]) >= 0 {
			rank.Sub(rank, &s.counts[edges[0].To])
			edges = edges[1:]
		}
		word[i], q = edges[0].Symbol, edges[0].To
	}
	return word, true
}
