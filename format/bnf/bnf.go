// Package bnf reads Backus-Naur form in its three common dialects:
//
//	<sum> ::= <digit> | <sum>+<digit>        angle brackets, bare terminals
//	<sum> ::= <digit> | <sum> "+" <digit>    angle brackets, quoted terminals
//	sum   ::= digit | sum "+" digit          bare names, quoted terminals
//
// A rule runs on until the next "::=". An empty alternative, "" or ε is the empty
// word. A line that starts with "#", ";" or "//" is a comment. The first head is
// the start. The repeats and options of extended BNF are not read; the rule file has
// them. They are an error, or a warning where terminals need no quotes.
package bnf

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/automata/automata/internal/productions"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

var (
	head      = regexp.MustCompile(`^(?:<([^<>]+)>|([\pL\pN\pM_-]+))[\s\pZ]*::=`)
	bracketed = regexp.MustCompile(`^<([\pL\pN_][^<>|"]*)>`)
)

type reader struct {
	*productions.List
	angles, quotes bool // the file uses them
	alternatives   []alternative
	bare           []productions.Item // what is neither quoted nor in angle brackets
}

type alternative struct {
	head string
	body []productions.Item // nil while nothing has followed the arrow
}

// Parse reads a grammar. The name appears in messages.
func Parse(ctx context.Context, name string, data []byte, b limit.Budget) (*rules.Rules, error) {
	list, err := productions.Open(ctx, name, data, b)
	if err != nil {
		return nil, err
	}
	r := reader{List: list}
	for line := range list.File.Lines() {
		if err := r.line(line); err != nil {
			return nil, err
		}
	}
	if err := r.checkBare(); err != nil {
		return nil, err
	}
	r.warnOfExtended()
	for _, a := range r.alternatives {
		for i, item := range a.body {
			if item.Kind == productions.Either && r.angles {
				a.body[i].Kind = productions.Terminal
			} else if item.Kind == productions.Either && r.quotes {
				a.body[i].Kind = productions.Nonterminal
			}
		}
		if err := list.Add(a.head, a.body, 0); err != nil {
			return nil, err
		}
	}
	if undefined := list.Undefined(); len(undefined) > 0 {
		item := undefined[0]
		return nil, list.File.Errorf(item.From, item.To, "undefined non-terminal %q: it has no rule%s", item.Name, list.Hint(item.Name))
	}
	return list.Rules()
}

func (r *reader) line(c *text.Cursor) error {
	if c.Accept("#", ";", "//") {
		return nil
	}
	if match := head.FindStringSubmatch(c.Rest()); match != nil {
		r.angles = r.angles || match[1] != ""
		r.alternatives = append(r.alternatives, alternative{head: strings.TrimSpace(match[1] + match[2])})
		c.At += len(match[0])
	} else if len(r.alternatives) == 0 {
		return c.Failf(c.At, `expected a rule: a name and "::="`)
	} else if r.alternatives[len(r.alternatives)-1].body == nil {
		c.Accept("|") // the list of alternatives starts on this line
	}
	for c.More() {
		if err := r.item(c); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) item(c *text.Cursor) error {
	last := &r.alternatives[len(r.alternatives)-1]
	item := productions.Item{From: c.At}
	if c.Accept("|") {
		r.alternatives = append(r.alternatives, alternative{last.head, []productions.Item{}})
		return r.Account(1)
	} else if c.Accept("::=") {
		return c.Failf(item.From, "each rule starts on its own line, with one name before the arrow")
	} else if match := bracketed.FindStringSubmatch(c.Rest()); match != nil {
		item.Name, item.Kind = strings.TrimSpace(match[1]), productions.Nonterminal
		c.At += len(match[0])
	} else if inside, ok := c.Quoted(); ok {
		item.Name, r.quotes = inside, true
	} else {
		item.Name, item.Kind = bareText(c), productions.Either
	}
	if item.To = c.At; last.body == nil {
		last.body = []productions.Item{}
	}
	switch {
	case item.Name == "", item.Kind == productions.Either && item.Name == "ε":
	case item.Kind == productions.Either && item.Name == ";" && r.quotes && !c.More(): // it ends the rule
	default:
		if last.body = append(last.body, item); item.Kind == productions.Either {
			r.bare = append(r.bare, item)
		}
	}
	return r.Account(1)
}

func isNameRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) || r == '_' || r == '-'
}

// bareText takes text up to a space, a bar, a quotation or a non-terminal.
func bareText(c *text.Cursor) string {
	from := c.At
	for i, r := range c.Rest() {
		if i > 0 && (text.IsSpace(r) || r == '|' || r == '"' || r == ';' || r == '<' && bracketed.MatchString(c.Rest()[i:])) {
			c.At += i
			return c.Text[from:c.At]
		}
	}
	c.At = c.End
	return c.Text[from:c.At]
}

// checkBare refuses the bare text that could mean two things.
func (r *reader) checkBare() error {
	for _, item := range r.bare {
		rest, _, _ := strings.Cut(r.File.Text[item.To:min(item.To+200, len(r.File.Text))], "\n")
		rest = strings.TrimFunc(rest, text.IsSpace)
		comment := strings.HasPrefix(item.Name, "#") || slices.Contains([]string{"//", "/*", "(*"}, item.Name)
		switch {
		case comment && (len(item.Name) > 1 && item.Name[0] == '#' || rest != "" && rest[0] != '|'):
			return r.File.Errorf(item.From, item.To, "%q may be a terminal or start a comment; put a terminal in quotes, and a comment on a line of its own", item.Name)
		case (r.quotes || !r.angles) && strings.ContainsFunc(item.Name, func(r rune) bool { return !isNameRune(r) }):
			return r.File.Errorf(item.From, item.To, `%q is not in quotes; if it is a terminal, quote it, and if it is extended BNF, read the file as format "grammar", which has ( ) * + ?`, item.Name)
		}
	}
	return nil
}

// warnOfExtended points at the first bare terminal that is placed like a mark of
// extended BNF: an ellipsis, a repeat that clings to a name, or a bracket that opens
// an option.
func (r *reader) warnOfExtended() {
	for _, a := range r.alternatives {
		for i, item := range a.body {
			if item.Kind != productions.Either {
				continue
			}
			last := i == len(a.body)-1
			joined := i > 0 && a.body[i-1].Kind == productions.Nonterminal && a.body[i-1].To == item.From
			switch item.Name {
			case "...", "…":
			case "*", "+", "?", ")*", ")+", ")?":
				if len(item.Name) == 1 && (!joined || !last && a.body[i+1].From == item.To) {
					continue
				}
			case "[", "{":
				if last || joined || a.body[i+1].Kind != productions.Nonterminal {
					continue
				}
			default:
				continue
			}
			r.Warnf(item.From, item.To, `%q is read as a terminal; if it is extended BNF, rewrite the file as a rule file, which has ( ) * + ?`, item.Name)
			return
		}
	}
}
