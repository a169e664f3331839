package dfa

import (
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
			a.complete(nil, 0, func(alphabet.Word, nfa.State, nfa.Edge) bool { return true }, yield)
		}
	}
}

// complete yields, in order, the words that start with prefix and go on from q by
// transitions that take allows. It reports whether yield wants more.
func (a *Layered) complete(prefix alphabet.Word, q nfa.State, take func(alphabet.Word, nfa.State, nfa.Edge) bool, yield func(alphabet.Word) bool) bool {
	if len(prefix) == a.Length() {
		return yield(append(alphabet.Word{}, prefix...))
	}
	prefix = slices.Grow(prefix, a.Length()-len(prefix))
	for _, e := range a.Edges(q) {
		if take(prefix, q, e) && !a.complete(append(prefix, e.Symbol), e.To, take, yield) {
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
		turns := &turnHeap{{cost: rest[0]}}
		var now turn
		take := func(prefix alphabet.Word, q nfa.State, e nfa.Edge) bool {
			extra := e.Cost + rest[e.To] - rest[q]
			if extra > 0 && m.Err() == nil {
				t := turn{now.cost + extra, append(slices.Clip(prefix), e.Symbol), e.To}
				heap.Push(turns, t)
				bytes += t.bytes()
				_ = m.Size(0, bytes) // a failure sticks, and is yielded in place of the next word
			}
			return extra == 0
		}
		emit := func(w alphabet.Word) bool {
			if err := m.Work(len(w)); err != nil {
				yield(nil, err)
				return false
			}
			return yield(w, nil)
		}
		for more := true; more && turns.Len() > 0; {
			now = heap.Pop(turns).(turn)
			bytes -= now.bytes()
			more = a.complete(now.prefix, now.state, take, emit)
		}
	}
}

// A turn is a prefix whose last symbol leaves the cheapest way on.
type turn struct {
	cost   int64 // of the cheapest word with the prefix
	prefix alphabet.Word
	state  nfa.State
}

func (t turn) bytes() int64 { return int64(64 + 4*cap(t.prefix)) }

type turnHeap []turn

func (h turnHeap) Len() int      { return len(h) }
func (h turnHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h turnHeap) Less(i, j int) bool {
	return h[i].cost < h[j].cost || h[i].cost == h[j].cost && slices.Compare(h[i].prefix, h[j].prefix) < 0
}
func (h *turnHeap) Push(t any) { *h = append(*h, t.(turn)) }
func (h *turnHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
