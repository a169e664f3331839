package pattern

import (
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/machine"
)

// A Run bounds the length of each unbroken run of symbols from a set.
type Run struct {
	Symbols alphabet.Set
	Length  cfg.Range
}

// A Change permits any symbol of To straight after any symbol of From.
type Change struct{ From, To alphabet.Set }

// Stretch matches the words whose runs all have a length in their range, the
// first and last too. Symbols in no run are free, and the sets may overlap. If
// any changes are given, two different symbols may be neighbours only as one of
// them permits (Pesant 2001).
//
// On a ring, a run that fills the whole word never ends, and so its range must
// be open.
func Stretch(runs []Run, changes ...Change) *Pattern {
	var parts []*Pattern
	for _, r := range runs {
		parts = append(parts, runLengths(r))
	}
	if len(changes) > 0 {
		parts = append(parts, permitted(slices.Clone(changes)))
	}
	return All(parts...)
}

// runLengths keeps the length of the run in hand.
func runLengths(r Run) *Pattern {
	complete := func(state []int32) bool { return state[0] == 0 || r.Length.Has(int(state[0])) }
	return local(fixed(machine.Machine{
		Name: "the length of a run", Start: []int32{0}, Accepts: complete,
		Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
			switch length := int(from[0]); {
			case !r.Symbols.Has(s):
				return append(to, 0), complete(from)
			case r.Length.Max >= cfg.Unbounded && length >= max(r.Length.Min, 1):
				return append(to, from[0]), true
			default:
				return append(to, from[0]+1), length < r.Length.Max
			}
		},
	}))
}

// permitted keeps the last symbol.
func permitted(changes []Change) *Pattern {
	return local(fixed(machine.Machine{
		Name: "the permitted changes", Start: []int32{-1},
		Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
			last := alphabet.Symbol(from[0])
			permits := func(c Change) bool { return c.From.Has(last) && c.To.Has(s) }
			return append(to, int32(s)), last < 0 || last == s || slices.ContainsFunc(changes, permits)
		},
	}))
}

// Contiguity matches the words in which the symbols from the set, if there are
// any, stand together in one run.
func Contiguity(set alphabet.Set) *Pattern {
	const before, during, after = 0, 1, 2
	return fixed(machine.Machine{
		Name: "contiguity", Start: []int32{before},
		Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
			switch {
			case set.Has(s):
				return append(to, during), from[0] != after
			case from[0] == before:
				return append(to, before), true
			}
			return append(to, after), true
		},
	})
}
