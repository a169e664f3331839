// Package dimacs writes a model as clauses, in the format that SAT solvers read.
//
// A clause stays a clause, and a table becomes clauses that support each value. Any
// other constraint is made linear, and then a decision diagram or, if that would
// be large, a network of adders.
package dimacs

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/automata/automata/internal/linear"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Problem is a model as clauses.
type Problem struct {
	program *linear.Program
	formula *linear.Formula
}

// Encode lowers m. The format has no objective, so a model that has one is refused.
//
// Each variable of direct, which may be nil, gets a Boolean for each value of its
// domain, and those are numbered first, in order. For a row of variables with k
// values each, Boolean (position-1)×k + s then means value s of k at that position.
func Encode(ctx context.Context, m *model.Model, direct []model.Var, b limit.Budget) (*Problem, error) {
	if _, ok := m.Objective(); ok {
		return nil, errors.New("dimacs: clauses cannot state an objective; bound it by a constraint, or write OPB")
	}
	program, err := linear.Lower(ctx, m, direct, linear.Clausal, b)
	if err != nil {
		return nil, err
	}
	formula, err := program.Clauses(ctx, b)
	if err != nil {
		return nil, err
	}
	program.Rows = nil
	return &Problem{program, formula}, nil
}

// Write writes the problem, with the comments at its head.
func (p *Problem) Write(w io.Writer, comments ...string) error {
	out := bufio.NewWriter(w)
	linear.Comments(out, "c", comments)
	fmt.Fprintf(out, "p cnf %d %d\n", p.formula.Variables, p.formula.Clauses)
	for _, lit := range p.formula.Literals {
		if lit == 0 {
			out.WriteString("0\n")
		} else {
			out.Write(append(strconv.AppendInt(out.AvailableBuffer(), int64(lit), 10), ' '))
		}
	}
	return out.Flush()
}

// Values turns the literals of a solver's solution into the values of the model's
// variables, indexed by [model.Var]. A Boolean that is missing counts as false.
func (p *Problem) Values(literals []int) []int {
	columns := make([]int, len(p.program.Columns))
	for _, lit := range literals {
		if lit > 0 && lit <= len(columns) {
			columns[lit-1] = 1
		}
	}
	return p.program.Values(func(c int) int { return columns[c] })
}
