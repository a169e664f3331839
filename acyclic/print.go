package acyclic

import (
	"fmt"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
)

// Name returns a name for v that no other node has: A_3_2 is the non-terminal A
// from position 3, counted from 1, for 2 symbols.
func (g *Graph) Name(v NodeID) string {
	node := g.nodes[v]
	return fmt.Sprintf("%s_%d_%d", g.grammar.Name(node.Nonterminal), node.Start+1, node.End-node.Start)
}

// CNF returns g as a grammar with a non-terminal for each node and no conditions.
func (g *Graph) CNF() *cnf.Grammar {
	names := make([]string, len(g.nodes))
	for v := range names {
		names[v] = g.Name(NodeID(v))
	}
	if g.IsEmpty() {
		names = []string{g.grammar.Name(0)}
	}
	productions := make([]cnf.Production, len(g.rules))
	for i, r := range g.rules {
		productions[i] = cnf.Production{
			Head: cnf.Nonterminal(r.Head), Left: cnf.Nonterminal(r.Left), Right: cnf.Nonterminal(r.Right),
			Symbol: r.Symbol, When: cfg.Always(), Cost: r.Cost,
		}
	}
	grammar, _ := cnf.New(g.grammar.Alphabet(), names, productions) // rules have the shapes of productions
	return grammar
}

// String returns g as a rule file.
func (g *Graph) String() string { return g.CNF().String() }
