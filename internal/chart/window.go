package chart

import "github.com/automata/automata/cfg"

// A window bounds the spans of one name. Windows keep the table of a regular
// grammar linear in size, and that of a week of days a band.
type window struct{ length, start, end bound }

// A bound is a range that only grows.
type bound struct {
	cfg.Range
	changes int
}

var nothing = bound{Range: cfg.Range{Min: cfg.Unbounded, Max: -1}}

// cover grows b to hold r. A recursive name would creep up on its bound one
// position at a time, so an end that keeps moving jumps to that of most.
func (b *bound) cover(r, most cfg.Range) bool {
	const patience = 24
	if r = r.Intersect(most); r.IsEmpty() || b.Min <= r.Min && r.Max <= b.Max {
		return false
	}
	if b.changes++; b.changes > patience && r.Min < b.Min {
		r.Min = most.Min
	}
	if b.changes > patience && r.Max > b.Max {
		r.Max = most.Max
	}
	b.Min, b.Max = min(b.Min, r.Min), max(b.Max, r.Max)
	return true
}

// ends returns the ends that w allows for a span that starts at i.
func (w *window) ends(i int) cfg.Range {
	if !w.start.Has(i) {
		return nothing.Range
	}
	return w.end.Intersect(plus(cfg.Range{Min: i, Max: i}, w.length.Range))
}

func plus(a, b cfg.Range) cfg.Range {
	if a.IsEmpty() || b.IsEmpty() {
		return nothing.Range
	}
	return cfg.Range{Min: a.Min + b.Min, Max: a.Max + b.Max}
}

func minus(a, b cfg.Range) cfg.Range { return plus(a, cfg.Range{Min: -b.Max, Max: -b.Min}) }

// windows bounds the spans that can be part of a word that ends in the range
// whole. If whole is empty it bounds them by their lengths alone.
func (g *Grammar) windows(n int, whole cfg.Range) []window {
	all := cfg.Range{Max: n}
	ws := make([]window, len(g.ByHead))
	for i := range ws {
		if ws[i] = (window{nothing, nothing, nothing}); whole.IsEmpty() {
			ws[i].start.Range, ws[i].end.Range = all, all
		}
	}
	lengths := func(r *Rule) (left, right, both cfg.Range) {
		if r.Left != None {
			left = ws[r.Left].length.Range
		} else if r.Symbol != None {
			left = cfg.Range{Min: 1, Max: 1}
		}
		if r.Right != None {
			right = ws[r.Right].length.Range
		}
		return left, right, plus(left, right).Intersect(r.When.Len)
	}
	g.upward(func(r *Rule) bool {
		_, _, both := lengths(r)
		return ws[r.Head].length.cover(both, all)
	})
	work := newWorklist(len(ws))
	place := func(name int32, start, end cfg.Range) {
		if name == None || start.IsEmpty() || end.IsEmpty() {
			return
		}
		if moved := ws[name].start.cover(start, all); ws[name].end.cover(end, all) || moved {
			work.push(name)
		}
	}
	place(0, cfg.Range{}, whole)
	for name, ok := work.pop(); ok; name, ok = work.pop() {
		for _, i := range g.ByHead[name] {
			r := &g.Rules[i]
			left, right, both := lengths(r)
			end := ws[name].end.Intersect(r.When.End)
			start := ws[name].start.Intersect(minus(r.When.Start, cfg.Range{Min: 1, Max: 1})).Intersect(minus(end, both))
			end = end.Intersect(plus(start, both))
			middle := plus(start, left).Intersect(minus(end, right))
			place(r.Left, start, middle)
			place(r.Right, middle, end)
		}
	}
	return ws
}
