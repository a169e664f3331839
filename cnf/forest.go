package cnf

import (
	"math/big"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
)

// A forest is all the derivations of one word: a pruned chart, in which every
// span is used.
type forest struct {
	*binary
	chart    *chart.Chart
	meter    *budget.Meter
	nodes    []node  // by the chart's numbers
	order    []piece // parts first, cycles apart
	bytes    int64
	infinite bool
	err      error
}

type piece struct {
	name int32
	i, j int
}

type node struct {
	count      big.Int
	cost       int64
	best       *chart.Rule
	middle     int32
	seen, done bool
}

func (f *forest) at(p piece) *node { return &f.nodes[f.chart.Number(p.name, p.i, p.j)] }

// parts returns what a use of r derives p from.
func parts(p piece, r *chart.Rule, middle int) (list [2]piece, n int) {
	list = [2]piece{{r.Left, p.i, middle}, {r.Right, middle, p.j}}
	for n < 2 && list[n].name != None {
		n++
	}
	return list, n
}

func (f *forest) parse(n int) (*Parse, error) {
	f.bytes = f.chart.Bytes() + 96*int64(f.chart.Spans())
	if err := f.meter.Size(0, f.bytes); err != nil {
		return nil, err
	}
	f.nodes = make([]node, f.chart.Spans())
	root := piece{0, 0, n}
	f.count(root)
	// One pass settles the costs, unless a cycle made a part come after its whole.
	for changed := true; changed && f.err == nil; {
		changed = false
		for _, p := range f.order {
			changed = f.err == nil && f.relax(p) && f.infinite || changed
		}
	}
	if f.err != nil {
		return nil, f.err
	}
	result := &Parse{Cost: f.at(root).cost, Tree: f.trees(root, nil)[0]}
	if !f.infinite {
		result.Count = new(big.Int).Set(&f.at(root).count)
	}
	return result, f.err
}

// count counts the derivations of p. Meeting a span inside itself means that
// there is no end to them.
func (f *forest) count(p piece) *big.Int {
	v := f.at(p)
	if v.seen || f.err != nil {
		f.infinite = f.infinite || !v.done
		return &v.count
	}
	v.seen, v.cost = true, budget.Infinite
	var ways big.Int
	work := f.chart.Splits(p.name, p.i, p.j, func(r *chart.Rule, middle int) {
		ways.SetInt64(1)
		switch list, n := parts(p, r, middle); n {
		case 1:
			ways.Set(f.count(list[0]))
		case 2:
			ways.Mul(f.count(list[0]), f.count(list[1]))
		}
		if !f.infinite {
			v.count.Add(&v.count, &ways)
		}
	})
	v.done, f.order = true, append(f.order, p)
	f.bytes += 8 * int64(cap(v.count.Bits()))
	_ = f.meter.Work(8 * work * (1 + len(v.count.Bits()))) // a failure sticks, and Size reports it
	f.err = f.meter.Size(0, f.bytes)
	return &v.count
}

// relax gives p its cheapest derivation so far, and reports whether that is new.
func (f *forest) relax(p piece) (changed bool) {
	v := f.at(p)
	work := f.chart.Splits(p.name, p.i, p.j, func(r *chart.Rule, middle int) {
		cost := r.Cost
		list, n := parts(p, r, middle)
		for _, part := range list[:n] {
			if f.at(part).cost == budget.Infinite {
				return
			}
			cost += f.at(part).cost
		}
		if _, err := budget.AddCosts(cost, 0); err != nil {
			f.err = err
		} else if cost < v.cost {
			v.cost, v.best, v.middle, changed = cost, r, int32(middle), true
		}
	})
	if err := f.meter.Work(4 * work); err != nil {
		f.err = err
	}
	return changed
}

// trees appends the cheapest derivation of p, as trees of the user's names.
func (f *forest) trees(p piece, into []*Tree) []*Tree {
	if f.bytes += 80; f.err == nil {
		f.err = f.meter.Size(0, f.bytes) // empty parts can make a tree exponential
	}
	v, children := f.at(p), into
	if f.isUsers(p.name) {
		children = nil
	}
	list, n := parts(p, v.best, int(v.middle))
	for _, part := range list[:n] {
		if f.err == nil {
			children = f.trees(part, children)
		}
	}
	if f.isUsers(p.name) {
		return append(into, &Tree{f.names[p.name], p.i, p.j, children})
	}
	return children
}
