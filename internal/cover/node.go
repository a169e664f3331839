package cover

import (
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/simplex"
)

// A sum is the flow on a set of one group's arcs, which is whole in any roster.
type sum struct {
	kind         kind
	group, index int32
	symbol       alphabet.Symbol
	arc          int32
}

type kind int8

const (
	heads  kind = iota // the people in the group
	on                 // those who have the symbol at the index
	starts             // those who start a run of it there
	oneArc             // those who take the arc
)

// has reports whether the sum counts all the arcs of a class.
func (s sum) has(c *class) bool {
	if c.group != s.group || c.index != s.index || s.kind == oneArc {
		return false
	}
	return s.kind == heads || c.symbol == s.symbol && (s.kind == on || c.starts)
}

// counts reports whether a path adds to a sum.
func (n *network) counts(s sum, p *path) bool {
	a := p.arcs[s.index]
	return s.kind == oneArc && a == s.arc || s.has(n.class(a))
}

// A rule holds a sum to a value, from below, from above or both.
type rule struct {
	sum
	value           int
	atLeast, atMost bool
}

// A rest is what remains of the problem once some people have their words.
type rest struct {
	fixed    []*path
	cost     int64 // of their words
	demand   []int // by cell; negative where there are too many
	min, max []int // by group
}

func (n *network) whole() *rest {
	r := &rest{demand: n.Demand}
	for _, g := range n.Groups {
		r.min, r.max = append(r.min, g.Min), append(r.max, g.Max)
	}
	return r
}

func (r *rest) with(people ...*path) *rest {
	s := &rest{slices.Concat(r.fixed, people), r.cost, slices.Clone(r.demand), slices.Clone(r.min), slices.Clone(r.max)}
	for _, p := range people {
		s.cost += p.cost
		s.min[p.group] = max(s.min[p.group]-1, 0)
		s.max[p.group]--
		for _, cell := range p.cells {
			s.demand[cell]--
		}
	}
	return s
}

// A node is a part of the search, with what its parent has learnt. Nodes share
// slices, and never change their elements.
type node struct {
	*rest
	rules []rule
	bound int64   // no roster in the node that beats the best one costs less
	value float64 // the bound before rounding
	moved float64 // how far the last rule lies from the parent's solution

	dead  []uint64       // the arcs that no such roster uses; nil if none
	sides []simplex.Side // of the rows, by key
	paths []*path        // worth trying; the first basic of them were in the basis
	basic int
	mix   []share // the solution, once the node is solved
}

// A share is a path and its value in a linear program.
type share struct {
	*path
	value float64
}

func (nd *node) isDead(arc int32) bool { return nd.dead != nil && nd.dead[arc/64]>>(arc%64)&1 != 0 }

func (nd *node) child(r rule, moved float64) *node {
	c := *nd
	c.rules, c.moved, c.mix = append(slices.Clip(nd.rules), r), moved, nil
	return &c
}
