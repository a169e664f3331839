package counting

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// Too many variables for brute force: the methods check each other.
func TestMethodsAgreeOnLargerInstances(t *testing.T) {
	const n = 36
	r := rand.New(rand.NewPCG(5, 6))
	var once []Count
	for v := range n + 1 {
		once = append(once, Count{v, 0, 1})
	}
	for trial := range 60 {
		var sparse, ranges []model.Domain
		for _, v := range r.Perm(n + 1)[:n] {
			sparse = append(sparse, model.Values(v, r.IntN(n+1), r.IntN(n+1)))
			ranges = append(ranges, model.Range(max(0, v-r.IntN(3)), min(n, v+r.IntN(3))))
		}
		if got, want := filter(t, sparse, nil, AllDifferent), filter(t, sparse, nil, withCounts(once...)); got != want {
			t.Errorf("%v: Matching gives %s, Flow %s", sparse, got, want)
		}
		if trial%10 > 0 {
			continue // the decomposition is large
		}
		if got, want := filter(t, ranges, using(HallIntervals), AllDifferent), filter(t, ranges, using(BoundsIntervals), AllDifferent); got != want {
			t.Errorf("%v: HallIntervals gives %s, BoundsIntervals %s", ranges, got, want)
		}
	}
}

func TestDecompositionsShareLiterals(t *testing.T) {
	for _, method := range []Method{RangeIntervals, BoundsIntervals} {
		m := model.New()
		vars := m.NewVars("x", 6, model.Range(1, 6))
		if err := AllDifferent(vars).Decompose(t.Context(), m, limit.Budget{}, Using(method)); err != nil {
			t.Fatal(err)
		}
		before := m.NumVars()
		if err := errors.Join(
			AllDifferent(vars[1:5]).Decompose(t.Context(), m, limit.Budget{}, Using(method)),
			Permutation(vars, 1).Decompose(t.Context(), m, limit.Budget{}, Using(method)),
			GCC(vars, []Count{{1, 1, 2}}).Decompose(t.Context(), m, limit.Budget{}, Using(method)),
		); err != nil {
			t.Fatal(err)
		}
		if added := m.NumVars() - before; added != 6*7/2 {
			t.Errorf("%v added %d variables, want only a count for each interval", method, added)
		}
	}
}

func TestWideAndSparseDomains(t *testing.T) {
	const far = model.MaxValue
	for _, method := range differentMethods[:5] {
		m := model.New()
		e := engine.New(m)
		third := model.Values(-far, far-1, far)
		if method < RangeIntervals {
			third = model.Range(-far, far)
		}
		vars := append(m.NewVars("x", 2, model.Range(far-1, far)), m.NewVar("y", third))
		if err := AllDifferent(vars).Post(t.Context(), e, limit.Budget{}, Using(method)); err != nil {
			t.Fatal(err)
		}
		if ok, err := e.Propagate(t.Context()); !ok || err != nil || e.Max(vars[2]) >= far-1 || e.Min(vars[2]) != -far {
			t.Errorf("%v: got %t, %v and %d..%d", method, ok, err, e.Min(vars[2]), e.Max(vars[2]))
		}
	}
}

func TestMistakes(t *testing.T) {
	m := model.New()
	e := engine.New(m)
	ctx, vars := t.Context(), m.NewVars("x", 3, model.Range(0, 3))
	for want, err := range map[string]error{
		"AllDifferent: the method Flow does not serve": AllDifferent(vars).Post(ctx, e, limit.Budget{}, Using(Flow)),
		"Method(42)": AllDifferent(vars).Post(ctx, e, limit.Budget{}, Using(42)),
		"a model cannot hold the propagator Matching": AllDifferent(vars).Decompose(ctx, m, limit.Budget{}, Using(Matching)),
		"MaxWidth serves only":                        GCC(vars, nil).Decompose(ctx, m, limit.Budget{}, MaxWidth(2)),
		"MaxWidth(0) is not positive":                 AllDifferent(vars).Decompose(ctx, m, limit.Budget{}, MaxWidth(0)),
		"variable 99":                                 NValue(vars, 99).Post(ctx, e, limit.Budget{}),
		"the value 1 is listed twice":                 GCC(vars, []Count{{1, 0, 1}, {1, 0, 2}}).Post(ctx, e, limit.Budget{}),
		"the lower bound 2 is above":                  GCC(vars, []Count{{1, 2, 1}}).Post(ctx, e, limit.Budget{}),
		"the rows have 3 and 2 variables":             Same(vars, vars[1:]).Post(ctx, e, limit.Budget{}),
		"the first value":                             Permutation(vars, math.MaxInt).Post(ctx, e, limit.Budget{}),
		"the cost function is nil":                    CostGCC(vars, nil, nil, vars[0]).Post(ctx, e, limit.Budget{}),
		"sums could overflow":                         CostGCC(vars, nil, func(int, int) int { return math.MinInt }, vars[0]).Post(ctx, e, limit.Budget{}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if ok, err := e.Propagate(ctx); !ok || err != nil {
		t.Errorf("refused constraints left the engine at %t, %v", ok, err)
	}
}

func TestBudgetAndContextStopPosting(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	m := model.New()
	e := engine.New(m)
	vars := m.NewVars("x", 40, model.Range(0, math.MaxInt32>>4))
	for _, c := range []*Constraint{
		AllDifferent(vars), Permutation(vars, 0), OverlappingAllDifferent(vars, vars), GCC(vars, nil), Same(vars, vars), NValue(vars, vars[0]),
	} {
		for _, method := range c.methods {
			if err := c.Post(cancelled, e, limit.Budget{}, Using(method)); !errors.Is(err, context.Canceled) {
				t.Errorf("%s by %v when cancelled: %v", c.name, method, err)
			}
			err, over := c.Post(t.Context(), e, limit.Budget{Memory: 10_000}, Using(method)), new(limit.Error)
			if method >= Flow && !errors.As(err, &over) {
				t.Errorf("%s by %v on a small budget: %v", c.name, method, err)
			}
		}
	}
}

// A propagator that never called Interrupted would be done after one look at the context.
func TestLongRunsCanBeCancelled(t *testing.T) {
	for n, constraint := range map[int]func([]model.Var, model.Var) *Constraint{
		3000: func(vars []model.Var, _ model.Var) *Constraint { return AllDifferent(vars) },
		300: func(vars []model.Var, total model.Var) *Constraint {
			var once []Count
			for v := range vars {
				once = append(once, Count{v, 1, 1})
			}
			return CostGCC(vars, once, func(i, v int) int { return i * v }, total)
		},
	} {
		m := model.New()
		e := engine.New(m)
		c := constraint(m.NewVars("x", n, model.Range(0, n-1)), m.Const(math.MaxInt32>>4))
		if err := c.Post(t.Context(), e, limit.Budget{}); err != nil {
			t.Fatal(err)
		}
		if ok, err := e.Propagate(conformance.EndAfter(1)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %t, %v", c.name, ok, err)
		}
	}
}

func TestAnEmptyDomainIsNoMistake(t *testing.T) {
	for _, method := range differentMethods {
		if got := filter(t, slices.Concat(parse("12 23"), []model.Domain{{}}), using(method), AllDifferent); got != "fail" {
			t.Errorf("%v left %s", method, got)
		}
	}
}
