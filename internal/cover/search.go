package cover

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
)

const (
	// workers is fixed, so that every machine finds the same roster.
	workers = 2
	// The work between meetings grows from firstRound to round, which takes some
	// milliseconds, so that a small problem is not kept waiting.
	firstRound, round = 20_000, 10_000_000
	// strongWidth is the number of splits that the main tree tries at each node.
	strongWidth = 3
	// bytesPerArc covers the network and each worker's list of live arcs.
	bytesPerArc = 12 + 24*workers
)

// A worker searches on one core. Workers meet after equal amounts of counted
// work, and share nothing in between, so the search does not depend on timing.
type worker struct {
	*network
	master
	pricer
	id     int
	random *rand.Rand
	salt   uint32

	clock, meeting int64 // work done, and when it next meets the others
	yield          func(struct{}) bool
	stopped        bool
	nodes          int

	root    *node
	rooted  bool    // whether root is solved
	open    []*node // solved, and still to be branched on
	room    int     // how many of them fit in memory
	active  *node   // taken from open, or the root while it is being solved
	given   int64   // the least bound of the nodes given up on
	records map[sum]record
	overall record

	best, current                  *plan
	reach                          float64 // how many people rearrange frees
	diving, rearranging, branching int64   // work done on each
}

// Solve searches until it has a proof or ctx is done, which is an error only
// before the search has begun. It calls report, if there is one, whenever the
// cost or the bound improves.
func Solve(ctx context.Context, p *Problem, report func(Result), b limit.Budget) (Result, error) {
	meter := budget.Start(ctx, b, "the search for a roster")
	n, err := newNetwork(p, meter)
	if err != nil {
		return Result{}, err
	}
	fixed, perNode := n.memory()
	if err := meter.Size(0, fixed); err != nil {
		return Result{}, err
	}
	var team [workers]*worker
	var resume [workers]func() (struct{}, bool)
	for id := range team {
		team[id] = newWorker(n, id)
		team[id].room = int((b.Max(limit.Memory) - fixed) / (4 * workers * perNode))
		var stop func()
		resume[id], stop = iter.Pull(team[id].run)
		defer stop()
	}
	team[0].active = team[0].root
	last := Result{Bound: math.MinInt64}
	for rounds := 1; ; rounds++ {
		var group sync.WaitGroup
		for _, next := range resume {
			group.Go(func() { next() })
		}
		group.Wait()
		r, over := meet(team[:])
		if r.Words = last.Words; r.Found && (!last.Found || r.Cost < last.Cost) {
			r.Words = n.words(team[0].best.people)
		}
		if over || ctx.Err() != nil || rounds == p.Effort {
			return r, nil
		}
		if report != nil && (r.Found != last.Found || r.Cost != last.Cost || r.Bound != last.Bound) {
			report(r)
		}
		last = r
	}
}

// memory estimates the bytes of the workers' tables, and those of an open node.
func (n *network) memory() (fixed, perNode int64) {
	rows := int64(2 * len(n.Groups))
	for cell, want := range n.Demand {
		if want > 0 || n.Over > 0 && n.served[cell] {
			rows++
		}
	}
	arcs, length := int64(len(n.arcs)), int64(n.Length)
	perNode = arcs/8 + (3*rows+50)*(100+4*length)
	return bytesPerArc*arcs + workers*(24*int64(n.states)+10*rows*rows+4*perNode), perNode
}

func newWorker(n *network, id int) *worker {
	w := &worker{network: n, id: id, random: rand.New(rand.NewPCG(uint64(id), 1)), meeting: firstRound,
		given: math.MaxInt64, records: map[sum]record{}, reach: 4}
	w.salt, w.lp.Spend = w.random.Uint32(), w.spend
	w.rowOf, w.trail = make([]int32, len(n.Demand)), make([]int32, n.Length)
	w.prices, w.through, w.taken = make([]int64, len(n.classes)), make([]offer, len(n.classes)), make([]bool, len(n.classes))
	w.from, w.to = make([]int64, n.states), make([]int64, n.states)
	w.prev, w.next = make([]int32, n.states), make([]int32, n.states)
	w.root = &node{rest: n.whole(), bound: n.floor, value: float64(n.floor)}
	return w
}

