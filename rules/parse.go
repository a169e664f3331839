package rules

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
)

// Parse reads a rule file in any common encoding. The name appears in messages.
// A fault in the text is an [*Error], which wraps a [*limit.Error] if a limit is
// the cause.
func Parse(ctx context.Context, name string, data []byte, b limit.Budget) (*Rules, error) {
	file, err := text.Decode(name, data, b)
	if err != nil {
		return nil, err
	}
	p := newParser(ctx, file, b)
	for p.tok.kind != endOfFile {
		if p.tok.kind != endOfLine {
			p.statement()
		}
		if p.tok.kind > endOfLine {
			p.unexpected("the end of the line")
		}
		p.take()
	}
	if p.err != nil {
		return nil, p.err
	}
	if len(p.productions) == 0 && len(p.mentions) == 0 && p.symbols == nil {
		return nil, fmt.Errorf("%s: has no productions and no alphabet; the shortest rule file is a line such as: S -> a b", name)
	}
	return p.resolve()
}

// A parser collects the statements of a file. Which names are terminals is known
// only at its end, so they stay tokens until then.
type parser struct {
	scanner
	meter  *budget.Meter
	budget limit.Budget
	depth  int
	bytes  int64 // charged so far

	length      int
	start       token
	symbols     []token // of the alphabet line; nil if there is none
	productions []production
	lines       []positionLine
	mentions    []token        // the first use of each name in a right side or a set
	mentioned   map[token]bool // their kinds and texts
	doubts      []doubt
	stated      map[string]token // the keywords that may come only once

	requirements []requirement
	definitions  []definition
	statements   []string // the text of the definitions
	extended     bool     // "&", "~" and patterns may stand here
	example      string   // of the pattern being read
}

// A doubt is text that is legal, but most likely means something else than it does.
type doubt struct {
	at   token
	text string
}

func (p *parser) doubtf(at token, format string, args ...any) {
	if len(p.doubts) < maxWarnings {
		p.doubts = append(p.doubts, doubt{at, fmt.Sprintf(format, args...)})
	}
}

type production struct {
	head token
	body *node
}

// A positionLine is an at line or a cost line.
type positionLine struct {
	keyword   token
	amount    int64
	positions Positions
	symbols   *node
}

func newParser(ctx context.Context, file *text.File, b limit.Budget) *parser {
	return &parser{
		scanner: newScanner(file), meter: budget.Start(ctx, b, "reading "+file.Name), budget: b,
		length: AnyLength, stated: map[string]token{}, mentioned: map[token]bool{},
	}
}

var keywords = []string{"length", "alphabet", "start", "at", "cost", "require", "forbid", "let", "counter"}

func (p *parser) statement() {
	first := p.take()
	switch {
	case p.tok.kind == arrow && first.kind == word && first.text != "ε":
		if p.take(); p.tok.leads {
			p.accept("|")
		}
		p.productions = append(p.productions, production{first, p.choice()})
	case p.tok.kind == arrow:
		p.failf(first, "the head of a production must be a name, and %s is not one", first)
	case first.kind != word:
		p.failf(first, "a line must start with a name, and %s is not one", first)
	case slices.Contains(keywords, first.text):
		p.keywordLine(first)
	case names.Hint(first.text, keywords) != "":
		p.failf(first, "unknown keyword %s%s", first, names.Hint(first.text, keywords))
	case p.tok.is("-") && p.tok.from == first.to:
		p.failf(p.tok, `a name cannot hold "-"; use "_"`)
	case p.tok.kind != mark && len(p.productions) > 0:
		p.failf(first, `%s has no arrow after it; to go on with the rule above, start this line with "|" or put the rule in brackets`, first)
	default:
		p.failf(p.tok, `expected "->" after %s, but found %s`, first, p.tok)
	}
}

func (p *parser) keywordLine(keyword token) {
	if earlier, ok := p.stated[keyword.text]; ok {
		p.failf(keyword, "%s is given twice; the first is on line %d", keyword, earlier.line)
	}
	switch keyword.text {
	case "length":
		p.stated[keyword.text] = keyword
		p.length = p.count("the length")
		p.within(limit.Length, p.length, p.last, "the word")
	case "start":
		p.stated[keyword.text] = keyword
		if p.tok.kind != word {
			p.unexpected("the name of a non-terminal")
		}
		p.start = p.take()
	case "alphabet":
		p.stated[keyword.text] = keyword
		p.alphabetLine()
	case "require", "forbid":
		p.requireLine(keyword)
	case "let":
		p.letLine(keyword)
	case "counter":
		p.counterLines(keyword)
	case "at":
		p.positionLine(positionLine{keyword: keyword, positions: p.positions()})
	case "cost":
		line := positionLine{keyword: keyword, amount: p.cost(), positions: everywhere()}
		if p.acceptWord("at") {
			line.positions = p.positions()
		}
		p.positionLine(line)
	}
}

