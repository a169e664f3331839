package cover

import (
	"cmp"
	"math"
	"slices"

	"github.com/automata/automata/internal/simplex"
)

// A master is the linear program of one node: a row for each cell that matters,
// then one for each rule, and a column for each path.
type master struct {
	lp      simplex.LP
	cells   []int32
	rowOf   []int32 // by cell, or -1
	rules   []rule  // the head counts, then the node's
	keys    []int   // by row: a number that means the same row in every node
	paths   []*path
	hard    float64 // the price of breaking a hard row
	entries []simplex.Entry
}

// An outcome is how far a node's linear program got.
type outcome int

const (
	solved outcome = iota
	pruned         // the node holds no roster that is cheap enough
	failed         // the search is over, or rounding errors won
)

// relax solves the linear program of nd by column generation. It raises the
// node's bound, and leaves in it the solution and a start for its children.
// Only rosters that cost at most limit are of interest.
func (w *worker) relax(nd *node, limit int64) outcome {
	w.nodes++
	w.setRows(nd)
	w.setArcs(nd)
	// A low price on hard rows steadies the first duals of a start from nothing.
	// It must exceed what a person earns, or the program would have no optimum.
	if w.hard = float64(w.dearest + max(w.Under, w.Over) + 1); nd.sides == nil {
		w.hard = w.hard/10 + float64(w.earning)
		if w.price(nd, w.plainDuals(), limit); nd.bound > limit {
			return pruned
		}
	}
	if !w.load(nd) {
		return failed
	}
	for retries := 0; ; {
		if !w.lp.Solve() {
			if retries++; w.stopped || retries > 2 {
				return failed
			}
			nd.sides, nd.basic = nil, 0
			w.salt++
			w.load(nd)
			continue
		}
		w.price(nd, w.lp.Duals(), limit)
		if nd.bound > limit {
			return pruned
		}
		broken := w.broken()
		if !broken && w.objective(nd) <= nd.value+1e-4*float64(w.step) {
			break
		}
		crowded := len(w.paths) > 2*w.poolSize()
		if crowded {
			if w.save(nd); !w.load(nd) {
				return failed
			}
		}
		if w.generate() || crowded {
			continue
		}
		if !broken {
			break
		}
		if w.hard *= 8; w.hard > 1e3*maxCost {
			return failed
		}
		for i := range w.keys {
			r := w.row(nd, i)
			w.lp.SetPrices(i, r.Under, r.Over)
		}
	}
	w.save(nd)
	return solved
}

func (w *worker) setRows(nd *node) {
	w.cells, w.rules, w.keys = w.cells[:0], w.rules[:0], w.keys[:0]
	for cell, want := range nd.demand {
		w.rowOf[cell] = -1
		if want > 0 || w.Over > 0 && w.served[cell] {
			w.rowOf[cell] = int32(len(w.cells))
			w.cells, w.keys = append(w.cells, int32(cell)), append(w.keys, cell)
		}
	}
	add := func(key int, r rule) { w.rules, w.keys = append(w.rules, r), append(w.keys, len(nd.demand)+key) }
	for g := range w.Groups {
		people := sum{kind: heads, group: int32(g)}
		add(2*g, rule{people, nd.max[g], nd.min[g] == nd.max[g], true})
		if 0 < nd.min[g] && nd.min[g] < nd.max[g] {
			add(2*g+1, rule{people, nd.min[g], true, false})
		}
	}
	for k, r := range nd.rules {
		add(2*len(w.Groups)+k, r)
	}
}

// row returns row i of the linear program. Its target is eased by a tiny uneven
// amount, which keeps the simplex method from stalling and leaves bounds exact.
func (w *worker) row(nd *node, i int) simplex.Row {
	ease := 1e-6 * (1 + float64((uint32(w.keys[i])^w.salt)*2654435761>>12)/(1<<20))
	if i < len(w.cells) {
		r := simplex.Row{Target: float64(nd.demand[w.cells[i]]), Under: float64(w.Under), Over: float64(w.Over)}
		if w.Under == Hard {
			r.Under = w.hard
		}
		r.Target -= ease
		return r
	}
	r := w.rules[i-len(w.cells)]
	switch target := float64(r.value); {
	case !r.atMost:
		return simplex.Row{Target: target - ease, Under: w.hard}
	case !r.atLeast:
		return simplex.Row{Target: target + ease, Over: w.hard}
	default:
		return simplex.Row{Target: target, Under: w.hard, Over: w.hard}
	}
}

