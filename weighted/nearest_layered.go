package weighted

import "github.com/automata/automata/nfa"

// A layeredSearch holds, for each state and index i, the distance from given[i:]
// to the words that lead from the state to the end (Wagner, "Order-n Correction for
// Regular Languages").
type layeredSearch struct {
	search
	a         *nfa.Layered
	distances []int32
}

// band returns the distances of q, by place in the band of its layer.
func (s *layeredSearch) band(q nfa.State) []int32 { return s.distances[int(q)*s.width:][:s.width] }

func (s *layeredSearch) run() (_ *Repair, err error) {
	if s.distances, err = s.table(int64(s.a.States()) * int64(s.width)); err != nil {
		return nil, err
	}
	for layer := s.a.Length(); layer >= 0; layer-- {
		base, first, last := s.window(layer)
		for q, end := s.a.Layer(layer); q < end; q++ {
			own := blank(s.band(q))
			if q == s.a.Final() {
				own[len(s.given)-base] = 0
			}
			for _, e := range s.a.Edges(q) {
				next := s.band(e.To)
				for i := first; i <= last; i++ {
					own[i-base] = min(own[i-base], s.reading(e, next, i, i-base), inserting(next, i-base))
				}
			}
			for k := last - base; k > first-base; k-- {
				own[k-1] = min(own[k-1], own[k]+1)
			}
			if err := s.meter.Work(s.width * (1 + len(s.a.Edges(q)))); err != nil {
				return nil, err
			}
		}
	}
	s.trace()
	return &s.repair, nil
}

// reading returns the distance if e takes the place of given[i], which is at place
// k in the band. Next is the band of its target.
func (s *layeredSearch) reading(e nfa.Edge, next []int32, i, k int) int32 {
	switch {
	case i == len(s.given):
		return unreachable
	case s.given[i] == e.Symbol:
		return next[k]
	}
	return next[k] + 1
}

// inserting returns the distance if a transition takes the place of no symbol.
func inserting(next []int32, k int) int32 {
	if k == 0 {
		return unreachable
	}
	return next[k-1] + 1
}

// trace follows the distances from the start to the end.
func (s *layeredSearch) trace() {
	q, i := nfa.State(0), 0
step:
	for q != s.a.Final() {
		k := i - len(s.repair.Word) - s.low
		want := s.band(q)[k]
		for _, e := range s.a.Edges(q) {
			if s.reading(e, s.band(e.To), i, k) == want {
				s.put(i, e.Symbol)
				q, i = e.To, i+1
				continue step
			}
		}
		for _, e := range s.a.Edges(q) {
			if inserting(s.band(e.To), k) == want {
				s.insert(i, e.Symbol)
				q = e.To
				continue step
			}
		}
		s.delete(i, i+1)
		i++
	}
	s.delete(i, len(s.given))
}
