package sequence

import (
	"encoding/binary"
	"slices"

	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/model"
)

// A tracker keeps one bound of a SEQUENCE: at most, or at least, count terms of each
// window equal symbol. Its state is the ages of the last count such terms, youngest
// first, where an age of width-1 stands for any that is out of the next window.
type tracker struct {
	symbol, count, width int
	atMost               bool
}

// atMost returns a tracker for "at most count of symbol". It counts the other symbol
// instead if that has fewer to remember.
func atMost(count, symbol, width int) tracker {
	if count <= width-count {
		return tracker{symbol, count, width, true}
	}
	return tracker{1 - symbol, max(width-count, 0), width, false}
}

// start appends the ages for the most harmless past.
func (t tracker) start(ages []int) []int {
	for age := range t.count {
		if t.atMost {
			age = t.width - 1
		}
		ages = append(ages, age)
	}
	return ages
}

// step appends to next the ages after reading symbol, and reports whether the window
// that ends there keeps the bound.
func (t tracker) step(next, ages []int, symbol int) ([]int, bool) {
	first, inside := len(next), 0
	if symbol == t.symbol {
		next, inside = append(next, 0), 1
	}
	for _, age := range ages {
		if age+1 < t.width {
			inside++
		}
		next = append(next, min(age+1, t.width-1))
	}
	return next[:first+t.count], t.atMost && inside <= t.count || !t.atMost && inside >= t.count
}

// lastOccurrences joins a state variable at each position by the transitions of the
// product of two trackers.
func (p *problem) lastOccurrences() {
	w := p.windows[0]
	if w.Min > w.Width || w.Max < 0 {
		p.Add(model.Clause{})
		return
	}
	upper, lower := atMost(w.Max, 1, w.Width), atMost(w.Width-w.Min, 0, w.Width)
	var states [][]int
	numbers := map[string]int{}
	number := func(ages []int) int {
		var key []byte
		for _, age := range ages {
			key = binary.AppendUvarint(key, uint64(age))
		}
		if _, ok := numbers[string(key)]; !ok {
			numbers[string(key)] = len(states)
			states = append(states, slices.Clone(ages))
		}
		return numbers[string(key)]
	}
	next := lower.start(upper.start(nil))
	number(next)
	var moves []int
	for q := 0; q < len(states); q++ {
		// A state costs its ages, and two tuples in each table.
		if !p.Reserve(float64(16*len(next)+len(p.terms)*build.TermBytes)) || !p.States(q+1) || !p.Step(len(next)+1) {
			return
		}
		for symbol := range 2 {
			var below, above bool
			next, below = upper.step(next[:0], states[q][:upper.count], symbol)
			next, above = lower.step(next, states[q][upper.count:], symbol)
			if below && above {
				moves = append(moves, q, symbol, number(next))
			}
		}
	}
	state := p.Const(0)
	for _, x := range p.terms {
		after := p.Fresh(0, len(states)-1)
		p.Add(model.Table{Vars: []model.Var{state, x, after}, Tuples: moves})
		state = after
	}
}
