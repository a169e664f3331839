package weighted_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/grammartest"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/weighted"
)

func differ(a, b alphabet.Symbol) int64 {
	if a == b {
		return 0
	}
	return 1
}

func hamming(x, y alphabet.Word) (d int64) {
	for i := range x {
		d += differ(x[i], y[i])
	}
	return d
}

func levenshtein(x, y alphabet.Word) int64 {
	row := make([]int64, len(y)+1)
	for j := range row {
		row[j] = int64(j)
	}
	for i := range x {
		diagonal := row[0]
		row[0]++
		for j := range y {
			diagonal, row[j+1] = row[j+1], min(row[j+1]+1, row[j]+1, diagonal+differ(x[i], y[j]))
		}
	}
	return row[len(y)]
}

func language(g *cnf.Grammar, n int) []alphabet.Word {
	return slices.DeleteFunc(grammartest.Words(g.Alphabet().Len(), n), func(w alphabet.Word) bool { return grammartest.Cheapest(g, w, nil) == grammartest.Never })
}

// distanceTo returns the function for the distance to the nearest of some words.
func distanceTo(accepted []alphabet.Word, distance func(x, y alphabet.Word) int64) func(alphabet.Word) int64 {
	return func(w alphabet.Word) int64 {
		least := int64(grammartest.Never)
		for _, v := range accepted {
			least = min(least, distance(w, v))
		}
		return least
	}
}

// layeredOf returns an automaton with a path for each word. They have one length,
// and symbols below 3.
func layeredOf(t *testing.T, accepted []alphabet.Word) *nfa.Layered {
	symbols, n := alphabet.Numbers(3), 0
	b := nfa.NewBuilder(symbols)
	b.AddState()
	for _, w := range accepted {
		q := nfa.State(0)
		for _, s := range w {
			next := b.AddState()
			b.AddEdge(q, nfa.Edge{Symbol: s, To: next})
			q = next
		}
		b.SetFinal(q, 0)
		n = len(w)
	}
	return must(nfa.Unfold(t.Context(), must(b.Build()), symbols.Domains(n), defaults))
}

func TestHamming(t *testing.T) {
	conform(t, 80, func(r *rand.Rand) instance {
		k, n := 2+r.IntN(2), r.IntN(5)
		g := grammartest.RandomGrammar(r, k, 2, true)
		c := must(weighted.CompileSoftHamming(t.Context(), grammartest.Graph(t, g, n), defaults))
		return instance{g.String(), c, k, n, distanceTo(language(g, n), hamming), -1}
	})
}

func TestEdit(t *testing.T) {
	conform(t, 80, func(r *rand.Rand) instance {
		k, n, length, most := 2+r.IntN(2), r.IntN(5), r.IntN(5), r.IntN(5)
		g := grammartest.RandomGrammar(r, k, 2, true)
		c := must(weighted.CompileSoftEdit(t.Context(), grammartest.Graph(t, g, length), n, most, defaults))
		return instance{fmt.Sprint(g, length, most), c, k, n, distanceTo(language(g, length), levenshtein), most}
	})
}

func TestEditGrammar(t *testing.T) {
	// A word of length n is within max(n, m) of a shortest accepted one, of length m,
	// so none longer than n + max(n, m) is nearer.
	generate := func(r *rand.Rand) instance {
		g, n := grammartest.RandomGrammar(r, 2, 2, false), r.IntN(5)
		var accepted []alphabet.Word
		for m := 0; m <= 8 && len(accepted) == 0 || len(accepted) > 0 && m <= n+max(n, len(accepted[0])); m++ {
			accepted = append(accepted, language(g, m)...)
		}
		soft := must(weighted.SoftEditGrammar(t.Context(), g, defaults))
		return instance{g.String(), must(weighted.Compile(t.Context(), grammartest.Graph(t, soft, n), defaults)), 2, n, distanceTo(accepted, levenshtein), -1}
	}
	conform(t, 50, generate)
}

func TestEditDistance(t *testing.T) {
	conform(t, 40, func(r *rand.Rand) instance {
		k, n, m := 1+r.IntN(3), r.IntN(4), r.IntN(3)
		c := must(weighted.CompileEditDistance(t.Context(), alphabet.Numbers(k), n, m, defaults))
		return instance{fmt.Sprint(k, n, m), c, k, n + m, func(w alphabet.Word) int64 { return levenshtein(w[:n], w[n:]) }, -1}
	})
}

func TestRegularEditDistance(t *testing.T) {
	conform(t, 100, func(r *rand.Rand) instance {
		n, m := r.IntN(4), r.IntN(4)
		x, y := grammartest.RandomAutomaton(r, 2), grammartest.RandomAutomaton(r, 2)
		unfold := func(a *nfa.Automaton, n int) *nfa.Layered {
			return must(nfa.Unfold(t.Context(), a, a.Alphabet().Domains(n), defaults))
		}
		c := must(weighted.CompileRegularEditDistance(t.Context(), unfold(x, n), unfold(y, m), defaults))
		return instance{fmt.Sprint(n, m), c, 2, n + m, func(w alphabet.Word) int64 {
			if !x.Accepts(w[:n]) || !y.Accepts(w[n:]) {
				return grammartest.Never
			}
			return levenshtein(w[:n], w[n:])
		}, -1}
	})
}

