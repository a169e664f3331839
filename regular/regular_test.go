package regular_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/regular"
)

var methods = []struct {
	name string
	regular.Method
}{
	{"Propagator", regular.Propagator}, {"Ternary", regular.Ternary}, {"StrongClauses", regular.StrongClauses},
	{"WeakClauses", regular.WeakClauses}, {"Flow", regular.Flow}, {"Distances", regular.Distances},
}

// A machine is an automaton in plain lists, which the tests run for themselves.
type machine struct {
	symbols int
	edges   [][]nfa.Edge
	final   map[nfa.State]int64
}

// randomMachine has about degree transitions for each state and symbol, and costs
// up to dearest in size. All or none of its states may be final.
func randomMachine(r *rand.Rand, states, symbols, degree int, dearest int64) machine {
	m := machine{symbols, make([][]nfa.Edge, states), map[nfa.State]int64{}}
	finals := []int{0, 5, 5, 5, 5, 5, 5, 10}[r.IntN(8)]
	for q := range m.edges {
		for s := range symbols * degree {
			if r.IntN(5) > 0 {
				m.edges[q] = append(m.edges[q], nfa.Edge{
					Symbol: alphabet.Symbol(s % symbols), To: nfa.State(r.IntN(states)), Cost: r.Int64N(2*dearest+1) - dearest,
				})
			}
		}
		if r.IntN(10) < finals {
			m.final[nfa.State(q)] = r.Int64N(2*dearest+1) - dearest
		}
	}
	return m
}

// cost returns the cost of the cheapest path from q that reads word, or MaxInt32.
func (m machine) cost(q nfa.State, word []int) int {
	best := math.MaxInt32
	if cost, ok := m.final[q]; ok && len(word) == 0 {
		best = int(cost)
	}
	for _, e := range m.edges[q] {
		if len(word) > 0 && int(e.Symbol) == word[0] {
			if rest := m.cost(e.To, word[1:]); rest != math.MaxInt32 {
				best = min(best, rest+int(e.Cost))
			}
		}
	}
	return best
}

func (m machine) automaton(t testing.TB) *nfa.Automaton {
	b := nfa.NewBuilder(alphabet.Numbers(m.symbols))
	for q, edges := range m.edges {
		if b.States() <= q {
			b.AddState()
		}
		for _, e := range edges {
			b.AddEdge(nfa.State(q), e)
		}
		if cost, ok := m.final[nfa.State(q)]; ok {
			b.SetFinal(nfa.State(q), cost)
		}
	}
	return must(b.Build())(t)
}

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func (m machine) compile(t testing.TB, n int) *regular.Constraint {
	return must(regular.Compile(t.Context(), m.automaton(t), n, limit.Budget{}))(t)
}

// rowCase claims domain consistency for m on n variables, which now and then have
// values that are no symbols.
func rowCase(t *testing.T, r *rand.Rand, m machine, n int, method regular.Method) conformance.Case {
	c, stray := m.compile(t, n), r.IntN(4)/3
	return conformance.Case{
		Name:    fmt.Sprint(m),
		Domains: slices.Repeat([]model.Domain{model.Range(-stray, m.symbols-1+stray)}, n),
		Level:   conformance.Domain,
		Accept:  func(word []int) bool { return m.cost(0, word) != math.MaxInt32 },
		Post: func(e *engine.Engine, row []model.Var) error {
			return c.Post(t.Context(), e, row, regular.Using(method))
		},
	}
}

func smallCase(t *testing.T, r *rand.Rand, method regular.Method) conformance.Case {
	return rowCase(t, r, randomMachine(r, 1+r.IntN(5), 1+r.IntN(3), 1+r.IntN(2), 1), r.IntN(6), method)
}

func TestMethodsConform(t *testing.T) {
	for _, method := range methods {
		t.Run(method.name, func(t *testing.T) {
			conformance.Run(t, 200, func(r *rand.Rand) conformance.Case {
				c := smallCase(t, r, method.Method)
				if method.Method == regular.WeakClauses {
					c.Level = conformance.Failure
				}
				return c
			})
		})
	}
}

