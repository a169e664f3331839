// Package roster finds the cheapest way to meet a demand with people who each
// work one word of their rules, and proves that none is cheaper.
//
// [ParseDemand] reads a demand table, [Solve] returns a checked [Roster], and the
// roster writes itself as a chart, a table or a picture. [Model] gives the whole
// problem to other solvers. The problem is that of Demassey, Pesant and Rousseau,
// "A Cost-Regular Based Hybrid Column Generation Approach".
package roster

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/cover"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

const (
	// Unlimited is the Max of a group that can have any number of people.
	Unlimited = math.MaxInt32

	// maxDemand bounds one cell of a demand, and keeps sums of cells far from overflow.
	maxDemand = 1_000_000
)

// ErrUnbounded reports a group with no limit on its size, in which each further
// person would lower the cost.
var ErrUnbounded = errors.New("some word has a negative cost, so each further person lowers the total")

// A Problem asks for the cheapest roster. Its cost is that of each person's word,
// plus the penalties. If no group has costs, each person costs 1, so that the head
// count is minimised.
type Problem struct {
	Groups []Group
	Demand *Demand

	// UnderCost is the penalty for each person missing from a symbol of the demand
	// at a position. If it is 0, nobody may be missing.
	UnderCost int64
	// OverCost is the penalty for each person too many.
	OverCost int64
}

// A Group is from Min to Max people with the same rules. Groups may have
// different alphabets: symbols are matched with the demand by name.
type Group struct {
	Name     string
	Words    *nfa.Layered // what one person may work, and at what cost
	Min, Max int

	// HasCosts says that the rules have costs, even if no word incurs one.
	HasCosts bool

	// Graph has the same words and costs. Only the solvers Grammar and Weighted need it.
	Graph *acyclic.Graph
}

// A Demand says how many people each symbol needs at each position.
type Demand struct {
	Symbols []string
	People  [][]int // by position, then by symbol

	Labels []string // of the positions; nil numbers them from 1

	Notes []string // what ParseDemand changed or assumed
}

func (d *Demand) label(i int) string {
	if i < len(d.Labels) && d.Labels[i] != "" {
		return d.Labels[i]
	}
	return strconv.Itoa(i + 1)
}

// place names index i in a sentence.
func (d *Demand) place(i int) string {
	if label := d.label(i); label != strconv.Itoa(i+1) {
		return fmt.Sprintf("position %d (%q)", i+1, label)
	}
	return fmt.Sprintf("position %d", i+1)
}

func (p *Problem) countsHeads() bool {
	return !slices.ContainsFunc(p.Groups, func(g Group) bool { return g.HasCosts || g.Words.HasCosts() })
}

// validate returns the first mistake in p.
func (p *Problem) validate() error {
	d := p.Demand
	switch {
	case d == nil || len(d.People) == 0:
		return errors.New("the demand has no positions")
	case len(p.Groups) == 0:
		return errors.New("there are no groups")
	case p.UnderCost < 0 || p.OverCost < 0:
		return errors.New("a penalty cannot be negative")
	}
	for i, row := range d.People {
		if len(row) != len(d.Symbols) {
			return fmt.Errorf("the demand has %d symbols, but %d numbers at %s", len(d.Symbols), len(row), d.place(i))
		}
		if slices.ContainsFunc(row, func(v int) bool { return v < 0 || v > maxDemand }) {
			return fmt.Errorf("the demand at %s must be from 0 to %d", d.place(i), maxDemand)
		}
	}
	var known []string
	for _, g := range p.Groups {
		switch {
		case g.Words == nil:
			return fmt.Errorf("the group %q has no automaton", g.Name)
		case g.Words.Length() != len(d.People):
			return fmt.Errorf("the words of %q have %d positions, but the demand has %d", g.Name, g.Words.Length(), len(d.People))
		case g.Min < 0 || g.Min > g.Max:
			return fmt.Errorf("the group %q cannot have from %d to %d people", g.Name, g.Min, g.Max)
		}
		known = append(known, g.Words.Alphabet().Names()...)
	}
	for k, name := range d.Symbols {
		if !slices.Contains(known, name) {
			return fmt.Errorf("the demand has the symbol %q, which no rules have%s", name, names.Hint(name, known))
		}
		if slices.Index(d.Symbols, name) != k {
			return fmt.Errorf("the demand has the symbol %q twice", name)
		}
	}
	return nil
}

// A task is a valid problem in the form that solvers take: cells in place of
// names, finite head counts, and only the groups that can have people.
type task struct {
	cover.Problem
	source *Problem
	origin []int // of each group in source

	floor, ceiling int64 // of a roster's cost
}

func newTask(p *Problem, b limit.Budget) (*task, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	n := len(p.Demand.People)
	t := &task{source: p, Problem: cover.Problem{Length: n, Under: p.UnderCost, Over: p.OverCost}}
	if t.Under == 0 {
		t.Under = cover.Hard
	}
	total, people := 0, 0
	for k := range p.Demand.Symbols {
		for _, row := range p.Demand.People {
			t.Demand = append(t.Demand, row[k])
			total += row[k]
		}
	}
	for g, group := range p.Groups {
		if group.Words.IsEmpty() || group.Max == 0 {
			continue
		}
		c, err := t.newGroup(group, total)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", group.Name, err)
		}
		t.Groups, t.origin = append(t.Groups, c), append(t.origin, g)
		if people += c.Min; c.Max > total {
			people += c.Max - c.Min
		}
	}
	if len(t.Demand) > 0 {
		people = max(people, slices.Max(t.Demand))
	}
	// A person takes a word, and a few copies of a pointer in the search.
	if err := b.Check(limit.Memory, int64(people)*int64(8*n+200), "the roster"); err != nil {
		return nil, err
	}
	var err error
	t.floor, t.ceiling, err = t.Range()
	return t, err
}

func (t *task) newGroup(g Group, totalDemand int) (c cover.Group, err error) {
	c = cover.Group{Words: g.Words, Min: min(g.Min, Unlimited), Max: min(g.Max, Unlimited)}
	for _, name := range g.Words.Alphabet().Names() {
		c.Tasks = append(c.Tasks, slices.Index(t.source.Demand.Symbols, name))
	}
	if t.source.countsHeads() {
		if c.Words, err = perPerson(g.Words); err != nil {
			return c, err
		}
	}
	// Once there are more people than demand, one of them only adds to the excess.
	// That one can go, unless a person pays even so.
	spare, err := c.Words.AddCosts(func(_ int, s alphabet.Symbol) int64 {
		if c.Tasks[s] >= 0 {
			return t.Over
		}
		return 0
	})
	switch {
	case err != nil:
		return c, err
	case spare.CostsToFinal()[0] >= 0:
		c.Max = min(c.Max, max(c.Min, totalDemand))
	case c.Max == Unlimited:
		return c, ErrUnbounded
	}
	return c, nil
}

// perPerson returns the words of a, each at a cost of 1.
func perPerson(a *nfa.Layered) (*nfa.Layered, error) {
	return a.WithoutCosts().AddCosts(func(i int, _ alphabet.Symbol) int64 {
		if i == 0 {
			return 1
		}
		return 0
	})
}
