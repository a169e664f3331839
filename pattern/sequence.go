package pattern

import (
	"math/bits"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/machine"
	"github.com/automata/automata/limit"
)

const (
	// narrow is the widest window whose 2^width contents are all worth listing.
	narrow = 8
	// widest keeps a distance within a window in 32 bits.
	widest = 1 << 30
)

func badWidth(width int) *Pattern {
	return invalid("a window must be from 1 to %d positions wide, not %d", widest, width)
}

func (c *compiler) checkWidth(width int) error {
	return c.budget.Check(limit.Length, int64(width), "the window")
}

// Sequence matches the words in which every window of the given width has a
// number of symbols from the set that is in the range. A word shorter than the
// width has no window, and matches.
//
// A narrow window is remembered whole (van Hoeve, Pesant, Rousseau and Sabharwal
// 2006). For a wide one, each bound remembers only the last occurrences that it
// needs, of the set or of the other symbols, whichever are fewer (Narodytska,
// §4.3.3). Both ways end in the same minimal automaton.
func Sequence(set alphabet.Set, count cfg.Range, width int) *Pattern {
	switch {
	case width < 1 || width > widest:
		return badWidth(width)
	case width <= narrow:
		return wholeWindow(set, count, width)
	}
	return lastOccurrences(set, count, width)
}

// A Quota is the arguments of one [Sequence].
type Quota struct {
	Symbols alphabet.Set
	Count   cfg.Range
	Width   int
}

// MultiSequence matches the words that keep every quota, in one automaton, which
// propagates more than the quotas do apart (Narodytska, §4.4.5). The sets may
// overlap.
func MultiSequence(quotas ...Quota) *Pattern {
	parts := make([]*Pattern, len(quotas))
	for i, q := range quotas {
		parts[i] = Sequence(q.Symbols, q.Count, q.Width)
	}
	return All(parts...)
}

// A Window bounds a count at some positions, which are numbered from 1.
type Window struct{ Positions, Count cfg.Range }

// GenSequence matches the words in which each of the windows has a number of
// symbols from the set that is in its range (Narodytska, §4.4.1).
func GenSequence(set alphabet.Set, windows ...Window) *Pattern {
	parts := make([]*Pattern, len(windows))
	for i, w := range windows {
		parts[i] = Among(set, w.Count).Within(w.Positions)
	}
	return jointly(parts)
}

// wholeWindow keeps a bit for each of the last width-1 symbols, behind a leading
// 1 that shows how many have been read.
func wholeWindow(set alphabet.Set, count cfg.Range, width int) *Pattern {
	return local(fixed(machine.Machine{
		Name: "the sliding window", Start: []int32{1},
		Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
			window := from[0] << 1
			if set.Has(s) {
				window++
			}
			if window>>width == 0 {
				return append(to, window), true
			}
			lead := int32(1) << (width - 1)
			return append(to, lead|window&(lead-1)), count.Has(bits.OnesCount32(uint32(window)) - 1)
		},
	}))
}

func lastOccurrences(set alphabet.Set, count cfg.Range, width int) *Pattern {
	var bounds []*Pattern
	if count.Min > 0 {
		bounds = append(bounds, atLeast(set, true, min(count.Min, width+1), width))
	}
	if count.Max < width {
		bounds = append(bounds, atLeast(set, false, width-max(count.Max, -1), width))
	}
	return All(bounds...)
}

// atLeast asks each window for need symbols that are inside the set, or outside it.
func atLeast(set alphabet.Set, inside bool, need, width int) *Pattern {
	o := occurrences{set, inside, 2*need <= width, need, width}
	if !o.wanted { // it is cheaper to watch for one too many of the other symbols
		o.inside, o.need = !inside, width-need+1
	}
	p := local(fixed(machine.Machine{
		Name: "the sliding window", Start: []int32{0},
		Step: func(to, from []int32, s alphabet.Symbol, left int) ([]int32, bool) {
			return o.step(to, from, o.counts(s), left)
		},
	}))
	ring := p.Wrap()
	general := ring.layered
	ring.layered = func(c *compiler, domains []alphabet.Set) (*dfa.Layered, error) {
		if len(domains) < width {
			return general(c, domains)
		}
		return o.ring().Layered(c.ctx, c.symbols, domains, c.budget)
	}
	return p
}

// occurrences says that every window must, or that none may, hold need symbols.
type occurrences struct {
	set            alphabet.Set
	inside, wanted bool
	need, width    int
}

func (o occurrences) counts(s alphabet.Symbol) bool { return o.set.Has(s) == o.inside }

// step reads a symbol that counts or not. A state is the number of symbols read,
// up to the width, and how long ago the last occurrences were, newest first.
func (o occurrences) step(to, from []int32, counts bool, left int) ([]int32, bool) {
	const spoilt = -1 // in place of the ages: the first window fails if it fills
	read := min(int(from[0])+1, o.width)
	to = append(to, int32(read))
	if left != machine.Unknown && read+left < o.width {
		return to, true
	}
	if len(from) > 1 && from[1] == spoilt {
		return append(to, spoilt), read < o.width
	}
	// Occurrences that every later window holds need not be told apart.
	youngest := int32(0)
	if left != machine.Unknown {
		youngest = int32(max(0, o.width-1-left))
	}
	if counts && o.need > 0 {
		to = append(to, youngest)
	}
	for _, age := range from[1:] {
		if int(age)+1 < o.width && len(to)-1 < o.need {
			to = append(to, max(age+1, youngest))
		}
	}
	found := len(to) - 1
	if o.wanted {
		return to, found+o.width-read >= o.need || left == machine.Unknown && read < o.width
	}
	if found == o.need {
		return append(to[:1], spoilt), read < o.width && left == machine.Unknown
	}
	return to, true
}

// ring is the machine for rings of one length, which is at least the width. The
// windows that go round can see only the first need occurrences, so a state is how
// many of those there are, their indexes, and then the state of step.
func (o occurrences) ring() machine.Machine {
	var now, next []int32
	return machine.Machine{
		Name: "wrapping round", Start: []int32{0, 0},
		Step: func(to, from []int32, s alphabet.Symbol, left int) ([]int32, bool) {
			kept, inner := int(from[0]), from[1+from[0]:]
			if to = append(to, from[:1+kept]...); o.counts(s) && kept < o.need && int(inner[0]) < o.width-1 {
				to = append(to, inner[0])
				to[0]++
			}
			inner, ok := o.step(to[len(to):], inner, o.counts(s), left+o.width-1)
			return append(to, inner...), ok
		},
		Accepts: func(state []int32) bool {
			first, ok := state[1:1+state[0]], true
			now = append(now[:0], state[1+state[0]:]...)
			for i := 0; ok && i < o.width-1; i++ {
				next, ok = o.step(next[:0], now, slices.Contains(first, int32(i)), o.width-2-i)
				now, next = next, now
			}
			return ok
		},
	}
}
