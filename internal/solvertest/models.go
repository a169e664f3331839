package solvertest

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/model"
)

// Random returns a small model in which any kind of constraint may occur, and some
// of its variables. All variables have names, which a format must take care over.
func Random(seed int, objective bool) (*model.Model, []model.Var) {
	r, m := rand.New(rand.NewPCG(uint64(seed), 1)), model.New()
	between := func(lo, hi int) int { return lo + r.IntN(hi-lo+1) }
	scale := []int{1, 1, 1, 200}[r.IntN(4)]
	values := func(n int) []int {
		values := make([]int, n)
		for i := range values {
			values[i] = scale * between(-2, 3)
		}
		return values
	}
	vars := []model.Var{m.NewVar("end", model.Range(0, 1)), m.NewVar("e1", model.Range(r.IntN(5)/4, 1))}
	for _, name := range []string{"x[1]", "x 1", "3\n\"é"} {
		d := model.Values(values(between(1, 5))...)
		if lo := between(-2, 1); r.IntN(2) == 0 {
			d = model.Range(lo, lo+between(0, 5))
		}
		vars = append(vars, m.NewVar(name, d))
	}
	some := func(least int) []model.Var {
		some := make([]model.Var, between(least, 3))
		for i := range some {
			some[i] = vars[r.IntN(len(vars))]
		}
		return some
	}
	literal := func() model.Lit { return model.Lit(r.IntN(4)) }
	linear := func() model.Linear {
		c := model.Linear{Terms: model.Sum(some(0)...), Op: model.Op(r.IntN(4)), RHS: between(-2, 3)}
		for i := range c.Terms {
			c.Terms[i].Coef = between(-3, 3)
		}
		return c
	}
	for range between(0, 3) {
		switch xs := some(1); r.IntN(7) {
		case 0:
			m.Add(model.Clause{literal(), literal(), literal()}[:between(1, 3)])
		case 1:
			m.Add(linear())
		case 2:
			m.Add(model.Implies{If: literal(), Then: linear()})
		case 3:
			m.Add(model.Member{Lit: literal(), Var: xs[0], Set: model.Values(values(between(0, 3))...)})
		case 4:
			m.Add(model.Min{Result: some(1)[0], Vars: xs})
		case 5:
			m.Add(model.Max{Result: some(1)[0], Vars: xs})
		default:
			m.Add(model.Table{Vars: xs, Tuples: values(len(xs) * between(0, 40))})
		}
	}
	if goal := vars[r.IntN(len(vars))]; objective {
		if r.IntN(3) > 0 { // a goal of its own, which a format may substitute
			goal = m.NewVar("goal", model.Range(between(-12, 0), between(0, 12)))
			c := linear()
			c.Terms = append(c.Terms, model.Term{Coef: []int{1, -1, 1, -1, 2}[r.IntN(5)], Var: goal})
			m.Add(c)
		}
		if m.Minimize(goal); r.IntN(2) == 0 {
			m.Maximize(goal)
		}
	}
	return m, some(0)
}

// Solutions returns those of m in dictionary order, by trying every assignment.
func Solutions(m *model.Model) [][]int {
	var solutions [][]int
	var extend func(values []int)
	extend = func(values []int) {
		if len(values) < m.NumVars() {
			for v := range m.Domain(model.Var(len(values))).All() {
				extend(append(values, v))
			}
		} else if m.Holds(values) {
			solutions = append(solutions, slices.Clone(values))
		}
	}
	extend(nil)
	return solutions
}

// CheckBest checks that values is a best solution of m, or nil if it has none.
func CheckBest(t testing.TB, m *model.Model, values []int) {
	t.Helper()
	solutions := Solutions(m)
	if (values == nil) != (solutions == nil) || values != nil && !m.Holds(values) {
		t.Fatalf("got %v; the solutions are %v", values, solutions)
	}
	o, ok := m.Objective()
	for _, other := range solutions {
		if ok && other[o.Var] != values[o.Var] && other[o.Var] > values[o.Var] == o.Maximize {
			t.Fatalf("got %v, but %v is better for %+v", values, other, o)
		}
	}
}

// Text returns what a problem writes, under a comment that would break a careless format.
func Text(t testing.TB, p interface {
	Write(io.Writer, ...string) error
},
) string {
	t.Helper()
	var out strings.Builder
	if err := p.Write(&out, "a comment\r\nEnd <&> \"\x00\xff ; */ -->", strings.Repeat("é long", 400)); err != nil {
		t.Fatal(err)
	}
	return out.String()
}
