package rules

import (
	"strings"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/internal/text"
)

// The kinds of node that only require, forbid and let can hold.
const (
	opAnd cfg.Op = cfg.OpCost + 1 + iota
	opNot
	opAt
	opWrap
	opCall
)

// A requirement is a require or a forbid line.
type requirement struct {
	keyword token
	label   string
	body    *node
	first   token // of the body
	source  string
}

// A definition names an expression or a counter automaton.
type definition struct {
	name token
	body *node
}

func (p *parser) requireLine(keyword token) {
	line := requirement{keyword: keyword}
	if p.tok.kind == quoted && strings.HasPrefix(strings.TrimLeftFunc(p.file.Text[p.tok.to:], text.IsSpace), ":") {
		line.label = p.take().text
	}
	p.accept(":")
	line.first = p.tok
	if line.body = p.extendedChoice(); p.tok.is(":") {
		p.failf(line.first, `a label goes in quotes, as in: %s "no late starts": …`, keyword.text)
	}
	line.source = p.since(keyword).text
	p.requirements = append(p.requirements, line)
}

func (p *parser) letLine(keyword token) {
	name := p.newName()
	p.expect("=")
	p.definitions = append(p.definitions, definition{name, p.extendedChoice()})
	p.keep(keyword)
}

func (p *parser) newName() token {
	if p.tok.kind != word || isEmptyWord(p.tok) {
		p.unexpected("a name")
	}
	return p.name()
}

// keep saves the text of the definition just read, for printing.
func (p *parser) keep(keyword token) { p.statements = append(p.statements, p.since(keyword).text) }

// since returns one token for all that has been taken from first on.
func (p *parser) since(first token) token {
	first.to = max(first.to, p.last.to)
	first.text = p.file.Text[first.from:first.to]
	return first
}

// extendedChoice reads an expression that may hold "&", "~" and patterns.
func (p *parser) extendedChoice() *node {
	p.extended = true
	defer func() { p.extended = false }()
	return p.choice()
}

// conjunction reads sequences with "&" between them.
func (p *parser) conjunction() *node {
	parts := []*node{p.sequence()}
	for p.tok.is("&") {
		p.onlyExtended(p.take())
		parts = append(parts, p.sequence())
	}
	return list(opAnd, parts)
}

func (p *parser) onlyExtended(t token) {
	if !p.extended {
		p.failf(t, "%s cannot stand in a production, only after require, forbid or let; a symbol that is not a word goes in quotes", t)
	}
}

// placement reads the rest of "@at(…)" or "@wrap" into n.
func (p *parser) placement(n *node, name token) {
	if p.onlyExtended(name); name.text == "wrap" {
		n.op = opWrap
		return
	}
	opener := p.tok
	p.expect("(")
	n.op, n.positions = opAt, p.positions()
	p.close(opener, ")")
}

// strayArguments explains a comma in brackets that follow a name.
func (p *parser) strayArguments(name token) {
	switch _, known := calls[name.text]; {
	case name.kind != word || !p.tok.is(","):
	case known && p.extended:
		p.failf(name, `no space may come between the pattern %s and its "("`, name)
	case known:
		p.failf(name, "the pattern %s cannot stand in a production, only after require, forbid or let", name)
	case names.Hint(name.text, callNames()) != "":
		p.failf(name, "unknown pattern %s%s", name, names.Hint(name.text, callNames()))
	case p.extended:
		p.failf(name, "unknown pattern %s; the patterns are %s", name, strings.Join(callNames(), ", "))
	}
}
