package sequence

import (
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/model"
)

// repairer finds the least cumulative sums that fit, by raising any that is too low.
// Sum i cannot pass i. An assumption adds one push to sums that fitted, so it fails
// as soon as the sum that pushes must itself rise; until then none rises twice.
type repairer struct {
	terms   []model.Var
	pushes  [][]push // by sum; the first is to the next sum and the second to the one before
	sums    []int
	least   []int // the sums for the loaded domains, once there is an assumption
	assumed int   // the term, or noTrial
	pinned  int32 // the sum that must not rise

	// The sums whose pushes are to be followed, each at most once.
	ring       []int32
	head, size int
	queued     []bool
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
		terms: p.terms, pushes: make([][]push, n+1), sums: make([]int, n+1), least: make([]int, n+1),
		ring: make([]int32, n+1), queued: make([]bool, n+1),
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

func (r *repairer) value(i int) int { return r.sums[i+1] - r.sums[i] }

// pin starts a repair from the sum that must not rise.
func (r *repairer) pin(i int) {
	clear(r.queued)
	r.pinned, r.size = int32(i), 0
	r.enqueue(r.pinned)
}

func (r *repairer) enqueue(i int32) {
	if !r.queued[i] {
		r.ring[(r.head+r.size)%len(r.ring)], r.queued[i] = i, true
		r.size++
	}
}

func (r *repairer) load(e *engine.Engine) {
	r.assumed = noTrial
	r.pin(0)
	for i, x := range r.terms {
		r.limit(i, e.Min(x), e.Max(x))
		r.sums[i+1] = r.sums[i] + e.Min(x)
		r.enqueue(int32(i + 1))
	}
}

func (r *repairer) assume(i, v int) {
	if r.assumed == noTrial {
		copy(r.least, r.sums)
	} else {
		copy(r.sums, r.least)
		r.limit(r.assumed, 0, 1)
	}
	r.assumed = i
	r.limit(i, v, v)
	r.pin(i + 1 - v)
}

func (r *repairer) solve(e *engine.Engine) flow.Status {
	for r.size > 0 {
		i := r.ring[r.head]
		r.head, r.size, r.queued[i] = (r.head+1)%len(r.ring), r.size-1, false
		for _, p := range r.pushes[i] {
			if needed := r.sums[i] + p.by; needed > r.sums[p.to] {
				if needed > int(p.to) || p.to == r.pinned {
					return flow.Infeasible
				}
				r.sums[p.to] = needed
				r.enqueue(p.to)
			}
		}
		if e.Interrupted() {
			return flow.Stopped
		}
	}
	return flow.Solved
}
