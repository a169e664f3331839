package sequence

import (
	"context"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/internal/pace"
	"github.com/automata/automata/model"
)

// A checker decides whether the windows can be met by Boolean terms.
type checker interface {
	// load takes the terms' domains, and reports whether there is a solution.
	load(e *engine.Engine) bool

	// try reports whether there is one in which term i is v. If so, it sets bit w of
	// seen[j] for each term j that is w in that solution.
	try(i, v int, seen []uint8) (ok bool, work int)
}

// prober turns a checker into a domain-consistent propagator, by trying each value
// that no solution has shown yet.
type prober struct {
	checker
	terms []model.Var
	seen  []uint8
	clock pace.Clock
	next  int // the term at which a paused run goes on
}

func postProber(e *engine.Engine, p *problem, c checker) {
	n := float64(len(p.terms))
	s := &prober{checker: c, terms: p.terms, seen: make([]uint8, len(p.terms))}
	s.clock.Post(e, s, p.watch(), n*n*(n+float64(len(p.windows))))
}

func (s *prober) Propagate(e *engine.Engine) bool {
	if !s.clock.Start() {
		s.next = 0
		clear(s.seen)
	}
	if !s.load(e) {
		return false
	}
	for s.next < len(s.terms) {
		i, x, work := s.next, s.terms[s.next], 0
		s.next++
		for v := 0; v <= 1 && !e.Fixed(x); v++ {
			if s.seen[i]>>v&1 == 1 {
				continue
			}
			ok, steps := s.try(i, v, s.seen)
			if work += steps; !ok && !e.Remove(x, v) {
				return false
			}
		}
		if s.clock.Pause(work) {
			break
		}
	}
	return true
}

// repairer finds the least cumulative sums that fit, by raising any that is too low.
type repairer struct {
	terms  []model.Var
	pushes [][]push // by sum; the first is to the next sum and the second to the one before
	least  []int    // for the loaded domains
	sums   []int
	queue  []int32
	queued []bool
}

// A push says that the sum to is at least this one plus by.
type push struct {
	to int32
	by int
}

func postRepair(e *engine.Engine, p *problem) {
	n := len(p.terms)
	if !p.Reserve(float64(2*(n+len(p.windows))) * build.TermBytes) {
		return
	}
	r := &repairer{
		terms: p.terms, pushes: make([][]push, n+1),
		least: make([]int, n+1), sums: make([]int, n+1), queued: make([]bool, n+1),
	}
	for i := range r.pushes {
		r.pushes[i] = []push{{to: int32(min(i+1, n))}, {to: int32(max(i-1, 0))}}
	}
	for _, w := range p.windows {
		r.pushes[w.Start] = append(r.pushes[w.Start], push{int32(w.end()), w.Min})
		r.pushes[w.end()] = append(r.pushes[w.end()], push{int32(w.Start), -w.Max})
	}
	postProber(e, p, r)
}

func (r *repairer) limit(i, lo, hi int) { r.pushes[i][0].by, r.pushes[i+1][1].by = lo, -hi }

func (r *repairer) load(e *engine.Engine) bool {
	r.queue = append(r.queue[:0], 0)
	for i, x := range r.terms {
		r.limit(i, e.Min(x), e.Max(x))
		r.least[i+1] = r.least[i] + e.Min(x)
		r.queue = append(r.queue, int32(i+1))
	}
	ok, _ := r.repair(r.least)
	return ok
}

func (r *repairer) try(i, v int, seen []uint8) (bool, int) {
	copy(r.sums, r.least)
	r.limit(i, v, v)
	r.queue = append(r.queue[:0], int32(i), int32(i+1))
	ok, work := r.repair(r.sums)
	r.limit(i, 0, 1)
	for j := i; ok && j < len(seen); j++ {
		seen[j] |= 1 << (r.sums[j+1] - r.sums[j])
	}
	return ok, work + len(seen)
}

// repair follows the pushes from the queued sums. Sum i cannot pass i.
func (r *repairer) repair(sums []int) (ok bool, work int) {
	clear(r.queued)
	for _, i := range r.queue {
		r.queued[i] = true
	}
	// The queue is a ring, which holds each sum at most once.
	size := len(r.queue)
	ring := append(r.queue, make([]int32, len(sums)-size)...)
	r.queue = ring
	for head := 0; size > 0; head, size = (head+1)%len(ring), size-1 {
		i := ring[head]
		r.queued[i] = false
		work += len(r.pushes[i])
		for _, p := range r.pushes[i] {
			if sums[p.to] >= sums[i]+p.by {
				continue
			}
			if sums[i]+p.by > int(p.to) {
				return false, work
			}
			sums[p.to] = sums[i] + p.by
			if !r.queued[p.to] {
				ring[(head+size)%len(ring)], r.queued[p.to] = p.to, true
				size++
			}
		}
	}
	return true, work
}

// singleton propagates CumulativeSums on an engine of its own, which stays one
// level below its root. The least values of the sums are then a solution.
type singleton struct {
	inner  *engine.Engine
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
	s.inner.Push()
	postProber(e, p, s)
	return nil
}

// settle propagates the inner engine, whose model was found free of mistakes.
func (s *singleton) settle() bool {
	ok, _ := s.inner.Propagate(context.Background())
	return ok
}

func (s *singleton) load(e *engine.Engine) bool {
	s.inner.Pop()
	s.inner.Push()
	for i, x := range s.terms {
		if e.Fixed(x) && !s.inner.Fix(s.copies[i], e.Min(x)) {
			return false
		}
	}
	return s.settle()
}

func (s *singleton) try(i, v int, seen []uint8) (bool, int) {
	before := s.inner.Stats().Propagations
	s.inner.Push()
	defer s.inner.Pop()
	ok := s.inner.Fix(s.copies[i], v) && s.settle()
	for j := i; ok && j < len(seen); j++ {
		seen[j] |= 1 << (s.inner.Min(s.sums[j+1]) - s.inner.Min(s.sums[j]))
	}
	return ok, len(seen) + stepsPerPropagation*(s.inner.Stats().Propagations-before)
}
