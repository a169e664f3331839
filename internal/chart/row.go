package chart

import (
	"iter"
	"math/bits"

	"github.com/automata/automata/cfg"
)

// A Row is a set of positions: the ends of one name's spans from one start.
type Row struct {
	base  int // the number of the first word
	words []uint64
}

// IsEmpty reports whether r has no words. Rows of a chart have no zero word at
// either end, so for them this means no positions.
func (r Row) IsEmpty() bool { return len(r.words) == 0 }

// Has reports whether r holds j.
func (r Row) Has(j int) bool {
	w := uint(j>>6 - r.base)
	return w < uint(len(r.words)) && r.words[w]>>(j&63)&1 != 0
}

// Bounds returns the least and the greatest position of a row that is not empty.
func (r Row) Bounds() cfg.Range {
	last := len(r.words) - 1
	return cfg.Range{
		Min: r.base<<6 + bits.TrailingZeros64(r.words[0]),
		Max: (r.base+last)<<6 + bits.Len64(r.words[last]) - 1,
	}
}

// Covers reports whether r holds every position in a range that is not empty.
func (r Row) Covers(in cfg.Range) bool {
	if in.Min>>6 < r.base || in.Max>>6 >= r.base+len(r.words) {
		return false
	}
	for w := in.Min >> 6; w <= in.Max>>6; w++ {
		if mask(w, in)&^r.words[w-r.base] != 0 {
			return false
		}
	}
	return true
}

// Within yields the positions of r that are in the range, least first.
func (r Row) Within(in cfg.Range) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, last := r.overlap(in); w <= last; w++ {
			for x := r.words[w-r.base] & mask(w, in); x != 0; x &= x - 1 {
				if !yield(w<<6 + bits.TrailingZeros64(x)) {
					return
				}
			}
		}
	}
}

// All yields the positions of r, least first.
func (r Row) All() iter.Seq[int] { return r.Within(cfg.Range{Max: cfg.Unbounded}) }

// overlap returns the first and last word that r and the range share.
func (r Row) overlap(in cfg.Range) (first, last int) {
	if in.IsEmpty() {
		return 0, -1
	}
	return max(r.base, in.Min>>6), min(r.base+len(r.words)-1, in.Max>>6)
}

// mask returns the bits of word w, which the range touches, that are in it.
func mask(w int, in cfg.Range) uint64 {
	m := ^uint64(0)
	if w == in.Min>>6 {
		m <<= in.Min & 63
	}
	if w == in.Max>>6 {
		m &= ^uint64(0) >> (63 - in.Max&63)
	}
	return m
}

func (r Row) trim() Row {
	for len(r.words) > 0 && r.words[0] == 0 {
		r.base, r.words = r.base+1, r.words[1:]
	}
	for len(r.words) > 0 && r.words[len(r.words)-1] == 0 {
		r.words = r.words[:len(r.words)-1]
	}
	return r
}

var one = func() (words [64]uint64) {
	for i := range words {
		words[i] = 1 << i
	}
	return words
}()

// single returns the row that holds only j.
func single(j int) Row { return Row{j >> 6, one[j&63:][:1]} }
