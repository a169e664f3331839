package model_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/automata/automata/model"
)

func Example() {
	m := model.New()
	x := m.NewVar("x", model.Values(-1, 2, 3, 4))
	m.Add(model.Clause{m.Equal(x, -1), m.Between(x, 3, 9)})
	for c := range m.Constraints(0) {
		switch c := c.(type) {
		case model.Member:
			fmt.Println("Boolean", c.Lit.Var(), "says", m.Name(c.Var), "is in", c.Set)
		case model.Clause:
			fmt.Println("a clause of", len(c))
		}
	}
	// Output:
	// Boolean 1 says x is in {-1}
	// Boolean 2 says x is in {3..4}
	// a clause of 2
}

// subset returns the values of -2..3 that the bits of mask choose.
func subset(mask int) []int {
	var values []int
	for i := range 6 {
		if mask>>i&1 == 1 {
			values = append(values, i-2)
		}
	}
	return values
}

func TestDomainsAreSets(t *testing.T) {
	for a := range 64 {
		d := model.Values(append(subset(a), subset(a)...)...)
		for v := -3; v <= 4; v++ {
			if d.Contains(v) != slices.Contains(subset(a), v) || d.Size() != len(subset(a)) {
				t.Fatalf("%v is not %v", d, subset(a))
			}
		}
		for b := range 64 {
			other := model.Values(subset(b)...)
			both, only := slices.Collect(d.Intersect(other).All()), slices.Collect(d.Difference(other).All())
			if !slices.Equal(both, subset(a&b)) || !slices.Equal(only, subset(a&^b)) {
				t.Fatalf("%v and %v share %v and differ by %v", d, other, both, only)
			}
		}
	}
	all := model.Range(math.MinInt, math.MaxInt)
	if all.Size() != math.MaxInt || !model.Range(0, 9).Difference(all).Empty() {
		t.Error("the set of all ints overflows")
	}
}

// Two sets get the same Boolean exactly when they split the domain alike.
func TestLiteralsAreShared(t *testing.T) {
	const domain = 0b110111
	m := model.New()
	x := m.NewVar("x", model.Values(subset(domain)...))
	for a := range 64 {
		for b := range 64 {
			k, l := m.In(x, model.Values(subset(a)...)), m.In(x, model.Values(subset(b)...))
			if (k == l) != ((a^b)&domain == 0) || (k == l.Not()) != ((a^b)&domain == domain) {
				t.Fatalf("%v has literal %d and %v has %d", subset(a), k, subset(b), l)
			}
		}
	}
	if m.NumConstraints() != 15 {
		t.Errorf("%d constraints define the 15 splits", m.NumConstraints())
	}
	if m.Between(x, 0, 1) != m.Equal(x, 0) || m.Equal(x, 1) != m.True().Not() || m.Between(x, math.MinInt, math.MaxInt) != m.True() {
		t.Error("intervals do not share with sets")
	}
	b := m.NewBool()
	if m.Equal(b.Var(), 0) != b.Not() || m.Indicator(b) != b.Var() || m.Indicator(m.True().Not()) != m.Const(0) {
		t.Error("a Boolean is not its own literal")
	}
}

func TestIndicatorOfANegatedLiteral(t *testing.T) {
	m := model.New()
	b := m.NewBool()
	if first := m.Indicator(b.Not()); first != m.Indicator(b.Not()) {
		t.Error("the indicator is not shared")
	}
	for i := range 4 {
		if values := []int{i & 1, i >> 1}; m.Holds(values) != (values[0] != values[1]) {
			t.Errorf("Holds(%v) is wrong", values)
		}
	}
}

func TestConstraintsComeBackInOrder(t *testing.T) {
	m := model.New()
	a, b := m.NewBool(), m.NewBool()
	want := []model.Constraint{
		model.Clause{a, b.Not()}, model.Linear{Terms: model.Sum(a.Var()), RHS: 1}, model.Clause{}, model.Clause{b},
	}
	for _, c := range want {
		m.Add(c)
	}
	for skip := range want {
		if diff := cmp.Diff(want[skip:], slices.Collect(m.Constraints(skip))); diff != "" {
			t.Error(diff)
		}
	}
}

