// Package sequence holds the sliding constraints, which bound a count or a sum in
// windows of a row of variables: [Among], [Sequence], [GenSequence] and
// [SlidingSum] (Narodytska, "Reformulation of Global Constraints", chapter 4).
//
// Each function describes a constraint. [Constraint.Post] enforces it on an engine,
// and [Constraint.Decompose] writes it as primitive constraints. [Using] picks the
// method, and [Soft] lets windows be broken at a price.
//
// Brute force corrects three of the thesis's examples. In Example 4.9 it is X1, not
// X2, that must be 0 for X4 to be 0. The support in Example 4.2 has X3 = 1, not
// X2 = 1. In the second half of Proposition 4.3, X4 = 0 is in the solution 1110, so
// nothing may prune it; Example 4.10 shows what that half claims.
package sequence

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Window bounds the count or sum over row[Start:Start+Width] by Min and Max, both
// included. Max may be math.MaxInt, and Min math.MinInt, for no bound.
type Window struct {
	Start, Width int
	Min, Max     int
}

func (w Window) end() int { return w.Start + w.Width }

// Windows returns every window of the given width in a row of the given length,
// each bounded by lo and hi. A row that is shorter than the width has none. A
// width below 1 gives one window, which posting refuses.
func Windows(length, lo, hi, width int) []Window {
	if width < 1 {
		return []Window{{0, width, lo, hi}}
	}
	var windows []Window
	for start := 0; start+width <= length; start++ {
		windows = append(windows, Window{start, width, lo, hi})
	}
	return windows
}

// A Constraint is a sliding constraint on one row. It is safe to share between
// goroutines. A mistake in its arguments is reported when it is posted or decomposed.
type Constraint struct {
	kind    kind
	row     []model.Var
	set     model.Domain
	windows []Window
}

type kind int

const (
	among kind = iota
	sequence
	genSequence
	slidingSum
)

func (k kind) String() string {
	return [...]string{"Among", "Sequence", "GenSequence", "SlidingSum"}[k]
}

// Among says that from lo to hi variables of row take a value in set (Beldiceanu
// and Contejean 1994). Post uses [Amongs], which is domain consistent on one window.
func Among(row []model.Var, set model.Domain, lo, hi int) *Constraint {
	return &Constraint{among, slices.Clone(row), set, []Window{{0, len(row), lo, hi}}}
}

// Sequence is [Among] on every run of width consecutive variables. Post uses [Flow].
func Sequence(row []model.Var, set model.Domain, lo, hi, width int) *Constraint {
	return &Constraint{sequence, slices.Clone(row), set, Windows(len(row), lo, hi, width)}
}

// GenSequence is [Among] on each of the given windows. Post uses [ShortestPaths].
func GenSequence(row []model.Var, set model.Domain, windows []Window) *Constraint {
	return &Constraint{genSequence, slices.Clone(row), set, slices.Clone(windows)}
}

// SlidingSum bounds the sum of the variables in each window. Post uses
// [ShortestPaths]. A method that is domain consistent on the other constraints is
// bounds consistent on this one.
func SlidingSum(row []model.Var, windows []Window) *Constraint {
	return &Constraint{kind: slidingSum, row: slices.Clone(row), windows: slices.Clone(windows)}
}

// Post enforces c on an engine. That c has no solution is not an error: the engine
// then fails when it propagates. After an error from the context or the budget, the
// model may hold a part of the constraint.
func (c *Constraint) Post(ctx context.Context, e *engine.Engine, b limit.Budget, opts ...Option) error {
	preferred := [...]Method{among: Amongs, sequence: Flow, genSequence: ShortestPaths, slidingSum: ShortestPaths}
	return c.add(ctx, e.Model(), e, b, configure(preferred[c.kind], opts))
}

// Decompose is [Constraint.Post] on a model alone, for writing to other solvers. It
// adds auxiliary variables and primitive constraints, by default those of [Amongs].
func (c *Constraint) Decompose(ctx context.Context, m *model.Model, b limit.Budget, opts ...Option) error {
	return c.add(ctx, m, nil, b, configure(Amongs, opts))
}

