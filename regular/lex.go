package regular

import (
	"errors"
	"fmt"

	"github.com/automata/automata/model"
)

// Lex puts row x before row y in dictionary order, or lets them be equal unless
// strict. A chain of Booleans carries "equal so far" from position to position, as
// in the ternary encoding of Walsh's lecture "Global Constraints". It is domain
// consistent on distinct variables, and its size does not depend on their domains.
func Lex(m *model.Model, x, y []model.Var, strict bool) error {
	if len(x) != len(y) {
		return fmt.Errorf("regular: Lex needs rows of one length, not %d and %d", len(x), len(y))
	}
	if err := errors.Join(m.CheckVars(x...), m.CheckVars(y...)); err != nil {
		return fmt.Errorf("regular: Lex: %w", err)
	}
	tied := m.True() // the order is left to the rest of the rows
	for i := range x {
		less, next := m.NewBool(), m.NewBool()
		difference := []model.Term{{Coef: 1, Var: x[i]}, {Coef: -1, Var: y[i]}}
		m.Add(model.Implies{If: tied, Then: model.Linear{Terms: difference, Op: model.LE}})
		m.Add(model.Implies{If: less, Then: model.Linear{Terms: difference, Op: model.LE, RHS: -1}})
		m.Add(model.Clause{tied.Not(), less, next})
		tied = next
	}
	if strict {
		m.Add(model.Clause{tied.Not()})
	}
	return m.Err()
}