func TestMistakes(t *testing.T) {
	const wide = model.Var(0)
	for want, build := range map[string]func(m *model.Model){
		"goes beyond":          func(m *model.Model) { m.NewVar("y", model.Range(0, math.MaxInt)) },
		"cannot add -1":        func(m *model.Model) { m.NewVars("y", -1, model.Range(0, 1)) },
		"used as a literal":    func(m *model.Model) { m.Add(model.Clause{wide.Lit()}) },
		"variable 5 is not":    func(m *model.Model) { m.Add(model.Max{Result: 5, Vars: []model.Var{wide}}) },
		"variable 6 is not":    func(m *model.Model) { m.Equal(6, 0) },
		"variable -1 is not":   func(m *model.Model) { m.Minimize(-1) },
		"at least one":         func(m *model.Model) { m.Add(model.Min{}) },
		"do not make tuples":   func(m *model.Model) { m.Add(model.Table{Vars: []model.Var{0, 0}, Tuples: []int{1}}) },
		`at 5 × variable "x"`:  func(m *model.Model) { m.Add(model.Linear{Terms: []model.Term{{Coef: 5}}}) },
		"sum could overflow":   func(m *model.Model) { m.Add(model.Linear{Terms: []model.Term{{Coef: math.MinInt}}}) },
		"right side":           func(m *model.Model) { m.Add(model.Linear{RHS: math.MinInt}) },
		"unknown comparison":   func(m *model.Model) { m.Add(model.Linear{Op: 9}) },
		"is nil":               func(m *model.Model) { m.Add(nil) },
		"constraints by value": func(m *model.Model) { m.Add(&model.Linear{}) },
	} {
		m := model.New()
		m.NewVar("x", model.Range(-model.MaxValue, model.MaxValue))
		build(m)
		if err := m.Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func BenchmarkMillionClauses(b *testing.B) {
	const clauses = 1_000_000
	var m *model.Model
	for b.Loop() {
		m = model.New()
		x := m.NewVars("", clauses/4, model.Range(0, 1))
		for i := range clauses {
			m.Add(model.Clause{x[i%len(x)].Lit(), x[i/4].Lit().Not(), x[i*7%len(x)].Lit()})
		}
	}
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.HeapAlloc)/float64(m.NumConstraints()), "kept-B/clause")
}

func TestAndIsSharedAndExact(t *testing.T) {
	m := model.New()
	a, b, always := m.NewBool(), m.NewBool().Not(), m.True()
	both := m.And(a, b)
	if m.And(b, a) != both || m.And(a, a) != a || m.And(always, b) != b || m.And(a, a.Not()) != always.Not() || m.And(a, always.Not()) != always.Not() {
		t.Error("And added a literal that the model had")
	}
	for bits := range 8 {
		x, y, z := bits&1, bits>>1&1, bits>>2
		if got, want := m.Holds([]int{x, y, 1, z}), z == x&(1-y); got != want {
			t.Errorf("a=%d, not b=%d, both=%d: holds is %t", x, y, z, got)
		}
	}
}

func TestLiteralsOfWideVariablesAreMistakes(t *testing.T) {
	for name, use := range map[string]func(*model.Model, model.Lit){
		"And":       func(m *model.Model, l model.Lit) { m.And(l, m.True()) },
		"Indicator": func(m *model.Model, l model.Lit) { m.Indicator(l) },
	} {
		m := model.New()
		if use(m, m.NewVar("x", model.Range(0, 5)).Lit()); m.Err() == nil {
			t.Errorf("%s took a literal of a variable in 0..5", name)
		}
	}
}

func TestTooManyVariablesAreAMistake(t *testing.T) {
	if m := model.New(); m.NewVars("x", math.MaxInt, model.Range(0, 1)) != nil || m.Err() == nil {
		t.Error("no mistake")
	}
}
