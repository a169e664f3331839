package engine

import (
	"context"
	"slices"

	"github.com/automata/automata/model"
)

// The trail has one stack for each kind of reversible value. Nothing is saved at
// the root, which is never undone.
type trail struct {
	levels  []level
	stamp   uint64 // names the stretch since the last Push or Pop; 0 at the root
	stamps  uint64 // how many have been used
	domains []savedDomain
	holes   []savedHole
	ints    []saved[int]
	int32s  []saved[int32]
	words   []saved[uint64]

	entailed []int32 // propagators
}

// A level is the height of every stack at a Push.
type level struct {
	domains, holes, ints, int32s, words, entailed int
	failed                                        bool
	pushed                                        bool // by Push, not by a search
}

type saved[T int | int32 | uint64] struct {
	at  *T
	old T
}

type savedDomain struct {
	x   model.Var
	old span
}

// A savedHole is a hole that was inserted at an index of a list.
type savedHole struct {
	in    *interior
	index int
}

// Store sets *p to v until the engine backtracks over this call. It is how a
// propagator keeps state; p must not point into a slice that is later regrown.
func (e *Engine) Store(p *int, v int) {
	if e.stamp != 0 {
		e.ints = append(e.ints, saved[int]{p, *p})
	}
	*p = v
}

// StoreInt32 is [Engine.Store] for an int32.
func (e *Engine) StoreInt32(p *int32, v int32) {
	if e.stamp != 0 {
		e.int32s = append(e.int32s, saved[int32]{p, *p})
	}
	*p = v
}

// StoreUint64 is [Engine.Store] for a word of bits.
func (e *Engine) StoreUint64(p *uint64, v uint64) {
	if e.stamp != 0 {
		e.words = append(e.words, saved[uint64]{p, *p})
	}
	*p = v
}

// Push propagates whatever is pending and saves the state for [Engine.Pop].
// That propagation has no time limit; to set one, call [Engine.Propagate] first.
// No constraint can be added until every Push is undone. A propagator must not
// call Push or Pop.
func (e *Engine) Push() {
	// A failure is saved with the level, and a mistake stays in e.err.
	_, _ = e.Propagate(context.Background())
	e.push()
	e.levels[len(e.levels)-1].pushed = true
}

func (e *Engine) push() {
	e.levels = append(e.levels, level{
		len(e.domains), len(e.holes), len(e.ints), len(e.int32s), len(e.words), len(e.entailed), e.failed, false,
	})
	e.stamps++
	e.stamp = e.stamps
}

// Pop returns to the state of the latest [Engine.Push] that is not yet undone.
// It does nothing if there is none, or if that was before a search which is still
// going on.
func (e *Engine) Pop() {
	if len(e.levels) > 0 && e.levels[len(e.levels)-1].pushed {
		e.pop()
	}
}

func (e *Engine) pop() {
	l := e.levels[len(e.levels)-1]
	e.levels = e.levels[:len(e.levels)-1]
	e.dropPending()
	for _, s := range slices.Backward(e.domains[l.domains:]) {
		v := &e.vars[s.x]
		v.span = s.old
		if v.inClause {
			e.clauses.unassign(s.x)
		}
	}
	e.domains = e.domains[:l.domains]
	for _, s := range slices.Backward(e.holes[l.holes:]) {
		s.in.holes = slices.Delete(s.in.holes, s.index, s.index+1)
	}
	e.holes = e.holes[:l.holes]
	e.ints = restore(e.ints, l.ints)
	e.int32s = restore(e.int32s, l.int32s)
	e.words = restore(e.words, l.words)
	for _, id := range e.entailed[l.entailed:] {
		e.propagators[id].deaf = false
	}
	e.entailed = e.entailed[:l.entailed]
	e.failed = l.failed
	e.stamp = 0
	if len(e.levels) > 0 {
		e.stamps++
		e.stamp = e.stamps
	}
}

func (e *Engine) popTo(depth int) {
	for len(e.levels) > depth {
		e.pop()
	}
}

func restore[T int | int32 | uint64](stack []saved[T], height int) []saved[T] {
	for i := len(stack) - 1; i >= height; i-- {
		*stack[i].at = stack[i].old
	}
	return stack[:height]
}
