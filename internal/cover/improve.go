package cover

import (
	"cmp"
	"slices"
)

const (
	lookAhead         = 4  // the paths that a dive tries for each person
	exploreBranchings = 15 // the effort on a rearrangement, after its dive
)

// greedy adds people one at a time, each on the path that is worth most when
// every missing person has a high price. It is quick, and may find no roster.
func (w *worker) greedy() {
	nd := &node{rest: w.whole()}
	w.setArcs(nd)
	reward := w.Under
	if reward == Hard {
		reward = min(2*w.dearest+int64(w.Length)*w.Over+1, maxCost/int64(w.Length))
	}
	for w.spend(10*len(w.live) + len(nd.fixed)) {
		for k, a := range w.live {
			c := &w.classes[a.class]
			if w.live[k].weight = c.cost; c.cell >= 0 && nd.demand[c.cell] > 0 {
				w.live[k].weight -= reward
			} else if c.cell >= 0 {
				w.live[k].weight += w.Over
			}
		}
		w.shortestPaths()
		best, length := int32(-1), int64(far)
		for g, f := range w.flows {
			if d := w.to[f.source]; nd.max[g] > 0 && (d < 0 || nd.min[g] > 0) && d < length {
				best, length = w.next[f.source], d
			}
		}
		if best < 0 {
			w.offer(w.newPlan(nd.fixed))
			return
		}
		// Large groups go in batches, which keeps the number of steps small.
		p := w.pathThrough(best)
		copies := nd.max[p.group]
		if length < 0 {
			for _, cell := range p.cells {
				if nd.demand[cell] > 0 {
					copies = min(copies, nd.demand[cell])
				}
			}
		} else {
			copies = nd.min[p.group]
		}
		nd.rest = nd.with(slices.Repeat([]*path{p}, 1+copies/8)...)
	}
}

// dive looks for a roster in a solved node without rules. It gives people the
// paths that the linear program likes most, and solves it again for the rest.
// It looks at a few paths each time for one that leaves the bound as it is.
func (w *worker) dive(nd *node, limit int64) {
	for nd != nil {
		if len(w.splits(nd)) == 0 {
			w.offer(w.decompose(nd))
			return
		}
		mix := slices.Clone(nd.mix)
		var sure []*path
		for k, s := range mix {
			for range int(s.value+wholeWithin) - 1 {
				sure = append(sure, s.path)
			}
			mix[k].value *= 1 + w.random.Float64()/2
		}
		slices.SortStableFunc(mix, func(a, b share) int { return cmp.Compare(b.value, a.value) })
		var best *node
		for _, s := range mix[:min(len(mix), lookAhead)] {
			c := *nd
			if c.rest = nd.with(append(sure, s.path)...); c.max[s.group] < 0 {
				continue
			}
			if w.relax(&c, limit) == solved && (best == nil || c.value < best.value) {
				best = &c
			}
			if best != nil && best.bound == nd.bound {
				break
			}
		}
		nd = best
	}
}

// explore searches below a solved node, depth first, for so many branchings.
// It reports whether that was enough to see all of it.
func (w *worker) explore(nd *node, limit int64, branchings int) bool {
	stack, before := []*node{nd}, w.current
	for ; len(stack) > 0 && branchings > 0 && !w.stopped; branchings-- {
		nd, stack = stack[len(stack)-1], stack[:len(stack)-1]
		children, _ := w.expand(nd, limit, 1)
		if stack = append(stack, children...); w.current != before {
			return true
		}
	}
	return len(stack) == 0
}

// rearrange frees some people of the current roster and solves for them again.
// It takes a roster of the same cost too, so that the next try starts elsewhere.
// The number freed grows while the search finishes, and shrinks when it does not.
func (w *worker) rearrange() {
	from := w.current
	people := slices.Clone(from.people)
	w.shuffle(people)
	w.spend(10 * len(people) * w.Length)
	free := min(int(w.reach), len(people))
	nd := &node{rest: w.whole().with(people[free:]...), bound: w.root.bound, value: w.root.value}
	limit := from.cost
	if w.random.IntN(2) == 0 {
		limit -= w.step
	}
	finished := true
	if w.relax(nd, limit) == solved {
		if w.dive(nd, limit); w.current == from {
			finished = w.explore(nd, limit, exploreBranchings)
		}
	}
	if finished {
		w.reach = min(w.reach+0.1, float64(len(people)+1))
	} else {
		w.reach = max(w.reach-0.3, 2)
	}
}

// shuffle orders people at random, but those who could take over from a chosen
// one tend to come early. That one often serves a cell with too many people.
func (w *worker) shuffle(people []*path) {
	if len(people) == 0 {
		return
	}
	left := w.whole().with(people...).demand
	w.random.Shuffle(len(people), func(i, j int) { people[i], people[j] = people[j], people[i] })
	k := slices.IndexFunc(people, func(p *path) bool {
		return slices.ContainsFunc(p.cells, func(cell int32) bool { return left[cell] < 0 })
	})
	if k > 0 {
		people[0], people[k] = people[k], people[0]
	}
	// Grow the set by people who serve a cell at or next to one that it serves.
	near := make([]bool, len(left)+2)
	for i := range min(int(w.reach), len(people)) {
		k := slices.IndexFunc(people[i:], func(p *path) bool {
			return slices.ContainsFunc(p.cells, func(cell int32) bool { return near[cell+1] })
		})
		if k > 0 {
			people[i], people[i+k] = people[i+k], people[i]
		}
		for _, cell := range people[i].cells {
			near[cell], near[cell+1], near[cell+2] = true, true, true
		}
	}
}

// improve makes one attempt at a better roster. Dives get a quarter of the work.
func (w *worker) improve() {
	before := w.clock
	w.spend(1000 + len(w.Demand))
	if w.rooted && (w.current == nil || 3*w.diving <= w.rearranging) {
		w.dive(w.root, w.ceiling)
		w.diving += w.clock - before
	} else {
		w.rearrange()
		w.rearranging += w.clock - before
	}
}

// offer takes note of a roster, if there is one.
func (w *worker) offer(p *plan) {
	if p == nil {
		return
	}
	if w.current == nil || p.cost <= w.current.cost {
		w.current = p
	}
	if w.best == nil || p.cost < w.best.cost {
		w.best = p
	}
}
