package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

func queens(n int) *model.Model {
	m := model.New()
	q := m.NewVars("q", n, model.Range(0, n-1))
	for i := range n {
		for j := range i {
			for _, gap := range []int{0, i - j, j - i} {
				m.Add(model.Linear{Terms: []model.Term{{Coef: 1, Var: q[i]}, {Coef: -1, Var: q[j]}}, Op: model.NE, RHS: gap})
			}
		}
	}
	return m
}

// collect returns the distinct solutions, how many were yielded, and the error.
func collect(ctx context.Context, e *engine.Engine, s engine.Search) (distinct, yielded int, err error) {
	seen := map[string]bool{}
	for solution, err := range e.Solutions(ctx, s) {
		if err != nil {
			return len(seen), yielded, err
		}
		seen[fmt.Sprint(solution)] = true
		yielded++
	}
	return len(seen), yielded, nil
}

func TestEveryOrderFindsThe92Queens(t *testing.T) {
	e := engine.New(queens(8))
	for varOrder := range engine.RandomVar + 1 {
		for valueOrder := range engine.RandomValue + 1 {
			for restart := range 2 {
				s := engine.Search{VarOrder: varOrder, ValueOrder: valueOrder, Restart: restart}
				if distinct, yielded, err := collect(t.Context(), e, s); distinct != 92 || yielded != 92 || err != nil {
					t.Errorf("%+v: %d solutions, %d distinct, %v", s, yielded, distinct, err)
				}
			}
		}
	}
	if s := e.Stats(); s.Restarts == 0 || s.Solutions != 40*92 {
		t.Errorf("got %+v", s)
	}
}

