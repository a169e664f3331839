package rules

import (
	"cmp"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/limit"
)

// A resolver tells terminals from non-terminals, and builds the Rules.
type resolver struct {
	*parser
	*Rules
	heads     map[string]token // where each non-terminal is first defined
	headNames []string
	defined   map[string]bool // the heads that let and counter define
	used      map[string]bool // the heads that require and forbid reach
}

func (p *parser) resolve() (*Rules, error) {
	r := resolver{parser: p, Rules: &Rules{Name: p.file.Name, Length: p.length}, heads: map[string]token{}}
	for _, production := range p.productions {
		if _, ok := r.heads[production.head.text]; !ok {
			r.heads[production.head.text], r.headNames = production.head, append(r.headNames, production.head.text)
		}
	}
	for _, step := range []func(){r.resolveDefinitions, r.resolveAlphabet, r.resolveGrammar, r.resolveLines, r.resolveRequirements, r.warn} {
		if step(); p.err != nil {
			return nil, p.err
		}
	}
	return r.Rules, nil
}

func (r *resolver) resolveDefinitions() {
	r.defined, r.used = map[string]bool{}, map[string]bool{}
	for _, d := range r.definitions {
		if other, twice := r.heads[d.name.text]; twice {
			r.failf(d.name, "%s is also defined on line %d", d.name, other.line)
		}
		r.heads[d.name.text], r.defined[d.name.text], r.headNames = d.name, true, append(r.headNames, d.name.text)
	}
}

func (r *resolver) isHead(t token) bool {
	_, ok := r.heads[t.text]
	return ok && t.kind == word
}

func (r *resolver) resolveAlphabet() {
	declared, source := r.symbols != nil, r.symbols
	if !declared {
		source = r.mentions
	}
	var list []string
	seen := map[string]bool{}
	for _, t := range source {
		switch {
		case declared && seen[t.text]:
			r.failf(t, "symbol %s is listed twice", t)
		case declared && r.isHead(t) && r.defined[t.text]:
			r.failf(t, "%s is defined on line %d, so it is no symbol", t, r.heads[t.text].line)
		case declared && r.isHead(t):
			r.failf(t, "%s has a production on line %d, so it is no symbol; if it is meant to be both, put the symbol in quotes", t, r.heads[t.text].line)
		case !seen[t.text] && !r.isHead(t):
			seen[t.text], list = true, append(list, t.text)
			r.within(limit.Symbols, len(list), t, "the alphabet")
		}
	}
	r.Alphabet, _ = alphabet.New(list...) // the names are distinct, and none is empty
}

func (r *resolver) resolveGrammar() {
	if r.start.kind == word && (!r.isHead(r.start) || r.defined[r.start.text]) {
		r.failf(r.start, "the start %s has no production%s", r.start, names.Hint(r.start.text, r.headNames))
	}
	list := make([]cfg.Rule, len(r.productions))
	for i, p := range r.productions {
		list[i] = cfg.Rule{Head: p.head.text, Body: r.expr(p.body)}
	}
	if len(list) == 0 || r.err != nil {
		return
	}
	start := list[0].Head
	if r.start.kind == word {
		start = r.start.text
	}
	r.Grammar, r.err = cfg.New(r.Alphabet, start, list...)
}

func (r *resolver) expr(n *node) cfg.Expr {
	if n.op == cfg.OpName && r.isHead(n.names[0]) {
		if name := n.names[0]; r.defined[name.text] {
			r.failf(name, "%s is defined for require and forbid, and cannot stand in a production", name)
		}
		return cfg.Name(n.names[0].text)
	}
	e := cfg.Expr{Op: n.op, Range: n.span, Cost: n.cost}
	if n.op == cfg.OpName {
		e.Op = cfg.OpOneOf
	}
	for _, t := range n.names {
		r.symbol(t)
		e.Names = append(e.Names, t.text)
	}
	for _, sub := range n.sub {
		e.Sub = append(e.Sub, r.expr(sub))
	}
	return e
}

// symbol returns the terminal that t names. Where only a terminal can stand, a
// name that is both kinds is the terminal.
func (r *resolver) symbol(t token) alphabet.Symbol {
	s, ok := r.Alphabet.Lookup(t.text)
	switch {
	case ok, r.err != nil:
	case r.isHead(t):
		r.failf(t, "%s is a non-terminal, and only symbols can stand here", t)
	default:
		hint := names.Hint(t.text, append(r.Alphabet.Names(), r.headNames...))
		if strings.HasPrefix(r.file.Text[t.to:], "(") {
			hint = cmp.Or(hint, names.Hint(t.text, callNames()))
		}
		if hint == "" {
			hint = "; it is not in the alphabet and has no production"
		}
		r.failf(t, "unknown symbol %s%s", t, hint)
	}
	return s
}

// symbolsOf returns the symbols of a node that [parser.set] made.
func (r *resolver) symbolsOf(n *node) alphabet.Set {
	listed := make([]alphabet.Symbol, len(n.names))
	for i, t := range n.names {
		listed[i] = r.symbol(t)
	}
	if n.op == cfg.OpNoneOf {
		return r.Alphabet.All().Difference(alphabet.SetOf(listed...))
	}
	return alphabet.SetOf(listed...)
}

func (r *resolver) resolveLines() {
	total := int64(0)
	for i, line := range r.lines {
		if err := r.meter.Size(0, int64(i)*int64(r.Alphabet.Len()/8)); err != nil {
			r.failf(line.keyword, "%w", err)
			return
		}
		if line.keyword.text == "at" {
			r.At = append(r.At, At{line.positions, r.symbolsOf(line.symbols), line.keyword.line})
			continue
		}
		r.Costs = append(r.Costs, Cost{line.amount, line.positions, r.symbolsOf(line.symbols)})
		var err error
		if total, err = budget.AddCosts(total, max(line.amount, -line.amount)); err != nil {
			r.failf(line.keyword, "%w", err)
		}
	}
}
