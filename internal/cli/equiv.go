package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
)

func init() { commands = append(commands, equivCommand) }

func equivCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "equiv A B",
		Short: "Tell whether two files allow the same words",
		Long: `Equiv compares the words of two files, and prints the shortest word that only one
of them allows. Symbols are matched by name, and costs are ignored. With -n it
compares the words of that length; grammars that are not regular need it.`,
		Example: "  automata equiv examples/ward.grammar examples/ward.grammar",
		Args:    arguments(2, 2),
		RunE:    a.action(func(ctx context.Context, args []string) error { return a.equiv(ctx, args[0], args[1]) }),
	}
}

type equivResult struct {
	Equivalent bool      `json:"equivalent"`
	Word       *[]string `json:"word,omitempty"`
	AcceptedBy string    `json:"accepted_by,omitempty"`
	RejectedBy string    `json:"rejected_by,omitempty"`
}

func (a *app) equiv(ctx context.Context, pathA, pathB string) error {
	first, err := a.load(ctx, pathA)
	if err != nil {
		return err
	}
	second, err := a.load(ctx, pathB)
	if err != nil {
		return err
	}
	difference, err := first.Compare(ctx, second)
	if err != nil {
		return err
	}
	result := equivResult{Equivalent: difference == nil}
	if difference != nil {
		result.Word, result.AcceptedBy, result.RejectedBy = &difference.Word, first.Rules.Name, second.Rules.Name
		if !difference.InFirst {
			result.AcceptedBy, result.RejectedBy = result.RejectedBy, result.AcceptedBy
		}
	}
	switch {
	case a.json:
		err = printJSON(a, result)
	case !result.Equivalent:
		fmt.Fprintf(a.stdout, "different: %s\n  accepted by %s\n  rejected by %s\n", joinRuns(difference.Word), result.AcceptedBy, result.RejectedBy)
	case first.Rules.HasCosts() || second.Rules.HasCosts():
		fmt.Fprintln(a.stdout, "equivalent, costs aside")
	default:
		fmt.Fprintln(a.stdout, "equivalent")
	}
	if err != nil || result.Equivalent {
		return err
	}
	if first.Rules.Length != second.Rules.Length {
		a.notef("note: the files do not fix the same length; -n compares them at one")
	}
	return errNo
}
