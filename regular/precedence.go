package regular

import (
	"context"
	"fmt"
	"slices"

	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// maxJointStates bounds the states of a chain that serves several classes.
const maxJointStates = 256

// Precedence breaks the symmetry of interchangeable values. Within each class, a
// value may occur in row only after the value before it has. Values in no class
// are free. One class of two values is precedence for a pair, one of all values is
// whole precedence, and several are partial precedence; no value may be listed twice.
//
// A chain of ternary tables carries how far each class has got (Walsh, "Symmetry
// Breaking using Value Precedence"). It is domain consistent on distinct variables
// for one class, and for several whose sizes multiply to at most 256. Beyond that,
// groups of classes get a chain each. A class of k values takes O(k²) tuples for each
// variable.
func Precedence(ctx context.Context, m *model.Model, row []model.Var, b limit.Budget, classes ...[]int) error {
	if err := m.CheckVars(row...); err != nil {
		return fmt.Errorf("regular: Precedence: %w", err)
	}
	values := slices.Concat(classes...)
	slices.Sort(values)
	for i := 1; i < len(values); i++ {
		if values[i] == values[i-1] {
			return fmt.Errorf("regular: Precedence lists the value %d twice", values[i])
		}
	}
	out := build.New(ctx, m, b, "the Precedence constraint")
	chain := precedence{states: 1}
	for _, class := range classes {
		if len(class) < 2 {
			continue
		}
		if chain.states*len(class) > maxJointStates {
			chain.add(out, row)
			chain = precedence{states: 1}
		}
		for rank, v := range class {
			chain.values = append(chain.values, rankedValue{v, rank, len(class), chain.states})
		}
		chain.states *= len(class)
	}
	chain.add(out, row)
	return out.Err()
}

// A precedence is an automaton whose state has one digit for each class: the
// highest rank that may be used next.
type precedence struct {
	values []rankedValue
	states int
}

// A rankedValue belongs to the class with the digit state / weight % size.
type rankedValue struct{ value, rank, size, weight int }

// next returns the state that v leads to, if v is allowed.
func (v rankedValue) next(state int) (int, bool) {
	allowed := state / v.weight % v.size
	if v.rank == allowed && allowed+1 < v.size {
		return state + v.weight, true
	}
	return state, v.rank <= allowed
}

func (p precedence) add(m *build.Builder, row []model.Var) {
	if len(p.values) == 0 {
		return
	}
	before := m.Const(0)
	for _, x := range row {
		signature, free := p.signature(m.Model, x)
		var tuples, targets []int
		for state := range m.Domain(before).All() {
			known := len(targets)
			for v := range free.All() {
				tuples, targets = append(tuples, state, v, state), append(targets, state)
			}
			for _, v := range p.values {
				if next, ok := v.next(state); ok && m.Domain(x).Contains(v.value) {
					tuples, targets = append(tuples, state, v.value, next), append(targets, next)
				}
			}
			if !m.Step(len(p.values)) || !m.Reserve(float64(len(targets)-known)*build.TermBytes) {
				return
			}
		}
		if len(tuples) == 0 {
			m.Add(model.Clause{})
			return
		}
		after := m.NewVar("", model.Values(targets...))
		m.Add(model.Table{Vars: []model.Var{before, signature, after}, Tuples: tuples})
		before = after
	}
}

// signature returns a variable that equals x, except that one value stands for all
// those in no class, and the set of that value if there is one.
func (p precedence) signature(m *model.Model, x model.Var) (model.Var, model.Domain) {
	values := make([]int, len(p.values))
	for i, v := range p.values {
		values[i] = v.value
	}
	free := m.Domain(x).Difference(model.Values(values...))
	if free.Size() <= 1 {
		return x, free
	}
	one := model.Values(free.Min())
	signature := m.NewVar("", m.Domain(x).Difference(free.Difference(one)))
	for v := range m.Domain(signature).All() {
		stands := model.Values(v)
		if v == free.Min() {
			stands = free
		}
		m.Add(model.Member{Lit: m.In(x, stands), Var: signature, Set: model.Values(v)})
	}
	return signature, one
}
