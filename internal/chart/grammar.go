// Package chart fills the CYK table of a binary grammar, 64 cells to a machine
// word. Rules may be empty or have one part, so it serves both a normal form and
// the parser that keeps a grammar's own derivations.
package chart

import (
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
)

// None fills the parts that a rule lacks.
const None = -1

// A Rule has two parts, one part (Left), a symbol, or nothing.
type Rule struct {
	Head, Left, Right int32
	Symbol            alphabet.Symbol
	When              cfg.Condition
	Cost              int64
}

// Ends returns the ends that the condition allows for a span that starts at i.
func (r *Rule) Ends(i int) cfg.Range {
	if !r.When.Start.Has(i + 1) {
		return cfg.Range{Min: 1}
	}
	return r.When.End.Intersect(cfg.Range{Min: i + r.When.Len.Min, Max: i + min(r.When.Len.Max, cfg.Unbounded-i)})
}

// A Grammar is a list of rules, indexed by their parts. Name 0 is the start.
type Grammar struct {
	Rules           []Rule
	ByHead          [][]int32
	byLeft, byRight [][]int32
	inner           [][]int32 // by head: the rules with parts
	leaves          []int32   // the rules with no parts
	alike           [][]int32 // the same, in runs that differ only in their symbol and cost
}

// NewGrammar indexes rules over the given number of names.
func NewGrammar(names int, rules []Rule) *Grammar {
	g := &Grammar{Rules: rules}
	g.ByHead = group(names, rules, func(r *Rule) int32 { return r.Head })
	g.inner = group(names, rules, func(r *Rule) int32 {
		if r.Left == None {
			return None
		}
		return r.Head
	})
	g.byLeft = group(names, rules, func(r *Rule) int32 { return r.Left })
	g.byRight = group(names, rules, func(r *Rule) int32 { return r.Right })
	for i := range rules {
		if rules[i].Left == None {
			g.leaves = append(g.leaves, int32(i))
		}
	}
	for rest := g.leaves; len(rest) > 0; {
		n := 1
		for n < len(rest) && areAlike(&rules[rest[0]], &rules[rest[n]]) {
			n++
		}
		g.alike, rest = append(g.alike, rest[:n]), rest[n:]
	}
	return g
}

// areAlike reports whether two leaves each read a symbol, for one head on one condition.
func areAlike(r, s *Rule) bool {
	return r.Symbol != None && s.Symbol != None && r.Head == s.Head && r.When == s.When
}

func group(names int, rules []Rule, key func(*Rule) int32) [][]int32 {
	counts := make([]int, names)
	for i := range rules {
		if k := key(&rules[i]); k != None {
			counts[k]++
		}
	}
	groups, all := make([][]int32, names), make([]int32, len(rules))
	for k, n := range counts {
		groups[k], all = all[:0:n], all[n:]
	}
	for i := range rules {
		if k := key(&rules[i]); k != None {
			groups[k] = append(groups[k], int32(i))
		}
	}
	return groups
}

// Useful reports, for each rule, whether some derivation of a word from the
// start can use it, were all conditions lifted.
func (g *Grammar) Useful() []bool {
	productive := make([]bool, len(g.ByHead))
	works := func(r *Rule) bool {
		return (r.Left == None || productive[r.Left]) && (r.Right == None || productive[r.Right])
	}
	g.upward(func(r *Rule) bool {
		grew := !productive[r.Head] && works(r)
		productive[r.Head] = productive[r.Head] || grew
		return grew
	})
	useful, reached := make([]bool, len(g.Rules)), make([]bool, len(g.ByHead))
	reached[0] = true
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for _, i := range g.ByHead[queue[0]] {
			r := &g.Rules[i]
			useful[i] = works(r)
			for _, part := range [2]int32{r.Left, r.Right} {
				if useful[i] && part != None && !reached[part] {
					reached[part], queue = true, append(queue, part)
				}
			}
		}
	}
	return useful
}

// upward applies update to the rules with no parts, and again to every rule that
// uses a head for which update reported a change.
func (g *Grammar) upward(update func(*Rule) bool) {
	work := newWorklist(len(g.ByHead))
	apply := func(rules []int32) {
		for _, i := range rules {
			if update(&g.Rules[i]) {
				work.push(g.Rules[i].Head)
			}
		}
	}
	apply(g.leaves)
	for name, ok := work.pop(); ok; name, ok = work.pop() {
		apply(g.byLeft[name])
		apply(g.byRight[name])
	}
}

// A worklist is a queue of names that holds each at most once.
type worklist struct {
	ring        []int32
	held        []bool
	head, count int
}

func newWorklist(names int) *worklist {
	return &worklist{ring: make([]int32, names), held: make([]bool, names)}
}

func (w *worklist) push(name int32) {
	if !w.held[name] {
		w.held[name], w.ring[(w.head+w.count)%len(w.ring)] = true, name
		w.count++
	}
}

func (w *worklist) pop() (int32, bool) {
	if w.count == 0 {
		return 0, false
	}
	name := w.ring[w.head]
	w.held[name], w.head, w.count = false, (w.head+1)%len(w.ring), w.count-1
	return name, true
}
