// Package mzn writes MiniZinc: any model as a whole problem ([Encode]), and a
// constraint on a word as a [Predicate] to include in a model of one's own.
//
// It includes the global constraints that it uses one by one, since some
// installations fail on globals.mzn.
package mzn

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/automata/automata/internal/linear"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Problem is a model in MiniZinc.
type Problem struct {
	text  string
	names []string // of the variables that are printed, and otherwise empty
}

// Encode translates m, in linear time. For each solution the problem prints a line
// such as "x_3__7 = 2" for each named variable and for the objective; auxiliary
// variables are not printed.
func Encode(ctx context.Context, m *model.Model, b limit.Budget) (*Problem, error) {
	t, err := translate(ctx, m, nil, "", b)
	if err != nil {
		return nil, err
	}
	var out strings.Builder
	for _, include := range t.includes() {
		fmt.Fprintf(&out, "include \"%s.mzn\";\n", include)
	}
	out.WriteString(t.out.String())
	p := &Problem{names: make([]string, m.NumVars())}
	o, optimises := m.Objective()
	var lines []string
	for x := range model.Var(m.NumVars()) {
		if m.Name(x) == "" && (!optimises || x != o.Var) {
			continue
		}
		p.names[x] = identifier(m.Name(x), "v") + "__" + strconv.Itoa(int(x))
		fmt.Fprintf(&out, "var int: %s = %s;\n", p.names[x], t.integer(x))
		lines = append(lines, fmt.Sprintf(`"%s = \(%[1]s)\n"`, p.names[x]))
	}
	goal := "satisfy"
	if optimises && o.Maximize {
		goal = "maximize " + p.names[o.Var]
	} else if optimises {
		goal = "minimize " + p.names[o.Var]
	}
	fmt.Fprintf(&out, "solve %s;\noutput [%s];\n", goal, strings.Join(lines, ",\n  "))
	p.text = out.String()
	return p, nil
}

// Write writes the problem, with the comments at its head.
func (p *Problem) Write(w io.Writer, comments ...string) error {
	out := bufio.NewWriter(w)
	linear.Comments(out, "%", comments)
	out.WriteString(p.text)
	return out.Flush()
}

// Values turns the names and values that a solution prints into the values of the
// model's variables, indexed by [model.Var]. Those that are not printed are 0.
func (p *Problem) Values(solution map[string]int) []int {
	values := make([]int, len(p.names))
	for x, name := range p.names {
		if name != "" {
			values[x] = solution[name]
		}
	}
	return values
}

// clean returns name in ASCII letters, digits and single underscores.
func clean(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
	}), "_")
}

// identifier is clean, after the fallback if it would not start with a letter.
func identifier(name, fallback string) string {
	if name = clean(name); name == "" || name[0] <= '9' {
		return clean(fallback + "_" + name)
	}
	return name
}
