package cfg

import (
	"math"
	"strconv"
)

// Unbounded is the Max of a [Range] with no upper end.
const Unbounded = math.MaxInt32

// A Range is the integers from Min to Max, both included.
type Range struct{ Min, Max int }

// Has reports whether v lies in r.
func (r Range) Has(v int) bool { return r.Min <= v && v <= r.Max }

// IsEmpty reports whether r holds no integer.
func (r Range) IsEmpty() bool { return r.Min > r.Max }

// Intersect returns the integers that are in both r and s.
func (r Range) Intersect(s Range) Range { return Range{max(r.Min, s.Min), min(r.Max, s.Max)} }

// String returns r as a rule file writes it: 4, 4..6 or 4.. .
func (r Range) String() string {
	switch {
	case r.Min == r.Max:
		return strconv.Itoa(r.Min)
	case r.Max >= Unbounded:
		return strconv.Itoa(r.Min) + ".."
	}
	return strconv.Itoa(r.Min) + ".." + strconv.Itoa(r.Max)
}

// A Condition restricts the part of a word that something may derive: its
// length, and its first and last positions, counted from 1. An empty part that
// follows position p starts at p+1 and ends at p.
type Condition struct{ Len, Start, End Range }

// Always returns the condition that restricts nothing.
func Always() Condition {
	all := Range{0, Unbounded}
	return Condition{all, all, all}
}

// And returns the condition that holds where both c and d do.
func (c Condition) And(d Condition) Condition {
	return Condition{c.Len.Intersect(d.Len), c.Start.Intersect(d.Start), c.End.Intersect(d.End)}
}

// Holds reports whether c allows the part word[i:j].
func (c Condition) Holds(i, j int) bool { return c.Len.Has(j-i) && c.Start.Has(i+1) && c.End.Has(j) }
