package cli

import (
	"context"
	"fmt"
	"math/big"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

func init() { commands = append(commands, sizeCommand) }

func sizeCommand(a *app) *cobra.Command {
	var build bool
	cmd := &cobra.Command{
		Use:   "size FILE",
		Short: "Predict the size of the automata without building them",
		Long: `Size predicts how many states the non-deterministic automata of the rules have,
and advises on REGULAR or GRAMMAR. The minimal automaton cannot be predicted.`,
		Example: `  automata size examples/palindromes.grammar
  automata size examples/day.grammar --build`,
		Args: arguments(1, 1),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.size(ctx, args[0], build) }),
	}
	cmd.Flags().BoolVar(&build, "build", false, "also build every stage and measure it")
	return cmd
}

type sizeResult struct {
	Bound      string      `json:"bound"`
	ENFAStates string      `json:"enfa_states"`
	NFAStates  string      `json:"nfa_states"`
	Exact      bool        `json:"exact"`
	Nodes      string      `json:"graph_nodes"`
	Rules      string      `json:"graph_rules"`
	Advice     string      `json:"advice"`
	Stages     []stageSize `json:"stages,omitempty"`
}

// A stageSize has no counts if the stage is over a limit.
type stageSize struct {
	Stage       string `json:"stage"`
	States      *int   `json:"states"`
	Transitions *int   `json:"transitions"`
}

// worthCompiling is how many NFA states are accepted for each rule of the AND/OR
// graph. Minimising removes most of them, and REGULAR then propagates much faster.
const worthCompiling = 100

func (a *app) size(ctx context.Context, path string, build bool) error {
	job, err := a.load(ctx, path)
	if err != nil {
		return err
	}
	g, err := job.Graph(ctx)
	if err != nil {
		return err
	}
	size, err := nfa.Predict(ctx, g, a.budget)
	if err != nil {
		return err
	}
	result := sizeResult{
		Bound: size.Bound.String(), ENFAStates: size.WithEpsilon.String(), NFAStates: size.WithoutEpsilon.String(), Exact: size.Exact,
		Nodes: strconv.Itoa(len(g.Nodes())), Rules: strconv.Itoa(len(g.Rules())), Advice: "grammar",
	}
	most := min(a.budget.Max(limit.States), worthCompiling*int64(max(100, len(g.Rules()))))
	if size.WithoutEpsilon.Cmp(big.NewInt(most)) <= 0 {
		result.Advice = "regular"
	}
	var reached error
	if build {
		if result.Stages, reached = measure(ctx, job); reached != nil && !pipeline.IsLimit(reached) {
			return reached
		}
		if minimal := result.Stages[len(result.Stages)-1].States; minimal != nil && *minimal <= int(most) {
			result.Advice = "regular"
		}
	}
	if !a.json {
		a.printSize(job, result, g.IsEmpty())
	} else if err := printJSON(a, result); err != nil {
		return err
	}
	if g.IsEmpty() {
		return a.noWords(ctx, job)
	}
	return reached
}

// measure builds each stage. It returns the first limit reached with the table.
func measure(ctx context.Context, job pipeline.Job) (table []stageSize, reached error) {
	for _, name := range stageNames {
		row := stageSize{Stage: name}
		if reached == nil || name == "min-dfa" { // which alone needs none of the others
			switch s, err := buildStage(ctx, job, name, false); {
			case err == nil:
				row.States, row.Transitions = new(s.states), new(s.transitions)
			case !pipeline.IsLimit(err):
				return nil, err
			case reached == nil:
				reached = err
			}
		}
		table = append(table, row)
	}
	return table, reached
}

func (a *app) printSize(job pipeline.Job, r sizeResult, empty bool) {
	out, atMost := a.stdout, ""
	if !r.Exact {
		atMost = "at most "
	}
	fmt.Fprintf(out, "%s: predicted sizes for words of length %d\n", job.Rules.Name, job.Rules.Length)
	fmt.Fprintf(out, "  AND/OR graph  %s nodes, %s rules\n", grouped(r.Nodes), grouped(r.Rules))
	fmt.Fprintf(out, "  path bound    %s states\n", grouped(r.Bound))
	fmt.Fprintf(out, "  ε-NFA         %s%s states\n", atMost, grouped(r.ENFAStates))
	fmt.Fprintf(out, "  NFA           %s%s states\n", atMost, grouped(r.NFAStates))
	if r.Stages != nil {
		fmt.Fprintf(out, "\n  %-10s%14s%14s\n", "built", "states", "transitions")
	}
	for _, row := range r.Stages {
		if row.States == nil {
			fmt.Fprintf(out, "  %-10s%28s\n", row.Stage, "over the limit")
		} else {
			fmt.Fprintf(out, "  %-10s%14s%14s\n", row.Stage, grouped(strconv.Itoa(*row.States)), grouped(strconv.Itoa(*row.Transitions)))
		}
	}
	switch {
	case empty:
	case r.Advice == "regular":
		fmt.Fprintln(out, "\nAdvice: the automaton is small enough, so compile to REGULAR.")
	default:
		fmt.Fprintln(out, "\nThe NFA dwarfs the graph. Minimising may still shrink it, which \"automata compile\" finds out.")
		fmt.Fprintln(out, "Advice: stay with GRAMMAR.")
	}
}
