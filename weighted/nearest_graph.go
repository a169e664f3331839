package weighted

import (
	"slices"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cnf"
)

// A graphSearch holds, for each node and each i and j, the distance from given[i:j]
// to the words that the node derives (Aho and Peterson, "A Minimum Distance
// Error-Correcting Parser for Context-Free Languages").
type graphSearch struct {
	search
	g         *acyclic.Graph
	distances []int32
}

// band returns the distances of v for one i, by the place of j in the band of its end.
func (s *graphSearch) band(v acyclic.NodeID, i int) []int32 {
	return s.distances[(int(v)*s.width+i-int(s.g.Nodes()[v].Start)-s.low)*s.width:][:s.width]
}

func (s *graphSearch) distance(v acyclic.NodeID, i, j int) int32 {
	return s.band(v, i)[j-int(s.g.Nodes()[v].End)-s.low]
}

// faces is window, except that the ends of the two words face only each other: the
// first and last leaves take in any deletions there.
func (s *graphSearch) faces(index int32) (base, first, last int) {
	base, first, last = s.window(int(index))
	switch int(index) {
	case 0:
		last = first
	case s.g.Length():
		first = last
	}
	return base, first, last
}

func (s *graphSearch) run() (_ *Repair, err error) {
	if s.g.Length() == 0 {
		s.delete(0, len(s.given))
		return &s.repair, s.meter.Err()
	}
	square := min(int64(s.width)*int64(s.width), 1<<31) // more is over any budget
	if s.distances, err = s.table(min(int64(len(s.g.Nodes()))*square, 1<<40)); err != nil {
		return nil, err
	}
	for v, n := range slices.Backward(s.g.Nodes()) {
		_, first, last := s.faces(n.Start)
		for i := first; i <= last; i++ {
			if n.End-n.Start == 1 {
				s.fillLeaf(acyclic.NodeID(v), i)
			} else {
				s.fillInner(acyclic.NodeID(v), i)
			}
			if err := s.meter.Work(s.width); err != nil {
				return nil, err
			}
		}
	}
	s.trace(0, 0, len(s.given))
	return &s.repair, nil
}

// fillLeaf fills a band of a node that derives one symbol. All symbols of the part
// but one are deleted, and that one is free if it matches.
func (s *graphSearch) fillLeaf(v acyclic.NodeID, i int) {
	base, first, last := s.faces(s.g.Nodes()[v].End)
	own, match := blank(s.band(v, i)), s.match(v, i, last)
	for j := max(first, i); j <= last; j++ {
		if own[j-base] = int32(max(1, j-i)); i <= match && match < j {
			own[j-base]--
		}
	}
}

// match returns the first index in given[i:j] with a symbol of v, or -1.
func (s *graphSearch) match(v acyclic.NodeID, i, j int) int {
	for ; i < j; i++ {
		if slices.ContainsFunc(s.g.RulesOf(v), func(r acyclic.Rule) bool { return r.Symbol == s.given[i] }) {
			return i
		}
	}
	return -1
}

// fillInner fills a band with the least sum of two parts' distances, over all rules
// and all indexes k at which the parts meet.
//
// A deletion at k may go to either part, so one choice is enough. A right part of
// one symbol then faces at most one, and the last loop adds deletions after it. Any
// other right part takes the deletions, and a left part that ends in one is skipped.
func (s *graphSearch) fillInner(v acyclic.NodeID, i int) {
	own, nodes := blank(s.band(v, i)), s.g.Nodes()
	endBase, endFirst, endLast := s.faces(nodes[v].End)
	for _, r := range s.g.RulesOf(v) {
		base, first, last := s.faces(nodes[r.Left].End)
		short := nodes[r.Right].End-nodes[r.Right].Start == 1 && int(nodes[v].End) < s.g.Length()
		lefts, before, work := s.band(r.Left, i), int32(unreachable), s.width
		for k := max(first, i); k <= min(last, endLast); k++ {
			left, from, to := lefts[k-base], max(endFirst, k)-endBase, endLast-endBase+1
			if short {
				to = min(to, k+2-endBase)
			}
			if short || left <= before {
				sums := own[from:to]
				for j, right := range s.band(r.Right, k)[from:to] {
					sums[j] = min(sums[j], left+right)
				}
				work += len(sums)
			}
			before = left
		}
		if s.meter.Work(work) != nil {
			return
		}
	}
	for j := endFirst - endBase; j < endLast-endBase; j++ {
		own[j+1] = min(own[j+1], own[j]+1)
	}
}

// trace adds the edits of given[i:j] for v, and the symbols that result.
func (s *graphSearch) trace(v acyclic.NodeID, i, j int) {
	rules := s.g.RulesOf(v)
	if rules[0].Left == cnf.None {
		switch k := s.match(v, i, j); {
		case i == j:
			s.insert(i, rules[0].Symbol)
		case k < 0:
			s.put(i, rules[0].Symbol)
			s.delete(i+1, j)
		default:
			s.delete(i, k)
			s.put(k, s.given[k])
			s.delete(k+1, j)
		}
		return
	}
	for _, r := range rules {
		_, first, last := s.faces(s.g.Nodes()[r.Left].End)
		for k := max(first, i); k <= min(last, j); k++ {
			if s.distance(r.Left, i, k)+s.distance(r.Right, k, j) == s.distance(v, i, j) {
				s.trace(r.Left, i, k)
				s.trace(r.Right, k, j)
				return
			}
		}
	}
}
