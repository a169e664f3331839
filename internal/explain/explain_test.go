package explain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/pattern"
)

const length = 5

func everyWord() (words []alphabet.Word) {
	for bits := range alphabet.Symbol(1 << length) {
		words = append(words, alphabet.Word{bits & 1, bits >> 1 & 1, bits >> 2 & 1, bits >> 3 & 1, bits >> 4})
	}
	return words
}

func randomTable(t *testing.T, r *rand.Rand) *dfa.Layered {
	symbols, drop := alphabet.Numbers(2), r.Float64()
	words := slices.DeleteFunc(everyWord(), func(alphabet.Word) bool { return r.Float64() < drop })
	a, err := pattern.CompileLayered(t.Context(), pattern.Table(words...), symbols, symbols.Domains(length), limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestFaultIsFirstAndShortest(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		a := randomTable(t, r)
		for _, w := range everyWord() {
			hopeless := func(from, to int) bool {
				return !slices.ContainsFunc(everyWord(), func(v alphabet.Word) bool { return slices.Equal(v[from:to], w[from:to]) && a.Accepts(v) })
			}
			from, to := Fault(a, w)
			if (from == to) != (a.IsEmpty() || a.Accepts(w)) || from < to && (!hopeless(from, to) || hopeless(from+1, to) || hopeless(0, to-1)) {
				t.Fatalf("%v: %d to %d is not the fault", w, from, to)
			}
		}
	}
}

func TestConflictIsMinimal(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		var parts []*nfa.Automaton
		for range 5 {
			parts = append(parts, &randomTable(t, r).Automaton)
		}
		agree := func(chosen []int) bool {
			return slices.ContainsFunc(everyWord(), func(w alphabet.Word) bool {
				return !slices.ContainsFunc(chosen, func(i int) bool { return !parts[i].Accepts(w) })
			})
		}
		got, err := Conflict(t.Context(), parts, limit.Budget{})
		if err != nil || (got == nil) != agree([]int{0, 1, 2, 3, 4}) || got != nil && agree(got) {
			t.Fatalf("%v is no conflict (%v)", got, err)
		}
		for i := range got {
			if !agree(slices.Delete(slices.Clone(got), i, i+1)) {
				t.Fatalf("%v conflicts without %d", got, got[i])
			}
		}
	}
}
