package dfa

import (
	"cmp"
	"container/heap"
	"context"
	"iter"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Words yields the words in dictionary order, each in time linear in its length.
func (a *Layered) Words() iter.Seq[alphabet.Word] {
	return func(yield func(alphabet.Word) bool) {
		if !a.IsEmpty() {
			a.complete(nil, 0, func(nfa.State, nfa.Edge) bool { return true }, yield)
		}
	}
}

// complete yields, in order, the words that start with prefix and go on from q by
// transitions that take allows. It reports whether yield wants more.
func (a *Layered) complete(prefix alphabet.Word, q nfa.State, take func(nfa.State, nfa.Edge) bool, yield func(alphabet.Word) bool) bool {
	if len(prefix) == a.Length() {
		return yield(append(alphabet.Word{}, prefix...))
	}
	prefix = slices.Grow(prefix, a.Length()-len(prefix))
	for _, e := range a.Edges(q) {
		if take(q, e) && !a.complete(append(prefix, e.Symbol), e.To, take, yield) {
			return false
		}
	}
	return true
}

// Cheapest yields the words by rising cost, and in dictionary order within one
// cost. It remembers each turn off a cheapest path that it has passed, so its
// memory grows with the words yielded. If that runs out it yields an error.
func (a *Layered) Cheapest(ctx context.Context, b limit.Budget) iter.Seq2[alphabet.Word, error] {
	return func(yield func(alphabet.Word, error) bool) {
		if a.IsEmpty() {
			return
		}
		m := budget.Start(ctx, b, "the list of cheapest words")
		rest, bytes := a.CostsToFinal(), int64(0)
		extra := func(q nfa.State, e nfa.Edge) int64 { return e.Cost + rest[e.To] - rest[q] }
		turns := &turnHeap{}
		now, prefix := turn{cost: rest[0]}, alphabet.Word(nil)
		var previous alphabet.Word // the last word with that prefix
		visit := func(w alphabet.Word) bool {
			seen := len(prefix) // the turns before this index are known
			if previous != nil {
				for previous[seen] == w[seen] {
					seen++
				}
				seen++ // the words part at a state that they share
			}
			previous, bytes = slices.Clone(w), bytes+4*int64(len(w))
			for i, q := 0, nfa.State(0); i < len(w); i++ {
				for _, e := range a.Edges(q) {
					if i >= seen && extra(q, e) > 0 {
						heap.Push(turns, turn{now.cost + extra(q, e), previous[:i], e.Symbol, e.To})
					}
				}
				q, _ = a.Next(q, w[i])
			}
			if turns.Len() == 0 {
				bytes = 0 // no turn holds on to a word
			}
			if err := m.Size(0, bytes+40*int64(cap(*turns))); err != nil || m.Work(len(w)) != nil {
				yield(nil, m.Err())
				return false
			}
			return yield(w, nil)
		}
		for a.complete(prefix, now.state, func(q nfa.State, e nfa.Edge) bool { return extra(q, e) == 0 }, visit) && turns.Len() > 0 {
			now, previous = heap.Pop(turns).(turn), nil
			prefix = append(slices.Clip(now.before), now.symbol)
		}
	}
}

// A turn is a step off the cheapest way on.
type turn struct {
	cost   int64         // of the cheapest word that takes it
	before alphabet.Word // shared with the other turns off one word
	symbol alphabet.Symbol
	state  nfa.State
}

// at returns the symbol at an index of the prefix that ends with the turn.
func (t turn) at(i int) alphabet.Symbol {
	if i == len(t.before) {
		return t.symbol
	}
	return t.before[i]
}

type turnHeap []turn

func (h turnHeap) Len() int      { return len(h) }
func (h turnHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h turnHeap) Less(i, j int) bool {
	x, y := h[i], h[j]
	if x.cost != y.cost {
		return x.cost < y.cost
	}
	k := min(len(x.before), len(y.before)) // two prefixes of one cost differ by then
	if k > 0 && &x.before[0] == &y.before[0] {
		return x.at(k) < y.at(k)
	}
	return cmp.Or(slices.Compare(x.before[:k], y.before[:k]), int(x.at(k)-y.at(k))) < 0
}
func (h *turnHeap) Push(t any) { *h = append(*h, t.(turn)) }
func (h *turnHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
