package cover

import (
	"cmp"
	"math"
	"slices"
)

// far is the distance of a state that no path reaches. Real distances stay
// below far/8, so adding two of any kind and a weight cannot overflow.
const far = 1 << 61

// A pricer finds shortest paths under the duals, scaled to integers.
type pricer struct {
	live       []liveArc
	scale      int64
	prices     []int64 // by class
	from, to   []int64 // by state: the distance from the source, and to the sink
	prev, next []int32 // by state: the arcs that give those distances
	through    []offer // by class: the shortest path through one of its arcs
	offers     []offer
	taken      []bool // by class
	trail      []int32
}

type liveArc struct {
	arc
	id     int32
	weight int64
}

type offer struct {
	length int64
	arc    int32
}

// setArcs lists the arcs that nd may use.
func (w *worker) setArcs(nd *node) {
	var none rule
	if k := len(nd.rules); k > 0 && nd.rules[k-1].atMost && nd.rules[k-1].value == 0 {
		none = nd.rules[k-1]
	}
	w.live = w.live[:0]
	dead := make([]uint64, (len(w.arcs)+63)/64)
	copy(dead, nd.dead)
	nd.dead = dead
	for id, a := range w.arcs {
		if nd.isDead(int32(id)) {
			continue
		}
		if c := &w.classes[a.class]; nd.max[c.group] == 0 || none.atMost && none.has(c) {
			dead[id/64] |= 1 << (id % 64)
			continue
		}
		w.live = append(w.live, liveArc{arc: a, id: int32(id)})
	}
	w.spend(3 * len(w.arcs))
}

// price raises the bound of nd to the Lagrangian bound of some duals, and
// kills the arcs whose use would take that bound past limit.
//
// Any duals of the right signs give a bound: the rows' targets at those prices,
// plus the shortest path for each person. So it is exact for the rounded duals,
// however wrong the linear program was.
func (w *worker) price(nd *node, duals []float64, limit int64) {
	total := w.setWeights(nd, duals)
	w.shortestPaths()
	spare := make([]int64, len(w.flows)) // what the bound loses if one person is set aside
	for g, f := range w.flows {
		best, least, most := w.to[f.source], int64(nd.min[g]), int64(nd.max[g])
		switch {
		case best > far/2 && least > 0:
			nd.bound = max(nd.bound, limit+1)
			return
		case best > far/2:
		case best < 0:
			total, spare[g] = total+most*best, best
		case least > 0:
			total, spare[g] = total+least*best, best
		}
	}
	nd.value = max(nd.value, float64(total)/float64(w.scale))
	whole := total / w.scale
	if whole*w.scale < total {
		whole++
	}
	// Arcs that died under an earlier limit hide only rosters that cost more.
	nd.bound = max(nd.bound, min(w.roundUp(whole), limit+1))

	for c := range w.through {
		w.through[c] = offer{far, -1}
	}
	slack, live := limit*w.scale-total, w.live[:0]
	for _, a := range w.live {
		length := w.from[a.from] + a.weight + w.to[a.to]
		if length > far/2 || length-spare[w.classes[a.class].group] > slack {
			nd.dead[a.id/64] |= 1 << (a.id % 64)
			continue
		}
		live = append(live, a)
		if length < w.through[a.class].length {
			w.through[a.class] = offer{length, a.id}
		}
	}
	w.live = live
	w.spend(16*len(live) + 2*w.states + len(w.classes)*(4+2*len(w.rules)))
}

// plainDuals prices each cell at the least that an arc charges to serve it. That
// gives a first bound with no linear program.
func (w *worker) plainDuals() []float64 {
	duals := make([]float64, len(w.keys))
	seen := make([]bool, len(w.cells))
	for _, c := range w.classes {
		if c.cell < 0 || w.rowOf[c.cell] < 0 {
			continue
		}
		if i := w.rowOf[c.cell]; !seen[i] || float64(c.cost) < duals[i] {
			duals[i], seen[i] = float64(c.cost), true
		}
	}
	return duals
}

