package regular

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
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
	source *nfa.Automaton // without ε-moves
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
	if length < 0 {
		return nil, fmt.Errorf("regular: the length %d is negative", length)
	}
	if err := b.Check(limit.Length, int64(length), "the row"); err != nil {
		return nil, err
	}
	c := &Constraint{length: length, budget: b}
	var err error
	switch a := any(a).(type) {
	case *nfa.Automaton:
		c.source, err = nfa.RemoveEpsilon(ctx, a, b)
	case *dfa.Cyclic:
		c.source = a.Automaton
	case *nfa.Layered:
		err = c.setLayered(a)
	case *dfa.Layered:
		err = c.setLayered(a.Layered)
	}
	if err != nil {
		return nil, err
	}
	if c.graph, err = newGraph(budget.Start(ctx, b, "the REGULAR propagator"), c.source, length); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Constraint) setLayered(a *nfa.Layered) error {
	if a.Length() != c.length {
		return fmt.Errorf("regular: the automaton reads words of length %d, not %d", a.Length(), c.length)
	}
	c.source = &a.Automaton
	c.layered.Store(a)
	return nil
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
