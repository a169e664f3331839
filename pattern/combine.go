package pattern

import (
	"errors"
	"slices"
	"sync"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/machine"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

// OneOf matches one symbol of the set.
func OneOf(set alphabet.Set) *Pattern {
	return &Pattern{cyclic: func(c *compiler, _ int) (*nfa.Automaton, error) {
		out := nfa.NewBuilder(c.symbols)
		out.SetFinal(1, 0)
		for s := range set.All() {
			out.AddEdge(0, nfa.Edge{Symbol: s, To: 1})
		}
		return out.Build()
	}}
}

// Regular matches the words of an automaton, and ignores its costs. It must be
// compiled with the automaton's alphabet.
func Regular(a *nfa.Automaton) *Pattern {
	return &Pattern{cyclic: func(c *compiler, _ int) (*nfa.Automaton, error) {
		if a == nil || !a.Alphabet().Equal(c.symbols) {
			return nil, errors.New("the automaton of a pattern has another alphabet")
		}
		return a.WithoutCosts(), nil
	}}
}

// All matches the words that every part matches. The parts are minimised one by
// one and then intersected at once. If that reaches a limit, the error is an
// [*nfa.ProductError] that names the part to blame.
func All(parts ...*Pattern) *Pattern {
	if parts = slices.Clone(parts); len(parts) == 0 {
		return Not(Any())
	}
	return &Pattern{
		cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
			built, err := each(parts, c.dfa, longest)
			if err != nil {
				return nil, err
			}
			return plain(dfa.Intersect(c.ctx, built, c.budget))
		},
		layered: func(c *compiler, domains []alphabet.Set) (*dfa.Layered, error) {
			built, err := each(parts, c.layered, domains)
			if err != nil {
				return nil, err
			}
			a, err := dfa.IntersectLayered(c.ctx, built, c.budget)
			if err != nil {
				return nil, err
			}
			return minimize.Layered(c.ctx, a, c.budget)
		},
		wrap: sync.OnceValue(func() *Pattern { return All(wrapEach(parts)...) }),
	}
}

// Any matches the words that at least one part matches.
func Any(parts ...*Pattern) *Pattern {
	if parts = slices.Clone(parts); len(parts) == 0 {
		return OneOf(alphabet.Set{})
	}
	return &Pattern{
		cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
			built, err := each(parts, c.nfa, longest)
			if err != nil {
				return nil, err
			}
			return nfa.Union(c.ctx, built, c.budget)
		},
		layered: func(c *compiler, domains []alphabet.Set) (*dfa.Layered, error) {
			built, err := each(parts, c.layered, domains)
			if err != nil {
				return nil, err
			}
			a, err := dfa.UnionLayered(c.ctx, built, c.budget)
			if err != nil {
				return nil, err
			}
			return minimize.Layered(c.ctx, a, c.budget)
		},
		wrap: sync.OnceValue(func() *Pattern { return Any(wrapEach(parts)...) }),
	}
}

// Not matches the words that p does not.
func Not(p *Pattern) *Pattern {
	return &Pattern{
		cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
			a, err := c.dfa(p, longest)
			if err != nil {
				return nil, err
			}
			return plain(dfa.Complement(c.ctx, a, c.budget))
		},
		layered: func(c *compiler, domains []alphabet.Set) (*dfa.Layered, error) {
			a, err := c.layered(p, domains)
			if err != nil {
				return nil, err
			}
			others, err := dfa.Complement(c.ctx, &dfa.Cyclic{Automaton: &a.Automaton}, c.budget)
			if err != nil {
				return nil, err
			}
			return c.unfold(others.Automaton, domains)
		},
		wrap: sync.OnceValue(func() *Pattern { return Not(p.Wrap()) }),
	}
}

// Concat matches a word of each part in turn. With no parts it matches the
// empty word.
func Concat(parts ...*Pattern) *Pattern {
	if parts = slices.Clone(parts); len(parts) == 0 {
		return Table(alphabet.Word{})
	}
	return &Pattern{cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
		built, err := each(parts, c.nfa, longest)
		if err != nil {
			return nil, err
		}
		return nfa.Concat(c.ctx, built, c.budget)
	}}
}

// Repeat matches a number of words of p in a row.
func Repeat(p *Pattern, times cfg.Range) *Pattern {
	return &Pattern{cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
		a, err := c.nfa(p, longest)
		if err != nil {
			return nil, err
		}
		// No word has more pieces than symbols, but for empty ones.
		open := times.Max >= cfg.Unbounded || longest != machine.Unknown && times.Max >= max(longest, times.Min)
		if !open {
			return nfa.Repeat(c.ctx, a, times.Min, times.Max, c.budget)
		}
		tail, err := nfa.Star(c.ctx, a, c.budget)
		if err != nil || times.Min <= 0 {
			return tail, err
		}
		if times.Min == 1 {
			return oneOrMore(a)
		}
		head, err := nfa.Repeat(c.ctx, a, times.Min, times.Min, c.budget)
		if err != nil {
			return nil, err
		}
		return nfa.Concat(c.ctx, []*nfa.Automaton{head, tail}, c.budget)
	}}
}

// oneOrMore returns an automaton for words of a in a row. It holds a single copy,
// so that nested repeats do not double.
func oneOrMore(a *nfa.Automaton) (*nfa.Automaton, error) {
	out := nfa.NewBuilder(a.Alphabet())
	for q, e := range a.All() {
		out.AddEdge(q, e)
	}
	for q := range nfa.State(a.States()) {
		if a.IsFinal(q) {
			out.SetFinal(q, 0)
			out.AddEdge(q, nfa.Edge{Symbol: nfa.Epsilon})
		}
	}
	return out.Build()
}
