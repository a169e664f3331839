package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/rules"
)

func init() { commands = append(commands, filterCommand) }

func filterCommand(a *app) *cobra.Command {
	f := pipeline.Filter{Using: pipeline.Regular}
	var domains string
	var maxCost int64
	cmd := &cobra.Command{
		Use:   "filter FILE",
		Short: "Propagate the rules once on given domains",
		Long: `Filter removes from each position's domain the symbols that no word has there.
A domain is a symbol, [a b], [^a b] or ".", and may be repeated, as in ".{40}".`,
		Example: `  automata filter examples/brackets.grammar --domains '. ")" . . "(" .{3}'
  automata filter examples/day.grammar --domains '.{40} lunch .{55}' --using weighted --max-cost 24`,
		Args: arguments(1, 1),
	}
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		job, err := a.load(ctx, args[0])
		if err != nil {
			return err
		}
		if cmd.Flags().Changed("max-cost") {
			f.MaxCost = &maxCost
		}
		if f.Domains = job.Domains; cmd.Flags().Changed("domains") {
			if f.Domains, err = rules.ParseDomains(ctx, job.Rules.Alphabet, domains, a.budget); err != nil {
				return err
			}
			if !job.HasLength() {
				job = job.AtLength(len(f.Domains))
			}
		}
		return a.filter(ctx, job, f)
	})
	cmd.Flags().StringVar(&domains, "domains", "", "a domain for each position; without it all are free")
	choiceFlag(cmd, &f.Using, "using", "the constraint", pipeline.Regular, pipeline.Grammar, pipeline.Weighted)
	cmd.Flags().BoolVar(&f.Decomposed, "decomposed", false, "propagate its decomposition instead")
	cmd.Flags().Int64Var(&maxCost, "max-cost", 0, "keep only the words that cost no more")
	return cmd
}

type filterResult struct {
	Feasible bool       `json:"feasible"`
	Domains  [][]string `json:"domains"`
	MinCost  *int64     `json:"min_cost"`
}

func (a *app) filter(ctx context.Context, job pipeline.Job, f pipeline.Filter) error {
	left, err := job.Filter(ctx, f)
	if err != nil && f.Using == pipeline.Regular {
		return adviseGrammar(err)
	} else if err != nil {
		return err
	}
	symbols := job.Rules.Alphabet
	result := filterResult{left.Feasible, make([][]string, len(left.Domains)), left.MinCost}
	written := make([]string, len(left.Domains))
	for i, domain := range left.Domains {
		result.Domains[i], written[i] = symbols.Spell(domain.Symbols()), symbols.FormatSet(domain)
	}
	switch {
	case a.json:
		err = printJSON(a, result)
	case !left.Feasible:
		fmt.Fprintln(a.stdout, "infeasible: no word fits")
	default:
		if fmt.Fprintln(a.stdout, joinRepeats(written)); left.MinCost != nil && job.Rules.HasCosts() {
			fmt.Fprintf(a.stdout, "# least cost %d\n", *left.MinCost)
		}
	}
	if err == nil && !left.Feasible {
		return errNo
	}
	return err
}
