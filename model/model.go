// Package model holds a constraint problem as plain data: integer variables,
// primitive constraints and an optional objective.
//
// A decomposition is a function that adds to a Model. Package engine solves a
// model, and the packages under format write it for other solvers; each of them
// switches over the types that implement [Constraint].
//
// The methods that build a model return no error. The first mistake, such as an
// unknown variable or a sum that could overflow, is kept for [Model.Err], which
// whoever consumes the model checks.
package model

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
)

// A Var is an integer variable. A model numbers its variables from 0.
// A Boolean is a variable whose values lie in 0..1.
type Var int32

// maxVars is the most variables whose literals fit in a Lit.
const maxVars = 1 << 30

// A Model is a set of variables and constraints, which only grows. [New] makes one.
// Any number of goroutines may read a model while none adds to it.
type Model struct {
	domains []Domain
	names   map[Var]string

	// Clauses outnumber all else, so they share one array: eight bytes for a
	// clause and four for a literal.
	order      []int32 // i for clause i, ^i for others[i]
	clauseEnds []int32
	clauseLits []Lit
	others     []Constraint

	objective    *Objective
	constants    map[int]Var
	members      map[memberKey]Lit
	negations    map[Var]Var
	conjunctions map[[2]Lit]Lit
	err          error
}

// An Objective asks for the least value of Var, or for the greatest.
type Objective struct {
	Var      Var
	Maximize bool
}

// New returns an empty model.
func New() *Model {
	return &Model{
		names:        map[Var]string{},
		constants:    map[int]Var{},
		members:      map[memberKey]Lit{},
		negations:    map[Var]Var{},
		conjunctions: map[[2]Lit]Lit{},
	}
}

// Err returns the first mistake made in building m, or nil.
func (m *Model) Err() error { return m.err }

func (m *Model) fail(format string, args ...any) {
	if m.err == nil {
		m.err = fmt.Errorf("model: "+format, args...)
	}
}

// NewVar adds a variable. One with no name is auxiliary: it serves a
// decomposition, and solutions that differ only there are the same solution.
// An empty domain is no mistake; it leaves the model without a solution.
func (m *Model) NewVar(name string, d Domain) Var {
	x := Var(len(m.domains))
	if name != "" {
		m.names[x] = name
	}
	if d.Min() < -MaxValue || d.Max() > MaxValue {
		m.fail("variable %s has the domain %v, which goes beyond ±%d", m.describe(x), d, MaxValue)
		d = d.Intersect(Range(-MaxValue, MaxValue))
	}
	m.domains = append(m.domains, d)
	return x
}

// NewVars adds n variables named name[1] to name[n], or auxiliary ones if name
// is empty.
func (m *Model) NewVars(name string, n int, d Domain) []Var {
	if n < 0 || n > maxVars-len(m.domains) {
		m.fail("cannot add %d variables named %q", n, name)
		return nil
	}
	vars := make([]Var, n)
	for i := range vars {
		if name == "" {
			vars[i] = m.NewVar("", d)
		} else {
			vars[i] = m.NewVar(name+"["+strconv.Itoa(i+1)+"]", d)
		}
	}
	return vars
}

// Const returns an auxiliary variable whose only value is v, the same each time.
func (m *Model) Const(v int) Var {
	x, ok := m.constants[v]
	if !ok {
		x = m.NewVar("", Range(v, v))
		m.constants[v] = x
	}
	return x
}

// NumVars returns the number of variables.
func (m *Model) NumVars() int { return len(m.domains) }

// Name returns the name of x, which is empty if x is auxiliary.
func (m *Model) Name(x Var) string { return m.names[x] }

// Domain returns the values that x was declared with, or none if m has no x.
func (m *Model) Domain(x Var) Domain {
	if !m.has(x) {
		return Domain{}
	}
	return m.domains[x]
}

// IsBool reports whether x is a Boolean.
func (m *Model) IsBool(x Var) bool {
	return m.has(x) && m.domains[x].Min() >= 0 && m.domains[x].Max() <= 1
}

// CheckVars returns an error if one of vars is not a variable of m.
func (m *Model) CheckVars(vars ...Var) error {
	for _, x := range vars {
		if !m.has(x) {
			return fmt.Errorf("variable %d is not in the model, which has %d", x, len(m.domains))
		}
	}
	return nil
}

func (m *Model) has(x Var) bool { return x >= 0 && int(x) < len(m.domains) }

func (m *Model) describe(x Var) string {
	if name := m.names[x]; name != "" {
		return strconv.Quote(name)
	}
	return strconv.Itoa(int(x))
}

// Add adds a constraint. It copies a Clause; of any other constraint it keeps
// the slices, which constraints may share and the caller must not change.
func (m *Model) Add(c Constraint) {
	if c == nil {
		m.fail("constraint %d is nil", len(m.order)+1)
		return
	}
	if err := c.check(m); err != nil {
		m.fail("constraint %d (%T): %w", len(m.order)+1, c, err)
		return
	}
	switch c := c.(type) {
	case Clause:
		m.order = append(m.order, int32(len(m.clauseEnds)))
		m.clauseLits = append(m.clauseLits, c...)
		m.clauseEnds = append(m.clauseEnds, int32(len(m.clauseLits)))
	case Linear, Table, Min, Max, Member, Implies:
		m.order = append(m.order, ^int32(len(m.others)))
		m.others = append(m.others, c)
	default:
		m.fail("constraint %d is a %T; add constraints by value", len(m.order)+1, c)
	}
}

// NumConstraints returns the number of constraints.
func (m *Model) NumConstraints() int { return len(m.order) }

// Constraints yields the constraints in the order they were added, leaving out
// the first skip of them. The caller must not change their slices.
func (m *Model) Constraints(skip int) iter.Seq[Constraint] {
	return func(yield func(Constraint) bool) {
		for i := max(skip, 0); i < len(m.order); i++ {
			if !yield(m.constraint(m.order[i])) {
				return
			}
		}
	}
}

func (m *Model) constraint(i int32) Constraint {
	if i < 0 {
		return m.others[^i]
	}
	start := int32(0)
	if i > 0 {
		start = m.clauseEnds[i-1]
	}
	return Clause(slices.Clip(m.clauseLits[start:m.clauseEnds[i]]))
}

// Minimize makes the least value of x the objective, in place of any other.
func (m *Model) Minimize(x Var) { m.setObjective(Objective{Var: x}) }

// Maximize makes the greatest value of x the objective, in place of any other.
func (m *Model) Maximize(x Var) { m.setObjective(Objective{Var: x, Maximize: true}) }

func (m *Model) setObjective(o Objective) {
	if err := m.CheckVars(o.Var); err != nil {
		m.fail("objective: %w", err)
		return
	}
	m.objective = &o
}

// Objective returns the objective and whether there is one.
func (m *Model) Objective() (Objective, bool) {
	if m.objective == nil {
		return Objective{}, false
	}
	return *m.objective, true
}

// Holds reports whether values, indexed by Var, is a solution of m.
func (m *Model) Holds(values []int) bool {
	if len(values) != len(m.domains) {
		return false
	}
	for x, d := range m.domains {
		if !d.Contains(values[x]) {
			return false
		}
	}
	for c := range m.Constraints(0) {
		if !c.holds(values) {
			return false
		}
	}
	return true
}
