// Package cyk fills the chart of a grammar in Chomsky normal form.
package cyk

import (
	"context"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/limit"
)

// Fill returns the chart of g for words of shortest to len(domains) symbols. It
// is pruned if that is a single length. Rule i of the chart is production i of g.
// The costs of any derivation in it are safe to add.
func Fill(ctx context.Context, g *cnf.Grammar, domains []alphabet.Set, shortest int, b limit.Budget) (*chart.Chart, error) {
	n := len(domains)
	if err := b.Check(limit.Length, int64(n), "the word"); err != nil {
		return nil, err
	}
	for _, p := range g.Productions() {
		if err := budget.CheckCosts(p.Cost, p.Cost, 2*n); err != nil {
			return nil, err
		}
	}
	m := budget.Start(ctx, b, "the CYK table")
	c, err := chart.Fill(m, Index(g), domains, cfg.Range{Min: shortest, Max: n})
	if err == nil && shortest == n {
		err = c.Prune(m)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

// Index returns g with its productions indexed by their parts.
func Index(g *cnf.Grammar) *chart.Grammar {
	rules := make([]chart.Rule, len(g.Productions()))
	for i, p := range g.Productions() {
		rules[i] = chart.Rule{Head: int32(p.Head), Left: int32(p.Left), Right: int32(p.Right), Symbol: p.Symbol, When: p.When, Cost: p.Cost}
	}
	return chart.NewGrammar(g.Nonterminals(), rules)
}
