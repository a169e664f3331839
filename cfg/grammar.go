// Package cfg holds context-free grammars as people write them: rules whose
// right sides have choices, repeats, conditions on where a part may lie, and
// costs. It builds, prints and classifies them. Package cnf takes them further.
package cfg

import (
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/names"
)

// A Rule says that the non-terminal Head derives what Body matches. A head may
// have several rules.
type Rule struct {
	Head string
	Body Expr
}

// A Grammar is an immutable context-free grammar. Terminals and non-terminals
// are separate kinds of name, so one of each may be spelt alike.
type Grammar struct {
	alphabet *alphabet.Alphabet
	start    string
	rules    []Rule
	heads    []string
}

// New returns the grammar that derives its words from start. If symbols is nil,
// the alphabet is the terminals in the order they first appear. It is an error to
// use a non-terminal that has no rule, or a terminal outside the alphabet.
func New(symbols *alphabet.Alphabet, start string, rules ...Rule) (*Grammar, error) {
	g := &Grammar{alphabet: symbols, start: start, rules: slices.Clone(rules)}
	defined := map[string]bool{}
	for _, r := range rules {
		if !defined[r.Head] {
			defined[r.Head] = true
			g.heads = append(g.heads, r.Head)
		}
	}
	if !defined[start] {
		return nil, fmt.Errorf("the start %q has no rule%s", start, names.Hint(start, g.heads))
	}
	var err error
	if symbols == nil {
		if g.alphabet, err = alphabet.New(terminals(rules)...); err != nil {
			return nil, err
		}
	}
	for _, r := range rules {
		r.Body.Walk(func(e Expr) {
			if err == nil {
				err = g.validate(e, defined)
			}
		})
		if err != nil {
			return nil, fmt.Errorf("in the rule for %q: %w", r.Head, err)
		}
	}
	return g, nil
}

func terminals(rules []Rule) []string {
	var list []string
	seen := map[string]bool{}
	for _, r := range rules {
		r.Body.Walk(func(e Expr) {
			for _, name := range e.Names {
				if e.Op != OpName && !seen[name] {
					seen[name] = true
					list = append(list, name)
				}
			}
		})
	}
	return list
}

func (g *Grammar) validate(e Expr, defined map[string]bool) error {
	switch {
	case e.Op > OpCost, e.Op >= OpRepeat && len(e.Sub) != 1, e.Op == OpName && len(e.Names) != 1:
		return errors.New("an Expr has the wrong number of parts for its Op")
	case e.Op == OpName && !defined[e.Names[0]]:
		return fmt.Errorf("non-terminal %q has no rule%s", e.Names[0], names.Hint(e.Names[0], g.heads))
	case e.Range.IsEmpty() || e.Range.Min < 0:
		return fmt.Errorf("the range %d..%d is empty or negative", e.Range.Min, e.Range.Max)
	case e.Op == OpOneOf, e.Op == OpNoneOf:
		for _, name := range e.Names {
			if _, ok := g.alphabet.Lookup(name); !ok {
				return fmt.Errorf("unknown symbol %q%s", name, names.Hint(name, g.alphabet.Names()))
			}
		}
	}
	return nil
}

// Alphabet returns the terminals.
func (g *Grammar) Alphabet() *alphabet.Alphabet { return g.alphabet }

// Start returns the non-terminal that derives the words.
func (g *Grammar) Start() string { return g.start }

// Rules returns the rules in the order given. The caller must not change them.
func (g *Grammar) Rules() []Rule { return g.rules }

// Nonterminals returns the heads of the rules, in the order they first appear.
func (g *Grammar) Nonterminals() []string { return slices.Clone(g.heads) }

// Symbols returns the symbols that e, an [OpOneOf] or [OpNoneOf] of g, matches.
func (g *Grammar) Symbols(e Expr) alphabet.Set {
	listed := make([]alphabet.Symbol, len(e.Names))
	for i, name := range e.Names {
		listed[i], _ = g.alphabet.Lookup(name)
	}
	if e.Op == OpNoneOf {
		return g.alphabet.All().Difference(alphabet.SetOf(listed...))
	}
	return alphabet.SetOf(listed...)
}

// HasCosts reports whether any rule charges other than 0.
func (g *Grammar) HasCosts() bool {
	found := false
	for _, r := range g.rules {
		r.Body.Walk(func(e Expr) { found = found || e.Op == OpCost && e.Cost != 0 })
	}
	return found
}

// WithoutCosts returns g with the same words and no costs.
func (g *Grammar) WithoutCosts() *Grammar {
	if !g.HasCosts() {
		return g
	}
	free := *g
	free.rules = make([]Rule, len(g.rules))
	for i, r := range g.rules {
		free.rules[i] = Rule{r.Head, withoutCosts(r.Body)}
	}
	return &free
}

func withoutCosts(e Expr) Expr {
	if e.Op == OpCost {
		return withoutCosts(e.Sub[0])
	}
	e.Sub = slices.Clone(e.Sub)
	for i, sub := range e.Sub {
		e.Sub[i] = withoutCosts(sub)
	}
	return e
}
