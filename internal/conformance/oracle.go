package conformance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/model"
)

// enumerate returns the accepted assignments between the bounds of the domains,
// in lexicographic order.
func enumerate(c Case) ([][]int, error) {
	total := 1
	values := make([]int, len(c.Domains))
	for i, d := range c.Domains {
		width := d.Max() - d.Min() + 1
		if width > MaxAssignments || total*width > MaxAssignments {
			return nil, errors.New("the case has too many assignments for brute force")
		}
		total *= width
		values[i] = d.Min()
	}
	var solutions [][]int
	for range total {
		if c.Accept(values) {
			solutions = append(solutions, slices.Clone(values))
		}
		for i := len(values) - 1; i >= 0; i-- {
			if values[i]++; values[i] <= c.Domains[i].Max() {
				break
			}
			values[i] = c.Domains[i].Min()
		}
	}
	return solutions, nil
}

// An oracle knows from the list of solutions what propagation must do.
type oracle struct {
	solutions [][]int
	levels    []Level
	exact     bool
}

// within returns the solutions that lie in the domains.
func (o oracle) within(domains []model.Domain) [][]int {
	var kept [][]int
next:
	for _, s := range o.solutions {
		for i, v := range s {
			if !domains[i].Contains(v) {
				continue next
			}
		}
		kept = append(kept, s)
	}
	return kept
}

// supports returns the solutions that count as supports at the claimed levels.
func (o oracle) supports(domains []model.Domain) [][]int {
	relaxed := slices.Clone(domains)
	for i, d := range domains {
		if o.levels[i] != Failure && o.levels[i] != Domain {
			relaxed[i] = model.Range(d.Min(), d.Max())
		}
	}
	return o.within(relaxed)
}

// closure returns the largest domains within the given ones that have the claimed
// levels, or false if the claims demand failure.
func (o oracle) closure(domains []model.Domain) ([]model.Domain, bool) {
	if len(o.levels) > 0 && slices.Max(o.levels) == Sound {
		return domains, true
	}
	for {
		supports := o.supports(domains)
		if len(supports) == 0 {
			return nil, false
		}
		next := slices.Clone(domains)
		for i, d := range domains {
			if o.levels[i] < Bounds {
				continue
			}
			seen := make([]bool, d.Max()-d.Min()+1)
			for _, s := range supports {
				seen[s[i]-d.Min()] = true
			}
			next[i] = model.Values(slices.DeleteFunc(slices.Collect(d.All()), func(v int) bool { return !seen[v-d.Min()] })...)
			if o.levels[i] == Bounds {
				next[i] = d.Intersect(model.Range(next[i].Min(), next[i].Max()))
			}
			if next[i].Empty() {
				return nil, false
			}
		}
		if equal(next, domains) {
			return domains, true
		}
		domains = next
	}
}

// judge checks one propagation, which left the domains after if ok.
func (o oracle) judge(before, after []model.Domain, ok bool) error {
	for _, s := range o.within(before) {
		if !ok {
			return fmt.Errorf("propagation failed on %v, but %v is a solution", before, s)
		}
		for i, v := range s {
			if !after[i].Contains(v) {
				return fmt.Errorf("propagation took %v to %v, and lost the solution %v", before, after, s)
			}
		}
	}
	if ok {
		want, feasible := o.closure(after)
		if !feasible {
			return fmt.Errorf("propagation took %v to %v, but should fail", before, after)
		}
		for i := range want {
			if !equal(want[i:i+1], after[i:i+1]) {
				return fmt.Errorf("propagation took %v to %v, but %v gives %v", before, after, o.levels[i], want)
			}
		}
	}
	if o.exact {
		if want, feasible := o.closure(before); feasible && (!ok || !equal(want, after)) {
			return fmt.Errorf("propagation took %v to %v (feasible: %t), which is more than the claimed %v", before, after, ok, want)
		}
	}
	return nil
}

func equal(a, b []model.Domain) bool {
	return slices.EqualFunc(a, b, func(a, b model.Domain) bool { return slices.Equal(a.Intervals(), b.Intervals()) })
}
