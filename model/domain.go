package model

import (
	"iter"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// MaxValue bounds the magnitude of a variable's values. It leaves room to add
// four of them without overflow.
const MaxValue = math.MaxInt / 8

// An Interval is the integers from Lo to Hi, both included.
type Interval struct{ Lo, Hi int }

// A Domain is an immutable set of integers. Its memory is proportional to its
// number of holes, not to its width. The zero Domain is empty.
type Domain struct {
	runs []Interval // ascending, non-empty and not adjacent
}

// Range returns the integers from lo to hi. It is empty if lo > hi.
func Range(lo, hi int) Domain {
	if lo > hi {
		return Domain{}
	}
	return Domain{[]Interval{{lo, hi}}}
}

// Values returns the set of the given values, in any order.
func Values(values ...int) Domain {
	var runs []Interval
	for _, v := range slices.Compact(slices.Sorted(slices.Values(values))) {
		if last := len(runs) - 1; last >= 0 && runs[last].Hi == v-1 {
			runs[last].Hi = v
		} else {
			runs = append(runs, Interval{v, v})
		}
	}
	return Domain{runs}
}

// Empty reports whether d has no value.
func (d Domain) Empty() bool { return len(d.runs) == 0 }

// Min returns the smallest value, or 0 if d is empty.
func (d Domain) Min() int {
	if d.Empty() {
		return 0
	}
	return d.runs[0].Lo
}

// Max returns the largest value, or -1 if d is empty.
func (d Domain) Max() int {
	if d.Empty() {
		return -1
	}
	return d.runs[len(d.runs)-1].Hi
}

// Size returns the number of values, or math.MaxInt if there are more.
func (d Domain) Size() int {
	size := 0
	for _, r := range d.runs {
		width := uint(r.Hi - r.Lo)
		if width >= uint(math.MaxInt-size) {
			return math.MaxInt
		}
		size += int(width) + 1
	}
	return size
}

// Contains reports whether v is in d.
func (d Domain) Contains(v int) bool {
	i := d.search(v)
	return i < len(d.runs) && d.runs[i].Lo <= v
}

// search returns the index of the first run that ends at v or later.
func (d Domain) search(v int) int {
	return sort.Search(len(d.runs), func(i int) bool { return d.runs[i].Hi >= v })
}

// Intervals returns the maximal runs of consecutive values in ascending order.
// The caller must not change them.
func (d Domain) Intervals() []Interval { return slices.Clip(d.runs) }

// All yields the values in ascending order.
func (d Domain) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, r := range d.runs {
			for v := r.Lo; ; v++ {
				if !yield(v) {
					return
				}
				if v == r.Hi {
					break
				}
			}
		}
	}
}

// Intersect returns the values that are in both d and other.
func (d Domain) Intersect(other Domain) Domain {
	var runs []Interval
	a, b := d.runs[d.search(other.Min()):], other.runs
	for len(a) > 0 && len(b) > 0 {
		if lo, hi := max(a[0].Lo, b[0].Lo), min(a[0].Hi, b[0].Hi); lo <= hi {
			runs = append(runs, Interval{lo, hi})
		}
		if a[0].Hi < b[0].Hi {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return Domain{runs}
}

// Difference returns the values of d that are not in other.
func (d Domain) Difference(other Domain) Domain {
	var gaps []Interval
	lo := math.MinInt
	for _, r := range other.runs {
		if r.Lo > lo {
			gaps = append(gaps, Interval{lo, r.Lo - 1})
		}
		if r.Hi == math.MaxInt {
			return d.Intersect(Domain{gaps})
		}
		lo = r.Hi + 1
	}
	return d.Intersect(Domain{append(gaps, Interval{lo, math.MaxInt})})
}

// String writes d as in "{-1, 2..5}".
func (d Domain) String() string {
	parts := make([]string, len(d.runs))
	for i, r := range d.runs {
		parts[i] = strconv.Itoa(r.Lo)
		if r.Hi > r.Lo {
			parts[i] += ".." + strconv.Itoa(r.Hi)
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
