package regular

import (
	"math"

	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
)

// distances gives each state two variables: the cost of the cheapest path that
// reads the row from the start to it, and from it to the end. Their lower bounds
// are then the distances through the current domains, and a symbol stays only if
// the cheapest path through one of its transitions is allowed. It is to REGULAR
// what Narodytska's §5.5.2 is to the weighted GRAMMAR constraint.
//
// Each position's costs are shifted to start at 0, and any cost from far upwards
// stands for no path.
func (d *decomposer) distances() {
	shifts, offset, far := d.shifts()
	before, after := d.sweep(shifts, far, true), d.sweep(shifts, far, false)
	if d.meter.Err() != nil {
		return
	}
	// The word's cost, less offset and the final cost.
	total := before[d.a.Final()]
	d.m.Add(model.Linear{Terms: model.Sum(total), Op: model.LE, RHS: far - 1})
	d.terms = model.Sum(total, d.m.Const(offset))
	for i, x := range d.row {
		through := make([][]model.Var, d.a.Alphabet().Len())
		for q, e := range d.usable(i) {
			cost := d.sum(model.Sum(before[q], after[e.To]), d.shifted(e, shifts[i]), 3*far)
			through[e.Symbol] = append(through[e.Symbol], cost)
		}
		d.keepTo(x, through)
		for s, group := range through {
			if len(group) > 0 {
				terms := []model.Term{{Coef: 1, Var: d.least(group, far)}, {Coef: -1, Var: total}}
				d.m.Add(model.Implies{If: d.m.Equal(x, s), Then: model.Linear{Terms: terms, Op: model.LE}})
			}
		}
	}
}

// shifts returns the least cost at each position, their sum, and a number above
// every path's shifted cost.
func (d *decomposer) shifts() (shifts []int, offset, far int) {
	shifts, far = make([]int, len(d.row)), 1
	for i := 0; d.hasCost && i < len(d.row); i++ {
		least, most := math.MaxInt, math.MinInt
		for _, e := range transitions(d.a, i) {
			least, most = min(least, int(e.Cost)), max(most, int(e.Cost))
		}
		shifts[i], offset, far = least, offset+least, far+most-least
	}
	return shifts, offset, far
}

func (d *decomposer) shifted(e nfa.Edge, shift int) int {
	if !d.hasCost {
		return 0
	}
	return int(e.Cost) - shift
}

// sweep returns each state's distance from the start, or else to the end.
func (d *decomposer) sweep(shifts []int, far int, forwards bool) []model.Var {
	distance := make([]model.Var, d.a.States())
	ways := make([][]model.Var, d.a.States())
	distance[0], distance[d.a.Final()] = d.m.Const(0), d.m.Const(0)
	for step := range d.row {
		i, layer := step, step+1
		if !forwards {
			i = len(d.row) - 1 - step
			layer = i
		}
		for q, e := range d.usable(i) {
			known, next := q, e.To
			if !forwards {
				known, next = next, known
			}
			// A transition whose symbol is not chosen costs far more.
			chosen := d.m.Indicator(d.m.Equal(d.row[i], int(e.Symbol)))
			terms := []model.Term{{Coef: 1, Var: distance[known]}, {Coef: -far, Var: chosen}}
			ways[next] = append(ways[next], d.sum(terms, d.shifted(e, shifts[i])+far, 3*far))
		}
		for q, end := d.a.Layer(layer); q < end; q++ {
			distance[q] = d.least(ways[q], far)
		}
	}
	return distance
}

// sum returns a variable for the terms plus a constant, which is in 0..most.
func (d *decomposer) sum(terms []model.Term, constant, most int) model.Var {
	x := d.m.NewVar("", model.Range(0, most))
	d.m.Add(model.Linear{Terms: append(terms, model.Term{Coef: -1, Var: x}), Op: model.EQ, RHS: -constant})
	return x
}

// least returns a variable for the minimum of vars and far.
func (d *decomposer) least(vars []model.Var, far int) model.Var {
	x := d.m.NewVar("", model.Range(0, far))
	d.m.Add(model.Min{Result: x, Vars: append(vars, d.m.Const(far))})
	return x
}
