package pattern

import (
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/machine"
	"github.com/automata/automata/nfa"
)

// Within matches the words whose symbols at the given positions, counted from 1,
// make a word of p. Positions past the end of a word are left out.
func (p *Pattern) Within(positions cfg.Range) *Pattern {
	skip := min(max(positions.Min, 1), cfg.Unbounded) - 1
	end := min(max(positions.Max, skip), cfg.Unbounded)
	return &Pattern{
		cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
			inner := longest
			if end != cfg.Unbounded && (longest == machine.Unknown || end-skip < longest) {
				inner = end - skip
			}
			a, err := c.dfa(p, inner)
			if err != nil {
				return nil, err
			}
			return plain(slice(a, skip, end).Cyclic(c.ctx, c.symbols, longest, c.budget))
		},
		layered: func(c *compiler, domains []alphabet.Set) (*dfa.Layered, error) {
			a, err := c.layered(p, domains[min(skip, len(domains)):min(end, len(domains))])
			if err != nil {
				return nil, err
			}
			return slice(&dfa.Cyclic{Automaton: &a.Automaton}, skip, end).Layered(c.ctx, c.symbols, domains, c.budget)
		},
	}
}

// slice runs a on the indexes from skip up to end. Its state is the number of
// symbols read, while that matters, and the state of a.
func slice(a *dfa.Cyclic, skip, end int) machine.Machine {
	const passed = -1
	accepts := func(state []int32) bool {
		return state[1] == passed || a.States() > 0 && a.IsFinal(nfa.State(state[1]))
	}
	return machine.Machine{
		Name: "the range of positions", Start: []int32{0, 0}, Accepts: accepts,
		Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
			switch read := int(from[0]); {
			case a.States() == 0:
				return nil, false
			case read < skip:
				return append(to, from[0]+1, 0), true
			case read >= end:
				return append(to, from[0], passed), accepts(from)
			}
			q, ok := a.Next(nfa.State(from[1]), s)
			if end == cfg.Unbounded {
				return append(to, from[0], int32(q)), ok
			}
			return append(to, from[0]+1, int32(q)), ok
		},
	}
}

// Wrap reads the word as a ring, as in a rotating roster, where the first
// position follows the last.
//
// The windows of [Sequence], [MultiSequence] and [CardPath] then start at every
// position and go round, and the last run of [Stretch] joins the first. [All],
// [Any] and [Not] wrap their parts. Any other pattern matches if it matches the
// ring read once from some position.
func (p *Pattern) Wrap() *Pattern {
	if p != nil && p.wrap != nil {
		return p.wrap()
	}
	return turnsFreely(&Pattern{cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
		a, err := c.dfa(p, longest)
		if err != nil {
			return nil, err
		}
		return rotations(c, a)
	}})
}

// turnsFreely marks a new pattern as one that wrapping does not change.
func turnsFreely(p *Pattern) *Pattern {
	p.wrap = func() *Pattern { return p }
	return p
}

// jointly is [All] for parts that must read a ring from the same position.
func jointly(parts []*Pattern) *Pattern {
	p := All(parts...)
	p.wrap = nil
	return p
}

func wrapEach(parts []*Pattern) []*Pattern {
	out := make([]*Pattern, len(parts))
	for i, p := range parts {
		out[i] = p.Wrap()
	}
	return out
}

// rotations returns an automaton for the words vu such that a accepts uv. It
// guesses the state between u and v, and has two copies of a for each guess.
func rotations(c *compiler, a *dfa.Cyclic) (*nfa.Automaton, error) {
	m := budget.Start(c.ctx, c.budget, "wrapping round")
	n := nfa.State(a.States())
	if err := m.Size(2*int(n)*int(n), 40*int64(n)*int64(a.Transitions()+a.States())); err != nil {
		return nil, err
	}
	out := nfa.NewBuilder(c.symbols)
	for cut := range n {
		v, u := 1+2*cut*n, 1+2*cut*n+n
		out.AddEdge(0, nfa.Edge{Symbol: nfa.Epsilon, To: v + cut})
		out.SetFinal(u+cut, 0)
		for q, e := range a.All() {
			out.AddEdge(v+q, nfa.Edge{Symbol: e.Symbol, To: v + e.To})
			out.AddEdge(u+q, nfa.Edge{Symbol: e.Symbol, To: u + e.To})
		}
		for q := range n {
			if a.IsFinal(q) {
				out.AddEdge(v+q, nfa.Edge{Symbol: nfa.Epsilon, To: u})
			}
		}
		if err := m.Work(4 * a.Transitions()); err != nil {
			return nil, err
		}
	}
	return out.Build()
}

// local gives a new pattern its meaning on a ring, for one whose state depends
// only on the last few symbols or the last run. A ring keeps such a rule exactly
// when it leads from some state back to that state. So the machine for the ring
// follows all states at once, as pairs of where each began and where it is.
func local(p *Pattern) *Pattern {
	ring := turnsFreely(stepwise(func(c *compiler, _ int) (machine.Machine, error) {
		a, err := c.dfa(p, machine.Unknown)
		if err != nil {
			return machine.Machine{}, err
		}
		var start []int32
		for q := range int32(a.States()) {
			start = append(start, q, q)
		}
		return machine.Machine{
			Name: "wrapping round", Start: start,
			Step: func(to, from []int32, s alphabet.Symbol, _ int) ([]int32, bool) {
				for ; len(from) > 0; from = from[2:] {
					if q, ok := a.Next(nfa.State(from[1]), s); ok {
						to = append(to, from[0], int32(q))
					}
				}
				return to, len(to) > 0
			},
			Accepts: func(pairs []int32) bool {
				for ; len(pairs) > 0; pairs = pairs[2:] {
					if pairs[0] == pairs[1] {
						return true
					}
				}
				return false
			},
		}, nil
	}))
	p.wrap = ring.wrap
	return p
}
