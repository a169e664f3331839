package acyclic_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

func tableOf(t testing.TB, source string, n int) *acyclic.Table {
	t.Helper()
	r, err := rules.Parse(t.Context(), "test", []byte(source), limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	g, _ := cnf.Normalize(t.Context(), r.Grammar, limit.Budget{})
	table, err := acyclic.NewTable(t.Context(), g, r.Domains(n), limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestCoresShareTheWorkOfAGraph(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const n = 90
	table := tableOf(t, "S -> S S | a", n)
	var graphs [2]*acyclic.Graph
	for i, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		graphs[i], _ = acyclic.NewGraph(t.Context(), table, limit.Budget{})
		if _, err := acyclic.NewGraph(t.Context(), table, limit.Budget{Memory: 1 << 20}); !errors.As(err, new(*limit.Error)) {
			t.Errorf("%d cores: got %v, want a limit", cores, err)
		}
	}
	const splits = (n + 1) * n * (n - 1) / 6
	if len(graphs[0].Rules()) != splits+n || !slices.Equal(graphs[0].Rules(), graphs[1].Rules()) {
		t.Errorf("%d and %d rules, want the same %d", len(graphs[0].Rules()), len(graphs[1].Rules()), splits+n)
	}
}

func TestSamplerIsUniformOverDerivations(t *testing.T) {
	// "a a a" has two derivations and "b b b" has one.
	g, _ := acyclic.NewGraph(t.Context(), tableOf(t, "S -> A | b b b\nA -> A A | a", 3), limit.Budget{})
	s, _ := acyclic.NewSampler(t.Context(), g, limit.Budget{})
	r, counts := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for range 3000 {
		w, _ := s.Sample(r)
		counts[fmt.Sprint(g.Grammar().Alphabet().Spell(w))]++
	}
	if a := counts["[a a a]"]; len(counts) != 2 || a < 1900 || a > 2100 {
		t.Errorf("got %v, want about 2000 and 1000", counts)
	}
}

// BenchmarkGraph shows what further cores give, when run with -cpu 1,2.
func BenchmarkGraph(b *testing.B) {
	table := tableOf(b, "S -> S S | a S b | a b | b a", 400)
	for b.Loop() {
		if _, err := acyclic.NewGraph(b.Context(), table, limit.Budget{}); err != nil {
			b.Fatal(err)
		}
	}
}