// setWeights prices the live arcs, and returns the part of the scaled bound
// that does not depend on the paths.
func (w *worker) setWeights(nd *node, duals []float64) (total int64) {
	// The scale leaves every sum below far/8.
	people, largest, targets := 1.0, 0.0, 0.0
	for _, most := range nd.max {
		people += float64(most)
	}
	for i, cell := range w.cells {
		largest = max(largest, math.Abs(duals[i]))
		targets += math.Abs(duals[i] * float64(nd.demand[cell]))
	}
	for k, r := range w.rules {
		y := math.Abs(duals[len(w.cells)+k])
		largest, targets = largest+y, targets+y*float64(r.value)
	}
	size := float64(w.ceiling+max(-w.floor, 0)+max(w.Under, w.Over)+1) + people*(float64(w.dearest)+largest*float64(w.Length)) + targets
	shrink := 1.0
	if w.scale = 1; size < far/16 {
		w.scale = 1 << min(math.Ilogb(far/16/size), 40)
	} else {
		shrink = far / 32 / size
	}
	scaled := func(i int) int64 {
		if y := duals[i] * shrink * float64(w.scale); math.Abs(y) < far {
			return int64(math.Round(y))
		}
		return 0
	}
	cellPrice := func(i int) int64 {
		y := max(scaled(i), -w.Over*w.scale)
		if w.Under != Hard {
			y = min(y, w.Under*w.scale)
		}
		return y
	}

	total = nd.cost * w.scale
	for i, cell := range w.cells {
		total += cellPrice(i) * int64(nd.demand[cell])
	}
	for c := range w.classes {
		class := &w.classes[c]
		w.prices[c] = class.cost * w.scale
		if class.cell >= 0 && w.rowOf[class.cell] >= 0 {
			w.prices[c] -= cellPrice(int(w.rowOf[class.cell]))
		}
	}
	var singles []offer
	for k, r := range w.rules {
		y := scaled(len(w.cells) + k)
		if y == 0 || y > 0 && !r.atLeast || y < 0 && !r.atMost {
			continue
		}
		total += y * int64(r.value)
		if r.kind == oneArc {
			singles = append(singles, offer{y, r.arc})
			continue
		}
		for c := range w.classes {
			if r.has(&w.classes[c]) {
				w.prices[c] -= y
			}
		}
	}
	for k := range w.live {
		w.live[k].weight = w.prices[w.live[k].class]
	}
	for _, s := range singles {
		if k, ok := slices.BinarySearchFunc(w.live, s.arc, func(a liveArc, id int32) int { return cmp.Compare(a.id, id) }); ok {
			w.live[k].weight -= s.length
		}
	}
	return total
}

func (w *worker) shortestPaths() {
	from, to := w.from, w.to
	for q := range from {
		from[q], to[q] = far, far
	}
	for _, f := range w.flows {
		from[f.source], to[f.sink] = 0, 0
	}
	for k := range w.live {
		a := &w.live[k]
		if d := from[a.from] + a.weight; d < from[a.to] {
			from[a.to], w.prev[a.to] = d, a.id
		}
	}
	for k := len(w.live) - 1; k >= 0; k-- {
		a := &w.live[k]
		if d := to[a.to] + a.weight; d < to[a.from] {
			to[a.from], w.next[a.from] = d, a.id
		}
	}
}

// generate adds paths of negative reduced cost to the linear program, and
// reports whether there were any. Each is the shortest through some class that
// the ones before it miss, which makes them differ.
func (w *worker) generate() bool {
	threshold := -int64(10*w.lp.Tolerance()*float64(w.scale)) - int64(w.Length+len(w.rules))
	w.offers = w.offers[:0]
	for _, o := range w.through {
		if o.length < threshold {
			w.offers = append(w.offers, o)
		}
	}
	slices.SortFunc(w.offers, func(a, b offer) int { return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.arc, b.arc)) })
	clear(w.taken)
	added := 0
	for _, o := range w.offers {
		if w.taken[w.arcs[o.arc].class] {
			continue
		}
		p := w.pathThrough(o.arc)
		for _, a := range p.arcs {
			w.taken[w.arcs[a].class] = true
		}
		w.addPath(p)
		if added++; added >= len(w.keys)/3+5 {
			break
		}
	}
	w.spend(100*len(w.offers) + 20*added*w.Length)
	return added > 0
}

// pathThrough returns the shortest path through an arc.
func (w *worker) pathThrough(id int32) *path {
	at := int(w.class(id).index)
	w.trail[at] = id
	for i := at; i > 0; i-- {
		w.trail[i-1] = w.prev[w.arcs[w.trail[i]].from]
	}
	for i := at + 1; i < w.Length; i++ {
		w.trail[i] = w.next[w.arcs[w.trail[i-1]].to]
	}
	return w.newPath(w.trail)
}
