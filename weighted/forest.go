package weighted

import (
	"cmp"
	"context"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A forest is the AND/OR graph that every constraint of this package compiles to.
// A derivation from its root uses one leaf of each position, and no node twice.
// With no words it has no rules.
//
// A derivation costs offset plus the costs of its rules. Those are never negative,
// and each node has a derivation in which they are all 0.
type forest struct {
	nodes     int
	root      node
	rules     []rule // grouped by head, parts before heads
	leaves    []leaf // by position, then symbol
	firstLeaf []int32
	offset    int64
	dearest   uint64 // no derivation's rules cost more
}

type node int32

const (
	nothing    node = 0  // derives the empty word for free; it fills out a rule
	impossible node = -1 // derives no word
)

// infinite is above the cost of any derivation's rules. Three of it fit in an int64.
const infinite = 2*budget.MaxCost + 1

type rule struct {
	head, left, right node
	cost              uint64
}

// A leaf is the node that stands for a position having a symbol.
type leaf struct {
	position int32
	symbol   alphabet.Symbol
	node     node
}

func (f *forest) length() int { return len(f.firstLeaf) - 1 }

func (f *forest) leavesAt(i int) []leaf { return f.leaves[f.firstLeaf[i]:f.firstLeaf[i+1]] }

// symbols returns those that some word has at a position.
func (f *forest) symbols(i int) model.Domain {
	var values []int
	for _, l := range f.leavesAt(i) {
		values = append(values, int(l.symbol))
	}
	return model.Values(values...)
}

// A builder makes a forest from the leaves up. Its first failure sticks, and
// finish reports it.
type builder struct {
	meter   *budget.Meter
	budget  limit.Budget
	held    int64   // bytes that the builder's user holds
	least   []int64 // by node: the cost of its cheapest derivation
	rules   []rule
	leaves  []leaf
	leafIDs map[uint64]node
}

// A way is a rule for a node that is yet to be made, at its own cost.
type way struct {
	left, right node
	cost        int64
}

// What a forest and one row hold for each node and rule, in bytes.
const (
	nodeBytes = 32
	ruleBytes = 40
)

func newBuilder(ctx context.Context, b limit.Budget, what string) *builder {
	return &builder{meter: budget.Start(ctx, b, what), budget: b, least: []int64{nothing: 0}, leafIDs: map[uint64]node{}}
}

func (b *builder) leaf(position int, s alphabet.Symbol) node {
	key := intern.Pair(int32(position), int32(s))
	v, ok := b.leafIDs[key]
	if !ok {
		v, b.least = node(len(b.least)), append(b.least, 0)
		b.leafIDs[key], b.leaves = v, append(b.leaves, leaf{int32(position), s, v})
	}
	return v
}

// node adds a node with those of the ways whose parts are possible. The cost of
// any derivation must be within budget.MaxCost.
func (b *builder) node(ways ...way) node {
	_ = b.meter.Work(8 * len(ways)) // a failure sticks, and Size reports it
	ways = slices.DeleteFunc(ways, func(w way) bool { return w.left == impossible || w.right == impossible })
	bytes := b.held + nodeBytes*int64(len(b.least)) + ruleBytes*int64(len(b.rules)+len(ways))
	if b.meter.Size(0, bytes) != nil || len(ways) == 0 {
		return impossible
	}
	head, least := node(len(b.least)), int64(budget.Infinite)
	for _, w := range ways {
		least = min(least, b.cheapest(w))
	}
	b.rules = intern.Grow(b.rules, len(ways))
	for _, w := range ways {
		b.rules = append(b.rules, rule{head, w.left, w.right, uint64(b.cheapest(w) - least)})
	}
	b.least = append(b.least, least)
	return head
}

func (b *builder) cheapest(w way) int64 { return w.cost + b.least[w.left] + b.least[w.right] }

// finish returns the constraint for what root reaches.
func (b *builder) finish(root node, length int) (*Constraint, error) {
	if err := b.meter.Err(); err != nil {
		return nil, err
	}
	f := &forest{nodes: len(b.least), root: root, firstLeaf: make([]int32, length+1)}
	c := &Constraint{forest: f, budget: b.budget, most: model.MaxValue}
	if root == impossible {
		return c, nil
	}
	reached := make([]bool, f.nodes)
	reached[root] = true
	for _, r := range slices.Backward(b.rules) {
		if reached[r.head] {
			reached[r.left], reached[r.right] = true, true
		}
	}
	f.rules = slices.DeleteFunc(b.rules, func(r rule) bool { return !reached[r.head] })
	f.leaves = slices.DeleteFunc(b.leaves, func(l leaf) bool { return !reached[l.node] })
	slices.SortFunc(f.leaves, func(x, y leaf) int {
		return cmp.Or(cmp.Compare(x.position, y.position), cmp.Compare(x.symbol, y.symbol))
	})
	for k, l := range f.leaves {
		f.firstLeaf[l.position+1] = int32(k + 1)
	}
	dearest := make([]uint64, f.nodes)
	for _, r := range f.rules {
		dearest[r.head] = max(dearest[r.head], r.cost+dearest[r.left]+dearest[r.right])
	}
	f.offset, f.dearest = b.least[root], dearest[root]
	return c, nil
}
