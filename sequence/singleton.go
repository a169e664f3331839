package sequence

import (
	"context"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// singleton propagates CumulativeSums on an engine of its own. The least values of the
// sums are then a solution.
type singleton struct {
	inner  *engine.Engine
	outer  context.Context // ends when the outer engine is interrupted
	depth  int             // 1 with the domains loaded, 2 with an assumption
	terms  []model.Var     // in the outer engine
	copies []model.Var
	sums   []model.Var
}

func postSingleton(ctx context.Context, e *engine.Engine, p *problem, b limit.Budget) error {
	m := model.New()
	s := &singleton{inner: engine.New(m), terms: p.terms, copies: m.NewVars("", len(p.terms), model.Range(0, 1))}
	s.outer = untilInterrupted{context.Background(), e}
	inner := &problem{Builder: build.New(ctx, m, b, "the cumulative sums"), terms: s.copies, windows: p.windows}
	s.sums = inner.cumulativeSums()
	if err := inner.Err(); err != nil {
		return err
	}
	if _, err := s.inner.Propagate(ctx); err != nil {
		return err
	}
	postProber(e, p, s)
	return nil
}

// enter opens a fresh level at the given depth.
func (s *singleton) enter(depth int) {
	for ; s.depth >= depth; s.depth-- {
		s.inner.Pop()
	}
	s.inner.Push()
	s.depth = depth
}

func (s *singleton) load(e *engine.Engine) {
	s.enter(1)
	for i, x := range s.terms {
		if e.Fixed(x) && !s.inner.Fix(s.copies[i], e.Min(x)) {
			return // the failure stays in the inner engine
		}
	}
}

func (s *singleton) assume(i, v int) {
	s.enter(2)
	s.inner.Fix(s.copies[i], v)
}

func (s *singleton) solve(*engine.Engine) flow.Status {
	ok, stopped := s.inner.Propagate(s.outer)
	switch {
	case stopped != nil: // the model was found free of mistakes when it was posted
		return flow.Stopped
	case !ok:
		return flow.Infeasible
	}
	return flow.Solved
}

func (s *singleton) value(i int) int { return s.inner.Min(s.sums[i+1]) - s.inner.Min(s.sums[i]) }

// untilInterrupted is a context that ends when an engine is interrupted, for the Err
// method that another engine asks.
type untilInterrupted struct {
	context.Context
	e *engine.Engine
}

func (c untilInterrupted) Err() error {
	if c.e.Interrupted() {
		return context.Canceled
	}
	return nil
}
