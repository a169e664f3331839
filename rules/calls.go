package rules

import (
	"maps"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/counter"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/pattern"
)

// A maker finishes a pattern once the alphabet and the names are known.
type maker func(t *translator, call token) *pattern.Pattern

// A call is how one pattern is written, and the reader of its arguments.
type call struct {
	example string
	read    func(p *parser) maker
}

var calls map[string]call

// The readers lead back to this table, so it cannot be a plain initialiser.
func init() {
	calls = map[string]call{
		"among":         {"among(night, ..8)", readAmong},
		"exactly":       {"exactly(night, 4)", readExactly},
		"sum":           {"sum(30..40, day: 8, night: 10)", readSum},
		"sequence":      {"sequence(off, 2.., 7)", readSequence},
		"multisequence": {"multisequence(off, 2.., 7, night, ..3, 5)", readMultiSequence},
		"gensequence":   {"gensequence(off, 2.. at 1..7, ..1 at 6..9)", readGenSequence},
		"stretch":       {"stretch(night, 2..4, off, 1..3, night -> off, off -> .)", readStretch},
		"contiguity":    {"contiguity(night)", readContiguity},
		"precedence":    {"precedence(a b c, x y)", readPrecedence},
		"lex":           {"lex(<=, a b a)", readLex},
		"cardpath":      {"cardpath(night day, 2, ..3)", readCardPath},
		"table":         {"table(a b a, b b a)", readTable},
		"ngroup":        {"ngroup(night, ..3)", readNGroup},
		"jthnonzeropos": {"jthnonzeropos(off, 2, 3..5)", readJthNonZeroPos},
	}
}

func callNames() []string { return slices.Sorted(maps.Keys(calls)) }

// atCall reports whether the next token is a pattern's name, with "(" straight after.
func (p *parser) atCall() bool {
	_, ok := calls[p.tok.text]
	return ok && p.extended && p.tok.kind == word && p.tok.to < len(p.file.Text) && p.file.Text[p.tok.to] == '('
}

func (p *parser) call() *node {
	p.nest()
	name, opener, outer := p.take(), p.take(), p.example
	p.example = calls[name.text].example
	n := &node{op: opCall, make: calls[name.text].read(p)}
	p.close(opener, ")")
	p.example, n.at = outer, p.since(name)
	return n
}

// comma takes the comma before an argument that must be there.
func (p *parser) comma() *parser {
	p.expect(",")
	return p
}

// symbolsArgument reads an argument that is a set.
func (p *parser) symbolsArgument() *node {
	n := p.set()
	if p.tok.kind == word && n.op == cfg.OpOneOf && !p.last.is("]") && !isNumber(p.tok) {
		p.failf(p.tok, "several symbols go in square brackets, as in [a b]")
	}
	return n
}

func (p *parser) positive(what string) int {
	n := p.count(what)
	if n < 1 {
		p.failf(p.last, "%s must be at least 1", what)
	}
	p.within(limit.Length, n, p.last, what)
	return n
}

// wordArgument reads symbols, each perhaps with a repeat such as {3}.
func (p *parser) wordArgument() []token {
	if isEmptyWord(p.tok) {
		p.take()
		return nil
	}
	if p.tok.kind != word && p.tok.kind != quoted {
		p.unexpected("a symbol")
	}
	var list []token
	for p.tok.kind == word || p.tok.kind == quoted {
		name, times := p.mention(p.name()), 1
		if opener := p.tok; p.accept("{") {
			times = p.count("a number of repeats")
			p.close(opener, "}")
		}
		p.bytes += nodeBytes * int64(times/4)
		p.account()
		if p.within(limit.Length, len(list)+times, p.last, "the word"); p.err == nil {
			list = append(list, slices.Repeat(name, times)...)
		}
	}
	return list
}

// several reads arguments for as long as commas follow.
func several[T any](p *parser, read func() T) []T {
	list := []T{read()}
	for p.accept(",") {
		p.account()
		list = append(list, read())
	}
	return list
}

func mapped[T, U any](list []T, f func(T) U) []U {
	out := make([]U, len(list))
	for i, item := range list {
		out[i] = f(item)
	}
	return out
}

func readAmong(p *parser) maker {
	set, count := p.symbolsArgument(), p.comma().span(0)
	return func(t *translator, _ token) *pattern.Pattern { return pattern.Among(t.set(set), count) }
}

func readExactly(p *parser) maker {
	set, count := p.symbolsArgument(), p.comma().count("a number")
	return func(t *translator, _ token) *pattern.Pattern { return pattern.Exactly(t.set(set), count) }
}

func readSum(p *parser) maker {
	type weight struct {
		set    *node
		amount int
		at     token
	}
	first, total := p.tok, cfg.Range{Min: -cfg.Unbounded, Max: cfg.Unbounded}
	if !p.tok.is(".") {
		total.Min = p.signed("the range of the total")
	}
	if !p.dots() {
		total.Max = total.Min
	} else if p.tok.kind == word {
		total.Max = p.signed("the end of the range")
	}
	p.checkRange(first, total, -cfg.Unbounded)
	weights := several(p.comma(), func() weight {
		set := p.symbolsArgument()
		p.expect(":")
		amount := p.signed("a weight")
		return weight{set, amount, p.last}
	})
	return func(t *translator, _ token) *pattern.Pattern {
		bySymbol := make([]int, t.Alphabet.Len())
		for _, w := range weights {
			for s := range t.set(w.set).All() {
				if bySymbol[s] += w.amount; max(bySymbol[s], -bySymbol[s]) >= cfg.Unbounded {
					t.failf(w.at, "the weights of %q add up to more than 32 bits", t.Alphabet.Name(s))
				}
			}
		}
		return pattern.Sum(bySymbol, total)
	}
}

