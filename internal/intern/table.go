// Package intern numbers distinct keys in flat arrays, which the garbage
// collector need not scan.
package intern

import (
	"math/bits"
	"slices"
)

// A Table numbers distinct slices of int32 from 0, in the order it first sees
// them. The zero Table is empty.
type Table struct {
	data  []int32
	ends  []int32  // key id ends at data[ends[id]]
	slots []uint64 // open addressing: 32 bits of hash, then id+1
}

// ID returns the number of key, and whether the key is new. It copies the key.
func (t *Table) ID(key []int32) (id int32, fresh bool) {
	if 4*len(t.ends) >= 3*len(t.slots) {
		t.grow()
	}
	h, mask := hash(key), uint64(len(t.slots)-1)
	i := h & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if s := t.slots[i]; s>>32 == h && slices.Equal(t.Key(int32(s)-1), key) {
			return int32(s) - 1, false
		}
	}
	t.data = append(Grow(t.data, len(key)), key...)
	t.ends = append(Grow(t.ends, 1), int32(len(t.data)))
	t.slots[i] = h<<32 | uint64(len(t.ends))
	return int32(len(t.ends) - 1), true
}

// Key returns the key with the given number. The caller must not change it. It
// stays valid until Reset.
func (t *Table) Key(id int32) []int32 {
	start := int32(0)
	if id > 0 {
		start = t.ends[id-1]
	}
	return t.data[start:t.ends[id]:t.ends[id]]
}

// Len returns the number of keys.
func (t *Table) Len() int { return len(t.ends) }

// Bytes returns the memory that t holds.
func (t *Table) Bytes() int64 { return int64(4*cap(t.data) + 4*cap(t.ends) + 8*cap(t.slots)) }

// Reset empties t and keeps its memory, in time linear in the number of keys.
func (t *Table) Reset() {
	if len(t.slots) > 64+16*len(t.ends) {
		t.slots = nil
	}
	clear(t.slots)
	t.data, t.ends = t.data[:0], t.ends[:0]
}

func (t *Table) grow() {
	old := t.slots
	t.slots = Slots[uint64](max(16, 2*len(old)))
	mask := uint64(len(t.slots) - 1)
	for _, s := range old {
		if s != 0 {
			i := s >> 32 & mask
			for t.slots[i] != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = s
		}
	}
}

// hash returns 32 well-mixed bits.
func hash(key []int32) uint64 {
	h := uint64(len(key)) + 0x2545f4914f6cdd1d
	for ; len(key) >= 2; key = key[2:] {
		h = mix(h ^ Pair(key[0], key[1]))
	}
	if len(key) == 1 {
		h = mix(h ^ uint64(uint32(key[0])))
	}
	return mix(h) >> 32
}

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

// Slots returns n zeros for a hash table. It writes them, because a probe reads
// before it stores, and a new page that is read first costs two page faults.
func Slots[E any](n int) []E {
	slots := make([]E, n)
	clear(slots)
	return slots
}

// Grow makes room for n more elements. Unlike append it keeps doubling when s
// is large, so a big table is copied twice in all and not five times.
func Grow[S ~[]E, E any](s S, n int) S {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make(S, 0, max(len(s)+n, 2*cap(s), 8)), s...)
}

// Pair packs two numbers into one.
func Pair(a, b int32) uint64 { return uint64(uint32(a))<<32 | uint64(uint32(b)) }

// AppendCost appends a cost to a key, as two elements.
func AppendCost(key []int32, cost int64) []int32 { return append(key, int32(cost>>32), int32(cost)) }

// Cost returns the cost that [AppendCost] put at the front of key.
func Cost(key []int32) int64 { return int64(Pair(key[0], key[1])) }
