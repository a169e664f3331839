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
	out, rows := bufio.NewWriter(w), p.program.Rows
	var unused []linear.Row // a solver reports only the variables that it has met
	for c := range p.program.Unused() {
		unused = append(unused, linear.Row{Terms: []linear.Term{{Coef: 1, Column: c}}})
	}
	fmt.Fprintf(out, "* #variable= %d #constraint= %d\n", len(p.program.Columns), len(rows)+len(unused))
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
	for _, rows := range [][]linear.Row{rows, unused} {
		for _, r := range rows {
			writeTerms(out, 1, r.Terms)
			if !r.Equal {
				out.WriteByte('>')
			}
			fmt.Fprintf(out, "= %d ;\n", r.RHS)
		}
	}
	return out.Flush()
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
