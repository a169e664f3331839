package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/explain"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/nfa"
)

// Unknown stands in a word for a name that is not in the alphabet.
const Unknown alphabet.Symbol = -1

// A Checker checks words against a job's rules, without their automaton.
type Checker struct {
	job    Job
	parser *cnf.Parser // nil if there are no productions
	costAt func(int, alphabet.Symbol) int64

	repairers   map[int]repairer // by length, made when first needed
	productions int              // in the normal form, once known

	located map[placed]*dfa.Layered // the automata of broken rules; nil if out of reach
}

// A Verdict is what a check found.
type Verdict struct {
	Word     alphabet.Word
	Accepted bool

	Parse *cnf.Parse // of an accepted word, if there are productions
	Cost  int64      // of an accepted word

	Faults []string // of a rejected word: each rule that it breaks
	Stuck  *Stuck   // of a rejected word, if that could be found out
}

// Stuck is the first place at which a word can no longer become an accepted one.
type Stuck struct {
	Index    int          // the length of the word if it is only too short
	Expected alphabet.Set // what could stand there; empty if the word had to end
}

// Checker prepares the productions for parsing.
func (j Job) Checker(ctx context.Context) (*Checker, error) {
	c := &Checker{job: j, costAt: j.CostAt(), repairers: map[int]repairer{}, located: map[placed]*dfa.Layered{}}
	var err error
	if j.Rules.Grammar != nil {
		c.parser, err = cnf.NewParser(ctx, j.Rules.Grammar, j.Budget)
	}
	return c, err
}

// Check accepts or rejects the word with the given names, and says why.
func (c *Checker) Check(ctx context.Context, spelt []string) (*Verdict, error) {
	r, v := c.job.Rules, &Verdict{Word: make(alphabet.Word, len(spelt))}
	var unknown []string
	for i, name := range spelt {
		s, ok := r.Alphabet.Lookup(name)
		if v.Word[i] = s; !ok {
			if v.Word[i] = Unknown; !slices.Contains(unknown, name) && len(unknown) < 10 {
				unknown = append(unknown, name)
				v.faultf("unknown symbol %q at position %d%s", name, i+1, names.Hint(name, r.Alphabet.Names()))
			}
		}
	}
	if c.job.HasLength() && len(spelt) != r.Length {
		v.faultf("the word has length %d, and the rules ask for %d", len(spelt), r.Length)
	}
	c.checkPositions(v)
	if len(unknown) == 0 {
		if err := c.checkParts(ctx, v); err != nil {
			return nil, err
		}
	}
	if v.Accepted = len(v.Faults) == 0; v.Accepted {
		return v, c.price(ctx, v)
	}
	var err error
	if v.Stuck, err = c.stuck(ctx, v.Word); IsLimit(err) {
		err = nil
	}
	return v, err
}

func (v *Verdict) faultf(format string, args ...any) {
	v.Faults = append(v.Faults, fmt.Sprintf(format, args...))
}

func (c *Checker) checkPositions(v *Verdict) {
	r := c.job.Rules
	domains := c.job.Domains
	if len(domains) < len(v.Word) {
		domains = r.Domains(len(v.Word))
	}
	var refused []int // indexes
	for i, s := range v.Word {
		if s != Unknown && !domains[i].Has(s) {
			refused = append(refused, i)
		}
	}
	for _, at := range r.At {
		first := len(v.Word)
		for _, span := range at.Positions {
			for _, i := range refused[sort.SearchInts(refused, span.Min-1):] {
				if i >= min(first, span.Max) {
					break
				} else if !at.Symbols.Has(v.Word[i]) {
					first = i
				}
			}
		}
		if first < len(v.Word) {
			v.faultf("the at line on line %d does not allow %s at position %d", at.Line, r.Alphabet.Format(v.Word[first:first+1]), first+1)
		}
	}
}

// checkParts holds a word of known symbols against the productions and automata.
func (c *Checker) checkParts(ctx context.Context, v *Verdict) (err error) {
	r := c.job.Rules
	if c.parser != nil {
		if v.Parse, err = c.parser.Parse(ctx, v.Word, c.job.Budget); err != nil {
			return err
		} else if v.Parse == nil {
			v.faultf("%s does not derive it", r.Grammar.Start())
		}
	}
	if r.Automaton != nil && !r.Automaton.Accepts(v.Word) {
		v.faultf("the automaton does not accept it")
	}
	alone := c.job
	alone.Domains = only(v.Word) // so each rule's automaton is one path, or nothing
	for i, line := range r.Requirements {
		a, err := alone.requirementLayered(ctx, line)
		if err != nil {
			return err
		} else if a.IsEmpty() {
			v.faultf("it breaks %s%s", describe(line), c.locate(ctx, i, v.Word))
		}
	}
	return ctx.Err()
}

