package acyclic

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/bigrand"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
)

// A Sampler draws derivations of a [Graph] uniformly. A word with several
// derivations comes up that many times as often; package dfa draws words
// uniformly, but needs the automaton. A Sampler is immutable.
type Sampler struct {
	graph  *Graph
	counts []big.Int
}

// NewSampler counts the derivations of each node, in one pass over the rules.
func NewSampler(ctx context.Context, g *Graph, b limit.Budget) (*Sampler, error) {
	m := budget.Start(ctx, b, "the count of derivations")
	s := &Sampler{g, make([]big.Int, len(g.nodes))}
	bytes := 32 * int64(len(g.nodes))
	var ways big.Int
	for v := NodeID(len(g.nodes) - 1); v >= 0; v-- {
		for _, r := range g.RulesOf(v) {
			s.counts[v].Add(&s.counts[v], s.ways(&ways, r))
		}
		words := cap(s.counts[v].Bits())
		bytes += 8 * int64(words)
		_ = m.Work(words * len(g.RulesOf(v))) // a failure sticks, and Size reports it
		if err := m.Size(0, bytes); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Sampler) ways(into *big.Int, r Rule) *big.Int {
	if r.Left == cnf.None {
		return into.SetInt64(1)
	}
	return into.Mul(&s.counts[r.Left], &s.counts[r.Right])
}

// Sample returns the word of a random derivation, or false if there is none.
func (s *Sampler) Sample(r *rand.Rand) (alphabet.Word, bool) {
	if s.graph.IsEmpty() {
		return nil, false
	}
	word := make(alphabet.Word, 0, s.graph.length)
	var ways big.Int
	for stack := []NodeID{0}; len(word) < s.graph.length; {
		v := stack[len(stack)-1]
		pick, rules := bigrand.Below(r, &s.counts[v]), s.graph.RulesOf(v)
		for pick.Sub(pick, s.ways(&ways, rules[0])).Sign() >= 0 {
			rules = rules[1:]
		}
		if stack = stack[:len(stack)-1]; rules[0].Left == cnf.None {
			word = append(word, rules[0].Symbol)
		} else {
			stack = append(stack, rules[0].Right, rules[0].Left)
		}
	}
	return word, true
}
