package nfa

import (
	"context"
	"math/big"
	"slices"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
)

// A Size predicts the automata that an acyclic grammar leads to.
type Size struct {
	Bound          *big.Int // at least WithEpsilon
	WithEpsilon    *big.Int // the states that [FromPDA] makes
	WithoutEpsilon *big.Int // the states that [RemoveEpsilon] then leaves
	// Exact is false if counting ran out of budget. The two counts are then
	// upper bounds.
	Exact bool
}

// Predict returns the sizes of the automata of g without building them.
//
// Every stack belongs to a path from the root of g, so counting paths gives the
// bound in one pass (Narodytska, "Reformulation of Global Constraints", §5.3.4).
// Several paths can give one stack. The thesis merges them pairwise in a stack
// graph, which can still count a stack twice. Predict instead reads stacks from
// the bottom and groups those under which the same nodes can stand. That is exact,
// and quick when the groups are few. Its effort is held in proportion to the
// memory limit.
func Predict(ctx context.Context, g *acyclic.Graph, b limit.Budget) (Size, error) {
	if g.IsEmpty() {
		return Size{new(big.Int), new(big.Int), new(big.Int), true}, nil
	}
	size, err := countPaths(budget.Start(ctx, b, "the count of paths"), g)
	if err != nil {
		return Size{}, err
	}
	c := stackCounter{graph: g, meter: budget.Start(ctx, b, "the count of stacks"), steps: b.Max(limit.Memory) / 16}
	if c.count() {
		one := big.NewInt(1)
		size.WithEpsilon, size.WithoutEpsilon, size.Exact = c.stacks.Add(&c.stacks, one), c.unders.Add(&c.unders, one), true
		if g.Length() == 0 {
			size.WithoutEpsilon = one // nothing is read, so only the start stays
		}
	}
	return size, ctx.Err()
}

// countPaths returns upper bounds for all three counts.
func countPaths(m *budget.Meter, g *acyclic.Graph) (Size, error) {
	size := Size{Bound: big.NewInt(1), WithoutEpsilon: big.NewInt(2)}
	paths := make([]big.Int, len(g.Nodes()))
	paths[0].SetInt64(1)
	bytes := 32 * int64(len(paths))
	for v := range paths {
		own := &paths[v]
		size.Bound.Add(size.Bound, own)
		for _, r := range g.RulesOf(acyclic.NodeID(v)) {
			if r.Left != cnf.None {
				paths[r.Left].Add(&paths[r.Left], own)
				paths[r.Right].Add(&paths[r.Right], own)
				size.WithoutEpsilon.Add(size.WithoutEpsilon, own)
			} else if r.Symbol != cnf.None {
				size.Bound.Add(size.Bound, own)
			}
		}
		bytes += 8 * int64(cap(own.Bits()))
		_ = m.Work(3 * len(own.Bits()) * len(g.RulesOf(acyclic.NodeID(v)))) // a failure sticks, and Size reports it
		if err := m.Size(0, bytes); err != nil {
			return Size{}, err
		}
	}
	size.WithEpsilon = new(big.Int).Set(size.Bound)
	return size, nil
}

// A stackCounter groups the lower parts of stacks by their seeds: the nodes that
// can be pushed on them as left parts. All seeds of a group end at one position.
type stackCounter struct {
	graph          *acyclic.Graph
	meter          *budget.Meter
	steps          int64 // left to spend
	groups         []groups
	bytes          int64
	stacks, unders big.Int

	tops  []acyclic.NodeID // what can stand on the group in hand
	lefts [][]int32        // for each of them, the nodes that can stand on it in turn
	place []int32          // of each node in tops, plus one
}

// groups holds the groups whose seeds end at one position.
type groups struct {
	seeds   intern.Table
	members []big.Int
}

func (c *stackCounter) count() (finished bool) {
	c.groups, c.place = make([]groups, c.graph.Length()+1), make([]int32, len(c.graph.Nodes()))
	c.add([]int32{0}, big.NewInt(1))
	var product big.Int
	for end := c.graph.Length(); end >= 0; end-- {
		here := &c.groups[end]
		for id := range here.members {
			members := &here.members[id]
			terminals := c.close(here.seeds.Key(int32(id)))
			c.unders.Add(&c.unders, members)
			c.stacks.Add(&c.stacks, product.Mul(members, big.NewInt(int64(len(c.tops)+terminals))))
			for i, top := range c.tops {
				if c.place[top] = 0; len(c.lefts[i]) > 0 {
					slices.Sort(c.lefts[i])
					c.add(slices.Compact(c.lefts[i]), members)
				}
			}
			if c.meter.Size(0, c.bytes) != nil || c.steps < 0 {
				return false
			}
		}
		c.bytes -= here.bytes()
		*here = groups{}
	}
	return true
}

func (g *groups) bytes() int64 { return g.seeds.Bytes() + 96*int64(len(g.members)) }

func (c *stackCounter) add(seeds []int32, members *big.Int) {
	there := &c.groups[c.graph.Nodes()[seeds[0]].End]
	c.bytes -= there.bytes()
	id, fresh := there.seeds.ID(seeds)
	if fresh {
		there.members = append(there.members, big.Int{})
	}
	there.members[id].Add(&there.members[id], members)
	c.bytes += there.bytes()
	c.steps -= 8
}

// close finds the seeds, their right parts, and so on. It returns the number of
// terminals that these derive.
func (c *stackCounter) close(seeds []int32) int {
	c.tops = c.tops[:0]
	enter := func(v acyclic.NodeID) int32 {
		if c.place[v] == 0 {
			if len(c.lefts) == len(c.tops) {
				c.lefts = append(c.lefts, nil)
			}
			c.lefts[len(c.tops)], c.tops = c.lefts[len(c.tops)][:0], append(c.tops, v)
			c.place[v] = int32(len(c.tops))
		}
		return c.place[v] - 1
	}
	for _, v := range seeds {
		enter(acyclic.NodeID(v))
	}
	var terminals []alphabet.Symbol
	for i := 0; i < len(c.tops); i++ {
		rules := c.graph.RulesOf(c.tops[i])
		for _, r := range rules {
			if r.Left != cnf.None {
				right := enter(r.Right)
				c.lefts[right] = append(c.lefts[right], int32(r.Left))
			} else if r.Symbol != cnf.None {
				terminals = append(terminals, r.Symbol)
			}
		}
		c.steps -= int64(len(rules))
		_ = c.meter.Work(4 * len(rules)) // a failure sticks, and count reports it
	}
	slices.Sort(terminals)
	return len(slices.Compact(terminals))
}
