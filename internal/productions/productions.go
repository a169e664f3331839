// Package productions collects a flat grammar for the readers of outside formats.
package productions

import (
	"context"
	"fmt"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// A Kind says what a name in a right side is.
type Kind int

// The kinds of name.
const (
	Terminal Kind = iota
	Nonterminal
	Either // a non-terminal if it has a production
)

// An Item is a name and its place in the file.
type Item struct {
	Name     string
	Kind     Kind
	From, To int
}

type production struct {
	head string
	body []Item
	cost int64
}

// A List is the productions of one file.
type List struct {
	File     *text.File
	Start    Item // the first head, unless set
	Warnings []*rules.Error

	meter   *budget.Meter
	budget  limit.Budget
	list    []production
	heads   []string
	defined map[string]bool
	items   int64
}

// Open decodes a file and returns its list, still empty.
func Open(ctx context.Context, name string, data []byte, b limit.Budget) (*List, error) {
	file, err := text.Decode(name, data, b)
	if err != nil {
		return nil, err
	}
	return &List{File: file, meter: budget.Start(ctx, b, "reading "+name), budget: b, defined: map[string]bool{}}, nil
}

// Account charges the budget for items that a reader is about to hold.
func (l *List) Account(items int) error {
	l.items += int64(items)
	return l.meter.Size(0, 256*l.items)
}

// Add adds a production.
func (l *List) Add(head string, body []Item, cost int64) error {
	l.Declare(head)
	l.list = append(l.list, production{head, body, cost})
	return l.Account(1)
}

// Declare makes head a non-terminal, even if it gets no production.
func (l *List) Declare(head string) {
	if !l.defined[head] {
		l.defined[head], l.heads = true, append(l.heads, head)
	}
}

// Warnf adds a warning, unless there are very many.
func (l *List) Warnf(from, to int, format string, args ...any) {
	if len(l.Warnings) < 100 {
		l.Warnings = append(l.Warnings, l.File.Errorf(from, to, "warning: "+format, args...))
	}
}

// Undefined returns the first use of each non-terminal that has no production.
func (l *List) Undefined() []Item {
	var list []Item
	seen := map[string]bool{}
	for _, p := range l.list {
		for _, item := range p.body {
			if item.Kind == Nonterminal && !l.defined[item.Name] && !seen[item.Name] {
				seen[item.Name], list = true, append(list, item)
			}
		}
	}
	return list
}

// Hint suggests the head that name may be a slip for.
func (l *List) Hint(name string) string { return names.Hint(name, l.heads) }

// Rules returns the grammar. A non-terminal with no production derives nothing.
func (l *List) Rules() (*rules.Rules, error) {
	if len(l.heads) == 0 {
		return nil, fmt.Errorf("%s: holds no productions", l.File.Name)
	}
	if l.Start.Name == "" {
		l.Start.Name = l.heads[0]
	} else if !l.defined[l.Start.Name] {
		return nil, l.File.Errorf(l.Start.From, l.Start.To, "the start %q has no production%s", l.Start.Name, l.Hint(l.Start.Name))
	}
	for _, item := range l.Undefined() {
		l.Declare(item.Name)
	}
	choices := map[string][]cfg.Expr{}
	for _, p := range l.list {
		parts := make([]cfg.Expr, len(p.body))
		for i, item := range p.body {
			if parts[i] = cfg.OneOf(item.Name); item.Kind != Terminal && l.defined[item.Name] {
				parts[i] = cfg.Name(item.Name)
			}
		}
		e := cfg.Seq(parts...)
		if p.cost != 0 {
			e = cfg.Cost(e, p.cost)
		}
		choices[p.head] = append(choices[p.head], e)
	}
	all := make([]cfg.Rule, len(l.heads))
	for i, head := range l.heads {
		all[i] = cfg.Rule{Head: head, Body: cfg.Alt(choices[head]...)}
	}
	g, err := cfg.New(nil, l.Start.Name, all...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", l.File.Name, err)
	}
	if err := l.budget.Check(limit.Symbols, int64(g.Alphabet().Len()), "the alphabet of "+l.File.Name); err != nil {
		return nil, err
	}
	return &rules.Rules{Name: l.File.Name, Length: rules.AnyLength, Alphabet: g.Alphabet(), Grammar: g, Warnings: l.Warnings}, nil
}
