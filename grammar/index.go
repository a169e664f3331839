package grammar

import (
	"cmp"
	"context"
	"slices"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// An index restates a graph so that one rule covers all of propagation: a node
// stays while each of its two needs has a support, which is a pair of nodes that
// both stay. Need 2v asks for the parts of a rule of v. Need 2v+1 asks for the head
// and the other part of a rule that uses v.
//
// The graph's nodes come first. Then come the leaves, one for each symbol that a
// position can have, and last a node that always stays and fills out pairs.
type index struct {
	firstLeaf []int32 // by position: the node of its first leaf
	leaves    []leaf
	first     []int32 // the supports of need k are supports[first[k]:first[k+1]]
	supports  []support
	watches   watches // on the first support of each need, for a new row to copy

	// A need with one support is not watched: its node goes when either of the pair
	// does. Those that go with v are followers[firstFollower[v]:firstFollower[v+1]].
	firstFollower, followers []int32
}

type leaf struct {
	position int32
	symbol   alphabet.Symbol
}

type support [2]int32

// What an index and one row hold for each node and rule, in bytes.
const (
	nodeBytes = 140
	ruleBytes = 24
)

func newIndex(ctx context.Context, g *acyclic.Graph, b limit.Budget) (*index, error) {
	m := budget.Start(ctx, b, "the index of GRAMMAR")
	x := &index{}
	x.findLeaves(g)
	if err := m.Size(0, nodeBytes*int64(x.always())+ruleBytes*int64(len(g.Rules()))); err != nil {
		return nil, err
	}
	x.first, x.supports = group(2*x.always(), func(visit func(int32, support)) { x.eachSupport(m, g, visit) })
	if err := m.Err(); err != nil {
		return nil, err
	}
	x.firstFollower, x.followers = group(x.always(), x.eachFollower)
	x.watches = newWatches(x)
	return x, nil
}

// group sorts what each visits by its key, which is below keys. The values of key k
// are values[first[k]:first[k+1]]. It calls each twice.
func group[T any](keys int32, each func(visit func(key int32, value T))) (first []int32, values []T) {
	// Count two places on, sum, and fill one place on.
	first = make([]int32, keys+2)
	each(func(key int32, _ T) { first[key+2]++ })
	for k := 1; k < len(first); k++ {
		first[k] += first[k-1]
	}
	values = make([]T, first[keys+1])
	each(func(key int32, value T) {
		values[first[key+1]] = value
		first[key+1]++
	})
	return first[:keys+1], values
}

func (x *index) eachFollower(visit func(v, follower int32)) {
	for need := range 2 * x.always() {
		if supports := x.supports[x.first[need]:x.first[need+1]]; len(supports) == 1 {
			for _, v := range supports[0] {
				if v != x.always() {
					visit(v, need/2)
				}
			}
		}
	}
}

func (x *index) findLeaves(g *acyclic.Graph) {
	seen := make([]int32, g.Grammar().Alphabet().Len()) // the last position, plus one
	for _, r := range g.Rules() {                       // they are in order of position
		if i := g.Nodes()[r.Head].Start; r.Symbol != cnf.None && seen[r.Symbol] <= i {
			seen[r.Symbol], x.leaves = i+1, append(x.leaves, leaf{i, r.Symbol})
		}
	}
	slices.SortFunc(x.leaves, compareLeaves)
	x.firstLeaf = make([]int32, g.Length()+1)
	for i := range x.firstLeaf {
		k, _ := slices.BinarySearchFunc(x.leaves, leaf{position: int32(i)}, compareLeaves)
		x.firstLeaf[i] = int32(len(g.Nodes()) + k)
	}
}

func compareLeaves(a, b leaf) int {
	return cmp.Or(cmp.Compare(a.position, b.position), cmp.Compare(a.symbol, b.symbol))
}

// eachSupport visits the supports of all needs. The root has none from above and
// a leaf none from below, and such needs are never asked.
func (x *index) eachSupport(m *budget.Meter, g *acyclic.Graph, visit func(need int32, s support)) {
	always := x.always()
	for _, r := range g.Rules() {
		head, left, right := int32(r.Head), int32(r.Left), int32(r.Right)
		switch {
		case m.Work(8) != nil:
			return
		case r.Left != cnf.None:
			visit(2*head, support{left, right})
			visit(2*left+1, support{head, right})
			visit(2*right+1, support{head, left})
		case r.Symbol != cnf.None:
			v := x.leafOf(g, r)
			visit(2*head, support{v, always})
			visit(2*v+1, support{head, always})
		}
	}
}

// always returns the node that always stays, which is also the number of others.
func (x *index) always() int32 { return x.firstLeaf[len(x.firstLeaf)-1] }

// leavesAt returns the leaves of a position, whose nodes start at firstLeaf[i].
func (x *index) leavesAt(i int32) []leaf {
	return x.leaves[x.firstLeaf[i]-x.firstLeaf[0] : x.firstLeaf[i+1]-x.firstLeaf[0]]
}

// leafOf returns the node for the symbol of r.
func (x *index) leafOf(g *acyclic.Graph, r acyclic.Rule) int32 {
	i := g.Nodes()[r.Head].Start
	k, _ := slices.BinarySearchFunc(x.leavesAt(i), leaf{i, r.Symbol}, compareLeaves)
	return x.firstLeaf[i] + int32(k)
}

// symbols returns those that some word has at a position.
func (x *index) symbols(i int) model.Domain {
	var values []int
	for _, l := range x.leavesAt(int32(i)) {
		values = append(values, int(l.symbol))
	}
	return model.Values(values...)
}
