package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/automata/automata/internal/pipeline"
)

func init() { commands = append(commands, compileCommand) }

type compileFlags struct {
	stage, to, output string
	costs, byStages   bool
}

func compileCommand(a *app) *cobra.Command {
	var f compileFlags
	cmd := &cobra.Command{
		Use:   "compile FILE",
		Short: "Build the minimal automaton, or an earlier stage",
		Long: `Compile builds the minimal automaton of the rules, or the stage that --stage names,
and prints its size. With --to or -o it writes the thing itself.

"--to grammar" without --stage converts the input to a rule file as it stands.`,
		Example: `  automata compile examples/day.grammar
  automata compile examples/day.grammar -o day.json
  automata compile examples/day.grammar --stage cnf --to grammar`,
		Args: arguments(1, 1),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.compile(ctx, args[0], f) }),
	}
	choiceFlag(cmd, &f.stage, "stage", "what to build (min-dfa unless given)", stageNames...)
	choiceFlag(cmd, &f.to, "to", "write the stage in this format", writerNames()...)
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to this file; its extension can stand for --to")
	cmd.Flags().BoolVar(&f.costs, "costs", false, "carry the costs on the transitions, which can take more states")
	cmd.Flags().BoolVar(&f.byStages, "by-stages", false, "reach min-dfa through every stage, not by the direct route")
	return cmd
}

func (a *app) compile(ctx context.Context, path string, f compileFlags) error {
	if f.to == "" && f.output != "" {
		extension := strings.ToLower(filepath.Ext(f.output))
		if f.to = writerFor(extension); f.to == "" {
			return fmt.Errorf(`the name %q does not tell the format; add --to with one of %s, or use "automata draw" for a picture`, f.output, strings.Join(writerNames(), ", "))
		}
	}
	job, err := a.load(ctx, path)
	if err != nil {
		return err
	}
	if f.to == "grammar" && f.stage == "" && job.Rules.Automaton == nil {
		return a.write(ctx, f.output, func(w io.Writer) error { return writeText(w, job.Rules.String()) })
	}
	job, s, err := a.stage(ctx, job, f)
	if err != nil {
		return err
	}
	if f.to != "" {
		err = a.writeStage(ctx, job, s, f)
	}
	if err == nil && (f.to == "" || a.json && f.output != "" && f.output != "-") {
		err = a.summarize(ctx, job, s)
	}
	if err == nil && s.empty {
		return a.noWords(ctx, job)
	}
	return err
}

// stage builds what the flags ask for, and returns the job that built it.
func (a *app) stage(ctx context.Context, job pipeline.Job, f compileFlags) (pipeline.Job, *stage, error) {
	deterministic := f.stage == "" || strings.HasSuffix(f.stage, "dfa")
	if f.costs && !job.HasLength() && (deterministic || len(job.Rules.Costs) > 0) && job.Rules.HasCosts() {
		return job, nil, fmt.Errorf("%w, and --costs needs one", pipeline.ErrNoLength)
	}
	if f.costs || f.stage == "cnf" || f.stage == "acyclic" || f.stage == "pda" {
		job = job.WithCosts()
	}
	s, err := buildStage(ctx, job, f.stage, f.byStages)
	if s == nil && (deterministic || strings.HasSuffix(f.stage, "nfa")) {
		err = adviseGrammar(err)
	}
	return job, s, err
}

type compileResult struct {
	States      int     `json:"states"`
	Transitions int     `json:"transitions"`
	Words       *string `json:"words"` // null if counting is out of reach
	Length      *int    `json:"length"`
	Symbols     int     `json:"symbols"`
	Forms       string  `json:"forms,omitempty"`
}

func (a *app) summarize(ctx context.Context, job pipeline.Job, s *stage) error {
	result := compileResult{States: s.states, Transitions: s.transitions, Symbols: job.Rules.Alphabet.Len()}
	counted := s
	if s.count == nil { // only a deterministic automaton can be counted
		var err error
		counted, err = buildStage(ctx, job.WithoutCosts().Modest(), "min-dfa", false)
		if err != nil && !pipeline.IsLimit(err) && !errors.Is(err, pipeline.ErrNoLength) {
			return err
		}
	}
	if counted != nil {
		result.Words, s.empty = new(decimal(counted.count())), counted.empty
	}
	words := "of any length"
	if job.HasLength() {
		result.Length, words = &job.Rules.Length, fmt.Sprintf("of length %d", job.Rules.Length)
	}
	if s.automaton == nil && job.Rules.Grammar != nil {
		result.Forms = job.Rules.Grammar.Classify().String()
	}
	if a.json {
		return printJSON(a, result)
	}
	fmt.Fprintf(a.stdout, "%s: %s for words %s\n", job.Rules.Name, s.title, words)
	rows := [][2]string{{s.units[0], grouped(strconv.Itoa(s.states))}, {s.units[1], grouped(strconv.Itoa(s.transitions))}}
	if result.Words != nil {
		rows = append(rows, [2]string{"words", grouped(*result.Words)})
	}
	if result.Forms != "" {
		rows = append(rows, [2]string{"as written", result.Forms})
	}
	for _, row := range rows {
		fmt.Fprintf(a.stdout, "  %-14s%s\n", row[0], row[1])
	}
	return nil
}