// A problem is a constraint as sums: its terms are the row itself, or Booleans that
// say which variables are in the set. Channelling to them hinders no propagation.
type problem struct {
	*build.Builder
	options
	terms   []model.Var
	windows []Window
}

func (c *Constraint) add(ctx context.Context, m *model.Model, e *engine.Engine, b limit.Budget, o options) error {
	p := &problem{Builder: build.New(ctx, m, b, "the "+c.kind.String()+" constraint"), options: o}
	err := o.check(m, c.kind, e != nil)
	if err == nil {
		err = p.prepare(c)
	}
	if err != nil {
		return fmt.Errorf("sequence: %v: %w", c.kind, err)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	switch {
	case slices.ContainsFunc(c.row, func(x model.Var) bool { return m.Domain(x).Empty() }):
		// The model has no solution already, and its sums have no bounds.
	case len(p.windows) == 0:
		p.bound(nil)
	case o.method == Flow:
		postFlow(e, p)
	case o.method == ShortestPaths:
		postPaths(e, p)
	case o.method == Repair:
		postRepair(e, p)
	case o.method == SingletonSums:
		if err := postSingleton(ctx, e, p, b); err != nil {
			return err
		}
	default:
		p.decompose()
	}
	return p.Err()
}

// prepare checks c, and finds its terms and its windows with finite bounds.
func (p *problem) prepare(c *Constraint) error {
	if err := p.CheckVars(c.row...); err != nil {
		return err
	}
	// A path through every window, and the total violation, must fit in an int.
	most := flow.MaxPathCost / (2 * (len(c.windows) + 1))
	for i, w := range c.windows {
		place := fmt.Sprintf("window %d: ", i+1)
		if c.kind == among || c.kind == sequence {
			place = ""
		}
		switch {
		case w.Width < 1 && c.kind != among:
			return fmt.Errorf("%sthe width %d is not positive", place, w.Width)
		case w.Start < 0 || w.Width > len(c.row)-w.Start:
			return fmt.Errorf("%s%d variables from index %d do not lie in a row of %d", place, w.Width, w.Start, len(c.row))
		case w.Min > w.Max:
			return fmt.Errorf("%sthe lower bound %d is above the upper bound %d", place, w.Min, w.Max)
		case w.Min > most || w.Max < -most:
			return fmt.Errorf("%sthe bounds %d..%d are too far from 0: sums could overflow", place, w.Min, w.Max)
		}
		p.windows = append(p.windows, Window{w.Start, w.Width, max(w.Min, -most), min(w.Max, most)})
	}
	p.terms = slices.Clone(c.row)
	total := 0
	for i, x := range c.row {
		if !p.Step(stepsPerConstraint) {
			return nil // the caller finds the context's error
		}
		if c.kind != slidingSum {
			p.terms[i] = p.Indicator(p.In(x, c.set))
		}
		d := p.Domain(p.terms[i])
		if total += max(d.Max(), -d.Min()); total > most {
			return errors.New("the domains are too wide: sums could overflow")
		}
	}
	if len(c.row) == 0 && c.kind == among {
		// The methods need a window with something in it.
		p.terms, p.windows[0].Width = []model.Var{p.Const(0)}, 1
	}
	return nil
}

// coverage returns how many windows each term is in.
func (p *problem) coverage() []int {
	cover := make([]int, len(p.terms)+1)
	for _, w := range p.windows {
		cover[w.Start]++
		cover[w.end()]--
	}
	for i := range p.terms {
		cover[i+1] += cover[i]
	}
	return cover[:len(p.terms)]
}

// watch wakes a propagator for the terms and the violation.
func (p *problem) watch() engine.Watch {
	w := engine.Watch{Bounds: slices.Clone(p.terms), Priority: engine.Slow, Idempotent: true}
	if p.soft {
		w.Bounds = append(w.Bounds, p.violation)
	}
	return w
}
