// Package acyclic fixes a grammar to one length and to domains.
//
// A [Table] is the CYK table: which non-terminal can derive which part of a word.
// A [Graph] spells the table out as an AND/OR graph, which is the acyclic grammar
// of Narodytska's "Reformulation of Global Constraints" (§5.3). Both hold only
// what some accepted word uses.
package acyclic

import (
	"context"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/internal/cyk"
	"github.com/automata/automata/limit"
)

// A Table is an immutable CYK table, at one bit for each entry.
type Table struct {
	grammar *cnf.Grammar
	domains []alphabet.Set
	chart   *chart.Chart
}

// NewTable returns the table of the words of g that have one symbol from each
// domain. For n domains and p productions it takes O(p·n³/64) time, O(p·n²) if
// each production has a part of fixed length, as in a linear grammar.
func NewTable(ctx context.Context, g *cnf.Grammar, domains []alphabet.Set, b limit.Budget) (*Table, error) {
	domains = slices.Clone(domains)
	c, err := cyk.Fill(ctx, g, domains, len(domains), b)
	if err != nil {
		return nil, err
	}
	return &Table{g, domains, c}, nil
}

// Lengths returns, in order, each n up to len(domains) for which g has a word
// with one symbol from each of the first n domains.
func Lengths(ctx context.Context, g *cnf.Grammar, domains []alphabet.Set, b limit.Budget) ([]int, error) {
	c, err := cyk.Fill(ctx, g, domains, 0, b)
	if err != nil {
		return nil, err
	}
	return slices.Collect(c.Row(0, 0).All()), nil
}

// Length returns the length of the words.
func (t *Table) Length() int { return len(t.domains) }

// IsEmpty reports whether there is no word.
func (t *Table) IsEmpty() bool { return t.Entries() == 0 }

// Entries returns the number of nodes that the table holds.
func (t *Table) Entries() int { return t.chart.Spans() }

// Has reports whether the derivation of some word uses the node.
func (t *Table) Has(v Node) bool {
	return 0 <= v.Nonterminal && int(v.Nonterminal) < t.grammar.Nonterminals() && 0 <= v.Start && int(v.Start) <= t.Length() &&
		t.chart.Row(int32(v.Nonterminal), int(v.Start)).Has(int(v.End))
}

// Domains returns the symbols that some word has at each index.
func (t *Table) Domains() []alphabet.Set {
	domains := make([]alphabet.Set, t.Length())
	var symbols []alphabet.Symbol
	for i := range domains {
		symbols = symbols[:0]
		for _, name := range t.chart.Names(i) {
			if t.chart.Row(name, i).Has(i + 1) {
				t.chart.Splits(name, i, i+1, func(r *chart.Rule, _ int) { symbols = append(symbols, r.Symbol) })
			}
		}
		domains[i] = alphabet.SetOf(symbols...)
	}
	return domains
}
