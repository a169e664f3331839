package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/automata/automata/alphabet"
)

func init() { commands = append(commands, listCommand) }

func listCommand(a *app) *cobra.Command {
	var l listing
	var cheapest bool
	cmd := &cobra.Command{
		Use:   "list FILE",
		Short: "List the words, in order or cheapest first",
		Long:  "List prints one word a line, in the order of the alphabet or by rising cost.",
		Example: `  automata list examples/brackets.grammar -n 6
  automata list examples/day.grammar --cheapest --limit 3 --runs`,
		Args: arguments(1, 1),
	}
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		if !cmd.Flags().Changed("limit") {
			l.most = -1
		} else if l.most < 0 {
			return fmt.Errorf("--limit cannot be negative, and is %d", l.most)
		}
		return a.list(ctx, args[0], l, cheapest)
	})
	cmd.Flags().IntVar(&l.most, "limit", 0, "print no more words than this")
	cmd.Flags().BoolVar(&cheapest, "cheapest", false, "list by rising cost, and show the costs")
	cmd.Flags().BoolVar(&l.runs, "runs", false, "write repeats short, as in rest{36}")
	return cmd
}

func (a *app) list(ctx context.Context, path string, l listing, cheapest bool) error {
	job, err := a.load(ctx, path)
	if err != nil {
		return err
	}
	if cheapest {
		job = job.WithCosts()
	}
	automaton, err := job.Minimal(ctx)
	if err != nil {
		return adviseGrammar(err)
	}
	l.symbols, l.words = job.Rules.Alphabet, func(yield func(alphabet.Word, error) bool) {
		automaton.Words()(func(w alphabet.Word) bool { return yield(w, nil) })
	}
	if cheapest {
		l.words = automaton.Cheapest(ctx, a.budget)
		l.cost = func(w alphabet.Word) int64 { cost, _ := automaton.Cost(w); return cost }
	}
	if a.json {
		l.header = fmt.Sprintf(`"words":"%s"`, automaton.Count())
	}
	if err = a.printWords(ctx, l); err == nil && automaton.IsEmpty() {
		return a.noWords(ctx, job)
	}
	return err
}