func TestWeakClausesAreWeaker(t *testing.T) {
	err := conformance.Check(200, func(r *rand.Rand) conformance.Case { return smallCase(t, r, regular.WeakClauses) })
	if err == nil || !strings.Contains(err.Error(), "domain consistency gives") {
		t.Errorf("got %v, want a value that only domain consistency removes", err)
	}
}

// These automata have layers of more than 64 states, too many shifts, or more
// than 64 symbols, beside narrow layers at the ends.
func TestWideLayersConform(t *testing.T) {
	conformance.Run(t, 30, func(r *rand.Rand) conformance.Case {
		shape := [][3]int{{300, 4, 6}, {50, 3, 7}, {6, 70, 2}}[r.IntN(3)]
		m := randomMachine(r, shape[0], shape[1], 1, 0)
		for q := range nfa.State(shape[0]) {
			if r.IntN(8) > 0 {
				delete(m.final, q)
			}
		}
		c := rowCase(t, r, m, shape[2], regular.Propagator)
		c.Domains = slices.Repeat([]model.Domain{model.Range(0, shape[1]-1)}, shape[2])
		return c
	})
}

func costCase(t *testing.T, r *rand.Rand, method regular.Method, equal bool) conformance.Case {
	degree, option := 1+r.IntN(2), regular.CostAtMost
	if equal {
		degree, option = 1, regular.CostEquals
	}
	m, n := randomMachine(r, 1+r.IntN(4), 1+r.IntN(3), degree, r.Int64N(4)), r.IntN(5)
	c := m.compile(t, n)
	return conformance.Case{
		Name:    fmt.Sprint(m),
		Domains: append(slices.Repeat([]model.Domain{model.Range(0, m.symbols-1)}, n), model.Range(-7, r.IntN(14)-6)),
		Accept: func(v []int) bool {
			cost := m.cost(0, v[:n])
			return cost == v[n] || !equal && cost < v[n]
		},
		Post: func(e *engine.Engine, v []model.Var) error {
			return c.Post(t.Context(), e, v[:n], regular.Using(method), option(v[n]))
		},
	}
}

func TestCostsConform(t *testing.T) {
	for _, method := range methods {
		t.Run(method.name+"/AtMost", func(t *testing.T) {
			conformance.Run(t, 200, func(r *rand.Rand) conformance.Case {
				c := costCase(t, r, method.Method, false)
				if method.Method == regular.Propagator || method.Method == regular.Distances {
					c.Levels = append(slices.Repeat([]conformance.Level{conformance.Domain}, len(c.Domains)-1), conformance.Bounds)
				}
				return c
			})
		})
		t.Run(method.name+"/Equals", func(t *testing.T) {
			conformance.Run(t, 150, func(r *rand.Rand) conformance.Case { return costCase(t, r, method.Method, true) })
		})
	}
}

// While only one of its bounds binds, an exact cost prunes fully.
func TestCostEqualsWithOneBound(t *testing.T) {
	conformance.Run(t, 300, func(r *rand.Rand) conformance.Case {
		m, n, sign := randomMachine(r, 1+r.IntN(4), 2+r.IntN(2), 1, 3), r.IntN(5), 1-2*r.IntN(2)
		c := m.compile(t, n)
		return conformance.Case{
			Name:    fmt.Sprint(m, sign),
			Domains: append(slices.Repeat([]model.Domain{model.Range(0, m.symbols-1)}, n), model.Range(-6, 4)),
			Level:   conformance.Domain,
			Accept:  func(v []int) bool { return m.cost(0, v[:n]) != math.MaxInt32 && sign*m.cost(0, v[:n]) <= v[n] },
			Post: func(e *engine.Engine, v []model.Var) error {
				cost := e.Model().NewVar("", model.Range(-model.MaxValue, model.MaxValue))
				e.Model().Add(model.Linear{Terms: []model.Term{{Coef: sign, Var: cost}, {Coef: -1, Var: v[n]}}})
				return c.Post(t.Context(), e, v[:n], regular.CostEquals(cost))
			},
		}
	})
}

