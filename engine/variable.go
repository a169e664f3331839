package engine

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/automata/automata/model"
)

// A variable declared with at most 64 values between its bounds is small, and
// its domain is one word. Any other is its bounds less the holes of an interior.
type variable struct {
	span
	base     int       // the declared minimum, which bit 0 stands for
	stamp    uint64    // when span was last saved
	interior *interior // nil until a large variable gets its first hole
	small    bool
	inClause bool
}

// A span is the part of a domain that the trail saves whole.
type span struct {
	min, max, size int
	bits           uint64 // of a small variable
}

// variable returns the state of x, which may be new in the model.
func (e *Engine) variable(x model.Var) *variable {
	if int(x) >= len(e.vars) {
		e.loadVars()
	}
	return &e.vars[x]
}

func (e *Engine) loadVars() {
	n := e.model.NumVars()
	e.vars = slices.Grow(e.vars, n-len(e.vars))
	for x := len(e.vars); x < n; x++ {
		d := e.model.Domain(model.Var(x))
		if d.Empty() {
			// A stand-in keeps every domain non-empty; no level has a solution.
			d = model.Range(0, 0)
			e.failed = true
			for i := range e.levels {
				e.levels[i].failed = true
			}
		}
		v := variable{span: span{min: d.Min(), max: d.Max(), size: d.Size()}, base: d.Min()}
		v.small = v.max-v.min < 64
		if v.small {
			for _, r := range d.Intervals() {
				v.bits |= bitRange(r.Lo-v.base, r.Hi-v.base)
			}
		} else if len(d.Intervals()) > 1 {
			v.interior = newInterior(d)
		}
		e.vars = append(e.vars, v)
	}
	e.watchers = append(e.watchers, make([][]watcher, n-len(e.watchers))...)
	e.weights = append(e.weights, make([]float64, n-len(e.weights))...)
}

// bitRange returns a word with the bits lo to hi set, for 0 ≤ lo ≤ hi < 64.
func bitRange(lo, hi int) uint64 { return ^uint64(0) >> uint(63-hi+lo) << uint(lo) }

// Min returns the smallest value that x has left, which is its value once it is
// fixed. A domain is never empty: a change that would empty it fails instead.
func (e *Engine) Min(x model.Var) int {
	if int(x) >= len(e.vars) {
		e.loadVars()
	}
	return e.vars[x].min
}

// Max returns the largest value that x has left.
func (e *Engine) Max(x model.Var) int {
	if int(x) >= len(e.vars) {
		e.loadVars()
	}
	return e.vars[x].max
}

// Size returns how many values x has left.
func (e *Engine) Size(x model.Var) int {
	if int(x) >= len(e.vars) {
		e.loadVars()
	}
	return e.vars[x].size
}

// Fixed reports whether x has one value left.
func (e *Engine) Fixed(x model.Var) bool { return e.Size(x) == 1 }

// Contains reports whether x can still be value.
func (e *Engine) Contains(x model.Var, value int) bool {
	v := e.variable(x)
	switch {
	case value < v.min || value > v.max:
		return false
	case v.small:
		return v.bits>>uint(value-v.base)&1 != 0
	}
	return v.interior.next(value) == value
}

// Next returns the smallest value of x that is at least from, if there is one.
func (e *Engine) Next(x model.Var, from int) (int, bool) {
	v := e.variable(x)
	switch {
	case from <= v.min:
		return v.min, true
	case from > v.max:
		return 0, false
	case v.small:
		return from + bits.TrailingZeros64(v.bits>>uint(from-v.base)), true
	}
	return v.interior.next(from), true
}

// Values yields the values of x in ascending order. The loop may remove values.
func (e *Engine) Values(x model.Var) iter.Seq[int] {
	return func(yield func(int) bool) {
		for v, ok := e.Min(x), true; ok && yield(v); {
			v, ok = e.Next(x, v+1)
		}
	}
}

// Bits returns 64 values of x at once: bit i is set if x can be from+i.
func (e *Engine) Bits(x model.Var, from int) uint64 {
	v := e.variable(x)
	switch {
	case from > v.max || from < v.min-63:
		return 0
	case v.small && from >= v.base:
		return v.bits >> uint(from-v.base)
	case v.small:
		return v.bits << uint(v.base-from)
	}
	lo, hi := max(from, v.min), min(from+63, v.max)
	return v.interior.window(lo, hi) << uint(lo-from)
}