// placed is a requirement's index, and a length.
type placed struct{ index, length int }

// locate says where w first breaks a requirement, if that is within reach.
func (c *Checker) locate(ctx context.Context, index int, w alphabet.Word) string {
	const shown = 8 // symbols
	key, symbols := placed{index, len(w)}, c.job.Rules.Alphabet
	a, known := c.located[key]
	if !known {
		j := c.job.Modest()
		j.Domains = symbols.Domains(len(w))
		a, _ = j.requirementLayered(ctx, j.Rules.Requirements[index])
		c.located[key] = a
	}
	if a == nil {
		return ""
	}
	switch from, to := explain.Fault(a, w); {
	case from == to:
		return ", as every word of this length does"
	case to-from == 1:
		return fmt.Sprintf(" at position %d: %s", to, symbols.Format(w[from:to]))
	case to-from <= shown:
		return fmt.Sprintf(" at positions %d..%d: %s", from+1, to, symbols.Format(w[from:to]))
	default:
		return fmt.Sprintf(" at positions %d..%d", from+1, to)
	}
}

// price adds up what an accepted word costs.
func (c *Checker) price(ctx context.Context, v *Verdict) (err error) {
	r := c.job.Rules
	if v.Parse != nil {
		v.Cost = v.Parse.Cost
	}
	if r.Automaton != nil && r.Automaton.HasCosts() {
		path, err := c.job.AtLength(len(v.Word)).Within(only(v.Word)).WithCosts().regularLayered(ctx)
		if err != nil {
			return err
		}
		v.Cost += path.CostsToFinal()[0]
	}
	for i, s := range v.Word {
		if v.Cost, err = budget.AddCosts(v.Cost, c.costAt(i, s)); err != nil {
			return err
		}
	}
	return nil
}

// only returns the domains that allow just w.
func only(w alphabet.Word) []alphabet.Set {
	domains := make([]alphabet.Set, len(w))
	for i, s := range w {
		domains[i] = alphabet.SetOf(s)
	}
	return domains
}

// stuck finds where a rejected word goes wrong.
func (c *Checker) stuck(ctx context.Context, w alphabet.Word) (*Stuck, error) {
	j := c.job.Modest()
	switch {
	case j.HasLength():
		return j.stuckAtLength(ctx, w)
	case j.hasRegular() || len(j.Rules.At) > 0 || c.parser == nil:
		return j.stuckInAutomaton(ctx, w)
	case hasConditions(j.Rules.Grammar):
		return j.AtLength(len(w)).stuckAtLength(ctx, w)
	}
	index, expected, err := c.parser.Viable(ctx, w, j.Budget)
	if err != nil {
		return nil, err
	}
	return &Stuck{index, expected}, nil
}

func hasConditions(g *cfg.Grammar) (found bool) {
	for _, rule := range g.Rules() {
		rule.Body.Walk(func(e cfg.Expr) { found = found || e.Op == cfg.OpLen || e.Op == cfg.OpStart || e.Op == cfg.OpEnd })
	}
	return found
}

// stuckAtLength searches by halves for the longest prefix that some word has.
func (j Job) stuckAtLength(ctx context.Context, w alphabet.Word) (*Stuck, error) {
	var found *Stuck
	var failure error
	prefix := only(w[:min(len(w), len(j.Domains))])
	sort.Search(len(prefix)+1, func(k int) bool {
		if failure != nil {
			return true
		}
		supports, ok, err := j.Within(prefix[:k]).Supports(ctx)
		if err != nil {
			failure = err
		} else if ok {
			found = &Stuck{k, append(supports, alphabet.Set{})[k]}
		}
		return !ok
	})
	if failure != nil {
		return nil, failure
	}
	return found, nil
}

func (j Job) stuckInAutomaton(ctx context.Context, w alphabet.Word) (*Stuck, error) {
	a, err := j.CyclicDFA(ctx)
	if IsLimit(err) || errors.Is(err, ErrNoLength) {
		return j.AtLength(len(w)).stuckAtLength(ctx, w)
	}
	if err != nil || a.States() == 0 {
		return nil, err
	}
	stuck, q := &Stuck{}, nfa.State(0)
	for _, s := range w {
		next, ok := a.Next(q, s)
		if !ok {
			break
		}
		stuck.Index, q = stuck.Index+1, next
	}
	var expected []alphabet.Symbol
	for _, e := range a.Edges(q) {
		expected = append(expected, e.Symbol)
	}
	stuck.Expected = alphabet.SetOf(expected...)
	return stuck, nil
}
