// Package alphabet holds the vocabulary that every other package shares:
// symbols, their names, sets of symbols, and words.
package alphabet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Symbol is a place in an [Alphabet], counted from 0. It is also the value
// that a sequence variable takes on the engine.
type Symbol int32

// A Word is a sequence of symbols.
type Word []Symbol

// An Alphabet is an ordered list of distinct names. It is immutable.
type Alphabet struct {
	names []string
	index map[string]Symbol
}

// New returns the alphabet with these names, in this order. A name is any
// text that is not empty.
func New(names ...string) (*Alphabet, error) {
	a := &Alphabet{names: slices.Clone(names), index: make(map[string]Symbol, len(names))}
	for i, name := range names {
		if name == "" {
			return nil, fmt.Errorf("symbol %d has no name", i+1)
		}
		if _, twice := a.index[name]; twice {
			return nil, fmt.Errorf("symbol %q is listed twice", name)
		}
		a.index[name] = Symbol(i)
	}
	return a, nil
}

// Numbers returns the alphabet of k symbols named "0", "1" and so on.
func Numbers(k int) *Alphabet {
	a := &Alphabet{index: map[string]Symbol{}}
	for i := range k {
		a.names = append(a.names, strconv.Itoa(i))
		a.index[a.names[i]] = Symbol(i)
	}
	return a
}

// Len returns the number of symbols.
func (a *Alphabet) Len() int { return len(a.names) }

// Name returns the name of s, which must belong to a.
func (a *Alphabet) Name(s Symbol) string { return a.names[s] }

// Names returns the names of all symbols, in order.
func (a *Alphabet) Names() []string { return slices.Clone(a.names) }

// Lookup returns the symbol with the given name.
func (a *Alphabet) Lookup(name string) (Symbol, bool) {
	s, ok := a.index[name]
	return s, ok
}

// Equal reports whether a and b hold the same names in the same order.
func (a *Alphabet) Equal(b *Alphabet) bool { return a == b || slices.Equal(a.names, b.names) }

// All returns the set of all symbols.
func (a *Alphabet) All() Set {
	bits := make([]uint64, (a.Len()+63)/64)
	for i := range bits {
		bits[i] = ^uint64(0) >> max(0, (i+1)*64-a.Len())
	}
	return Set{bits}
}

// Domains returns n domains that each allow every symbol.
func (a *Alphabet) Domains(n int) []Set { return slices.Repeat([]Set{a.All()}, max(n, 0)) }

// Spell returns the name of each symbol of w.
func (a *Alphabet) Spell(w Word) []string {
	names := make([]string, len(w))
	for i, s := range w {
		names[i] = a.names[s]
	}
	return names
}

// Format returns w as a rule file writes it: names with spaces between them,
// or ε for the empty word.
func (a *Alphabet) Format(w Word) string {
	if len(w) == 0 {
		return "ε"
	}
	names := a.Spell(w)
	for i, name := range names {
		names[i] = Quote(name)
	}
	return strings.Join(names, " ")
}

// FormatSet returns s as a rule file writes it: one name, or names in square
// brackets.
func (a *Alphabet) FormatSet(s Set) string {
	switch members := s.Symbols(); len(members) {
	case 0:
		return "[]"
	case 1:
		return a.Format(members)
	default:
		return "[" + a.Format(members) + "]"
	}
}
