package pipeline

import (
	"context"
	"slices"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/grammar"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/pda"
)

// Then runs one step on the result of another.
func Then[In, Out any](ctx context.Context, j Job, before func(context.Context) (In, error), step func(context.Context, In, limit.Budget) (Out, error)) (Out, error) {
	in, err := before(ctx)
	if err != nil {
		var none Out
		return none, err
	}
	return step(ctx, in, j.Budget)
}

// productions returns the normal form of the productions alone. Where there are
// none it is that of "any word".
func (j Job) productions(ctx context.Context) (*cnf.Grammar, error) {
	g := j.Rules.Grammar
	if g == nil {
		g, _ = cfg.New(j.Rules.Alphabet, "Word", cfg.Rule{Head: "Word", Body: cfg.Repeat(cfg.NoneOf(), cfg.Range{Max: cfg.Unbounded})})
	}
	if !j.costs {
		g = g.WithoutCosts()
	}
	return cnf.Normalize(ctx, g, j.Budget)
}

// Normal returns one grammar in Chomsky normal form for all of the rules but their
// at lines and cost lines.
func (j Job) Normal(ctx context.Context) (*cnf.Grammar, error) {
	g, err := j.productions(ctx)
	if err != nil || !j.hasRegular() {
		return g, err
	}
	if !j.HasLength() {
		a, err := j.regular(ctx)
		if err != nil {
			return nil, err
		}
		return grammar.Intersect(ctx, g, a, j.Budget)
	}
	a, err := j.regularLayered(ctx)
	if err != nil {
		return nil, err
	}
	return grammar.Intersect(ctx, g, &a.Automaton, j.Budget)
}

// Table returns the CYK table.
func (j Job) Table(ctx context.Context) (*acyclic.Table, error) {
	if !j.HasLength() {
		return nil, ErrNoLength
	}
	if err := j.checkFree(); err != nil {
		return nil, err
	}
	g, err := j.Normal(ctx)
	if err != nil {
		return nil, err
	}
	return acyclic.NewTable(ctx, g, j.Domains, j.Budget)
}

// checkFree refuses at once rules with nothing but domains, if a transition for each
// symbol at each position is too much. The stages would take long to find that out.
func (j Job) checkFree() error {
	if j.Rules.Grammar != nil || j.hasRegular() {
		return nil
	}
	return j.Budget.Check(limit.Memory, transitionBytes*values(j.Domains), "a transition for each symbol at each position")
}

// values adds up the sizes of the domains.
func values(domains []alphabet.Set) (total int64) {
	for _, domain := range domains {
		total += int64(domain.Len())
	}
	return total
}

// Graph returns the AND/OR graph.
func (j Job) Graph(ctx context.Context) (*acyclic.Graph, error) {
	g, err := Then(ctx, j, j.Table, acyclic.NewGraph)
	if err != nil || !j.costs || len(j.Rules.Costs) == 0 {
		return g, err
	}
	costAt := j.CostAt()
	return g.AddCosts(func(r acyclic.Rule) int64 {
		if r.Symbol == cnf.None {
			return 0
		}
		return costAt(int(g.Nodes()[r.Head].Start), r.Symbol)
	})
}

// PDA returns the pushdown automaton of the graph, or of the grammar if there is
// no length.
func (j Job) PDA(ctx context.Context) (*pda.Automaton, error) {
	if j.HasLength() {
		g, err := j.Graph(ctx)
		if err != nil {
			return nil, err
		}
		return pda.FromGraph(g), nil
	}
	if len(j.Rules.At) > 0 {
		return nil, ErrNoLength
	}
	g, err := j.Normal(ctx)
	if err != nil {
		return nil, err
	}
	return pda.FromGrammar(g)
}

// Stacked returns the ε-NFA whose states are stacks.
func (j Job) Stacked(ctx context.Context) (*nfa.Stacked, error) {
	if !j.HasLength() {
		return nil, ErrNoLength
	}
	return Then(ctx, j, j.PDA, nfa.FromPDA)
}

// NFA returns the stack automaton without its ε-moves.
func (j Job) NFA(ctx context.Context) (*nfa.Layered, error) {
	s, err := j.Stacked(ctx)
	if err != nil {
		return nil, err
	}
	return nfa.Unfold(ctx, s.Automaton, j.Domains, j.Budget)
}

// Reduced returns the NFA with its like states merged.
func (j Job) Reduced(ctx context.Context) (*nfa.Layered, error) {
	return Then(ctx, j, j.NFA, minimize.Reduce)
}

