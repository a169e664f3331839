package grammar

import (
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// watches ties each need that has a choice to both nodes of one support. A node has a
// ring of the ties to it. Links 2k and 2k+1 are the ties of need k, and the heads
// of the rings follow them.
type watches struct {
	current []int32 // by need: the support that it watches
	links   []link
}

type link struct{ previous, next int32 }

func newWatches(x *index) watches {
	needs := 2 * x.always()
	w := watches{slices.Clone(x.first[:needs]), make([]link, 2*needs+x.always()+1)}
	for k := range w.links {
		w.links[k] = link{int32(k), int32(k)}
	}
	for need, s := range w.current {
		if s+1 < x.first[need+1] {
			w.move(int32(2*need), x.supports[s][0])
			w.move(int32(2*need+1), x.supports[s][1])
		}
	}
	return w
}

func (w *watches) ring(v int32) int32 { return 2*int32(len(w.current)) + v }

// move takes a tie out of its ring and into that of v.
func (w *watches) move(tie, v int32) {
	links, head := w.links, w.ring(v)
	old := links[tie]
	links[old.previous].next, links[old.next].previous = old.next, old.previous
	next := links[head].next
	links[tie] = link{head, next}
	links[head].next, links[next].previous = tie, tie
}

// A propagator removes the nodes that lose their last support, from below or from
// above (Kadioglu and Sellmann, "Efficient Context-Free Grammar Constraints").
// Backtracking only brings nodes back, so the watches stay valid and the trail
// holds one number for each run.
type propagator struct {
	*index
	watches watches
	row     []model.Var
	gone    []bool  // by node
	removed []int32 // the nodes that are gone, in order
	valid   int     // reversible: how many of them are gone on this branch
}

func post(e *engine.Engine, x *index, row []model.Var) {
	e.Post(&propagator{
		index: x, watches: watches{slices.Clone(x.watches.current), slices.Clone(x.watches.links)},
		row: slices.Clone(row), gone: make([]bool, x.always()+1), removed: make([]int32, 0, x.always()),
	}, engine.Watch{Domain: row, Priority: engine.Slow, Idempotent: true})
	// The propagator sees only values that have a leaf. A failure stays in e.
	for i, v := range row {
		for _, r := range e.Model().Domain(v).Difference(x.symbols(i)).Intervals() {
			e.RemoveRange(v, r.Lo, r.Hi)
		}
	}
}

func (p *propagator) Propagate(e *engine.Engine) bool {
	for _, v := range p.removed[p.valid:] {
		p.gone[v] = false
	}
	p.removed = p.removed[:p.valid]
	for _, i := range e.Changed() {
		for k, l := range p.leavesAt(i) {
			if v := p.firstLeaf[i] + int32(k); !p.gone[v] && !e.Contains(p.row[i], int(l.symbol)) {
				p.remove(v)
			}
		}
	}
	for next := p.valid; next < len(p.removed); next++ {
		v := p.removed[next]
		if k := v - p.firstLeaf[0]; p.gone[0] || k >= 0 && !e.Remove(p.row[p.leaves[k].position], int(p.leaves[k].symbol)) {
			return false
		}
		p.release(v)
	}
	e.Store(&p.valid, len(p.removed))
	return true
}

func (p *propagator) remove(v int32) { p.gone[v], p.removed = true, append(p.removed, v) }

// release finds other supports for the needs that watch v, which is gone, and
// removes the nodes that have none.
func (p *propagator) release(v int32) {
	for _, u := range p.followers[p.firstFollower[v]:p.firstFollower[v+1]] {
		if !p.gone[u] {
			p.remove(u)
		}
	}
	links, head := p.watches.links, p.watches.ring(v)
	for tie := links[head].next; tie != head; {
		need, owner := tie>>1, tie>>2
		tie = links[tie].next
		if !p.gone[owner] && !p.rewatch(need) {
			p.remove(owner)
		}
	}
}

// rewatch moves a need to its next support that stays, if it has one. Going round
// from the last one keeps the work linear along a branch (Gent, "Optimal
// Implementation of Watched Literals and More General Techniques").
func (p *propagator) rewatch(need int32) bool {
	first, end, old := p.first[need], p.first[need+1], p.watches.current[need]
	for k := old + 1; ; k++ {
		if k == end {
			k = first
		}
		if k == old {
			return false
		}
		if s := p.supports[k]; !p.gone[s[0]] && !p.gone[s[1]] {
			p.watches.current[need] = k
			p.watches.move(2*need, s[0])
			p.watches.move(2*need+1, s[1])
			return true
		}
	}
}
