package engine

import (
	"context"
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

// An event is a kind of change. Each implies those before it.
type event uint8

const (
	domainEvent event = iota
	boundsEvent
	fixedEvent
)

// none stands for no propagator.
const none = -1

// pollInterval is how many steps pass between looks at the context.
const pollInterval = 64

// A watcher ties a variable to one slot, a place in a propagator's Watch.
type watcher struct {
	propagator, slot int32
	on               event
}

// A posted propagator owns the slots first to first+slots-1.
type posted struct {
	Propagator
	first, slots int32
	pending      int32 // how many of its slots have changed
	next         int32 // in the queue
	queue        uint8
	queued       bool
	idempotent   bool
	deaf         bool // entailed, or idempotent and running
}

type scheduler struct {
	propagators []posted
	slotVars    []model.Var
	marked      []bool  // by slot: is it pending?
	pending     []int32 // a propagator's pending slots, from its first slot on
	changed     []int32 // those of the running propagator
	queues      [Slow - Fast + 1]queue
	running     int32
	weighing    bool // whether conflicts add to the weights
}

// A queue is a linked list of propagators.
type queue struct{ head, tail, length int32 }

// Post adds a propagator, which first runs at the next propagation. It must not
// be called during a search or after Push; [Engine.Propagate] and the searches
// report that mistake, as they do an unknown variable.
func (e *Engine) Post(p Propagator, w Watch) {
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

func (e *Engine) wake(x model.Var, what event) {
	for _, w := range e.watchers[x] {
		if w.on > what || e.marked[w.slot] {
			continue
		}
		p := &e.propagators[w.propagator]
		if p.deaf {
			continue
		}
		e.marked[w.slot] = true
		e.pending[p.first+p.pending] = w.slot - p.first
		p.pending++
		if !p.queued {
			e.enqueue(w.propagator)
		}
	}
}

func (s *scheduler) enqueue(id int32) {
	p := &s.propagators[id]
	q := &s.queues[p.queue]
	if q.length == 0 {
		q.head = id
	} else {
		s.propagators[q.tail].next = id
	}
	q.tail, p.queued = id, true
	q.length++
}

// dequeue takes the most urgent propagator, and moves its pending slots to
// s.changed. It returns none if no propagator is waiting.
func (s *scheduler) dequeue() int32 {
	for i := range s.queues {
		q := &s.queues[i]
		if q.length == 0 {
			continue
		}
		id := q.head
		p := &s.propagators[id]
		q.head = p.next
		q.length--
		s.changed = s.changed[:0]
		for _, slot := range s.pending[p.first : p.first+p.pending] {
			s.marked[p.first+slot] = false
			s.changed = append(s.changed, slot)
		}
		p.pending, p.queued = 0, false
		return id
	}
	return none
}

func (e *Engine) dropPending() {
	for id := e.dequeue(); id != none; {
		id = e.dequeue()
	}
	e.clauses.dropPending()
}

// fixpoint runs clauses and propagators until all rest or one fails.
func (e *Engine) fixpoint(ctx context.Context) (bool, error) {
	for steps := 1; !e.failed; steps++ {
		if len(e.clauses.assigned) > 0 && !e.propagateClauses() {
			break
		}
		if steps%pollInterval == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		id := e.dequeue()
		if id == none {
			return true, nil
		}
		if e.propagators[id].deaf {
			continue
		}
		e.run(id)
		// One run of a slow propagator can take long.
		if e.propagators[id].queue == uint8(Slow-Fast) && !e.failed && ctx.Err() != nil {
			return false, ctx.Err()
		}
	}
	return false, nil
}

func (e *Engine) run(id int32) {
	p := &e.propagators[id]
	e.stats.Propagations++
	e.running, p.deaf = id, p.idempotent
	ok := p.Propagate(e)
	p = &e.propagators[id]
	if e.running != none {
		e.running, p.deaf = none, false
	}
	if ok && !e.failed {
		return
	}
	e.failed = true
	if e.weighing {
		for _, x := range e.slotVars[p.first : p.first+p.slots] {
			e.weights[x]++
		}
	}
}
