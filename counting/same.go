package counting

import (
	"fmt"
	"math"
	"slices"

	"github.com/automata/automata/model"
)

// Same says that y is a permutation of x. Its methods are BoundsIntervals,
// RangeIntervals and Occurrences. The first two are the decompositions of two GCCs
// that share the count of every interval. The paper only conjectures their level;
// brute force agrees with it.
func Same(x, y []model.Var) *Constraint {
	all := slices.Concat(x, y)
	x, y = all[:len(x)], all[len(x):]
	c := &Constraint{name: "Same", vars: all, methods: intervalMethods}
	if len(x) != len(y) {
		c.mistake = fmt.Errorf("the rows have %d and %d variables", len(x), len(y))
	}
	c.enforce = func(p *poster) error {
		g := p.gridOf(all, math.MaxInt)
		if g == nil {
			return nil
		}
		at := func(int, int) model.Var { return g.Fresh(0, len(x)) }
		if g.method != Occurrences {
			at = g.pyramid(func(int, int) (int, int) { return 0, len(x) }).at
		}
		for l, u := range g.intervals() {
			used := at(l, u)
			g.Equate(g.count(x, l, u), used)
			g.Equate(g.count(y, l, u), used)
		}
		return nil
	}
	return c
}
