package minimize

import (
	"math/bits"

	"github.com/automata/automata/internal/intern"
)

// A memo remembers a ref for each key. A key and its ref lie side by side, so a look
// takes one trip to memory, which is most of what the direct route spends.
type memo struct {
	slots []slot  // open addressing
	costs []int64 // beside the slots, once some ref has a cost
	count int
}

type memoKey [3]int32

type slot struct {
	key memoKey
	id  int32 // plus two, so that 0 is a free slot
}

// place returns the slot that holds key, or the free one where it belongs.
func (m *memo) place(key memoKey) int {
	hi, lo := bits.Mul64(uint64(uint32(key[0]))<<32|uint64(uint32(key[1]))^uint64(key[2])*0xd6e8feb86659fd93, 0x9e3779b97f4a7c15)
	i := int((hi^lo)*0xd6e8feb86659fd93>>33) & (len(m.slots) - 1)
	for m.slots[i].id != 0 && m.slots[i].key != key {
		i = (i + 1) & (len(m.slots) - 1)
	}
	return i
}

func (m *memo) at(i int) ref {
	if m.costs == nil {
		return ref{id: m.slots[i].id - 2}
	}
	return ref{m.slots[i].id - 2, m.costs[i]}
}

func (m *memo) get(key memoKey) (r ref, known bool) {
	if m.count == 0 {
		return none, false
	}
	if i := m.place(key); m.slots[i].id != 0 {
		return m.at(i), true
	}
	return none, false
}

// put adds a new key, and reports whether it is time to look at the limits.
func (m *memo) put(key memoKey, r ref) (check bool) {
	if 4*m.count >= 3*len(m.slots) {
		old := *m
		*m = memo{slots: intern.Slots[slot](max(64, 2*len(old.slots)))}
		for i, s := range old.slots {
			if s.id != 0 {
				m.put(s.key, old.at(i))
			}
		}
	}
	if r.cost != 0 && m.costs == nil {
		m.costs = make([]int64, len(m.slots))
	}
	i := m.place(key)
	if m.slots[i] = (slot{key, r.id + 2}); r.cost != 0 {
		m.costs[i] = r.cost
	}
	m.count++
	return m.count%checkEvery == 0
}

func (m *memo) bytes() int64 { return int64(16*len(m.slots) + 8*len(m.costs)) }
