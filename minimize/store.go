package minimize

import (
	"cmp"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
)

// A ref points at a state or at a list, and adds a cost to all that it holds.
type ref struct {
	id   int32
	cost int64
}

var (
	none = ref{id: -1} // no words, or the list with no entries
	done = ref{id: 0}  // the state with only the empty word
)

func (r ref) plus(cost int64) ref {
	if r.id < 0 {
		return none
	}
	return ref{r.id, r.cost + cost}
}

type move struct {
	symbol alphabet.Symbol
	to     ref
}

// A store holds sets of words of one length each, as states of minimal automata.
// It keeps one copy of each state, whose cheapest word costs 0, so two sets are
// equal just when their states are. States know no position, and serve at any.
type store struct {
	meter    *budget.Meter
	weighted bool // whether keys hold costs
	states   intern.Table
	gaps     intern.Table // the differences of cost in the keys of memos
	unions   memo
	joins    memo
	moves    []move // a stack of states in the making
	key      []int32
}

func (s *store) bytes() int64 {
	return s.states.Bytes() + s.gaps.Bytes() + s.unions.bytes() + s.joins.bytes()
}

// withCost appends a cost to a key, if keys hold costs.
func (s *store) withCost(key []int32, cost int64) []int32 {
	if s.weighted {
		return intern.AppendCost(key, cost)
	}
	return key
}

// pairKey returns the key for an operation on a and b whose result depends on the
// difference of their costs.
func (s *store) pairKey(a, b ref) memoKey {
	if a.cost == b.cost {
		return memoKey{a.id, b.id, -1}
	}
	var key [2]int32
	gap, _ := s.gaps.ID(intern.AppendCost(key[:0], b.cost-a.cost))
	return memoKey{a.id, b.id, gap}
}

// first returns the first move in a state's key, and the rest of the key.
func (s *store) first(key []int32) (move, []int32) {
	if s.weighted {
		return move{alphabet.Symbol(key[0]), ref{key[1], intern.Cost(key[2:])}}, key[4:]
	}
	return move{alphabet.Symbol(key[0]), ref{id: key[1]}}, key[2:]
}

// push puts the moves of a state on the stack.
func (s *store) push(r ref) {
	if r.id < 0 {
		return
	}
	for key := s.states.Key(r.id); len(key) > 0; {
		var m move
		m, key = s.first(key)
		s.moves = append(s.moves, move{m.symbol, m.to.plus(r.cost)})
	}
}

// pop takes the moves above base off the stack, and returns their state. Moves on
// one symbol are united.
func (s *store) pop(base int) ref {
	if len(s.moves)-base > 1 {
		slices.SortFunc(s.moves[base:], func(x, y move) int { return cmp.Compare(x.symbol, y.symbol) })
		last := base
		for i := base + 1; i < len(s.moves); i++ {
			if m := s.moves[i]; m.symbol == s.moves[last].symbol {
				united := s.union(s.moves[last].to, m.to) // may move the stack
				s.moves[last].to = united
			} else {
				last++
				s.moves[last] = m
			}
		}
		s.moves = s.moves[:last+1]
	}
	moves := s.moves[base:]
	if s.moves = s.moves[:base]; len(moves) == 0 || s.meter.Work(len(moves)) != nil {
		return none
	}
	least := moves[0].to.cost
	for _, m := range moves[1:] {
		least = min(least, m.to.cost)
	}
	s.key = s.key[:0]
	for _, m := range moves {
		s.key = s.withCost(append(s.key, int32(m.symbol), m.to.id), m.to.cost-least)
	}
	id, fresh := s.states.ID(s.key)
	if fresh && id%checkEvery == 0 {
		s.check(0)
	}
	return ref{id, least}
}

const (
	// checkEvery is the number of new table entries between looks at the limits.
	checkEvery = 64
	// slack is how many states the store may hold for each that the budget
	// allows. Some are only steps on the way, and the result is checked exactly.
	slack = 4
)

func (s *store) check(extra int64) {
	_ = s.meter.Size(s.states.Len()/slack, s.bytes()+extra) // a failure sticks, and ends all recursion
}

// union returns the words of a and b, each at the lower of its costs.
func (s *store) union(a, b ref) ref {
	if a.id > b.id {
		a, b = b, a
	}
	switch a.id {
	case none.id:
		return b
	case b.id:
		return ref{a.id, min(a.cost, b.cost)}
	}
	key := s.pairKey(a, b)
	r, known := s.unions.get(key)
	if !known && s.meter.Err() == nil {
		base := len(s.moves)
		s.push(ref{id: a.id})
		s.push(b.plus(-a.cost))
		if r = s.pop(base); s.unions.put(key, r) {
			s.check(0)
		}
	}
	return r.plus(a.cost)
}

// join returns each word of a followed by each word of b.
func (s *store) join(a, b ref) ref {
	switch {
	case a.id == none.id, b.id == done.id:
		return a.plus(b.cost)
	case b.id == none.id, a.id == done.id:
		return b.plus(a.cost)
	}
	key := memoKey{a.id, b.id}
	r, known := s.joins.get(key)
	if !known && s.meter.Err() == nil {
		base := len(s.moves)
		s.push(ref{id: a.id})
		for i := base; i < len(s.moves); i++ {
			joined := s.join(s.moves[i].to, ref{id: b.id}) // may move the stack
			s.moves[i].to = joined
		}
		if r = s.pop(base); s.joins.put(key, r) {
			s.check(0)
		}
	}
	return r.plus(a.cost + b.cost)
}