// DFA returns the subset automaton of the reduced NFA.
func (j Job) DFA(ctx context.Context) (*dfa.Layered, error) {
	return Then(ctx, j, j.Reduced, dfa.DeterminizeLayered)
}

// MinimalByStages returns the minimal automaton by way of every stage.
func (j Job) MinimalByStages(ctx context.Context) (*dfa.Layered, error) {
	return Then(ctx, j, j.DFA, minimize.Layered)
}

// Minimal returns the minimal automaton by the direct route. Cost lines stay on
// the transitions that incur them.
func (j Job) Minimal(ctx context.Context) (*dfa.Layered, error) {
	a, err := j.minimal(ctx)
	if err != nil || !j.costs || len(j.Rules.Costs) == 0 {
		return a, err
	}
	priced, err := a.AddCosts(j.CostAt())
	if err != nil {
		return nil, err
	}
	return &dfa.Layered{Layered: priced}, nil
}

func (j Job) minimal(ctx context.Context) (*dfa.Layered, error) {
	if !j.HasLength() {
		return nil, ErrNoLength
	}
	if j.Rules.Grammar == nil && j.hasRegular() {
		return j.regularLayered(ctx)
	}
	if err := j.checkFree(); err != nil {
		return nil, err
	}
	g, err := j.productions(ctx)
	if err != nil {
		return nil, err
	}
	a := j.unfolded(ctx, g)
	if a == nil {
		a, err = minimize.Grammar(ctx, g, j.Domains, j.Budget)
	}
	if !j.hasRegular() {
		return a, err
	}
	if IsLimit(err) { // the other rules may cut the grammar down to size
		if g, err = j.Normal(ctx); err != nil {
			return nil, err
		}
		return minimize.Grammar(ctx, g, j.Domains, j.Budget)
	}
	if err != nil {
		return nil, err
	}
	others, err := j.Within(a.Domains()).regularLayered(ctx)
	if err != nil {
		return nil, err
	}
	if a, err = dfa.IntersectLayered(ctx, []*dfa.Layered{a, others}, j.Budget); err != nil {
		return nil, err
	}
	return minimize.Layered(ctx, a, j.Budget)
}

// long is the length from which a quadratic CYK table is worth avoiding.
const long = 256

// unfolded returns the minimal automaton of g by way of a cyclic one, which takes
// time linear in the length. It returns nil unless the words are long, and g is
// regular with a small automaton and no costs.
func (j Job) unfolded(ctx context.Context, g *cnf.Grammar) *dfa.Layered {
	if len(j.Domains) < long || slices.ContainsFunc(g.Productions(), func(p cnf.Production) bool { return p.Cost != 0 }) {
		return nil
	}
	small := j.Budget
	small.States, small.Memory = 4096, 4<<20
	a, err := nfa.FromGrammar(ctx, g, small)
	if err != nil {
		return nil
	}
	d, err := dfa.Determinize(ctx, a, small)
	if err == nil {
		d, err = minimize.Cyclic(ctx, d, small)
	}
	if err != nil {
		return nil
	}
	layered, err := nfa.Unfold(ctx, d.Automaton, j.Domains, j.Budget)
	if err != nil {
		return nil
	}
	minimal, _ := minimize.Layered(ctx, &dfa.Layered{Layered: layered}, j.Budget) // the other route reports what goes wrong
	return minimal
}

// Supports returns the symbols that some word has at each index, by the cheapest
// means. Ok is false if there is no word.
func (j Job) Supports(ctx context.Context) (domains []alphabet.Set, ok bool, err error) {
	if j.hasRegular() {
		a, err := j.minimal(ctx)
		if err != nil {
			return nil, false, err
		}
		return a.Domains(), !a.IsEmpty(), nil
	}
	if j.Rules.Grammar == nil {
		return slices.Clone(j.Domains), !slices.ContainsFunc(j.Domains, func(d alphabet.Set) bool { return d.Len() == 0 }), nil
	}
	g, err := j.productions(ctx)
	if err != nil {
		return nil, false, err
	}
	if a := j.unfolded(ctx, g); a != nil {
		return a.Domains(), !a.IsEmpty(), nil
	}
	t, err := acyclic.NewTable(ctx, g, j.Domains, j.Budget)
	if err != nil {
		return nil, false, err
	}
	return t.Domains(), !t.IsEmpty(), nil
}
