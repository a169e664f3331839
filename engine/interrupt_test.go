package engine_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// countUp raises x to 10 one step at a time, and calls each after every step.
type countUp struct {
	x       model.Var
	each    func()
	changed []int32
}

func (p *countUp) Propagate(e *engine.Engine) bool {
	p.changed = slices.Sorted(slices.Values(e.Changed()))
	for e.Min(p.x) < 10 {
		if e.Interrupted() || !e.SetMin(p.x, e.Min(p.x)+1) {
			return false
		}
		p.each()
	}
	return true
}

func TestAnInterruptedPropagatorRunsAgain(t *testing.T) {
	for _, idempotent := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		e := engine.New(model.New())
		vars := e.Model().NewVars("x", 2, model.Range(0, 20))
		p := &countUp{x: vars[0], each: cancel}
		e.Post(p, engine.Watch{Bounds: vars, Idempotent: idempotent})
		if _, err := e.Propagate(ctx); !errors.Is(err, context.Canceled) || e.Min(p.x) != 1 || e.Interrupted() {
			t.Fatalf("cancelled: %v, with the least value %d", err, e.Min(p.x))
		}
		p.each = func() {
			if !slices.Equal(p.changed, []int32{0, 1}) {
				t.Errorf("the second run was told of %v", p.changed)
			}
		}
		if ok, err := e.Propagate(t.Context()); !ok || err != nil || e.Min(p.x) != 10 {
			t.Errorf("again: %t, %v, with the least value %d", ok, err, e.Min(p.x))
		}
	}
}
