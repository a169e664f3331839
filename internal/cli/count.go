package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
)

func init() { commands = append(commands, countCommand) }

func countCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "count FILE",
		Short:   "Count the words",
		Long:    "Count prints the exact number of different words that the rules allow.",
		Example: "  automata count examples/brackets.grammar -n 100",
		Args:    arguments(1, 1),
		RunE:    a.action(func(ctx context.Context, args []string) error { return a.count(ctx, args[0]) }),
	}
}

type countResult struct {
	Words string `json:"words"`
}

func (a *app) count(ctx context.Context, path string) error {
	job, err := a.load(ctx, path)
	if err != nil {
		return err
	}
	s, err := buildStage(ctx, job, "min-dfa", false)
	if err != nil {
		return adviseGrammar(err)
	}
	if words := decimal(s.count()); a.json {
		err = printJSON(a, countResult{words})
	} else {
		fmt.Fprintln(a.stdout, words)
	}
	if err == nil && s.empty {
		return a.noWords(ctx, job)
	}
	return err
}
