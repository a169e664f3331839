package emit

import (
	"context"
	"math"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/nfa"
)

// A subject is the compiled rules of one request.
type subject struct {
	Request
	job    pipeline.Job
	costs  bool // the output has costs
	priced bool // any costs depend on position and symbol alone

	// One of these three is set.
	cyclic  *nfa.Automaton
	layered *nfa.Layered
	graph   *acyclic.Graph

	empty       bool
	least, most int64 // bounds on a word's cost; some word has the least
}

func (s *subject) compile(ctx context.Context) (err error) {
	job := s.job
	if s.costs {
		job = job.WithCosts()
	}
	switch {
	case !job.HasLength():
		a, err := job.MinimalCyclic(ctx)
		if err != nil {
			return err
		}
		s.cyclic, s.empty = a.Automaton, a.States() == 0
		return nil
	case s.Using != pipeline.Regular:
		if s.graph, err = job.Graph(ctx); err != nil {
			return err
		}
		if s.empty = s.graph.IsEmpty(); !s.empty {
			s.least, s.most = derivationCosts(s.graph)
		}
		return nil
	case s.Encoding == wholeNFA:
		if s.layered, err = job.Reduced(ctx); err != nil {
			return err
		}
	default:
		a, err := job.Minimal(ctx)
		if err != nil {
			return err
		}
		s.layered = a.Layered
	}
	if s.empty = s.layered.IsEmpty(); !s.empty {
		s.least, s.most = s.layered.CostsToFinal()[0], dearestToFinal(s.layered)[0]
	}
	return nil
}

// derivationCosts returns the costs of the cheapest and the dearest derivation.
func derivationCosts(g *acyclic.Graph) (least, most int64) {
	costs, known := make([][2]int64, len(g.Nodes())), make([]bool, len(g.Nodes()))
	var of func(v acyclic.NodeID) (lo, hi int64)
	of = func(v acyclic.NodeID) (lo, hi int64) {
		if v == cnf.None {
			return 0, 0
		}
		if !known[v] {
			lo, hi = math.MaxInt64, math.MinInt64
			for _, r := range g.RulesOf(v) {
				leftLo, leftHi := of(r.Left)
				rightLo, rightHi := of(r.Right)
				lo, hi = min(lo, r.Cost+leftLo+rightLo), max(hi, r.Cost+leftHi+rightHi)
			}
			costs[v], known[v] = [2]int64{lo, hi}, true
		}
		return costs[v][0], costs[v][1]
	}
	return of(0)
}

// dearestToFinal returns the cost of the dearest way to finish from each state.
func dearestToFinal(a *nfa.Layered) []int64 {
	dearest := make([]int64, a.States())
	dearest[a.Final()] = a.FinalCost(a.Final())
	for q := a.Final() - 1; q >= 0; q-- {
		dearest[q] = math.MinInt64
		for _, e := range a.Edges(q) {
			dearest[q] = max(dearest[q], e.Cost+dearest[e.To])
		}
	}
	return dearest
}

// pushed returns the automaton with each transition charged only what it adds to
// the cheapest way to finish. A solver that adds up lower bounds then knows the
// least cost at once, and reaches a cheapest word without search.
func (s *subject) pushed(ctx context.Context) (*nfa.Layered, error) {
	a, out := s.layered, nfa.NewBuilder(s.layered.Alphabet())
	cheapest := a.CostsToFinal()
	for q, e := range a.All() {
		e.Cost += cheapest[e.To] - cheapest[q]
		out.AddEdge(q, e)
	}
	out.SetFinal(a.Final(), cheapest[0])
	return s.unfold(ctx, out)
}

// bounded returns the automaton of the words within MaxCost. Its states also hold
// how much more than the cheapest finish can still be spent.
func (s *subject) bounded(ctx context.Context) (*nfa.Automaton, error) {
	out := nfa.NewBuilder(s.job.Rules.Alphabet)
	switch {
	case s.empty:
		return out.Build()
	case s.cyclic != nil:
		return s.cyclic, nil
	case !s.binds():
		return &s.layered.Automaton, nil
	}
	type state struct {
		q     nfa.State
		spare int64
	}
	a, meter := s.layered, budget.Start(ctx, s.job.Budget, "the automaton of the words within the cost")
	cheapest, dearest := a.CostsToFinal(), dearestToFinal(a)
	states, numbers := []state{{0, *s.MaxCost - s.least}}, map[state]nfa.State{}
	for i := 0; i < len(states); i++ {
		from := states[i]
		if from.q == a.Final() {
			out.SetFinal(nfa.State(i), a.FinalCost(from.q))
		}
		for _, e := range a.Edges(from.q) {
			to := state{e.To, min(from.spare-(e.Cost+cheapest[e.To]-cheapest[from.q]), dearest[e.To]-cheapest[e.To])}
			if to.spare < 0 {
				continue
			}
			if _, ok := numbers[to]; !ok {
				numbers[to], states = nfa.State(len(states)), append(states, to)
			}
			e.To = numbers[to]
			out.AddEdge(nfa.State(i), e)
		}
		if meter.Work(64*len(a.Edges(from.q))) != nil || meter.Size(len(states), out.Bytes()+64*int64(len(states))) != nil {
			return nil, meter.Err()
		}
	}
	return out.Build()
}

func (s *subject) unfold(ctx context.Context, b *nfa.Builder) (*nfa.Layered, error) {
	a, err := b.Build()
	if err != nil {
		return nil, err
	}
	return nfa.Unfold(ctx, a, s.job.Domains, s.job.Budget)
}

// binds reports whether MaxCost could rule out a word.
func (s *subject) binds() bool { return s.MaxCost != nil && *s.MaxCost < s.most }
