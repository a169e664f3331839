package regular

import (
	"math/bits"
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
)

// layers is the domain-consistent propagator. It keeps the states that lie on a
// path through the domains. Revising a step removes the states on either side, and
// the symbols, that none of its transitions supports. The steps form a chain, so
// one sweep forwards and one backwards reach the fixpoint, and each visits only
// the steps where something next to it has gone.
type layers struct {
	*graph
	row  []model.Var
	live []uint64 // reversible: the states left

	// The arcs left are a sparse set for each wide step.
	order []int32 // indexes of arcs, by step; those left come first
	left  []int32 // reversible, by step: how many

	// Scratch.
	forward, backward []uint64 // the steps that each sweep has to visit
	reached           []uint64 // states on both sides of a step
	domain, supported []uint64 // symbols
}

func postLayers(e *engine.Engine, g *graph, row []model.Var) {
	p := &layers{
		graph: g, row: slices.Clone(row), live: slices.Clone(g.all),
		forward: make([]uint64, (len(row)+63)/64), backward: make([]uint64, (len(row)+63)/64),
	}
	if len(g.arcs) > 0 {
		p.order, p.left = identity(len(g.arcs)), make([]int32, len(row))
		for i, s := range g.steps {
			p.left[i] = s.last - s.first
		}
		p.reached = make([]uint64, 2*g.widest)
		p.domain, p.supported = make([]uint64, g.windows), make([]uint64, g.windows)
	}
	e.Post(p, engine.Watch{Domain: row, Idempotent: true})
}

func identity(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

// trivial is the propagator for an automaton with no word, or only the empty one.
type trivial struct {
	automaton *nfa.Layered
	options
}

func (p trivial) Propagate(e *engine.Engine) bool {
	if p.automaton.IsEmpty() {
		return false
	}
	cost := clamp(p.automaton.FinalCost(0))
	return !p.hasCost || e.SetMin(p.cost, cost) && (p.op != model.EQ || e.SetMax(p.cost, cost))
}

// What a revision did.
const (
	lostBefore = 1 << iota // removed states from the layer before the step
	lostAfter              // and from the layer after it
	wipedOut
)

func (p *layers) Propagate(e *engine.Engine) bool {
	forward, backward := p.forward, p.backward
	for _, i := range e.Changed() {
		forward[i>>6] |= 1 << (i & 63)
	}
	// The first and last layers have one state, so neither can lose some and go on.
	for w := range forward {
		for forward[w] != 0 {
			i := w<<6 | bits.TrailingZeros64(forward[w])
			forward[w] &= forward[w] - 1
			did := p.revise(e, i)
			if did == wipedOut {
				return p.abandon()
			}
			if did&lostAfter != 0 {
				forward[(i+1)>>6] |= 1 << ((i + 1) & 63)
			}
			if did&lostBefore != 0 {
				backward[(i-1)>>6] |= 1 << ((i - 1) & 63)
			}
		}
	}
	for w := len(backward) - 1; w >= 0; w-- {
		for backward[w] != 0 {
			i := w<<6 | (bits.Len64(backward[w]) - 1)
			backward[w] &^= 1 << (i & 63)
			did := p.revise(e, i)
			if did == wipedOut {
				return p.abandon()
			}
			if did&lostBefore != 0 {
				backward[(i-1)>>6] |= 1 << ((i - 1) & 63)
			}
		}
	}
	return true
}

func (p *layers) abandon() bool {
	clear(p.forward)
	clear(p.backward)
	return false
}

// revise revises step i, following all the transitions of a shift at once.
func (p *layers) revise(e *engine.Engine, i int) (did int) {
	s := &p.steps[i]
	if !s.narrow {
		return p.reviseWide(e, i)
	}
	domain := e.Bits(p.row[i], 0)
	before, after := p.live[s.from], p.live[s.to]
	var sources, targets, symbols uint64
	for _, sh := range p.shifts[s.first:s.last] {
		hit := bits.RotateLeft64(before&sh.from, sh.by) & after
		if sh.symbols&domain == 0 {
			hit = 0
		}
		used := sh.symbols
		if hit == 0 {
			used = 0
		}
		sources |= bits.RotateLeft64(hit, -sh.by)
		targets |= hit
		symbols |= used
	}
	if targets == 0 {
		return wipedOut
	}
	if sources != before {
		e.StoreUint64(&p.live[s.from], sources)
		did |= lostBefore
	}
	if targets != after {
		e.StoreUint64(&p.live[s.to], targets)
		did |= lostAfter
	}
	if domain&^symbols != 0 && !e.RemoveBits(p.row[i], 0, ^symbols) {
		return wipedOut
	}
	return did
}

// reviseWide revises step i through the arcs that it has left.
func (p *layers) reviseWide(e *engine.Engine, i int) (did int) {
	s, x := &p.steps[i], p.row[i]
	domain, supported := p.domain, p.supported
	for w := range domain {
		domain[w], supported[w] = e.Bits(x, 64*w), 0
	}
	live, order, split := p.live[s.from:s.end], p.order[s.first:][:p.left[i]], s.to-s.from
	kept := partition(order, p.arcs, live, domain)
	if kept == 0 {
		return wipedOut
	}
	if kept < len(order) {
		e.StoreInt32(&p.left[i], int32(kept))
	}
	reached := p.reached[:len(live)]
	clear(reached)
	collect(order[:kept], p.arcs, reached, supported)
	if store(e, live[:split], reached[:split]) {
		did |= lostBefore
	}
	if store(e, live[split:], reached[split:]) {
		did |= lostAfter
	}
	if !keepSymbols(e, x, domain, supported) {
		return wipedOut
	}
	return did
}

// partition moves to the front the arcs that have both their states and one of
// their symbols, and returns how many they are. Which they are is unpredictable, so
// the loop has no branch on it; nor is it inlined, which leaves it the registers.
//
//go:noinline
func partition(order []int32, arcs []arc, states, symbols []uint64) (kept int) {
	for j, id := range order {
		a := &arcs[id]
		keep := (states[a.from>>6] >> (a.from & 63)) & (states[a.to>>6] >> (a.to & 63)) & 1
		if a.symbols&symbols[a.window] == 0 {
			keep = 0
		}
		order[j], order[kept] = order[kept], id
		kept += int(keep)
	}
	return kept
}

// collect adds the states and symbols of some arcs to two sets.
//
//go:noinline
func collect(order []int32, arcs []arc, states, symbols []uint64) {
	for _, id := range order {
		a := &arcs[id]
		states[a.from>>6] |= 1 << (a.from & 63)
		states[a.to>>6] |= 1 << (a.to & 63)
		symbols[a.window] |= a.symbols
	}
}

// store copies words to live reversibly, and reports whether they differed.
func store(e *engine.Engine, live, words []uint64) (changed bool) {
	for w, word := range words {
		if live[w] != word {
			e.StoreUint64(&live[w], word)
			changed = true
		}
	}
	return changed
}

// keepSymbols removes from x, whose values are domain, those not supported.
func keepSymbols(e *engine.Engine, x model.Var, domain, supported []uint64) bool {
	for w := range domain {
		if gone := domain[w] &^ supported[w]; gone != 0 && !e.RemoveBits(x, 64*w, gone) {
			return false
		}
	}
	return true
}
