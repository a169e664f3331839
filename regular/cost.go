package regular

import (
	"context"
	"math"
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
)

// A costGraph lists the transitions of a layered automaton by position.
type costGraph struct {
	edges     []costEdge
	first     []int32 // position i has the edges first[i] to first[i+1]-1
	states    int
	finalCost int64
}

type costEdge struct {
	from, to nfa.State
	symbol   int32
	cost     int64
}

func newCostGraph(a *nfa.Layered) *costGraph {
	g := &costGraph{
		edges: make([]costEdge, 0, a.Transitions()), first: []int32{0},
		states: a.States(), finalCost: a.FinalCost(a.Final()),
	}
	for i := range a.Length() {
		for q, e := range transitions(a, i) {
			g.edges = append(g.edges, costEdge{q, e.To, int32(e.Symbol), e.Cost})
		}
		g.first = append(g.first, int32(len(g.edges)))
	}
	return g
}

// paths is the COSTREGULAR propagator. It keeps the transitions left as a sparse
// set for each position, and finds the cheapest and dearest path through each of
// them. One change usually moves every distance, so they are not trailed but
// found again, over the transitions left.
type paths struct {
	*costGraph
	row   []model.Var
	cost  model.Var
	equal bool // whether the cost variable bounds paths from below too

	order []int32 // indexes of edges, by position; those left come first
	left  []int32 // reversible, by position: how many

	// Reversible: every transition left has a path that costs at most needMax and
	// one that costs at least needMin, so a cost that allows both removes nothing.
	needMax, needMin int

	// Scratch.
	reach             []reach // by state, from the start; then by state, to the end
	pass              uint64
	domain, supported []uint64
}

// A reach bounds the cost between a state and one end of the automaton. There is
// no such path unless pass is the current one.
type reach struct {
	least, most int64
	pass        uint64
}

func (r *reach) extend(least, most int64, pass uint64) {
	if r.pass == pass {
		least, most = min(least, r.least), max(most, r.most)
	}
	*r = reach{least, most, pass}
}

// postPaths posts the propagator for a cost, or for an automaton with no transition.
func (c *Constraint) postPaths(ctx context.Context, e *engine.Engine, row []model.Var, o options) error {
	a, err := c.unfolded(ctx)
	if err != nil {
		return err
	}
	if a.Transitions() == 0 {
		e.Post(trivial{a, o}, engine.Watch{})
		return nil
	}
	g := c.costs.Load()
	if g == nil {
		g = newCostGraph(a)
		c.costs.Store(g)
	}
	p := &paths{
		costGraph: g, row: slices.Clone(row), cost: o.cost, equal: o.op == model.EQ,
		order: identity(len(g.edges)), left: make([]int32, len(row)), reach: make([]reach, 2*g.states),
		domain: make([]uint64, c.graph.windows), supported: make([]uint64, c.graph.windows),
	}
	for i := range row {
		p.left[i] = g.first[i+1] - g.first[i]
	}
	e.Post(p, engine.Watch{Domain: row, Bounds: []model.Var{o.cost}, Priority: engine.Slow, Idempotent: true})
	return nil
}

func (p *paths) Propagate(e *engine.Engine) bool {
	if changed := e.Changed(); len(changed) == 1 && int(changed[0]) == len(p.row) && p.slack(e) {
		return true
	}
	for {
		p.pass++
		if !p.forwards(e) {
			return false
		}
		cut, ok := p.backwards(e)
		// Transitions cut for being too dear lie on no cheapest path that is left,
		// so with an upper bound alone one round is enough.
		if !ok || !cut || !p.equal {
			return ok
		}
	}
}

func (p *paths) slack(e *engine.Engine) bool {
	return e.Max(p.cost) >= p.needMax && (!p.equal || e.Min(p.cost) <= p.needMin)
}

func (p *paths) readDomain(e *engine.Engine, i int) {
	for w := range p.domain {
		p.domain[w], p.supported[w] = e.Bits(p.row[i], 64*w), 0
	}
}

// forwards drops the transitions that the start does not reach through the
// domains, finds the distances from the start, and bounds the cost.
func (p *paths) forwards(e *engine.Engine) bool {
	before, pass := p.reach[:p.states], p.pass
	before[0] = reach{0, 0, pass}
	for i := range p.row {
		p.readDomain(e, i)
		order, kept := p.order[p.first[i]:][:p.left[i]], 0
		for j, id := range order {
			edge := &p.edges[id]
			from := &before[edge.from]
			if from.pass != pass || p.domain[edge.symbol>>6]>>(edge.symbol&63)&1 == 0 {
				continue
			}
			before[edge.to].extend(from.least+edge.cost, from.most+edge.cost, pass)
			order[j], order[kept] = order[kept], id
			kept++
		}
		if !p.keep(e, i, kept) {
			return false
		}
	}
	end := before[p.states-1]
	return e.SetMin(p.cost, clamp(end.least+p.finalCost)) && (!p.equal || e.SetMax(p.cost, clamp(end.most+p.finalCost)))
}

// backwards drops the transitions that lead nowhere or have no path of an allowed
// cost, and the symbols left without one. It reports whether it cut any for cost.
func (p *paths) backwards(e *engine.Engine) (cut, ok bool) {
	before, after, pass := p.reach[:p.states], p.reach[p.states:], p.pass
	after[p.states-1] = reach{p.finalCost, p.finalCost, pass}
	floor, ceiling := int64(math.MinInt64), int64(e.Max(p.cost))
	if p.equal {
		floor = int64(e.Min(p.cost))
	}
	needMax, needMin := int64(math.MinInt64), int64(math.MaxInt64)
	for i, x := range slices.Backward(p.row) {
		p.readDomain(e, i)
		order, kept := p.order[p.first[i]:][:p.left[i]], 0
		for j, id := range order {
			edge := &p.edges[id]
			from, to := &before[edge.from], &after[edge.to]
			if to.pass != pass {
				continue
			}
			least, most := to.least+edge.cost, to.most+edge.cost
			if from.least+least > ceiling || from.most+most < floor {
				cut = true
				continue
			}
			needMax, needMin = max(needMax, from.least+least), min(needMin, from.most+most)
			after[edge.from].extend(least, most, pass)
			p.supported[edge.symbol>>6] |= 1 << (edge.symbol & 63)
			order[j], order[kept] = order[kept], id
			kept++
		}
		if !p.keep(e, i, kept) || !keepSymbols(e, x, p.domain, p.supported) {
			return cut, false
		}
	}
	e.Store(&p.needMax, clamp(needMax))
	e.Store(&p.needMin, clamp(needMin))
	return cut, true
}

// keep records how many transitions position i has left, and reports whether any.
func (p *paths) keep(e *engine.Engine, i, kept int) bool {
	if int32(kept) != p.left[i] {
		e.StoreInt32(&p.left[i], int32(kept))
	}
	return kept > 0
}

// clamp converts a cost to an int that compares with any variable's values as the
// cost does.
func clamp(cost int64) int { return int(min(max(cost, -model.MaxValue-1), model.MaxValue+1)) }
