package pipeline

import (
	"context"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/nfa"
)

// A Difference is a word that only one of two jobs allows.
type Difference struct {
	Word    []string
	InFirst bool
}

// Compare returns the shortest word that only one of j and other allows, or nil if
// they allow the same words. Symbols are matched by name, and costs are ignored.
func (j Job) Compare(ctx context.Context, other Job) (*Difference, error) {
	names := j.Rules.Alphabet.Names()
	for _, name := range other.Rules.Alphabet.Names() {
		if _, shared := j.Rules.Alphabet.Lookup(name); !shared {
			names = append(names, name)
		}
	}
	symbols, err := alphabet.New(names...)
	if err != nil {
		return nil, err
	}
	first, err := j.WithoutCosts().over(ctx, symbols)
	if err != nil {
		return nil, err
	}
	second, err := other.WithoutCosts().over(ctx, symbols)
	if err != nil {
		return nil, err
	}
	same, witness, err := dfa.Equivalent(ctx, first, second, j.Budget)
	if same || err != nil {
		return nil, err
	}
	return &Difference{symbols.Spell(witness), first.Accepts(witness)}, nil
}

// over returns the job's minimal automaton, on an alphabet that holds its own.
func (j Job) over(ctx context.Context, symbols *alphabet.Alphabet) (*dfa.Cyclic, error) {
	a, err := j.deterministic(ctx)
	if err != nil {
		return nil, err
	}
	if !symbols.Equal(a.Alphabet()) {
		out, renamed := nfa.NewBuilder(symbols), make([]alphabet.Symbol, a.Alphabet().Len())
		for s, name := range a.Alphabet().Names() {
			renamed[s], _ = symbols.Lookup(name)
		}
		for q := range nfa.State(a.States()) {
			if a.IsFinal(q) {
				out.SetFinal(q, 0)
			}
			for _, e := range a.Edges(q) {
				out.AddEdge(q, nfa.Edge{Symbol: renamed[e.Symbol], To: e.To})
			}
		}
		a, err = out.Build()
	}
	return &dfa.Cyclic{Automaton: a}, err
}

// deterministic returns the minimal automaton, layered or not as the rules are.
func (j Job) deterministic(ctx context.Context) (*nfa.Automaton, error) {
	if j.HasLength() {
		a, err := j.minimal(ctx)
		if err != nil {
			return nil, err
		}
		return &a.Automaton, nil
	}
	a, err := j.MinimalCyclic(ctx)
	if err != nil {
		return nil, err
	}
	return a.Automaton, nil
}
