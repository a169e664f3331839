package weighted

import (
	"context"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// A Repair turns a given word into an accepted one.
type Repair struct {
	Word  alphabet.Word // the accepted word
	Edits []Edit        // from left to right; their number is the edit distance
}

// An Edit is one change to a given word.
type Edit struct {
	Op     Op
	Index  int             // in the given word, from 0; an insertion goes before it
	Symbol alphabet.Symbol // what is put in; for Delete, what is taken out
}

// An Op is a kind of edit.
type Op uint8

// The kinds of edit.
const (
	Substitute Op = iota
	Insert
	Delete
)

// String returns "substitute", "insert" or "delete".
func (op Op) String() string {
	switch op {
	case Substitute:
		return "substitute"
	case Insert:
		return "insert"
	}
	return "delete"
}

// Nearest returns a word of g at the least edit distance from w, or nil if g has no
// word. The word w may have any length, and a symbol outside the alphabet, such as
// -1, matches nothing. Costs are ignored. If substitutions alone are as good as any
// edits, it uses only those. For distance d it takes O(d³) time for each rule of g
// at worst, and O(d²) memory for each node.
func Nearest(ctx context.Context, g *acyclic.Graph, w alphabet.Word, b limit.Budget) (*Repair, error) {
	if g == nil {
		return nil, errNilGraph
	}
	if g.IsEmpty() {
		return nil, nil
	}
	used := make([]bool, g.Grammar().Alphabet().Len())
	for _, r := range g.Rules() {
		if r.Symbol != cnf.None {
			used[r.Symbol] = true
		}
	}
	return widen(ctx, w, g.Length(), used, b, func(s search) (*Repair, error) { return (&graphSearch{search: s, g: g}).run() })
}

// NearestLayered is [Nearest] for an automaton. For distance d it takes O(d) time
// for each transition and O(d) memory for each state.
func NearestLayered(ctx context.Context, a *nfa.Layered, w alphabet.Word, b limit.Budget) (*Repair, error) {
	if a == nil {
		return nil, errNilAutomaton
	}
	if a.IsEmpty() {
		return nil, nil
	}
	used := make([]bool, a.Alphabet().Len())
	for _, e := range a.All() {
		used[e.Symbol] = true
	}
	return widen(ctx, w, a.Length(), used, b, func(s search) (*Repair, error) { return (&layeredSearch{search: s, a: a}).run() })
}

// unreachable is the distance where there is no repair. Two of it fit in an int32.
const unreachable = 1 << 29

// A search finds the best repair within a band: all along it, the index in the
// given word less the index in the accepted word stays from low to low+width-1.
type search struct {
	meter      *budget.Meter
	given      alphabet.Word
	low, width int
	repair     Repair
}

// widen searches ever wider bands until no repair that leaves the band can be
// better (Ukkonen, "Algorithms for Approximate String Matching"). Used says which
// symbols the accepted words have.
func widen(ctx context.Context, w alphabet.Word, length int, used []bool, b limit.Budget, run func(search) (*Repair, error)) (*Repair, error) {
	if err := b.Check(limit.Length, int64(len(w)), "the word"); err != nil {
		return nil, err
	}
	strangers := 0
	for _, s := range w {
		if s < 0 || int(s) >= len(used) || !used[s] {
			strangers++
		}
	}
	inserted, deleted := max(0, length-len(w)), max(0, len(w)-length) // by any repair
	// Leaving a band takes margin+1 more of each, and no stranger can stay.
	outside := func(margin int) int { return inserted + margin + 1 + max(deleted+margin+1, strangers) }
	meter := budget.Start(ctx, b, "the search for the nearest word")
	var best *Repair
	for margin := 0; ; {
		r, err := run(search{meter: meter, given: w, low: -inserted - margin, width: inserted + deleted + 2*margin + 1})
		if err != nil {
			return nil, err
		}
		if best == nil || len(r.Edits) < len(best.Edits) {
			best = r
		}
		if len(best.Edits) <= outside(margin) {
			return best, nil
		}
		// Go straight to a margin that is sure to be enough, unless it is far off.
		enough := margin
		for len(best.Edits) > outside(enough) {
			enough++
		}
		if margin = 3*margin + 2; enough <= 2*margin {
			margin = enough
		}
	}
}

// table returns room for so many distances.
func (s *search) table(cells int64) ([]int32, error) {
	if err := s.meter.Size(0, 4*cells); err != nil {
		return nil, err
	}
	return make([]int32, cells), nil
}

// blank makes all of a band unreachable, and returns it.
func blank(band []int32) []int32 {
	for k := range band {
		band[k] = unreachable
	}
	return band
}

// window returns the indexes in the given word that can face an index in the
// accepted word, from first to last. Place 0 of the band is the index base.
func (s *search) window(index int) (base, first, last int) {
	base = index + s.low
	return base, max(0, base), min(len(s.given), base+s.width-1)
}

// put makes given[i] the symbol, by a substitution if it is not.
func (s *search) put(i int, symbol alphabet.Symbol) {
	s.repair.Word = append(s.repair.Word, symbol)
	if s.given[i] != symbol {
		s.repair.Edits = append(s.repair.Edits, Edit{Substitute, i, symbol})
	}
}

func (s *search) insert(i int, symbol alphabet.Symbol) {
	s.repair.Word = append(s.repair.Word, symbol)
	s.repair.Edits = append(s.repair.Edits, Edit{Insert, i, symbol})
}

// delete takes out given[i:j].
func (s *search) delete(i, j int) {
	for ; i < j; i++ {
		s.repair.Edits = append(s.repair.Edits, Edit{Delete, i, s.given[i]})
	}
}
