package dfa

import (
	"cmp"
	"context"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Determinize returns a deterministic automaton with the words of a, by the
// subset construction (Rabin and Scott 1959). The result has no dead state, and
// can be exponentially larger than a. Costs are dropped, since a cyclic
// automaton with costs may have no deterministic equal.
func Determinize(ctx context.Context, a *nfa.Automaton, b limit.Budget) (*Cyclic, error) {
	a, err := nfa.RemoveEpsilon(ctx, a.WithoutCosts(), b)
	if err != nil {
		return nil, err
	}
	if a = nfa.Trim(a); !a.IsDeterministic() {
		if a, err = subsets(ctx, a, b); err != nil {
			return nil, err
		}
	}
	return &Cyclic{a}, nil
}

// DeterminizeLayered returns a deterministic automaton with the words and costs
// of a. Each member of a subset carries what its path costs beyond the cheapest
// one (Mohri 1997), so costs can make the result larger.
func DeterminizeLayered(ctx context.Context, a *nfa.Layered, b limit.Budget) (*Layered, error) {
	if a.IsDeterministic() {
		return &Layered{a}, nil
	}
	d, err := subsets(ctx, &a.Automaton, b)
	if err != nil {
		return nil, err
	}
	if a, err = nfa.Unfold(ctx, d, a.Alphabet().Domains(a.Length()), b); err != nil {
		return nil, err
	}
	return &Layered{a}, nil
}

// A member is a state in a subset, with its extra cost.
type member struct {
	state nfa.State
	extra int64
}

// A subsetter names a subset by its sorted states, each followed by its extra
// cost if the automaton has costs.
type subsetter struct {
	a       *nfa.Automaton
	stride  int
	table   intern.Table
	moves   [][]member // by symbol, from the subset in hand
	symbols []alphabet.Symbol
	key     []int32
}

// subsets determinises an automaton that has states and no ε-moves.
func subsets(ctx context.Context, a *nfa.Automaton, b limit.Budget) (*nfa.Automaton, error) {
	m := budget.Start(ctx, b, "the subset construction")
	s := subsetter{a: a, stride: 1, moves: make([][]member, a.Alphabet().Len())}
	if a.HasCosts() {
		s.stride = 3
	} else if a.States()*a.Alphabet().Len() <= mostBits {
		return bitSubsets(m, a)
	}
	out := nfa.NewBuilder(a.Alphabet())
	s.table.ID(make([]int32, s.stride))
	for q := out.AddState(); int(q) < s.table.Len(); q++ {
		if finish := s.collect(s.table.Key(int32(q))); finish != budget.Infinite {
			out.SetFinal(q, finish)
		}
		for _, symbol := range s.symbols {
			if err := m.Work(4 * len(s.moves[symbol])); err != nil {
				return nil, err
			}
			out.AddEdge(q, s.edge(symbol))
		}
		if err := m.Size(s.table.Len(), s.table.Bytes()+out.Bytes()); err != nil {
			return nil, err
		}
	}
	return out.Build()
}

// collect sorts a subset's moves by symbol, and returns its final cost.
func (s *subsetter) collect(key []int32) int64 {
	finish := int64(budget.Infinite)
	s.symbols = s.symbols[:0]
	for ; len(key) > 0; key = key[s.stride:] {
		q, extra := nfa.State(key[0]), int64(0)
		if s.stride > 1 {
			extra = intern.Cost(key[1:])
		}
		if s.a.IsFinal(q) {
			finish = min(finish, extra+s.a.FinalCost(q))
		}
		for _, e := range s.a.Edges(q) {
			if len(s.moves[e.Symbol]) == 0 {
				s.symbols = append(s.symbols, e.Symbol)
			}
			s.moves[e.Symbol] = append(s.moves[e.Symbol], member{e.To, extra + e.Cost})
		}
	}
	slices.Sort(s.symbols)
	return finish
}

// edge turns the collected moves on one symbol into a transition.
func (s *subsetter) edge(symbol alphabet.Symbol) nfa.Edge {
	moves, cost := s.moves[symbol], int64(0)
	s.moves[symbol], s.key = moves[:0], s.key[:0]
	if s.stride == 1 {
		for _, move := range moves {
			s.key = append(s.key, int32(move.state))
		}
		slices.Sort(s.key)
		s.key = slices.Compact(s.key)
	} else {
		slices.SortFunc(moves, func(x, y member) int {
			return cmp.Or(cmp.Compare(x.state, y.state), cmp.Compare(x.extra, y.extra))
		})
		cost = slices.MinFunc(moves, func(x, y member) int { return cmp.Compare(x.extra, y.extra) }).extra
		for _, move := range slices.CompactFunc(moves, func(x, y member) bool { return x.state == y.state }) {
			s.key = intern.AppendCost(append(s.key, int32(move.state)), move.extra-cost)
		}
	}
	id, _ := s.table.ID(s.key)
	return nfa.Edge{Symbol: symbol, To: nfa.State(id), Cost: cost}
}
