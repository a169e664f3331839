package counter

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

var (
	ctx      = context.Background()
	standard = limit.Budget{}
	open     = cfg.Range{Max: cfg.Unbounded}
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func derive(a *Automaton, n int) []Implied {
	list, _, err := a.Implied(ctx, n, standard)
	return must(list, err)
}

func wordOf(values []int) (w alphabet.Word) {
	for _, v := range values {
		w = append(w, alphabet.Symbol(v))
	}
	return w
}

func allWords(k, n int) [][]int {
	if n == 0 {
		return [][]int{nil}
	}
	var words [][]int
	for _, w := range allWords(k, n-1) {
		for s := range k {
			words = append(words, append(slices.Clone(w), s))
		}
	}
	return words
}

// jthNonZero returns the position of the jth value that is not 0, or 0.
func jthNonZero(values []int, j int) int {
	for i, v := range values {
		if j -= min(v, 1); j == 0 {
			return i + 1
		}
	}
	return 0
}

func groups(values []int) (n int) {
	for i, v := range values {
		if v != 0 && (i == 0 || values[i-1] == 0) {
			n++
		}
	}
	return n
}

// A strength says which implied constraints to add.
type strength int

const (
	bare strength = iota
	published
	derived
)

// post decomposes a on all variables but the last, which is the given counter's result.
func post(a *Automaton, m *model.Model, vars []model.Var, counter int, with strength) *Decomposition {
	n := len(vars) - 1
	d := must(a.Decompose(ctx, m, vars[:n], standard))
	var same []int
	for v := range m.Domain(d.Result(counter)).All() {
		same = append(same, v, v)
	}
	m.Add(model.Table{Vars: []model.Var{d.Result(counter), vars[n]}, Tuples: same})
	switch with {
	case published:
		d.AddBuiltinImplied()
	case derived:
		must(0, d.AddImplied(derive(a, n)))
	}
	return d
}

func TestBuiltInsEqualPlainCheckers(t *testing.T) {
	symbols, r := alphabet.Numbers(3), cfg.Range{Min: 2, Max: 3}
	jth, runs := must(JthNonZeroPos(symbols, alphabet.SetOf(0), 2, r)), must(NGroup(symbols, alphabet.SetOf(1, 2), r))
	cyclic := must(jth.Expand(ctx, 6, standard))
	for n := range 7 {
		for a, value := range map[*Automaton]func([]int) int{jth: func(w []int) int { return jthNonZero(w, 2) }, runs: groups} {
			layered := must(a.Unfold(ctx, symbols.Domains(n), standard))
			longer := must(a.UnfoldWithResult(ctx, symbols.Domains(n), len(a.def.Counters)-1, n, standard))
			for _, values := range allWords(3, n) {
				w, want := wordOf(values), r.Has(value(values))
				ok, counters, err := a.Check(w)
				if err != nil || ok != want || layered.Accepts(w) != want || a == jth && cyclic.Accepts(w) != want || ok && counters[len(counters)-1] != value(values) {
					t.Fatalf("%v: got %v, %v, %v; want %v", w, ok, counters, err, want)
				}
				for v := range n + 1 {
					if longer.Accepts(append(w, alphabet.Symbol(v))) != (want && v == value(values)) {
						t.Fatalf("%v is wrong with the result %d", w, v)
					}
				}
			}
		}
	}
}

func jthCase(with strength, level conformance.Level) func(r *rand.Rand) conformance.Case {
	return func(r *rand.Rand) conformance.Case {
		n, j := 1+r.IntN(7), 1+r.IntN(3)
		a := must(JthNonZeroPos(alphabet.Numbers(2), alphabet.SetOf(0), j, open))
		return conformance.Case{
			Name: fmt.Sprint("j = ", j), Level: level,
			Domains: append(slices.Repeat([]model.Domain{model.Range(0, 1)}, n), conformance.RandomDomain(r, 1, n)),
			Accept:  func(v []int) bool { return jthNonZero(v[:n], j) == v[n] },
			Post: func(e *engine.Engine, vars []model.Var) error {
				post(a, e.Model(), vars, 1, with)
				return nil
			},
		}
	}
}

func TestJthNonZeroPosIsDomainConsistent(t *testing.T) {
	conformance.Run(t, 300, jthCase(published, conformance.Domain))
	conformance.Run(t, 50, jthCase(bare, conformance.Sound))
	conformance.Run(t, 100, jthCase(derived, conformance.Sound))
	if conformance.Check(300, jthCase(bare, conformance.Domain)) == nil {
		t.Error("the bare decomposition is domain consistent too")
	}
}

// A counterexample to the paper's Theorem 1: P ≠ 1, so the first symbol is zero.
func TestPrintedConstraintsFallShort(t *testing.T) {
	a := must(JthNonZeroPos(alphabet.Numbers(2), alphabet.SetOf(0), 1, open))
	m := model.New()
	vars := append(m.NewVars("v", 4, model.Range(0, 1)), m.NewVar("P", model.Range(2, 4)))
	d, e := post(a, m, vars, 1, bare), engine.New(m)
	addPrinted(d, 1, []int{1})
	if !must(e.Propagate(ctx)) || e.Fixed(vars[0]) {
		t.Error("the printed constraints fix the first symbol")
	}
	addArrivals(d, 1, []int{1})
	if !must(e.Propagate(ctx)) || e.Max(vars[0]) != 0 {
		t.Error("the correction leaves the first symbol free")
	}
}

// The paper's §III-A: the second non-zero of [v1, v2, 0, v4] is not at 3.
func TestPaperExamplePrunesThree(t *testing.T) {
	a := must(JthNonZeroPos(alphabet.Numbers(3), alphabet.SetOf(0), 2, open))
	for with, want := range map[strength][]int{bare: {2, 3, 4}, published: {2, 4}} {
		m := model.New()
		vars := append(m.NewVars("v", 4, model.Range(0, 2)), m.NewVar("P", model.Range(2, 4)))
		post(a, m, vars, 1, with)
		e := engine.New(m)
		e.Fix(vars[2], 0)
		must(e.Propagate(ctx))
		if got := slices.Collect(e.Values(vars[4])); !slices.Equal(got, want) {
			t.Errorf("strength %d leaves P in %v, want %v", with, got, want)
		}
	}
}

// The paper's §IV-C: its constraints do not see that a symbol in the set makes a group.
func TestDerivedConstraintsOfNGroup(t *testing.T) {
	a := must(NGroup(alphabet.Numbers(2), alphabet.SetOf(1), open))
	for with, want := range map[strength][]int{published: {0, 1, 2}, derived: {1, 2}} {
		m := model.New()
		vars := append(m.NewVars("v", 4, model.Range(0, 1)), m.NewVar("N", model.Range(0, 4)))
		post(a, m, vars, 0, with)
		e := engine.New(m)
		e.Fix(vars[2], 1)
		must(e.Propagate(ctx))
		if got := slices.Collect(e.Values(vars[4])); !slices.Equal(got, want) {
			t.Errorf("strength %d leaves N in %v, want %v", with, got, want)
		}
	}
	mustDerive(t, a, "1..19: c[i+1] <= c[i-1] + 1", "0..20: 2*c[i] <= i + 1")
}

func mustDerive(t *testing.T, a *Automaton, wanted ...string) {
	t.Helper()
	var got []string
	for _, c := range derive(a, 20) {
		got = append(got, fmt.Sprint(c.Positions(), ": ", c))
	}
	for _, want := range wanted {
		if !slices.Contains(got, want) {
			t.Errorf("%q is not among %q", want, got)
		}
	}
}

func TestDerivesGuardedBoundsAndEquations(t *testing.T) {
	mustDerive(t, must(JthNonZeroPos(alphabet.Numbers(2), alphabet.SetOf(0), 3, open)), "0..19: if j[i] <= 2: p[i] = i")
	def := Definition{Alphabet: alphabet.Numbers(3), States: []string{"q"}, Finals: []Final{{}}}
	for c, name := range []string{"a", "b", "c"} {
		def.Counters = append(def.Counters, Counter{Name: name})
		def.Transitions = append(def.Transitions, Transition{On: alphabet.SetOf(alphabet.Symbol(c)), Updates: []Update{{c, plus(c, 1+c/2)}}})
	}
	mustDerive(t, must(New(def)), "0..20: c[i] + 2*b[i] + 2*a[i] = 2*i")
}

func randomAutomaton(r *rand.Rand) *Automaton {
	states, k := 1+r.IntN(3), 1+r.IntN(2)
	def := Definition{Alphabet: alphabet.Numbers(3), States: []string{"p", "q", "r"}[:states], Counters: []Counter{{"c", r.IntN(2)}, {"d", 0}}[:k]}
	expr := func() Expr { return Expr{[]int{r.IntN(3) - 1, r.IntN(2)}[:k], r.IntN(5) - 2} }
	conditions := func() []Condition { return []Condition{{expr(), model.Op(r.IntN(4))}}[:r.IntN(2)] }
	for i := range 4 * states {
		c := r.IntN(k)
		def.Transitions = append(def.Transitions, Transition{
			From: i % states, To: r.IntN(states), If: conditions(),
			On:      alphabet.SetOf(alphabet.Symbol(r.IntN(3)), alphabet.Symbol(r.IntN(3))),
			Updates: []Update{{c, []Expr{expr(), plus(c, 1), plus(c, r.IntN(3))}[r.IntN(3)]}},
		})
	}
	for range states + 1 {
		def.Finals = append(def.Finals, Final{r.IntN(states), conditions()})
	}
	return must(New(def))
}

func TestImpliedConstraintsLoseNoSolution(t *testing.T) {
	solutions := 0
	for seed := range 250 {
		a, n := randomAutomaton(rand.New(rand.NewPCG(uint64(seed), 3))), seed%7
		layered := must(a.Unfold(ctx, a.Alphabet().Domains(n), standard))
		var want []string
		for _, values := range allWords(3, n) {
			ok, counters, _ := a.Check(wordOf(values))
			if layered.Accepts(wordOf(values)) != ok {
				t.Fatalf("seed %d: the unfolding is wrong on %v", seed, values)
			} else if ok {
				want = append(want, fmt.Sprint(append(values, counters[0])))
			}
		}
		for _, with := range []strength{bare, derived} {
			m := model.New()
			post(a, m, append(m.NewVars("x", n, model.Range(-1, 3)), m.NewVar("c", model.Range(-1000, 1000))), 0, with)
			var got []string
			for values, err := range engine.New(m).Solutions(ctx, engine.Search{}) {
				got = append(got, fmt.Sprint(must(values, err)))
			}
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d, strength %d: %d solutions, want %d", seed, with, len(got), len(want))
			}
		}
		solutions += len(want)
	}
	if solutions < 5000 {
		t.Errorf("only %d solutions were checked", solutions)
	}
}

