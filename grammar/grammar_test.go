package grammar_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/grammar"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/internal/grammartest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

func cases(t *testing.T, method grammar.Method, level conformance.Level) func(*rand.Rand) conformance.Case {
	return func(r *rand.Rand) conformance.Case {
		k, n := 1+r.IntN(3), r.IntN(7)
		g := grammartest.RandomGrammar(r, k, 3, true)
		c := must(grammar.Compile(t.Context(), grammartest.Graph(t, g, n), defaults))
		domains := slices.Repeat([]model.Domain{model.Range(0, k-1)}, n)
		if n > 0 { // values that are no symbols
			domains[r.IntN(n)] = conformance.RandomDomain(r, -1, k)
		}
		return conformance.Case{
			Name: g.String(), Domains: domains, Level: level,
			Accept: func(values []int) bool { return grammartest.Cheapest(g, wordOf(values), nil) != grammartest.Never },
			Post: func(e *engine.Engine, row []model.Var) error {
				return c.Post(t.Context(), e, row, grammar.Using(method))
			},
		}
	}
}

func TestConformance(t *testing.T) {
	t.Run("propagator", func(t *testing.T) { conformance.Run(t, 1000, cases(t, grammar.Propagator, conformance.Domain)) })
	t.Run("strong", func(t *testing.T) { conformance.Run(t, 400, cases(t, grammar.StrongClauses, conformance.Domain)) })
	t.Run("weak", func(t *testing.T) {
		conformance.Run(t, 400, cases(t, grammar.WeakClauses, conformance.Failure))
		if conformance.Check(400, cases(t, grammar.WeakClauses, conformance.Domain)) == nil {
			t.Error("the weak clauses were domain consistent")
		}
	})
}

func domainsOf(e *engine.Engine, row []model.Var) (domains [][]int) {
	for _, x := range row {
		domains = append(domains, slices.Collect(e.Values(x)))
	}
	return domains
}

func TestRunningExample(t *testing.T) {
	c := must(grammar.Compile(t.Context(), grammartest.Graph(t, grammartest.RunningExample(t), 3), defaults))
	for _, method := range []grammar.Method{grammar.Propagator, grammar.StrongClauses} {
		e := engine.New(model.New())
		row := e.Model().NewVars("x", 3, model.Range(0, 1))
		if err := c.Post(t.Context(), e, row, grammar.Using(method)); err != nil || !must(e.Propagate(t.Context())) {
			t.Fatalf("method %d failed: %v", method, err)
		}
		if got := fmt.Sprint(domainsOf(e, row)); got != "[[0] [0 1] [1]]" {
			t.Errorf("method %d left %s", method, got)
		}
	}
}

// On rows too long for brute force, the watches must agree with a fresh table
// through many failures and backtracks.
func TestLongRowsAgainstFreshTables(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 1))
		g, n := grammartest.RandomGrammar(r, 3, 3, true), 10+r.IntN(15)
		e := engine.New(model.New())
		row := e.Model().NewVars("x", n, model.Range(0, 2))
		if err := must(grammar.Compile(t.Context(), grammartest.Graph(t, g, n), defaults)).Post(t.Context(), e, row); err != nil {
			t.Fatal(err)
		}
		sets := func() (sets []alphabet.Set) {
			for _, d := range domainsOf(e, row) {
				sets = append(sets, alphabet.SetOf(wordOf(d)...))
			}
			return sets
		}
		for step := 0; step < 150 && must(e.Propagate(t.Context())); step++ {
			e.Push()
			for range 4 {
				if x := row[r.IntN(n)]; !e.Fixed(x) {
					e.Remove(x, r.IntN(3))
				}
			}
			want := must(acyclic.NewTable(t.Context(), g, sets(), defaults))
			ok := must(e.Propagate(t.Context()))
			if ok == want.IsEmpty() || ok && !slices.EqualFunc(sets(), want.Domains(), alphabet.Set.Equal) {
				t.Fatalf("seed %d, step %d: got %v (%t)", seed, step, domainsOf(e, row), ok)
			}
			for ; !ok || r.IntN(5) < 2; ok = true {
				e.Pop()
			}
		}
	}
}

// Doubling the length makes a linear grammar four times as large (Theorem 5.7),
// and the running example eight times.
func TestLinearGrammarsAreQuadratic(t *testing.T) {
	a, b, s := cfg.OneOf("a"), cfg.OneOf("b"), cfg.Name("S")
	linear := grammartest.Normalize(t, nil, cfg.Rule{Head: "S", Body: cfg.Alt(cfg.Seq(a, s), cfg.Seq(s, b), cfg.Seq(b, s, a), a)})
	size := func(g *acyclic.Graph) float64 {
		m := model.New()
		row := m.NewVars("x", g.Length(), model.Range(0, 1))
		if err := must(grammar.Compile(t.Context(), g, defaults)).Decompose(t.Context(), m, row); err != nil {
			t.Fatal(err)
		}
		return float64(m.NumConstraints())
	}
	if growth := size(grammartest.Graph(t, linear, 80)) / size(grammartest.Graph(t, linear, 40)); growth < 3.5 || growth > 4.5 {
		t.Errorf("the linear grammar grew %.1f times", growth)
	}
	if growth := size(grammartest.Graph(t, grammartest.RunningExample(t), 80)) / size(grammartest.Graph(t, grammartest.RunningExample(t), 40)); growth < 7 {
		t.Errorf("the running example grew %.1f times", growth)
	}
}

func TestMistakesAndLimits(t *testing.T) {
	ctx, g := t.Context(), grammartest.Graph(t, grammartest.RunningExample(t), 20)
	c, m := must(grammar.Compile(ctx, g, defaults)), model.New()
	row := m.NewVars("x", 20, model.Range(0, 1))
	_, nilGraph := grammar.Compile(ctx, nil, defaults)
	for want, err := range map[string]error{
		"nil":                 nilGraph,
		"has 2 variables":     c.Post(ctx, engine.New(m), row[:2]),
		"variable":            c.Decompose(ctx, model.New(), row),
		"unknown method":      c.Decompose(ctx, m, row, grammar.Using(9)),
		"hold the propagator": c.Decompose(ctx, m, row, grammar.Using(grammar.Propagator)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
	var reached *limit.Error
	if _, err := grammar.Compile(ctx, g, limit.Budget{Memory: 1000}); !errors.As(err, &reached) {
		t.Errorf("Compile in 1000 bytes gave %v", err)
	}
	if err := must(grammar.Compile(ctx, g, limit.Budget{Memory: 200_000})).Decompose(ctx, m, row); !errors.As(err, &reached) {
		t.Errorf("Decompose in 200 kB gave %v", err)
	}
	done, cancel := context.WithCancel(ctx)
	cancel()
	if err := c.Decompose(done, m, row); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled Decompose gave %v", err)
	}
}

var defaults limit.Budget

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func wordOf(values []int) alphabet.Word {
	w := make(alphabet.Word, len(values))
	for i, v := range values {
		w[i] = alphabet.Symbol(v)
	}
	return w
}
