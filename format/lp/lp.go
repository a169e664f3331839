// Package lp writes a model in the CPLEX LP format, which CBC, HiGHS, SCIP, GLPK,
// Gurobi and CPLEX read.
//
// Every kind of constraint is lowered to linear ones. An implication, a minimum, a
// maximum or a ≠ takes a coefficient as large as the range of its sum, so the
// domains in those should be narrow.
package lp

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/internal/linear"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

const (
	exact     = 1 << 53 // floating point holds every integer up to this
	perLine   = 8       // terms or names; some solvers limit the length of a line
	nameWidth = 40
)

var errInexact = errors.New("lp: a number is beyond 2^53, which a solver's floating point would round; narrow the domains or lower the costs")

// A Problem is a model as an integer linear program.
type Problem struct {
	program *linear.Program
	names   []string // of the columns
}

// Encode lowers m, in about linear time. Each variable of direct, which may be nil,
// gets a binary column for each value of its domain: x_3_2 is 1 when the variable
// named x[3] has its second value. Auxiliary columns are named _1, _2 and so on.
func Encode(ctx context.Context, m *model.Model, direct []model.Var, b limit.Budget) (*Problem, error) {
	program, err := linear.Lower(ctx, m, direct, linear.Integer, b)
	if err != nil {
		return nil, err
	}
	rounds := func(t linear.Term) bool { return inexact(t.Coef) }
	if slices.ContainsFunc(program.Objective, rounds) || slices.ContainsFunc(program.Rows, func(r linear.Row) bool {
		return inexact(r.RHS) || slices.ContainsFunc(r.Terms, rounds)
	}) {
		return nil, errInexact
	}
	p, taken := &Problem{program, make([]string, len(program.Columns))}, map[string]bool{}
	for i, c := range program.Columns {
		name := clean(m.Name(c.Of))
		if name != "" && c.Nth > 0 {
			name += "_" + strconv.Itoa(c.Nth)
		}
		if name == "" || taken[name] {
			name += "__" + strconv.Itoa(i+1) // no clean name has two underscores in a row
			name = strings.TrimPrefix(name, "_")
		} else {
			taken[name] = true
		}
		p.names[i] = name
	}
	return p, nil
}

func inexact(v int) bool { return int64(max(v, -v)) > exact }

var keywords = strings.Fields(`bin binaries binary bound bounds free gen general generals inf infinity int integer integers
	max maximise maximize maximum min minimise minimize minimum nan obj semi semis sos st subject such that to`)

// clean returns name in letters, digits and single underscores, and such that it
// is not taken for a keyword or for a part of a number.
func clean(name string) string {
	name = strings.Join(strings.FieldsFunc(name[:min(len(name), nameWidth)], func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
	}), "_")
	if lower := strings.ToLower(name); name != "" && (name[0] <= '9' || lower[0] == 'e' || slices.Contains(keywords, lower)) {
		return "v_" + name
	}
	return name
}

// Write writes the problem, with the comments at its head.
func (p *Problem) Write(w io.Writer, comments ...string) error {
	out := bufio.NewWriter(w)
	linear.Comments(out, `\`, comments)
	if p.program.Maximize {
		out.WriteString("Maximize\n obj:")
	} else {
		out.WriteString("Minimize\n obj:")
	}
	if p.writeTerms(out, p.program.Objective); p.program.Objective == nil {
		out.WriteString(" 0 " + p.names[0])
	}
	out.WriteString("\nSubject To\n")
	rows := slices.Clip(p.program.Rows)
	for c := range p.program.Unused() { // a solver knows only the columns that it meets in a row
		rows = append(rows, linear.Row{Terms: []linear.Term{{Coef: 0, Column: c}}})
	}
	for i, r := range rows {
		fmt.Fprintf(out, " c%d:", i+1)
		p.writeTerms(out, r.Terms)
		if r.Equal {
			fmt.Fprintf(out, " = %d\n", r.RHS)
		} else {
			fmt.Fprintf(out, " >= %d\n", r.RHS)
		}
	}
	var binaries, generals []string
	for i, c := range p.program.Columns {
		if c.Lo == 0 && c.Hi == 1 {
			binaries = append(binaries, p.names[i])
			continue
		}
		if generals = append(generals, p.names[i]); len(generals) == 1 {
			out.WriteString("Bounds\n")
		}
		fmt.Fprintf(out, " %d <= %s <= %d\n", c.Lo, p.names[i], c.Hi)
	}
	writeSection(out, "Binaries", binaries)
	writeSection(out, "Generals", generals)
	out.WriteString("End\n")
	return out.Flush()
}

func (p *Problem) writeTerms(out *bufio.Writer, terms []linear.Term) {
	for i, t := range terms {
		if i > 0 && i%perLine == 0 {
			out.WriteString("\n  ")
		}
		if t.Coef < 0 {
			out.WriteString(" - ")
		} else {
			out.WriteString(" + ")
		}
		if size := max(t.Coef, -t.Coef); size != 1 {
			fmt.Fprintf(out, "%d ", size)
		}
		out.WriteString(p.names[t.Column])
	}
}

func writeSection(out *bufio.Writer, title string, names []string) {
	if len(names) > 0 {
		fmt.Fprintln(out, title)
	}
	for line := range slices.Chunk(names, perLine) {
		fmt.Fprintln(out, "", strings.Join(line, " "))
	}
}

// Values turns a solver's solution, by column name and rounded to integers, into
// the values of the model's variables, indexed by [model.Var]. A name that is
// missing counts as 0.
func (p *Problem) Values(solution map[string]int) []int {
	return p.program.Values(func(c int) int { return solution[p.names[c]] })
}
