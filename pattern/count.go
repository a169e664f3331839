package pattern

import (
	"fmt"
	"math"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/internal/machine"
	"github.com/automata/automata/nfa"
)

// Among matches the words in which the number of symbols from the set is in the
// range. It has a state for each count up to the range's last finite end.
func Among(set alphabet.Set, count cfg.Range) *Pattern {
	var weights []int
	for s := range set.All() {
		weights = append(append(weights, make([]int, int(s)-len(weights))...), 1)
	}
	return Sum(weights, count)
}

// Exactly matches the words with exactly count symbols from the set.
func Exactly(set alphabet.Set, count int) *Pattern {
	return Among(set, cfg.Range{Min: count, Max: count})
}

// Sum matches the words whose symbols' weights add up to a total in the range,
// such as the hours worked. Weights are indexed by symbol; those left out are 0.
// A Min of -[cfg.Unbounded] is open. The automaton is the knapsack graph of Trick
// (2003), with a state for each partial sum. With weights of both signs it needs
// a length. Each weight must fit in 32 bits.
func Sum(weights []int, total cfg.Range) *Pattern {
	weights = slices.Clone(weights)
	t := tally{total: total}
	for _, w := range weights {
		if w < math.MinInt32 || w > math.MaxInt32 {
			return invalid("the weight %d does not fit in 32 bits", w)
		}
		t.least, t.most = min(t.least, int64(w)), max(t.most, int64(w))
	}
	return turnsFreely(stepwise(func(_ *compiler, longest int) (machine.Machine, error) {
		if t.least < 0 && t.most > 0 && longest == machine.Unknown {
			return machine.Machine{}, fmt.Errorf("%w, as its weights have both signs", ErrNeedsLength)
		}
		return machine.Machine{
			Name: "the running total", Start: []int32{0, 0}, Accepts: t.accepts,
			Step: func(to, from []int32, s alphabet.Symbol, left int) ([]int32, bool) {
				if int(s) >= len(weights) {
					return t.add(to, from, 0, left)
				}
				return t.add(to, from, int64(weights[s]), left)
			},
		}, nil
	}))
}

// A tally keeps a sum, as the first two numbers of a state.
type tally struct {
	total       cfg.Range
	least, most int64 // bounds on one term, with least ≤ 0 ≤ most
}

// settled replaces a sum that will end in range whatever follows.
const settled = math.MinInt64

// add appends the sum with one more term, unless it can no longer end in range.
func (t tally) add(to, from []int32, term int64, left int) ([]int32, bool) {
	sum := intern.Cost(from)
	if sum == settled {
		return intern.AppendCost(to, settled), true
	}
	sum += term
	lo, hi := sum+t.least*int64(left), sum+t.most*int64(left)
	if left == machine.Unknown {
		if lo, hi = sum, sum; t.least < 0 {
			lo = math.MinInt64
		}
		if t.most > 0 {
			hi = math.MaxInt64
		}
	}
	if t.above(lo) && t.below(hi) {
		sum = settled
	}
	return intern.AppendCost(to, sum), t.above(hi) && t.below(lo)
}

func (t tally) above(sum int64) bool {
	return t.total.Min <= -cfg.Unbounded || sum >= int64(t.total.Min)
}
func (t tally) below(sum int64) bool {
	return t.total.Max >= cfg.Unbounded || sum <= int64(t.total.Max)
}

func (t tally) accepts(state []int32) bool {
	sum := intern.Cost(state)
	return sum == settled || t.above(sum) && t.below(sum)
}

// CardPath matches the words in which the number of windows of the given width
// that match window is in the range. A state holds the count, and how far each
// open window has come.
func CardPath(window *Pattern, width int, count cfg.Range) *Pattern {
	if width < 1 || width > widest {
		return badWidth(width)
	}
	line := func(c *compiler, _ int) (machine.Machine, error) {
		if err := c.checkWidth(width); err != nil {
			return machine.Machine{}, err
		}
		a, err := c.layered(window, c.symbols.Domains(width))
		if err != nil {
			return machine.Machine{}, err
		}
		return windows(a, tally{total: count, most: 1}), nil
	}
	p := stepwise(line)
	p.wrap = turnsFreely(stepwise(func(c *compiler, longest int) (machine.Machine, error) {
		m, err := line(c, longest)
		return overlap(m, width-1), err
	})).wrap
	return p
}

// windows counts the factors that a accepts. After the tally, its state lists
// the states of a for the windows that can still match, newest first.
func windows(a *dfa.Layered, t tally) machine.Machine {
	return machine.Machine{
		Name: "the count of windows", Start: []int32{0, 0}, Accepts: t.accepts,
		Step: func(to, from []int32, s alphabet.Symbol, left int) ([]int32, bool) {
			to, matched := append(to, 0, 0), int64(0)
			for i := 1; i < len(from) && !a.IsEmpty(); i++ {
				q := nfa.State(0)
				if i > 1 {
					q = nfa.State(from[i])
				}
				if q, ok := a.Next(q, s); ok && q == a.Final() {
					matched = 1
				} else if ok {
					to = append(to, int32(q))
				}
			}
			_, ok := t.add(to[:0], from, matched, left)
			return to, ok
		},
	}
}

// overlap runs m on the word and then on extra more symbols, taken from its
// start again. Its state is how many symbols it has kept, those, and m's state.
func overlap(m machine.Machine, extra int) machine.Machine {
	return machine.Machine{
		Name: m.Name, Start: append([]int32{0}, m.Start...),
		Step: func(to, from []int32, s alphabet.Symbol, left int) ([]int32, bool) {
			kept := int(from[0])
			if to = append(to, from[:1+kept]...); kept < extra {
				to = append(to, int32(s))
				to[0]++
			}
			if left != machine.Unknown {
				left += extra
			}
			inner, ok := m.Step(to[len(to):], from[1+kept:], s, left)
			return append(to, inner...), ok
		},
		Accepts: func(state []int32) bool {
			head, inner, ok := state[1:1+state[0]], state[1+state[0]:], true
			for i := 0; ok && i < extra && len(head) > 0; i++ {
				inner, ok = m.Step(nil, inner, alphabet.Symbol(head[i%len(head)]), extra-i-1)
			}
			return ok && m.Accepts(inner)
		},
	}
}
