package cover

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// wholeWithin is how near a flow must be to a whole number to count as one.
const wholeWithin = 2e-3

// A split is a sum with a fractional value.
type split struct {
	sum
	value, score float64
}

func fractional(v float64) bool { return math.Abs(v-math.Round(v)) > wholeWithin }

func (s split) children(nd *node) [2]*node {
	down := math.Floor(s.value)
	return [2]*node{
		nd.child(rule{sum: s.sum, value: int(down), atMost: true}, s.value-down),
		nd.child(rule{sum: s.sum, value: int(down) + 1, atLeast: true}, down+1-s.value),
	}
}

// splits returns the fractional sums of the broadest kind in the solution of nd.
// Single arcs are a last resort: ruling one out leaves many paths that are nearly
// the same.
func (w *worker) splits(nd *node) (found []split) {
	for _, kinds := range [][]kind{{heads, on}, {starts}, {oneArc}} {
		var all []split
		place := map[sum]int{}
		for _, p := range nd.mix {
			for _, a := range p.arcs {
				for _, k := range kinds {
					s, ok := w.sumOf(k, a)
					if !ok {
						continue
					}
					at, seen := place[s]
					if !seen {
						at, place[s], all = len(all), len(all), append(all, split{sum: s})
					}
					all[at].value += p.value
				}
			}
		}
		w.spend(30 * len(nd.mix) * w.Length)
		if found = slices.DeleteFunc(all, func(s split) bool { return !fractional(s.value) }); len(found) > 0 {
			break
		}
	}
	return found
}

// sumOf returns the sum of a kind that counts an arc, if there is one.
func (n *network) sumOf(k kind, arc int32) (sum, bool) {
	c := n.class(arc)
	s := sum{kind: k, group: c.group, index: c.index}
	switch k {
	case on, starts:
		s.symbol = c.symbol
	case oneArc:
		s.arc = arc
	}
	return s, (k != heads || c.index == 0) && (k != starts || c.starts)
}

// decompose returns the people of nd, whose flows are whole, or nil if
// rounding has left them unbalanced.
func (w *worker) decompose(nd *node) *plan {
	flows := map[int32]float64{}
	for _, p := range nd.mix {
		for _, a := range p.arcs {
			flows[a] += p.value
		}
	}
	exits := map[int32][]int32{} // by state: an arc for each person who leaves it
	for _, a := range slices.Sorted(maps.Keys(flows)) {
		for range int(math.Round(flows[a])) {
			exits[w.arcs[a].from] = append(exits[w.arcs[a].from], a)
		}
	}
	people := slices.Clone(nd.fixed)
	for _, f := range w.flows {
		for len(exits[f.source]) > 0 {
			q := f.source
			for i := range w.trail {
				if len(exits[q]) == 0 {
					return nil
				}
				w.trail[i], exits[q] = exits[q][0], exits[q][1:]
				q = w.arcs[w.trail[i]].to
			}
			people = append(people, w.newPath(w.trail))
		}
	}
	return w.newPlan(people)
}

// A record is what bounding a sum has gained, from above and from below.
type record [2]struct{ gain, tries float64 }

func (r record) mean(side int, prior float64) float64 {
	return (r[side].gain + prior) / (r[side].tries + 1)
}

func (r record) add(side int, gain float64) record {
	r[side].gain += gain
	r[side].tries++
	return r
}

// try solves a child, and returns and records what its last rule gained. The gain
// is in steps of cost, and capped so that one lucky prune does not rule the records.
func (w *worker) try(nd *node, limit int64) (outcome, float64) {
	before := nd.value
	result := w.relax(nd, limit)
	after := nd.value
	if result == pruned {
		after = float64(limit + w.step)
	}
	gain := min((after-before)/float64(w.step), max(4, float64(w.dearest/w.step)/10))
	if r := nd.rules[len(nd.rules)-1]; result != failed {
		side := 0
		if r.atLeast {
			side = 1
		}
		w.records[r.sum], w.overall = w.records[r.sum].add(side, gain/nd.moved), w.overall.add(side, gain/nd.moved)
	}
	return result, gain
}

// expand returns the open children of a solved node, the more promising last. It
// tries the splits with the best records, up to width of them, and keeps the one
// that raises both bounds most (Achterberg, Koch and Martin, "Branching Rules
// Revisited"). It is not ok if rounding errors leave the node unsettled.
func (w *worker) expand(nd *node, limit int64, width int) (children []*node, ok bool) {
	splits := w.splits(nd)
	if len(splits) == 0 {
		p := w.decompose(nd)
		w.offer(p)
		return nil, p != nil && p.cost <= nd.bound
	}
	down, up := w.overall.mean(0, 0.1), w.overall.mean(1, 0.1)
	for k, s := range splits {
		f, r := s.value-math.Floor(s.value), w.records[s.sum]
		splits[k].score = f * r.mean(0, down) * (1 - f) * r.mean(1, up) * (1 + w.random.Float64()/10)
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(b.score, a.score) })
	best := 0.0
	for _, s := range splits[:min(width, len(splits))] {
		var open []*node
		score := 1.0
		for _, c := range s.children(nd) {
			switch result, gain := w.try(c, limit); result {
			case solved:
				open, score = append(open, c), score*(gain+0.01)
			case failed:
				score = 0
			}
		}
		if score > 0 && len(open) < 2 {
			return open, true
		}
		if score > best {
			children, best = open, score
		}
	}
	if children == nil {
		return nil, false
	}
	a, b := children[0], children[1]
	if d := a.value - b.value; d < -1e-3 || d < 1e-3 && len(a.mix) < len(b.mix) {
		slices.Reverse(children)
	}
	return children, true
}
