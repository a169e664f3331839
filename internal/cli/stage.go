package cli

import (
	"context"
	"fmt"
	"math/big"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/diagram"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/pda"
	"github.com/automata/automata/rules"
)

var stageNames = []string{"cnf", "acyclic", "pda", "enfa", "nfa", "min-nfa", "dfa", "min-dfa"}

// A stage is one built step of the pipeline, as the commands see it.
type stage struct {
	title               string
	states, transitions int
	units               [2]string // what the two counts are of, if not states and transitions
	empty               bool      // it is known to have no words
	draw                func() *diagram.Diagram
	text                func() string   // nil for a finite automaton
	automaton           *nfa.Automaton  // nil for any other
	count               func() *big.Int // nil unless it is deterministic
}

// buildStage builds the named stage. ByStages makes min-dfa go the long way.
func buildStage(ctx context.Context, job pipeline.Job, name string, byStages bool) (*stage, error) {
	switch {
	case name == "cnf":
		return convert(job.Normal(ctx))(func(g *cnf.Grammar) *stage { return normalStage(job, g) })
	case name == "acyclic":
		return convert(job.Graph(ctx))(graphStage)
	case name == "pda":
		return convert(job.PDA(ctx))(pdaStage)
	case name == "min-nfa":
		return convert(job.Reduced(ctx))(titled("reduced NFA", layeredStage))
	case !job.HasLength():
		return buildCyclicStage(ctx, job, name)
	case name == "enfa":
		return convert(job.Stacked(ctx))(titled("ε-NFA", stackedStage))
	case name == "nfa":
		return convert(job.NFA(ctx))(titled("NFA", layeredStage))
	case name == "dfa":
		return convert(job.DFA(ctx))(titled("DFA", layeredDFAStage))
	case byStages:
		return convert(job.MinimalByStages(ctx))(titled("minimal DFA", layeredDFAStage))
	}
	return convert(job.Minimal(ctx))(titled("minimal DFA", layeredDFAStage))
}

func buildCyclicStage(ctx context.Context, job pipeline.Job, name string) (*stage, error) {
	switch name {
	case "enfa":
		return convert(job.AnyLength(ctx))(titled("ε-NFA", automatonStage))
	case "nfa":
		return convert(pipeline.Then(ctx, job, job.AnyLength, nfa.RemoveEpsilon))(titled("NFA", automatonStage))
	case "dfa":
		return convert(job.CyclicDFA(ctx))(titled("DFA", cyclicDFAStage))
	}
	return convert(job.MinimalCyclic(ctx))(titled("minimal DFA", cyclicDFAStage))
}

// convert describes what was built, unless building failed.
func convert[T any](built T, err error) func(func(T) *stage) (*stage, error) {
	return func(describe func(T) *stage) (*stage, error) {
		if err != nil {
			return nil, err
		}
		return describe(built), nil
	}
}

func titled[T any](title string, describe func(T) *stage) func(T) *stage {
	return func(built T) *stage {
		s := describe(built)
		s.title = title
		return s
	}
}

// ruleFile prints a grammar with the lines of r that grammars do not hold.
func ruleFile(r *rules.Rules, g *cfg.Grammar) string {
	return (&rules.Rules{Length: r.Length, Alphabet: r.Alphabet, Grammar: g, At: r.At, Costs: r.Costs}).String()
}

func normalStage(job pipeline.Job, g *cnf.Grammar) *stage {
	return &stage{
		title: "Chomsky normal form", states: g.Nonterminals(), transitions: len(g.Productions()),
		units: [2]string{"non-terminals", "productions"}, empty: len(g.Productions()) == 0,
		draw: func() *diagram.Diagram { return diagram.Grammar(g) },
		text: func() string { return ruleFile(job.Rules, g.CFG()) },
	}
}

func graphStage(g *acyclic.Graph) *stage {
	return &stage{
		title: "acyclic grammar", states: len(g.Nodes()), transitions: len(g.Rules()),
		units: [2]string{"non-terminals", "productions"}, empty: g.IsEmpty(),
		draw: func() *diagram.Diagram { return diagram.Graph(g) },
		text: func() string { return fmt.Sprintf("length %d\n%s", g.Length(), g) },
	}
}

func pdaStage(p *pda.Automaton) *stage {
	return &stage{
		title: "pushdown automaton", states: p.Items(), transitions: p.Transitions(),
		units: [2]string{"stack symbols", "transitions"}, empty: p.Transitions() == 0,
		draw: func() *diagram.Diagram { return diagram.PDA(p) }, text: p.String,
	}
}

func automatonStage(a *nfa.Automaton) *stage {
	return &stage{
		states: a.States(), transitions: a.Transitions(), units: [2]string{"states", "transitions"},
		empty: a.States() == 0, automaton: a, draw: func() *diagram.Diagram { return diagram.Automaton(a) },
	}
}

func stackedStage(a *nfa.Stacked) *stage {
	s := automatonStage(a.Automaton)
	s.draw = func() *diagram.Diagram { return diagram.Stacked(a) }
	return s
}

func layeredStage(a *nfa.Layered) *stage {
	s := automatonStage(&a.Automaton)
	s.draw = func() *diagram.Diagram { return diagram.Layered(a) }
	return s
}

func layeredDFAStage(a *dfa.Layered) *stage {
	s := layeredStage(a.Layered)
	s.count = a.Count
	return s
}

func cyclicDFAStage(a *dfa.Cyclic) *stage {
	s := automatonStage(a.Automaton)
	s.count = a.Count
	return s
}

// decimal returns a count as the JSON results give it. Nil is infinite.
func decimal(count *big.Int) string {
	if count == nil {
		return "infinite"
	}
	return count.String()
}
