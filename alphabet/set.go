package alphabet

import (
	"iter"
	"math/bits"
	"slices"
)

// A Set is an immutable set of symbols. The zero Set is empty.
type Set struct {
	bits []uint64 // the last word is never zero
}

// SetOf returns the set of the given symbols. It leaves out negative ones.
func SetOf(symbols ...Symbol) Set {
	var words []uint64
	for _, s := range symbols {
		if s < 0 {
			continue
		}
		if need := int(s)/64 + 1; need > len(words) {
			words = append(words, make([]uint64, need-len(words))...)
		}
		words[s/64] |= 1 << (s % 64)
	}
	return Set{words}
}

// Has reports whether s holds the symbol.
func (s Set) Has(symbol Symbol) bool {
	i := uint(symbol) / 64
	return i < uint(len(s.bits)) && s.bits[i]>>(uint(symbol)%64)&1 != 0
}

// Len returns the number of symbols in s.
func (s Set) Len() int {
	n := 0
	for _, w := range s.bits {
		n += bits.OnesCount64(w)
	}
	return n
}

// All yields the symbols of s in order.
func (s Set) All() iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		for i, w := range s.bits {
			for ; w != 0; w &= w - 1 {
				if !yield(Symbol(i*64 + bits.TrailingZeros64(w))) {
					return
				}
			}
		}
	}
}

// Symbols returns the symbols of s in order.
func (s Set) Symbols() []Symbol { return slices.Collect(s.All()) }

// Equal reports whether s and t hold the same symbols.
func (s Set) Equal(t Set) bool { return slices.Equal(s.bits, t.bits) }

// Union returns the symbols that are in s or in t.
func (s Set) Union(t Set) Set { return s.combine(t, func(a, b uint64) uint64 { return a | b }) }

// Intersect returns the symbols that are in both s and t.
func (s Set) Intersect(t Set) Set { return s.combine(t, func(a, b uint64) uint64 { return a & b }) }

// Difference returns the symbols that are in s and not in t.
func (s Set) Difference(t Set) Set { return s.combine(t, func(a, b uint64) uint64 { return a &^ b }) }

func (s Set) combine(t Set, op func(a, b uint64) uint64) Set {
	words := make([]uint64, max(len(s.bits), len(t.bits)))
	copy(words, s.bits)
	for i := range words {
		var other uint64
		if i < len(t.bits) {
			other = t.bits[i]
		}
		words[i] = op(words[i], other)
	}
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	return Set{words}
}
