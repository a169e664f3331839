package acyclic

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/limit"
)

// A Node is an OR-node: a non-terminal that derives word[Start:End].
type Node struct {
	Nonterminal cnf.Nonterminal
	Start, End  int32
}

// A NodeID is a node's number in a [Graph]. Node 0 is the root, and a node comes
// before its parts.
type NodeID int32

// A Rule is an AND-node: one way to derive Head. It has the parts Left and Right,
// or it has the Symbol at Head's start. Unused fields are [cnf.None]. At length 0
// the root's one rule has neither.
type Rule struct {
	Head, Left, Right NodeID
	Symbol            alphabet.Symbol
	Cost              int64
}

// A Graph is an immutable AND/OR graph. With no words it has no nodes.
type Graph struct {
	grammar *cnf.Grammar
	length  int
	nodes   []Node
	first   []int32 // the rules of v are rules[first[v]:first[v+1]]
	rules   []Rule
}

// NewGraph returns the graph of a table, which has O(p·n³) rules for p
// productions and length n. Of rules that differ only in cost, the cheapest stays.
// A large graph is made on several cores, with the same result.
func NewGraph(ctx context.Context, t *Table, b limit.Budget) (*Graph, error) {
	m := budget.Start(ctx, b, "the AND/OR graph")
	held := t.chart.Bytes() + 20*int64(t.Entries())
	if err := m.Size(0, held); err != nil {
		return nil, err
	}
	g := &Graph{grammar: t.grammar, length: t.Length(), nodes: t.nodes(), first: make([]int32, t.Entries()+1)}
	ids := make([]NodeID, len(g.nodes)) // by the chart's numbers
	for id, v := range g.nodes {
		ids[t.chart.Number(int32(v.Nonterminal), int(v.Start), int(v.End))] = NodeID(id)
	}
	batches := make([][]Rule, (len(g.nodes)+batchSize-1)/batchSize)
	var taken, bytes atomic.Int64
	bytes.Store(held)
	work := func(m *budget.Meter) {
		var rules []Rule
		for k := int(taken.Add(1) - 1); k < len(batches) && m.Err() == nil; k = int(taken.Add(1) - 1) {
			rules = rules[:0]
			for id := k * batchSize; id < min((k+1)*batchSize, len(g.nodes)) && m.Work(len(rules)) == nil; id++ {
				rules = g.spell(t.chart, ids, NodeID(id), rules)
			}
			batches[k] = slices.Clone(rules)
			_ = m.Size(0, bytes.Add(24*int64(len(rules)))) // a failure sticks, and is reported below
		}
	}
	var group sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(batches)/16) - 1 {
		group.Go(func() { work(budget.Start(ctx, limit.Budget{Memory: b.Memory}, "")) }) // with no progress reports
	}
	work(m)
	group.Wait()
	if err := cmp.Or(m.Size(0, bytes.Load()), ctx.Err()); err != nil {
		return nil, err
	}
	g.rules = slices.Concat(batches...)
	for v := range g.nodes {
		g.first[v+1] += g.first[v]
	}
	return g, nil
}

// batchSize is the number of nodes that a core takes at a time.
const batchSize = 32

// spell appends the rules of a node, and records how many it has.
func (g *Graph) spell(c *chart.Chart, ids []NodeID, id NodeID, rules []Rule) []Rule {
	v, before := g.nodes[id], len(rules)
	i, j := int(v.Start), int(v.End)
	c.Splits(int32(v.Nonterminal), i, j, func(r *chart.Rule, middle int) {
		rule := Rule{id, cnf.None, cnf.None, r.Symbol, r.Cost}
		if r.Left != cnf.None {
			rule.Left, rule.Right = ids[c.Number(r.Left, i, middle)], ids[c.Number(r.Right, middle, j)]
		}
		rules = append(rules, rule)
	})
	slices.SortFunc(rules[before:], compareRules)
	own := slices.CompactFunc(rules[before:], func(x, y Rule) bool { x.Cost = y.Cost; return x == y })
	g.first[id+1] = int32(len(own))
	return rules[:before+len(own)]
}

// compareRules puts short left parts first.
func compareRules(x, y Rule) int {
	if x.Left != y.Left {
		return cmp.Compare(y.Left, x.Left)
	}
	return cmp.Or(cmp.Compare(x.Right, y.Right), cmp.Compare(x.Symbol, y.Symbol), cmp.Compare(x.Cost, y.Cost))
}

// nodes lists the entries by start, and longest first.
func (t *Table) nodes() []Node {
	nodes := make([]Node, 0, t.Entries())
	for i := range t.Length() + 1 {
		from := len(nodes)
		for _, name := range t.chart.Names(i) {
			for j := range t.chart.Row(name, i).All() {
				nodes = append(nodes, Node{cnf.Nonterminal(name), int32(i), int32(j)})
			}
		}
		slices.SortFunc(nodes[from:], func(x, y Node) int {
			return cmp.Or(cmp.Compare(y.End, x.End), cmp.Compare(x.Nonterminal, y.Nonterminal))
		})
	}
	return nodes
}

// Grammar returns the grammar whose non-terminals the nodes name.
func (g *Graph) Grammar() *cnf.Grammar { return g.grammar }

// Length returns the length of the words.
func (g *Graph) Length() int { return g.length }

// IsEmpty reports whether there is no word.
func (g *Graph) IsEmpty() bool { return len(g.nodes) == 0 }

// Nodes returns the nodes, indexed by [NodeID]: by start, and longest first. The
// caller must not change them.
func (g *Graph) Nodes() []Node { return g.nodes }

// Rules returns all rules, ordered by head. The caller must not change them.
func (g *Graph) Rules() []Rule { return g.rules }

// RulesOf returns the part of Rules whose head is v.
func (g *Graph) RulesOf(v NodeID) []Rule { return g.rules[g.first[v]:g.first[v+1]:g.first[v+1]] }

// AddCosts returns g with cost(r) added to each rule r. That is how a weight
// depends on where a production is used. It fails if a sum could overflow.
func (g *Graph) AddCosts(cost func(Rule) int64) (*Graph, error) {
	sum := *g
	sum.rules = slices.Clone(g.rules)
	for i, r := range g.rules {
		total, err := budget.AddCosts(r.Cost, cost(r))
		if err == nil {
			err = budget.CheckCosts(total, total, 2*g.length)
		}
		if err != nil {
			return nil, err
		}
		sum.rules[i].Cost = total
	}
	return &sum, nil
}
