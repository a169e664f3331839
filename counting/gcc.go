package counting

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/model"
)

// A Count says that Value occurs from Min to Max times.
type Count struct{ Value, Min, Max int }

// A VariableCount says that Value occurs Times times.
type VariableCount struct {
	Value int
	Times model.Var
}

// A cardinality is a GCC of any of the three forms.
type cardinality struct {
	vars   []model.Var
	counts []Count
	times  []model.Var // by count, if they are variable
	cost   func(i, value int) int
	total  model.Var
}

// GCC is the global cardinality constraint: it bounds how many of vars take each
// listed value. Other values are free. Its methods are Flow, RangeIntervals,
// BoundsIntervals and Occurrences.
func GCC(vars []model.Var, counts []Count) *Constraint {
	return cardinality{vars: vars, counts: counts}.constraint("GCC")
}

// VariableGCC is [GCC] with a variable for each count. The methods reach their level
// on vars as if the counts had no holes, and promise none on the counts.
func VariableGCC(vars []model.Var, counts []VariableCount) *Constraint {
	c := cardinality{vars: vars}
	for _, count := range counts {
		c.counts, c.times = append(c.counts, Count{count.Value, 0, len(vars)}), append(c.times, count.Times)
	}
	return c.constraint("VariableGCC", c.times...)
}

// CostGCC is [GCC] where vars[i] pays cost(i, value) for its value, and all together
// pay no more than total. Costs may be negative; posting asks once for each value of
// each domain. Flow is also bounds consistent on total. The decompositions add one sum
// for the cost, and promise no consistency with it.
func CostGCC(vars []model.Var, counts []Count, cost func(i, value int) int, total model.Var) *Constraint {
	c := cardinality{vars: vars, counts: counts, cost: cost, total: total}.constraint("CostGCC", total)
	if cost == nil {
		c.mistake = errors.New("the cost function is nil")
	}
	return c
}

func (c cardinality) constraint(name string, others ...model.Var) *Constraint {
	c.vars, c.counts = slices.Clone(c.vars), slices.Clone(c.counts)
	return &Constraint{
		name: name, vars: slices.Concat(c.vars, others), mistake: c.check(), enforce: c.enforce,
		methods: []Method{Flow, RangeIntervals, BoundsIntervals, Occurrences},
	}
}

func (c cardinality) check() error {
	listed := map[int]bool{}
	for _, count := range c.counts {
		switch {
		case listed[count.Value]:
			return fmt.Errorf("the value %d is listed twice", count.Value)
		case count.Min > count.Max:
			return fmt.Errorf("the value %d: the lower bound %d is above the upper bound %d", count.Value, count.Min, count.Max)
		}
		listed[count.Value] = true
	}
	return nil
}

// A quota bounds the occurrences of one value of an axis.
type quota struct {
	least, most int
	variable    bool
	times       model.Var
}

// quotas returns the bounds on each value of the axis. It settles the listed values
// that are not on it, and returns false if a count cannot be met.
func (c cardinality) quotas(p *poster, values axis) ([]quota, bool) {
	quotas := slices.Repeat([]quota{{most: len(c.vars)}}, len(values))
	for k, count := range c.counts {
		q := quota{least: max(count.Min, 0), most: min(count.Max, len(c.vars))}
		v, possible := slices.BinarySearch(values, count.Value)
		if !possible {
			q.most = min(q.most, 0)
		}
		if c.times != nil {
			q.variable, q.times = true, c.times[k]
			p.Within(build.Of(q.times), q.least, q.most)
		}
		if q.least > q.most {
			p.Add(model.Clause{})
			return nil, false
		}
		if possible {
			quotas[v] = q
		}
	}
	return quotas, true
}

// prices returns the cost of each value of each variable, in order, or nil.
func (c cardinality) prices(p *poster) ([]int, error) {
	if c.cost == nil {
		return nil, nil
	}
	var prices []int
	room := flow.MaxPathCost
	for i, x := range c.vars {
		for value := range p.Domain(x).All() {
			price := c.cost(i, value)
			if price > room || price < -room {
				return nil, fmt.Errorf("the cost %d of value %d at index %d is too large: sums could overflow", price, value, i)
			}
			prices, room = append(prices, price), room-max(price, -price)
		}
	}
	return prices, nil
}

func (c cardinality) enforce(p *poster) error {
	values, ok := p.axisOf(c.vars, 2*flow.ArcBytes)
	if !ok {
		return nil
	}
	prices, err := c.prices(p)
	if err != nil {
		return err
	}
	quotas, ok := c.quotas(p, values)
	if !ok {
		return nil
	}
	if p.method == Flow {
		c.postFlow(p, values, quotas, prices)
	} else if g := p.gridOn(values, len(c.vars), math.MaxInt); g != nil {
		c.decompose(g, quotas)
		c.charge(p, prices)
	}
	return nil
}

func (c cardinality) decompose(g *grid, quotas []quota) {
	if g.method == Occurrences {
		for v := range g.intervals() {
			if q := quotas[v]; q.variable {
				g.Equate(g.count(c.vars, v, v), q.times)
			} else {
				g.Within(g.count(c.vars, v, v), q.least, q.most)
			}
		}
		return
	}
	least, most := make([]int, len(quotas)+1), make([]int, len(quotas)+1) // sums of prefixes
	for v, q := range quotas {
		least[v+1], most[v+1] = least[v]+q.least, most[v]+q.most
	}
	used := g.pyramid(func(l, u int) (int, int) { return least[u+1] - least[l], min(most[u+1]-most[l], len(c.vars)) })
	for l, u := range g.intervals() {
		g.Equate(g.count(c.vars, l, u), used.at(l, u))
		switch {
		case l == u && quotas[l].variable:
			g.Equate(build.Of(used.at(l, l)), quotas[l].times)
		case l < u && l > 0 && c.times != nil:
			// An interval's bounds must follow its counts as they narrow.
			g.Equate(build.Of(used.at(l, u-1), used.at(u, u)), used.at(l, u))
		}
	}
}

// charge bounds the total cost from below, through a variable for what each pays.
func (c cardinality) charge(p *poster, prices []int) {
	if c.cost == nil {
		return
	}
	paid := make([]model.Var, len(c.vars))
	for i, x := range c.vars {
		var pairs []int
		own := prices[:p.Domain(x).Size()]
		for value := range p.Domain(x).All() {
			pairs, prices = append(pairs, value, prices[0]), prices[1:]
		}
		paid[i] = p.NewVar("", model.Values(own...))
		p.Add(model.Table{Vars: []model.Var{x, paid[i]}, Tuples: pairs})
	}
	p.AtMost(build.Of(paid...).Plus(-1, c.total), 0)
}