// Fix makes value the only value of x. Like every method that narrows a domain,
// it returns false, and fails the engine, if no value would be left.
func (e *Engine) Fix(x model.Var, value int) bool {
	if !e.Contains(x, value) {
		return e.fail()
	}
	if v := &e.vars[x]; v.size > 1 {
		e.change(x, v, span{value, value, 1, 1 << uint(value-v.base)})
	}
	return true
}

// Remove takes value from x.
func (e *Engine) Remove(x model.Var, value int) bool { return e.RemoveRange(x, value, value) }

// SetMin takes from x the values below lo.
func (e *Engine) SetMin(x model.Var, lo int) bool {
	least := e.Min(x)
	return lo <= least || e.RemoveRange(x, least, lo-1)
}

// SetMax takes from x the values above hi.
func (e *Engine) SetMax(x model.Var, hi int) bool {
	greatest := e.Max(x)
	return hi >= greatest || e.RemoveRange(x, hi+1, greatest)
}

// RemoveRange takes from x the values lo to hi, if any.
func (e *Engine) RemoveRange(x model.Var, lo, hi int) bool {
	v := e.variable(x)
	lo, hi = max(lo, v.min), min(hi, v.max)
	switch {
	case lo > hi:
		return true
	case v.small:
		return e.keepBits(x, v, v.bits&^bitRange(lo-v.base, hi-v.base))
	case lo == v.min && hi == v.max:
		return e.fail()
	}
	gone := v.interior.count(lo, hi)
	if gone == 0 {
		return true
	}
	s := v.span
	s.size -= gone
	switch {
	case lo == v.min:
		s.min = v.interior.next(hi + 1)
	case hi == v.max:
		s.max = v.interior.previous(lo - 1)
	default:
		if v.interior == nil {
			v.interior = newInterior(e.model.Domain(x))
		}
		v.interior.erase(e, lo, hi)
	}
	e.change(x, v, s)
	return true
}

// RemoveBits takes from x the value from+i for each bit i set in mask.
func (e *Engine) RemoveBits(x model.Var, from int, mask uint64) bool {
	if v := e.variable(x); v.small && from == v.base {
		return e.keepBits(x, v, v.bits&^mask)
	}
	if mask &= e.Bits(x, from); bits.OnesCount64(mask) == e.vars[x].size {
		return e.fail()
	}
	for mask != 0 {
		lo := bits.TrailingZeros64(mask)
		hi := lo + bits.TrailingZeros64(^(mask >> uint(lo))) - 1
		if !e.RemoveRange(x, from+lo, from+hi) {
			return false
		}
		mask &^= bitRange(lo, hi)
	}
	return true
}

// keepBits narrows a small variable to a subset of its bits.
func (e *Engine) keepBits(x model.Var, v *variable, keep uint64) bool {
	if keep == 0 {
		return e.fail()
	}
	if keep != v.bits {
		e.change(x, v, span{
			v.base + bits.TrailingZeros64(keep), v.base + bits.Len64(keep) - 1, bits.OnesCount64(keep), keep,
		})
	}
	return true
}

// change gives x a smaller, non-empty span and wakes those that watch it.
func (e *Engine) change(x model.Var, v *variable, s span) {
	if v.stamp != e.stamp && e.stamp != 0 {
		v.stamp = e.stamp
		e.domains = append(e.domains, savedDomain{x, v.span})
	}
	what := domainEvent
	if s.size == 1 {
		what = fixedEvent
	} else if s.min != v.min || s.max != v.max {
		what = boundsEvent
	}
	v.span = s
	if v.inClause {
		e.clauses.assign(x.Lit() ^ model.Lit(1-s.min))
	}
	e.wake(x, what)
}

// isTrue reports whether l is known to hold.
func (e *Engine) isTrue(l model.Lit) bool {
	v := &e.vars[l.Var()]
	return v.size == 1 && (v.min == 0) == l.Negated()
}

func (e *Engine) makeTrue(l model.Lit) bool { return e.Fix(l.Var(), int(^l&1)) }