// spend counts work, waits for the other workers when a meeting is due, and
// reports whether the search goes on.
func (w *worker) spend(work int) bool {
	for w.clock += int64(work); w.clock >= w.meeting && !w.stopped; w.meeting += min(w.meeting/2, round) {
		w.stopped = !w.yield(struct{}{})
	}
	return !w.stopped
}

// limit returns the highest cost that is still of interest.
func (w *worker) limit() int64 {
	if w.best == nil {
		return w.ceiling
	}
	return w.best.cost - w.step
}

// run is a worker's life. The first one starts the tree and mostly branches; the
// others mostly look for rosters.
func (w *worker) run(yield func(struct{}) bool) {
	w.yield = yield
	if w.id > 0 {
		w.greedy()
	} else {
		switch w.relax(w.root, w.ceiling) {
		case solved:
			w.open, w.rooted = append(w.open, w.root), true
		case failed:
			w.given = w.root.bound
		}
		w.active = nil
	}
	share := 3.0 // of work on rosters, for each unit on the tree
	if w.id == 0 {
		share = 0.3
	}
	for !w.stopped {
		canImprove := (w.rooted || w.current != nil) && w.limit() >= w.root.bound
		switch {
		case len(w.open) > 0 && (!canImprove || float64(w.diving+w.rearranging) > share*float64(w.branching)):
			before := w.clock
			w.branch()
			w.branching += w.clock - before
		case canImprove:
			w.improve()
		default:
			w.spend(int(w.meeting - w.clock))
		}
	}
}

// branch expands the latest of the open nodes of least bound. When memory runs
// short it takes the latest of all, which lets the list shrink.
func (w *worker) branch() {
	k := len(w.open) - 1
	for j := k; j >= 0 && len(w.open) < w.room; j-- {
		if w.open[j].bound < w.open[k].bound {
			k = j
		}
	}
	nd := w.open[k]
	w.open = slices.Delete(w.open, k, k+1)
	if nd.bound > w.limit() {
		return
	}
	w.active = nd
	children, ok := w.expand(nd, w.limit(), strongWidth)
	if !ok {
		w.given = min(w.given, nd.bound)
	}
	w.open, w.active = append(w.open, children...), nil
}

// meet shares the best roster and the open nodes. It returns the state of the
// search, and whether nothing is left to do.
func meet(team []*worker) (r Result, over bool) {
	first := team[0]
	for _, w := range team {
		if w.best != nil && w.best.cost <= first.limit() {
			first.offer(w.best)
		}
	}
	limit := first.limit()
	r.Bound, over = limit+first.step, true
	for _, w := range team {
		if w.limit() > limit || w.best == nil {
			w.offer(first.best)
		}
		if first.rooted && !w.rooted {
			w.root, w.rooted, w.rearranging = first.root, true, 0
		}
		r.Nodes += w.nodes
		r.Bound = min(r.Bound, w.given)
		w.open = slices.DeleteFunc(w.open, func(nd *node) bool { return nd.bound > limit })
		for _, nd := range append(slices.Clip(w.open), w.active) {
			if nd != nil && nd.bound <= limit {
				r.Bound, over = min(r.Bound, nd.bound), false
			}
		}
	}
	// A worker with no node of the least bound takes the oldest of another's.
	least := func(nd *node) bool { return nd.bound == r.Bound }
	for i, w := range team {
		other := team[(i+1)%len(team)]
		if k := slices.IndexFunc(other.open, least); k >= 0 && !slices.ContainsFunc(w.open, least) &&
			(w.active == nil || !least(w.active)) && slices.ContainsFunc(other.open[k+1:], least) {
			w.open, other.open = append(w.open, other.open[k]), slices.Delete(other.open, k, k+1)
		}
	}
	if first.best != nil {
		r.Found, r.Cost = true, first.best.cost
	}
	r.Proved = r.Bound > limit
	return r, over
}
