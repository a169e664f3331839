// Package cnf puts any grammar in Chomsky normal form, and parses words.
//
// [Normalize] first splits right sides into pairs, and only then removes empty
// rules and unit rules, so the result is at most quadratic in size (Lange and
// Leiß, "To CNF or not to CNF?"). Conditions, costs and the empty word survive.
// The number of derivations does not, so a [Parser] stops after the first step.
package cnf

import (
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/internal/names"
)

// A Nonterminal is a non-terminal's number, from 0. Number 0 is the start.
type Nonterminal int32

// None fills the fields that a [Production] does not use.
const None = -1

// A Production derives two non-terminals (Symbol is None), or one symbol (Left
// and Right are None). A start that no production mentions may also derive the
// empty word (all three are None).
type Production struct {
	Head, Left, Right Nonterminal
	Symbol            alphabet.Symbol
	When              cfg.Condition // on the whole part that the production derives
	Cost              int64
}

// A Grammar is an immutable grammar in Chomsky normal form. Every non-terminal is
// reachable and productive, except the start of a grammar that has no words.
type Grammar struct {
	alphabet    *alphabet.Alphabet
	names       []string
	productions []Production // by head
}

// New returns the grammar with the given productions, less the useless ones.
// Non-terminal i is called nonterminals[i]. The useful ones are numbered afresh,
// and renamed where two have one name.
func New(symbols *alphabet.Alphabet, nonterminals []string, productions []Production) (*Grammar, error) {
	if len(nonterminals) == 0 {
		return nil, errors.New("a grammar needs a start")
	}
	known := func(x Nonterminal) bool { return 0 <= x && int(x) < len(nonterminals) }
	startUsed := slices.ContainsFunc(productions, func(p Production) bool { return p.Left == 0 || p.Right == 0 })
	rules := make([]chart.Rule, len(productions))
	for i, p := range productions {
		leaf := p.Left == None && p.Right == None
		switch {
		case known(p.Head) && known(p.Left) && known(p.Right) && p.Symbol == None:
		case known(p.Head) && leaf && 0 <= p.Symbol && int(p.Symbol) < symbols.Len():
		case p.Head == 0 && leaf && p.Symbol == None && !startUsed:
		default:
			return nil, fmt.Errorf("production %d is not in Chomsky normal form, or names what does not exist", i)
		}
		when := p.When.And(cfg.Always())
		rules[i] = chart.Rule{Head: int32(p.Head), Left: int32(p.Left), Right: int32(p.Right), Symbol: p.Symbol, When: when, Cost: p.Cost}
	}
	return trim(symbols, nonterminals, rules), nil
}

// trim keeps the useful rules, and numbers names as it meets them from the start.
func trim(symbols *alphabet.Alphabet, spelling []string, rules []chart.Rule) *Grammar {
	g := &Grammar{alphabet: symbols}
	all := chart.NewGrammar(len(spelling), rules)
	useful := all.Useful()
	numbers := make([]Nonterminal, len(spelling)) // plus one
	var order []int32
	var pool names.Pool
	number := func(name int32) Nonterminal {
		if name == None {
			return None
		}
		if numbers[name] == 0 {
			order, g.names = append(order, name), append(g.names, pool.Fresh(spelling[name]))
			numbers[name] = Nonterminal(len(order))
		}
		return numbers[name] - 1
	}
	for head := number(0); int(head) < len(order); head++ {
		for _, k := range all.ByHead[order[head]] {
			if r := rules[k]; useful[k] {
				g.productions = append(g.productions, Production{head, number(r.Left), number(r.Right), r.Symbol, r.When, r.Cost})
			}
		}
	}
	return g
}

// Alphabet returns the terminals.
func (g *Grammar) Alphabet() *alphabet.Alphabet { return g.alphabet }

// Nonterminals returns the number of non-terminals.
func (g *Grammar) Nonterminals() int { return len(g.names) }

// Name returns the name of x. No two non-terminals have the same name.
func (g *Grammar) Name(x Nonterminal) string { return g.names[x] }

// Productions returns the productions, ordered by head. The caller must not
// change them.
func (g *Grammar) Productions() []Production { return g.productions }

// CFG returns g as a general grammar, with a rule for each non-terminal.
func (g *Grammar) CFG() *cfg.Grammar {
	choices := make([][]cfg.Expr, len(g.names))
	for _, p := range g.productions {
		choices[p.Head] = append(choices[p.Head], g.expr(p))
	}
	rules := make([]cfg.Rule, len(g.names))
	for x, name := range g.names {
		rules[x] = cfg.Rule{Head: name, Body: cfg.Alt(choices[x]...)}
	}
	general, _ := cfg.New(g.alphabet, g.names[0], rules...) // every name has a rule, and no range is empty
	return general
}

func (g *Grammar) expr(p Production) cfg.Expr {
	e, always := cfg.Seq(), cfg.Always()
	switch {
	case impossible(p.When):
		return cfg.Alt()
	case p.Left != None:
		e = cfg.Seq(cfg.Name(g.names[p.Left]), cfg.Name(g.names[p.Right]))
	case p.Symbol != None:
		e = cfg.OneOf(g.alphabet.Name(p.Symbol))
	}
	if p.When.Len != always.Len {
		e = cfg.Len(e, p.When.Len)
	}
	if p.When.Start != always.Start {
		e = cfg.Start(e, cfg.Range{Min: max(1, p.When.Start.Min), Max: p.When.Start.Max})
	}
	if p.When.End != always.End {
		e = cfg.End(e, p.When.End)
	}
	if p.Cost != 0 {
		e = cfg.Cost(e, p.Cost)
	}
	return e
}

func impossible(c cfg.Condition) bool {
	return c.Len.IsEmpty() || c.Start.IsEmpty() || c.End.IsEmpty() || c.Start.Max < 1
}

// String returns g as a rule file, which reads back with the same words and costs.
func (g *Grammar) String() string { return g.CFG().String() }
