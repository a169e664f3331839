package cli

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/pipeline"
)

func init() { commands = append(commands, sampleCommand) }

func sampleCommand(a *app) *cobra.Command {
	var l listing
	var seed int64
	cmd := &cobra.Command{
		Use:   "sample FILE",
		Short: "Draw words at random",
		Long: `Sample draws words so that each is exactly as likely as any other. If the automaton
is out of reach it draws derivations from the grammar instead, and says so.`,
		Example: "  automata sample examples/day.grammar --count 3 --seed 7 --runs",
		Args:    arguments(1, 1),
		RunE:    a.action(func(ctx context.Context, args []string) error { return a.sample(ctx, args[0], l, seed) }),
	}
	cmd.Flags().IntVarP(&l.most, "count", "k", 1, "how many words to draw")
	cmd.Flags().Int64Var(&seed, "seed", 1, "the same seed draws the same words")
	cmd.Flags().BoolVar(&l.runs, "runs", false, "write repeats short, as in rest{36}")
	return cmd
}

type sampler interface {
	Sample(*rand.Rand) (alphabet.Word, bool)
}

func (a *app) sample(ctx context.Context, path string, l listing, seed int64) error {
	if l.most < 0 {
		return fmt.Errorf("--count cannot be negative, and is %d", l.most)
	}
	job, err := a.load(ctx, path)
	if err != nil {
		return err
	}
	var source sampler
	automaton, err := job.Minimal(ctx)
	if err == nil {
		l.header = fmt.Sprintf(`"words":"%s","uniform_over":"words"`, automaton.Count())
		source, err = dfa.NewSampler(ctx, automaton, a.budget)
	} else if reached := err; pipeline.IsLimit(reached) && job.Rules.Grammar != nil {
		l.header = `"words":null,"uniform_over":"derivations"`
		if source, err = pipeline.Then(ctx, job, job.Graph, acyclic.NewSampler); err == nil {
			a.notef("%s: note: %v.\nSo this draw is uniform over derivations, not words: a word with several comes up more often.", job.Rules.Name, reached)
		}
	}
	if err != nil {
		return err
	}
	random, empty := rand.New(rand.NewPCG(uint64(seed), 0)), false
	l.symbols, l.words = job.Rules.Alphabet, func(yield func(alphabet.Word, error) bool) {
		for {
			w, ok := source.Sample(random)
			if empty = !ok; empty || !yield(w, nil) {
				return
			}
		}
	}
	if err = a.printWords(ctx, l); err == nil && empty {
		return a.noWords(ctx, job)
	}
	return err
}
