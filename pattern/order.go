package pattern

import (
	"slices"
	"sort"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/machine"
)

// Precedence matches the words in which no symbol of a chain is used before the
// one ahead of it in that chain has been (Law and Lee 2004). A chain of two is
// precedence for a pair. One chain of all symbols breaks the symmetry between
// them, and a chain for each class of like symbols is partial precedence.
func Precedence(chains ...[]alphabet.Symbol) *Pattern {
	parts := make([]*Pattern, len(chains))
	for i, chain := range chains {
		rank := make(map[alphabet.Symbol]int32, len(chain))
		for j, s := range chain {
			if _, twice := rank[s]; twice {
				return invalid("symbol %d is twice in one chain of a precedence", s)
			}
			rank[s] = int32(j + 1)
		}
		parts[i] = fixed(machine.Machine{
			Name: "the precedence", Start: []int32{0}, // the highest rank used so far
			Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
				return append(to, max(from[0], rank[s])), rank[s] <= from[0]+1
			},
		})
	}
	return jointly(parts)
}

// An Order says on which side of a fixed word the words of [Lex] lie.
type Order int

// The orders.
const (
	Less Order = iota
	AtMost
	AtLeast
	Greater
)

// Lex matches the words that stand in the given order to bound, as in a
// dictionary: by the alphabet's order, with a word before its extensions. It has
// a state for each position of the bound.
func Lex(order Order, bound alphabet.Word) *Pattern {
	if order < Less || order > Greater {
		return invalid("%d is not an order", order)
	}
	const decided = -1 // in place of the length of the common prefix
	bound = slices.Clone(bound)
	before, equal := order <= AtMost, order == AtMost || order == AtLeast
	return fixed(machine.Machine{
		Name: "the lexicographic order", Start: []int32{0},
		Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
			switch i := int(from[0]); {
			case i == decided:
				return append(to, decided), true
			case i < len(bound) && s == bound[i]:
				return append(to, from[0]+1), true
			default:
				return append(to, decided), before == (i < len(bound) && s < bound[i])
			}
		},
		Accepts: func(state []int32) bool {
			if int(state[0]) == len(bound) {
				return equal
			}
			return state[0] == decided || before
		},
	})
}

// Table matches the given words and no others. Minimising their trie shares
// their endings as well as their beginnings.
func Table(words ...alphabet.Word) *Pattern {
	rows := make([]alphabet.Word, len(words))
	for i, w := range words {
		rows[i] = slices.Clone(w)
	}
	slices.SortFunc(rows, slices.Compare)
	// A state is a depth, and the span of rows that share the prefix read.
	return fixed(machine.Machine{
		Name: "the table", Start: []int32{0, 0, int32(len(rows))},
		Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
			depth, span := int(from[0]), rows[from[1]:from[2]]
			find := func(s alphabet.Symbol) int32 {
				return from[1] + int32(sort.Search(len(span), func(i int) bool { return len(span[i]) > depth && span[i][depth] >= s }))
			}
			first, end := find(s), find(s+1)
			return append(to, from[0]+1, first, end), first < end
		},
		Accepts: func(state []int32) bool { return state[1] < state[2] && len(rows[state[1]]) == int(state[0]) },
	})
}
