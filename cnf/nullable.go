package cnf

import (
	"slices"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
)

// A gap says that a name derives the empty word, at a least cost, after any
// position in a range.
type gap struct {
	after cfg.Range
	cost  int64
}

// gaps returns the gaps of each name. Conditions make the empty word possible in
// some places and not in others, so each stretch of positions that no condition
// divides is worked out on its own.
func (g *binary) gaps(m *budget.Meter) ([][]gap, error) {
	var rules []*chart.Rule
	cuts := []int{0, cfg.Unbounded}
	for _, r := range g.childrenFirst() {
		if r.Symbol == None && r.When.Len.Has(0) {
			rules = append(rules, r)
			cuts = append(cuts, r.When.Start.Min-1, r.When.Start.Max, r.When.End.Min, min(r.When.End.Max, cfg.Unbounded-1)+1)
		}
	}
	slices.Sort(cuts)
	cuts = slices.DeleteFunc(slices.Compact(cuts), func(p int) bool { return p < 0 })
	gaps := make([][]gap, len(g.names))
	total := int64(0)
	for i, p := range cuts[:len(cuts)-1] {
		costs, err := g.emptyCosts(m, rules, p)
		if err != nil {
			return nil, err
		}
		last := cuts[i+1] - 1
		if i == len(cuts)-2 {
			last = cfg.Unbounded
		}
		for name, cost := range costs {
			list := gaps[name]
			if k := len(list) - 1; k >= 0 && list[k].cost == cost && list[k].after.Max == p-1 {
				list[k].after.Max = last
			} else if cost != budget.Infinite {
				gaps[name] = append(list, gap{cfg.Range{Min: p, Max: last}, cost})
				total++
			}
		}
		if err := m.Size(0, ruleBytes*total); err != nil {
			return nil, err
		}
	}
	return gaps, nil
}

// childrenFirst lists the rules so that, cycles apart, a name's own rules come
// before those that use it.
func (g *binary) childrenFirst() []*chart.Rule {
	var list []*chart.Rule
	for _, name := range g.PostOrder() {
		for _, k := range g.ByHead[name] {
			list = append(list, &g.Rules[k])
		}
	}
	return list
}

// emptyCosts returns what each name pays to derive the empty word after
// position p. A cheapest derivation repeats no name on a path, so one that is
// deeper than the names that can be empty shows a negative cycle.
func (g *binary) emptyCosts(m *budget.Meter, rules []*chart.Rule, p int) ([]int64, error) {
	costs := slices.Repeat([]int64{budget.Infinite}, len(g.names))
	depth, via := make([]int, len(g.names)), make([]int32, len(g.names))
	found := 0
	for changed := true; changed; {
		changed = false
		for _, r := range rules {
			if !r.When.Holds(p, p) || r.Left != None && depth[r.Left] == 0 || r.Right != None && depth[r.Right] == 0 {
				continue
			}
			cost, deepest := r.Cost, int32(None)
			for _, part := range [2]int32{r.Left, r.Right} {
				if part == None {
					continue
				}
				if cost += costs[part]; deepest == None || depth[part] > depth[deepest] {
					deepest = part
				}
			}
			if cost >= costs[r.Head] {
				continue
			}
			if depth[r.Head] == 0 {
				found++
			}
			costs[r.Head], via[r.Head], changed = cost, deepest, true
			if deepest == None {
				depth[r.Head] = 1
			} else {
				depth[r.Head] = depth[deepest] + 1
			}
			if _, err := budget.AddCosts(cost, 0); err != nil || depth[r.Head] > found {
				if cycle := g.negativeCycle(r.Head, via, func(x int32) int32 { return x }, false); cycle != nil {
					return nil, cycle
				} else if err != nil {
					return nil, err
				}
			}
		}
		if err := m.Work(len(rules) + len(costs)); err != nil {
			return nil, err
		}
	}
	return costs, nil
}

// withoutEmpty returns rules, by head, for the same words less the empty one.
// Where a part can be empty, a unit rule for the other part stands in.
func (g *binary) withoutEmpty(m *budget.Meter, gaps [][]gap) ([][]chart.Rule, error) {
	byHead := make([][]chart.Rule, len(g.names))
	total := int64(0)
	for _, r := range g.Rules {
		if r.Left != None || r.Symbol != None {
			byHead[r.Head] = append(byHead[r.Head], r)
		}
		if r.Right == None {
			continue
		}
		for side, parts := range [2][2]int32{{r.Left, r.Right}, {r.Right, r.Left}} {
			for _, gap := range gaps[parts[0]] {
				u := r
				if u.Left, u.Right, u.Cost = parts[1], None, r.Cost+gap.cost; side == 0 {
					u.When.Start = u.When.Start.Intersect(next(gap.after))
				} else {
					u.When.End = u.When.End.Intersect(gap.after)
				}
				byHead[r.Head] = append(byHead[r.Head], u)
				total++
			}
		}
		if err := m.Size(0, ruleBytes*total); err != nil {
			return nil, err
		}
	}
	return byHead, nil
}

// next returns the positions that follow those in r.
func next(r cfg.Range) cfg.Range {
	if r.Min > 0 {
		r.Min++
	}
	return cfg.Range{Min: r.Min, Max: min(r.Max, cfg.Unbounded-1) + 1}
}
