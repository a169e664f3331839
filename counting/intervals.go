package counting

import (
	"iter"
	"slices"

	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/model"
)

// An axis lists the values that some variable has, in order. Intervals are ranges
// of indexes into it, so a value that none has takes no room.
type axis []int

// axisOf returns the values of vars, and reserves the given bytes for each value of
// each variable. It returns false if the budget has no room.
func (p *poster) axisOf(vars []model.Var, bytes float64) (axis, bool) {
	size := 0.0
	for _, x := range vars {
		size += float64(p.Domain(x).Size())
	}
	if !p.Reserve(size * bytes) {
		return nil, false
	}
	var values axis
	for _, x := range vars {
		values = slices.AppendSeq(values, p.Domain(x).All())
	}
	slices.Sort(values)
	return slices.Compact(values), true
}

// A grid has the literals that place variables in the intervals of an axis.
type grid struct {
	*poster
	axis
	width int // of the widest interval
}

// gridOf returns a grid on the values of vars, or nil if the budget has no room for
// it. Its intervals have at most width values.
func (p *poster) gridOf(vars []model.Var, width int) *grid {
	values, ok := p.axisOf(vars, build.TermBytes)
	if !ok {
		return nil
	}
	return p.gridOn(values, len(vars), width)
}

func (p *poster) gridOn(values axis, vars, width int) *grid {
	if p.method == Occurrences {
		width = 1
	}
	width = min(width, len(values))
	intervals := float64(width) * (float64(len(values)) - float64(width-1)/2)
	if !p.Reserve(intervals * float64(vars+2) * build.ConstraintBytes) {
		return nil
	}
	return &grid{p, values, width}
}

// intervals yields the first and last index of each interval, narrowest first, until
// the context ends.
func (g *grid) intervals() iter.Seq2[int, int] {
	return func(yield func(l, u int) bool) {
		for span := range g.width {
			for l := 0; l+span < len(g.axis); l++ {
				if !g.Step(1) || !yield(l, l+span) {
					return
				}
			}
		}
	}
}

// stepsPerLiteral weighs the making of a literal for the budget's meter.
const stepsPerLiteral = 64

// inside returns the literal that x lies in the interval from index l to index u.
func (g *grid) inside(x model.Var, l, u int) model.Lit {
	g.Step(stepsPerLiteral)
	if g.method != BoundsIntervals && g.method != PartialSums {
		return g.Between(x, g.axis[l], g.axis[u])
	}
	d := g.Domain(x)
	return g.And(g.Between(x, g.axis[l], d.Max()), g.Between(x, d.Min(), g.axis[u]))
}

// count returns how many of vars lie in an interval.
func (g *grid) count(vars []model.Var, l, u int) build.Sum {
	lits := make([]model.Lit, len(vars))
	for i, x := range vars {
		lits[i] = g.inside(x, l, u)
	}
	return g.Count(lits)
}

// A pyramid has a variable for each interval that is asked for, and makes them add
// up: an interval and the prefix before it are the prefix that it ends.
type pyramid struct {
	*grid
	bounds func(l, u int) (lo, hi int)
	cells  map[[2]int]model.Var
}

func (g *grid) pyramid(bounds func(l, u int) (lo, hi int)) *pyramid {
	y := &pyramid{g, bounds, map[[2]int]model.Var{}}
	for v := range g.axis {
		y.at(v, v)
	}
	return y
}

func (y *pyramid) at(l, u int) model.Var {
	x, ok := y.cells[[2]int{l, u}]
	if !ok {
		x = y.Fresh(y.bounds(l, u))
		y.cells[[2]int{l, u}] = x
		if l > 0 {
			y.Equate(build.Of(y.at(0, l-1), x), y.at(0, u))
		}
	}
	return x
}

// total returns the variable for all values.
func (y *pyramid) total() model.Var {
	if len(y.axis) == 0 {
		return y.Const(0)
	}
	return y.at(0, len(y.axis)-1)
}
