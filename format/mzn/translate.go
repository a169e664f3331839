package mzn

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A translation is a model as items that can stand at the top level or in a let.
type translation struct {
	m      *model.Model
	out    strings.Builder
	text   []string // of each variable
	isBool []bool   // whether that text has the type bool
	tables bool
}

// translate declares the variables of m and states its constraints. A variable
// that is given is not declared: it is that integer expression, which the caller
// keeps to its domain.
func translate(ctx context.Context, m *model.Model, given map[model.Var]string, indent string, b limit.Budget) (*translation, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	t := &translation{m: m, text: make([]string, m.NumVars()), isBool: make([]bool, m.NumVars())}
	meter, booleans := budget.Start(ctx, b, "the MiniZinc model"), 0
	for x := range model.Var(m.NumVars()) {
		if err := meter.Work(64); err != nil {
			return nil, err
		}
		d := m.Domain(x)
		switch text, ok := given[x]; {
		case d.Empty():
			t.text[x] = "0"
			fmt.Fprintf(&t.out, "%sconstraint false;\n", indent)
		case ok:
			t.text[x] = text
		case d.Size() == 1:
			t.text[x] = strconv.Itoa(d.Min())
		case m.IsBool(x):
			booleans++
			t.text[x], t.isBool[x] = "b["+strconv.Itoa(booleans)+"]", true
		default:
			t.text[x] = "v" + strconv.Itoa(int(x))
			fmt.Fprintf(&t.out, "%svar %s: %s;\n", indent, set(d), t.text[x])
		}
	}
	if booleans > 0 {
		fmt.Fprintf(&t.out, "%sarray[1..%d] of var bool: b;\n", indent, booleans)
	}
	for c := range m.Constraints(0) {
		text := t.constraint(c)
		t.out.WriteString(indent + "constraint " + text + ";\n")
		if err := meter.Work(8 * len(text)); err != nil {
			return nil, err
		}
		if err := meter.Size(0, int64(t.out.Len())); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *translation) includes() []string {
	if t.tables {
		return []string{"table"}
	}
	return nil
}

func (t *translation) constraint(c model.Constraint) string {
	switch c := c.(type) {
	case model.Clause:
		if len(c) == 0 {
			return "false"
		}
		var plain, negated []string
		for _, l := range c {
			if l.Negated() {
				negated = append(negated, t.literal(l.Not()))
			} else {
				plain = append(plain, t.literal(l))
			}
		}
		return "clause([" + strings.Join(plain, ", ") + "], [" + strings.Join(negated, ", ") + "])"
	case model.Linear:
		return t.linear(c)
	case model.Implies:
		return t.literal(c.If) + " -> " + t.linear(c.Then)
	case model.Member:
		if c.Set = c.Set.Intersect(t.m.Domain(c.Var)); c.Set.Size() == 1 {
			return fmt.Sprintf("%s <-> %s = %d", t.literal(c.Lit), t.integer(c.Var), c.Set.Min())
		}
		return t.literal(c.Lit) + " <-> " + t.integer(c.Var) + " in " + set(c.Set)
	case model.Min:
		return t.integer(c.Result) + " = min(" + list(c.Vars, t.integer) + ")"
	case model.Max:
		return t.integer(c.Result) + " = max(" + list(c.Vars, t.integer) + ")"
	case model.Table:
		if len(c.Tuples) == 0 {
			return "false"
		}
		t.tables = true
		return fmt.Sprintf("table(%s, array2d(1..%d, 1..%d, %s))",
			list(c.Vars, t.integer), len(c.Tuples)/len(c.Vars), len(c.Vars), list(c.Tuples, strconv.Itoa))
	}
	panic(fmt.Sprintf("mzn: a model holds a %T", c)) // Model.Add lets in no other
}

func (t *translation) linear(c model.Linear) string {
	terms := list(c.Terms, func(term model.Term) string {
		if term.Coef == 1 {
			return t.integer(term.Var)
		}
		return strconv.Itoa(term.Coef) + " * " + t.integer(term.Var)
	})
	if len(c.Terms) == 0 {
		terms = "[0]"
	}
	return fmt.Sprintf("sum(%s) %v %d", terms, c.Op, c.RHS)
}

func (t *translation) integer(x model.Var) string {
	if t.isBool[x] {
		return "bool2int(" + t.text[x] + ")"
	}
	return t.text[x]
}

func (t *translation) literal(l model.Lit) string {
	switch x := l.Var(); {
	case !t.isBool[x] && l.Negated():
		return "(" + t.text[x] + " = 0)"
	case !t.isBool[x]:
		return "(" + t.text[x] + " = 1)"
	case l.Negated():
		return "(not " + t.text[x] + ")"
	default:
		return t.text[x]
	}
}

// perLine is how many items of a list share a line.
const perLine = 24

func list[T any](items []T, text func(T) string) string {
	var lines []string
	for chunk := range slices.Chunk(items, perLine) {
		texts := make([]string, len(chunk))
		for i, item := range chunk {
			texts[i] = text(item)
		}
		lines = append(lines, strings.Join(texts, ", "))
	}
	return "[" + strings.Join(lines, ",\n    ") + "]"
}

func set(d model.Domain) string {
	span := func(run model.Interval) string { return fmt.Sprintf("%d..%d", run.Lo, run.Hi) }
	switch runs := d.Intervals(); {
	case len(runs) == 1:
		return span(runs[0])
	case d.Size() > 4*len(runs):
		return "array_union(" + list(runs, span) + ")"
	}
	values := list(slices.Collect(d.All()), strconv.Itoa)
	return "{" + values[1:len(values)-1] + "}"
}