// Costs near the limit give the right cost or an error, never a wrapped sum.
func TestHugeCosts(t *testing.T) {
	const huge = model.MaxValue / 3
	edges := []nfa.Edge{{Symbol: 0, Cost: -huge}, {Symbol: 1, Cost: huge}}
	c := machine{2, [][]nfa.Edge{edges}, map[nfa.State]int64{0: 0}}.compile(t, 3)
	for _, method := range methods {
		e := engine.New(model.New())
		row := e.Model().NewVars("x", 3, model.Range(0, 1))
		cost := e.Model().NewVar("cost", model.Range(-model.MaxValue, model.MaxValue))
		if err := c.Post(t.Context(), e, row, regular.Using(method.Method), regular.CostEquals(cost)); err != nil {
			if method.Method != regular.Distances {
				t.Errorf("%s: %v", method.name, err)
			}
			continue
		}
		for v, err := range e.Solutions(t.Context(), engine.Search{}) {
			if err != nil || v[3] != huge*(2*(v[0]+v[1]+v[2])-3) {
				t.Errorf("%s: got %v, %v", method.name, v, err)
			}
		}
		if n := e.Stats().Solutions; n != 8 {
			t.Errorf("%s: %d solutions, want 8", method.name, n)
		}
	}
}

// Rows longer than a word of bits are out of reach of brute force, so the
// propagators must walk the same tree as a decomposition. The engines share one
// constraint and run at once.
func TestLongRowsWalkOneTree(t *testing.T) {
	const n = 150
	m := randomMachine(rand.New(rand.NewPCG(3, 0)), 9, 3, 1, 0)
	m.final[0] = 0
	c := m.compile(t, n)
	trees := make([]string, 3)
	var group sync.WaitGroup
	for i := range trees {
		group.Go(func() {
			e := engine.New(model.New())
			row := e.Model().NewVars("x", n, model.Range(0, 2))
			opt := []regular.Option{regular.Using(regular.Ternary), regular.Using(regular.Propagator), regular.CostAtMost(e.Model().Const(0))}[i]
			mirror := slices.Clone(row)
			slices.Reverse(mirror)
			if err := errors.Join(c.Post(t.Context(), e, row, opt), c.Post(t.Context(), e, mirror, opt)); err != nil {
				t.Error(err)
			}
			s := engine.Search{VarOrder: engine.RandomVar, ValueOrder: engine.RandomValue, MaxNodes: 2000}
			for word, err := range e.Solutions(t.Context(), s) {
				trees[i] += fmt.Sprintln(word, err, e.Stats().Nodes, e.Stats().Failures)
			}
		})
	}
	group.Wait()
	if trees[0] != trees[1] || trees[0] != trees[2] || !strings.Contains(trees[0], "<nil>") {
		t.Errorf("the trees differ or have no solution:\n%.400s\n%.400s\n%.400s", trees[0], trees[1], trees[2])
	}
}

func TestEveryKindOfAutomatonCompiles(t *testing.T) {
	ctx, b := t.Context(), limit.Budget{}
	m := randomMachine(rand.New(rand.NewPCG(1, 0)), 4, 2, 2, 0)
	m.final[1] = 0
	cyclic := m.automaton(t)
	layered := must(nfa.Unfold(ctx, cyclic, cyclic.Alphabet().Domains(5), b))(t)
	for _, c := range []*regular.Constraint{
		must(regular.Compile(ctx, layered, 5, b))(t),
		must(regular.Compile(ctx, must(dfa.Determinize(ctx, cyclic, b))(t), 5, b))(t),
		must(regular.Compile(ctx, must(dfa.DeterminizeLayered(ctx, layered, b))(t), 5, b))(t),
	} {
		conformance.Run(t, 1, func(r *rand.Rand) conformance.Case {
			want := rowCase(t, r, m, 5, regular.Propagator)
			want.Post = func(e *engine.Engine, row []model.Var) error { return c.Post(ctx, e, row) }
			return want
		})
	}
}