func TestRefusals(t *testing.T) {
	symbols := alphabet.Numbers(1)
	with := func(tr Transition) Definition {
		return Definition{Alphabet: symbols, States: []string{"q"}, Counters: []Counter{{"c", 1}}, Transitions: []Transition{tr}, Finals: []Final{{}}}
	}
	for i, def := range []Definition{
		{}, with(Transition{To: 1}), with(Transition{On: alphabet.SetOf(1)}), with(Transition{Updates: []Update{{Counter: 1}}}),
		with(Transition{Updates: []Update{{}, {}}}), with(Transition{If: []Condition{{Op: 9}}}), with(Transition{If: []Condition{{Expr: plus(1, 0)}}}),
		with(Transition{If: []Condition{{Expr: Expr{Coefs: []int{1 << 40}}}}}),
	} {
		if _, err := New(def); err == nil {
			t.Errorf("bad definition %d is taken", i)
		}
	}
	doubling := must(New(with(Transition{On: symbols.All(), Updates: []Update{{0, Expr{Coefs: []int{2}}}}})))
	m := model.New()
	_, _, checking := doubling.Check(make(alphabet.Word, 40))
	_, unfolding := doubling.Unfold(ctx, symbols.Domains(40), standard)
	_, _, deriving := doubling.Implied(ctx, 40, standard)
	_, decomposing := doubling.Decompose(ctx, m, m.NewVars("x", 40, model.Range(0, 0)), standard)
	for _, err := range []error{checking, unfolding, deriving, decomposing} {
		if !errors.Is(err, ErrOverflow) {
			t.Errorf("got %v, want an overflow", err)
		}
	}
	if _, err := doubling.UnfoldWithResult(ctx, symbols.Domains(2), 0, -1, standard); err == nil {
		t.Error("a negative greatest result is taken")
	}
	var reached *limit.Error
	if _, _, err := doubling.Implied(ctx, 20, limit.Budget{States: 5}); !errors.As(err, &reached) {
		t.Errorf("got %v, want a limit", err)
	}
}
