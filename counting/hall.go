package counting

import (
	"cmp"
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// hall is the bounds propagator of López-Ortiz, Quimper, Tromp and van Beek. It is
// written for lower bounds; upper bounds are the same on negated values.
type hall struct {
	vars  []model.Var
	sides [2]side

	// The distinct ends of the ranges cut the values into buckets. Bucket k runs from
	// ends[k-1] up to ends[k], not included.
	ends   []int
	room   []int   // by bucket: its values that are not given out
	full   []int32 // joins each full bucket to the next with room, which points back
	inHall []int32 // joins each end in a Hall interval to that interval's end
}

// A side sees the values times its sign. Its orders are nearly right at the next run.
type side struct {
	sign         int
	ranges       []span
	byLow, byEnd []int32
}

// A span is the values from low up to end, not included, and their places in ends.
type span struct {
	low, end         int
	lowRank, endRank int32
}

func postHall(e *engine.Engine, vars []model.Var) {
	n := len(vars)
	if n == 0 {
		return
	}
	h := &hall{vars: vars, room: make([]int, 2*n+2), full: make([]int32, 2*n+2), inHall: make([]int32, 2*n+2)}
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	for k, sign := range [...]int{1, -1} {
		h.sides[k] = side{sign, make([]span, n), slices.Clone(order), slices.Clone(order)}
	}
	e.Post(h, engine.Watch{Bounds: vars, Priority: engine.Slow})
}

func (h *hall) Propagate(e *engine.Engine) bool {
	return h.raise(e, &h.sides[0]) && h.raise(e, &h.sides[1])
}

// rank reads the ranges, and lists their ends between two sentinels.
func (h *hall) rank(e *engine.Engine, s *side) {
	for i, x := range h.vars {
		a, b := s.sign*e.Min(x), s.sign*e.Max(x)
		s.ranges[i] = span{low: min(a, b), end: max(a, b) + 1}
	}
	slices.SortFunc(s.byLow, func(i, j int32) int { return cmp.Compare(s.ranges[i].low, s.ranges[j].low) })
	slices.SortFunc(s.byEnd, func(i, j int32) int { return cmp.Compare(s.ranges[i].end, s.ranges[j].end) })
	h.ends = append(h.ends[:0], s.ranges[s.byLow[0]].low-2)
	place := func(v int) int32 {
		if v != h.ends[len(h.ends)-1] {
			h.ends = append(h.ends, v)
		}
		return int32(len(h.ends) - 1)
	}
	lows := s.byLow
	for _, i := range s.byEnd {
		for ; len(lows) > 0 && s.ranges[lows[0]].low <= s.ranges[i].end; lows = lows[1:] {
			s.ranges[lows[0]].lowRank = place(s.ranges[lows[0]].low)
		}
		s.ranges[i].endRank = place(s.ranges[i].end)
	}
	place(h.ends[len(h.ends)-1] + 2)
}

// raise gives each range, by rising end, its least value that is left. A range whose
// end is then reached closes a Hall interval, and later ranges start after it.
func (h *hall) raise(e *engine.Engine, s *side) bool {
	h.rank(e, s)
	for k := 1; k < len(h.ends); k++ {
		h.full[k], h.inHall[k], h.room[k] = int32(k-1), int32(k-1), h.ends[k]-h.ends[k-1]
	}
	for _, i := range s.byEnd {
		low, end := s.ranges[i].lowRank, s.ranges[i].endRank
		bucket := root(h.full, low+1)
		start := h.full[bucket]
		if h.room[bucket]--; h.room[bucket] == 0 {
			h.full[bucket] = bucket + 1
			bucket = root(h.full, bucket+1)
			h.full[bucket] = start
		}
		compress(h.full, low+1, bucket, bucket)
		spare := h.room[bucket] - (h.ends[bucket] - h.ends[end])
		if spare < 0 {
			return false
		}
		if h.inHall[low] > low {
			after := root(h.inHall, low)
			compress(h.inHall, low, after, after)
			if s.sign > 0 && !e.SetMin(h.vars[i], h.ends[after]) || s.sign < 0 && !e.SetMax(h.vars[i], -h.ends[after]) {
				return false
			}
		}
		if spare == 0 {
			compress(h.inHall, h.inHall[end], start-1, end)
			h.inHall[end] = start - 1
		}
	}
	return true
}

// root follows links from k for as long as they lead up.
func root(links []int32, k int32) int32 {
	for links[k] > k {
		k = links[k]
	}
	return k
}

// compress points every link on the path from k to stop, not included, at target.
func compress(links []int32, k, stop, target int32) {
	for k != stop {
		k, links[k] = links[k], target
	}
}
