// Package opb writes a model in the format of the pseudo-Boolean competitions,
// which clasp, MiniSat+, RoundingSat and Sat4j read.
//
// Every kind of constraint is lowered to linear ones. An integer becomes its binary
// digits, or a Boolean for each value if a table or a membership asks about those.
package opb

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/automata/automata/internal/linear"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Problem is a model as linear constraints on the Booleans x1, x2 and so on.
type Problem struct{ program *linear.Program }

// Encode lowers m, in about linear time. Each variable of direct, which may be nil,
// gets a Boolean for each value of its domain, and those are numbered first, in order.
func Encode(ctx context.Context, m *model.Model, direct []model.Var, b limit.Budget) (*Problem, error) {
	program, err := linear.Lower(ctx, m, direct, linear.Boolean, b)
	if err != nil {
		return nil, err
	}
	return &Problem{program}, nil
}

// Write writes the problem, with the comments at its head. The format can only
// minimise, so the optimum of a model that maximises comes out negated.
func (p *Problem) Write(w io.Writer, comments ...string) error {
	out, rows := bufio.NewWriter(w), slices.Clip(p.program.Rows)
	for c := range p.program.Unused() { // a solver reports only the variables that it has met
		rows = append(rows, linear.Row{Terms: []linear.Term{{Coef: 1, Column: c}}})
	}
	count := len(rows)
	for _, r := range rows {
		if splits(r) {
			count++
		}
	}
	fmt.Fprintf(out, "* #variable= %d #constraint= %d\n", len(p.program.Columns), count)
	linear.Comments(out, "*", comments)
	if p.program.Objective != nil {
		sign := 1
		if p.program.Maximize {
			sign = -1
		}
		out.WriteString("min: ")
		writeTerms(out, sign, p.program.Objective)
		out.WriteString(";\n")
	}
	for _, r := range rows {
		if splits(r) {
			writeTerms(out, -1, r.Terms)
			fmt.Fprintf(out, ">= %d ;\n", -r.RHS)
		}
		if writeTerms(out, 1, r.Terms); !r.Equal || splits(r) {
			out.WriteByte('>')
		}
		fmt.Fprintf(out, "= %d ;\n", r.RHS)
	}
	return out.Flush()
}

// splits reports whether r is an equation to write as two inequalities. Clasp 3.3.5
// finds a solution to "-2 x1 = 1", so only a count that can be met stays whole.
func splits(r linear.Row) bool {
	if !r.Equal {
		return false
	}
	least, most := 0, 0
	for _, t := range r.Terms {
		least, most = least+min(t.Coef, 0), most+max(t.Coef, 0)
	}
	return most-least > len(r.Terms) || r.RHS < least || r.RHS > most
}

func writeTerms(out *bufio.Writer, sign int, terms []linear.Term) {
	for _, t := range terms {
		fmt.Fprintf(out, "%+d x%d ", sign*t.Coef, t.Column+1)
	}
}

// Values turns a solver's solution, such as {"x1": 1, "x2": 0}, into the values of
// the model's variables, indexed by [model.Var]. A name that is missing counts as 0.
func (p *Problem) Values(solution map[string]int) []int {
	return p.program.Values(func(c int) int { return solution["x"+strconv.Itoa(c+1)] })
}
