package weighted_test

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
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/internal/grammartest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/weighted"
)

var methods = []string{weighted.Propagator: "propagator", weighted.Distances: "distances", weighted.Entailment: "entailment", weighted.Flow: "flow"}

// An instance is a constraint on n variables over k symbols, with its definition.
type instance struct {
	name string
	*weighted.Constraint
	k, n int
	cost func(alphabet.Word) int64
	most int // that the cost variable may be, if not negative
}

// conform runs every method at the level that it claims.
func conform(t *testing.T, trials int, generate func(*rand.Rand) instance) {
	for method, name := range methods {
		t.Run(name, func(t *testing.T) {
			conformance.Run(t, trials, cases(t, weighted.Method(method), weighted.Method(method) != weighted.Flow, generate))
		})
	}
}

func cases(t *testing.T, method weighted.Method, consistent bool, generate func(*rand.Rand) instance) func(*rand.Rand) conformance.Case {
	return func(r *rand.Rand) conformance.Case {
		in := generate(r)
		costs, least := map[string]int64{}, int64(grammartest.Never)
		for _, w := range grammartest.Words(in.k, in.n) {
			cost := in.cost(w)
			costs[fmt.Sprint(w)], least = cost, min(least, cost)
		}
		if least == grammartest.Never {
			least = 0
		}
		domains := slices.Repeat([]model.Domain{model.Range(0, in.k-1)}, in.n)
		if in.n > 0 && r.IntN(3) == 0 { // values that are no symbols
			domains[r.IntN(in.n)] = conformance.RandomDomain(r, -1, in.k)
		}
		c := conformance.Case{
			Name: in.name, Domains: append(domains, conformance.RandomDomain(r, int(least)-1, int(least)+r.IntN(7))),
			Accept: func(values []int) bool {
				cost, ok := costs[fmt.Sprint(values[:in.n])]
				return ok && cost <= int64(values[in.n]) && (in.most < 0 || values[in.n] <= in.most)
			},
			Post: func(e *engine.Engine, vars []model.Var) error {
				return in.Post(t.Context(), e, vars[:in.n], vars[in.n], weighted.Using(method))
			},
		}
		if consistent {
			c.Levels = append(slices.Repeat([]conformance.Level{conformance.Domain}, in.n), conformance.Bounds)
		}
		return c
	}
}

// weightedGrammar has zero or mixed costs, and half the time conditional weights.
func weightedGrammar(t *testing.T) func(*rand.Rand) instance {
	return func(r *rand.Rand) instance {
		k, n, salt := 1+r.IntN(3), r.IntN(6), r.IntN(2)*r.IntN(100)
		g := grammartest.RandomGrammar(r, k, r.IntN(4), true)
		extra := func(head cnf.Nonterminal, i, j int) int64 { return int64(salt*(int(head)+3*i+7*j+1)%5 - salt%3) }
		plain := grammartest.Graph(t, g, n)
		graph := must(plain.AddCosts(func(r acyclic.Rule) int64 {
			v := plain.Nodes()[r.Head]
			return extra(v.Nonterminal, int(v.Start), int(v.End))
		}))
		cost := func(w alphabet.Word) int64 { return grammartest.Cheapest(g, w, extra) }
		return instance{g.String(), must(weighted.Compile(t.Context(), graph, defaults)), k, n, cost, -1}
	}
}

func TestConformance(t *testing.T) {
	conform(t, 250, weightedGrammar(t))
	if conformance.Check(250, cases(t, weighted.Flow, true, weightedGrammar(t))) == nil {
		t.Error("Flow was domain consistent")
	}
}

// state propagates, and describes the domains and the least cost.
func state(t *testing.T, e *engine.Engine, row []model.Var, cost model.Var) string {
	if !must(e.Propagate(t.Context())) {
		return "failed"
	}
	var domains [][]int
	for _, x := range row {
		domains = append(domains, slices.Collect(e.Values(x)))
	}
	return fmt.Sprint(domains, e.Min(cost))
}

