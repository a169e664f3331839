package mzn

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A Predicate is a constraint on a word. For the name "day" it declares
//
//	predicate day_accepts(array[int] of var int: x)
//	predicate day_accepts(array[int] of var int: x, var int: cost)
//
// and day_length, day_symbols, day_names and a constant such as day_rest for each
// symbol. The symbols are the values 1 to k.
type Predicate struct {
	Name    string
	Symbols *alphabet.Alphabet

	// Model constrains Row, whose values start at 1. Its objective is the cost
	// argument; with no objective there is no such argument.
	Model *model.Model
	Row   []model.Var

	Global     *Global // holds as well, if it is not nil
	AnyLength  bool    // x may have any length; Row is then empty
	Standalone bool    // add variables, a search and an output, to make a whole problem
}

// Encode translates p, in time linear in its model and its automaton's table.
func (p Predicate) Encode(ctx context.Context, b limit.Budget) (*Problem, error) {
	if p.AnyLength && (p.Standalone || len(p.Row) > 0) {
		return nil, errors.New("mzn: a predicate for any length has no row, and cannot stand alone")
	}
	if err := p.Model.CheckVars(p.Row...); err != nil {
		return nil, err
	}
	given := map[model.Var]string{}
	domains := fmt.Sprintf("  constraint forall(s in w)(s in 1..%d);\n", p.Symbols.Len())
	for i, x := range p.Row {
		given[x] = "w[" + strconv.Itoa(i+1) + "]"
		if d := p.Model.Domain(x); !model.Range(1, p.Symbols.Len()).Difference(d).Empty() {
			domains += fmt.Sprintf("  constraint %s in %s;\n", given[x], set(d))
		}
	}
	o, hasCost := p.Model.Objective()
	if len(given) < len(p.Row) || hasCost && given[o.Var] != "" {
		return nil, errors.New("mzn: the variables of the row and the cost must be distinct")
	}
	if hasCost {
		given[o.Var] = "cost"
		domains += fmt.Sprintf("  constraint cost in %s;\n", set(p.Model.Domain(o.Var)))
	}
	t, err := translate(ctx, p.Model, given, "  ", b)
	if err != nil {
		return nil, err
	}
	includes, body := t.includes(), "true"
	if g := p.Global; g != nil {
		cells := int64(g.a.States()) * int64(g.a.Alphabet().Len())
		if err := errors.Join(g.check(hasCost), b.Check(limit.Memory, 8*cells, "MiniZinc's transition table")); err != nil {
			return nil, err
		}
		includes, body = append(includes, g.name), g.name+"(w, "+g.arguments()+")"
		if p.AnyLength { // the globals fail on an empty array
			body = fmt.Sprintf("if length(w) = 0 then %t else %s endif", g.a.IsFinal(0), body)
		}
	}
	var out strings.Builder
	for _, include := range includes {
		fmt.Fprintf(&out, "include \"%s.mzn\";\n", include)
	}
	name, costs := identifier(p.Name, "rules"), ""
	p.constants(&out, name)
	head := "predicate " + name + "_accepts(array[int] of var int: x"
	if hasCost {
		costs = set(p.Model.Domain(o.Var))
		fmt.Fprintf(&out, "\n%s) =\n  let { var %s: cost } in %s_accepts(x, cost);\n", head, costs, name)
		head += ", var int: cost"
	}
	fmt.Fprintf(&out, "\n%s) = let {\n", head)
	if !p.AnyLength {
		fmt.Fprintf(&out, "  constraint assert(length(x) = %d, \"%s_accepts needs %[1]d variables, and got \\(length(x))\");\n", len(p.Row), name)
	}
	fmt.Fprintf(&out, "  array[int] of var int: w = array1d(x);\n%s%s} in %s;\n", domains, t.out.String(), body)
	if p.Standalone {
		p.problem(&out, name, costs)
	}
	return &Problem{text: out.String()}, nil
}

func (p Predicate) constants(out *strings.Builder, name string) {
	var pool names.Pool
	for _, taken := range []string{"accepts", "length", "symbols", "names"} {
		pool.Fresh(taken)
	}
	if out.WriteString("\n"); !p.AnyLength {
		fmt.Fprintf(out, "int: %s_length = %d;\n", name, len(p.Row))
	}
	fmt.Fprintf(out, "set of int: %s_symbols = 1..%d;\n", name, p.Symbols.Len())
	fmt.Fprintf(out, "array[%s_symbols] of string: %[1]s_names = %s;\n", name, list(p.Symbols.Names(), quote))
	// A name that needs no cleaning keeps its constant, whatever clashes with it.
	constants := make([]string, p.Symbols.Len())
	for _, plain := range []bool{true, false} {
		for i, symbol := range p.Symbols.Names() {
			if cleaned := clean(symbol); (cleaned == symbol) == plain {
				if cleaned == "" {
					cleaned = "symbol_" + strconv.Itoa(i+1)
				}
				constants[i] = pool.Fresh(cleaned)
			}
		}
	}
	for i, constant := range constants {
		fmt.Fprintf(out, "int: %s_%s = %d;\n", name, constant, i+1)
	}
}

// problem adds what a solver needs to run. It tries the least cost first, and
// prints the word as the rule file would spell it.
func (p Predicate) problem(out *strings.Builder, name, costs string) {
	spelt := list(p.Symbols.Names(), func(symbol string) string { return quote(alphabet.Quote(symbol)) })
	fmt.Fprintf(out, "\narray[1..%s_length] of var %[1]s_symbols: x;\n", name)
	arguments, search, goal, line := "x", "x", "satisfy", ""
	if costs != "" {
		fmt.Fprintf(out, "var %s: cost;\n", costs)
		arguments, search, line = "x, cost", "[cost] ++ x", `, "cost: \(cost)\n"`
		if costs != "0..0" {
			goal = "minimize cost"
		}
	}
	fmt.Fprintf(out, "constraint %s_accepts(%s);\n", name, arguments)
	fmt.Fprintf(out, "solve :: int_search(%s, input_order, indomain_min) %s;\n", search, goal)
	fmt.Fprintf(out, "array[%s_symbols] of string: spelt = %s;\n", name, spelt)
	fmt.Fprintf(out, `output ["word:"] ++ [" " ++ spelt[fix(s)] | s in x] ++ ["\n"%s];`+"\n", line)
}

func quote(text string) string {
	var out strings.Builder
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\':
			out.WriteString(`\` + string(c))
		case c < ' ' || c == 0x7f:
			fmt.Fprintf(&out, `\x%02x`, c)
		default:
			out.WriteByte(c)
		}
	}
	return `"` + out.String() + `"`
}
