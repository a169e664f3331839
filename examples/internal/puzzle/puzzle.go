// Package puzzle is what the puzzle examples share: reading a MiniZinc data file,
// searching for one solution, and reporting.
package puzzle

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
)

// A Puzzle is a posted problem.
type Puzzle struct {
	Engine *engine.Engine
	Search engine.Search
	Draw   func(solution []int) string
}

// A Builder posts the puzzle that data describes.
type Builder func(ctx context.Context, data Data) (Puzzle, error)

// ErrNoSolution reports a puzzle that cannot be solved.
var ErrNoSolution = errors.New("the puzzle has no solution")

// Main solves the file that the command line names. It exits with 1 if there is
// no solution, and with 2 on bad input.
func Main(name string, build Builder) {
	if len(os.Args) != 2 {
		fmt.Fprintf(os.Stderr, "usage: %s FILE.dzn\n", name)
		os.Exit(2)
	}
	if err := Solve(context.Background(), os.Stdout, os.Args[1], build); err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
		if errors.Is(err, ErrNoSolution) {
			os.Exit(1)
		}
		os.Exit(2)
	}
}

// Solve writes the first solution of the puzzle in a file, and then the failures
// met and the seconds spent on building automata, posting and searching.
func Solve(ctx context.Context, w io.Writer, path string, build Builder) error {
	file, err := text.ReadFile(path, limit.Budget{})
	if err != nil {
		return err
	}
	data, err := Parse(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	start := time.Now()
	p, err := build(ctx, data)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	picture, outcome := "", ErrNoSolution
	for solution, err := range p.Engine.Solutions(ctx, p.Search) {
		if err != nil {
			return err
		}
		picture, outcome = p.Draw(solution), nil
		break
	}
	_, err = fmt.Fprintf(w, "%sfailures=%d seconds=%.6f\n", picture, p.Engine.Stats().Failures, time.Since(start).Seconds())
	return errors.Join(outcome, err)
}
