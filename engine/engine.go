// Package engine is a finite-domain constraint solver: integer variables, a
// trail, event-driven propagation and depth-first search.
//
// An Engine works on one [model.Model] and follows it as it grows: variables and
// constraints added to the model, before or after [New], take effect by
// themselves. So decompositions, which add to the model, and propagators, which
// are posted on the engine, mix over the same variables and share literals.
//
// An Engine is for one goroutine. Several engines may share a model as long as
// nothing is added to it. A method that reads or narrows a domain panics on a
// variable that the model does not have, as an index out of range does.
package engine

import (
	"context"
	"errors"

	"github.com/automata/automata/model"
)

// An Engine holds the current domains of a model's variables, the propagators
// that narrow them, and the trail that undoes both.
type Engine struct {
	model  *model.Model
	loaded int // constraints of the model that are posted

	vars     []variable
	watchers [][]watcher // by variable
	weights  []float64   // by variable: its constraints plus their conflicts

	trail
	scheduler
	clauses clauseSet

	failed bool
	err    error
	stats  Stats
}

// Stats counts an engine's work since it was made.
type Stats struct {
	Nodes        int // search nodes, the root of each search included
	Failures     int // nodes at which propagation failed
	Solutions    int
	Restarts     int
	Propagations int // runs of propagators; clauses do not count
	MaxDepth     int // most decisions open at once
}

// New returns an engine for m.
func New(m *model.Model) *Engine {
	e := &Engine{model: m}
	e.running = none
	return e
}

// Model returns the engine's model.
func (e *Engine) Model() *model.Model { return e.model }

// Stats returns the counts so far.
func (e *Engine) Stats() Stats { return e.stats }

var errBelowRoot = errors.New("engine: a constraint was added during a search or after Push")

// Propagate narrows the domains until no constraint narrows them further, and
// reports whether none became empty. After false the engine stays failed until
// [Engine.Pop]. The error is the context's, after which Propagate can be called
// again, or a mistake in the model or in posting.
func (e *Engine) Propagate(ctx context.Context) (bool, error) {
	if err := e.load(ctx); err != nil {
		return false, err
	}
	return e.fixpoint(ctx)
}

// load posts what the model has gained.
func (e *Engine) load(ctx context.Context) error {
	if e.err == nil {
		e.err = e.model.Err()
	}
	if len(e.vars) < e.model.NumVars() {
		e.loadVars()
	}
	if e.err != nil || e.loaded == e.model.NumConstraints() {
		return e.err
	}
	if len(e.levels) > 0 {
		e.err = errBelowRoot
		return e.err
	}
	for c := range e.model.Constraints(e.loaded) {
		if clause, ok := c.(model.Clause); ok {
			e.postClause(clause)
		} else {
			e.postConstraint(c)
		}
		e.loaded++
		if e.loaded%pollInterval == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return e.err
}

func (e *Engine) postConstraint(c model.Constraint) {
	if e.failed {
		return
	}
	switch c := c.(type) {
	case model.Linear:
		e.postLinear(c, always)
	case model.Implies:
		e.postLinear(c.Then, c.If)
	case model.Table:
		e.postTable(c)
	case model.Min:
		e.postExtremum(c.Result, c.Vars, -1)
	case model.Max:
		e.postExtremum(c.Result, c.Vars, 1)
	case model.Member:
		e.postMember(c)
	}
}

// fail marks the current level as failed and returns false.
func (e *Engine) fail() bool {
	e.failed = true
	return false
}
