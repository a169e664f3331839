package nfa

import (
	"math/bits"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/intern"
)

// A packing is a faster way through the usual product, of deterministic layered
// automata without costs over a few symbols. A tuple is one machine word, with a
// field for each part's place in its layer, and a step is the OR of one table
// entry from each part.
type packing struct {
	parts  []*Layered
	shifts []int      // part i has the bits from shifts[i] up to shifts[i+1]
	moves  [][]uint64 // by part, then place times symbols plus symbol
	to     []uint64   // by symbol
}

const (
	// blocked is the table entry for a missing transition.
	blocked = 1 << 63
	// fewSymbols keeps a state's row of the tables within four cache lines.
	fewSymbols = 32
)

// pack returns nil if the parts do not allow it.
func pack(parts []*Layered) *packing {
	k := parts[0].alphabet.Len()
	p := &packing{parts, []int{0}, make([][]uint64, len(parts)), make([]uint64, k)}
	for i, a := range parts {
		widest := State(1)
		for layer := range a.Length() {
			first, end := a.Layer(layer)
			widest = max(widest, end-first)
		}
		p.shifts = append(p.shifts, p.shifts[i]+bits.Len32(uint32(widest-1)))
		if k > fewSymbols || p.shifts[i+1] > 63 || a.HasCosts() || !a.IsDeterministic() {
			return nil
		}
	}
	return p
}

// load fills the tables for the transitions that leave a layer.
func (p *packing) load(layer int) {
	for i, a := range p.parts {
		first, end := a.Layer(layer)
		size := int(end-first) * len(p.to)
		moves := slices.Grow(p.moves[i][:0], size)[:size]
		for j := range moves {
			moves[j] = blocked
		}
		for q := first; q < end; q++ {
			for _, e := range a.Edges(q) {
				moves[int(q-first)*len(p.to)+int(e.Symbol)] = uint64(e.To-end) << p.shifts[i]
			}
		}
		p.moves[i] = moves
	}
}

// place returns the field of one part in a tuple.
func (p *packing) place(key []int32, part int) int32 {
	return int32(intern.Pair(key[0], key[1]) & (1<<p.shifts[part+1] - 1) >> p.shifts[part])
}

// expand appends the edges that leave a tuple, as [product.expand] does.
func (p *packing) expand(edges []Edge, from []int32, table *intern.Table, base State) []Edge {
	to := p.to
	clear(to)
	for i, moves := range p.moves {
		for s, move := range moves[int(p.place(from, i))*len(to):][:len(to)] {
			to[s] |= move
		}
	}
	for s, tuple := range to {
		if tuple < blocked {
			id, _ := table.ID([]int32{int32(tuple >> 32), int32(tuple)})
			edges = append(edges, Edge{alphabet.Symbol(s), base + State(id), 0})
		}
	}
	return edges
}
