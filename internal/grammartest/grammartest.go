// Package grammartest has the random grammars and the plain parser that the tests of
// the grammar constraints share.
package grammartest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Never is the cost of a word that is not accepted.
const Never = math.MaxInt64

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Normalize returns the normal form of rules, of which the first has the start.
func Normalize(t testing.TB, symbols *alphabet.Alphabet, rules ...cfg.Rule) *cnf.Grammar {
	return must(cnf.Normalize(t.Context(), must(cfg.New(symbols, rules[0].Head, rules...)), limit.Budget{}))
}

// Graph returns the graph of the words of g that have length n.
func Graph(t testing.TB, g *cnf.Grammar, n int) *acyclic.Graph {
	return must(acyclic.NewGraph(t.Context(), must(acyclic.NewTable(t.Context(), g, g.Alphabet().Domains(n), limit.Budget{})), limit.Budget{}))
}

// RunningExample is the thesis's Example 5.1, whose words are a+ b+.
func RunningExample(t testing.TB) *cnf.Grammar {
	a, b := cfg.Name("A"), cfg.Name("B")
	return Normalize(t, must(alphabet.New("a", "b")),
		cfg.Rule{Head: "S", Body: cfg.Seq(a, b)},
		cfg.Rule{Head: "A", Body: cfg.Alt(cfg.Seq(a, a), cfg.OneOf("a"))},
		cfg.Rule{Head: "B", Body: cfg.Alt(cfg.Seq(b, b), cfg.OneOf("b"))})
}

// RandomGrammar has costs from -spread to spread, and sometimes the empty word.
func RandomGrammar(r *rand.Rand, k, spread int, conditions bool) *cnf.Grammar {
	names := []string{"S", "A", "B", "C"}[:2+r.IntN(3)]
	firstPart := r.IntN(2)
	part := func() cnf.Nonterminal { return cnf.Nonterminal(firstPart + r.IntN(len(names)-firstPart)) }
	var productions []cnf.Production
	add := func(head int, left, right cnf.Nonterminal, symbol int) {
		when := cfg.Always()
		if field := r.IntN(15); conditions && field < 3 {
			low := r.IntN(3)
			*[]*cfg.Range{&when.Len, &when.Start, &when.End}[field] = cfg.Range{Min: low, Max: low + r.IntN(4)}
		}
		productions = append(productions, cnf.Production{
			Head: cnf.Nonterminal(head), Left: left, Right: right, Symbol: alphabet.Symbol(symbol),
			When: when, Cost: int64(r.IntN(2*spread+1) - spread),
		})
	}
	for head := range names {
		for range max(r.IntN(4), 1-head) {
			add(head, part(), part(), cnf.None)
		}
		for range (2 + r.IntN(7)) / 3 {
			add(head, cnf.None, cnf.None, r.IntN(k))
		}
	}
	if firstPart == 1 && r.IntN(3) > 0 {
		add(0, cnf.None, cnf.None, cnf.None)
	}
	return must(cnf.New(alphabet.Numbers(k), names, productions))
}

// RandomAutomaton has cycles, choices, ε-moves and costs.
func RandomAutomaton(r *rand.Rand, k int) *nfa.Automaton {
	b, states := nfa.NewBuilder(alphabet.Numbers(k)), 1+r.IntN(4)
	for range states {
		if q := b.AddState(); r.IntN(3) > 0 {
			b.SetFinal(q, int64(r.IntN(5)-2))
		}
	}
	for range r.IntN(3*states*k + 1) {
		e := nfa.Edge{Symbol: alphabet.Symbol(r.IntN(k)), To: nfa.State(r.IntN(states)), Cost: int64(r.IntN(5) - 2)}
		if r.IntN(10) == 0 {
			e.Symbol, e.Cost = nfa.Epsilon, int64(r.IntN(2))
		}
		b.AddEdge(nfa.State(r.IntN(states)), e)
	}
	return must(b.Build())
}

// Cheapest is the plain CYK parser with costs. Deriving w[i:j] from head costs
// extra(head, i, j) more, unless extra is nil.
func Cheapest(g *cnf.Grammar, w alphabet.Word, extra func(head cnf.Nonterminal, i, j int) int64) int64 {
	n := len(w)
	table := slices.Repeat([]int64{Never}, g.Nonterminals()*(n+1)*(n+1))
	at := func(x cnf.Nonterminal, i, j int) *int64 { return &table[(int(x)*(n+1)+i)*(n+1)+j] }
	for size := min(n, 1); size <= n; size++ {
		for i, j := 0, size; j <= n; i, j = i+1, j+1 {
			for _, p := range g.Productions() {
				best, cost := at(p.Head, i, j), p.Cost
				if !p.When.Holds(i, j) {
					continue
				}
				if extra != nil {
					cost += extra(p.Head, i, j)
				}
				if p.Left == cnf.None && (size == 0 && p.Symbol == cnf.None || size == 1 && p.Symbol == w[i] && w[i] >= 0) {
					*best = min(*best, cost)
				}
				for k := i + 1; p.Left != cnf.None && k < j; k++ {
					if left, right := *at(p.Left, i, k), *at(p.Right, k, j); left != Never && right != Never {
						*best = min(*best, cost+left+right)
					}
				}
			}
		}
	}
	return *at(0, 0, n)
}

// Words returns all words of length n over k symbols.
func Words(k, n int) []alphabet.Word {
	if n == 0 {
		return []alphabet.Word{{}}
	}
	var all []alphabet.Word
	for _, w := range Words(k, n-1) {
		for s := range k {
			all = append(all, append(slices.Clone(w), alphabet.Symbol(s)))
		}
	}
	return all
}
