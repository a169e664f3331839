package counting

import (
	"math"
	"slices"

	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/model"
)

var intervalMethods = []Method{BoundsIntervals, RangeIntervals, Occurrences}

// AtMostNValue says that vars take at most n different values (the thesis's §6.9).
// Its methods are BoundsIntervals, RangeIntervals and Occurrences. The first two are
// also bounds consistent on n.
func AtMostNValue(vars []model.Var, n model.Var) *Constraint {
	return distinctValues("AtMostNValue", vars, model.LE, n)
}

// AtLeastNValue says that vars take at least n different values. It has the methods
// of [AtMostNValue].
func AtLeastNValue(vars []model.Var, n model.Var) *Constraint {
	return distinctValues("AtLeastNValue", vars, model.GE, n)
}

// NValue says that vars take exactly n different values. It is [AtMostNValue] and
// [AtLeastNValue] together, which keeps their levels.
func NValue(vars []model.Var, n model.Var) *Constraint {
	return distinctValues("NValue", vars, model.EQ, n)
}

func distinctValues(name string, vars []model.Var, op model.Op, n model.Var) *Constraint {
	all := slices.Concat(vars, []model.Var{n})
	vars = all[:len(vars)]
	return &Constraint{name: name, vars: all, methods: intervalMethods, enforce: func(p *poster) error {
		g := p.gridOf(vars, math.MaxInt)
		switch {
		case g == nil:
		case g.method == Occurrences:
			g.Add(model.Linear{Terms: build.Of(g.taken(vars)...).Plus(-1, n).Terms, Op: op})
		default:
			if op != model.GE {
				g.atMostValues(vars, n)
			}
			if op != model.LE {
				g.atLeastValues(vars, n)
			}
		}
		return nil
	}}
}

// taken returns a Boolean for each value, which says that some variable takes it.
func (g *grid) taken(vars []model.Var) []model.Var {
	var taken []model.Var
	for v := range g.intervals() {
		some := g.NewBool()
		takers := model.Clause{some.Not()}
		for _, x := range vars {
			if g.Domain(x).Contains(g.axis[v]) {
				takers = append(takers, g.inside(x, v, v))
				g.Add(model.Clause{takers[len(takers)-1].Not(), some})
			}
		}
		g.Add(takers)
		taken = append(taken, some.Var())
	}
	return taken
}

// atMostValues counts the values used in each interval, which is at least 1 if a
// variable lies in it. Only intervals that start and end on values of that variable
// say anything new.
func (g *grid) atMostValues(vars []model.Var, n model.Var) {
	used := g.pyramid(func(l, u int) (int, int) { return 0, min(u-l+1, len(vars)) })
	var singles []model.Var
	for l, u := range g.intervals() {
		for _, x := range vars {
			if d := g.Domain(x); d.Contains(g.axis[l]) && d.Contains(g.axis[u]) {
				g.Add(model.Clause{g.inside(x, l, u).Not(), g.Equal(used.at(l, u), 0).Not()})
			}
		}
		if l == u {
			singles = append(singles, used.at(l, l))
		}
	}
	g.Equate(build.Of(singles...), used.total()) // implied, and a short cut to the fixpoint
	g.AtMost(build.Of(used.total()).Plus(-1, n), 0)
}

// atLeastValues counts the variables that repeat a value in each interval, which is
// at least the number by which it is overfull.
func (g *grid) atLeastValues(vars []model.Var, n model.Var) {
	repeats := g.pyramid(func(int, int) (int, int) { return 0, len(vars) })
	for l, u := range g.intervals() {
		if u-l+1 < len(vars) {
			g.AtMost(g.count(vars, l, u).Plus(-1, repeats.at(l, u)), u-l+1)
		}
	}
	g.AtMost(build.Of(repeats.total(), n), len(vars))
}
