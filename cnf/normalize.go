package cnf

import (
	"context"
	"slices"
	"strings"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/limit"
)

// Normalize returns a grammar in Chomsky normal form with the words of g, each
// at the same least cost. The user's non-terminals keep their names; a part of
// the rule for A is called A_1, A_2 and so on, and the terminal a is T_a.
// If costs can fall without end, it fails with a [*NegativeCycleError].
func Normalize(ctx context.Context, g *cfg.Grammar, b limit.Budget) (*Grammar, error) {
	m := budget.Start(ctx, b, "the normal form")
	bin, err := binarize(m, g, b)
	if err != nil {
		return nil, err
	}
	gaps, err := bin.gaps(m)
	if err != nil {
		return nil, err
	}
	byHead, err := bin.withoutEmpty(m, gaps)
	if err != nil {
		return nil, err
	}
	dropUseless(byHead)
	var rules []chart.Rule
	reached := make([]bool, len(bin.names))
	reached[0] = true
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		own, err := bin.withoutUnits(m, byHead, queue[0])
		if err != nil {
			return nil, err
		}
		for _, r := range own {
			for _, part := range [2]int32{r.Left, r.Right} {
				if part != None && !reached[part] {
					reached[part], queue = true, append(queue, part)
				}
			}
		}
		rules = append(rules, own...)
		if err := m.Size(0, ruleBytes*int64(len(rules))); err != nil {
			return nil, err
		}
	}
	names := bin.names
	if len(gaps[0]) > 0 && gaps[0][0].after.Min == 0 {
		names, rules = allowEmpty(names, rules, gaps[0][0].cost)
	}
	return trim(g.Alphabet(), names, rules), nil
}

// dropUseless removes the rules that use a name whose only word was empty.
func dropUseless(byHead [][]chart.Rule) {
	useful := chart.NewGrammar(len(byHead), slices.Concat(byHead...)).Useful()
	for head, rules := range byHead {
		byHead[head] = rules[:0]
		for k, r := range rules {
			if useful[k] {
				byHead[head] = append(byHead[head], r)
			}
		}
		useful = useful[len(rules):]
	}
}

// allowEmpty lets the start derive the empty word. If right sides use the start,
// they get a copy of it that does not.
func allowEmpty(names []string, rules []chart.Rule, cost int64) ([]string, []chart.Rule) {
	inner := int32(len(names))
	for i := range rules {
		for _, part := range [2]*int32{&rules[i].Left, &rules[i].Right} {
			if *part == 0 {
				*part = inner
			}
		}
	}
	for _, r := range rules {
		if r.Head == 0 {
			r.Head = inner
			rules = append(rules, r)
		}
	}
	nothing := body(None, None, None)
	nothing.Head, nothing.Cost = 0, cost
	return append(names, names[0]+"_0"), append(rules, nothing)
}

// A NegativeCycleError reports non-terminals that derive one another, reading
// nothing, at a negative total cost. Words that use them have no least cost.
type NegativeCycleError struct {
	Names []string // in the order of the cycle
}

func (e *NegativeCycleError) Error() string {
	return "the cycle " + strings.Join(e.Names, " -> ") + " -> " + e.Names[0] +
		" reads nothing and has a negative cost, so no derivation is cheapest"
}

// negativeCycle follows via from start. If that leads round in a circle, it
// returns the error for it. Reversed says that via points from part to head.
func (g *binary) negativeCycle(start int32, via []int32, name func(int32) int32, reversed bool) error {
	for range via {
		if start = via[start]; start == None {
			return nil
		}
	}
	var cycle []int32
	for k := via[start]; ; k = via[k] {
		if cycle = append(cycle, name(k)); k == start {
			break
		}
	}
	if reversed {
		slices.Reverse(cycle)
	}
	owner, first := g.owner[cycle[0]], slices.Index(cycle, slices.Min(cycle))
	err := &NegativeCycleError{}
	for _, x := range slices.Concat(cycle[first:], cycle[:first]) {
		if g.isUsers(x) {
			err.Names = append(err.Names, g.names[x])
		}
	}
	if err.Names == nil { // a repeat inside one rule
		err.Names = []string{g.names[owner]}
	}
	return err
}