func TestOrdersChooseAsNamed(t *testing.T) {
	m := model.New()
	x, y := m.NewVar("x", model.Range(0, 2)), m.NewVar("y", model.Range(0, 1))
	for want, s := range map[string]engine.Search{
		"[0 0][0 1][1 0]": {},
		"[0 0][1 0][2 0]": {VarOrder: engine.FirstFail},
		"[2 1][2 0][1 1]": {ValueOrder: engine.UpperHalf},
		"[1][0]":          {Vars: []model.Var{y}, ValueOrder: engine.MaxValue},
		"[]":              {Vars: []model.Var{}},
		"[1 0][1 1][0 0]": {Branch: func(e *engine.Engine) (model.Var, int, bool) { return x, 1, !e.Fixed(x) && e.Contains(x, 1) }},
	} {
		got := ""
		for solution, err := range engine.New(m).Solutions(t.Context(), s) {
			if got += fmt.Sprint(solution); err != nil || len(got) >= 15 {
				break
			}
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// Free variables come first, and four pigeons in three holes last. Input order
// refutes the pigeons once for each way to fix the others; dom/wdeg learns.
func TestDomWDegFindsTheConflict(t *testing.T) {
	m := model.New()
	for range 10 {
		x, slack := m.NewVar("free", model.Range(0, 1)), m.NewVars("", 3, model.Range(0, 1))
		for _, y := range slack {
			m.Add(model.Linear{Terms: model.Sum(x, y), Op: model.LE, RHS: 2})
		}
	}
	pigeons := m.NewVars("pigeon", 4, model.Range(0, 2))
	for i, x := range pigeons {
		for _, y := range pigeons[:i] {
			m.Add(model.Linear{Terms: []model.Term{{Coef: 1, Var: x}, {Coef: -1, Var: y}}, Op: model.NE})
		}
	}
	failures := func(order engine.VarOrder) int {
		e := engine.New(m)
		if n, _, err := collect(t.Context(), e, engine.Search{VarOrder: order}); n != 0 || err != nil {
			t.Fatal(n, err)
		}
		return e.Stats().Failures
	}
	if plain, learning := failures(engine.InputOrder), failures(engine.DomWDeg); plain != 6<<10 || learning > 100 {
		t.Errorf("%d failures in input order, and %d with dom/wdeg", plain, learning)
	}
}

func TestOptimizeFindsTheBestKnapsack(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := model.New()
		items := m.NewVars("item", 8, model.Range(0, 1))
		profit := m.NewVar("", model.Range(-model.MaxValue, model.MaxValue))
		weights, profits := model.Sum(items...), model.Sum(items...)
		for i := range items {
			weights[i].Coef, profits[i].Coef = r.IntN(9), r.IntN(2_000_000)-500_000
		}
		m.Add(model.Linear{Terms: weights, Op: model.LE, RHS: 15})
		m.Add(model.Linear{Terms: append(profits, model.Term{Coef: -1, Var: profit}), Op: model.EQ})
		sign := 1
		if m.Maximize(profit); seed%2 == 0 {
			sign = -1
			m.Minimize(profit)
		}
		want := 0
		for set := range 1 << 8 {
			weight, sum := 0, 0
			for i := range items {
				weight, sum = weight+set>>i&1*weights[i].Coef, sum+set>>i&1*profits[i].Coef
			}
			if weight <= 15 {
				want = max(want, sign*sum)
			}
		}
		// The objective can depend on variables that the search is not given.
		e, got := engine.New(m), -model.MaxValue
		s := engine.Search{Vars: items[:r.IntN(9)], VarOrder: engine.RandomVar, Restart: r.IntN(3), Seed: seed}
		for _, err := range e.Optimize(t.Context(), s) {
			if err != nil || sign*e.Min(profit) <= got {
				t.Fatalf("seed %d: %d after %d, %v", seed, sign*e.Min(profit), got, err)
			}
			got = sign * e.Min(profit)
		}
		if got != want {
			t.Errorf("seed %d: got %d, want %d", seed, got, want)
		}
	}
}

func TestLimitsStopASearchAndRestoreTheDomains(t *testing.T) {
	e := engine.New(queens(30))
	if _, _, err := collect(t.Context(), e, engine.Search{MaxNodes: 100}); !errors.Is(err, engine.ErrNodeLimit) || e.Stats().Nodes != 100 {
		t.Errorf("got %v after %d nodes", err, e.Stats().Nodes)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
	defer cancel()
	if _, _, err := collect(ctx, e, engine.Search{}); !errors.Is(err, context.DeadlineExceeded) || e.Size(0) != 30 {
		t.Errorf("got %v and %d values", err, e.Size(0))
	}
}

// Bounds would take 2^60 steps to show that x < y < x fails.
func TestEndlessPropagationCanBeCancelled(t *testing.T) {
	m := model.New()
	v := m.NewVars("v", 2, model.Range(0, model.MaxValue))
	for i := range v {
		m.Add(model.Linear{Terms: []model.Term{{Coef: 1, Var: v[i]}, {Coef: -1, Var: v[1-i]}}, RHS: -1})
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
	defer cancel()
	if _, err := engine.New(m).Propagate(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestEngineFollowsItsModel(t *testing.T) {
	m := queens(6)
	e := engine.New(m)
	for _, want := range []int{4, 3, 2} {
		if n, _, err := collect(t.Context(), e, engine.Search{}); n != want || err != nil {
			t.Fatalf("got %d solutions and %v, want %d", n, err, want)
		}
		m.Add(model.Clause{m.Equal(0, want).Not()})
	}
	m.NewVar("empty", model.Values())
	if ok, err := e.Propagate(t.Context()); ok || err != nil {
		t.Errorf("an empty domain gave %t, %v", ok, err)
	}
}

func TestMistakes(t *testing.T) {
	for want, prepare := range map[string]func(e *engine.Engine, s *engine.Search){
		"model: constraint":  func(e *engine.Engine, _ *engine.Search) { e.Model().Add(model.Min{}) },
		"after Push":         func(e *engine.Engine, _ *engine.Search) { e.Push(); e.Model().Add(model.Clause{}) },
		"during a search":    func(e *engine.Engine, _ *engine.Search) { e.Push(); e.Post(less{0, 1}, engine.Watch{}) },
		"variable 9 is not":  func(e *engine.Engine, _ *engine.Search) { e.Post(less{}, engine.Watch{Fixed: []model.Var{9}}) },
		"variable 8 is not":  func(_ *engine.Engine, s *engine.Search) { s.Vars = []model.Var{8} },
		"unknown variable o": func(_ *engine.Engine, s *engine.Search) { s.VarOrder = 9 },
		"not an open choice": func(_ *engine.Engine, s *engine.Search) {
			s.Branch = func(*engine.Engine) (model.Var, int, bool) { return 0, 99, true }
		},
	} {
		e, s := engine.New(queens(4)), engine.Search{}
		prepare(e, &s)
		if _, _, err := collect(t.Context(), e, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

type propagatorFunc func(e *engine.Engine) bool

func (f propagatorFunc) Propagate(e *engine.Engine) bool { return f(e) }

func TestEventsPrioritiesAndEntailment(t *testing.T) {
	e := engine.New(model.New())
	v := e.Model().NewVars("v", 3, model.Range(0, 9))
	var log []string
	post := func(name string, w engine.Watch) {
		e.Post(propagatorFunc(func(e *engine.Engine) bool {
			log = append(log, fmt.Sprint(name, slices.Sorted(slices.Values(e.Changed()))))
			if e.Fixed(v[2]) {
				e.Entail()
			}
			return true
		}), w)
	}
	post("slow", engine.Watch{Domain: v, Priority: engine.Slow})
	post("mixed", engine.Watch{Bounds: v[:1], Fixed: v[1:]})
	post("fast", engine.Watch{Domain: v[:1], Priority: engine.Fast})
	for _, step := range []struct {
		change func()
		want   string
	}{
		{func() {}, "fast[0] mixed[0 1 2] slow[0 1 2]"},
		{func() { e.Remove(v[0], 4); e.Remove(v[0], 5); e.SetMin(v[1], 1) }, "fast[0] slow[0 1]"},
		{func() { e.SetMax(v[0], 8) }, "fast[0] mixed[0] slow[0]"},
		{func() { e.Push(); e.Fix(v[2], 1) }, "mixed[2] slow[2]"},
		{func() { e.Fix(v[1], 1) }, ""},
		{func() { e.Remove(v[0], 3); e.Pop(); e.Fix(v[1], 2) }, "mixed[1] slow[1]"},
	} {
		log = nil
		step.change()
		if ok, err := e.Propagate(t.Context()); !ok || err != nil || strings.Join(log, " ") != step.want {
			t.Errorf("got %v, %t, %v; want %s", log, ok, err, step.want)
		}
	}
}

func TestSearchAllocatesNothingPerNode(t *testing.T) {
	m := queens(9)
	for v := range 8 {
		m.Add(model.Clause{m.Equal(0, v).Not(), m.Between(1, v, 8), m.Between(2, 0, v), m.Equal(3, v)})
	}
	m.Add(model.Max{Result: m.NewVar("", model.Range(0, 1000)), Vars: []model.Var{0, 1, 2}})
	e := engine.New(m)
	allocs := testing.AllocsPerRun(1, func() {
		for _, err := range e.Solutions(t.Context(), engine.Search{VarOrder: engine.DomWDeg}) {
			if err != nil {
				t.Error(err)
			}
		}
	})
	if nodes := e.Stats().Nodes / 2; nodes < 2000 || allocs > 30 {
		t.Errorf("%v allocations in %d nodes", allocs, nodes)
	}
}

func TestAWideObjectiveDoesNotCreep(t *testing.T) {
	for _, sign := range []int{1, -1} {
		m := model.New()
		x, z := m.NewVar("", model.Range(0, 1<<20)), m.NewVar("", model.Range(-1<<22, 1<<22))
		m.Add(model.Linear{Terms: []model.Term{{Coef: 2 * sign, Var: x}, {Coef: -1, Var: z}}, Op: model.EQ})
		if m.Minimize(z); sign > 0 {
			m.Maximize(z)
		}
		e, best := engine.New(m), 0
		for _, err := range e.Optimize(t.Context(), engine.Search{MaxNodes: 100}) {
			if err != nil {
				t.Fatal(err)
			}
			best = e.Min(z)
		}
		if best != sign<<21 {
			t.Errorf("the optimum is %d, not %d", sign<<21, best)
		}
	}
}
