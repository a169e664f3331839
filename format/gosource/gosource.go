// Package gosource writes a constraint as a Go file that holds its compiled tables,
// a function that checks a word, and one that posts it on an engine.
//
// For the name "day" the file declares CheckDay, PostDay, DayLength, DaySymbols and
// a constant such as DayRest for each symbol. Symbols are numbered from 0.
package gosource

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"go/format"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"unicode"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/grammar"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/regular"
	"github.com/automata/automata/weighted"
)

// AnyLength stands for the length of an automaton whose words may have any.
const AnyLength = -1

// A File says how the source is named.
type File struct {
	Package    string // by default the Name in lower case, or main if Standalone
	Name       string // any text; identifiers are made from its letters and digits
	Standalone bool   // add a func main that prints a cheapest word
}

// Regular returns gofmt-clean source for a, which must be deterministic. The method
// is the one that the file posts by default.
func (f File) Regular(a *nfa.Automaton, length int, method regular.Method) ([]byte, error) {
	if !a.IsDeterministic() {
		return nil, errors.New("gosource: the automaton must be deterministic")
	}
	s := source{Kind: "regular", Length: length, Method: map[regular.Method]string{
		regular.Ternary: "Ternary", regular.StrongClauses: "StrongClauses", regular.WeakClauses: "WeakClauses",
		regular.Flow: "Flow", regular.Distances: "Distances",
	}[method]}
	s.First = []int64{0}
	for q := range nfa.State(a.States()) {
		for _, e := range a.Edges(q) {
			s.Symbol, s.Next, s.Cost = append(s.Symbol, int64(e.Symbol)), append(s.Next, int64(e.To)), append(s.Cost, e.Cost)
		}
		if s.First = append(s.First, int64(len(s.Next))); a.IsFinal(q) {
			s.Final = append(s.Final, [2]int64{int64(q), a.FinalCost(q)})
		}
	}
	return f.render(s, a.Alphabet())
}

// Grammar is [File.Regular] for GRAMMAR.
func (f File) Grammar(g *acyclic.Graph, method grammar.Method) ([]byte, error) {
	s := graphSource(g)
	s.Kind, s.Method = "grammar", map[grammar.Method]string{grammar.StrongClauses: "StrongClauses", grammar.WeakClauses: "WeakClauses"}[method]
	return f.render(s, g.Grammar().Alphabet())
}

// Weighted is [File.Regular] for WEIGHTEDGRAMMAR. Words that cost more than maxCost
// are ruled out, unless it is nil.
func (f File) Weighted(g *acyclic.Graph, maxCost *int64, method weighted.Method) ([]byte, error) {
	s := graphSource(g)
	s.Kind, s.Method = "weighted", map[weighted.Method]string{weighted.Distances: "Distances", weighted.Entailment: "Entailment", weighted.Flow: "Flow"}[method]
	if maxCost != nil {
		s.MaxCost = strconv.FormatInt(min(max(*maxCost, -model.MaxValue), model.MaxValue), 10)
	}
	return f.render(s, g.Grammar().Alphabet())
}

// source is what the template needs.
type source struct {
	File
	Kind, Method, MaxCost string
	Private               string // the prefix of names that are not exported
	Length                int
	Least, Most           int64 // bounds on the cost of a word
	Symbols, Constants    []string
	Spelt                 []string // the symbols as a rule file writes them

	First, Symbol, Cost []int64    // of states and transitions, or of nodes and rules
	Next                []int64    // of transitions
	Final               [][2]int64 // states, with their costs
	Start, End          []int64    // of nodes
	Left, Right         []int64    // of rules
}

func graphSource(g *acyclic.Graph) source {
	s := source{Length: g.Length(), First: []int64{0}}
	for v, node := range g.Nodes() {
		for _, r := range g.RulesOf(acyclic.NodeID(v)) {
			s.Left, s.Right = append(s.Left, int64(r.Left)), append(s.Right, int64(r.Right))
			s.Symbol, s.Cost = append(s.Symbol, int64(r.Symbol)), append(s.Cost, r.Cost)
		}
		s.First = append(s.First, int64(len(s.Left)))
		s.Start, s.End = append(s.Start, int64(node.Start)), append(s.End, int64(node.End))
	}
	return s
}

//go:embed source.tmpl
var text string

func (f File) render(s source, symbols *alphabet.Alphabet) ([]byte, error) {
	s.File, s.Name = f, camel(f.Name)
	if !token.IsExported(s.Name) {
		s.Name = "Rules" + s.Name
	}
	s.Private = strings.ToLower(s.Name)
	if s.Private == s.Name || token.IsExported(s.Private) { // a capital with no lower case
		s.Private = "rules" + s.Name
	}
	switch {
	case f.Standalone && (s.Length == AnyLength || cmp.Or(f.Package, "main") != "main"):
		return nil, errors.New("a standalone Go program needs a length, and must be in package main")
	case f.Standalone:
		s.Package = "main"
	case f.Package == "" && (token.IsKeyword(s.Private) || s.Private == "main" || s.Private == "init"):
		s.Package = s.Private + "rules"
	case f.Package == "":
		s.Package = s.Private
	case !token.IsIdentifier(f.Package) || f.Package == "_":
		return nil, fmt.Errorf("%q cannot be the name of a Go package", f.Package)
	}
	if err := s.boundCosts(); f.Standalone && err != nil {
		return nil, err
	}
	var pool names.Pool
	for _, taken := range []string{"Check" + s.Name, "Post" + s.Name, s.Name + "Length", s.Name + "Symbols"} {
		pool.Fresh(taken)
	}
	s.Symbols = symbols.Names()
	for i, symbol := range s.Symbols {
		s.Constants = append(s.Constants, pool.Fresh(s.Name+cmp.Or(camel(symbol), "Symbol"+strconv.Itoa(i))))
		s.Spelt = append(s.Spelt, alphabet.Quote(symbol))
	}
	t, err := template.New("").Funcs(template.FuncMap{"numbers": numbers, "quote": strconv.Quote}).Parse(text)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := t.Execute(&out, s); err != nil {
		return nil, err
	}
	return format.Source(out.Bytes())
}

// boundCosts sets Least and Most. A word uses under two rules or transitions for
// each position, and one more.
func (s *source) boundCosts() error {
	var least, most int64
	for _, cost := range s.Cost {
		least, most = min(least, cost), max(most, cost)
	}
	for _, final := range s.Final {
		least, most = min(least, final[1]), max(most, final[1])
	}
	uses := 2*max(s.Length, 0) + 1
	s.Least, s.Most = least*int64(uses), most*int64(uses)
	return budget.CheckCosts(least, most, uses)
}

// camel joins the runs of letters and digits in name, each with a capital.
func camel(name string) string {
	var out strings.Builder
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		runes := []rune(part)
		runes[0] = unicode.ToUpper(runes[0])
		out.WriteString(string(runes))
	}
	return out.String()
}

// numbers returns the braces of a slice literal.
func numbers(values []int64) string {
	const perLine = 20
	out := []byte("{")
	for line := range slices.Chunk(values, perLine) {
		out = append(out, '\n')
		for _, v := range line {
			out = append(strconv.AppendInt(out, v, 10), ',')
		}
	}
	return string(out) + "\n}"
}
