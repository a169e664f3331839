package pattern

import (
	"errors"
	"fmt"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/counter"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/machine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// endless is the number of configurations after which counters are taken to grow
// without end. Listing them takes a fraction of a second.
const endless = 1 << 20

// Counter matches the words of a counter automaton. It must be compiled with the
// automaton's alphabet, and needs a length unless each counter stays within
// bounds, or only grows and is compared only with constants.
func Counter(a *counter.Automaton) *Pattern {
	check := func(c *compiler) error {
		if a == nil || !a.Alphabet().Equal(c.symbols) {
			return errors.New("the counter automaton of a pattern has another alphabet")
		}
		return nil
	}
	return &Pattern{
		cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
			if err := check(c); err != nil {
				return nil, err
			}
			b := c.budget
			if longest != machine.Unknown || b.Max(limit.States) < endless {
				return plain(a.Expand(c.ctx, longest, b))
			}
			b.States = endless
			out, err := plain(a.Expand(c.ctx, longest, b))
			if reached := (*limit.Error)(nil); errors.As(err, &reached) && reached.Kind == limit.States || errors.Is(err, counter.ErrOverflow) {
				return nil, fmt.Errorf("%w, as its counters keep growing", ErrNeedsLength)
			}
			return out, err
		},
		layered: func(c *compiler, domains []alphabet.Set) (*dfa.Layered, error) {
			if err := check(c); err != nil {
				return nil, err
			}
			return a.Unfold(c.ctx, domains, c.budget)
		},
	}
}
