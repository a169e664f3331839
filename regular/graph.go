package regular

import (
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/nfa"
)

// A graph is an unfolded automaton without its costs, laid out for propagation.
// States are numbered within their layer, and a set of them is a run of words in
// one array. Symbols come in windows of 64.
type graph struct {
	steps   []step // none if there is no word, or only the empty one
	shifts  []shift
	arcs    []arc
	all     []uint64 // every state
	widest  int      // words in the widest layer
	windows int
}

// A step is the transitions that read one position: shifts if it is narrow, and
// otherwise arcs.
type step struct {
	from, to, end int32 // its two layers are the words from..to-1 and to..end-1
	first, last   int32 // its shifts or arcs are first..last-1
	narrow        bool
}

// An arc is the transitions between two states on the symbols of one window. In a
// graph, its states are bits of the words of its step's two layers.
type arc struct {
	from, to, window int32
	symbols          uint64
}

// A shift is the arcs that have the same symbols and add the same amount, modulo
// 64, to a state's number. One rotation of a word follows them all. Automata that
// count or match patterns have only a few for each position.
type shift struct {
	from, symbols uint64
	by            int
}

// maxShifts is the most shifts of a narrow step. Every visit pays for all of them,
// whereas it pays only for the arcs that are left.
const maxShifts = 48

const arcBytes = 24

// newGraph unfolds a, cyclic or layered, to words of length n. It copies arcs where
// nfa.Unfold copies transitions, which is many times less for an alphabet whose
// symbols mostly act alike.
func newGraph(meter *budget.Meter, a *nfa.Automaton, n int) (*graph, error) {
	g := &graph{windows: (a.Alphabet().Len() + 63) / 64}
	if n == 0 || a.States() == 0 {
		return g, nil
	}
	u := unfolding{meter: meter, a: a}
	u.mergeEdges()
	u.reach(n)
	wide := u.trim()
	if meter.Size(u.states, u.bytes()+arcBytes*int64(wide)) != nil || len(u.layers[0]) == 0 {
		return g, meter.Err()
	}
	g.steps, g.arcs = make([]step, n), make([]arc, 0, wide)
	g.addLayer(1)
	for i := range g.steps {
		s := &g.steps[i]
		s.to, s.first = int32(len(g.all)), int32(len(g.arcs))
		if i > 0 {
			s.from = g.steps[i-1].to
		}
		g.addLayer(u.width(i + 1))
		g.arcs = u.appendArcs(g.arcs, i, 64*(s.to-s.from))
		s.end, s.last = int32(len(g.all)), int32(len(g.arcs))
		g.tryShifts(s)
		if meter.Size(u.states, u.bytes()+arcBytes*int64(cap(g.arcs)+cap(g.shifts))) != nil {
			return nil, meter.Err()
		}
	}
	return g, nil
}

func (g *graph) addLayer(states int) {
	g.widest = max(g.widest, (states+63)/64)
	for ; states > 0; states -= 64 {
		g.all = append(g.all, ^uint64(0)>>max(64-states, 0))
	}
}

// tryShifts replaces the arcs of s, which are the last ones, if s is narrow.
func (g *graph) tryShifts(s *step) {
	if s.end-s.from > 2 || g.windows > 1 {
		return
	}
	first := len(g.shifts)
	for _, a := range g.arcs[s.first:] {
		j, by := first, int(a.to-a.from)&63
		for j < len(g.shifts) && (g.shifts[j].by != by || g.shifts[j].symbols != a.symbols) {
			j++
		}
		if j == first+maxShifts {
			g.shifts = g.shifts[:first]
			return
		}
		if j == len(g.shifts) {
			g.shifts = append(intern.Grow(g.shifts, 1), shift{symbols: a.symbols, by: by})
		}
		g.shifts[j].from |= 1 << a.from
	}
	g.arcs = g.arcs[:s.first]
	s.first, s.last, s.narrow = int32(first), int32(len(g.shifts)), true
}
