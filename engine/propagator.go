package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/model"
)

// A Propagator enforces one constraint by narrowing domains.
type Propagator interface {
	// Propagate removes values that are in no solution of the constraint, and
	// returns false if there is no solution. When all its variables are fixed it
	// must decide the constraint. State that outlives a call and depends on the
	// domains is written through [Engine.Store] and its kin.
	Propagate(e *Engine) bool
}

// A Priority orders the propagators that are waiting: all the cheaper ones run
// first, and those of one priority in the order they were woken.
type Priority int8

// The priorities. Clauses run before any of them.
const (
	Fast   Priority = iota - 1 // about constant time
	Normal                     // about linear in the number of variables
	Slow                       // quadratic or worse
)

// A Watch says when a propagator runs.
type Watch struct {
	Domain []model.Var // when one of these loses any value,
	Bounds []model.Var // when one of these loses its minimum or maximum,
	Fixed  []model.Var // and when one of these is left with one value

	Priority Priority

	// Idempotent promises that a second run would change nothing, so that the
	// propagator is neither woken by its own changes nor told of them. The engine
	// ignores the promise if a variable is watched twice.
	Idempotent bool
}

// Post adds a propagator, which first runs at the next propagation. It must not
// be called during a search or after Push; [Engine.Propagate] and the searches
// report that mistake, as they do a nil propagator or an unknown variable.
func (e *Engine) Post(p Propagator, w Watch) {
	if p == nil {
		e.err = errors.New("engine: the propagator is nil")
		return
	}
	vars := slices.Concat(w.Domain, w.Bounds, w.Fixed)
	if err := e.model.CheckVars(vars...); err != nil {
		e.err = fmt.Errorf("engine: posting %T: %w", p, err)
		return
	}
	if len(e.levels) > 0 {
		e.err = errBelowRoot
		return
	}
	if len(e.vars) < e.model.NumVars() {
		e.loadVars()
	}
	id, first := int32(len(e.propagators)), int32(len(e.slotVars))
	for i, x := range vars {
		on := fixedEvent
		if i < len(w.Domain) {
			on = domainEvent
		} else if i < len(w.Domain)+len(w.Bounds) {
			on = boundsEvent
		}
		if list := e.watchers[x]; len(list) > 0 && list[len(list)-1].propagator == id {
			w.Idempotent = false
		}
		if e.vars[x].size > 1 {
			e.watchers[x] = append(e.watchers[x], watcher{id, first + int32(i), on})
		}
		e.weights[x]++
		e.marked = append(e.marked, true)
		e.pending = append(e.pending, int32(i))
	}
	e.slotVars = append(e.slotVars, vars...)
	e.propagators = append(e.propagators, posted{
		Propagator: p, first: first, slots: int32(len(vars)), pending: int32(len(vars)),
		queue: uint8(min(max(w.Priority, Fast), Slow) - Fast), idempotent: w.Idempotent,
	})
	e.enqueue(id)
}

// Changed tells the running propagator which of its variables have changed, in
// the way it watches, since its last run on this branch; the first time, all. They
// are indexes into Watch.Domain, Bounds and Fixed laid end to end, each once, in
// no order. The slice is valid until Propagate returns.
func (e *Engine) Changed() []int32 { return e.changed }

// Entail tells the engine that the running propagator's constraint holds for all
// the values left, so that it need not run again on this branch.
func (e *Engine) Entail() {
	if e.running == none {
		return
	}
	e.propagators[e.running].deaf = true
	e.entailed = append(e.entailed, e.running)
	e.running = none
}

// Interrupted reports whether the context of the current propagation has ended. The
// engine looks at it between runs, so only a propagator whose single run can be long
// needs to ask; asking takes a few nanoseconds. After true the propagator should
// return at once, and its result is ignored. What it has narrowed stays so, and the
// next propagation runs it again, with all its variables in [Engine.Changed].
// Outside a propagator it is false.
func (e *Engine) Interrupted() bool {
	if e.interruption == nil && e.ctx != nil {
		e.interruption = e.ctx.Err()
	}
	return e.interruption != nil
}
