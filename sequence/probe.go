package sequence

import (
	"context"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/internal/pace"
	"github.com/automata/automata/model"
)

// A checker looks for Boolean terms that meet the windows.
type checker interface {
	// load starts afresh from the terms' domains.
	load(e *engine.Engine)

	// assume makes term i equal v, in place of any earlier assumption. The loaded
	// domains have been solved.
	assume(i, v int)

	// solve goes on looking, until the clock pauses it.
	solve(clock *pace.Clock) flow.Status

	// value returns term i in the solution just found.
	value(i int) int
}

// prober turns a checker into a domain-consistent propagator, by trying each value
// that no solution has shown yet. Trial 2i+v is that term i is v.
type prober struct {
	checker
	terms []model.Var
	seen  []bool // by trial
	trial int    // or noTrial, for the domains as they are
	clock pace.Clock
}

const noTrial = -1

func postProber(e *engine.Engine, p *problem, c checker) {
	n := float64(len(p.terms))
	s := &prober{checker: c, terms: p.terms, seen: make([]bool, 2*len(p.terms))}
	s.clock.Post(e, s, p.watch(), n*n*(n+float64(len(p.windows))))
}

func (s *prober) Propagate(e *engine.Engine) bool {
	if !s.clock.Start() {
		s.trial = noTrial
		clear(s.seen)
		s.load(e)
	}
	for s.trial < len(s.seen) {
		switch s.solve(&s.clock) {
		case flow.Paused:
			return true
		case flow.Infeasible:
			if s.trial == noTrial || !e.Remove(s.terms[s.trial/2], s.trial%2) {
				return false
			}
		case flow.Solved:
			for i := s.trial / 2; i < len(s.terms); i++ {
				s.seen[2*i+s.value(i)] = true
			}
		}
		for s.trial++; s.trial < len(s.seen); s.trial++ {
			if !s.seen[s.trial] && !e.Fixed(s.terms[s.trial/2]) {
				s.assume(s.trial/2, s.trial%2)
				break
			}
		}
		if s.trial < len(s.seen) && s.clock.Pause(len(s.seen)) {
			break
		}
	}
	return true
}

// singleton propagates CumulativeSums on an engine of its own. The least values of the
// sums are then a solution.
type singleton struct {
	inner  *engine.Engine
	depth  int         // 1 with the domains loaded, 2 with an assumption
	terms  []model.Var // in the outer engine
	copies []model.Var
	sums   []model.Var
}

// stepsPerPropagation weighs a run of a small propagator against a step of a [pace.Clock].
const stepsPerPropagation = 16

func postSingleton(ctx context.Context, e *engine.Engine, p *problem) error {
	m := model.New()
	s := &singleton{inner: engine.New(m), terms: p.terms, copies: m.NewVars("", len(p.terms), model.Range(0, 1))}
	inner := &problem{Builder: build.New(ctx, m, p.budget, "the cumulative sums"), terms: s.copies, windows: p.windows}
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

func (s *singleton) solve(clock *pace.Clock) flow.Status {
	ok, paused := s.inner.Propagate(untilPause{context.Background(), clock})
	switch {
	case paused != nil: // the model was found free of mistakes when it was posted
		return flow.Paused
	case !ok:
		return flow.Infeasible
	}
	return flow.Solved
}

func (s *singleton) value(i int) int { return s.inner.Min(s.sums[i+1]) - s.inner.Min(s.sums[i]) }

// untilPause ends an engine's propagation when a clock pauses. The engine asks about
// once in 64 runs of its propagators.
type untilPause struct {
	context.Context
	clock *pace.Clock
}

func (c untilPause) Err() error {
	if c.clock.Pause(64 * stepsPerPropagation) {
		return context.Canceled
	}
	return nil
}