func TestKittenSitting(t *testing.T) {
	var domains []model.Domain
	for _, letter := range "kitten" + "sitting" {
		domains = append(domains, model.Values(int(letter-'a')))
	}
	c := must(weighted.CompileEditDistance(t.Context(), alphabet.Numbers(26), 6, 7, defaults))
	for most, fails := range []bool{true, true, true, false} {
		if got := must(filter(t, c, weighted.Propagator, domains, model.Range(0, most))); (got == "failed") != fails {
			t.Errorf("at most %d edits gave %s", most, got)
		}
	}
}

// apply makes the edits, and reports whether they are in order and each changes w.
func apply(w alphabet.Word, edits []weighted.Edit) (result alphabet.Word, ok bool) {
	i := 0
	for _, e := range edits {
		if e.Index < i || e.Op != weighted.Insert && (e.Op == weighted.Delete) != (w[e.Index] == e.Symbol) {
			return nil, false
		}
		result, i = append(result, w[i:e.Index]...), e.Index
		if e.Op != weighted.Delete {
			result = append(result, e.Symbol)
		}
		if e.Op != weighted.Insert {
			i++
		}
	}
	return append(result, w[i:]...), true
}

func checkRepair(t *testing.T, name string, repair *weighted.Repair, w alphabet.Word, accepted []alphabet.Word) {
	t.Helper()
	if (repair == nil) != (len(accepted) == 0) {
		t.Fatalf("%s: got %v for %d words", name, repair, len(accepted))
	}
	if repair == nil {
		return
	}
	result, ok := apply(w, repair.Edits)
	want := distanceTo(accepted, levenshtein)(w)
	if !ok || !slices.Equal(result, repair.Word) || int64(len(repair.Edits)) != want || distanceTo(accepted, hamming)(result) != 0 {
		t.Fatalf("%s: %v became %v, want distance %d", name, w, repair, want)
	}
	shifts := slices.ContainsFunc(repair.Edits, func(e weighted.Edit) bool { return e.Op != weighted.Substitute })
	if shifts && len(w) == len(result) && distanceTo(accepted, hamming)(w) == want {
		t.Fatalf("%s: %v became %v, but substitutions would do", name, w, repair)
	}
}

func randomWord(r *rand.Rand, n int) alphabet.Word {
	w := make(alphabet.Word, n)
	for i := range w {
		if w[i] = alphabet.Symbol(r.IntN(3)); r.IntN(12) == 0 {
			w[i] = []alphabet.Symbol{-1, 7}[r.IntN(2)]
		}
	}
	return w
}

func TestNearestAgainstBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 3))
		g, n := grammartest.RandomGrammar(r, 3, 1, true), r.IntN(7)
		graph, accepted := grammartest.Graph(t, g, n), language(g, n)
		a := layeredOf(t, accepted)
		for range 10 {
			w := randomWord(r, []int{n, r.IntN(10)}[r.IntN(2)])
			checkRepair(t, fmt.Sprint("graph ", seed), must(weighted.Nearest(t.Context(), graph, w, defaults)), w, accepted)
			checkRepair(t, fmt.Sprint("automaton ", seed), must(weighted.NearestLayered(t.Context(), a, w, defaults)), w, accepted)
		}
	}
}

// Long words, turned round by several places, need the band to widen.
func TestNearestOfShiftedWords(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 4))
		n, by := 12+r.IntN(20), r.IntN(9)
		v := make(alphabet.Word, n)
		chain := make([]cnf.Production, 0, n+3) // non-terminal i derives v[i:], and n+s the symbol s
		for i := range v {
			v[i] = alphabet.Symbol(r.IntN(3))
			chain = append(chain, production(i, n+int(v[i]), i+1, cnf.None))
		}
		chain[n-1] = production(n-1, cnf.None, cnf.None, int(v[n-1]))
		for s := range 3 {
			chain = append(chain, production(n+s, cnf.None, cnf.None, s))
		}
		g := must(cnf.New(alphabet.Numbers(3), slices.Repeat([]string{"A"}, n+3), chain))
		w, accepted := slices.Concat(v[by:], randomWord(r, r.IntN(9))), []alphabet.Word{v}
		if seed%2 == 0 {
			w = slices.Concat(randomWord(r, r.IntN(9)), v[:n-by])
		}
		checkRepair(t, fmt.Sprint("graph ", seed), must(weighted.Nearest(t.Context(), grammartest.Graph(t, g, n), w, defaults)), w, accepted)
		checkRepair(t, fmt.Sprint("automaton ", seed), must(weighted.NearestLayered(t.Context(), layeredOf(t, accepted), w, defaults)), w, accepted)
	}
}

func production(head, left, right, symbol int) cnf.Production {
	return cnf.Production{
		Head: cnf.Nonterminal(head), Left: cnf.Nonterminal(left), Right: cnf.Nonterminal(right),
		Symbol: alphabet.Symbol(symbol), When: cfg.Always(),
	}
}
