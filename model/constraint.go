package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Constraint is a [Clause], [Linear], [Table], [Min], [Max], [Member] or [Implies].
type Constraint interface {
	check(m *Model) error
	holds(values []int) bool
}

// A Clause says that at least one of its literals holds. An empty one is false.
type Clause []Lit

// A Term is Coef × Var.
type Term struct {
	Coef int
	Var  Var
}

// An Op compares a sum with a constant.
type Op uint8

// The comparisons ≤, ≥, = and ≠.
const (
	LE Op = iota
	GE
	EQ
	NE
)

// String returns "<=", ">=", "=" or "!=".
func (op Op) String() string {
	if op > NE {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return [...]string{"<=", ">=", "=", "!="}[op]
}

// Linear says that the sum of Terms stands in the relation Op to RHS. A variable
// may occur in several terms. A model refuses a Linear whose terms and RHS could
// add up, in magnitude, to more than half of math.MaxInt, so that no consumer
// has to watch for overflow.
type Linear struct {
	Terms []Term
	Op    Op
	RHS   int
}

// Sum returns one term with coefficient 1 for each variable.
func Sum(vars ...Var) []Term {
	terms := make([]Term, len(vars))
	for i, x := range vars {
		terms[i] = Term{1, x}
	}
	return terms
}

// Table says that Vars, of which there is at least one, take the values of some
// tuple. Tuples holds them one after another, len(Vars) values each. A tuple may
// have values outside the domains.
type Table struct {
	Vars   []Var
	Tuples []int
}

// Min says that Result is the least of Vars, of which there is at least one.
type Min struct {
	Result Var
	Vars   []Var
}

// Max says that Result is the greatest of Vars, of which there is at least one.
type Max struct {
	Result Var
	Vars   []Var
}

// Member says that Lit holds exactly when Var is in Set. [Model.In] adds one and
// shares its literal.
type Member struct {
	Lit Lit
	Var Var
	Set Domain
}

// Implies says that Then holds whenever If does.
type Implies struct {
	If   Lit
	Then Linear
}

func (c Clause) check(m *Model) error {
	for _, l := range c {
		if x := l.Var(); !m.IsBool(x) {
			if err := m.CheckVars(x); err != nil {
				return err
			}
			return fmt.Errorf("variable %s is used as a literal, but has the domain %v", m.describe(x), m.domains[x])
		}
	}
	return nil
}

func (c Linear) check(m *Model) error {
	if c.Op > NE {
		return fmt.Errorf("unknown comparison %v", c.Op)
	}
	room := uint(math.MaxInt / 2)
	if magnitude(c.RHS) > room {
		return fmt.Errorf("the right side %d could overflow", c.RHS)
	}
	room -= magnitude(c.RHS)
	for _, t := range c.Terms {
		if err := m.CheckVars(t.Var); err != nil {
			return err
		}
		d := m.domains[t.Var]
		largest := max(magnitude(d.Min()), magnitude(d.Max()), 1)
		if magnitude(t.Coef) > room/largest {
			return fmt.Errorf("the sum could overflow at %d × variable %s in %v; narrow the domains",
				t.Coef, m.describe(t.Var), d)
		}
		room -= magnitude(t.Coef) * largest
	}
	return nil
}

func magnitude(v int) uint {
	if v < 0 {
		return -uint(v)
	}
	return uint(v)
}

var errNoVars = errors.New("it needs at least one variable")

func (c Table) check(m *Model) error {
	if len(c.Vars) == 0 {
		return errNoVars
	}
	if len(c.Tuples)%len(c.Vars) != 0 {
		return fmt.Errorf("%d values do not make tuples of %d", len(c.Tuples), len(c.Vars))
	}
	return m.CheckVars(c.Vars...)
}

func (c Min) check(m *Model) error {
	if len(c.Vars) == 0 {
		return errNoVars
	}
	return errors.Join(m.CheckVars(c.Result), m.CheckVars(c.Vars...))
}

func (c Max) check(m *Model) error { return Min(c).check(m) }

func (c Member) check(m *Model) error {
	return errors.Join(Clause{c.Lit}.check(m), m.CheckVars(c.Var))
}

func (c Implies) check(m *Model) error {
	return errors.Join(Clause{c.If}.check(m), c.Then.check(m))
}

func (c Clause) holds(values []int) bool {
	return slices.ContainsFunc(c, func(l Lit) bool { return l.holds(values) })
}

func (c Linear) holds(values []int) bool {
	sum := 0
	for _, t := range c.Terms {
		sum += t.Coef * values[t.Var]
	}
	return [...]bool{LE: sum <= c.RHS, GE: sum >= c.RHS, EQ: sum == c.RHS, NE: sum != c.RHS}[c.Op]
}

func (c Table) holds(values []int) bool {
	for tuple := range slices.Chunk(c.Tuples, len(c.Vars)) {
		if slices.EqualFunc(tuple, c.Vars, func(v int, x Var) bool { return values[x] == v }) {
			return true
		}
	}
	return false
}

func (c Min) holds(values []int) bool {
	least := math.MaxInt
	for _, x := range c.Vars {
		least = min(least, values[x])
	}
	return least == values[c.Result]
}

func (c Max) holds(values []int) bool {
	greatest := math.MinInt
	for _, x := range c.Vars {
		greatest = max(greatest, values[x])
	}
	return greatest == values[c.Result]
}

func (c Member) holds(values []int) bool {
	return c.Lit.holds(values) == c.Set.Contains(values[c.Var])
}

func (c Implies) holds(values []int) bool { return !c.If.holds(values) || c.Then.holds(values) }
