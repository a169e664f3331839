package grammar

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Intersect returns a grammar with the words that both g and a have, each at the
// sum of its two costs. They must have the same alphabet. Conditions go on
// holding, and a linear grammar stays linear.
//
// It is the triple construction (Narodytska, "Reformulation of Global
// Constraints", §5.4.1): the non-terminal A_p_q derives what A derives and a can
// read from one state to another. It looks at A in a state only if a derivation
// from the start can ask for it there, and the result has only the triples that
// some word uses. There are p·s³ productions at worst, for p productions and s states.
//
// If a is layered its states have positions, so conditions are settled at once,
// and only the entries of the CYK table are looked at.
func Intersect(ctx context.Context, g *cnf.Grammar, a *nfa.Automaton, b limit.Budget) (*cnf.Grammar, error) {
	switch {
	case g == nil || a == nil:
		return nil, errors.New("grammar: the grammar or the automaton is nil")
	case !g.Alphabet().Equal(a.Alphabet()):
		return nil, errors.New("grammar: the grammar and the automaton have different alphabets")
	}
	if a.HasEpsilon() {
		var err error
		if a, err = nfa.RemoveEpsilon(ctx, a, b); err != nil {
			return nil, err
		}
	}
	a = nfa.Trim(a)
	productions, name := g.Productions(), g.Name
	if domains, ok := layers(a); ok {
		graph, err := unfold(ctx, g, domains, b)
		if err != nil {
			return nil, err
		}
		productions = productionsOf(graph)
		name = func(v cnf.Nonterminal) string { return g.Name(graph.Nodes()[v].Nonterminal) }
	}
	if a.States() == 0 || len(productions) == 0 {
		return cnf.New(g.Alphabet(), []string{g.Name(0)}, nil)
	}
	p := newProduct(budget.Start(ctx, b, "the triple construction"), productions, a)
	if err := p.explore(); err != nil {
		return nil, err
	}
	return p.grammar(name)
}

// layers returns the symbols that a has at each position, if all the words that
// lead to one state, and all those that a accepts, have the same length. The
// automaton must be trim, and numbered breadth first.
func layers(a *nfa.Automaton) ([]alphabet.Set, bool) {
	depth := make([]int, a.States())
	var symbols [][]alphabet.Symbol
	for q, e := range a.All() {
		if a.IsFinal(q) || e.To <= q || depth[e.To] != 0 && depth[e.To] != depth[q]+1 {
			return nil, false
		}
		if depth[e.To] = depth[q] + 1; depth[q] == len(symbols) {
			symbols = append(symbols, nil)
		}
		symbols[depth[q]] = append(symbols[depth[q]], e.Symbol)
	}
	for q, d := range depth {
		if a.IsFinal(nfa.State(q)) && d != len(symbols) {
			return nil, false
		}
	}
	domains := make([]alphabet.Set, len(symbols))
	for i := range domains {
		domains[i] = alphabet.SetOf(symbols[i]...)
	}
	return domains, true
}

func unfold(ctx context.Context, g *cnf.Grammar, domains []alphabet.Set, b limit.Budget) (*acyclic.Graph, error) {
	t, err := acyclic.NewTable(ctx, g, domains, b)
	if err != nil {
		return nil, err
	}
	return acyclic.NewGraph(ctx, t, b)
}

// productionsOf reads a graph as a grammar with a non-terminal for each node.
func productionsOf(g *acyclic.Graph) []cnf.Production {
	productions := make([]cnf.Production, len(g.Rules()))
	for i, r := range g.Rules() {
		productions[i] = cnf.Production{
			Head: cnf.Nonterminal(r.Head), Left: cnf.Nonterminal(r.Left), Right: cnf.Nonterminal(r.Right),
			Symbol: r.Symbol, When: cfg.Always(), Cost: r.Cost,
		}
	}
	return productions
}

// outputBytes is about what a production or a non-terminal of the result takes,
// with the copies that cnf.New makes.
const outputBytes = 256

// grammar returns the triples that the start reaches. The start is a new
// non-terminal, with the productions of every triple that spans the automaton.
func (p *product) grammar(name func(cnf.Nonterminal) string) (*cnf.Grammar, error) {
	names, order := []string{name(0)}, []int32{none}
	numbers := make([]cnf.Nonterminal, len(p.triples))
	number := func(t int32) cnf.Nonterminal {
		if numbers[t] == 0 {
			c := p.calls[p.triples[t].call]
			numbers[t], order = cnf.Nonterminal(len(order)), append(order, t)
			names = append(names, name(c.name)+"_"+strconv.Itoa(int(c.from))+"_"+strconv.Itoa(int(p.triples[t].to)))
		}
		return numbers[t]
	}
	var productions []cnf.Production
	add := func(head int, t int32, finalCost int64) error {
		from := len(productions)
		for k := p.triples[t].lastWay; k != none; k = p.ways[k].previous {
			w := p.ways[k]
			r, extra := p.productions[w.production], finalCost
			r.Head = cnf.Nonterminal(head)
			var err error
			if r.Left != cnf.None {
				r.Left, r.Right = number(w.left), number(w.right)
			} else if r.Symbol != cnf.None {
				extra, err = budget.AddCosts(extra, p.a.Edges(p.calls[p.triples[t].call].from)[w.left].Cost)
			}
			if err != nil {
				return err
			}
			if r.Cost, err = budget.AddCosts(r.Cost, extra); err != nil {
				return err
			}
			productions = append(intern.Grow(productions, 1), r)
		}
		slices.Reverse(productions[from:])
		return p.meter.Size(0, p.bytes()+outputBytes*int64(len(productions)+len(names)))
	}
	for t := p.calls[0].lastTriple; t != none; t = p.triples[t].previous {
		if q := p.triples[t].to; p.a.IsFinal(q) {
			if err := add(0, t, p.a.FinalCost(q)); err != nil {
				return nil, err
			}
		}
	}
	for head := 1; head < len(order); head++ {
		if err := add(head, order[head], 0); err != nil {
			return nil, err
		}
	}
	return cnf.New(p.a.Alphabet(), names, productions)
}
