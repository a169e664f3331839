package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/automata/automata/diagram/render"
	"github.com/automata/automata/limit"
)

func init() { commands = append(commands, drawCommand) }

func drawCommand(a *app) *cobra.Command {
	var f compileFlags
	cmd := &cobra.Command{
		Use:   "draw FILE -o OUT",
		Short: "Draw the minimal automaton, or an earlier stage",
		Long:  "Draw writes a picture as .svg, .png or .dot. It needs no Graphviz installed.",
		Example: `  automata draw examples/brackets.grammar -o brackets.svg
  automata draw examples/brackets.grammar -n 4 --stage acyclic -o graph.png`,
		Args: arguments(1, 1),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.draw(ctx, args[0], f) }),
	}
	choiceFlag(cmd, &f.stage, "stage", "what to draw (min-dfa unless given)", stageNames...)
	choiceFlag(cmd, &f.to, "to", "format, if the extension does not tell", "svg", "png", "dot")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to this file")
	cmd.Flags().BoolVar(&f.costs, "costs", false, "show the costs on the transitions")
	return cmd
}

func (a *app) draw(ctx context.Context, path string, f compileFlags) error {
	if f.to == "" {
		f.to = strings.TrimPrefix(strings.ToLower(filepath.Ext(f.output)), ".")
	}
	if f.to != "svg" && f.to != "png" && f.to != "dot" && f.to != "gv" {
		return fmt.Errorf("draw needs -o with a name that ends in .svg, .png or .dot, and has %q", f.output)
	}
	job, err := a.load(ctx, path)
	if err != nil {
		return err
	}
	job, s, err := a.stage(ctx, job, f)
	if err != nil {
		return err
	}
	if f.to == "png" {
		if missing := render.Unpaintable(strings.Join(job.Rules.Alphabet.Names(), "")); missing != "" {
			a.notef("note: no installed font has %q, so the PNG shows code points; an .svg file keeps the text", missing)
		}
	}
	err = a.write(ctx, f.output, func(w io.Writer) error {
		if f.to == "dot" || f.to == "gv" {
			return s.draw().WriteDOT(w)
		}
		if err := a.budget.Check(limit.Picture, int64(s.states), "the picture"); err != nil {
			return err // before the diagram itself takes long
		}
		if f.to == "png" {
			return render.PNG(ctx, w, s.draw(), a.budget)
		}
		return render.SVG(ctx, w, s.draw(), a.budget)
	})
	if err != nil {
		return advise(err, fmt.Sprintf(`The %s has %d %s, too many to read. Draw a shorter length (-n) or fewer
rules, or write a .dot file, which has no limit. "automata sample" shows typical words.`, s.title, s.states, s.units[0]), limit.Picture)
	}
	if a.json && f.output != "" && f.output != "-" {
		err = a.summarize(ctx, job, s)
	}
	if err == nil && s.empty {
		return a.noWords(ctx, job)
	}
	return err
}