// objective returns the value of the linear program, had no target been eased.
func (w *worker) objective(nd *node) float64 {
	value, duals := float64(nd.cost), w.lp.Duals()
	for i, cell := range w.cells {
		value += duals[i] * float64(nd.demand[cell])
	}
	for k, r := range w.rules {
		value += duals[len(w.cells)+k] * float64(r.value)
	}
	return value
}

// broken reports whether the solution breaks a hard row.
func (w *worker) broken() bool {
	const tolerance = 1e-7
	for i := range w.cells {
		if w.Under == Hard && w.lp.Excess(i) < -tolerance {
			return true
		}
	}
	for k, r := range w.rules {
		if e := w.lp.Excess(len(w.cells) + k); r.atLeast && e < -tolerance || r.atMost && e > tolerance {
			return true
		}
	}
	return false
}

// load makes the linear program from the paths and the basis that nd holds.
func (w *worker) load(nd *node) bool {
	rows, sides := make([]simplex.Row, len(w.keys)), make([]simplex.Side, len(w.keys))
	for i, key := range w.keys {
		rows[i] = w.row(nd, i)
		if key < len(nd.sides) {
			sides[i] = nd.sides[key]
		} else if rows[i].Over == 0 || nd.sides == nil && rows[i].Target > 0 {
			sides[i] = simplex.Below // a new rule starts out broken, and the primal method mends it
		}
	}
	w.lp.Reset(rows)
	w.paths = w.paths[:0]
	basic := make([]int, nd.basic)
	for k, p := range nd.paths {
		if k < nd.basic {
			basic[k] = k
		} else if slices.ContainsFunc(p.arcs, nd.isDead) {
			continue
		}
		w.addPath(p)
	}
	return w.spend(len(nd.paths)*(2*w.Length+20*len(w.rules))) && w.lp.Start(sides, basic)
}

func (w *worker) addPath(p *path) {
	entries := w.entries[:0]
	for _, cell := range p.cells {
		if i := w.rowOf[cell]; i >= 0 {
			entries = append(entries, simplex.Entry{Row: i, Coef: 1})
		}
	}
	for k := range w.rules {
		if w.counts(w.rules[k].sum, p) {
			entries = append(entries, simplex.Entry{Row: int32(len(w.cells) + k), Coef: 1})
		}
	}
	w.entries, w.paths = entries, append(w.paths, p)
	w.lp.Add(float64(p.cost), entries)
}

// poolSize is the number of paths outside the basis that are worth keeping.
func (w *worker) poolSize() int { return 5*len(w.keys)/2 + 75 }

// save leaves in nd the solution, its basis, and the other paths of least
// reduced cost.
func (w *worker) save(nd *node) {
	nd.sides = make([]simplex.Side, len(nd.demand)+2*len(w.Groups)+len(nd.rules))
	for i, key := range w.keys {
		nd.sides[key] = w.lp.Side(i)
	}
	keep := w.poolSize()
	nd.paths, nd.mix = make([]*path, 0, min(len(w.paths), len(w.keys)+keep)), nil
	var others []share
	for c, p := range slices.Backward(w.paths) {
		if !w.lp.Basic(c) {
			others = append(others, share{p, math.Round(1e6 * w.lp.Reduced(c))})
			continue
		}
		nd.paths = append(nd.paths, p)
		if v := w.lp.Value(c); v > 1e-5 {
			nd.mix = append(nd.mix, share{p, v})
		}
	}
	nd.basic = len(nd.paths)
	if len(others) > keep {
		slices.SortStableFunc(others, func(a, b share) int { return cmp.Compare(a.value, b.value) })
		others = others[:keep]
	}
	for _, s := range slices.Backward(others) {
		nd.paths = append(nd.paths, s.path)
	}
}
