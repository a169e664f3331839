package regular

import (
	"slices"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/nfa"
)

// An unfolding finds the states of an automaton that each layer of a graph needs.
// Its steps do nothing once the meter has failed.
type unfolding struct {
	meter *budget.Meter
	a     *nfa.Automaton

	arcs   []arc     // of the automaton, by state
	first  []int32   // state q has the arcs first[q] to first[q+1]-1
	layers [][]int32 // the states of each layer, as a breadth-first search meets them
	states int       // in all the layers

	// A state is in the marked layer if its mark is the current one.
	marks   []int32
	mark    int32
	numbers []int32 // by state: its number in the marked layer
}

func (u *unfolding) bytes() int64 {
	return arcBytes*int64(cap(u.arcs)+len(u.layers)) + 4*int64(u.states+3*len(u.first))
}

func (u *unfolding) leaving(q int32) []arc { return u.arcs[u.first[q]:u.first[q+1]] }

// mergeEdges turns the automaton's transitions into arcs.
func (u *unfolding) mergeEdges() {
	n := u.a.States()
	u.first, u.marks, u.numbers = make([]int32, n+1), make([]int32, n), make([]int32, n)
	latest := slices.Repeat([]int32{-1}, n) // the last arc into each state
	for q := range int32(n) {
		edges := u.a.Edges(nfa.State(q))
		if u.meter.Work(len(edges)+1) != nil {
			return
		}
		u.arcs = intern.Grow(u.arcs, len(edges))
		for _, e := range edges {
			window := int32(e.Symbol >> 6)
			if j := latest[e.To]; j < u.first[q] || u.arcs[j].window != window {
				latest[e.To] = int32(len(u.arcs))
				u.arcs = append(u.arcs, arc{from: q, to: int32(e.To), window: window})
			}
			u.arcs[latest[e.To]].symbols |= 1 << (e.Symbol & 63)
		}
		u.first[q+1] = int32(len(u.arcs))
	}
}

// reach fills n+1 layers with the states that some word leads to.
func (u *unfolding) reach(n int) {
	u.layers, u.states = make([][]int32, n+1), 1
	u.layers[0] = []int32{0}
	var next []int32
	for i := 0; i < n && u.meter.Size(u.states, u.bytes()) == nil; i++ {
		u.mark++
		next = next[:0]
		for _, q := range u.layers[i] {
			for _, a := range u.leaving(q) {
				if u.marks[a.to] != u.mark {
					u.marks[a.to] = u.mark
					next = append(next, a.to)
				}
			}
			_ = u.meter.Work(len(u.leaving(q))) // a failure sticks
		}
		u.layers[i+1] = slices.Clone(next)
		u.states += len(next)
	}
}

// markLayer marks and numbers the states of layer i. Those of the last layer are
// all final, and become one.
func (u *unfolding) markLayer(i int) {
	u.mark++
	last := int32(u.width(i) - 1)
	for j, q := range u.layers[i] {
		u.marks[q], u.numbers[q] = u.mark, min(int32(j), last)
	}
}

func (u *unfolding) width(i int) int {
	if i == len(u.layers)-1 {
		return 1
	}
	return len(u.layers[i])
}

// trim drops the states that lead to no final one. It returns how many arcs there
// are in the steps that have too many states to be narrow.
func (u *unfolding) trim() (wide int) {
	n := len(u.layers) - 1
	u.layers[n] = slices.DeleteFunc(u.layers[n], func(q int32) bool { return !u.a.IsFinal(nfa.State(q)) })
	for i := n - 1; i >= 0 && u.meter.Err() == nil; i-- {
		u.markLayer(i + 1)
		kept, arcs := u.layers[i][:0], 0
		for _, q := range u.layers[i] {
			before := arcs
			for _, a := range u.leaving(q) {
				if u.marks[a.to] == u.mark {
					arcs++
				}
			}
			if arcs > before {
				kept = append(kept, q)
			}
			_ = u.meter.Work(len(u.leaving(q))) // a failure sticks
		}
		u.layers[i] = kept
		if max(u.width(i), u.width(i+1)) > 64 {
			wide += arcs
		}
	}
	return wide
}

// appendArcs appends the arcs of step i, with states numbered within their layers,
// those of the second from base on.
func (u *unfolding) appendArcs(arcs []arc, i int, base int32) []arc {
	u.markLayer(i + 1)
	for from, q := range u.layers[i] {
		for _, a := range u.leaving(q) {
			if u.marks[a.to] == u.mark {
				arcs = append(intern.Grow(arcs, 1), arc{int32(from), base + u.numbers[a.to], a.window, a.symbols})
			}
		}
		_ = u.meter.Work(len(u.leaving(q))) // a failure sticks
	}
	return arcs
}
