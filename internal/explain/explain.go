// Package explain says why automata reject: where in a word, or which of several
// rules cannot be kept together.
package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Fault returns the first stretch w[from:to] that a rejects whatever surrounds it,
// and that cannot be shortened at either end. The word must have a's length. If a
// accepts it, or accepts nothing, the stretch is empty. The time is linear in a.
func Fault(a *dfa.Layered, w alphabet.Word) (from, to int) {
	if a.IsEmpty() {
		return 0, 0
	}
	for q, ok := nfa.State(0), true; ok; to++ {
		if to == len(w) {
			return 0, 0
		}
		q, ok = a.Next(q, w[to])
	}
	// Every state lies on a word, so the stretch is at fault once no state reads it.
	reads := make([]bool, a.States())
	for from = to - 1; ; from-- {
		some := false
		for q, end := a.Layer(from); q < end; q++ {
			next, ok := a.Next(q, w[from])
			reads[q] = ok && (from == to-1 || reads[next])
			some = some || reads[q]
		}
		if !some {
			return from, to
		}
	}
}

// Conflict returns the indexes, in order, of some deterministic automata that share
// no word, but do share one if any is left out. It returns nil if all share a word.
//
// It tries single automata and pairs first. Then it adds automata, smallest first,
// until they conflict. The last one added is needed, and the search starts again
// with it. So the large ones are looked at only if the small ones agree.
func Conflict(ctx context.Context, parts []*nfa.Automaton, b limit.Budget) ([]int, error) {
	if few := smallConflict(ctx, parts, b); few != nil {
		return few, nil
	}
	candidates := make([]int, len(parts))
	for i := range candidates {
		candidates[i] = i
	}
	slices.SortStableFunc(candidates, func(i, j int) int { return cmp.Compare(parts[i].States(), parts[j].States()) })
	var needed []int
	for {
		// The first low-1 candidates agree with those needed, and the first added do not.
		low, added := 0, len(candidates)+1
		for low < added {
			try := (low + added) / 2
			if added > len(candidates) { // one more at a time, until there are many
				try = min(low+low/32*16, len(candidates))
			}
			var chosen []*nfa.Automaton
			for _, i := range slices.Concat(needed, candidates[:try]) {
				chosen = append(chosen, parts[i])
			}
			if ok, err := Share(ctx, chosen, b); err != nil {
				return nil, err
			} else if ok {
				low = try + 1
			} else {
				added = try
			}
		}
		if added > len(candidates) {
			return nil, nil
		}
		if added == 0 {
			slices.Sort(needed)
			return needed, nil
		}
		needed, candidates = append(needed, candidates[added-1]), candidates[:added-1]
	}
}

// smallConflict returns one automaton or two that conflict, if a short search finds them.
func smallConflict(ctx context.Context, parts []*nfa.Automaton, b limit.Budget) []int {
	const (
		many  = 32      // automata, past which there are too many pairs
		short = 1 << 17 // states, which take some hundredths of a second
	)
	b = budget.AtMost(b, short)
	for i := range parts {
		if ok, err := Share(ctx, parts[i:i+1], b); !ok && err == nil {
			return []int{i}
		}
	}
	for i := 0; i < len(parts) && len(parts) <= many; i++ {
		for j := range i {
			if ok, err := Share(ctx, []*nfa.Automaton{parts[j], parts[i]}, b); !ok && err == nil {
				return []int{j, i}
			}
		}
	}
	return nil
}

// Share reports whether deterministic automata have a word in common. It searches
// their product depth first, and stops at the first.
func Share(ctx context.Context, parts []*nfa.Automaton, b limit.Budget) (bool, error) {
	if len(parts) == 0 || slices.ContainsFunc(parts, func(a *nfa.Automaton) bool { return a.States() == 0 }) {
		return len(parts) == 0, nil
	}
	m := budget.Start(ctx, b, "the search for conflicting rules")
	var seen intern.Table
	to := make([]int32, len(parts))
	seen.ID(to)
	for stack := []int32{0}; len(stack) > 0; {
		from, final := seen.Key(stack[len(stack)-1]), true
		stack = stack[:len(stack)-1]
		for i, a := range parts {
			final = final && a.IsFinal(nfa.State(from[i]))
		}
		if final {
			return true, nil
		}
		edges := parts[0].Edges(nfa.State(from[0]))
	symbols:
		for _, e := range edges {
			for i, a := range parts {
				q, ok := (&dfa.Cyclic{Automaton: a}).Next(nfa.State(from[i]), e.Symbol)
				if to[i] = int32(q); !ok {
					continue symbols
				}
			}
			if id, fresh := seen.ID(to); fresh {
				stack = append(stack, id)
			}
		}
		_ = m.Work(len(edges) * len(parts)) // a failure sticks, and Size reports it
		if err := m.Size(seen.Len(), seen.Bytes()); err != nil {
			return false, err
		}
	}
	return false, nil
}
