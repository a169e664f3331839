// Package xcsp3 writes a model, and an automaton on a row of its variables, as an
// XCSP3 instance. It keeps to XCSP3-core, which ACE, Choco and CoSoCo read.
package xcsp3

import (
	"bufio"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
)

// A Global is an automaton as one constraint, with its symbols as the values 1 to
// k. The automaton must have a transition and no ε-move. Its costs are ignored.
type Global struct {
	a   *nfa.Automaton
	mdd bool
}

// Regular is the constraint <regular>.
func Regular(a *nfa.Automaton) *Global { return &Global{a: a} }

// MDD is the constraint <mdd>. Its transitions are listed from the root, as solvers need.
func MDD(a *nfa.Layered) *Global { return &Global{a: &a.Automaton, mdd: true} }

// A Problem is an XCSP3 instance.
type Problem struct {
	kind, body string
}

// Encode translates m, in linear time. The variables of row, which must be distinct
// and have one domain, become the array x, and g holds on them unless it is nil.
// The objective is called cost, and any other variable v and its number.
func Encode(ctx context.Context, m *model.Model, row []model.Var, g *Global, b limit.Budget) (*Problem, error) {
	if err := errors.Join(m.Err(), m.CheckVars(row...)); err != nil {
		return nil, err
	}
	if g != nil && (len(row) == 0 || g.a.Transitions() == 0 || g.a.HasEpsilon()) {
		return nil, errors.New("xcsp3: an automaton needs a row, a transition, and no ε-move")
	}
	e := &encoder{m: m, names: make([]string, m.NumVars())}
	if err := e.variables(row); err != nil {
		return nil, err
	}
	if g != nil {
		e.global(g)
	}
	meter := budget.Start(ctx, b, "the XCSP3 instance")
	for c := range m.Constraints(0) {
		before := e.constraints.Len()
		e.constraint(c)
		if meter.Work(8*(e.constraints.Len()-before)) != nil || meter.Size(0, int64(e.constraints.Len())) != nil {
			return nil, meter.Err()
		}
	}
	if e.constraints.Len() == 0 { // an instance needs a variable and a constraint
		e.truth(true)
	}
	p := &Problem{"CSP", "  <variables>\n" + e.declarations.String() + "  </variables>\n  <constraints>\n" + e.constraints.String() + "  </constraints>\n"}
	if o, ok := m.Objective(); ok {
		goal := "minimize"
		if o.Maximize {
			goal = "maximize"
		}
		p.kind = "COP"
		p.body += fmt.Sprintf("  <objectives>\n    <%s> %s </%[1]s>\n  </objectives>\n", goal, e.names[o.Var])
	}
	return p, nil
}

// Write writes the instance, with the comments as its note.
func (p *Problem) Write(w io.Writer, comments ...string) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<instance format="XCSP3" type="%s"`, p.kind)
	separator := ` note="`
	for _, comment := range comments {
		out.WriteString(separator)
		if err := xml.EscapeText(out, []byte(comment)); err != nil {
			return err
		}
		separator = "\n    "
	}
	if len(comments) > 0 {
		out.WriteString(`"`)
	}
	fmt.Fprintf(out, ">\n%s</instance>\n", p.body)
	return out.Flush()
}

type encoder struct {
	m                         *model.Model
	names                     []string
	declarations, constraints strings.Builder
	hasBit                    bool
}

func (e *encoder) variables(row []model.Var) error {
	for i, x := range row {
		if e.names[x] != "" || e.m.Domain(x).String() != e.m.Domain(row[0]).String() {
			return errors.New("xcsp3: the variables of the row must be distinct, and have one domain")
		}
		e.names[x] = "x[" + strconv.Itoa(i) + "]"
	}
	if len(row) > 0 {
		domain := e.domain(row[0])
		fmt.Fprintf(&e.declarations, "    <array id=\"x\" size=\"[%d]\"> %s </array>\n", len(row), domain)
	}
	o, optimises := e.m.Objective()
	for x := range model.Var(e.m.NumVars()) {
		if e.names[x] != "" {
			continue
		}
		if e.names[x] = "v" + strconv.Itoa(int(x)); optimises && x == o.Var {
			e.names[x] = "cost"
		}
		domain := e.domain(x)
		fmt.Fprintf(&e.declarations, "    <var id=\"%s\"> %s </var>\n", e.names[x], domain)
	}
	return nil
}

// domain returns the values of x. The format has no empty domain, so that becomes
// a constraint that fails.
func (e *encoder) domain(x model.Var) string {
	d := e.m.Domain(x)
	if d.Empty() {
		e.truth(false)
		return "0"
	}
	return join(d.Intervals(), " ", func(run model.Interval) string {
		if run.Lo == run.Hi {
			return strconv.Itoa(run.Lo)
		}
		return fmt.Sprintf("%d..%d", run.Lo, run.Hi)
	})
}

// perLine is how many transitions or tuples share a line.
const perLine = 8

func (e *encoder) global(g *Global) {
	var transitions strings.Builder
	i := 0
	for q, edge := range g.a.All() {
		if i++; i > 1 && i%perLine == 1 {
			transitions.WriteString("\n        ")
		}
		fmt.Fprintf(&transitions, "(q%d,%d,q%d)", q, edge.Symbol+1, edge.To)
	}
	if g.mdd {
		e.element("mdd", "list", "x[]", "transitions", transitions.String())
		return
	}
	var finals []string
	for q := range nfa.State(g.a.States()) {
		if g.a.IsFinal(q) {
			finals = append(finals, "q"+strconv.Itoa(int(q)))
		}
	}
	e.element("regular", "list", "x[]", "transitions", transitions.String(), "start", "q0", "final", strings.Join(finals, " "))
}

// element adds a constraint, given the tag and the text of each child in turn.
func (e *encoder) element(tag string, children ...string) {
	fmt.Fprintf(&e.constraints, "    <%s>\n", tag)
	for i := 0; i < len(children); i += 2 {
		fmt.Fprintf(&e.constraints, "      <%s> %s </%[1]s>\n", children[i], children[i+1])
	}
	fmt.Fprintf(&e.constraints, "    </%s>\n", tag)
}

func join[T any](items []T, separator string, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}
