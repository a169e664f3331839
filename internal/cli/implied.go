package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/internal/text"
)

func init() { commands = append(commands, impliedCommand) }

func impliedCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "implied FILE",
		Short: "List the implied constraints of counter automata",
		Long: `Implied lists, for each counter automaton in a rule file, linear constraints that
hold on every word of the given length that the automaton accepts. c[i] is counter
c after i symbols. They strengthen the automaton's decomposition in a solver.`,
		Example: "  automata implied examples/groups.grammar -n 10",
		Args:    arguments(1, 1),
		RunE:    a.action(func(ctx context.Context, args []string) error { return a.implied(ctx, args[0]) }),
	}
}

type impliedResult struct {
	Length   int              `json:"length"`
	Counters []impliedCounter `json:"counters"`
}

type impliedCounter struct {
	Name        string        `json:"name"`
	Line        int           `json:"line"`
	Feasible    bool          `json:"feasible"`
	Constraints []impliedLine `json:"constraints"`
}

type impliedLine struct {
	First      int    `json:"first"`
	Last       int    `json:"last"`
	Constraint string `json:"constraint"`
}

func (a *app) implied(ctx context.Context, path string) error {
	job, err := a.load(ctx, path)
	switch {
	case err != nil:
		return err
	case len(job.Rules.Counters) == 0:
		return fmt.Errorf(`%s: has no counter automaton; "counter", "ngroup" and "jthnonzeropos" make one`, job.Rules.Name)
	case !job.HasLength():
		return pipeline.ErrNoLength
	}
	result, answer := impliedResult{Length: job.Rules.Length}, error(nil)
	for _, c := range job.Rules.Counters {
		list, feasible, err := c.Automaton.Implied(ctx, result.Length, a.budget)
		if err != nil {
			return fmt.Errorf("%s:%d: %s: %w", job.Rules.Name, c.Line, text.Printable(c.Name), err)
		}
		found := impliedCounter{c.Name, c.Line, feasible, []impliedLine{}}
		for _, implied := range list {
			found.Constraints = append(found.Constraints, impliedLine{implied.Positions().Min, implied.Positions().Max, implied.String()})
		}
		if result.Counters = append(result.Counters, found); !feasible {
			answer = errNo
		}
	}
	if !a.json {
		a.printImplied(result)
	} else if err := printJSON(a, result); err != nil {
		return err
	}
	return answer
}

func (a *app) printImplied(result impliedResult) {
	width := len(fmt.Sprintf("i in %d..%[1]d", result.Length))
	for _, c := range result.Counters {
		fmt.Fprintf(a.stdout, "%s (line %d), for words of length %d\n", text.Printable(c.Name), c.Line, result.Length)
		if !c.Feasible {
			fmt.Fprintln(a.stdout, "  it accepts no such word")
		}
		for _, line := range c.Constraints {
			where := fmt.Sprintf("i in %d..%d", line.First, line.Last)
			if line.First == line.Last {
				where = fmt.Sprintf("i = %d", line.First)
			}
			fmt.Fprintf(a.stdout, "  %-*s  %s\n", width, where, line.Constraint)
		}
	}
}
