// Package build adds a decomposition to a model within a budget.
package build

import (
	"context"
	"math"
	"slices"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// What a small constraint with its variable, and a further term, take in a model
// and on an engine together.
const (
	ConstraintBytes = 320
	TermBytes       = 64
)

// A Builder adds to one model. Its first failure sticks.
type Builder struct {
	*model.Model
	meter *budget.Meter
	bytes float64
}

// New returns a builder. What names the decomposition in errors.
func New(ctx context.Context, m *model.Model, b limit.Budget, what string) *Builder {
	return &Builder{Model: m, meter: budget.Start(ctx, b, what)}
}

// Reserve reports whether the budget has room for so many more bytes. The estimate
// is a float so that a product of sizes cannot overflow.
func (b *Builder) Reserve(bytes float64) bool {
	b.bytes += bytes
	return b.States(0)
}

// States reports whether the budget allows an automaton with so many states.
func (b *Builder) States(states int) bool {
	return b.meter.Size(states, int64(min(b.bytes, math.MaxInt64/2))) == nil
}

// Step records work, and reports whether to go on.
func (b *Builder) Step(work int) bool { return b.meter.Work(work) == nil }

// Err returns the first failure of the budget, the context or the model.
func (b *Builder) Err() error {
	if err := b.meter.Err(); err != nil {
		return err
	}
	return b.Model.Err()
}

// A Sum is a linear expression. Its methods leave their receiver as it was.
type Sum struct {
	Terms    []model.Term
	Constant int
}

// Of returns the sum of vars.
func Of(vars ...model.Var) Sum { return Sum{Terms: model.Sum(vars...)} }

// Plus returns s + coef × x.
func (s Sum) Plus(coef int, x model.Var) Sum {
	return Sum{append(slices.Clip(s.Terms), model.Term{Coef: coef, Var: x}), s.Constant}
}

// Count returns the number of lits that hold.
func (b *Builder) Count(lits []model.Lit) Sum {
	var s Sum
	always := b.True()
	for _, l := range lits {
		switch {
		case l == always:
			s.Constant++
		case l == always.Not():
		case l.Negated():
			s.Constant++
			s.Terms = append(s.Terms, model.Term{Coef: -1, Var: l.Var()})
		default:
			s.Terms = append(s.Terms, model.Term{Coef: 1, Var: l.Var()})
		}
	}
	return s
}

// Bounds returns the least and greatest value of s on the declared domains.
func (b *Builder) Bounds(s Sum) (lo, hi int) {
	lo, hi = s.Constant, s.Constant
	for _, t := range s.Terms {
		d := b.Domain(t.Var)
		lo += min(t.Coef*d.Min(), t.Coef*d.Max())
		hi += max(t.Coef*d.Min(), t.Coef*d.Max())
	}
	return lo, hi
}

// Within requires lo ≤ s ≤ hi. It leaves out a side that always holds, so either
// may be as far out as an int goes.
func (b *Builder) Within(s Sum, lo, hi int) {
	least, most := b.Bounds(s)
	switch {
	case lo > most || hi < least || lo > hi:
		b.Add(model.Clause{})
	case lo == hi && least < most:
		b.Add(model.Linear{Terms: s.Terms, Op: model.EQ, RHS: lo - s.Constant})
	default:
		if lo > least {
			b.Add(model.Linear{Terms: s.Terms, Op: model.GE, RHS: lo - s.Constant})
		}
		if hi < most {
			b.Add(model.Linear{Terms: s.Terms, Op: model.LE, RHS: hi - s.Constant})
		}
	}
}

// AtMost requires s ≤ hi.
func (b *Builder) AtMost(s Sum, hi int) { b.Within(s, math.MinInt, hi) }

// AtLeast requires s ≥ lo.
func (b *Builder) AtLeast(s Sum, lo int) { b.Within(s, lo, math.MaxInt) }

// Equate requires s = x.
func (b *Builder) Equate(s Sum, x model.Var) { b.Within(s.Plus(-1, x), 0, 0) }

// Fresh returns a new auxiliary variable from lo to hi. If there is no such
// value it makes the model false instead, so that later sums have bounds.
func (b *Builder) Fresh(lo, hi int) model.Var {
	if lo > hi {
		b.Add(model.Clause{})
		return b.Const(0)
	}
	return b.NewVar("", model.Range(lo, hi))
}

// Define returns a new auxiliary variable that equals s and lies in lo..hi.
func (b *Builder) Define(s Sum, lo, hi int) model.Var {
	least, most := b.Bounds(s)
	x := b.Fresh(max(lo, least), min(hi, most))
	b.Equate(s, x)
	return x
}
