package regular

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// An Automaton is any of the four kinds: cyclic or layered, deterministic or not.
type Automaton interface {
	*nfa.Automaton | *nfa.Layered | *dfa.Cyclic | *dfa.Layered
}

// A Constraint is an automaton made ready for rows of one length. It is safe to
// share between goroutines.
type Constraint struct {
	source *nfa.Automaton
	length int
	budget limit.Budget
	graph  *graph

	// Only costs and decompositions need these, so the first of them fills them in.
	layered atomic.Pointer[nfa.Layered]
	costs   atomic.Pointer[costGraph]
}

// Compile prepares a for rows of the given length, in time linear in the unfolded
// automaton. It unfolds a cyclic automaton; a layered one must have that length.
// The budget also bounds what Post and Decompose build later.
func Compile[A Automaton](ctx context.Context, a A, length int, b limit.Budget) (*Constraint, error) {
	if a == nil {
		return nil, errors.New("regular: the automaton is nil")
	}
	c := &Constraint{length: length, budget: b}
	var err error
	switch a := any(a).(type) {
	case *nfa.Automaton:
		err = c.compileCyclic(ctx, a)
	case *dfa.Cyclic:
		err = c.compileCyclic(ctx, a.Automaton)
	case *nfa.Layered:
		err = c.compileLayered(ctx, a)
	case *dfa.Layered:
		err = c.compileLayered(ctx, a.Layered)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Constraint) compileLayered(ctx context.Context, a *nfa.Layered) (err error) {
	if a.Length() != c.length {
		return fmt.Errorf("regular: the automaton reads words of length %d, not %d", a.Length(), c.length)
	}
	c.source = &a.Automaton
	c.layered.Store(a)
	c.graph, err = newGraph(ctx, a, nil, c.budget)
	return err
}

// compileCyclic unfolds one symbol of each class, which then stands for the rest.
func (c *Constraint) compileCyclic(ctx context.Context, a *nfa.Automaton) (err error) {
	if c.length < 0 {
		return fmt.Errorf("regular: the length %d is negative", c.length)
	}
	if err := c.budget.Check(limit.Length, int64(c.length), "the row"); err != nil {
		return err
	}
	if c.source, err = nfa.RemoveEpsilon(ctx, a, c.budget); err != nil {
		return err
	}
	leaders, classes := symbolClasses(c.source)
	unfolded, err := nfa.Unfold(ctx, c.source, slices.Repeat([]alphabet.Set{leaders}, c.length), c.budget)
	if err != nil {
		return err
	}
	c.graph, err = newGraph(ctx, unfolded, classes, c.budget)
	return err
}

// symbolClasses groups the symbols that lead to the same states from every state.
// It returns the first of each class, and by that symbol the class. It leaves an
// alphabet of more than 64 symbols ungrouped, and then classes is nil.
func symbolClasses(a *nfa.Automaton) (leaders alphabet.Set, classes []uint64) {
	k := a.Alphabet().Len()
	if k > 64 || k == 0 {
		return a.Alphabet().All(), nil
	}
	parts := []uint64{^uint64(0) >> (64 - k)}
	into := make([]uint64, a.States())
	for q := 0; q < a.States() && len(parts) < k; q++ {
		edges := a.Edges(nfa.State(q))
		for _, e := range edges {
			into[e.To] |= 1 << e.Symbol
		}
		for _, e := range edges {
			for i, part := range parts {
				if in := part & into[e.To]; in != 0 && in != part {
					parts[i] = in
					parts = append(parts, part&^in)
				}
			}
			into[e.To] = 0
		}
	}
	classes = make([]uint64, k)
	symbols := make([]alphabet.Symbol, len(parts))
	for i, part := range parts {
		symbols[i] = alphabet.Symbol(bits.TrailingZeros64(part))
		classes[symbols[i]] = part
	}
	return alphabet.SetOf(symbols...), classes
}

// unfolded returns the layered automaton with all its symbols and costs.
func (c *Constraint) unfolded(ctx context.Context) (*nfa.Layered, error) {
	if a := c.layered.Load(); a != nil {
		return a, nil
	}
	a, err := nfa.Unfold(ctx, c.source, c.source.Alphabet().Domains(c.length), c.budget)
	if err == nil {
		c.layered.Store(a)
	}
	return a, err
}
