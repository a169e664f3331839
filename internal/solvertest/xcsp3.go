package solvertest

import (
	"encoding/xml"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

type element struct {
	XMLName  xml.Name
	ID       string    `xml:"id,attr"`
	Size     string    `xml:"size,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

func (e element) child(tag string) element {
	for _, c := range e.Children {
		if c.XMLName.Local == tag {
			return c
		}
	}
	return element{}
}

// An instance is XCSP3 as read from its text alone.
type instance struct {
	t       testing.TB
	names   []string
	domains [][]int
	row     []string
	values  map[string]int
}

// XCSP3 returns all solutions of an instance, by backtracking over its variables
// in order. It stands in for a solver, as Debian has none.
func XCSP3(t testing.TB, text string) []map[string]int {
	t.Helper()
	var root element
	if err := xml.Unmarshal([]byte(text), &root); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	in := instance{t: t, values: map[string]int{}}
	for _, v := range root.child("variables").Children {
		in.declare(v)
	}
	due := make([][]element, len(in.names)) // the constraints whose last variable each is
	for _, c := range root.child("constraints").Children {
		last := 0
		for _, name := range in.list(c.Text + c.child("list").Text + c.child("condition").Text) {
			last = max(last, slices.Index(in.names, name))
		}
		due[last] = append(due[last], c)
	}
	var solutions []map[string]int
	var extend func(i int)
	extend = func(i int) {
		if i == len(in.names) {
			solutions = append(solutions, maps.Clone(in.values))
			return
		}
		for _, v := range in.domains[i] {
			if in.values[in.names[i]] = v; !slices.ContainsFunc(due[i], func(c element) bool { return !in.holds(c) }) {
				extend(i + 1)
			}
		}
	}
	extend(0)
	return solutions
}

func (in *instance) declare(v element) {
	var domain []int
	for run := range strings.FieldsSeq(v.Text) {
		ends := strings.Split(run, "..")
		for value := Number(in.t, ends[0]); value <= Number(in.t, ends[len(ends)-1]); value++ {
			domain = append(domain, value)
		}
	}
	names := []string{v.ID}
	if v.XMLName.Local == "array" {
		for i := range Number(in.t, strings.Trim(v.Size, "[]")) {
			in.row = append(in.row, fmt.Sprintf("%s[%d]", v.ID, i))
		}
		names = in.row
	}
	for _, name := range names {
		in.names, in.domains = append(in.names, name), append(in.domains, domain)
	}
}

func (in *instance) list(text string) []string {
	text = strings.ReplaceAll(text, "x[]", strings.Join(in.row, " "))
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("(), \n", r) })
}

func (in *instance) numbers(text string) []int {
	var numbers []int
	for _, item := range in.list(text) {
		v, ok := in.values[item]
		if !ok {
			v = Number(in.t, item)
		}
		numbers = append(numbers, v)
	}
	return numbers
}

func (in *instance) holds(c element) bool {
	values, result := in.numbers(c.child("list").Text), 0
	switch c.XMLName.Local {
	case "intension":
		return in.evaluate(c.Text) == 1
	case "extension":
		tuples := slices.Collect(slices.Chunk(in.numbers(c.child("supports").Text), len(values)))
		return slices.ContainsFunc(tuples, func(tuple []int) bool { return slices.Equal(tuple, values) })
	case "mdd", "regular":
		return in.accepts(c, values)
	case "minimum":
		result = slices.Min(values)
	case "maximum":
		result = slices.Max(values)
	case "sum":
		for i, coef := range in.numbers(c.child("coeffs").Text) {
			result += coef * values[i]
		}
	}
	condition := in.list(c.child("condition").Text)
	return in.evaluate(fmt.Sprintf("%s(%d,%s)", condition[0], result, condition[1])) == 1
}

func (in *instance) accepts(c element, word []int) bool {
	triples := in.list(c.child("transitions").Text)
	state, finals := strings.TrimSpace(c.child("start").Text), in.list(c.child("final").Text)
	if c.XMLName.Local == "mdd" {
		state, finals = triples[0], triples[len(triples)-1:]
		reached := map[string]bool{state: true}
		for triple := range slices.Chunk(triples, 3) {
			if reached[triple[2]] = true; !reached[triple[0]] {
				in.t.Fatalf("the transitions are not listed from the root: %v", triples)
			}
		}
	}
	for _, s := range word {
		next := ""
		for triple := range slices.Chunk(triples, 3) {
			if triple[0] == state && Number(in.t, triple[1]) == s {
				next = triple[2]
			}
		}
		state = next
	}
	return slices.Contains(finals, state)
}

var innermostCall = regexp.MustCompile(`([a-z]+)\(([^()]*)\)`)

func (in *instance) evaluate(expression string) int {
	for innermostCall.MatchString(expression) {
		expression = innermostCall.ReplaceAllStringFunc(expression, func(call string) string {
			operator, operands, _ := strings.Cut(call, "(")
			return fmt.Sprint(in.apply(operator, in.numbers(operands)))
		})
	}
	return Number(in.t, expression)
}

func (in *instance) apply(operator string, operands []int) int {
	a, b := operands[0], operands[1]
	switch operator {
	case "min", "and":
		return slices.Min(operands)
	case "max", "or":
		return slices.Max(operands)
	case "mul":
		return a * b
	case "add":
		for _, v := range operands[1:] {
			a += v
		}
		return a
	}
	holds, ok := map[string]bool{"eq": a == b, "iff": a == b, "ne": a != b, "le": a <= b, "imp": a <= b, "ge": a >= b}[operator]
	if !ok {
		in.t.Fatalf("unknown operator %q", operator)
	}
	if holds {
		return 1
	}
	return 0
}
