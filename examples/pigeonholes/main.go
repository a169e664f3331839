// Pigeonholes proves that n pigeons do not fit in n-1 holes, under several methods
// for ALL-DIFFERENT, and prints how often the search failed under each.
//
//	go run ./examples/pigeonholes -n 8
//
// With -opb k it writes the problem under HI_k for a pseudo-Boolean solver instead,
// or under the clique if k is 0.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/automata/automata/counting"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/format/opb"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

const (
	maxPigeons = 100
	maxNodes   = 1_000_000 // the clique needs (n-1)! failures
)

func main() {
	n := flag.Int("n", 8, "the number of pigeons")
	width := flag.Int("opb", -1, "write OPB with intervals up to this width; 0 for the clique")
	flag.Parse()
	log.SetFlags(0)
	if err := run(context.Background(), os.Stdout, *n, *width); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, n, width int) error {
	if n < 2 || n > maxPigeons {
		return fmt.Errorf("-n is %d, not from 2 to %d", n, maxPigeons)
	}
	if width >= 0 {
		return write(ctx, w, n, width)
	}
	err := prove(ctx, w, n, "clique", upTo(0)...)
	for k := 1; k < n && err == nil; k += 2 {
		err = prove(ctx, w, n, fmt.Sprint("HI_", k), upTo(k)...)
	}
	if err != nil {
		return err
	}
	return prove(ctx, w, n, "matching")
}

// upTo chooses HI_k, or the clique for width 0.
func upTo(width int) []counting.Option {
	if width == 0 {
		return []counting.Option{counting.Using(counting.Clique)}
	}
	return []counting.Option{counting.Using(counting.BoundsIntervals), counting.MaxWidth(width)}
}

func pigeons(m *model.Model, n int) *counting.Constraint {
	return counting.AllDifferent(m.NewVars("hole", n, model.Range(1, n-1)))
}

func prove(ctx context.Context, w io.Writer, n int, name string, opts ...counting.Option) error {
	e := engine.New(model.New())
	if err := pigeons(e.Model(), n).Post(ctx, e, limit.Budget{}, opts...); err != nil {
		return err
	}
	for holes, err := range e.Solutions(ctx, engine.Search{MaxNodes: maxNodes}) {
		switch {
		case errors.Is(err, engine.ErrNodeLimit):
			fmt.Fprintf(w, "%-8s gave up after %d nodes\n", name, maxNodes)
			return nil
		case err != nil:
			return err
		}
		return fmt.Errorf("%s put the pigeons in %v", name, holes)
	}
	fmt.Fprintf(w, "%-8s failures=%d\n", name, e.Stats().Failures)
	return nil
}

func write(ctx context.Context, w io.Writer, n, width int) error {
	m := model.New()
	if err := pigeons(m, n).Decompose(ctx, m, limit.Budget{}, upTo(width)...); err != nil {
		return err
	}
	problem, err := opb.Encode(ctx, m, nil, limit.Budget{})
	if err != nil {
		return err
	}
	return problem.Write(w)
}
