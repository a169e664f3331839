package minimize

import (
	"cmp"
	"maps"
	"slices"

	"github.com/automata/automata/internal/chart"
)

// A plan lists the names that one name can begin with, so that each gets one sequel
// for all the ways to reach it. It opens up the left parts that are in one recursion
// with that name. Others are compiled on their own, where many plans can share them.
type plan struct {
	corners []corner // heads before their left parts, cycles apart
	first   int      // the corner of the name itself
}

// A corner is a name at the left edge of a derivation.
type corner struct {
	name   int32
	opened bool    // its rules are part of the plan
	uses   [][]use // as a left part of opened corners, in groups with one right part
	loops  bool    // it can begin with itself
	cycle  int     // the number of corners in that cycle, on the last of them
}

type use struct {
	*chart.Rule
	head int // a corner
}

// maxOpened bounds a plan, since every use of it visits all its corners.
const maxOpened = 48

// A planner knows how the names of a grammar recur.
type planner struct {
	grammar    *chart.Grammar
	components []int32 // equal for names that can hold each other
	ranks      []int   // equal for names that can begin with each other, and lower for heads
	recursive  []bool  // by name: its recursion passes through a left part
	plans      [2][]*plan
}

func newPlanner(g *chart.Grammar) planner {
	var edges []chart.Rule // a new name 0 leads to every name, so each number here is one higher
	for _, r := range g.Rules {
		if edges = append(edges, chart.Rule{Left: r.Head + 1, Right: chart.None}); r.Left != chart.None {
			edges = append(edges, chart.Rule{Head: r.Head + 1, Left: r.Left + 1, Right: chart.None})
		}
	}
	n := len(g.ByHead)
	leftward, finished := chart.NewGrammar(n+1, edges), map[int32]int{}
	for i, name := range leftward.PostOrder() {
		finished[name] = i
	}
	p := planner{g, g.Components(), make([]int, n), make([]bool, n), [2][]*plan{make([]*plan, n), make([]*plan, n)}}
	for name, root := range leftward.Components()[1:] {
		p.ranks[name] = -finished[root]
	}
	nested := map[int32]bool{}
	for _, r := range g.Rules {
		if r.Left != chart.None && p.components[r.Left] == p.components[r.Head] {
			nested[p.components[r.Head]] = true
		}
	}
	for name, component := range p.components {
		p.recursive[name] = nested[component]
	}
	return p
}

// plan returns the plan of a name. A flat one opens nothing but the name itself.
func (p *planner) plan(name int32, flat bool) *plan {
	known := &p.plans[0][name]
	if flat {
		known = &p.plans[1][name]
	}
	if *known == nil {
		*known = p.build(name, flat)
	}
	return *known
}

func (p *planner) build(name int32, flat bool) *plan {
	opened := []int32{name}
	for i := 0; i < len(opened) && !flat; i++ {
		for _, k := range p.grammar.ByHead[opened[i]] {
			if left := p.grammar.Rules[k].Left; left != chart.None && p.components[left] == p.components[name] && !slices.Contains(opened, left) {
				if opened = append(opened, left); len(opened) > maxOpened {
					return p.plan(name, true)
				}
			}
		}
	}
	slices.SortFunc(opened, func(x, y int32) int { return cmp.Or(p.ranks[x]-p.ranks[y], int(x-y)) })
	byLeft := map[int32][]use{}
	for head, x := range opened {
		for _, k := range p.grammar.ByHead[x] {
			if r := &p.grammar.Rules[k]; r.Left != chart.None {
				byLeft[r.Left] = append(byLeft[r.Left], use{r, head})
			}
		}
	}
	result, cycle := &plan{first: slices.Index(opened, name)}, 0
	for i, x := range opened {
		c := corner{name: x, opened: true}
		if !flat {
			c.uses = byRight(byLeft[x])
			c.loops = slices.ContainsFunc(byLeft[x], func(u use) bool { return p.ranks[u.Head] == p.ranks[x] })
			delete(byLeft, x)
		}
		if cycle++; i+1 == len(opened) || p.ranks[opened[i+1]] != p.ranks[x] {
			c.cycle, cycle = cycle, 0
		}
		result.corners = append(result.corners, c)
	}
	for _, x := range slices.Sorted(maps.Keys(byLeft)) {
		result.corners = append(result.corners, corner{name: x, uses: byRight(byLeft[x])})
	}
	return result
}

func byRight(uses []use) (groups [][]use) {
	slices.SortStableFunc(uses, func(x, y use) int { return cmp.Compare(x.Right, y.Right) })
	for i, u := range uses {
		if i == 0 || u.Right != uses[i-1].Right {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], u)
	}
	return groups
}
