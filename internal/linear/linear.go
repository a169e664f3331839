// Package linear lowers a model to linear rows over integer columns, once for all
// the formats that know nothing else. For SAT solvers it goes on to clauses.
package linear

import (
	"context"
	"iter"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Target is a kind of solver.
type Target int

// The targets.
const (
	Integer Target = iota // columns are any integers
	Boolean               // columns are 0 or 1
	Clausal               // as Boolean, with clauses in place of equations where both would do
)

// A Column is a variable of a program.
type Column struct {
	Lo, Hi int
	Of     model.Var // the variable that it is, or has a value of; otherwise -1
	Nth    int       // it is 1 when Of has its nth value, from 1; 0 if it is Of itself
}

// A Term is Coef × the column with the given index.
type Term struct{ Coef, Column int }

// A Row says that the sum of Terms is at least RHS, or equal to it. It has at
// least one term, and its columns ascend.
type Row struct {
	Terms []Term
	Equal bool
	RHS   int
}

// A Program has the solutions of the model that it comes from, less perhaps some
// that only overstate the objective. It has at least one column and one row.
type Program struct {
	Columns   []Column
	Rows      []Row
	Objective []Term // nil if there is none
	Maximize  bool

	values []sum // of the model's variables
}

// Lower returns the program for m. Each variable of direct gets a column for each
// value of its domain, and those columns come first, in order.
//
// The size is linear in the model, times the width of a domain or its logarithm.
func Lower(ctx context.Context, m *model.Model, direct []model.Var, target Target, b limit.Budget) (*Program, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	if err := m.CheckVars(direct...); err != nil {
		return nil, err
	}
	l := &lowerer{
		Program: &Program{values: make([]sum, m.NumVars())},
		m:       m, target: target, meter: budget.Start(ctx, b, "the linear form of the model"),
		known: make([]bool, m.NumVars()), indicators: map[model.Var]int{}, one: -1,
	}
	settled := l.variables(direct)
	i := 0
	for c := range m.Constraints(0) {
		if l.failed() != nil {
			break
		}
		if !settled[i] {
			l.constraint(c)
		}
		i++
	}
	if o, ok := m.Objective(); ok {
		s := l.values[o.Var]
		l.Objective, l.Maximize = merged(s.terms), o.Maximize
		if s.constant != 0 || len(l.Objective) == 0 {
			l.Objective = append(l.Objective, Term{s.constant, l.unit()})
		}
	}
	if len(l.Rows) == 0 {
		l.unit()
	}
	if err := l.failed(); err != nil {
		return nil, err
	}
	return l.Program, nil
}

// Values returns the values of the model's variables, given those of the columns.
func (p *Program) Values(column func(index int) int) []int {
	values := make([]int, len(p.values))
	for x, s := range p.values {
		values[x] = s.constant
		for _, t := range s.terms {
			values[x] += t.Coef * column(t.Column)
		}
	}
	return values
}

// Unused yields the columns that are in no row. Some solvers must be told of them.
func (p *Program) Unused() iter.Seq[int] {
	return func(yield func(int) bool) {
		used := make([]bool, len(p.Columns))
		for _, r := range p.Rows {
			for _, t := range r.Terms {
				used[t.Column] = true
			}
		}
		for c, ok := range used {
			if !ok && !yield(c) {
				return
			}
		}
	}
}

type lowerer struct {
	*Program
	m          *model.Model
	target     Target
	meter      *budget.Meter
	known      []bool            // whether a variable has its sum yet
	indicators map[model.Var]int // the first column of a variable that has one for each value
	one        int               // a column that is always 1, or -1
	bytes      int64
	err        error
}

func (l *lowerer) failed() error {
	if l.err != nil {
		return l.err
	}
	return l.meter.Err()
}

// grow charges for memory. The meter keeps a failure.
func (l *lowerer) grow(bytes int) {
	if l.bytes += int64(bytes); l.meter.Work(bytes) == nil && l.err == nil {
		l.err = l.meter.Size(0, l.bytes)
	}
}

func (l *lowerer) column(c Column) sum {
	l.grow(64)
	l.Columns = append(l.Columns, c)
	return sum{terms: []Term{{1, len(l.Columns) - 1}}, lo: c.Lo, hi: c.Hi}
}

func (l *lowerer) boolean() sum { return l.column(Column{Hi: 1, Of: -1}) }

// unit returns a column that is 1, as the formats have no constant terms.
func (l *lowerer) unit() int {
	if l.one < 0 {
		l.one = len(l.Columns)
		l.Rows = append(l.Rows, Row{Terms: l.boolean().terms, RHS: 1})
	}
	return l.one
}

// row adds s ≥ 0, or s = 0.
func (l *lowerer) row(s sum, equal bool) {
	terms := merged(s.terms)
	l.grow(80 + 16*len(terms))
	if len(terms) == 0 {
		if s.constant < 0 || equal && s.constant > 0 {
			one := l.unit()
			l.Rows = append(l.Rows, Row{Terms: []Term{{-1, one}}})
		}
		return
	}
	if l.target != Integer {
		total := abs(s.constant)
		for _, t := range terms {
			total = l.plus(total, abs(t.Coef))
		}
	}
	l.Rows = append(l.Rows, Row{Terms: terms, Equal: equal, RHS: -s.constant})
}
