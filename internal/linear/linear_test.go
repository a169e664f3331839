package linear

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/solvertest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// solutions returns those of m on its first n variables, in order.
func solutions(t *testing.T, m *model.Model, n int) (all [][]int) {
	vars := make([]model.Var, n)
	for i := range vars {
		vars[i] = model.Var(i)
	}
	for values, err := range engine.New(m).Solutions(t.Context(), engine.Search{Vars: vars}) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, slices.Clone(values))
	}
	return all
}

func (p *Program) model() *model.Model {
	m := model.New()
	for _, c := range p.Columns {
		m.NewVar("", model.Range(c.Lo, c.Hi))
	}
	for _, r := range p.Rows {
		c := model.Linear{Op: model.GE, RHS: r.RHS}
		if r.Equal {
			c.Op = model.EQ
		}
		for _, t := range r.Terms {
			c.Terms = append(c.Terms, model.Term{Coef: t.Coef, Var: model.Var(t.Column)})
		}
		m.Add(c)
	}
	return m
}

func (f *Formula) model() *model.Model {
	m := model.New()
	m.NewVars("", f.Variables, model.Range(0, 1))
	var clause model.Clause
	for _, lit := range f.Literals {
		switch {
		case lit > 0:
			clause = append(clause, model.Var(lit-1).Lit())
		case lit < 0:
			clause = append(clause, model.Var(-lit-1).Lit().Not())
		default:
			m.Add(clause)
			clause = nil
		}
	}
	return m
}

func TestEveryTargetKeepsTheSolutions(t *testing.T) {
	for seed := range 1500 {
		m, direct := solvertest.Random(seed, false)
		target := Target(seed % 3)
		p, err := Lower(t.Context(), m, direct, target, limit.Budget{})
		if err != nil {
			t.Fatal(err)
		}
		lowered := p.model()
		if target == Clausal {
			f, err := p.Clauses(t.Context(), limit.Budget{})
			if err != nil {
				t.Fatal(err)
			}
			lowered = f.model()
		}
		needed := 0 // the columns that the values are made of
		p.Values(func(c int) int { needed = max(needed, c+1); return 0 })
		var got [][]int
		for _, columns := range solutions(t, lowered, needed) {
			got = append(got, p.Values(func(c int) int { return columns[c] }))
		}
		slices.SortFunc(got, slices.Compare)
		if want := solvertest.Solutions(m); !slices.EqualFunc(slices.CompactFunc(got, slices.Equal), want, slices.Equal) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestDiagramsAndAddersBoundASum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 400 {
		weights, total := make([]weight, 1+r.IntN(7)), 0
		for i := range weights {
			weights[i] = weight{1 + r.IntN(1<<r.IntN(12)), int32(i + 1)}
			total += weights[i].coef
		}
		e := encoder{Formula{Variables: len(weights)}, budget.Start(t.Context(), limit.Budget{}, "")}
		bound, want := r.IntN(total+1), model.New()
		if round%2 == 0 {
			e.clause(e.diagram(weights, bound))
		} else {
			e.clause(e.adders(weights, bound))
		}
		sum := model.Linear{Op: model.LE, RHS: bound}
		for _, w := range weights {
			sum.Terms = append(sum.Terms, model.Term{Coef: w.coef, Var: want.NewBool().Var()})
		}
		want.Add(sum)
		if got := solutions(t, e.model(), len(weights)); !slices.EqualFunc(got, solvertest.Solutions(want), slices.Equal) {
			t.Fatalf("%v ≤ %d has the solutions %v", weights, bound, got)
		}
	}
}

func TestStopsAtLimits(t *testing.T) {
	m := model.New()
	x := m.NewVar("x", model.Range(0, model.MaxValue))
	_, err := Lower(t.Context(), m, []model.Var{x}, Boolean, limit.Budget{Memory: 1 << 20})
	if reached := (*limit.Error)(nil); !errors.As(err, &reached) {
		t.Errorf("got %v, want a limit", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Lower(ctx, m, []model.Var{x}, Boolean, limit.Budget{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}
