package nfa

import (
	"context"
	"errors"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
)

// A ProductError reports that an intersection reached a limit, and which part
// did most to make it large: the one without which the states last made would
// be fewest.
type ProductError struct {
	Part int // an index into the parts
	Err  *limit.Error
}

func (e *ProductError) Error() string { return e.Err.Error() }

// Unwrap returns the limit that was reached.
func (e *ProductError) Unwrap() error { return e.Err }

// Intersect returns an automaton with the words that all the parts have, at the
// sum of their costs. The parts are as for [Union]. It makes only the tuples of
// states that some word reaches in all parts at once (Rabin and Scott 1959), so
// deterministic parts give a deterministic result. When there are too many it
// fails with a [*ProductError].
func Intersect(ctx context.Context, parts []*Automaton, b limit.Budget) (*Automaton, error) {
	if err := sameAlphabet(parts); err != nil {
		return nil, err
	}
	out, free := NewBuilder(parts[0].alphabet), make([]*Automaton, len(parts))
	for i, a := range parts {
		a, err := RemoveEpsilon(ctx, a, b)
		if err != nil {
			return nil, err
		}
		if free[i] = Trim(a); free[i].States() == 0 {
			return out.Build()
		}
	}
	p := newProduct(ctx, free, b)
	var table intern.Table
	var edges []Edge
	table.ID(p.tuple)
	for q := out.AddState(); int(q) < table.Len(); q++ {
		tuple := table.Key(int32(q))
		if cost, ok := p.finish(tuple); ok {
			out.SetFinal(q, cost)
		}
		edges = p.expand(edges[:0], tuple, &table, 0, out.Bytes())
		for _, e := range edges {
			out.AddEdge(q, e)
		}
		if p.err != nil {
			return nil, p.blame(&table)
		}
	}
	a, err := out.Build()
	if err != nil {
		return nil, err
	}
	return Trim(a), nil
}

// IntersectLayered is [Intersect] for layered automata of one length. It works a
// layer at a time and holds the tuples of two layers only. No product of fewer
// parts is ever built, and a tuple is dropped as soon as one part cannot finish.
func IntersectLayered(ctx context.Context, parts []*Layered, b limit.Budget) (*Layered, error) {
	if err := errors.Join(sameAlphabet(plain(parts)), sameLength(parts)); err != nil {
		return nil, err
	}
	for _, a := range parts {
		if a.IsEmpty() || len(parts) == 1 {
			return a, nil
		}
	}
	n, p := parts[0].Length(), newProduct(ctx, plain(parts), b)
	out := &Layered{Automaton{alphabet: parts[0].alphabet, first: []int32{0}}, make([]State, n+2)}
	now, next := new(intern.Table), new(intern.Table)
	if p.packed = pack(parts); p.packed != nil {
		p.tuple = []int32{0, 0}
	}
	now.ID(p.tuple)
	out.layers[1] = 1
	for i := range n {
		if p.packed != nil {
			p.packed.load(i)
		}
		for id := range int32(now.Len()) {
			out.edges = p.expand(out.edges, now.Key(id), next, out.layers[i+1], now.Bytes()+int64(9*len(out.first)))
			out.first = append(intern.Grow(out.first, 1), int32(len(out.edges)))
			if p.err != nil && now.Len() > next.Len() {
				return nil, p.blame(now)
			} else if p.err != nil {
				return nil, p.blame(next)
			}
		}
		if next.Len() == 0 {
			return &Layered{Automaton{alphabet: out.alphabet, first: []int32{0}}, make([]State, n+2)}, nil
		}
		out.layers[i+2] = out.layers[i+1] + State(next.Len())
		now, next = next, now
		next.Reset()
	}
	out.first = append(out.first, int32(len(out.edges)))
	out.final = make([]bool, len(out.first)-1)
	out.final[out.Final()] = true
	if p.packed == nil {
		if cost, _ := p.finish(now.Key(0)); cost != 0 {
			out.finalCost = map[State]int64{out.Final(): cost}
		}
	}
	out.dropDead()
	if err := errors.Join(p.err, out.checkCosts()); err != nil {
		return nil, err
	}
	return out, nil
}

// A product steps through automata with no ε-moves side by side.
type product struct {
	parts []*Automaton
	m     *budget.Meter
	rest  [][]Edge // each part's edges, from the symbol in hand on
	pick  []int    // the edge of rest that each part takes
	tuple []int32
	err   error

	packed *packing // if set, tuples are in its form
}

func newProduct(ctx context.Context, parts []*Automaton, b limit.Budget) *product {
	k, m := len(parts), budget.Start(ctx, b, "the intersection")
	return &product{parts, m, make([][]Edge, k), make([]int, k), make([]int32, k), m.Err(), nil}
}

