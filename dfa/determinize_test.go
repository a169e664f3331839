package dfa_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Subsets are rows of bits over a small alphabet, and sorted lists over a large one.
func TestDeterminizeGivesOneResultByBitsAndByLists(t *testing.T) {
	for seed := range uint64(100) {
		var results []string
		for _, symbols := range []int{2, 2000} {
			r, builder := rand.New(rand.NewPCG(seed, 0)), nfa.NewBuilder(alphabet.Numbers(symbols))
			states := 1 + r.IntN(70)
			for q := range nfa.State(states) {
				for range 1 + r.IntN(2) {
					builder.AddEdge(q, nfa.Edge{Symbol: alphabet.Symbol(r.IntN(2)), To: nfa.State(r.IntN(states))})
				}
				if q%3 == 1 {
					builder.SetFinal(q, 0)
				}
			}
			a, _ := builder.Build()
			d, err := dfa.Determinize(t.Context(), a, limit.Budget{})
			if err != nil || !d.IsDeterministic() {
				t.Fatalf("seed %d: %v", seed, err)
			}
			_, rules, _ := strings.Cut(d.String(), "\n") // after the alphabet
			results = append(results, rules)
		}
		if results[0] != results[1] {
			t.Fatalf("seed %d:\n%s\n%s", seed, results[0], results[1])
		}
	}
}
