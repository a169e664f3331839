package grammar_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/grammar"
	"github.com/automata/automata/internal/grammartest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// pathCost follows every path of a that reads w, with few ε-moves in a row.
func pathCost(a *nfa.Automaton, w alphabet.Word) int64 {
	costs := map[nfa.State]int64{}
	if a.States() > 0 {
		costs[0] = 0
	}
	step := func(from, to map[nfa.State]int64, s alphabet.Symbol) map[nfa.State]int64 {
		for q, e := range a.All() {
			if cost, ok := from[q]; ok && e.Symbol == s {
				if old, ok := to[e.To]; !ok || cost+e.Cost < old {
					to[e.To] = cost + e.Cost
				}
			}
		}
		return to
	}
	for i := 0; i <= len(w); i++ {
		for range 4 {
			step(costs, costs, nfa.Epsilon)
		}
		if i < len(w) {
			costs = step(costs, map[nfa.State]int64{}, w[i])
		}
	}
	best := int64(grammartest.Never)
	for q, cost := range costs {
		if a.IsFinal(q) {
			best = min(best, cost+a.FinalCost(q))
		}
	}
	return best
}

// randomAcyclic has states that words of several lengths reach, or that end them.
func randomAcyclic(r *rand.Rand) *nfa.Automaton {
	b, states := nfa.NewBuilder(alphabet.Numbers(2)), 2+r.IntN(5)
	for range 2 * states {
		from := r.IntN(states - 1)
		to := min(states-1, from+1+r.IntN(2))
		b.AddEdge(nfa.State(from), nfa.Edge{Symbol: alphabet.Symbol(r.IntN(2)), To: nfa.State(to)})
	}
	for range 2 {
		b.SetFinal(nfa.State(r.IntN(states)), int64(r.IntN(3)))
	}
	return must(b.Build())
}

func TestIntersectAgainstBruteForce(t *testing.T) {
	shared := 0
	for seed := range uint64(900) {
		r := rand.New(rand.NewPCG(seed, 2))
		g, a := grammartest.RandomGrammar(r, 2, 3, true), grammartest.RandomAutomaton(r, 2)
		switch seed % 3 {
		case 1:
			a = &must(nfa.Unfold(t.Context(), a, a.Alphabet().Domains(r.IntN(6)), defaults)).Automaton
		case 2:
			a = randomAcyclic(r)
		}
		both := must(grammar.Intersect(t.Context(), g, a, defaults))
		for n := range 6 {
			for _, w := range grammartest.Words(2, n) {
				want := int64(grammartest.Never)
				if x, y := grammartest.Cheapest(g, w, nil), pathCost(a, w); x != grammartest.Never && y != grammartest.Never {
					want, shared = x+y, shared+1
				}
				if got := grammartest.Cheapest(both, w, nil); got != want {
					t.Fatalf("seed %d: %v costs %d, want %d, in\n%v", seed, w, got, want, both)
				}
			}
		}
	}
	if shared < 2000 {
		t.Errorf("only %d words were shared", shared)
	}
}

// atMost accepts the words with no more than so many of symbol 0.
func atMost(symbols *alphabet.Alphabet, most int) *nfa.Automaton {
	b := nfa.NewBuilder(symbols)
	for q := range nfa.State(most + 1) {
		b.SetFinal(q, 0)
		for s := range symbols.All().All() {
			if s > 0 {
				b.AddEdge(q, nfa.Edge{Symbol: s, To: q})
			} else if int(q) < most {
				b.AddEdge(q, nfa.Edge{To: q + 1})
			}
		}
	}
	return must(b.Build())
}

func TestIntersectKeepsLinearGrammarsLinear(t *testing.T) {
	a, b, s := cfg.OneOf("a"), cfg.OneOf("b"), cfg.Name("S")
	g := grammartest.Normalize(t, nil, cfg.Rule{Head: "S", Body: cfg.Alt(cfg.Seq(a, s), cfg.Seq(s, b), cfg.Seq(b, s, a), a)})
	both := must(grammar.Intersect(t.Context(), g, atMost(g.Alphabet(), 3), defaults))
	long := make([]bool, both.Nonterminals())
	for _, p := range both.Productions() {
		long[p.Head] = long[p.Head] || p.Left != cnf.None
	}
	for _, p := range both.Productions() {
		if p.Left != cnf.None && long[p.Left] && long[p.Right] {
			t.Fatalf("%s has two long parts", both.Name(p.Head))
		}
	}
}

func TestIntersectMistakesAndLimits(t *testing.T) {
	g := grammartest.RunningExample(t)
	a := atMost(g.Alphabet(), 50)
	if _, err := grammar.Intersect(t.Context(), g, atMost(alphabet.Numbers(2), 1), defaults); err == nil {
		t.Error("two alphabets were accepted")
	}
	var reached *limit.Error
	if _, err := grammar.Intersect(t.Context(), g, a, limit.Budget{Memory: 10_000}); !errors.As(err, &reached) {
		t.Errorf("10 kB gave %v", err)
	}
	done, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := grammar.Intersect(done, g, a, defaults); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gave %v", err)
	}
	dear := nfa.NewBuilder(g.Alphabet())
	dear.AddEdge(0, nfa.Edge{Cost: 1 << 60})
	dear.SetFinal(0, 1<<60)
	one := grammartest.Normalize(t, g.Alphabet(), cfg.Rule{Head: "S", Body: cfg.OneOf("a")})
	if _, err := grammar.Intersect(t.Context(), one, must(dear.Build()), defaults); err == nil {
		t.Error("a cost of 2^61 was accepted")
	}
}
