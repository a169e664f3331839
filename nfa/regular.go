package nfa

import (
	"context"
	"fmt"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/internal/cyk"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
)

// An IrregularError says why [FromGrammar] cannot do without a length.
type IrregularError struct {
	Nonterminal string
	Conditional bool // it has a condition; otherwise it can nest inside itself
}

func (e *IrregularError) Error() string {
	if e.Conditional {
		return fmt.Sprintf("%q has a condition, so it has an automaton only at a fixed length", e.Nonterminal)
	}
	return fmt.Sprintf("%q can nest inside itself, so it has an automaton only at a fixed length", e.Nonterminal)
}

// FromGrammar returns an automaton for the words of g of every length, with their
// costs. Each recursion in g must be all to the left or all to the right, and g must
// have no conditions; otherwise it fails with an [*IrregularError]. The method is
// that of Nederhof, "Practical Experiments with Regular Approximation of
// Context-Free Languages". Each use of a non-terminal may get its own copy.
func FromGrammar(ctx context.Context, g *cnf.Grammar, b limit.Budget) (*Automaton, error) {
	rules := cyk.Index(g)
	e := expander{rules: rules, component: rules.Components(), leftward: map[int32][]int32{}, out: NewBuilder(g.Alphabet())}
	sides := map[int32]int{} // of each component: 1 if it recurs to the left, 2 to the right
	for _, r := range rules.Rules {
		c := e.component[r.Head]
		for side, part := range [2]int32{r.Left, r.Right} {
			if part != chart.None && e.component[part] == c {
				sides[c] |= 1 << side
			}
		}
		if conditional := r.When != cfg.Always(); conditional || sides[c] == 3 {
			return nil, &IrregularError{g.Name(cnf.Nonterminal(r.Head)), conditional}
		}
	}
	for name, c := range e.component {
		if sides[c] == 1 {
			e.leftward[c] = append(e.leftward[c], int32(name))
		}
	}
	start, final := e.out.AddState(), e.out.AddState()
	e.out.SetFinal(final, 0)
	e.out.AddEdge(start, Edge{Epsilon, e.entry(0, final), 0})
	m := budget.Start(ctx, b, "the automaton of the grammar")
	for use := 0; use < len(e.entries); use++ {
		_ = m.Work(8 * e.expand(int32(use))) // a failure sticks, and Size reports it
		if err := m.Size(e.out.States(), e.out.Bytes()+e.uses.Bytes()); err != nil {
			return nil, err
		}
	}
	a, err := e.out.Build()
	if err != nil {
		return nil, err
	}
	return Trim(a), nil
}

// An expander makes a state for each use: a non-terminal, and the state after it.
type expander struct {
	rules     *chart.Grammar
	component []int32
	leftward  map[int32][]int32 // the members of each left-recursive component
	out       *Builder
	uses      intern.Table
	entries   []State
}

func (e *expander) entry(name int32, then State) State {
	use, fresh := e.uses.ID([]int32{name, int32(then)})
	if fresh {
		e.entries = append(e.entries, e.out.AddState())
	}
	return e.entries[use]
}

// expand adds the transitions of a use, and returns how many. Under left recursion
// it adds a state for having read each member of the component.
func (e *expander) expand(use int32) (work int) {
	name, then := e.uses.Key(use)[0], State(e.uses.Key(use)[1])
	members, after := e.leftward[e.component[name]], map[int32]State{}
	for _, member := range members {
		after[member] = e.out.AddState()
	}
	if members == nil {
		members, after[name] = []int32{name}, then
	} else {
		e.out.AddEdge(after[name], Edge{Epsilon, then, 0})
	}
	for _, member := range members {
		for _, k := range e.rules.ByHead[member] {
			r := &e.rules.Rules[k]
			if from, recurs := after[r.Left]; recurs {
				e.out.AddEdge(from, Edge{Epsilon, e.entry(r.Right, after[member]), r.Cost})
			} else if r.Left != chart.None {
				e.out.AddEdge(e.entries[use], Edge{Epsilon, e.entry(r.Left, e.entry(r.Right, after[member])), r.Cost})
			} else {
				e.out.AddEdge(e.entries[use], Edge{r.Symbol, after[member], r.Cost})
			}
			work++
		}
	}
	return work
}
