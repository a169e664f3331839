package nfa_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/oracle"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// The oracle reads an automaton as a grammar, and shares nothing with Unfold.
func TestUnfoldKeepsWordsAndCostsThroughEpsilonCycles(t *testing.T) {
	symbols, refused := alphabet.Numbers(2), 0
	for seed := range uint64(1500) {
		r, builder := rand.New(rand.NewPCG(seed, 0)), nfa.NewBuilder(symbols)
		state := func() nfa.State { return nfa.State(r.IntN(1 + int(seed%4))) }
		builder.SetFinal(state(), r.Int64N(5)-2)
		for range r.IntN(10) {
			builder.AddEdge(state(), nfa.Edge{Symbol: alphabet.Symbol(r.IntN(3) - 1), To: state(), Cost: r.Int64N(7) - 1})
		}
		a, _ := builder.Build()
		domains := oracle.Domains(r, symbols, r.IntN(5))
		unfolded, err := nfa.Unfold(t.Context(), a, domains, limit.Budget{})
		if err != nil && strings.Contains(err.Error(), "negative cost") {
			refused++
			continue
		}
		got := oracle.LanguageOf(symbols, symbols.Domains(len(domains)), unfolded.Cost)
		if diff := cmp.Diff(oracle.Derived(a.CFG(), domains), got); diff != "" || nfa.Trim(&unfolded.Automaton).States() != unfolded.States() {
			t.Fatalf("seed %d, %v:\n%s%s", seed, err, a, diff)
		}
	}
	if refused == 0 || refused > 300 {
		t.Errorf("%d automata had a negative cycle", refused)
	}
}

func TestOnlyANegativeCycleThatAWordCanUseIsRefused(t *testing.T) {
	for _, final := range []nfa.State{0, 1} {
		builder := nfa.NewBuilder(alphabet.Numbers(1))
		builder.AddEdge(0, nfa.Edge{Symbol: nfa.Epsilon, To: 1})
		builder.AddEdge(1, nfa.Edge{Symbol: nfa.Epsilon, To: 1, Cost: -1})
		builder.SetFinal(final, 0)
		a, _ := builder.Build()
		if _, err := nfa.RemoveEpsilon(t.Context(), a, limit.Budget{}); (err != nil) != (final == 1) {
			t.Errorf("final state %d: got %v", final, err)
		}
	}
}

func TestMistakesAreErrors(t *testing.T) {
	for want, e := range map[string]nfa.Edge{"the alphabet has 1 symbols": {Symbol: 1}, "is negative": {To: -1}, "too large": {Cost: math.MaxInt64 / 4}} {
		builder := nfa.NewBuilder(alphabet.Numbers(1))
		builder.SetFinal(0, 0)
		builder.AddEdge(0, e)
		a, err := builder.Build()
		if err == nil {
			_, err = nfa.Unfold(t.Context(), a, a.Alphabet().Domains(5), limit.Budget{})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", e, err, want)
		}
	}
}
