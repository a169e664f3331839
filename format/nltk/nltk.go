// Package nltk reads the .cfg and .pcfg grammars of the Natural Language Toolkit.
//
// A probability p becomes the cost -1000·ln p, rounded, so a word's cheapest
// derivation is its likeliest, and costs add where probabilities multiply.
package nltk

import (
	"context"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/automata/automata/internal/productions"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// Parse reads a grammar. The name appears in messages. As in NLTK, a non-terminal
// with no production derives nothing; it gets a warning.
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
	if err := r.finish(len(list.File.Text)); err != nil {
		return nil, err
	}
	if r.weighed && r.unweighed > 0 {
		list.Warnf(r.unweighed, r.unweighed, "this alternative has no probability, though others do; it is taken to be 1, which costs nothing")
	}
	for _, item := range list.Undefined() {
		if !r.quotes {
			return nil, list.File.Errorf(item.From, item.To, `%q has no production, and NLTK puts terminals in quotes; for bare terminals, read the file as format "grammar" or "plain"`, item.Name)
		}
		list.Warnf(item.From, item.To, "%q has no production, so it derives nothing%s", item.Name, list.Hint(item.Name))
	}
	return list.Rules()
}

type reader struct {
	*productions.List
	head   string // of the alternative in hand; empty if there is none
	last   string // of the last rule
	body   []productions.Item
	cost   float64
	stated bool // it has a probability

	quotes    bool // some terminal was seen
	weighed   bool // some probability was
	unweighed int  // where the first alternative without one ends, or 0
}

func (r *reader) line(c *text.Cursor) error {
	switch from := c.At; {
	case c.Accept("#"):
		return nil
	case r.head != "": // the line before ended in a backslash
	case c.Accept("%"):
		if directive := c.Field(); directive != "start" || !c.More() {
			return c.Failf(from, `the only directive is "%%start Name"`)
		}
		if r.Start = nonterminal(c); r.Start.Name == "" || c.More() && c.Peek() != '#' {
			return c.Failf(c.At, "expected one non-terminal after %%start")
		}
		return nil
	case r.last != "" && c.Accept("|"):
		r.head = r.last
	default:
		if r.head = nonterminal(c).Name; c.Peek() == '[' {
			return c.Failf(c.At, "feature grammars are not context-free as they stand, and cannot be read")
		} else if r.head == "" || !c.Accept("->", "→") {
			return c.Failf(c.At, `expected a non-terminal and "->"`)
		}
		r.last = r.head
	}
	return r.rightSide(c)
}

func nonterminal(c *text.Cursor) productions.Item {
	from := c.At
	name := c.While(func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) || strings.ContainsRune("_/^<>-", r)
	})
	name, _, _ = strings.Cut(name, "->")
	c.At = from + len(name)
	return productions.Item{Name: name, Kind: productions.Nonterminal, From: from, To: c.At}
}

func (r *reader) rightSide(c *text.Cursor) error {
	for c.More() && c.Peek() != '#' {
		err := r.Account(1)
		switch from := c.At; {
		case err != nil:
		case c.Rest() == `\`:
			return nil
		case c.Accept("|"):
			err, r.head = r.finish(from), r.last
		case c.Accept("["):
			number := c.While(func(r rune) bool { return r != ']' })
			p, bad := strconv.ParseFloat(strings.Replace(strings.TrimSpace(number), ",", ".", 1), 64)
			if r.stated, r.cost = true, -1000*math.Log(p); !c.Accept("]") || bad != nil || !(0 <= p && p <= 1) {
				err = c.Failf(from, "expected a probability from 0 to 1 in square brackets")
			} else if p == 0 {
				r.Warnf(from, c.At, "this alternative has probability 0, and is left out")
			}
		case text.Closer(c.Peek()) != "":
			if name, ok := c.Quoted(); !ok {
				err = c.Failf(from, "this quotation is not closed on its line")
			} else if r.quotes = true; name != "" {
				r.body = append(r.body, productions.Item{Name: name})
			}
		default:
			item := nonterminal(c)
			if r.body = append(r.body, item); item.Name == "" {
				err = c.Failf(from, "expected a non-terminal, or a terminal in quotes, but found %q", string(c.Peek()))
			}
		}
		if err != nil {
			return err
		}
	}
	return r.finish(c.At)
}

// finish adds the alternative in hand, which ends at an offset.
func (r *reader) finish(end int) (err error) {
	if r.weighed = r.weighed || r.stated; !r.stated && r.head != "" && r.unweighed == 0 {
		r.unweighed = end
	}
	if math.IsInf(r.cost, 1) {
		r.Declare(r.head)
	} else if r.head != "" {
		err = r.Add(r.head, r.body, int64(math.Round(r.cost)))
	}
	r.head, r.body, r.cost, r.stated = "", nil, 0, false
	return err
}
