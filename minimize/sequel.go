package minimize

import (
	"slices"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/internal/intern"
)

// sequels holds the lists that say what may follow a non-terminal: for each
// position at which it may end, least first, the state for the rest of the word. They
// are linked, with one copy of each cell, so they compare by number and share their tails.
type sequels struct {
	store   *store
	cells   intern.Table // end, state, next cell, and the next cell's cost
	merges  memo
	lasts   []int32 // the greatest end in each list
	entries []entry // a stack of lists in the making
}

type entry struct {
	end int
	to  ref
}

func (s *sequels) bytes() int64 { return s.cells.Bytes() + s.merges.bytes() + int64(4*cap(s.lasts)) }

// first returns the first entry of a list that has one, and the rest.
func (s *sequels) first(list ref) (entry, ref) {
	key := s.cells.Key(list.id)
	rest := ref{id: key[2]}
	if s.store.weighted {
		rest.cost = intern.Cost(key[3:])
	}
	return entry{int(key[0]), ref{key[1], list.cost}}, rest.plus(list.cost)
}

// prepend returns the list with an entry that ends before all of its own.
func (s *sequels) prepend(e entry, list ref) ref {
	var key [5]int32
	id, fresh := s.cells.ID(s.store.withCost(append(key[:0], int32(e.end), e.to.id, list.id), list.plus(-e.to.cost).cost))
	if fresh && list.id == none.id {
		s.lasts = append(intern.Grow(s.lasts, 1), int32(e.end))
	} else if fresh {
		s.lasts = append(intern.Grow(s.lasts, 1), s.lasts[list.id])
	}
	if _ = s.store.meter.Work(8); fresh && id%checkEvery == 0 { // a failure sticks, and ends all recursion
		s.store.check(s.bytes())
	}
	return ref{id, e.to.cost}
}

// pop takes the entries above base off the stack, and returns their list.
func (s *sequels) pop(base int) ref {
	list := none
	for _, e := range slices.Backward(s.entries[base:]) {
		list = s.prepend(e, list)
	}
	s.entries = s.entries[:base]
	return list
}

// from returns the entries of a list that end at or after a position.
func (s *sequels) from(list ref, least int) ref {
	for list.id != none.id {
		e, rest := s.first(list)
		if e.end >= least {
			break
		}
		list = rest
	}
	return list
}

// between returns the entries of a list whose ends are in a range.
func (s *sequels) between(list ref, in cfg.Range) ref {
	if list.id == none.id || in.IsEmpty() || int(s.lasts[list.id]) < in.Min {
		return none
	}
	if list = s.from(list, in.Min); int(s.lasts[list.id]) <= in.Max {
		return list
	}
	base := len(s.entries)
	for e, rest := s.first(list); e.end <= in.Max; e, rest = s.first(rest) {
		s.entries = append(s.entries, e)
	}
	return s.pop(base)
}

// within returns the entries of a list whose ends are in a row.
func (s *sequels) within(list ref, row chart.Row) ref {
	if row.IsEmpty() {
		return none
	}
	if list = s.between(list, row.Bounds()); list.id == none.id {
		return none
	}
	if e, _ := s.first(list); row.Covers(cfg.Range{Min: e.end, Max: int(s.lasts[list.id])}) {
		return list
	}
	base, whole := len(s.entries), true
	for rest := list; rest.id != none.id; {
		var e entry
		if e, rest = s.first(rest); row.Has(e.end) {
			s.entries = append(s.entries, e)
		} else {
			whole = false
		}
	}
	if whole {
		s.entries = s.entries[:base]
		return list
	}
	return s.pop(base)
}

// merge returns the list with the ends of both a and b. Where they share an end, their
// states are united.
func (s *sequels) merge(a, b ref) ref {
	if a.id > b.id {
		a, b = b, a
	}
	if a.id == none.id || a.id == b.id {
		return s.store.union(a, b) // which need not look inside them
	}
	key := s.store.pairKey(a, b)
	r, known := s.merges.get(key)
	if !known && s.store.meter.Err() == nil {
		x, y := ref{id: a.id}, b.plus(-a.cost)
		e, afterX := s.first(x)
		switch other, afterY := s.first(y); {
		case e.end < other.end:
			x = afterX
		case other.end < e.end:
			e, y = other, afterY
		default:
			e.to, x, y = s.store.union(e.to, other.to), afterX, afterY
		}
		if rest := s.merge(x, y); s.store.meter.Err() == nil {
			if r = s.prepend(e, rest); s.merges.put(key, r) {
				s.store.check(s.bytes())
			}
		}
	}
	return r.plus(a.cost)
}
