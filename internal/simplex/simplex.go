// Package simplex solves the small linear programs of column generation.
//
// A program minimises the cost of non-negative columns. Each row has a target
// and a price for each unit below and above it, so every program is feasible;
// a hard row is one with a high price. The basis inverse is dense, which suits
// up to a thousand rows or so. Results are in floating point and may be
// slightly off: a caller that needs a proof derives it from the duals.
package simplex

import "math"

// A Row asks for an activity of Target. Each unit less costs Under, and each
// unit more costs Over. Neither price is negative.
type Row struct{ Target, Under, Over float64 }

// An Entry is a column's coefficient in one row.
type Entry struct {
	Row  int32
	Coef float64
}

// A Side says where a basis has a row's activity.
type Side int8

// The sides. A row that is not Tight has a slack in the basis.
const (
	Above Side = iota
	Below
	Tight
)

const (
	pivotTolerance  = 1e-7
	primalTolerance = 1e-9
	dualTolerance   = 1e-10 // relative to the largest dual
	zero            = 1e-12
)

// An LP is a program with a basis. Its memory is reused by Reset.
//
// Variable 2i is the excess of row i, 2i+1 is its shortfall, and the columns
// follow. A variable is stored as the differences between neighbouring rows, so
// its product with the running sums of a vector takes two terms for each run of
// equal entries. The rows of the inverse are stored as such running sums.
type LP struct {
	// Spend is told of work done, in multiplications, and stops a solve by
	// returning false.
	Spend func(work int) bool

	m      int
	target []float64
	cost   []float64
	start  []int32 // of each variable in steps
	steps  []Entry

	basis   []int32 // the variable of each basis row
	place   []int32 // the basis row of each variable, or -1
	inverse []float64
	x, y    []float64 // by basis row, and by row
	reduced []float64
	weight  []float64 // the squared length of the edge of each variable, if known
	age     int       // pivots since the inverse was built

	column, row, sums []float64 // scratch
}

// Reset starts a program with the given rows and no columns.
func (p *LP) Reset(rows []Row) {
	m := len(rows)
	p.m = m
	p.target, p.x, p.y = sized(p.target, m), sized(p.x, m), sized(p.y, m)
	p.column, p.sums = sized(p.column, m), sized(p.sums, m+1)
	p.basis, p.inverse = sized(p.basis, m), sized(p.inverse, m*(m+1))
	p.cost, p.steps, p.place = p.cost[:0], p.steps[:0], p.place[:0]
	p.start = append(p.start[:0], 0)
	for i, r := range rows {
		p.target[i] = r.Target
		p.Add(r.Over, []Entry{{int32(i), -1}})
		p.Add(r.Under, []Entry{{int32(i), 1}})
	}
}

func sized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

// Add adds a column, whose entries are in row order. Columns count from 0.
func (p *LP) Add(cost float64, entries []Entry) {
	for k, e := range entries {
		before := 0.0
		if k > 0 && entries[k-1].Row == e.Row-1 {
			before = entries[k-1].Coef
		}
		if before != e.Coef {
			p.steps = append(p.steps, Entry{e.Row, before - e.Coef})
		}
		if k+1 == len(entries) || entries[k+1].Row != e.Row+1 {
			p.steps = append(p.steps, Entry{e.Row + 1, e.Coef})
		}
	}
	if len(p.steps)%2 != 0 { // the loops over steps take two at a time
		p.steps = append(p.steps, Entry{})
	}
	p.cost = append(p.cost, cost)
	p.start = append(p.start, int32(len(p.steps)))
	p.place = append(p.place, -1)
}

// SetPrices changes what it costs to miss the target of row i.
func (p *LP) SetPrices(i int, under, over float64) { p.cost[2*i], p.cost[2*i+1] = over, under }

// Start makes a basis from the side of each row and from the given columns,
// which take the place of the tight rows' slacks as far as they can. Any such
// hint will do. It must be called before Solve, and reports false if Spend did.
func (p *LP) Start(sides []Side, columns []int) bool {
	m := p.m
	clear(p.inverse)
	for j := range p.place {
		p.place[j] = -1
	}
	for i, side := range sides {
		j, sign := 2*i+1, 1.0
		if side == Above {
			j, sign = 2*i, -1
		}
		p.basis[i], p.place[j] = int32(j), int32(i)
		for k, row := i+1, p.inverseRow(i); k <= m; k++ {
			row[k] = sign
		}
	}
	for _, c := range columns {
		work := p.express(2*m + c)
		r, largest := -1, 1e-5
		for i, a := range p.column {
			if math.Abs(a) > largest && sides[i] == Tight && int(p.basis[i]) < 2*m {
				r, largest = i, math.Abs(a)
			}
		}
		if r >= 0 {
			work += p.exchange(r, 2*m+c, nil)
		}
		if !p.Spend(work) {
			return false
		}
	}
	p.age, p.weight = 0, p.weight[:0]
	return true
}

// Side returns the side of row i in the basis.
func (p *LP) Side(i int) Side {
	switch {
	case p.place[2*i] >= 0:
		return Above
	case p.place[2*i+1] >= 0:
		return Below
	}
	return Tight
}

// Basic reports whether column c is in the basis.
func (p *LP) Basic(c int) bool { return p.place[2*p.m+c] >= 0 }

// Value returns the value of column c.
func (p *LP) Value(c int) float64 { return p.value(2*p.m + c) }

// Excess returns the activity of row i less its target.
func (p *LP) Excess(i int) float64 { return p.value(2*i) - p.value(2*i+1) }

// Reduced returns the reduced cost of column c, which the last Solve has seen.
func (p *LP) Reduced(c int) float64 { return p.reduced[2*p.m+c] }

// Duals returns the price of each row. The caller must not change them.
func (p *LP) Duals() []float64 { return p.y }

// Tolerance returns how far below zero a reduced cost must be to count.
func (p *LP) Tolerance() float64 {
	largest := 1.0
	for _, y := range p.y {
		largest = max(largest, math.Abs(y))
	}
	return dualTolerance * largest
}

func (p *LP) value(j int) float64 {
	if i := p.place[j]; i >= 0 {
		return p.x[i]
	}
	return 0
}
