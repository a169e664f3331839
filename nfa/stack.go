package nfa

import (
	"context"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/pda"
)

// A Stacked automaton has a state for each stack of a pushdown automaton.
type Stacked struct {
	*Automaton
	pda    *pda.Automaton
	stacks intern.Table // the top item and the state under it; the empty stack has no key
}

// FromPDA returns the ε-NFA whose states are the stacks that p can reach
// (Narodytska, "Reformulation of Global Constraints", §5.3.3). There can be
// exponentially many: [Predict] says how many. If the stack is not bounded, the
// budget runs out.
func FromPDA(ctx context.Context, p *pda.Automaton, b limit.Budget) (*Stacked, error) {
	m := budget.Start(ctx, b, "the stack automaton")
	s, out := &Stacked{pda: p}, NewBuilder(p.Alphabet())
	const empty = -1 // stands under the last item
	push := func(x pda.Item, under int32) int32 {
		if x == pda.None {
			return under
		}
		id, _ := s.stacks.ID([]int32{int32(x), under})
		return id
	}
	if len(p.Moves(0)) > 0 {
		push(0, empty)
	}
	for q := State(0); int(q) < s.stacks.Len(); q++ {
		key := s.stacks.Key(int32(q))
		if len(key) == 0 {
			out.SetFinal(q, 0)
			continue
		}
		for _, move := range p.Moves(pda.Item(key[0])) {
			to := push(move.Push[0], push(move.Push[1], key[1]))
			if to == empty {
				to, _ = s.stacks.ID(nil)
			}
			out.AddEdge(q, Edge{move.Read, State(to), move.Cost})
			if err := m.Size(s.stacks.Len(), s.stacks.Bytes()+out.Bytes()); err != nil {
				return nil, err
			}
		}
	}
	var err error
	if s.Automaton, err = out.Build(); err != nil {
		return nil, err
	}
	return s, nil
}

// Stack returns the names of the items in the stack of q, top first.
func (s *Stacked) Stack(q State) []string {
	var names []string
	for id := int32(q); id >= 0 && len(s.stacks.Key(id)) > 0; id = s.stacks.Key(id)[1] {
		names = append(names, s.pda.Name(pda.Item(s.stacks.Key(id)[0])))
	}
	return names
}
