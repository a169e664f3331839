package dfa

import (
	"context"
	"errors"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Equivalent reports whether x and y have the same words. If not, the witness is
// the shortest word that only one of them has, and the first such in alphabet
// order. It searches the pairs of states breadth first, and stops at the witness.
// The automata must have the same alphabet.
func Equivalent(ctx context.Context, x, y *Cyclic, b limit.Budget) (ok bool, witness alphabet.Word, err error) {
	return compare(ctx, x.Automaton, y.Automaton, true, b)
}

// EquivalentLayered is [Equivalent] for layered automata. It ignores costs, and
// the lengths may differ.
func EquivalentLayered(ctx context.Context, x, y *Layered, b limit.Budget) (ok bool, witness alphabet.Word, err error) {
	return compare(ctx, &x.Automaton, &y.Automaton, true, b)
}

// Includes reports whether x has every word of y. If not, the witness is the
// shortest word of y that x lacks, found as by [Equivalent].
func Includes(ctx context.Context, x, y *Cyclic, b limit.Budget) (ok bool, witness alphabet.Word, err error) {
	return compare(ctx, x.Automaton, y.Automaton, false, b)
}

// IncludesLayered is [Includes] for layered automata. It ignores costs, and the
// lengths may differ.
func IncludesLayered(ctx context.Context, x, y *Layered, b limit.Budget) (ok bool, witness alphabet.Word, err error) {
	return compare(ctx, &x.Automaton, &y.Automaton, false, b)
}

// compare looks for a word of y alone or, if both is set, of either alone.
func compare(ctx context.Context, x, y *nfa.Automaton, both bool, b limit.Budget) (bool, alphabet.Word, error) {
	if !x.Alphabet().Equal(y.Alphabet()) {
		return false, nil, errors.New("the automata have different alphabets")
	}
	type arrival struct {
		from   int32
		symbol alphabet.Symbol
	}
	m := budget.Start(ctx, b, "the comparison")
	var pairs intern.Table
	pairs.ID([]int32{0, 0})
	arrivals := []arrival{{}}
	for id := int32(0); int(id) < pairs.Len(); id++ {
		xs, inX := view(x, pairs.Key(id)[0])
		ys, inY := view(y, pairs.Key(id)[1])
		if inX != inY && (both || inY) {
			w := alphabet.Word{}
			for ; id > 0; id = arrivals[id].from {
				w = append(w, arrivals[id].symbol)
			}
			slices.Reverse(w)
			return false, w, nil
		}
		_ = m.Work(4 * (len(xs) + len(ys))) // a failure sticks, and Size reports it
		for len(xs)+len(ys) > 0 {
			s, to := min(firstSymbol(xs), firstSymbol(ys)), [2]int32{stuck, stuck}
			if firstSymbol(xs) == s {
				to[0], xs = int32(xs[0].To), xs[1:]
			}
			if firstSymbol(ys) == s {
				to[1], ys = int32(ys[0].To), ys[1:]
			} else if !both {
				continue
			}
			if _, fresh := pairs.ID(to[:]); fresh {
				arrivals = append(intern.Grow(arrivals, 1), arrival{id, s})
			}
		}
		if err := m.Size(pairs.Len(), pairs.Bytes()+int64(8*cap(arrivals))); err != nil {
			return false, nil, err
		}
	}
	return true, nil, nil
}

// stuck stands for the state after a missing transition, and follows every symbol.
const stuck = 1<<31 - 1

// view returns the transitions of q and whether it is final. Q may be missing.
func view(a *nfa.Automaton, q int32) ([]nfa.Edge, bool) {
	if int(q) >= a.States() {
		return nil, false
	}
	return a.Edges(nfa.State(q)), a.IsFinal(nfa.State(q))
}

func firstSymbol(edges []nfa.Edge) alphabet.Symbol {
	if len(edges) == 0 {
		return stuck
	}
	return edges[0].Symbol
}
