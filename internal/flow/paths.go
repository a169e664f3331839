package flow

import "math"

// Far is the distance of a node that a search did not reach.
const Far = math.MaxInt

// Targets of a search that are no node.
const (
	nowhere    Node = -1
	anyDeficit Node = -2
)

// paths holds the result of the latest search, and its queues.
type paths struct {
	distance []int
	via      []int32 // the edge that enters a node on its shortest path
	reached  []Node
	level    []Node // nodes at the present distance, which need no heap
	heap     []entry
}

type entry struct {
	distance int
	node     Node
}

func newPaths(nodes int) paths {
	p := paths{distance: make([]int, nodes), via: make([]int32, nodes)}
	for v := range p.distance {
		p.distance[v] = Far
	}
	return p
}

// Distance returns the least reduced cost of a residual path between two nodes, or
// Far if that is more than limit.
func (n *Network) Distance(from, to Node, limit int) int {
	if n.explore(from, to, limit) == nowhere {
		return Far
	}
	return n.distance[to]
}

// Distances is [Network.Distance] to every node. The slice is valid until the next
// search or solve.
func (n *Network) Distances(from Node, limit int) []int {
	n.explore(from, nowhere, limit)
	return n.distance
}

// explore is Dijkstra's algorithm on reduced costs, up to limit. It returns the
// nearest target, or nowhere. Without costs it is breadth-first search.
func (n *Network) explore(source, target Node, limit int) Node {
	for _, v := range n.reached {
		n.distance[v] = Far
	}
	n.distance[source] = 0
	n.reached, n.level, n.heap = append(n.reached[:0], source), append(n.level[:0], source), n.heap[:0]
	wanted := func(v Node) bool { return v == target || target == anyDeficit && n.excess[v] < 0 }
	for {
		for i := 0; i < len(n.level); i++ {
			v := n.level[i]
			here := n.distance[v]
			base := here + n.potential[v]
			for j := n.first[v]; j < n.first[v+1]; j++ {
				f := &n.edges[j]
				if f.room == 0 {
					continue
				}
				d := base + f.cost - n.potential[f.to]
				if d >= n.distance[f.to] || d > limit {
					continue
				}
				if n.distance[f.to] == Far {
					n.reached = append(n.reached, f.to)
				}
				n.distance[f.to], n.via[f.to] = d, j
				switch {
				case d > here:
					n.enqueue(entry{d, f.to})
				case wanted(f.to):
					return f.to
				default:
					n.level = append(n.level, f.to)
				}
			}
		}
		v := n.nearest()
		if v == nowhere || wanted(v) {
			return v
		}
		n.level = append(n.level[:0], v)
	}
}

func (p *paths) enqueue(e entry) {
	p.heap = append(p.heap, e)
	i := len(p.heap) - 1
	for ; i > 0 && p.heap[(i-1)/2].distance > e.distance; i = (i - 1) / 2 {
		p.heap[i] = p.heap[(i-1)/2]
	}
	p.heap[i] = e
}

// nearest pops the heap down to an entry that is up to date.
func (p *paths) nearest() Node {
	for len(p.heap) > 0 {
		top, size := p.heap[0], len(p.heap)-1
		last, i := p.heap[size], 0
		for child := 1; child < size; child = 2*i + 1 {
			if child+1 < size && p.heap[child+1].distance < p.heap[child].distance {
				child++
			}
			if p.heap[child].distance >= last.distance {
				break
			}
			p.heap[i], i = p.heap[child], child
		}
		p.heap[i] = last
		p.heap = p.heap[:size]
		if top.distance == p.distance[top.node] {
			return top.node
		}
	}
	return nowhere
}