func (p *parser) alphabetLine() {
	opener := p.tok
	bracketed := p.accept("[")
	if p.symbols = p.names(); bracketed {
		p.close(opener, "]")
	}
	if len(p.symbols) == 0 {
		p.unexpected("a symbol")
	}
}

func (p *parser) positionLine(line positionLine) {
	p.expect(":")
	if line.symbols = p.set(); p.tok.kind == word || p.tok.kind == quoted {
		p.failf(p.tok, "several symbols go in square brackets, as in [a b]")
	}
	p.lines = append(p.lines, line)
}

func (p *parser) positions() Positions {
	list := Positions{p.span(1)}
	for p.accept(",") {
		list = append(list, p.span(1))
		p.account()
	}
	return list
}

// span reads a range. Least is 1 for positions and 0 for counts.
func (p *parser) span(least int) cfg.Range {
	first, r := p.tok, cfg.Range{Min: least, Max: cfg.Unbounded}
	if !p.tok.is(".") {
		r.Min = p.count("a range such as 3, 3..5, 3.. or ..5")
	}
	if !p.dots() {
		r.Max = r.Min
	} else if p.tok.kind == word && p.tok.text != "at" {
		r.Max = p.count("the end of the range")
	}
	if p.tok.is("-") || p.tok.is("–") || p.tok.kind == word && p.tok.text[0] == '-' {
		p.failf(p.tok, "a range is written with two dots, as in 3..5")
	}
	p.checkRange(first, r, least)
	return r
}

func (p *parser) checkRange(first token, r cfg.Range, least int) {
	if first.to = p.last.to; min(r.Min, r.Max) < least {
		p.failf(first, "positions count from 1")
	} else if r.IsEmpty() {
		p.failf(first, "this range is empty; did you mean %s?", cfg.Range{Min: r.Max, Max: r.Min})
	}
}

// dots takes "..", which is two tokens since "." is one.
func (p *parser) dots() bool {
	if !p.accept(".") {
		return false
	}
	if dot := p.last; p.tok.from != dot.to || !p.accept(".") {
		p.failf(dot, "a range is written with two dots, as in 3..5, and numbers are whole")
	}
	return true
}

// integer reads a whole number. One that is too large comes back as the largest.
func (p *parser) integer(what string) int64 {
	n, err := strconv.ParseInt(p.tok.text, 10, 64)
	if p.tok.kind != word || err != nil && !errors.Is(err, strconv.ErrRange) {
		p.unexpected(what)
	}
	p.take()
	return n
}

// count reads a whole number that is not negative, and caps it below Unbounded.
func (p *parser) count(what string) int {
	n := p.integer(what)
	if n < 0 {
		p.failf(p.last, "this number cannot be negative")
	}
	return int(min(n, cfg.Unbounded-1))
}

func (p *parser) cost() int64 {
	n := p.integer("a cost, which is a whole number")
	if _, err := budget.AddCosts(n, 0); err != nil {
		p.failf(p.last, "%w", err)
	} else if p.tok.is(".") || p.tok.is(",") {
		p.failf(p.tok, "costs are whole numbers; scale them all up, to cents for instance")
	}
	return n
}

func (p *parser) within(k limit.Kind, amount int, at token, what string) {
	if err := p.budget.Check(k, int64(amount), what); err != nil {
		p.failf(at, "%w", err)
	}
}

// The memory that a piece of syntax takes, with its later copies.
const (
	nodeBytes = 320
	nameBytes = 96 // in a list
)

// account charges the budget for one more node.
func (p *parser) account() { p.charge(nodeBytes) }

func (p *parser) charge(bytes int64) {
	p.bytes += bytes
	if err := p.meter.Size(0, p.bytes); err != nil {
		p.failf(p.tok, "%w", err)
	}
}

func (p *parser) expect(character string) {
	if !p.accept(character) {
		p.unexpected(strconv.Quote(character))
	}
}

// close takes the bracket that closes opener.
func (p *parser) close(opener token, closer string) {
	if p.tok.kind == endOfFile || p.tok.kind == arrow || !p.tok.is(closer) && p.tok.line > opener.line && !p.tok.is(",") {
		p.failf(opener, "this %s is never closed with %q", opener, closer)
	}
	p.expect(closer)
}

// unexpected fails at the next token, with the likeliest cure.
func (p *parser) unexpected(wanted string) {
	t, cure := p.tok, ""
	switch {
	case p.example != "" && t.kind != endOfFile:
		cure = "; the pattern is written as in " + p.example
	case t.kind == endOfFile:
		t.from, t.to = p.last.to, p.last.to
	case t.kind == arrow:
		cure = "; each production starts on its own line"
	case t.is(")"), t.is("]"), t.is("}"):
	case t.is(","):
		cure = `; put spaces between symbols, or write "," in quotes for a comma`
	case t.kind == mark:
		cure = "; a symbol that is not a word goes in quotes"
	}
	p.failf(t, "expected %s, but found %s%s", wanted, t, cure)
}
