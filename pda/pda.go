// Package pda turns a grammar into a pushdown automaton that follows its
// leftmost derivations. The automaton has one state, starts with one item on its
// stack, and accepts when the word and the stack are both used up.
package pda

import (
	"errors"
	"fmt"
	"strings"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
)

// An Item is a stack symbol's number. Item 0 is on the stack at the start. The
// non-terminals come first, with their own numbers, and then the terminals.
type Item int32

// None fills the fields that a [Move] does not use.
const None = -1

// A Move replaces the item on top of the stack. It either reads nothing and
// pushes the right side of a production, or reads the terminal on top.
type Move struct {
	Read alphabet.Symbol
	Push [2]Item // the new top, and the item under it
	Cost int64
}

// An Automaton is an immutable pushdown automaton.
type Automaton struct {
	alphabet  *alphabet.Alphabet
	first     []int32 // the moves of x are moves[first[x]:first[x+1]]
	moves     []Move
	heads     int
	name      func(Item) string // of a non-terminal
	terminals []terminal
	items     map[terminal]Item
}

// A terminal is a symbol at an index, or anywhere if the index is None.
type terminal struct {
	symbol alphabet.Symbol
	index  int32
}

// FromGraph returns the automaton of an acyclic grammar, in linear time. Its
// stack is bounded, so package nfa can unfold it.
func FromGraph(g *acyclic.Graph) *Automaton {
	a := start(g.Grammar().Alphabet(), max(1, len(g.Nodes())), func(x Item) string {
		if g.IsEmpty() {
			return g.Grammar().Name(0)
		}
		return g.Name(acyclic.NodeID(x))
	})
	a.moves = make([]Move, 0, len(g.Rules()))
	for _, r := range g.Rules() {
		a.expand(Item(r.Head), [2]Item{Item(r.Left), Item(r.Right)}, terminal{r.Symbol, g.Nodes()[r.Head].Start}, r.Cost)
	}
	return a.finish()
}

// FromGrammar returns the automaton for the words of g of every length. It fails
// if g has conditions, which a stack cannot test.
func FromGrammar(g *cnf.Grammar) (*Automaton, error) {
	a := start(g.Alphabet(), g.Nonterminals(), func(x Item) string { return g.Name(cnf.Nonterminal(x)) })
	for _, p := range g.Productions() {
		if p.When != cfg.Always() {
			return nil, errors.New("a grammar with @len, @start or @end has a pushdown automaton only at a fixed length")
		}
		a.expand(Item(p.Head), [2]Item{Item(p.Left), Item(p.Right)}, terminal{p.Symbol, None}, p.Cost)
	}
	return a.finish(), nil
}

func start(symbols *alphabet.Alphabet, heads int, name func(Item) string) *Automaton {
	return &Automaton{alphabet: symbols, first: make([]int32, heads+1), heads: heads, name: name, items: map[terminal]Item{}}
}

// expand adds the move for a production. Heads must come in order.
func (a *Automaton) expand(head Item, parts [2]Item, t terminal, cost int64) {
	if t.symbol != None {
		if _, ok := a.items[t]; !ok {
			a.items[t], a.terminals = Item(a.heads+len(a.terminals)), append(a.terminals, t)
		}
		parts[0] = a.items[t]
	}
	a.moves = append(a.moves, Move{None, parts, cost})
	a.first[head+1]++
}

func (a *Automaton) finish() *Automaton {
	for x := range a.heads {
		a.first[x+1] += a.first[x]
	}
	for _, t := range a.terminals {
		a.moves = append(a.moves, Move{Read: t.symbol, Push: [2]Item{None, None}})
		a.first = append(a.first, int32(len(a.moves)))
	}
	a.items = nil
	return a
}

// Alphabet returns the symbols that a reads.
func (a *Automaton) Alphabet() *alphabet.Alphabet { return a.alphabet }

// Items returns the number of stack symbols.
func (a *Automaton) Items() int { return len(a.first) - 1 }

// Transitions returns the number of moves.
func (a *Automaton) Transitions() int { return len(a.moves) }

// Moves returns the moves with x on top. The caller must not change them.
func (a *Automaton) Moves(x Item) []Move { return a.moves[a.first[x]:a.first[x+1]:a.first[x+1]] }

// Name returns the name of x. A terminal of an acyclic grammar ends in its position.
func (a *Automaton) Name(x Item) string {
	if int(x) < a.heads {
		return a.name(x)
	}
	t := a.terminals[int(x)-a.heads]
	if t.index == None {
		return alphabet.Quote(a.alphabet.Name(t.symbol))
	}
	return fmt.Sprintf("%s_%d", alphabet.Quote(a.alphabet.Name(t.symbol)), t.index+1)
}

// Format returns a move with x on top as textbooks label it: what it reads, what
// it pops, and what it pushes.
func (a *Automaton) Format(x Item, m Move) string {
	read, push := "ε", "ε"
	if m.Read != None {
		read = alphabet.Quote(a.alphabet.Name(m.Read))
	}
	if m.Push[0] != None {
		push = a.Name(m.Push[0])
	}
	if m.Push[1] != None {
		push += " " + a.Name(m.Push[1])
	}
	if m.Cost != 0 {
		push += fmt.Sprintf(" (cost %d)", m.Cost)
	}
	return read + ", " + a.Name(x) + " → " + push
}

// String lists the moves, one to a line.
func (a *Automaton) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "# read, pop → push; starts with %s on the stack, accepts when it is empty\n", a.Name(0))
	for x := range Item(a.Items()) {
		for _, m := range a.Moves(x) {
			text.WriteString(a.Format(x, m) + "\n")
		}
	}
	return text.String()
}
