package sequence

import (
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/model"
)

// pathsPropagator works on the dual network. Node i stands for the sum of the first
// i terms, and an arc from i to j of cost c says that sum j less sum i is at most c.
// Term i has the arcs 2i and 2i+1, for its upper and lower bound.
//
// An arc's capacity is the price of breaking it by 1: 1 for a window, and for a
// term more than all its windows together. So the cheapest circulation costs minus
// the least violation, its potentials are the sums of an assignment with that
// violation, and residual distances bound all such assignments.
type pathsPropagator struct {
	options
	terms []model.Var
	cover []int
	net   *flow.Network

	min, max  []int // by term: its bounds in the network
	low, high []int // by term: the extremes seen in solutions during this run
}

func postPaths(e *engine.Engine, p *problem) {
	n, m := len(p.terms), len(p.windows)
	if !p.Reserve(float64(2*(n+m)) * flow.ArcBytes) {
		return
	}
	var tails, heads []flow.Node
	pair := func(i, j int) {
		tails, heads = append(tails, flow.Node(i), flow.Node(j)), append(heads, flow.Node(j), flow.Node(i))
	}
	for i := range n {
		pair(i, i+1)
	}
	for _, w := range p.windows {
		pair(w.Start, w.end())
	}
	s := &pathsPropagator{
		options: p.options, terms: p.terms, cover: p.coverage(), net: flow.New(n+1, tails, heads),
		min: make([]int, n), max: make([]int, n), low: make([]int, n), high: make([]int, n),
	}
	for a := range tails {
		capacity := 1
		if a < 2*n {
			capacity += s.cover[a/2]
		}
		s.net.SetBounds(flow.Arc(a), 0, capacity)
	}
	for j, w := range p.windows {
		s.limit(n+j, w.Min, w.Max)
	}
	e.Post(s, p.watch())
}

// limit bounds the difference that the ith pair of arcs spans.
func (s *pathsPropagator) limit(i, lo, hi int) {
	s.net.SetCost(flow.Arc(2*i), hi)
	s.net.SetCost(flow.Arc(2*i+1), -lo)
}

// value returns term i in the assignment that the potentials give.
func (s *pathsPropagator) value(i int) int {
	return s.net.Potential(flow.Node(i+1)) - s.net.Potential(flow.Node(i))
}

func (s *pathsPropagator) Propagate(e *engine.Engine) bool {
	for {
		for i, x := range s.terms {
			s.min[i], s.max[i] = e.Min(x), e.Max(x)
			s.limit(i, s.min[i], s.max[i])
		}
		if s.net.Solve(e.Interrupted) == flow.Stopped {
			return true
		}
		slack := s.slack(e, -s.net.Cost())
		if slack < 0 {
			return false
		}
		for i := range s.terms {
			s.low[i], s.high[i] = s.value(i), s.value(i)
		}
		if ok, again := s.sweep(e, slack); !again {
			return ok
		}
	}
}

// sweep narrows each term to the values that it has in solutions. A bound that lands
// in a hole moves further than the network knows, which calls for another sweep.
func (s *pathsPropagator) sweep(e *engine.Engine, slack int) (ok, again bool) {
	var component []int32
	if slack == 0 {
		component = s.net.Components()
	}
	violation := -s.net.Cost()
	for i, x := range s.terms {
		lo, hi := s.min[i], s.max[i]
		if lo == hi || s.cover[i] == 0 {
			continue
		}
		if slack == 0 {
			lo, hi = s.reach(i, lo, hi, component)
		} else if hi-lo > slack/s.cover[i] {
			lo, hi = s.probe(e, i, lo, hi, violation+slack)
		}
		if !e.SetMin(x, lo) || !e.SetMax(x, hi) {
			return false, false
		}
		if e.Min(x) != lo || e.Max(x) != hi {
			return true, true
		}
		if e.Interrupted() {
			break
		}
	}
	return true, false
}

// reach returns the bounds of term i, now lo and hi, over the assignments of least
// violation.
func (s *pathsPropagator) reach(i, lo, hi int, component []int32) (int, int) {
	before, after, value := flow.Node(i), flow.Node(i+1), s.value(i)
	if component[before] == component[after] {
		return value, value
	}
	// A term with two values is at one bound, where an arc of no reduced cost
	// leads one way. Such a path back would have closed a component.
	if hi-lo == 1 {
		return lo, hi
	}
	if value < hi {
		hi = value + min(hi-value, s.net.Distance(before, after, hi-value-1))
	}
	if value > lo {
		lo = value - min(value-lo, s.net.Distance(after, before, value-lo-1))
	}
	return lo, hi
}

// probe returns the bounds of term i, now lo and hi, over the assignments with a
// violation of at most most. The least violation is convex in the term's value, so
// each side is a binary search, which starts with the bound itself.
func (s *pathsPropagator) probe(e *engine.Engine, i, lo, hi, most int) (int, int) {
	least, greatest := lo, hi
	for v := least; least < s.low[i] && !e.Interrupted(); v = least + (s.low[i]-least)/2 {
		if !s.try(e, i, v, most) {
			least = v + 1
		}
	}
	for v := greatest; greatest > s.high[i] && !e.Interrupted(); v = greatest - (greatest-s.high[i])/2 {
		if !s.try(e, i, v, most) {
			greatest = v - 1
		}
	}
	s.limit(i, lo, hi)
	return least, greatest
}

// try returns false if term i cannot be v. If it finds a solution it notes all of it.
func (s *pathsPropagator) try(e *engine.Engine, i, v, most int) bool {
	s.limit(i, v, v)
	if s.net.Solve(e.Interrupted) == flow.Stopped {
		return true
	}
	if -s.net.Cost() > most {
		return false
	}
	for j := i; j < len(s.terms); j++ {
		s.low[j], s.high[j] = min(s.low[j], s.value(j)), max(s.high[j], s.value(j))
	}
	return true
}
