package rules

import (
	"strings"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/limit"
)

// A node is a [cfg.Expr] whose names are still tokens. An OpName may turn out to
// be a terminal.
type node struct {
	op    cfg.Op
	sub   []*node
	names []token
	span  cfg.Range
	cost  int64

	at        token     // the name after "@", or the whole of a pattern
	positions Positions // of an opAt
	make      maker     // of an opCall
}

func list(op cfg.Op, items []*node) *node {
	if len(items) == 1 {
		return items[0]
	}
	return &node{op: op, sub: items}
}

// choice reads alternatives.
func (p *parser) choice() *node {
	choices := []*node{p.conjunction()}
	for p.accept("|") {
		choices = append(choices, p.conjunction())
	}
	return list(cfg.OpAlt, choices)
}

func (p *parser) atItem() bool {
	return p.tok.kind == word || p.tok.kind == quoted || p.tok.is("(") || p.tok.is("[") || p.tok.is(".") || p.tok.is("~")
}

func (p *parser) sequence() *node {
	var items []*node
	for p.atItem() {
		items = append(items, p.item())
	}
	switch {
	case len(items) > 0:
	case p.tok.kind <= endOfLine, p.tok.is("|"), p.tok.is(")"):
		p.failf(p.last, `nothing follows %s; write ε or "" for the empty word, and start a line with "|" to go on with a rule`, p.last)
	default:
		p.unexpected("a symbol or a name")
	}
	return list(cfg.OpSeq, items)
}

// item reads an atom with its repeats and conditions.
func (p *parser) item() *node {
	depth := p.depth
	defer func() { p.depth = depth }()
	if p.tok.is("~") {
		p.nest()
		p.onlyExtended(p.take())
		return &node{op: opNot, sub: []*node{p.item()}}
	}
	n := p.atom()
	for p.tok.kind == mark && strings.Contains("*+?{@", p.tok.text) {
		p.nest()
		n = &node{op: cfg.OpRepeat, sub: []*node{n}, span: cfg.Range{Max: cfg.Unbounded}}
		spaced := p.last.to < p.tok.from
		suffix := p.take()
		if spaced && suffix.to < p.tok.from && strings.Contains("*+?", suffix.text) && p.atItem() {
			p.doubtf(suffix, "this %s applies to the item before it; put it in quotes if it is a symbol, and otherwise drop the space before it", suffix.text)
		}
		switch suffix.text {
		case "+":
			n.span.Min = 1
		case "?":
			n.span.Max = 1
		case "{":
			n.span = p.repeat(suffix)
		case "@":
			p.condition(n)
		}
	}
	return n
}

func (p *parser) nest() {
	p.depth++
	p.within(limit.Nesting, p.depth, p.tok, "this rule")
	p.account()
}

func (p *parser) atom() *node {
	switch opener := p.tok; {
	case opener.is("("):
		p.nest()
		before := p.last
		p.take()
		n := p.choice()
		p.strayArguments(before)
		p.close(opener, ")")
		return n
	case p.atCall():
		return p.call()
	case isEmptyWord(opener):
		p.account()
		p.take()
		return &node{op: cfg.OpSeq}
	case opener.kind == word:
		p.charge(nodeBytes - nameBytes)
		return &node{op: cfg.OpName, names: p.mention(p.name())}
	}
	return p.set()
}

func isEmptyWord(t token) bool {
	return t.kind == word && t.text == "ε" || t.kind == quoted && t.text == ""
}

// set reads one symbol, ".", or symbols in square brackets.
func (p *parser) set() *node {
	p.account()
	opener, n := p.tok, &node{op: cfg.OpOneOf}
	switch {
	case p.accept("."):
		n.op = cfg.OpNoneOf
	case p.accept("["):
		if p.accept("^") {
			n.op = cfg.OpNoneOf
		}
		n.names = p.mention(p.names()...)
		p.close(opener, "]")
	case p.tok.kind == word, p.tok.kind == quoted:
		n.names = p.mention(p.name())
	default:
		p.unexpected(`a symbol, "." or symbols in square brackets`)
	}
	return n
}

