package engine

import (
	"context"

	"github.com/automata/automata/model"
)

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

	ctx          context.Context // of the fixpoint in progress, if any
	interruption error           // what Interrupted has found during it
}

// A queue is a linked list of propagators.
type queue struct{ head, tail, length int32 }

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

// rerun queues a propagator as if all its variables had changed.
func (s *scheduler) rerun(id int32) {
	p := &s.propagators[id]
	for slot := range p.slots {
		s.marked[p.first+slot], s.pending[p.first+slot] = true, slot
	}
	if p.pending = p.slots; !p.queued {
		s.enqueue(id)
	}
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
	e.ctx = ctx
	defer func() { e.ctx, e.interruption = nil, nil }()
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
		if !e.failed && (e.interruption != nil || e.propagators[id].queue == uint8(Slow-Fast) && e.Interrupted()) {
			return false, e.interruption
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
	if e.interruption != nil {
		ok = true
		e.rerun(id)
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