// On rows too long for brute force, the propagator must agree with the
// decomposition through many failures and backtracks.
func TestLongRowsAgainstDecomposition(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := 8 + r.IntN(6)
		c := must(weighted.Compile(t.Context(), grammartest.Graph(t, grammartest.RandomGrammar(r, 3, 3, true), n), defaults))
		var engines [2]*engine.Engine
		var row []model.Var
		var cost model.Var
		for i := range engines {
			m := model.New()
			engines[i], row, cost = engine.New(m), m.NewVars("x", n, model.Range(0, 2)), m.NewVar("z", model.Range(-99, 99))
			if err := c.Post(t.Context(), engines[i], row, cost, weighted.Using(weighted.Method(i))); err != nil {
				t.Fatal(err)
			}
		}
		for step := range 80 {
			got, want := state(t, engines[0], row, cost), state(t, engines[1], row, cost)
			if got != want {
				t.Fatalf("seed %d, step %d: got %s, want %s", seed, step, got, want)
			}
			back, x, value, most := got == "failed" || r.IntN(3) == 0, row[r.IntN(n)], r.IntN(3), engines[0].Min(cost)+r.IntN(20)
			for _, e := range engines {
				if back {
					e.Pop()
				} else if e.Push(); e.Fixed(x) || e.Remove(x, value) {
					e.SetMax(cost, most)
				}
			}
		}
	}
}

// filter posts c on fresh variables, of which some are fixed, and propagates.
func filter(t *testing.T, c *weighted.Constraint, method weighted.Method, domains []model.Domain, costs model.Domain) (string, error) {
	m := model.New()
	e, cost := engine.New(m), m.NewVar("z", costs)
	var row []model.Var
	for i, d := range domains {
		row = append(row, m.NewVar(fmt.Sprint("x", i), d))
	}
	if err := c.Post(t.Context(), e, row, cost, weighted.Using(method)); err != nil {
		return "", err
	}
	return state(t, e, row, cost), nil
}

var bit = model.Range(0, 1)

// charged is the running example at length 3, where each a costs weight.
func charged(t *testing.T, weight int64) *weighted.Constraint {
	g := must(grammartest.Graph(t, grammartest.RunningExample(t), 3).AddCosts(func(r acyclic.Rule) int64 {
		if r.Symbol == 0 {
			return weight
		}
		return 0
	}))
	return must(weighted.Compile(t.Context(), g, defaults))
}

func TestRunningExample(t *testing.T) {
	for _, c := range []struct {
		weight int64
		most   int
		want   string
	}{
		{1, 2, "[[0] [0 1] [1]] 1"},
		{1, 1, "[[0] [1] [1]] 1"},
		{1, 0, "failed"},
		{-1, -1, "[[0] [0 1] [1]] -2"},
		{-1, -2, "[[0] [0] [1]] -2"},
		{1e9, 2e9 - 1, "[[0] [1] [1]] 1000000000"},
	} {
		for method := range weighted.Flow {
			if got := must(filter(t, charged(t, c.weight), method, []model.Domain{bit, bit, bit}, model.Range(-9, c.most))); got != c.want {
				t.Errorf("%s, weight %d, at most %d: got %s, want %s", methods[method], c.weight, c.most, got, c.want)
			}
		}
	}
}

// The largest costs that a graph may have give the right answer or an error.
func TestHugeCosts(t *testing.T) {
	const huge = budget.MaxCost / 6
	g := grammartest.Normalize(t, nil, cfg.Rule{Head: "S", Body: cfg.Repeat(cfg.OneOf("a", "b"), cfg.Range{Min: 3, Max: 3})})
	c := must(weighted.Compile(t.Context(), must(grammartest.Graph(t, g, 3).AddCosts(func(r acyclic.Rule) int64 {
		return []int64{0, -huge, huge}[r.Symbol+1]
	})), defaults))
	want := fmt.Sprint("[[1] [0] [0]] ", -huge)
	for method := range weighted.Flow {
		got, err := filter(t, c, method, []model.Domain{model.Values(1), bit, bit}, model.Range(-model.MaxValue, huge-1))
		if got != want && (method == weighted.Propagator || !errors.Is(err, budget.ErrOverflow)) {
			t.Errorf("%s gave %s and %v, want %s", methods[method], got, err, want)
		}
	}
}