func (p *parser) mention(list ...token) []token {
	for _, t := range list {
		if key := (token{kind: t.kind, text: t.text}); !p.mentioned[key] {
			p.mentioned[key], p.mentions = true, append(p.mentions, t)
			p.account()
		}
	}
	return list
}

func (p *parser) names() []token {
	var list []token
	for p.tok.kind == word || p.tok.kind == quoted {
		list = append(list, p.name())
	}
	return list
}

// name reads a word or quoted text, and catches what would silently be two.
func (p *parser) name() token {
	p.charge(nameBytes)
	t := p.take()
	rest := p.file.Text[t.to:]
	digit := func(c byte) bool { return '0' <= c && c <= '9' }
	switch {
	case isEmptyWord(t):
		p.failf(t, "the empty word is not a symbol")
	case t.kind != word || len(rest) < 2:
	case rest[0] == '-' && names.Span(rest[1:]) > 0, rest[0] == '.' && digit(rest[1]) && digit(t.text[len(t.text)-1]):
		t.to += 1 + names.Span(rest[1:])
		p.failf(t, "a name cannot hold %q; for a terminal write %q, in quotes", rest[:1], p.file.Text[t.from:t.to])
	case strings.HasPrefix(rest, "..") && len(rest) > 2 && digit(rest[2]) && digit(t.text[0]):
		p.failf(t, "symbols have no ranges; list them in square brackets, as in [1 2 3]")
	case strings.HasPrefix(rest, "..") && names.Span(rest[2:]) > 0:
		p.doubtf(token{from: t.from, to: t.to + 2 + names.Span(rest[2:])}, "symbols have no ranges, so each dot here is any one symbol; list a range in square brackets, as in [a b c]")
	}
	return t
}

// repeat reads what follows "{".
func (p *parser) repeat(opener token) cfg.Range {
	r := cfg.Range{Max: cfg.Unbounded}
	bound := func() int {
		n := p.count("a repeat such as {3}, {3,} or {3,5}")
		p.within(limit.Repeat, n, p.last, "this repeat")
		return n
	}
	if !p.tok.is(",") && !p.tok.is(".") {
		r.Min = bound()
	}
	if !p.accept(",") && !p.dots() {
		r.Max = r.Min
	} else if p.tok.kind == word {
		r.Max = bound()
	}
	p.close(opener, "}")
	if opener.to = p.last.to; r.IsEmpty() {
		p.failf(opener, "this repeat is empty; did you mean {%d,%d}?", r.Max, r.Min)
	}
	return r
}

// condition reads what follows "@" into n.
func (p *parser) condition(n *node) {
	name := p.take()
	if n.at = name; name.kind == word && (name.text == "at" || name.text == "wrap") {
		p.placement(n, name)
		return
	}
	op, ok := map[string]cfg.Op{"len": cfg.OpLen, "start": cfg.OpStart, "end": cfg.OpEnd, "cost": cfg.OpCost}[name.text]
	if !ok || name.kind != word {
		hint := names.Hint(name.text, []string{"len", "start", "end", "cost", "at", "wrap"})
		if name.text == "length" {
			hint = `; did you mean "len"?`
		}
		if p.extended {
			p.failf(name, `expected at, wrap, len, start or end after "@", but found %s%s`, name, hint)
		}
		p.failf(name, `expected len, start, end or cost after "@", but found %s%s`, name, hint)
	}
	opener := p.tok
	p.expect("(")
	switch n.op = op; op {
	case cfg.OpCost:
		if p.extended {
			p.failf(name, "require and forbid only allow or refuse words; a cost goes in a production or a cost line")
		}
		n.cost = p.cost()
	case cfg.OpStart:
		n.span = p.span(1)
	default: // an empty part can have length 0, and end at 0
		n.span = p.span(0)
	}
	p.close(opener, ")")
}
