// Package oracle works out by brute force what the pipeline should compute. It
// shares no algorithm with it, and is for tests only.
package oracle

import (
	"iter"
	"math"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
)

// Words yields every word with one symbol from each domain, in dictionary order.
func Words(domains []alphabet.Set) iter.Seq[alphabet.Word] {
	return func(yield func(alphabet.Word) bool) {
		if len(domains) == 0 {
			yield(alphabet.Word{})
			return
		}
		for s := range domains[0].All() {
			for rest := range Words(domains[1:]) {
				if !yield(append(alphabet.Word{s}, rest...)) {
					return
				}
			}
		}
	}
}

// A Language gives the cost of each of its words, written as [alphabet.Alphabet.Format] does.
type Language map[string]int64

// LanguageOf returns the words within the domains that cost accepts.
func LanguageOf(symbols *alphabet.Alphabet, domains []alphabet.Set, cost func(alphabet.Word) (int64, bool)) Language {
	language := Language{}
	for w := range Words(domains) {
		if c, ok := cost(w); ok {
			language[symbols.Format(w)] = c
		}
	}
	return language
}

// Derived returns the words of g within the domains. The grammar must have no
// negative cycle.
func Derived(g *cfg.Grammar, domains []alphabet.Set) Language {
	return LanguageOf(g.Alphabet(), domains, func(w alphabet.Word) (int64, bool) { return Cost(g, w) })
}

type span struct {
	name string
	i, j int
}

type evaluator struct {
	g    *cfg.Grammar
	w    alphabet.Word
	best map[span]float64
}

var never = math.Inf(1)

// Cost returns the cost of the cheapest derivation of w, straight from the meaning
// of each kind of expression.
func Cost(g *cfg.Grammar, w alphabet.Word) (int64, bool) {
	e := evaluator{g, w, map[span]float64{}}
	for length := range len(w) + 1 {
		for i := range len(w) - length + 1 {
			// A cheapest derivation passes each name at most once on one span.
			for round, changed := 0, true; changed && round <= len(g.Rules()); round++ {
				changed = false
				for _, r := range g.Rules() {
					if c := e.cost(r.Body, i, i+length); c < e.cost(cfg.Name(r.Head), i, i+length) {
						e.best[span{r.Head, i, i + length}], changed = c, true
					}
				}
			}
		}
	}
	c, ok := e.best[span{g.Start(), 0, len(w)}]
	return int64(c), ok
}

func (e evaluator) cost(x cfg.Expr, i, j int) float64 {
	best := never
	switch x.Op {
	case cfg.OpName:
		if c, ok := e.best[span{x.Names[0], i, j}]; ok {
			best = c
		}
	case cfg.OpOneOf, cfg.OpNoneOf:
		if j == i+1 && e.g.Symbols(x).Has(e.w[i]) {
			best = 0
		}
	case cfg.OpAlt:
		for _, sub := range x.Sub {
			best = min(best, e.cost(sub, i, j))
		}
	case cfg.OpSeq:
		reached := map[int]float64{i: 0}
		for _, sub := range x.Sub {
			reached = e.step(reached, sub, j)
		}
		if c, ok := reached[j]; ok {
			best = c
		}
	case cfg.OpRepeat:
		most := x.Range.Max
		if most == cfg.Unbounded {
			most = x.Range.Min + j - i // more would only add empty rounds
		}
		for count, reached := 0, (map[int]float64{i: 0}); count <= most; count, reached = count+1, e.step(reached, x.Sub[0], j) {
			if c, ok := reached[j]; ok && count >= x.Range.Min {
				best = min(best, c)
			}
		}
	default:
		if x.Op == cfg.OpCost || x.Range.Has(map[cfg.Op]int{cfg.OpLen: j - i, cfg.OpStart: i + 1, cfg.OpEnd: j}[x.Op]) {
			best = e.cost(x.Sub[0], i, j) + float64(x.Cost)
		}
	}
	return best
}

// step matches x once more from each position reached.
func (e evaluator) step(reached map[int]float64, x cfg.Expr, last int) map[int]float64 {
	next := map[int]float64{}
	for i, paid := range reached {
		for j := i; j <= last; j++ {
			c := paid + e.cost(x, i, j)
			if old, ok := next[j]; c < never && (!ok || c < old) {
				next[j] = c
			}
		}
	}
	return next
}
