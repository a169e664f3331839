// Package regex reads the regular expressions that MiniZinc's regular constraint
// takes, such as "0* 1{3} 0+ [1-3 7] .". The quotes around one are optional.
//
// An expression does not say what its variables range over. If its symbols are
// numbers, the alphabet is all numbers from 1 (or from 0, if that occurs) up to the
// largest. If they are names, it is those names as they first appear.
package regex

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/internal/productions"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

type parser struct {
	text.Cursor
	list     *productions.List
	budget   limit.Budget
	depth    int
	numbers  cfg.Range
	names    []string
	named    map[string]bool
	wildcard int // where the last "." or "[^" ends; 0 if there is none
	err      error
}

// Parse reads one expression. The name appears in messages.
func Parse(ctx context.Context, name string, data []byte, b limit.Budget) (*rules.Rules, error) {
	list, err := productions.Open(ctx, name, data, b)
	if err != nil {
		return nil, err
	}
	p := parser{Cursor: text.Cursor{File: list.File, End: len(list.File.Text)}, list: list, budget: b, numbers: cfg.Range{Min: 1}, named: map[string]bool{}}
	if whole := p.Cursor; whole.More() && whole.Peek() != '\'' {
		from := whole.At
		if inside, ok := whole.Quoted(); ok && !whole.More() {
			p.At = from + strings.Index(p.Text[from:], inside)
			p.End = p.At + len(inside)
		}
	}
	body := p.choice()
	if p.More() {
		p.failf(p.At, "unexpected %q", string(p.Peek()))
	}
	if p.err != nil {
		return nil, p.err
	}
	var all []string
	for n := p.numbers.Min; n <= p.numbers.Max; n++ {
		all = append(all, strconv.Itoa(n))
	}
	r := &rules.Rules{Name: name, Length: rules.AnyLength}
	if r.Alphabet, err = alphabet.New(slices.Concat(all, p.names)...); err != nil {
		return nil, err
	}
	if p.wildcard > 0 {
		list.Warnf(p.wildcard-1, p.wildcard, "the alphabet is taken to be the %d symbols that the expression implies; to change it, convert it to a rule file", r.Alphabet.Len())
	}
	r.Warnings = list.Warnings
	r.Grammar, err = cfg.New(r.Alphabet, "Word", cfg.Rule{Head: "Word", Body: body})
	return r, err
}

// failf keeps the first error, and ends the input.
func (p *parser) failf(from int, format string, args ...any) {
	if p.err == nil {
		p.err = p.Failf(from, format, args...)
	}
	p.At = p.End
}

func (p *parser) check(from int, err error) {
	if err != nil {
		p.failf(from, "%w", err)
	}
}

func (p *parser) expect(closer string) {
	if !p.Accept(closer) {
		p.failf(p.At, "expected %q", closer)
	}
}

func (p *parser) choice() cfg.Expr {
	var choices []cfg.Expr
	for more := true; more; more = p.Accept("|") {
		items := []cfg.Expr{p.item()}
		for p.More() && p.Peek() != '|' && p.Peek() != ')' {
			items = append(items, p.item())
		}
		choices = append(choices, cfg.Seq(items...))
	}
	return cfg.Alt(choices...)
}

func (p *parser) item() cfg.Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	for e := p.atom(); ; p.nest() {
		switch {
		case p.Accept("*"):
			e = cfg.Repeat(e, cfg.Range{Max: cfg.Unbounded})
		case p.Accept("+"):
			e = cfg.Repeat(e, cfg.Range{Min: 1, Max: cfg.Unbounded})
		case p.Accept("?"):
			e = cfg.Repeat(e, cfg.Range{Max: 1})
		case p.Accept("{"):
			e = cfg.Repeat(e, p.repeat())
		default:
			return e
		}
	}
}

func (p *parser) nest() {
	p.depth++
	p.check(p.At, p.budget.Check(limit.Nesting, int64(p.depth), "this expression"))
}

func (p *parser) repeat() cfg.Range {
	from := p.At - 1
	r := cfg.Range{Min: p.number(limit.Repeat, "this repeat"), Max: cfg.Unbounded}
	if !p.Accept(",") {
		r.Max = r.Min
	} else if p.More() && p.Peek() != '}' {
		r.Max = p.number(limit.Repeat, "this repeat")
	}
	if p.expect("}"); r.IsEmpty() {
		p.failf(from, "this repeat is empty")
	}
	return r
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func (p *parser) number(kind limit.Kind, what string) int {
	p.More()
	from := p.At
	digits := p.While(isDigit)
	if digits == "" {
		p.failf(from, "expected a number")
	}
	n, _ := strconv.ParseInt(digits, 10, 31) // too large comes back as the largest
	p.check(from, p.budget.Check(kind, n, what))
	return int(n)
}

func (p *parser) atom() cfg.Expr {
	p.check(p.At, p.list.Account(1))
	switch {
	case p.Accept("("):
		p.nest()
		defer p.expect(")")
		return p.choice()
	case p.Accept("."):
		p.wildcard = p.At
		return cfg.NoneOf()
	case !p.Accept("["):
		return cfg.OneOf(p.symbol())
	}
	e := cfg.OneOf()
	if p.Accept("^") {
		e, p.wildcard = cfg.NoneOf(), p.At
	}
	for p.More() && p.Peek() != ']' {
		from := p.At
		first := p.symbol()
		if e.Names = append(e.Names, first); p.Accept("-") {
			e.Names = append(e.Names, p.between(from, first, p.symbol())...)
		}
	}
	p.expect("]")
	return e
}

// between returns the numbers after first, up to last.
func (p *parser) between(from int, first, last string) (list []string) {
	low, err := strconv.Atoi(first)
	high, other := strconv.Atoi(last)
	if err != nil || other != nil || low > high {
		p.failf(from, "a range goes from a number to a larger one; the order of names is not known here")
	}
	p.check(from, p.list.Account(max(0, high-low)))
	for n := low + 1; n <= high && p.err == nil; n++ {
		list = append(list, strconv.Itoa(n))
	}
	return list
}

func (p *parser) symbol() string {
	p.More()
	from := p.At
	if isDigit(p.Peek()) {
		n := p.number(limit.Symbols, "the alphabet")
		p.numbers = cfg.Range{Min: min(p.numbers.Min, n), Max: max(p.numbers.Max, n)}
		return strconv.Itoa(n)
	}
	name, quoted := p.Quoted()
	if !quoted && p.Peek() != '-' {
		name = p.Rest()[:names.Span(p.Rest())]
		p.At += len(name)
	}
	if name == "" {
		p.failf(from, "expected a number, a name, \".\", \"(\" or \"[\"")
	} else if !p.named[name] {
		p.named[name], p.names = true, append(p.names, name)
	}
	return name
}
