package sequence

import (
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/model"
)

// flowPropagator sees SEQUENCE as a circulation. Window j is the gap between nodes j
// and j+1. A term is an arc forwards over the gaps of its windows, and a window's
// sum is an arc back over its own gap, so conservation says that they agree. This
// is the thesis's network with each window's two slack arcs merged. Term i is arc i.
//
// With a violation, each gap has one more arc in each direction, at a cost of 1.
type flowPropagator struct {
	options
	terms []model.Var
	width int
	net   *flow.Network
}

func postFlow(e *engine.Engine, p *problem) {
	n, m, width := len(p.terms), len(p.windows), p.windows[0].Width
	if !p.Reserve(float64(n+3*m) * flow.ArcBytes) {
		return
	}
	var tails, heads []flow.Node
	arc := func(from, to int) { tails, heads = append(tails, flow.Node(from)), append(heads, flow.Node(to)) }
	for i := range n {
		arc(max(0, i-width+1), min(i+1, m))
	}
	for j := range m {
		arc(j+1, j)
	}
	for j := 0; p.soft && j < m; j++ {
		arc(j+1, j)
		arc(j, j+1)
	}
	f := &flowPropagator{options: p.options, terms: p.terms, width: width, net: flow.New(m+1, tails, heads)}
	for j, w := range p.windows {
		f.net.SetBounds(flow.Arc(n+j), w.Min, w.Max)
	}
	for a := flow.Arc(n + m); int(a) < len(tails); a++ {
		f.net.SetCost(a, 1)
		f.net.SetBounds(a, 0, model.MaxValue)
	}
	e.Post(f, p.watch())
}

func (f *flowPropagator) Propagate(e *engine.Engine) bool {
	for i, x := range f.terms {
		f.net.SetBounds(flow.Arc(i), e.Min(x), e.Max(x))
	}
	if status := f.net.Solve(e.Interrupted); status != flow.Solved {
		return status == flow.Stopped
	}
	slack := f.slack(e, f.net.Cost())
	if slack < 0 || slack >= f.width {
		return slack >= 0 // one term can add no more than 1 to each of its windows
	}
	component := f.net.Components()
	for i, x := range f.terms {
		a := flow.Arc(i)
		if e.Fixed(x) {
			continue
		}
		// The other value needs a residual cycle through the arc, within the slack.
		value, price := f.net.Flow(a), f.net.ReducedCost(a)
		to, from := f.net.Ends(a)
		if value == 1 {
			from, to, price = to, from, -price
		}
		supported := price <= slack &&
			(component[from] == component[to] || slack > 0 && f.net.Distance(from, to, slack-price) != flow.Far)
		if !supported && !e.Fix(x, value) {
			return false
		}
		if slack > 0 && e.Interrupted() {
			break
		}
	}
	return true
}
