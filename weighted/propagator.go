package weighted

import (
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// A propagator runs Algorithm 5.5 on the rules that earlier runs on the branch
// have left.
type propagator struct {
	*forest
	row    []model.Var
	cost   model.Var
	bounds []bounds // by node

	// The rules to look at are lists[from:to]. When a quarter of them have gone,
	// the rest are listed again after them, so the lists of a branch take at most
	// four times the first, and backtracking only restores from and to.
	lists    []int32
	from, to int

	open  []leaf // those whose symbol may be left come first
	count int    // reversible: how many those are
	safe  uint64 // reversible: no allowance from here up removes a symbol
}

// bounds are the thesis's l and u+1 for one node. A node is in a word that is
// cheap enough if inside < room.
type bounds struct {
	inside uint64 // the cost of its cheapest derivation; reversible for a leaf
	room   uint64 // the least cost of a derivation of it that no word can afford
}

func (c *Constraint) post(e *engine.Engine, row []model.Var, cost model.Var) {
	p := &propagator{
		forest: c.forest, row: slices.Clone(row), cost: cost, bounds: make([]bounds, c.nodes),
		lists: make([]int32, 4*len(c.rules)), to: len(c.rules),
		open: slices.Clone(c.leaves), count: len(c.leaves), safe: infinite,
	}
	for k := range c.rules {
		p.lists[k] = int32(k)
	}
	e.Post(p, engine.Watch{Domain: row, Bounds: []model.Var{cost}, Priority: engine.Slow, Idempotent: true})
	// The propagator sees only values that have a leaf. A failure stays in e.
	for i, x := range row {
		for _, r := range e.Model().Domain(x).Difference(c.symbols(i)).Intervals() {
			e.RemoveRange(x, r.Lo, r.Hi)
		}
	}
	e.SetMax(cost, c.most)
}

func (p *propagator) Propagate(e *engine.Engine) bool {
	spare := int64(e.Max(p.cost)) - p.offset
	if spare < 0 {
		return false
	}
	allowance := min(uint64(spare), p.dearest)
	if !p.readRow(e) && allowance >= p.safe {
		return true
	}
	p.up()
	least := p.bounds[p.root].inside
	if least > allowance {
		return false
	}
	e.SetMin(p.cost, int(max(p.offset+int64(least), -model.MaxValue))) // it is at most the maximum
	p.down(e, allowance)
	return p.prune(e, allowance)
}

// readRow closes the leaves whose symbols have gone, and reports whether any have.
func (p *propagator) readRow(e *engine.Engine) (changed bool) {
	for _, i := range e.Changed() {
		if int(i) == len(p.row) { // the cost
			continue
		}
		for _, l := range p.leavesAt(int(i)) {
			if inside := &p.bounds[l.node].inside; *inside == 0 && !e.Contains(p.row[i], int(l.symbol)) {
				e.StoreUint64(inside, infinite)
				changed = true
			}
		}
	}
	return changed
}

// up computes inside for the heads of the listed rules, and clears all room.
func (p *propagator) up() {
	rules, b := p.rules, p.bounds
	head, least := nothing, uint64(infinite)
	for _, k := range p.lists[p.from:p.to] {
		r := &rules[k]
		if r.head != head {
			least = infinite
		}
		head, least = r.head, min(least, r.cost+b[r.left].inside+b[r.right].inside)
		b[head] = bounds{inside: least}
	}
	for _, l := range p.open[:p.count] {
		b[l.node].room = 0
	}
}

// down hands the allowance from the root to the leaves: a part has the room that
// its head has, less the rule and the other part. It lists the rules that fit.
func (p *propagator) down(e *engine.Engine, allowance uint64) {
	rules, b, list := p.rules, p.bounds, p.lists[p.from:p.to]
	kept := p.lists[p.to:][:len(list)]
	dropped := len(kept)
	b[p.root].room = allowance + 1
	for i := len(list) - 1; i >= 0; i-- {
		r := &rules[list[i]]
		left, right := &b[r.left], &b[r.right]
		if room, cost := b[r.head].room, r.cost+left.inside+right.inside; cost < room {
			left.room = max(left.room, room-cost+left.inside)
			right.room = max(right.room, room-cost+right.inside)
			dropped--
			kept[dropped] = list[i]
		}
	}
	if 4*dropped >= len(list) {
		e.Store(&p.from, p.to)
		e.Store(&p.to, p.to+copy(kept, kept[dropped:]))
	}
}

// prune removes the symbols whose leaves have no room.
func (p *propagator) prune(e *engine.Engine, allowance uint64) bool {
	count, tightest := p.count, allowance+1
	for k := count - 1; k >= 0; k-- {
		l := p.open[k]
		b := &p.bounds[l.node]
		if b.room > 0 {
			tightest = min(tightest, b.room)
			continue
		}
		if b.inside == 0 {
			e.StoreUint64(&b.inside, infinite)
			if !e.Remove(p.row[l.position], int(l.symbol)) {
				return false
			}
		}
		count--
		p.open[k], p.open[count] = p.open[count], l
	}
	e.Store(&p.count, count)
	e.StoreUint64(&p.safe, allowance+1-tightest)
	return true
}
