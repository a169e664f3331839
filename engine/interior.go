package engine

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/automata/automata/model"
)

// maxDenseWidth is the widest domain kept as a bit set, which then takes 8 KiB.
const maxDenseWidth = 1 << 16

// An interior records the values that are missing between the bounds of a large
// variable. A nil interior has none. It knows nothing of the current bounds, so
// every argument must lie within them; as bounds are values, scans then end.
type interior struct {
	base  int
	words []uint64         // the values present, if the domain is dense
	holes []model.Interval // otherwise those absent: ascending and disjoint
}

func newInterior(d model.Domain) *interior {
	in := &interior{base: d.Min()}
	runs := d.Intervals()
	if width := d.Max() - d.Min(); width < maxDenseWidth {
		in.words = make([]uint64, width/64+1)
		for _, r := range runs {
			in.eachWord(r.Lo, r.Hi, func(word *uint64, mask uint64) { *word |= mask })
		}
		return in
	}
	for i, r := range runs[1:] {
		in.holes = append(in.holes, model.Interval{Lo: runs[i].Hi + 1, Hi: r.Lo - 1})
	}
	return in
}

// eachWord visits the words that hold lo to hi, with the mask of those values.
func (in *interior) eachWord(lo, hi int, visit func(word *uint64, mask uint64)) {
	for lo, hi = lo-in.base, hi-in.base; lo <= hi; lo = (lo | 63) + 1 {
		visit(&in.words[lo>>6], bitRange(lo&63, min(hi, lo|63)&63))
	}
}

// search returns the index of the first hole that ends at v or later.
func (in *interior) search(v int) int {
	return sort.Search(len(in.holes), func(i int) bool { return in.holes[i].Hi >= v })
}

// next returns the first value present from v upwards.
func (in *interior) next(v int) int {
	if in == nil {
		return v
	}
	if in.words == nil {
		for i := in.search(v); i < len(in.holes) && in.holes[i].Lo <= v; i++ {
			v = in.holes[i].Hi + 1
		}
		return v
	}
	for i := v - in.base; ; i = (i | 63) + 1 {
		if rest := in.words[i>>6] >> uint(i&63); rest != 0 {
			return in.base + i + bits.TrailingZeros64(rest)
		}
	}
}

// previous returns the first value present from v downwards.
func (in *interior) previous(v int) int {
	if in == nil {
		return v
	}
	if in.words == nil {
		for i := in.search(v); i >= 0 && i < len(in.holes) && in.holes[i].Lo <= v && v <= in.holes[i].Hi; i-- {
			v = in.holes[i].Lo - 1
		}
		return v
	}
	for i := v - in.base; ; i = i&^63 - 1 {
		if rest := in.words[i>>6] << uint(63-i&63); rest != 0 {
			return in.base + i - bits.LeadingZeros64(rest)
		}
	}
}

// count returns how many of the values lo to hi are present.
func (in *interior) count(lo, hi int) int {
	n := hi - lo + 1
	switch {
	case in == nil:
	case in.words == nil:
		for i := in.search(lo); i < len(in.holes) && in.holes[i].Lo <= hi; i++ {
			n -= min(hi, in.holes[i].Hi) - max(lo, in.holes[i].Lo) + 1
		}
	default:
		n = 0
		in.eachWord(lo, hi, func(word *uint64, mask uint64) { n += bits.OnesCount64(*word & mask) })
	}
	return n
}

// window returns the values lo to hi, at most 64 of them, with lo at bit 0.
func (in *interior) window(lo, hi int) uint64 {
	present := bitRange(0, hi-lo)
	switch {
	case in == nil:
	case in.words == nil:
		for i := in.search(lo); i < len(in.holes) && in.holes[i].Lo <= hi; i++ {
			present &^= bitRange(max(lo, in.holes[i].Lo)-lo, min(hi, in.holes[i].Hi)-lo)
		}
	default:
		first, last, shift := (lo-in.base)>>6, (hi-in.base)>>6, uint(lo-in.base)&63
		present &= in.words[first]>>shift | in.words[last]<<(64-shift)
	}
	return present
}

// erase removes the values lo to hi, reversibly.
func (in *interior) erase(e *Engine, lo, hi int) {
	if in.words != nil {
		in.eachWord(lo, hi, func(word *uint64, mask uint64) { e.StoreUint64(word, *word&^mask) })
		return
	}
	// Each run of present values becomes a hole of its own. Holes are never
	// merged, so that undoing one is deleting it.
	for lo = in.next(lo); lo <= hi; lo = in.next(lo) {
		i, end := in.search(lo), hi
		if i < len(in.holes) {
			end = min(hi, in.holes[i].Lo-1)
		}
		in.holes = slices.Insert(in.holes, i, model.Interval{Lo: lo, Hi: end})
		if e.stamp != 0 {
			e.holes = append(e.holes, savedHole{in, i})
		}
	}
}
