package cover

import (
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
)

// A network is the automata of all groups, side by side.
type network struct {
	*Problem
	arcs    []arc // in order of the state that they leave
	classes []class
	flows   []flow // by group
	states  int
	served  []bool // by cell: whether any arc serves it

	step, residue  int64 // every roster costs residue plus a multiple of step
	floor, ceiling int64 // and from floor to ceiling
	dearest        int64 // bounds the size of the costs on a path, added up
	earning        int64 // the most by which a path's cost is below zero
}

type arc struct{ from, to, class int32 }

// A class holds what prices an arc. Many arcs share one.
type class struct {
	group, index, cell int32
	symbol             alphabet.Symbol
	starts             bool // a run of symbol surely starts with the arc
	cost               int64
}

// A flow is the first and last state of one group.
type flow struct{ source, sink int32 }

func newNetwork(p *Problem, meter *budget.Meter) (n *network, err error) {
	n = &network{Problem: p, served: make([]bool, len(p.Demand)), step: gcd(max(p.Under, 0), p.Over)}
	if n.floor, n.ceiling, err = p.Range(); err != nil {
		return nil, err
	}
	for g := range p.Groups {
		if err := n.addGroup(g, meter); err != nil {
			return nil, err
		}
	}
	n.step = max(n.step, 1)
	return n, nil
}

// addGroup copies the automaton of group g.
func (n *network) addGroup(g int, meter *budget.Meter) error {
	group := n.Groups[g]
	a, offset := group.Words, int32(n.states)
	n.states += a.States()
	if err := meter.Size(0, bytesPerArc*int64(len(n.arcs)+a.Transitions())); err != nil {
		return err
	}
	n.flows = append(n.flows, flow{offset, offset + int32(a.Final())})
	n.dearest = max(n.dearest, group.Dearest())

	entered := make([]uint64, a.States()) // a hashed set of the symbols that lead to each state
	toFinal := a.CostsToFinal()
	for i := range n.Length {
		ids := map[class]int32{}
		for q, end := a.Layer(i); q < end; q++ {
			for _, e := range a.Edges(q) {
				bit := uint64(1) << (e.Symbol % 64)
				c := class{int32(g), int32(i), int32(n.Cell(g, i, e.Symbol)), e.Symbol, entered[q]&bit == 0, e.Cost}
				if e.To == a.Final() {
					c.cost += a.FinalCost(e.To)
				}
				n.addArc(offset+int32(q), offset+int32(e.To), c, ids)
				entered[e.To] |= bit
				n.step = gcd(n.step, e.Cost+toFinal[e.To]-toFinal[q])
			}
			if err := meter.Work(len(a.Edges(q))); err != nil {
				return err
			}
		}
	}
	if group.Min < group.Max {
		n.step = gcd(n.step, toFinal[0])
	}
	n.earning = max(n.earning, -toFinal[0])
	n.residue += int64(group.Min) * toFinal[0]
	return nil
}

func (n *network) addArc(from, to int32, c class, ids map[class]int32) {
	id, ok := ids[c]
	if !ok {
		id = int32(len(n.classes))
		ids[c] = id
		n.classes = append(n.classes, c)
		if c.cell >= 0 {
			n.served[c.cell] = true
		}
	}
	n.arcs = append(n.arcs, arc{from, to, id})
}

func (n *network) class(arc int32) *class { return &n.classes[n.arcs[arc].class] }

// roundUp returns the least cost that a roster can have and that is at least v.
func (n *network) roundUp(v int64) int64 {
	return v + ((n.residue-v)%n.step+n.step)%n.step
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// A path is one person's word. It is immutable.
type path struct {
	group int32
	cost  int64
	arcs  []int32 // by index
	cells []int32 // that it serves, in order
}

func (n *network) newPath(arcs []int32) *path {
	p := &path{group: n.class(arcs[0]).group}
	var room [128]int32
	cells := room[:0]
	for _, a := range arcs {
		c := n.class(a)
		p.cost += c.cost
		if c.cell >= 0 {
			cells = append(cells, c.cell)
		}
	}
	slices.Sort(cells)
	both := slices.Concat(arcs, cells)
	p.arcs, p.cells = both[:len(arcs)], both[len(arcs):]
	return p
}

// A plan is a roster that meets the demand. It is immutable.
type plan struct {
	people []*path
	cost   int64
}

// newPlan returns the roster of these people, or nil if it is not allowed.
func (n *network) newPlan(people []*path) *plan {
	cover, heads := make([]int, len(n.Demand)), make([]int, len(n.Groups))
	var wages int64
	for _, p := range people {
		wages += p.cost
		heads[p.group]++
		for _, cell := range p.cells {
			cover[cell]++
		}
	}
	for g, group := range n.Groups {
		if heads[g] < group.Min || heads[g] > group.Max {
			return nil
		}
	}
	penalty, ok := n.Penalty(cover)
	if !ok {
		return nil
	}
	return &plan{people, wages + penalty}
}

func (n *network) words(people []*path) [][]alphabet.Word {
	words := make([][]alphabet.Word, len(n.Groups))
	for _, p := range people {
		word := make(alphabet.Word, n.Length)
		for i, a := range p.arcs {
			word[i] = n.class(a).symbol
		}
		words[p.group] = append(words[p.group], word)
	}
	return words
}