func TestMistakes(t *testing.T) {
	ctx, b := t.Context(), limit.Budget{}
	machine := machine{1, [][]nfa.Edge{{{To: 0, Cost: 1}, {To: 1}}, {{To: 0}}}, map[nfa.State]int64{0: 0}}
	a, c := machine.automaton(t), machine.compile(t, 3)
	layered := must(nfa.Unfold(ctx, a, a.Alphabet().Domains(3), b))(t)
	m := model.New()
	e, row := engine.New(m), m.NewVars("x", 3, model.Range(0, 1))
	second := func(_ *regular.Constraint, err error) error { return err }
	for want, err := range map[string]error{
		"is nil":                second(regular.Compile(ctx, (*nfa.Layered)(nil), 3, b)),
		"is negative":           second(regular.Compile(ctx, a, -1, b)),
		"length 3, not 4":       second(regular.Compile(ctx, layered, 4, b)),
		"row has 2 variables":   c.Post(ctx, e, row[:2]),
		"variable 77 is not":    c.Post(ctx, e, []model.Var{0, 1, 77}),
		"variable 78 is not":    c.Post(ctx, e, row, regular.CostAtMost(78)),
		"unknown method":        c.Post(ctx, e, row, regular.Using(99)),
		"needs a deterministic": c.Post(ctx, e, row, regular.CostEquals(0)),
		"cannot hold":           c.Decompose(ctx, m, row, regular.Using(regular.Propagator)),
		"not 3 and 2":           regular.Lex(m, row, row[:2], false),
		"value 1 twice":         regular.Precedence(t.Context(), m, row, limit.Budget{}, []int{0, 1}, []int{1, 2}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	var over *limit.Error
	if err := second(regular.Compile(ctx, a, math.MaxInt32, b)); !errors.As(err, &over) {
		t.Errorf("a huge length gave %v", err)
	}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	if err := c.Post(cancelled, e, row); !errors.Is(err, context.Canceled) {
		t.Errorf("posting, cancelled: got %v", err)
	}
	long := machine.compile(t, 5000)
	for _, method := range methods[1:] {
		err := long.Decompose(cancelled, m, m.NewVars("", 5000, model.Range(0, 1)), regular.Using(method.Method))
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: got %v", method.name, err)
		}
	}
}

// exhaust runs a search to its end or its node limit.
func exhaust(t testing.TB, e *engine.Engine, s engine.Search) {
	for _, err := range e.Solutions(t.Context(), s) {
		if err != nil && !errors.Is(err, engine.ErrNodeLimit) {
			t.Error(err)
		}
	}
}

func TestSearchAllocatesNothingPerNode(t *testing.T) {
	m := randomMachine(rand.New(rand.NewPCG(3, 0)), 100, 3, 1, 2)
	m.final[0] = 0
	c := m.compile(t, 14)
	for _, opt := range []func(model.Var) regular.Option{
		func(model.Var) regular.Option { return regular.Using(regular.Propagator) },
		func(model.Var) regular.Option { return regular.Using(regular.Ternary) },
		regular.CostEquals,
	} {
		e := engine.New(model.New())
		row := e.Model().NewVars("x", 14, model.Range(0, 2))
		if err := c.Post(t.Context(), e, row, opt(e.Model().NewVar("", model.Range(-99, 3)))); err != nil {
			t.Fatal(err)
		}
		allocs := testing.AllocsPerRun(1, func() { exhaust(t, e, engine.Search{Vars: row, MaxNodes: 5000}) })
		if nodes := e.Stats().Nodes; nodes != 10000 || allocs > 20 {
			t.Errorf("%d nodes in two searches; the second allocated %v times", nodes, allocs)
		}
	}
}
