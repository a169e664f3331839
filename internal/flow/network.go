// Package flow keeps a cheapest circulation in a network whose bounds and costs
// change, by successive shortest paths (Ahuja, Magnanti and Orlin, "Network Flows",
// §9.7). Each solve starts from the flow before, whichever way the bounds moved,
// so a propagator has nothing to undo when the search backtracks.
package flow

import "math"

// MaxPathCost bounds the magnitude of the cost of a simple path. It leaves room
// for potentials to drift between resets.
const MaxPathCost = math.MaxInt / 64

// ArcBytes is about the memory that one arc takes.
const ArcBytes = 80

// A Node is a node of a network, from 0.
type Node = int32

// An Arc is an arc of a network. Arcs are numbered from 0 as they are added.
type Arc = int32

// An edge is one direction of an arc in the residual graph.
type edge struct {
	to   Node
	twin int32
	room int // how much more it can carry
	cost int
}

// A Network is a directed graph with a flow. The flow is always within the bounds
// of the arcs, and no edge with room has a negative reduced cost. What a change
// breaks is conservation, which [Network.Solve] restores.
type Network struct {
	first     []int32 // node v has the edges first[v] to first[v+1]-1
	edges     []edge
	forward   []int32 // by arc: its forward edge
	lower     []int   // by arc
	excess    []int   // by node: inflow less outflow
	potential []int
	surplus   []Node // every node with positive excess, and some that had it
	cost      int    // may wrap on the way; right whenever the true cost fits
	drifted   bool

	paths
	components
}

// New returns a network with arcs from tails[a] to heads[a], which differ. Their
// bounds and costs are 0.
func New(nodes int, tails, heads []Node) *Network {
	n := &Network{
		first: make([]int32, nodes+1), edges: make([]edge, 2*len(tails)),
		forward: make([]int32, len(tails)), lower: make([]int, len(tails)),
		excess: make([]int, nodes), potential: make([]int, nodes),
		paths: newPaths(nodes), components: newComponents(nodes),
	}
	for a := range tails {
		n.first[tails[a]]++
		n.first[heads[a]]++
	}
	for v := range nodes {
		n.first[v+1] += n.first[v]
	}
	for a := len(tails) - 1; a >= 0; a-- {
		from, to := tails[a], heads[a]
		n.first[from]--
		n.first[to]--
		n.forward[a] = n.first[from]
		n.edges[n.first[from]] = edge{to: to, twin: n.first[to]}
		n.edges[n.first[to]] = edge{to: from, twin: n.first[from]}
	}
	return n
}

// Ends returns the tail and head of a.
func (n *Network) Ends(a Arc) (tail, head Node) {
	f := &n.edges[n.forward[a]]
	return n.edges[f.twin].to, f.to
}

// Flow returns the flow on a.
func (n *Network) Flow(a Arc) int { return n.lower[a] + n.edges[n.edges[n.forward[a]].twin].room }

// Cost returns the cost of the flow.
func (n *Network) Cost() int { return n.cost }

// Potential returns the dual value of v. Only differences have meaning.
func (n *Network) Potential(v Node) int { return n.potential[v] }

// ReducedCost returns the cost of a plus the potential of its tail less that of its head.
func (n *Network) ReducedCost(a Arc) int {
	tail, head := n.Ends(a)
	return n.edges[n.forward[a]].cost + n.potential[tail] - n.potential[head]
}

// SetBounds makes a carry from lo to hi, where lo ≤ hi.
func (n *Network) SetBounds(a Arc, lo, hi int) {
	f := &n.edges[n.forward[a]]
	back := &n.edges[f.twin]
	if lo == n.lower[a] && hi-lo == f.room+back.room {
		return
	}
	flow := n.lower[a] + back.room
	n.lower[a], f.room, back.room = lo, hi-flow, flow-lo
	n.settle(a)
}

// SetCost sets the cost of a unit of flow on a.
func (n *Network) SetCost(a Arc, cost int) {
	f := &n.edges[n.forward[a]]
	if cost == f.cost {
		return
	}
	n.cost += (cost - f.cost) * n.Flow(a)
	f.cost, n.edges[f.twin].cost = cost, -cost
	n.settle(a)
}

// settle moves the flow on a into its bounds, and to the bound that its reduced
// cost asks for.
func (n *Network) settle(a Arc) {
	f := &n.edges[n.forward[a]]
	back := &n.edges[f.twin]
	amount := 0
	switch reduced := n.ReducedCost(a); {
	case reduced < 0, reduced == 0 && f.room < 0:
		amount = f.room
	case reduced > 0, back.room < 0:
		amount = -back.room
	}
	n.push(f, amount)
	n.supply(back.to, -amount)
	n.supply(f.to, amount)
}

func (n *Network) push(f *edge, amount int) {
	f.room -= amount
	n.edges[f.twin].room += amount
	n.cost += amount * f.cost
}

func (n *Network) supply(v Node, amount int) {
	if n.excess[v] <= 0 && n.excess[v]+amount > 0 {
		n.surplus = append(n.surplus, v)
	}
	n.excess[v] += amount
}

// A Status is the outcome of [Network.Solve].
type Status int

// The outcomes.
const (
	Solved     Status = iota // the flow is a cheapest circulation
	Infeasible               // there is no circulation
	Stopped                  // Solve can be called again
)

// Solve makes the flow a cheapest circulation. After each augmenting path it asks
// whether to stop.
func (n *Network) Solve(stop func() bool) Status {
	if n.drifted {
		n.drifted = false
		clear(n.potential)
		for a := range n.forward {
			n.settle(Arc(a))
		}
	}
	for len(n.surplus) > 0 {
		source := n.surplus[len(n.surplus)-1]
		if n.excess[source] <= 0 {
			n.surplus = n.surplus[:len(n.surplus)-1]
			continue
		}
		sink := n.explore(source, anyDeficit, math.MaxInt)
		if sink == nowhere {
			n.dropStale()
			return Infeasible
		}
		n.augment(source, sink)
		if stop() {
			return Stopped
		}
	}
	return Solved
}

// dropStale keeps the list of surpluses from growing over a run of failures.
func (n *Network) dropStale() {
	n.surplus = n.surplus[:0]
	for v, excess := range n.excess {
		if excess > 0 {
			n.surplus = append(n.surplus, Node(v))
		}
	}
}

// augment sends what it can along the path just found, and lowers the potentials of
// the nearer nodes so that the path has no reduced cost.
func (n *Network) augment(source, sink Node) {
	if length := n.distance[sink]; length > 0 {
		for _, v := range n.reached {
			n.potential[v] -= max(length-n.distance[v], 0)
			n.drifted = n.drifted || n.potential[v] < -8*MaxPathCost
		}
	}
	amount := min(n.excess[source], -n.excess[sink])
	for v := sink; v != source; v = n.edges[n.edges[n.via[v]].twin].to {
		amount = min(amount, n.edges[n.via[v]].room)
	}
	for v := sink; v != source; v = n.edges[n.edges[n.via[v]].twin].to {
		n.push(&n.edges[n.via[v]], amount)
	}
	n.excess[source] -= amount
	n.excess[sink] += amount
}
