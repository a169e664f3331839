// Package pace cuts a long run of a propagator into slices. The engine looks at
// its context only between runs, so a propagator that has worked for a slice
// returns early and is woken again at once.
package pace

import (
	"math"
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// Slice is the work of one run, in steps of a few nanoseconds each. Tests lower it
// to make small instances pause.
var Slice = 1 << 21

// A Clock times the runs of one propagator.
//
// Only a change of domain wakes a propagator, and an idempotent one does not hear
// its own. So a pause raises the auxiliary variable call, and a relay answers by
// raising the variable answer, which the propagator watches.
type Clock struct {
	e            *engine.Engine // nil if no run can outlast a slice
	call, answer model.Var
	slot         int32 // of answer in the propagator's watch
	left         int
	paused       bool
}

// Post posts p, which watches no [engine.Watch.Fixed], as a slow propagator.
// Worst estimates the steps of its longest run; a propagator that cannot outlast a
// slice adds nothing to the model.
func (c *Clock) Post(e *engine.Engine, p engine.Propagator, w engine.Watch, worst float64) {
	w.Priority = engine.Slow
	if worst > float64(Slice) {
		ticks := model.Range(0, min(math.MaxInt32, model.MaxValue))
		c.e, c.call, c.answer = e, e.Model().NewVar("", ticks), e.Model().NewVar("", ticks)
		watched := slices.Concat(w.Domain, w.Bounds)
		c.slot, p = int32(len(watched)), timed{p, c, watched}
		w.Bounds = append(slices.Clip(w.Bounds), c.answer)
		e.Post(relay{c.answer}, engine.Watch{Bounds: []model.Var{c.call}, Priority: engine.Fast})
	}
	e.Post(p, w)
}

// Start begins a run. It reports whether the run resumes one that paused, with no
// watched domain changed since.
func (c *Clock) Start() (resumed bool) {
	if c.paused {
		changed := c.e.Changed()
		resumed = len(changed) == 1 && changed[0] == c.slot
	}
	c.left, c.paused = Slice, false
	return resumed
}

// Pause records work. If it returns true the propagator must return true at once,
// having kept its progress, and will run again.
func (c *Clock) Pause(work int) bool {
	if c.e == nil || c.paused {
		return c.paused
	}
	if c.left -= work; c.left > 0 || c.e.Fixed(c.call) || c.e.Fixed(c.answer) {
		return false
	}
	c.paused = c.e.SetMin(c.call, c.e.Min(c.call)+1)
	return c.paused
}

// timed fixes the clock's variables once a propagator has nothing left to decide. A
// search reaches them only after the older ones, so it never branches on them.
type timed struct {
	engine.Propagator
	clock   *Clock
	watched []model.Var
}

func (t timed) Propagate(e *engine.Engine) bool {
	if !t.Propagator.Propagate(e) {
		return false
	}
	c := t.clock
	if c.paused || slices.ContainsFunc(t.watched, func(x model.Var) bool { return !e.Fixed(x) }) {
		return true
	}
	return e.Fix(c.call, e.Min(c.call)) && e.Fix(c.answer, e.Min(c.answer))
}

type relay struct{ answer model.Var }

func (r relay) Propagate(e *engine.Engine) bool {
	return e.Fixed(r.answer) || e.SetMin(r.answer, e.Min(r.answer)+1)
}