// finish returns the cost of ending a word in the tuple, if it may end there.
func (p *product) finish(tuple []int32) (cost int64, ok bool) {
	for i, q := range tuple {
		if !p.parts[i].final[q] {
			return 0, false
		}
		cost = p.add(cost, p.parts[i].FinalCost(State(q)))
	}
	return cost, true
}

func (p *product) add(a, b int64) int64 {
	sum, err := budget.AddCosts(a, b)
	if err != nil {
		p.err = err
	}
	return sum
}

// expand appends the edges that leave a tuple. Their targets are numbered by
// the table, from base. Held is the memory that the caller has besides.
func (p *product) expand(edges []Edge, from []int32, table *intern.Table, base State, held int64) []Edge {
	if p.packed != nil {
		if !p.admit(edges, len(p.packed.to), table, base, held) {
			return edges
		}
		return p.packed.expand(intern.Grow(edges, len(p.packed.to)), from, table, base)
	}
	for i, q := range from {
		p.rest[i] = p.parts[i].Edges(State(q))
	}
	for s := p.align(0); s != Epsilon; s = p.align(s + 1) {
		for more := true; more && p.err == nil; more = p.nextPick(s) {
			cost := int64(0)
			for i, rest := range p.rest {
				e := rest[p.pick[i]]
				if p.tuple[i] = int32(e.To); e.Cost != 0 {
					cost = p.add(cost, e.Cost)
				}
			}
			id, _ := table.ID(p.tuple)
			if !p.admit(edges, 1, table, base, held) {
				return edges
			}
			edges = append(intern.Grow(edges, 1), Edge{s, base + State(id), cost})
		}
	}
	return edges
}

// admit reports whether the budget has room for some more edges.
func (p *product) admit(edges []Edge, more int, table *intern.Table, base State, held int64) bool {
	room := cap(edges)
	if len(edges)+more > room {
		room *= 2
	}
	_ = p.m.Work(more * len(p.parts)) // a failure sticks, and Size reports it
	if err := p.m.Size(int(base)+table.Len(), held+table.Bytes()+16*int64(room)); err != nil {
		p.err = err
	}
	return p.err == nil
}

// align skips to the first symbol from s on that every part can read. It
// returns Epsilon if there is none.
func (p *product) align(s alphabet.Symbol) alphabet.Symbol {
	for i, agreed := 0, 0; agreed < len(p.rest); i++ {
		if i == len(p.rest) {
			i = 0
		}
		rest := p.rest[i]
		for len(rest) > 0 && rest[0].Symbol < s {
			rest = rest[1:]
		}
		if len(rest) == 0 {
			return Epsilon
		}
		if p.rest[i] = rest; rest[0].Symbol > s {
			s, agreed = rest[0].Symbol, 0
		}
		agreed++
	}
	return s
}

// nextPick turns to the next choice of edges on s, as an odometer does.
func (p *product) nextPick(s alphabet.Symbol) bool {
	for i := len(p.rest) - 1; i >= 0; i-- {
		if p.pick[i]++; p.pick[i] < len(p.rest[i]) && p.rest[i][p.pick[i]].Symbol == s {
			return true
		}
		p.pick[i] = 0
	}
	return false
}

// blame turns a limit into a [*ProductError]. For each part it counts the tuples
// that differ in the other parts, by a hash from which one part can be taken out.
func (p *product) blame(tuples *intern.Table) error {
	var reached *limit.Error
	if !errors.As(p.err, &reached) {
		return p.err
	}
	const effort = 1 << 22 // tuples times parts: a few tenths of a second
	term := func(id, part int) uint64 {
		var q int32
		if key := tuples.Key(int32(id)); p.packed != nil {
			q = p.packed.place(key, part)
		} else {
			q = key[part]
		}
		x := (intern.Pair(int32(part), q) + 1) * 0x9e3779b97f4a7c15
		return (x ^ x>>29) * 0xbf58476d1ce4e5b9
	}
	sums := make([]uint64, min(tuples.Len(), effort/len(p.parts)))
	for id := range sums {
		for part := range p.parts {
			sums[id] += term(id, part)
		}
	}
	worst, fewest := 0, len(sums)+1
	var others intern.Table
	for part, a := range p.parts {
		others.Reset()
		for id, sum := range sums {
			sum -= term(id, part)
			others.ID([]int32{int32(sum >> 32), int32(sum)})
		}
		if n := others.Len(); n < fewest || n == fewest && a.States() > p.parts[worst].States() {
			worst, fewest = part, n
		}
	}
	return &ProductError{worst, reached}
}
