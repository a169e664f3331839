package pipeline

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/explain"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

const (
	short           = 1 << 17 // states, which take some hundredths of a second to make
	fewParts        = 12      // whose tuple usually packs into one machine word
	transitionBytes = 16
)

// intersect returns the product of the parts. A [*nfa.ProductError] names one of them.
func (j Job) intersect(ctx context.Context, parts []*dfa.Layered) (*dfa.Layered, error) {
	fewer, err := j.merge(ctx, parts)
	if err != nil {
		return nil, err
	}
	a, err := j.product(ctx, fewer)
	var large, own *nfa.ProductError
	if !errors.As(err, &large) || len(fewer) == len(parts) {
		return a, err
	}
	// A merged part is no one rule, so a short run on the given parts finds which to blame.
	if a, err = dfa.IntersectLayered(ctx, parts, budget.AtMost(j.Budget, 2*short)); errors.As(err, &own) {
		own.Err = large.Err
	}
	return a, err
}

// merge shortens a long list of parts, since each state of a product costs a step in
// every part. It stops once a round takes off no more than an eighth of them.
func (j Job) merge(ctx context.Context, parts []*dfa.Layered) ([]*dfa.Layered, error) {
	for len(parts) > fewParts {
		fewer, err := j.mergePairs(ctx, parts)
		if err != nil || 8*len(fewer) >= 7*len(parts) {
			return fewer, err
		}
		parts = fewer
	}
	return parts, nil
}

// mergePairs intersects neighbours in size where that adds no states, as with two
// forbidden sequences.
func (j Job) mergePairs(ctx context.Context, parts []*dfa.Layered) ([]*dfa.Layered, error) {
	var merged []*dfa.Layered
	rest := slices.SortedStableFunc(slices.Values(parts), func(x, y *dfa.Layered) int { return x.States() - y.States() })
	for len(rest) > 1 {
		both, err := dfa.IntersectLayered(ctx, rest[:2], budget.AtMost(j.Budget, rest[0].States()+rest[1].States()))
		if large := new(nfa.ProductError); errors.As(err, &large) {
			merged, rest = append(merged, rest[0]), rest[1:]
			continue
		} else if err != nil {
			return nil, err
		}
		if both, err = minimize.Layered(ctx, both, j.Budget); err != nil {
			return nil, err
		}
		merged, rest = append(merged, both), rest[2:]
	}
	return append(merged, rest...), nil
}

// product intersects the parts all at once. If the result is not small, it first looks
// for quick proof that it is empty, or that it is past a limit.
func (j Job) product(ctx context.Context, parts []*dfa.Layered) (*dfa.Layered, error) {
	a, err := dfa.IntersectLayered(ctx, parts, budget.AtMost(j.Budget, 2*short))
	var large *nfa.ProductError
	if !errors.As(err, &large) {
		return a, err
	}
	if few := j.decisive(ctx, parts); len(few) < len(parts) {
		return dfa.IntersectLayered(ctx, few, j.Budget)
	}
	if _, _, err := forecast(ctx, parts, j.Budget); errors.As(err, &large.Err) {
		return nil, large
	}
	return dfa.IntersectLayered(ctx, parts, j.Budget)
}

// decisive returns a few of the parts if a short search shows that those share no
// word, and otherwise all. A long product can reach a limit before it runs dry.
func (j Job) decisive(ctx context.Context, parts []*dfa.Layered) []*dfa.Layered {
	if len(parts) < 3 || !slices.ContainsFunc(parts, func(a *dfa.Layered) bool { return a.States() > short/16 }) {
		return parts
	}
	conflict, _ := explain.Conflict(ctx, plain(parts), budget.AtMost(j.Budget, short)) // there is none after a failure
	if conflict == nil {
		return parts
	}
	var few []*dfa.Layered
	for _, i := range conflict {
		few = append(few, parts[i])
	}
	return few
}

// forecast counts the states and transitions that the product of the parts would
// make, dead ones too, and fails once those alone are past the budget. No part may
// be empty.
//
// It makes the tuples of all parts but the largest, and keeps with each a bit set
// of the largest part's states. So a transition costs one bit, not one hash. Where
// the sets are too sparse for that to pay, it stops, and the counts fall short.
func forecast(ctx context.Context, parts []*dfa.Layered, b limit.Budget) (states, transitions int, err error) {
	const mostCells = 1 << 22 // in one layer's bit sets, or in its table of moves
	others := slices.Clone(parts)
	slices.SortStableFunc(others, func(x, y *dfa.Layered) int { return y.States() - x.States() })
	largest, others, k := others[0], others[1:], others[0].Alphabet().Len()
	m := budget.Start(ctx, b, "the intersection")
	now, next, tuple := new(intern.Table), new(intern.Table), make([]int32, len(others))
	now.ID(tuple)
	sets, words, nextSets, moves, tuples := []uint64{1}, 1, []uint64{}, []int32{}, 0
	states = 1
	for layer := range largest.Length() {
		first, end := largest.Layer(layer)
		_, nextEnd := largest.Layer(layer + 1)
		width, nextWords := int(end-first), int(nextEnd-end+63)/64
		if tuples += now.Len(); width*k > mostCells || tuples > short+states/2 {
			break
		}
		moves = slices.Grow(moves[:0], width*k)[:width*k] // by symbol, then by state: its target's place + 1
		clear(moves)
		for q := first; q < end; q++ {
			for _, e := range largest.Edges(q) {
				moves[int(e.Symbol)*width+int(q-first)] = int32(e.To-end) + 1
			}
		}
		for id := range now.Len() {
			from, set := now.Key(int32(id)), sets[id*words:][:words]
			for s := range alphabet.Symbol(k) {
				if !step(others, tuple, from, s) {
					continue
				}
				target, fresh := next.ID(tuple)
				if fresh {
					nextSets = append(nextSets, make([]uint64, nextWords)...)
				}
				made, taken := image(nextSets[int(target)*nextWords:], set, moves[int(s)*width:])
				states, transitions = states+made, transitions+taken
			}
			_ = m.Work(k * (words + len(parts))) // a failure sticks, and Size reports it
			if err := m.Size(states, transitionBytes*int64(transitions)); err != nil || len(nextSets)+next.Len()*len(parts) > mostCells {
				return states, transitions, err
			}
		}
		now, next, sets, nextSets, words = next, now, nextSets, sets[:0], nextWords
		next.Reset()
	}
	return states, transitions, nil
}

// step sets to the states that s leads to, and reports whether every part has one.
func step(parts []*dfa.Layered, to, from []int32, s alphabet.Symbol) bool {
	for i, a := range parts {
		q, ok := a.Next(nfa.State(from[i]), s)
		if to[i] = int32(q); !ok {
			return false
		}
	}
	return true
}

// image adds the targets of a set's states to another set. It returns how many of
// them are new there, and how many states had one.
func image(to, from []uint64, moves []int32) (made, taken int) {
	for i, word := range from {
		for ; word != 0; word &= word - 1 {
			if q := moves[64*i+bits.TrailingZeros64(word)] - 1; q >= 0 {
				made, taken = made+int(^to[q>>6]>>(q&63)&1), taken+1
				to[q>>6] |= 1 << (q & 63)
			}
		}
	}
	return made, taken
}
