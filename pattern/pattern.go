// Package pattern builds automata from plain rules, one function for each rule.
//
// A [Pattern] describes a set of words. [Among], [Sequence], [Stretch] and the
// like name the common rules of rostering. [All], [Any], [Not], [Concat] and
// [Repeat] combine them, [Pattern.Within] limits one to a range of positions,
// and [Pattern.Wrap] reads the word as a ring. Nothing is built until [Compile]
// or [CompileLayered], which also report any bad argument.
//
// The patterns follow Narodytska, Reformulation of Global Constraints, chapter 4
// (the SEQUENCE family); Walsh's lecture Global Constraints (STRETCH, CONTIGUITY,
// PRECEDENCE, LEX, CARDPATH); and Régin, Global Constraints: a Survey (tables
// and knapsack graphs). The lecture makes every state of STRETCH final. Here the
// last run must reach its shortest length too.
package pattern

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/machine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

// ErrNeedsLength is returned by [Compile] for a pattern whose memory grows
// without end. [CompileLayered] can still build it.
var ErrNeedsLength = errors.New("the rule needs a length")

// A Pattern is an immutable description of a set of words.
type Pattern struct {
	// cyclic returns an automaton that is right about words of up to longest
	// symbols, or about all if that is machine.Unknown.
	cyclic func(c *compiler, longest int) (*nfa.Automaton, error)
	// layered, if set, is a cheaper way than to unfold cyclic. It minimises.
	layered func(c *compiler, domains []alphabet.Set) (*dfa.Layered, error)
	// wrap, if set, is what the pattern means on a ring.
	wrap func() *Pattern
}

// Compile returns the minimal automaton for the words of p, of every length.
func Compile(ctx context.Context, p *Pattern, symbols *alphabet.Alphabet, b limit.Budget) (*dfa.Cyclic, error) {
	return newCompiler(ctx, symbols, b).dfa(p, machine.Unknown)
}

// CompileLayered returns the minimal automaton for the words of p that have one
// symbol from each domain. [alphabet.Alphabet.Domains] gives domains that fix
// only the length. It visits no state that those words cannot reach, so it can
// be exponentially cheaper than to unfold the result of [Compile] (Narodytska,
// Theorems 5.3 and 5.4).
func CompileLayered(ctx context.Context, p *Pattern, symbols *alphabet.Alphabet, domains []alphabet.Set, b limit.Budget) (*dfa.Layered, error) {
	if err := b.Check(limit.Length, int64(len(domains)), "the word"); err != nil {
		return nil, err
	}
	return newCompiler(ctx, symbols, b).layered(p, domains)
}

// A compiler remembers what it has built, since one pattern may be a part of
// many others.
type compiler struct {
	ctx      context.Context
	symbols  *alphabet.Alphabet
	budget   limit.Budget
	depth    int
	cyclics  map[request]*nfa.Automaton
	layereds map[request]*dfa.Layered
}

type request struct {
	p      *Pattern
	length int
	first  *alphabet.Set // with the length, it identifies a slice of domains
}

func newCompiler(ctx context.Context, symbols *alphabet.Alphabet, b limit.Budget) *compiler {
	return &compiler{ctx, symbols, b, 0, map[request]*nfa.Automaton{}, map[request]*dfa.Layered{}}
}

// enter goes one pattern deeper, if p is fit to be built. Each call needs a leave.
func (c *compiler) enter(p *Pattern) error {
	const perLevel = 8 // one bracket in a rule can open several patterns
	c.depth++
	if p == nil || p.cyclic == nil {
		return errors.New("a pattern is missing")
	}
	return cmp.Or(c.ctx.Err(), c.budget.Check(limit.Nesting, int64(c.depth/perLevel), "the pattern"))
}

func (c *compiler) leave() { c.depth-- }

func (c *compiler) nfa(p *Pattern, longest int) (*nfa.Automaton, error) {
	defer c.leave()
	if err := c.enter(p); err != nil {
		return nil, err
	}
	key := request{p: p, length: longest}
	if a, ok := c.cyclics[key]; ok {
		return a, nil
	}
	a, err := p.cyclic(c, longest)
	if err != nil {
		return nil, err
	}
	c.cyclics[key] = a
	return a, nil
}

func (c *compiler) dfa(p *Pattern, longest int) (*dfa.Cyclic, error) {
	a, err := c.nfa(p, longest)
	if err != nil {
		return nil, err
	}
	d, err := dfa.Determinize(c.ctx, a, c.budget)
	if err != nil {
		return nil, err
	}
	return minimize.Cyclic(c.ctx, d, c.budget)
}

func (c *compiler) layered(p *Pattern, domains []alphabet.Set) (a *dfa.Layered, err error) {
	defer c.leave()
	if err := c.enter(p); err != nil {
		return nil, err
	}
	key := request{p: p, length: len(domains)}
	if len(domains) > 0 {
		key.first = &domains[0]
	}
	if a, ok := c.layereds[key]; ok {
		return a, nil
	}
	if p.layered != nil {
		a, err = p.layered(c, domains)
	} else if cyclic, failed := c.nfa(p, len(domains)); failed != nil {
		err = failed
	} else {
		a, err = c.unfold(cyclic, domains)
	}
	if err != nil {
		return nil, err
	}
	c.layereds[key] = a
	return a, nil
}

// unfold returns the minimal automaton for the words of a within the domains.
// It unfolds first, so that subsets hold only states that can finish in time.
func (c *compiler) unfold(a *nfa.Automaton, domains []alphabet.Set) (*dfa.Layered, error) {
	layered, err := nfa.Unfold(c.ctx, a, domains, c.budget)
	if err != nil {
		return nil, err
	}
	d, err := dfa.DeterminizeLayered(c.ctx, layered, c.budget)
	if err != nil {
		return nil, err
	}
	return minimize.Layered(c.ctx, d, c.budget)
}

// stepwise returns the pattern of a machine, which may depend on the compiler
// and on the length of the longest word.
func stepwise(build func(c *compiler, longest int) (machine.Machine, error)) *Pattern {
	return &Pattern{
		cyclic: func(c *compiler, longest int) (*nfa.Automaton, error) {
			m, err := build(c, longest)
			if err != nil {
				return nil, err
			}
			return plain(m.Cyclic(c.ctx, c.symbols, longest, c.budget))
		},
		layered: func(c *compiler, domains []alphabet.Set) (*dfa.Layered, error) {
			m, err := build(c, len(domains))
			if err != nil {
				return nil, err
			}
			return m.Layered(c.ctx, c.symbols, domains, c.budget)
		},
	}
}

func fixed(m machine.Machine) *Pattern {
	return stepwise(func(*compiler, int) (machine.Machine, error) { return m, nil })
}

// invalid returns a pattern that fails to compile.
func invalid(format string, args ...any) *Pattern {
	err := fmt.Errorf(format, args...)
	return &Pattern{cyclic: func(*compiler, int) (*nfa.Automaton, error) { return nil, err }}
}

func plain(a *dfa.Cyclic, err error) (*nfa.Automaton, error) {
	if err != nil {
		return nil, err
	}
	return a.Automaton, nil
}

// each builds every part in one way.
func each[A, How any](parts []*Pattern, build func(*Pattern, How) (A, error), how How) ([]A, error) {
	out := make([]A, len(parts))
	for i, p := range parts {
		var err error
		if out[i], err = build(p, how); err != nil {
			return nil, err
		}
	}
	return out, nil
}
