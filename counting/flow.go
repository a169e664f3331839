package counting

import (
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/model"
)

// valueNetwork is Régin's propagator for GCC. One unit runs from a hub to each
// variable, on to one of its values, and back within that value's quota. The nodes
// are the values, the variables and the hub. Value v has arc v to the hub.
type valueNetwork struct {
	cardinality
	values  axis
	quotas  []quota
	choices [][]choice // by value
	net     *flow.Network
}

// A choice is the arc from a variable to one of its values.
type choice struct {
	x    model.Var
	node flow.Node
	arc  flow.Arc
}

func (c cardinality) postFlow(p *poster, values axis, quotas []quota, prices []int) {
	g := &valueNetwork{cardinality: c, values: values, quotas: quotas, choices: make([][]choice, len(values))}
	hub := flow.Node(len(values) + len(c.vars))
	var tails, heads []flow.Node
	for v := range values {
		tails, heads = append(tails, flow.Node(v)), append(heads, hub)
	}
	for i := range c.vars {
		tails, heads = append(tails, hub), append(heads, flow.Node(len(values)+i))
	}
	for i, x := range c.vars {
		for value := range p.Domain(x).All() {
			v, _ := slices.BinarySearch(values, value)
			g.choices[v] = append(g.choices[v], choice{x, flow.Node(len(values) + i), flow.Arc(len(tails))})
			tails, heads = append(tails, flow.Node(len(values)+i)), append(heads, flow.Node(v))
		}
	}
	g.net = flow.New(int(hub)+1, tails, heads)
	for v, q := range quotas {
		g.net.SetBounds(flow.Arc(v), q.least, q.most)
	}
	for i := range c.vars {
		g.net.SetBounds(flow.Arc(len(values)+i), 1, 1)
	}
	for k, price := range prices {
		g.net.SetCost(hub+flow.Arc(k), price)
	}
	w := engine.Watch{Domain: c.vars, Bounds: c.times, Priority: engine.Slow, Idempotent: c.times == nil}
	if c.cost != nil {
		w.Bounds = []model.Var{c.total}
	}
	p.e.Post(g, w)

	if c.times != nil { // the counts add up
		least := len(c.vars)
		if slices.ContainsFunc(quotas, func(q quota) bool { return !q.variable }) {
			least = 0
		}
		p.Within(build.Of(c.times...), least, len(c.vars))
	}
}

func (g *valueNetwork) Propagate(e *engine.Engine) bool {
	if !g.load(e) {
		return false
	}
	if status := g.net.Solve(e.Interrupted); status != flow.Solved {
		return status == flow.Stopped
	}
	if g.cost != nil {
		return e.SetMin(g.total, g.net.Cost()) && g.pruneByCost(e, e.Max(g.total)-g.net.Cost())
	}
	component := g.net.Components()
	for v, choices := range g.choices {
		for _, c := range choices {
			if component[c.node] != component[v] && g.net.Flow(c.arc) == 0 && !e.Remove(c.x, g.values[v]) {
				return false
			}
		}
		pinned := g.quotas[v].variable && component[v] != component[len(component)-1]
		if pinned && !e.Fix(g.quotas[v].times, g.net.Flow(flow.Arc(v))) {
			return false
		}
	}
	return true
}

// load copies the domains into the network. A variable count lies between the
// variables that must take its value and those that can.
func (g *valueNetwork) load(e *engine.Engine) bool {
	for v, choices := range g.choices {
		must, can := 0, 0
		for _, c := range choices {
			capacity := 0
			if e.Contains(c.x, g.values[v]) {
				capacity = 1
				if e.Fixed(c.x) {
					must++
				}
			}
			can += capacity
			g.net.SetBounds(c.arc, 0, capacity)
		}
		if q := g.quotas[v]; q.variable {
			if !e.SetMin(q.times, must) || !e.SetMax(q.times, can) {
				return false
			}
			g.net.SetBounds(flow.Arc(v), e.Min(q.times), e.Max(q.times))
		}
	}
	return true
}

// pruneByCost removes each unused choice whose cheapest residual cycle costs more
// than slack.
func (g *valueNetwork) pruneByCost(e *engine.Engine, slack int) bool {
	for v, value := range g.values {
		var distances []int
		for _, c := range g.choices[v] {
			if g.net.Flow(c.arc) == 1 || !e.Contains(c.x, value) {
				continue
			}
			if distances == nil {
				distances = g.net.Distances(flow.Node(v), slack)
			}
			if distances[c.node] > slack-g.net.ReducedCost(c.arc) && !e.Remove(c.x, value) {
				return false
			}
		}
		if e.Interrupted() {
			break
		}
	}
	return true
}