// signed reads a whole number of 32 bits.
func (p *parser) signed(what string) int {
	n := p.integer(what)
	if n <= -cfg.Unbounded || n >= cfg.Unbounded {
		p.failf(p.last, "this number is too large; the most is %d", cfg.Unbounded-1)
		return 0
	}
	return int(n)
}

func (p *parser) quota() func(*translator) pattern.Quota {
	set, count, width := p.symbolsArgument(), p.comma().span(0), p.comma().positive("the width of the window")
	return func(t *translator) pattern.Quota {
		return pattern.Quota{Symbols: t.set(set), Count: count, Width: width}
	}
}

func readSequence(p *parser) maker {
	quota := p.quota()
	return func(t *translator, _ token) *pattern.Pattern {
		q := quota(t)
		return pattern.Sequence(q.Symbols, q.Count, q.Width)
	}
}

func readMultiSequence(p *parser) maker {
	quotas := several(p, p.quota)
	return func(t *translator, _ token) *pattern.Pattern {
		return pattern.MultiSequence(mapped(quotas, func(q func(*translator) pattern.Quota) pattern.Quota { return q(t) })...)
	}
}

func readGenSequence(p *parser) maker {
	set := p.symbolsArgument()
	windows := several(p.comma(), func() pattern.Window {
		count := p.span(0)
		if !p.acceptWord("at") {
			p.unexpected(`"at"`)
		}
		return pattern.Window{Count: count, Positions: p.span(1)}
	})
	return func(t *translator, _ token) *pattern.Pattern { return pattern.GenSequence(t.set(set), windows...) }
}

func readStretch(p *parser) maker {
	type part struct {
		set, next *node // next is nil for a run
		length    cfg.Range
	}
	parts := several(p, func() part {
		set := p.symbolsArgument()
		if p.tok.kind != arrow {
			return part{set: set, length: p.comma().span(0)}
		}
		p.take()
		return part{set: set, next: p.symbolsArgument()}
	})
	return func(t *translator, _ token) *pattern.Pattern {
		var runs []pattern.Run
		var changes []pattern.Change
		for _, part := range parts {
			if part.next == nil {
				runs = append(runs, pattern.Run{Symbols: t.set(part.set), Length: part.length})
			} else {
				changes = append(changes, pattern.Change{From: t.set(part.set), To: t.set(part.next)})
			}
		}
		return pattern.Stretch(runs, changes...)
	}
}

func readContiguity(p *parser) maker {
	set := p.symbolsArgument()
	return func(t *translator, _ token) *pattern.Pattern { return pattern.Contiguity(t.set(set)) }
}

func readPrecedence(p *parser) maker {
	chains := several(p, func() []token {
		first, chain, seen := p.tok, p.wordArgument(), map[string]bool{}
		for _, name := range chain {
			if seen[name.text] {
				p.failf(name, "%s is twice in this chain", name)
			}
			seen[name.text] = true
		}
		if len(chain) < 2 {
			p.failf(first, "a chain needs two symbols or more, with spaces between them, as in %s", p.example)
		}
		return chain
	})
	return func(t *translator, _ token) *pattern.Pattern {
		return pattern.Precedence(mapped(chains, func(chain []token) []alphabet.Symbol { return t.word(chain) })...)
	}
}

func readLex(p *parser) maker {
	first := p.tok
	order, ok := map[string]pattern.Order{"<": pattern.Less, "<=": pattern.AtMost, ">=": pattern.AtLeast, ">": pattern.Greater}[p.comparison()]
	if !ok {
		p.failf(first, "expected <, <=, >= or >, as in %s", p.example)
	}
	bound := p.comma().wordArgument()
	return func(t *translator, _ token) *pattern.Pattern { return pattern.Lex(order, t.word(bound)) }
}

func readCardPath(p *parser) maker {
	window, width, count := p.choice(), p.comma().positive("the width of the window"), p.comma().span(0)
	return func(t *translator, _ token) *pattern.Pattern { return pattern.CardPath(t.free(window), width, count) }
}

func readTable(p *parser) maker {
	rows := several(p, p.wordArgument)
	return func(t *translator, _ token) *pattern.Pattern { return pattern.Table(mapped(rows, t.word)...) }
}

func readNGroup(p *parser) maker {
	set, count := p.symbolsArgument(), p.comma().span(0)
	return func(t *translator, call token) *pattern.Pattern {
		a, err := counter.NGroup(t.Alphabet, t.set(set), count)
		return t.counter(call, a, err)
	}
}

func readJthNonZeroPos(p *parser) maker {
	zero, j, position := p.symbolsArgument(), p.comma().positive("the number of the symbol"), p.comma().span(1)
	return func(t *translator, call token) *pattern.Pattern {
		a, err := counter.JthNonZeroPos(t.Alphabet, t.set(zero), j, position)
		return t.counter(call, a, err)
	}
}
