// Package plain reads grammars with one rule a line and no punctuation but the
// arrow, as MiniCPBP writes them:
//
//	bond -> #
//	ring -> open atom
//
// Whatever has no rule is a terminal, "#", "(" and "|" too. The first head is the
// start. An empty right side, or ε, is the empty word. A line that starts with "#"
// and has no arrow after it is a comment.
package plain

import (
	"context"
	"strings"

	"github.com/automata/automata/internal/productions"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// Parse reads a grammar. The name appears in messages.
func Parse(ctx context.Context, name string, data []byte, b limit.Budget) (*rules.Rules, error) {
	list, err := productions.Open(ctx, name, data, b)
	if err != nil {
		return nil, err
	}
	for c := range list.File.Lines() {
		from := c.At
		head := c.Field()
		if arrow := c.Field(); arrow != "->" && arrow != "→" {
			if strings.HasPrefix(head, "#") {
				continue
			}
			return nil, c.Failf(from, `expected a name and "->", with spaces around the arrow`)
		}
		var body []productions.Item
		for c.More() && err == nil {
			from := c.At
			field := c.Field()
			if (field == "|" || field == "#") && len(body) > 0 && c.More() {
				list.Warnf(from, from+1, "%q is a terminal in this format, like anything else", field)
			}
			if field != "ε" {
				body = append(body, productions.Item{Name: field, Kind: productions.Either})
			}
			err = list.Account(1)
		}
		if err := list.Add(head, body, 0); err != nil { // a failure of Account sticks
			return nil, err
		}
	}
	return list.Rules()
}
