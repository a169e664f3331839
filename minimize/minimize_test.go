package minimize_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/oracle"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

func ExampleGrammar() {
	ctx, b := context.Background(), limit.Budget{}
	s := cfg.Name("S")
	g, _ := cfg.New(nil, "S", cfg.Rule{Head: "S", Body: cfg.Alt(cfg.Seq(s, s), cfg.OneOf("a", "b"))})
	normal, _ := cnf.Normalize(ctx, g, b)
	a, _ := minimize.Grammar(ctx, normal, g.Alphabet().Domains(50), b)
	fmt.Println(a.States(), "states,", a.Count(), "words")
	// Output: 51 states, 1125899906842624 words
}

func randomNFA(r *rand.Rand) *nfa.Automaton {
	out, n := nfa.NewBuilder(alphabet.Numbers(2)), 1+r.IntN(7)
	for q := range nfa.State(n) {
		if out.AddState(); r.IntN(3) == 0 {
			out.SetFinal(q, 0)
		}
	}
	for range r.IntN(4 * n) {
		out.AddEdge(nfa.State(r.IntN(n)), nfa.Edge{Symbol: alphabet.Symbol((r.IntN(7)+2)/3 - 1), To: nfa.State(r.IntN(n))})
	}
	a, _ := out.Build()
	return a
}

// Reversing and determinising twice is Brzozowski's way to minimise, and shares
// nothing with Hopcroft's. The fresh start of a reversal can leave one state over.
func TestCyclicAgreesWithBrzozowski(t *testing.T) {
	ctx, b := t.Context(), limit.Budget{}
	for seed := range uint64(2000) {
		a := randomNFA(rand.New(rand.NewPCG(seed, 0)))
		d, err := dfa.Determinize(ctx, a, b)
		minimal, other := minimize.Cyclic(ctx, d, b)
		if err = errors.Join(err, other); err != nil {
			t.Fatal(err)
		}
		twice := d
		for range 2 {
			reversed, _ := nfa.Reverse(ctx, twice.Automaton, b)
			twice, _ = dfa.Determinize(ctx, reversed, b)
		}
		again, _ := minimize.Cyclic(ctx, twice, b)
		if extra := twice.States() - minimal.States(); extra < 0 || extra > 1 || !again.Equal(minimal.Automaton) || !distinguishable(minimal) {
			t.Fatalf("seed %d: not minimal, or not canonical:\n%s", seed, minimal)
		}
		for w := range oracle.Words(a.Alphabet().Domains(int(seed % 7))) {
			if a.Accepts(w) != minimal.Accepts(w) {
				t.Fatalf("seed %d: they differ on %v", seed, w)
			}
		}
	}
}

// distinguishable reports whether Moore's refinement leaves every state alone.
func distinguishable(a *dfa.Cyclic) bool {
	class, classes := make([]int, a.States()), map[string]int{}
	for range a.States() {
		next := make([]int, len(class))
		clear(classes)
		for q := range nfa.State(len(class)) {
			key := fmt.Sprint(a.IsFinal(q))
			for _, e := range a.Edges(q) {
				key += fmt.Sprint(" ", e.Symbol, class[e.To])
			}
			if _, ok := classes[key]; !ok {
				classes[key] = len(classes)
			}
			next[q] = classes[key]
		}
		if class = next; len(classes) == len(class) {
			break
		}
	}
	return len(classes) == a.States()
}

func TestGrammarStopsAtEachLimit(t *testing.T) {
	s, a, b := cfg.Name("S"), cfg.OneOf("a"), cfg.OneOf("b")
	g, _ := cfg.New(nil, "S", cfg.Rule{Head: "S", Body: cfg.Alt(cfg.Seq(a, s, a), cfg.Seq(b, s, b), cfg.Seq())})
	palindromes, _ := cnf.Normalize(t.Context(), g, limit.Budget{})
	for kind, budget := range map[limit.Kind]limit.Budget{limit.States: {States: 1000}, limit.Memory: {Memory: 1 << 20}, limit.Length: {Length: 95}} {
		var reached *limit.Error
		if _, err := minimize.Grammar(t.Context(), palindromes, g.Alphabet().Domains(96), budget); !errors.As(err, &reached) || reached.Kind != kind {
			t.Errorf("%v: got %v", kind, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := minimize.Grammar(ctx, palindromes, g.Alphabet().Domains(96), limit.Budget{Progress: func(string, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	cancel()
	const states = 3<<5 - 2 // at length 10
	if _, err := minimize.Grammar(t.Context(), palindromes, g.Alphabet().Domains(10), limit.Budget{States: states}); err != nil {
		t.Errorf("the result fits exactly, but: %v", err)
	}
}
