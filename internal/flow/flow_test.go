package flow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type arc struct{ tail, head, lo, hi, cost int }

// cheapest tries every flow on the arcs.
func cheapest(arcs []arc, excess []int) (cost int, ok bool) {
	if len(arcs) == 0 {
		return 0, slices.Max(excess) == 0
	}
	a := arcs[0]
	for flow := a.lo; flow <= a.hi; flow++ {
		excess[a.tail], excess[a.head] = excess[a.tail]-flow, excess[a.head]+flow
		if rest, feasible := cheapest(arcs[1:], excess); feasible && (!ok || rest+flow*a.cost < cost) {
			cost, ok = rest+flow*a.cost, true
		}
		excess[a.tail], excess[a.head] = excess[a.tail]+flow, excess[a.head]-flow
	}
	return cost, ok
}

// One network lives through many changes. The large costs make its potentials drift
// until they are reset.
func TestSolveAgainstBruteForce(t *testing.T) {
	const nodes = 4
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 0))
		unit := []int{1, MaxPathCost / 16}[seed%2]
		arcs := make([]arc, 7)
		var tails, heads []Node
		for a := range arcs {
			arcs[a].tail = r.IntN(nodes)
			arcs[a].head = (arcs[a].tail + 1 + r.IntN(nodes-1)) % nodes
			tails, heads = append(tails, Node(arcs[a].tail)), append(heads, Node(arcs[a].head))
		}
		n := New(nodes, tails, heads)
		for step := range 2000 {
			k := r.IntN(len(arcs))
			a := &arcs[k]
			a.lo, a.cost = r.IntN(3)-1, (r.IntN(7)-3)*unit
			a.hi = a.lo + r.IntN(3)
			n.SetBounds(Arc(k), a.lo, a.hi)
			n.SetCost(Arc(k), a.cost)
			status := Stopped
			for status == Stopped {
				status = n.Solve(func() bool { return r.IntN(2) == 0 })
			}
			if want, ok := cheapest(arcs, make([]int, nodes)); ok != (status == Solved) || ok && n.Cost() != want {
				t.Fatalf("seed %d, step %d, %v: got status %d and cost %d, want %t and %d", seed, step, arcs, status, n.Cost(), ok, want)
			}
			component := n.Components()
			u, v := tails[k], heads[k]
			if cycle := n.Distance(u, v, 0) == 0 && n.Distance(v, u, 0) == 0; cycle != (component[u] == component[v]) {
				t.Fatalf("seed %d, step %d: the components %v miss or invent a cycle through %d and %d", seed, step, component, u, v)
			}
		}
	}
}
