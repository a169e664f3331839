package linear

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// largest bounds every number, and leaves room to add two.
const largest = math.MaxInt / 2

var errOverflow = errors.New("the numbers are too large for a linear form; narrow the domains or lower the costs")

// A sum is terms plus a constant. Every solution keeps it within lo..hi.
type sum struct {
	terms            []Term
	constant, lo, hi int
}

func constant(v int) sum { return sum{constant: v, lo: v, hi: v} }

// add adds coef × other to s, whose terms must be its own.
func (l *lowerer) add(s *sum, coef int, other sum) {
	for _, t := range other.terms {
		s.terms = append(s.terms, Term{l.times(coef, t.Coef), t.Column})
	}
	lo, hi := l.times(coef, other.lo), l.times(coef, other.hi)
	s.constant = l.plus(s.constant, l.times(coef, other.constant))
	s.lo, s.hi = l.plus(s.lo, min(lo, hi)), l.plus(s.hi, max(lo, hi))
}

// minus returns a - b.
func (l *lowerer) minus(a, b sum) sum {
	s := sum{terms: make([]Term, 0, len(a.terms)+len(b.terms))}
	l.add(&s, 1, a)
	l.add(&s, -1, b)
	return s
}

func (l *lowerer) total(parts ...sum) sum {
	var s sum
	for _, part := range parts {
		l.add(&s, 1, part)
	}
	return s
}

func (l *lowerer) not(b sum) sum { return l.minus(constant(1), b) }

func (l *lowerer) plus(a, b int) int {
	if abs(a+b) > largest {
		l.err = errOverflow
		return 0
	}
	return a + b
}

func (l *lowerer) times(a, b int) int {
	if b != 0 && abs(a) > largest/abs(b) {
		l.err = errOverflow
		return 0
	}
	return a * b
}

func abs(v int) int { return max(v, -v) }

// merged returns the terms with each column once, in order, and no zero.
func merged(terms []Term) []Term {
	terms = slices.Clone(terms)
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Column, b.Column) })
	out := terms[:0]
	for _, t := range terms {
		if last := len(out) - 1; last >= 0 && out[last].Column == t.Column {
			out[last].Coef += t.Coef
		} else {
			out = append(out, t)
		}
	}
	return slices.DeleteFunc(out, func(t Term) bool { return t.Coef == 0 })
}
