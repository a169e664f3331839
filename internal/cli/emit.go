package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/automata/automata/internal/emit"
	"github.com/automata/automata/internal/pipeline"
)

func init() { commands = append(commands, emitCommand) }

var emitExtensions = map[string]string{
	".mzn": emit.MiniZinc, ".xml": emit.XCSP3, ".cnf": emit.DIMACS, ".dimacs": emit.DIMACS,
	".opb": emit.OPB, ".lp": emit.LP, ".json": emit.CPSAT, ".py": emit.CPSAT, ".go": emit.Go,
}

func emitCommand(a *app) *cobra.Command {
	r := emit.Request{Using: pipeline.Regular}
	var output string
	var maxCost int64
	cmd := &cobra.Command{
		Use:   "emit FILE --to FORMAT",
		Short: "Write the rules as a constraint for a solver",
		Long: `Emit writes the rules as a constraint for a solver, in the encoding that suits it.

  mzn     a MiniZinc predicate to include in your model
  xcsp3   an XCSP3 instance
  dimacs  clauses; variable (position - 1) × k + s is symbol s of k at that position
  opb     pseudo-Boolean constraints, numbered in the same way
  lp      an integer linear program
  cpsat   the arguments of CP-SAT's AddAutomaton, as JSON
  go      a Go file with the tables, a checker, and a function that posts them

With --standalone, mzn, cpsat and go are whole programs that print a cheapest word.
The other formats are always whole problems.`,
		Example: `  automata emit examples/day.grammar -o day.mzn
  automata emit examples/day.grammar --to lp --using weighted -o day.lp
  automata emit examples/brackets.grammar --to dimacs --using grammar --encoding weak`,
		Args: arguments(1, 1),
	}
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		if cmd.Flags().Changed("max-cost") {
			r.MaxCost = &maxCost
		}
		return a.emit(ctx, args[0], output, r)
	})
	choiceFlag(cmd, &r.To, "to", "the format", emit.Formats()...)
	choiceFlag(cmd, &r.Using, "using", "the constraint", pipeline.Regular, pipeline.Grammar, pipeline.Weighted)
	choiceFlag(cmd, &r.Encoding, "encoding", "how to state it, if not in the format's usual way", emit.Encodings()...)
	flags := cmd.Flags()
	flags.StringVarP(&output, "output", "o", "", "write to this file; its extension can stand for --to")
	flags.BoolVar(&r.Decomposed, "decomposed", false, "write a decomposition, even where the format has the whole constraint")
	flags.BoolVar(&r.Standalone, "standalone", false, "write a whole problem, which minimises the cost if there is one")
	flags.Int64Var(&maxCost, "max-cost", 0, "keep only the words that cost no more")
	flags.StringVar(&r.Name, "name", "", "for mzn and go, what identifiers are named after; by default the file")
	flags.StringVar(&r.Package, "package", "", "for go, the package; by default that of go:generate, or else the name")
	return cmd
}

type emitResult struct {
	Format   string `json:"format"`
	Using    string `json:"using"`
	Encoding string `json:"encoding"`
	Feasible bool   `json:"feasible"`
}

func (a *app) emit(ctx context.Context, path, output string, r emit.Request) error {
	extension := strings.ToLower(filepath.Ext(output))
	if r.To = cmp.Or(r.To, emitExtensions[extension]); r.To == "" {
		return fmt.Errorf("emit needs a format; add --to with one of %s", strings.Join(emit.Formats(), ", "))
	}
	if r.To == emit.CPSAT && extension == ".py" && !r.Standalone {
		return errors.New("cpsat is JSON; add --standalone for a Python program, or name the file .json")
	}
	if r.Name == "" && path != "-" {
		r.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	if !r.Standalone {
		r.Package = cmp.Or(r.Package, os.Getenv("GOPACKAGE"))
	}
	job, err := a.load(ctx, path)
	if err != nil {
		return err
	}
	out, err := emit.Prepare(ctx, job, r)
	if err != nil && r.Using == pipeline.Regular {
		return adviseGrammar(err)
	} else if err != nil {
		return err
	}
	if err := a.write(ctx, output, out.Write); err != nil {
		return err
	}
	if a.json && output != "" && output != "-" {
		if err := printJSON(a, emitResult{r.To, r.Using, out.Encoding, !out.Empty}); err != nil {
			return err
		}
	}
	switch {
	case out.Cheapest != nil:
		a.notef("%s: no word costs at most %d; the cheapest costs %d", job.Rules.Name, *r.MaxCost, *out.Cheapest)
		return errNo
	case out.Empty:
		return a.noWords(ctx, job)
	case out.IgnoresCosts && r.Using == pipeline.Grammar:
		a.notef("note: GRAMMAR leaves out the costs; --using weighted has them")
	case out.IgnoresCosts:
		a.notef("note: DIMACS cannot minimise, so it leaves out the costs; --max-cost bounds them, and --to opb minimises")
	}
	return nil
}