// The auxiliary variables must not make the search walk through a wide range.
func TestWideCostsAreSolvedQuickly(t *testing.T) {
	for method, name := range methods {
		m := model.New()
		e, row, cost := engine.New(m), m.NewVars("x", 3, bit), m.NewVar("z", model.Range(0, 1e12))
		if err := charged(t, 1e9).Post(t.Context(), e, row, cost, weighted.Using(weighted.Method(method))); err != nil {
			t.Fatal(err)
		}
		m.Minimize(cost)
		var best string
		for values, err := range e.Optimize(t.Context(), engine.Search{MaxNodes: 5000}) {
			best = fmt.Sprint(values, err)
		}
		if best != "[0 1 1 1000000000] <nil>" {
			t.Errorf("%s gave %s", name, best)
		}
	}
}

func TestFlowIsLinear(t *testing.T) {
	m := model.New()
	row, cost := m.NewVars("x", 3, model.Range(0, 2)), m.NewVar("z", model.Range(0, 9))
	if err := charged(t, 1).Decompose(t.Context(), m, row, cost, weighted.Using(weighted.Flow)); err != nil {
		t.Fatal(err)
	}
	for c := range m.Constraints(0) {
		switch c.(type) {
		case model.Linear, model.Member: // the second ties a Boolean to a symbol
		default:
			t.Errorf("the model has %#v", c)
		}
	}
	for x := cost + 1; int(x) < m.NumVars(); x++ {
		if !m.IsBool(x) {
			t.Errorf("variable %d is no Boolean", x)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestMistakes(t *testing.T) {
	ctx, c, m := t.Context(), charged(t, 1), model.New()
	row, cost, g := m.NewVars("x", 3, bit), m.NewVar("z", bit), grammartest.Graph(t, grammartest.RunningExample(t), 3)
	placed := grammartest.Normalize(t, nil, cfg.Rule{Head: "S", Body: cfg.Start(cfg.OneOf("a"), cfg.Range{Min: 1, Max: 1})})
	for want, err := range map[string]error{
		"graph is nil":            errorOf(weighted.Compile(ctx, nil, defaults)),
		"has 2 variables":         c.Post(ctx, engine.New(m), row[:2], cost),
		"variable":                c.Decompose(ctx, m, row, cost+99),
		"unknown method":          c.Decompose(ctx, m, row, cost, weighted.Using(9)),
		"hold the propagator":     c.Decompose(ctx, m, row, cost, weighted.Using(weighted.Propagator)),
		"length -1 is negative":   errorOf(weighted.CompileEditDistance(ctx, alphabet.Numbers(2), 1, -1, defaults)),
		"distance -1 is negative": errorOf(weighted.CompileSoftEdit(ctx, g, 3, -1, defaults)),
		"S has a condition":       errorOf(weighted.SoftEditGrammar(ctx, placed, defaults)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	g, w := grammartest.Graph(t, grammartest.RunningExample(t), 12), make(alphabet.Word, 30)
	a := layeredOf(t, grammartest.Words(2, 4))
	done, cancel := context.WithCancel(t.Context())
	cancel()
	for name, run := range map[string]func(context.Context, limit.Budget) error{
		"Compile": func(ctx context.Context, b limit.Budget) error { return errorOf(weighted.Compile(ctx, g, b)) },
		"Hamming": func(ctx context.Context, b limit.Budget) error {
			return errorOf(weighted.CompileSoftHamming(ctx, g, b))
		},
		"Edit": func(ctx context.Context, b limit.Budget) error {
			return errorOf(weighted.CompileSoftEdit(ctx, g, 9, 5, b))
		},
		"Nearest": func(ctx context.Context, b limit.Budget) error { return errorOf(weighted.Nearest(ctx, g, w, b)) },
		"Layered": func(ctx context.Context, b limit.Budget) error { return errorOf(weighted.NearestLayered(ctx, a, w, b)) },
		"SoftEditGrammar": func(ctx context.Context, b limit.Budget) error {
			return errorOf(weighted.SoftEditGrammar(ctx, g.CNF(), b))
		},
		"EditDistance": func(ctx context.Context, b limit.Budget) error {
			return errorOf(weighted.CompileRegularEditDistance(ctx, a, a, b))
		},
	} {
		var reached *limit.Error
		if err := run(t.Context(), limit.Budget{Memory: 1000}); !errors.As(err, &reached) {
			t.Errorf("%s in 1000 bytes gave %v", name, err)
		}
		if err := run(done, defaults); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled, gave %v", name, err)
		}
	}
}

var defaults limit.Budget

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
