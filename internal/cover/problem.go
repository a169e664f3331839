// Package cover finds the cheapest words of layered automata that together meet
// a demand, and proves that none are cheaper.
//
// The people of a group are one integer flow through its automaton. The search
// is branch and price (Barnhart et al. 1998): a linear program mixes the paths
// met so far, a shortest path under its duals finds the next, and branching
// bounds sums of flows, such as the people on a break at some position. Floating
// point only guides it. Every bound is a Lagrangian one, computed in integers.
package cover

import (
	"errors"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/nfa"
)

// maxCost bounds the size of a roster's cost, so that floating point can tell
// neighbouring costs apart and scaled bounds fit in 64 bits.
const maxCost = 1 << 50

var errCosts = errors.New("the costs are too large: a roster's cost could pass 2^50")

// Hard is the Under of a problem whose demand must be met.
const Hard = -1

// A Problem is a demand and the groups that can meet it. A cell is one position
// of one task, and has the number task × Length + position.
type Problem struct {
	Length int   // at least 1
	Demand []int // by cell
	Under  int64 // the cost of each person missing in a cell, or Hard
	Over   int64 // the cost of each person too many
	Groups []Group

	Effort int // if positive, the search ends after this many rounds of some milliseconds
}

// A Group is from Min to Max people who each work one word.
type Group struct {
	Words    *nfa.Layered // not empty
	Tasks    []int        // the task that each symbol serves, or -1
	Min, Max int
}

// Cell returns the cell that symbol s of group g serves at index i, or -1.
func (p *Problem) Cell(g, i int, s alphabet.Symbol) int {
	if task := p.Groups[g].Tasks[s]; task >= 0 {
		return task*p.Length + i
	}
	return -1
}

// Penalty returns what it costs to have so many people in each cell, and
// whether the problem allows it.
func (p *Problem) Penalty(people []int) (cost int64, ok bool) {
	for cell, want := range p.Demand {
		switch extra := int64(people[cell] - want); {
		case extra >= 0:
			cost += extra * p.Over
		case p.Under == Hard:
			return 0, false
		default:
			cost -= extra * p.Under
		}
	}
	return cost, true
}

// Dearest returns a bound on the size of the costs along any word of g, added up.
func (g Group) Dearest() int64 {
	size := func(cost int64) int64 { return max(cost, -cost) }
	reach := make([]int64, g.Words.States())
	for q, e := range g.Words.All() {
		reach[e.To] = max(reach[e.To], min(reach[q]+size(e.Cost), 2*maxCost))
	}
	return reach[g.Words.Final()] + size(g.Words.FinalCost(g.Words.Final()))
}

// Range returns bounds on the cost of any roster, or an error if the costs are
// too large for a search.
func (p *Problem) Range() (floor, ceiling int64, err error) {
	under := max(p.Under, 0)
	size := float64(under) + float64(p.Over)
	for _, want := range p.Demand {
		size += float64(want) * float64(under)
		ceiling += int64(want) * under
	}
	for _, g := range p.Groups {
		dearest, cheapest := g.Dearest(), g.Words.CostsToFinal()[0]
		size += (float64(g.Max) + 1) * (float64(dearest) + float64(p.Length)*float64(p.Over))
		ceiling += int64(g.Max) * (dearest + int64(p.Length)*p.Over)
		floor += min(int64(g.Min)*cheapest, int64(g.Max)*cheapest)
	}
	if size > maxCost {
		return 0, 0, errCosts
	}
	return floor, ceiling, nil
}

// A Result is the state of a search.
type Result struct {
	Found  bool              // whether there is a roster
	Words  [][]alphabet.Word // its words, by group
	Cost   int64
	Bound  int64 // no roster costs less
	Proved bool  // the roster is optimal or, if none was found, there is none
	Nodes  int
}
