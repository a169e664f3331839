package cnf

import (
	"slices"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
)

// A stop is a name that a chain of unit rules reaches, and the condition that
// the chain imposes. The whole chain derives one part, so its conditions meet.
type stop struct {
	name int32
	when cfg.Condition
}

// withoutUnits returns the rules of head once its unit rules are followed to
// their ends, by the cheapest chains (Bellman and Ford).
func (g *binary) withoutUnits(m *budget.Meter, byHead [][]chart.Rule, head int32) ([]chart.Rule, error) {
	stops, costs, via, steps := []stop{{head, cfg.Always()}}, []int64{0}, []int32{None}, []int{1}
	index := map[stop]int32{stops[0]: 0}
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, r := range byHead[stops[from].name] {
			to := stop{r.Left, stops[from].when.And(r.When)}
			if r.Left == None || r.Right != None || impossible(to.when) || to.when.Len.Max < 1 || len(byHead[r.Left]) == 0 {
				continue
			}
			cost, err := budget.AddCosts(costs[from], r.Cost)
			if err != nil {
				return nil, err
			}
			k, ok := index[to]
			if !ok {
				k = int32(len(stops))
				index[to] = k
				stops, costs, via, steps = append(stops, to), append(costs, budget.Infinite), append(via, None), append(steps, 0)
			}
			if cost >= costs[k] {
				continue
			}
			costs[k], via[k], steps[k], queue = cost, from, steps[from]+1, append(queue, k)
			if steps[k] > len(stops) {
				if cycle := g.negativeCycle(k, via, func(k int32) int32 { return stops[k].name }, true); cycle != nil {
					return nil, cycle
				}
			}
		}
		_ = m.Work(8 * len(byHead[stops[from].name])) // a failure sticks, and Size reports it
		if err := m.Size(0, ruleBytes*int64(len(stops))); err != nil {
			return nil, err
		}
	}
	var kept ruleSet
	for k, s := range stops {
		for _, r := range byHead[s.name] {
			if r.Left != None && r.Right == None {
				continue
			}
			var err error
			if r.Cost, err = budget.AddCosts(r.Cost, costs[k]); err != nil {
				return nil, err
			}
			r.Head, r.When = head, r.When.And(s.when)
			_ = m.Work(kept.add(r))
			if err := m.Size(0, ruleBytes*int64(len(kept.rules))); err != nil {
				return nil, err
			}
		}
	}
	return slices.DeleteFunc(kept.rules, func(r chart.Rule) bool { return r.Head == None }), nil
}

// A ruleSet collects the rules of one head, less those that another makes needless.
type ruleSet struct {
	rules  []chart.Rule
	byBody map[[3]int32][]int
}

// add adds r and returns the work done.
func (s *ruleSet) add(r chart.Rule) int {
	if r.When = simplify(r); impossible(r.When) {
		return 0
	}
	if s.byBody == nil {
		s.byBody = map[[3]int32][]int{}
	}
	key := [3]int32{r.Left, r.Right, int32(r.Symbol)}
	covers := func(a, b chart.Rule) bool { return a.Cost <= b.Cost && a.When.And(b.When) == b.When }
	alike := s.byBody[key]
	if slices.ContainsFunc(alike, func(k int) bool { return covers(s.rules[k], r) }) {
		return 8 * len(alike)
	}
	for _, k := range alike {
		if covers(r, s.rules[k]) {
			s.rules[k].Head = None
		}
	}
	s.byBody[key], s.rules = append(alike, len(s.rules)), append(s.rules, r)
	return 16 * len(alike)
}

// simplify returns the condition of r without what the shape of r implies.
func simplify(r chart.Rule) cfg.Condition {
	c, shortest := r.When, 2
	if r.Left == None {
		shortest = 1
		c.Start, c.End = c.Start.Intersect(c.End), cfg.Always().End
		if c.Len.Has(1) {
			c.Len = cfg.Always().Len
		} else {
			c.Len.Max = 0
		}
	}
	if c.Len.Max < shortest || c.End.Max < shortest {
		return cfg.Condition{}
	}
	if c.Len.Min <= shortest {
		c.Len.Min = 0
	}
	if c.End.Min <= shortest {
		c.End.Min = 0
	}
	if c.Start.Min <= 1 {
		c.Start.Min = 0
	}
	return c
}
