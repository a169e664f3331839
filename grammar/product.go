package grammar

import (
	"cmp"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/nfa"
)

// none ends a list, or stands for no triple.
const none = -1

// A product parses an automaton as Earley's algorithm parses a word. Its lists are
// linked backwards through flat arrays.
type product struct {
	meter       *budget.Meter
	productions []cnf.Production
	first       []int32 // by head: its first production
	a           *nfa.Automaton

	calls              []call
	triples            []triple
	waiters            []waiter
	ways               []way
	callIDs, tripleIDs map[uint64]int32
}

// A call asks where a non-terminal can lead from a state.
type call struct {
	name                   cnf.Nonterminal
	from                   nfa.State
	lastTriple, lastWaiter int32
}

// A triple is one answer to a call.
type triple struct {
	call              int32
	to                nfa.State
	previous, lastWay int32
}

// A waiter is a production of the call head that wants the answers to the call on:
// for its left part, or for its right part once left is known.
type waiter struct{ head, production, left, on, previous int32 }

// A way is a production of a triple. If it reads a symbol, left is the place of the
// transition among those of its state.
type way struct{ production, left, right, previous int32 }

func newProduct(m *budget.Meter, productions []cnf.Production, a *nfa.Automaton) *product {
	p := &product{meter: m, productions: productions, a: a, callIDs: map[uint64]int32{}, tripleIDs: map[uint64]int32{}}
	for k, r := range productions {
		for len(p.first) <= int(r.Head) {
			p.first = append(p.first, int32(k))
		}
	}
	p.first = append(p.first, int32(len(productions)))
	return p
}

func (p *product) bytes() int64 {
	const mapEntry = 32
	return (16+mapEntry)*int64(len(p.calls)+len(p.triples)) + 20*int64(cap(p.waiters)) + 16*int64(cap(p.ways))
}

// explore answers the start's call and all that it leads to. A triple or a waiter
// joins its call's list only when its turn comes, so that each pair meets once.
func (p *product) explore() error {
	p.call(0, 0)
	for c, t, w := int32(0), int32(0), int32(0); p.meter.Size(0, p.bytes()) == nil; {
		switch {
		case int(t) < len(p.triples):
			on := &p.calls[p.triples[t].call]
			p.triples[t].previous, on.lastTriple = on.lastTriple, t
			for k := on.lastWaiter; k != none; k = p.waiters[k].previous {
				p.meet(p.waiters[k], t)
			}
			t++
		case int(w) < len(p.waiters):
			on := &p.calls[p.waiters[w].on]
			p.waiters[w].previous, on.lastWaiter = on.lastWaiter, w
			for k := on.lastTriple; k != none; k = p.triples[k].previous {
				p.meet(p.waiters[w], k)
			}
			w++
		case int(c) < len(p.calls):
			p.expand(c)
			c++
		default:
			return nil
		}
	}
	return p.meter.Err()
}

// expand starts each production of a call.
func (p *product) expand(id int32) {
	c := p.calls[id]
	edges := p.a.Edges(c.from)
	for k := p.first[c.name]; k < p.first[c.name+1] && p.meter.Work(16) == nil; k++ {
		switch r := &p.productions[k]; {
		case r.Left != cnf.None:
			p.wait(waiter{head: id, production: k, left: none, on: p.call(r.Left, c.from)})
		case r.Symbol == cnf.None:
			p.answer(id, c.from, way{production: k})
		default:
			i, _ := slices.BinarySearchFunc(edges, r.Symbol, func(e nfa.Edge, s alphabet.Symbol) int { return cmp.Compare(e.Symbol, s) })
			for ; i < len(edges) && edges[i].Symbol == r.Symbol; i++ {
				p.answer(id, edges[i].To, way{production: k, left: int32(i)})
			}
		}
	}
}

// meet gives a waiter one answer.
func (p *product) meet(w waiter, t int32) {
	_ = p.meter.Work(16) // a failure sticks, and explore reports it
	if to := p.triples[t].to; w.left == none {
		w.left, w.on = t, p.call(p.productions[w.production].Right, to)
		p.wait(w)
	} else {
		p.answer(w.head, to, way{production: w.production, left: w.left, right: t})
	}
}

func (p *product) wait(w waiter) { p.waiters = append(intern.Grow(p.waiters, 1), w) }

func (p *product) call(name cnf.Nonterminal, from nfa.State) int32 {
	key := intern.Pair(int32(name), int32(from))
	id, ok := p.callIDs[key]
	if !ok {
		id = int32(len(p.calls))
		p.callIDs[key], p.calls = id, append(p.calls, call{name, from, none, none})
	}
	return id
}

func (p *product) answer(call int32, to nfa.State, w way) {
	key := intern.Pair(call, int32(to))
	t, ok := p.tripleIDs[key]
	if !ok {
		t = int32(len(p.triples))
		p.tripleIDs[key], p.triples = t, append(p.triples, triple{call, to, none, none})
	}
	w.previous, p.triples[t].lastWay = p.triples[t].lastWay, int32(len(p.ways))
	p.ways = append(intern.Grow(p.ways, 1), w)
}
