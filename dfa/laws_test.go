package dfa_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

// An algebra writes the operations without their errors.
type algebra struct {
	ctx     context.Context
	b       limit.Budget
	r       *rand.Rand
	symbols *alphabet.Alphabet
}

func newAlgebra(t *testing.T, seed int) algebra {
	return algebra{t.Context(), limit.Budget{}, rand.New(rand.NewPCG(uint64(seed), 4)), alphabet.Numbers(2 + seed%2)}
}

func lawful[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// random has ε-moves that cost nothing, and other moves that may cost.
func (g algebra) random() *nfa.Automaton {
	out, n := nfa.NewBuilder(g.symbols), g.r.IntN(5)
	for range 4 * n {
		e := nfa.Edge{Symbol: alphabet.Symbol(g.r.IntN(g.symbols.Len())), To: nfa.State(g.r.IntN(n)), Cost: g.r.Int64N(7) - 3}
		if g.r.IntN(9) == 0 {
			e.Symbol, e.Cost = nfa.Epsilon, 0
		}
		out.AddEdge(nfa.State(g.r.IntN(n)), e)
	}
	for range (n + 1) / 2 {
		out.SetFinal(nfa.State(g.r.IntN(n)), g.r.Int64N(3))
	}
	return lawful(out.Build())
}

// words lists the words of up to n symbols, shortest first and then in order.
func (g algebra) words(n int) []alphabet.Word {
	words := []alphabet.Word{{}}
	for i := 0; i < len(words) && len(words[i]) < n; i++ {
		for s := range alphabet.Symbol(g.symbols.Len()) {
			words = append(words, append(slices.Clone(words[i]), s))
		}
	}
	return words
}

func (g algebra) det(a *nfa.Automaton, err error) *dfa.Cyclic {
	return lawful(minimize.Cyclic(g.ctx, lawful(dfa.Determinize(g.ctx, lawful(a, err), g.b)), g.b))
}
func (g algebra) and(p ...*dfa.Cyclic) *dfa.Cyclic { return lawful(dfa.Intersect(g.ctx, p, g.b)) }
func (g algebra) or(p ...*dfa.Cyclic) *dfa.Cyclic  { return lawful(dfa.Union(g.ctx, p, g.b)) }
func (g algebra) not(a *dfa.Cyclic) *dfa.Cyclic    { return lawful(dfa.Complement(g.ctx, a, g.b)) }
func (g algebra) star(a *dfa.Cyclic) *dfa.Cyclic   { return g.det(nfa.Star(g.ctx, a.Automaton, g.b)) }
func (g algebra) back(a *dfa.Cyclic) *dfa.Cyclic   { return g.det(nfa.Reverse(g.ctx, a.Automaton, g.b)) }
func (g algebra) then(a, b *dfa.Cyclic) *dfa.Cyclic {
	return g.det(nfa.Concat(g.ctx, []*nfa.Automaton{a.Automaton, b.Automaton}, g.b))
}

func TestAlgebraicLaws(t *testing.T) {
	for seed := range 300 {
		g := newAlgebra(t, seed)
		a, b, c := g.det(g.random(), nil), g.det(g.random(), nil), g.det(g.random(), nil)
		for name, sides := range map[string][2]*dfa.Cyclic{
			"De Morgan":           {g.not(g.and(a, b, c)), g.or(g.not(a), g.not(b), g.not(c))},
			"double complement":   {g.not(g.not(a)), a},
			"and associates":      {g.and(a, b, c), g.and(g.and(c, b), a)},
			"and distributes":     {g.and(a, g.or(b, c)), g.or(g.and(a, b), g.and(a, c))},
			"absorption":          {g.or(a, g.and(a, b)), a},
			"difference":          {g.or(lawful(dfa.Difference(g.ctx, a, b, g.b)), g.and(a, b)), a},
			"concat associates":   {g.then(g.then(a, b), c), g.then(a, g.then(b, c))},
			"concat distributes":  {g.then(a, g.or(b, c)), g.or(g.then(a, b), g.then(a, c))},
			"star of star":        {g.star(g.star(a)), g.star(a)},
			"star of union":       {g.star(g.or(a, b)), g.star(g.then(g.star(a), g.star(b)))},
			"star slides":         {g.then(a, g.star(g.then(b, a))), g.then(g.star(g.then(a, b)), a)},
			"reversal twice":      {g.back(g.back(a)), a},
			"reversal of concat":  {g.back(g.then(a, b)), g.then(g.back(b), g.back(a))},
			"repeat once or more": {g.det(nfa.Repeat(g.ctx, a.Automaton, 1, 2, g.b)), g.or(a, g.then(a, a))},
		} {
			same, witness, err := dfa.Equivalent(g.ctx, sides[0], sides[1], g.b)
			if !same || err != nil || !g.det(sides[0].Automaton, nil).Equal(g.det(sides[1].Automaton, nil).Automaton) {
				t.Fatalf("seed %d: %s fails on %v (%v)", seed, name, witness, err)
			}
		}
	}
}

func TestCyclicOperationsMatchTheirDefinitions(t *testing.T) {
	for seed := range 100 {
		g := newAlgebra(t, seed)
		x, y := g.random(), g.random()
		a, b := g.det(x, nil), g.det(y, nil)
		both, either, others, joined, starred := lawful(nfa.Intersect(g.ctx, []*nfa.Automaton{x, y}, g.b)), g.or(a, b), g.not(a), g.then(a, b), g.star(a)
		var differs, missing alphabet.Word
		for _, w := range g.words(5) {
			inX, inY, splits, pieces := x.Accepts(w), y.Accepts(w), false, len(w) == 0
			for i := range len(w) + 1 {
				splits = splits || x.Accepts(w[:i]) && y.Accepts(w[i:])
				pieces = pieces || i < len(w) && starred.Accepts(w[:i]) && x.Accepts(w[i:])
			}
			got := []bool{both.Accepts(w), either.Accepts(w), others.Accepts(w), joined.Accepts(w), starred.Accepts(w)}
			if want := []bool{inX && inY, inX || inY, !inX, splits, pieces}; !slices.Equal(got, want) {
				t.Fatalf("seed %d, word %v: got %v, want %v", seed, w, got, want)
			}
			if differs == nil && inX != inY {
				differs = w
			}
			if missing == nil && inY && !inX {
				missing = w
			}
		}
		if ok, w, _ := dfa.Equivalent(g.ctx, a, b, g.b); differs != nil && (ok || !slices.Equal(w, differs)) {
			t.Fatalf("seed %d: Equivalent gives %v, want %v", seed, w, differs)
		}
		ok, w, _ := dfa.Includes(g.ctx, a, b, g.b)
		if missing != nil && (ok || !slices.Equal(w, missing)) || !ok && (x.Accepts(w) || !y.Accepts(w)) {
			t.Fatalf("seed %d: Includes gives %v, want %v", seed, w, missing)
		}
	}
}

func TestLayeredOperationsKeepCosts(t *testing.T) {
	for seed := range 400 {
		g, n := newAlgebra(t, seed), seed%5
		x := lawful(nfa.Unfold(g.ctx, g.random(), g.symbols.Domains(n), g.b))
		y := lawful(nfa.Unfold(g.ctx, g.random(), g.symbols.Domains(n), g.b))
		a, b := lawful(dfa.DeterminizeLayered(g.ctx, x, g.b)), lawful(dfa.DeterminizeLayered(g.ctx, y, g.b))
		all := lawful(nfa.IntersectLayered(g.ctx, []*nfa.Layered{x, y, x}, g.b))
		both := lawful(dfa.IntersectLayered(g.ctx, []*dfa.Layered{a, b}, g.b))
		free := lawful(nfa.IntersectLayered(g.ctx, []*nfa.Layered{a.WithoutCosts(), b.WithoutCosts()}, g.b))
		if !free.Equal(&both.WithoutCosts().Automaton) {
			t.Fatalf("seed %d: the intersection without costs is another automaton", seed)
		}
		either := lawful(dfa.UnionLayered(g.ctx, []*dfa.Layered{a, b}, g.b))
		only, others := lawful(dfa.DifferenceLayered(g.ctx, a, b, g.b)), lawful(dfa.ComplementLayered(g.ctx, a, g.b))
		joined, mirror := lawful(nfa.ConcatLayered(g.ctx, []*nfa.Layered{x, y}, g.b)), lawful(nfa.ReverseLayered(g.ctx, x, g.b))
		same, included := true, true
		for _, w := range g.words(n) {
			if len(w) < n {
				continue
			}
			check := func(name string, a *nfa.Layered, w alphabet.Word, in bool, cost int64) {
				if got, ok := a.Cost(w); ok != in || in && got != cost {
					t.Fatalf("seed %d: %s of %v is %d, %v; want %d, %v", seed, name, w, got, ok, cost, in)
				}
			}
			cx, inX := x.Cost(w)
			cy, inY := y.Cost(w)
			cheaper, backwards := cy, slices.Clone(w)
			if inX && (!inY || cx < cy) {
				cheaper = cx
			}
			slices.Reverse(backwards)
			check("intersection of three", all, w, inX && inY, 2*cx+cy)
			check("intersection", both.Layered, w, inX && inY, cx+cy)
			check("union", either.Layered, w, inX || inY, cheaper)
			check("difference", only.Layered, w, inX && !inY, cx)
			check("complement", others.Layered, w, !inX, 0)
			check("concatenation", joined, slices.Concat(w, w), inX && inY, cx+cy)
			check("reversal", mirror, backwards, inX, cx)
			same, included = same && inX == inY, included && (inX || !inY)
		}
		gotSame, _, _ := dfa.EquivalentLayered(g.ctx, a, b, g.b)
		gotIncluded, _, _ := dfa.IncludesLayered(g.ctx, a, b, g.b)
		if gotSame != same || gotIncluded != included || !both.IsDeterministic() {
			t.Fatalf("seed %d: equivalent %v, includes %v; want %v, %v", seed, gotSame, gotIncluded, same, included)
		}
	}
}

func TestIntersectionRefusesAndBlames(t *testing.T) {
	g := newAlgebra(t, 1)
	modulo := func(s alphabet.Symbol, m nfa.State) *dfa.Cyclic {
		out := nfa.NewBuilder(g.symbols)
		for q := range m {
			out.SetFinal(q, 0)
			out.AddEdge(q, nfa.Edge{Symbol: s, To: (q + 1) % m})
			out.AddEdge(q, nfa.Edge{Symbol: (s + 1) % 3, To: q})
			out.AddEdge(q, nfa.Edge{Symbol: (s + 2) % 3, To: q})
		}
		return &dfa.Cyclic{Automaton: lawful(out.Build())}
	}
	_, err := dfa.Intersect(g.ctx, []*dfa.Cyclic{modulo(0, 2), modulo(1, 50), modulo(2, 3)}, limit.Budget{States: 100})
	var blame *nfa.ProductError
	if reached := (*limit.Error)(nil); !errors.As(err, &blame) || blame.Part != 1 || !errors.As(err, &reached) {
		t.Errorf("got %#v, want a limit blamed on part 1", err)
	}
	other := newAlgebra(t, 0)
	for _, parts := range [][]*dfa.Cyclic{nil, {modulo(0, 2), other.det(other.random(), nil)}} {
		if _, err := dfa.Intersect(g.ctx, parts, g.b); err == nil {
			t.Errorf("%d parts that do not go together were intersected", len(parts))
		}
	}
}
