package xcsp3

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/model"
)

var operators = [...]string{model.LE: "le", model.GE: "ge", model.EQ: "eq", model.NE: "ne"}

func (e *encoder) constraint(c model.Constraint) {
	switch c := c.(type) {
	case model.Clause: // <clause> is outside the core, and this sum propagates as well
		sum := model.Linear{Op: model.GE, RHS: 1}
		for _, l := range c {
			coef := 1
			if l.Negated() {
				coef = -1
				sum.RHS--
			}
			sum.Terms = append(sum.Terms, model.Term{Coef: coef, Var: l.Var()})
		}
		e.sum(sum)
	case model.Linear:
		e.sum(c)
	case model.Implies:
		if terms := merged(c.Then.Terms); len(terms) > 0 {
			e.intension("imp(%s,%s(%s,%d))", e.literal(c.If), operators[c.Then.Op], call("add", terms, e.product), c.Then.RHS)
		} else if !holdsOfZero(c.Then) {
			e.intension("%s", e.literal(c.If.Not()))
		}
	case model.Member:
		if c.Set.Empty() {
			e.intension("%s", e.literal(c.Lit.Not()))
			return
		}
		e.intension("iff(%s,%s)", e.literal(c.Lit), call("or", c.Set.Intervals(), func(run model.Interval) string {
			if run.Lo == run.Hi {
				return fmt.Sprintf("eq(%s,%d)", e.names[c.Var], run.Lo)
			}
			return fmt.Sprintf("and(ge(%s,%d),le(%[1]s,%[3]d))", e.names[c.Var], run.Lo, run.Hi)
		}))
	case model.Min:
		e.extremum("minimum", c)
	case model.Max:
		e.extremum("maximum", model.Min(c))
	case model.Table:
		e.table(c)
	}
}

func (e *encoder) intension(format string, args ...any) {
	fmt.Fprintf(&e.constraints, "    <intension> "+format+" </intension>\n", args...)
}

// truth adds a constraint that always holds, or never. Each needs a variable.
func (e *encoder) truth(holds bool) {
	if !e.hasBit {
		e.declarations.WriteString("    <var id=\"bit\"> 0 1 </var>\n")
		e.intension("eq(bit,0)")
		e.hasBit = true
	}
	if !holds {
		e.intension("eq(bit,1)")
	}
}

func (e *encoder) name(x model.Var) string { return e.names[x] }

func (e *encoder) literal(l model.Lit) string {
	if l.Negated() {
		return "eq(" + e.names[l.Var()] + ",0)"
	}
	return "eq(" + e.names[l.Var()] + ",1)"
}

func (e *encoder) product(t model.Term) string {
	if t.Coef == 1 {
		return e.names[t.Var]
	}
	return fmt.Sprintf("mul(%s,%d)", e.names[t.Var], t.Coef)
}

// call applies an operator that takes two or more operands to one or more.
func call[T any](operator string, operands []T, text func(T) string) string {
	if len(operands) == 1 {
		return text(operands[0])
	}
	return operator + "(" + join(operands, ",", text) + ")"
}

func (e *encoder) sum(c model.Linear) {
	switch terms := merged(c.Terms); len(terms) {
	case 0:
		e.truth(holdsOfZero(c))
	case 1:
		e.intension("%s(%s,%d)", operators[c.Op], e.product(terms[0]), c.RHS)
	default:
		e.element("sum",
			"list", join(terms, " ", func(t model.Term) string { return e.names[t.Var] }),
			"coeffs", join(terms, " ", func(t model.Term) string { return strconv.Itoa(t.Coef) }),
			"condition", fmt.Sprintf("(%s,%d)", operators[c.Op], c.RHS))
	}
}

func holdsOfZero(c model.Linear) bool {
	return [...]bool{model.LE: c.RHS >= 0, model.GE: c.RHS <= 0, model.EQ: c.RHS == 0, model.NE: c.RHS != 0}[c.Op]
}

// merged returns the terms with each variable once, and no zero.
func merged(terms []model.Term) []model.Term {
	var out []model.Term
	for _, t := range slices.SortedFunc(slices.Values(terms), func(a, b model.Term) int { return int(a.Var - b.Var) }) {
		if last := len(out) - 1; last >= 0 && out[last].Var == t.Var {
			out[last].Coef += t.Coef
		} else {
			out = append(out, t)
		}
	}
	return slices.DeleteFunc(out, func(t model.Term) bool { return t.Coef == 0 })
}

func (e *encoder) extremum(tag string, c model.Min) {
	vars := slices.Compact(slices.Sorted(slices.Values(c.Vars)))
	if len(vars) == 1 || slices.Contains(vars, c.Result) {
		e.intension("eq(%s,%s)", e.names[c.Result], call(tag[:3], vars, e.name))
		return
	}
	e.element(tag, "list", join(vars, " ", e.name), "condition", "(eq,"+e.names[c.Result]+")")
}

// table lists the tuples in order and within the domains, as the format asks.
func (e *encoder) table(c model.Table) {
	tuples := slices.DeleteFunc(slices.Collect(slices.Chunk(c.Tuples, len(c.Vars))), func(tuple []int) bool {
		return !slices.EqualFunc(tuple, c.Vars, func(v int, x model.Var) bool { return e.m.Domain(x).Contains(v) })
	})
	if len(tuples) == 0 {
		e.truth(false)
		return
	}
	slices.SortFunc(tuples, slices.Compare)
	var lines []string
	for line := range slices.Chunk(slices.CompactFunc(tuples, slices.Equal), perLine) {
		if len(c.Vars) == 1 {
			lines = append(lines, join(line, " ", func(tuple []int) string { return strconv.Itoa(tuple[0]) }))
		} else {
			lines = append(lines, join(line, "", func(tuple []int) string { return "(" + join(tuple, ",", strconv.Itoa) + ")" }))
		}
	}
	e.element("extension", "list", join(c.Vars, " ", e.name), "supports", strings.Join(lines, "\n        "))
}
