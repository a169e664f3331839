package regular

import (
	"context"
	"slices"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// A graph is a layered automaton without its costs, laid out for propagation.
// States are numbered within their layer, and a set of them is a run of words in
// one array. Symbols come in windows of 64.
type graph struct {
	steps   []step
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

// An arc is the transitions between two states on the symbols of one window.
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

// newGraph lays out a. If classes is not nil, each symbol of a stands for the set
// of symbols that classes gives it.
func newGraph(ctx context.Context, a *nfa.Layered, classes []uint64, b limit.Budget) (*graph, error) {
	meter := budget.Start(ctx, b, "the REGULAR propagator")
	g := &graph{windows: (a.Alphabet().Len() + 63) / 64}
	if a.IsEmpty() {
		return g, nil
	}
	g.steps = make([]step, a.Length())
	g.addLayer(1)
	var latest []int32
	for i := range g.steps {
		first, end := a.Layer(i + 1)
		s := step{to: int32(len(g.all)), first: int32(len(g.arcs))}
		if i > 0 {
			s.from = g.steps[i-1].to
		}
		g.addLayer(int(end - first))
		latest = slices.Grow(latest[:0], int(end-first))[:end-first]
		work := g.addArcs(a, classes, i, latest)
		s.end, s.last = int32(len(g.all)), int32(len(g.arcs))
		g.tryShifts(&s)
		g.steps[i] = s
		if meter.Work(work) != nil || meter.Size(0, arcBytes*int64(len(g.arcs)+len(g.shifts))) != nil {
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

// addArcs adds the arcs of position i and returns how many transitions they hold.
// It keeps in latest the last arc into each state of the next layer.
func (g *graph) addArcs(a *nfa.Layered, classes []uint64, i int, latest []int32) (transitions int) {
	for j := range latest {
		latest[j] = -1
	}
	first, next := a.Layer(i)
	for q := first; q < next; q++ {
		own := int32(len(g.arcs))
		for _, e := range a.Edges(q) {
			to, window := int32(e.To-next), int32(e.Symbol>>6)
			if j := latest[to]; j < own || g.arcs[j].window != window {
				latest[to] = int32(len(g.arcs))
				g.arcs = append(g.arcs, arc{from: int32(q - first), to: to, window: window})
			}
			g.arcs[latest[to]].symbols |= 1 << (e.Symbol & 63)
			if classes != nil {
				g.arcs[latest[to]].symbols |= classes[e.Symbol]
			}
			transitions++
		}
	}
	return transitions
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
			g.shifts = append(g.shifts, shift{symbols: a.symbols, by: by})
		}
		g.shifts[j].from |= 1 << a.from
	}
	g.arcs = g.arcs[:s.first]
	s.first, s.last, s.narrow = int32(first), int32(len(g.shifts)), true
}
