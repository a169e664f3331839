package counting

import (
	"fmt"
	"math"
	"slices"

	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/model"
)

var differentMethods = []Method{Matching, HallIntervals, RangeIntervals, BoundsIntervals, PartialSums, Clique}

// AllDifferent says that no two of vars have the same value. Its methods are Matching,
// HallIntervals, RangeIntervals, BoundsIntervals, PartialSums and Clique.
func AllDifferent(vars []model.Var) *Constraint {
	vars = slices.Clone(vars)
	return &Constraint{name: "AllDifferent", vars: vars, methods: differentMethods, capped: true, enforce: func(p *poster) error {
		if !p.differ(vars) {
			p.gridOf(vars, p.widest(vars)).hall(vars, false)
		}
		return nil
	}}
}

// Permutation says that vars take the len(vars) values from first on, each once. It
// has the methods of [AllDifferent]. Its decompositions also know that every value is
// taken, and so can prune more than their level.
func Permutation(vars []model.Var, first int) *Constraint {
	vars = slices.Clone(vars)
	c := &Constraint{name: "Permutation", vars: vars, methods: differentMethods, capped: true}
	if first < -model.MaxValue || first > model.MaxValue {
		c.mistake = fmt.Errorf("no variable can hold the first value %d", first)
	}
	c.enforce = func(p *poster) error {
		values := make(axis, len(vars))
		for i, x := range vars {
			values[i] = first + i
			p.Add(model.Clause{p.Between(x, first, first+len(vars)-1)})
		}
		if !p.differ(vars) {
			p.gridOn(values, len(vars), p.widest(vars)).hall(vars, true)
		} else if p.method == Clique {
			p.gridOn(values, len(vars), 1).cover(vars)
		}
		return nil
	}
	return c
}

// widest returns the width of the widest interval that vars can overfill, or that
// MaxWidth allows.
func (p *poster) widest(vars []model.Var) int {
	if p.capped {
		return min(p.maxWidth, len(vars))
	}
	return len(vars)
}

// differ enforces ALL-DIFFERENT, unless the method is one of intervals.
func (p *poster) differ(vars []model.Var) (done bool) {
	switch p.method {
	case Matching:
		postMatching(p.e, vars)
	case HallIntervals:
		postHall(p.e, vars)
	case Clique:
		p.clique(vars)
	default:
		return false
	}
	return true
}

func (p *poster) clique(vars []model.Var) {
	if !p.Reserve(float64(len(vars)) * float64(len(vars)) / 2 * build.ConstraintBytes) {
		return
	}
	for i := 0; i < len(vars) && p.Step(i*stepsPerLiteral); i++ {
		for _, y := range vars[:i] {
			p.Add(model.Linear{Terms: build.Of(y).Plus(-1, vars[i]).Terms, Op: model.NE})
		}
	}
}

// cover makes some variable take each value. A nil grid does nothing.
func (g *grid) cover(vars []model.Var) {
	if g == nil {
		return
	}
	for v := range g.intervals() {
		g.AtLeast(g.count(vars, v, v), 1)
	}
}

// hall lets no interval hold more variables than values, nor fewer if full. A nil
// grid does nothing.
func (g *grid) hall(vars []model.Var, full bool) {
	if g == nil {
		return
	}
	splits := float64(len(g.axis)) * float64(g.width) * float64(g.width) / 2
	if g.method == PartialSums && !g.Reserve(splits*build.ConstraintBytes) {
		return
	}
	sums := make([][]model.Var, len(g.axis)) // by first index, then by width less 1
	for l, u := range g.intervals() {
		least, most := 0, u-l+1
		if full {
			least = most
		}
		if g.method != PartialSums {
			g.Within(g.count(vars, l, u), least, most)
			continue
		}
		sums[l] = append(sums[l], g.Define(g.count(vars, l, u), least, most))
		for k := l; k < u; k++ {
			g.Equate(build.Of(sums[l][k-l], sums[k+1][u-k-1]), sums[l][u-l])
		}
	}
}

// OverlappingAllDifferent is [AllDifferent] on s and on t, which may share variables
// (the thesis's §6.7). Its methods are BoundsIntervals and RangeIntervals. They reach
// their level on s and on t, and fail whenever the two together have no solution
// between the bounds.
func OverlappingAllDifferent(s, t []model.Var) *Constraint {
	s, t = slices.Clone(s), slices.Clone(t)
	c := &Constraint{name: "OverlappingAllDifferent", vars: slices.Concat(s, t), methods: []Method{BoundsIntervals, RangeIntervals}}
	c.enforce = func(p *poster) error {
		shared, onlyS, onlyT := overlap(s, t)
		g := p.gridOf(slices.Concat(shared, onlyS, onlyT), math.MaxInt)
		if g == nil {
			return nil
		}
		used := g.pyramid(func(l, u int) (int, int) { return 0, min(u-l+1, len(shared)) })
		for l, u := range g.intervals() {
			g.Equate(g.count(shared, l, u), used.at(l, u))
			g.AtMost(g.count(onlyS, l, u).Plus(1, used.at(l, u)), u-l+1)
			g.AtMost(g.count(onlyT, l, u).Plus(1, used.at(l, u)), u-l+1)
		}
		return nil
	}
	return c
}

// overlap splits two lists into what they share and the rest of each, repeats counted.
func overlap(s, t []model.Var) (shared, onlyS, onlyT []model.Var) {
	unpaired := map[model.Var]int{}
	for _, x := range s {
		unpaired[x]++
	}
	for _, x := range t {
		if unpaired[x] > 0 {
			unpaired[x]--
			shared = append(shared, x)
		} else {
			onlyT = append(onlyT, x)
		}
	}
	for _, x := range s {
		if unpaired[x] > 0 {
			unpaired[x]--
			onlyS = append(onlyS, x)
		}
	}
	return shared, onlyS, onlyT
}
