// Nonogram solves a nonogram with one REGULAR constraint for each row and column.
//
//	go run ./examples/nonogram examples/nonogram/testdata/heart.dzn
//
// The file is in the format of the MiniZinc benchmarks: X columns, Y rows, and in
// rows and cols a clue of maxlen numbers for each line. A clue has a 1 for each
// filled cell and a 0 between blocks, and is padded with -1.
package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/examples/internal/puzzle"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/regular"
)

const (
	empty  = 0
	filled = 1
	pad    = -1

	maxSide = 200
)

var symbols = alphabet.Numbers(2)

func main() { puzzle.Main("nonogram", build) }

func build(ctx context.Context, data puzzle.Data) (puzzle.Puzzle, error) {
	width, errX := data.Int("X", maxSide)
	height, errY := data.Int("Y", maxSide)
	clueLen, errLen := data.Int("maxlen", 2*maxSide)
	if err := errors.Join(errX, errY, errLen); err != nil {
		return puzzle.Puzzle{}, err
	}
	rows, errRows := data.Array("rows", height*clueLen)
	cols, errCols := data.Array("cols", width*clueLen)
	if err := errors.Join(errRows, errCols); err != nil {
		return puzzle.Puzzle{}, err
	}

	e := engine.New(model.New())
	cells := e.Model().NewVars("cell", width*height, model.Range(empty, filled))
	for y := range height {
		if err := postLine(ctx, e, cells[y*width:][:width], rows[y*clueLen:][:clueLen]); err != nil {
			return puzzle.Puzzle{}, fmt.Errorf("row %d: %w", y+1, err)
		}
	}
	for x := range width {
		column := make([]model.Var, height)
		for y := range column {
			column[y] = cells[y*width+x]
		}
		if err := postLine(ctx, e, column, cols[x*clueLen:][:clueLen]); err != nil {
			return puzzle.Puzzle{}, fmt.Errorf("column %d: %w", x+1, err)
		}
	}
	return puzzle.Puzzle{
		Engine: e,
		Search: engine.Search{Vars: cells, ValueOrder: engine.MaxValue},
		Draw:   func(solution []int) string { return draw(solution, width) },
	}, nil
}

func postLine(ctx context.Context, e *engine.Engine, line []model.Var, clue []int) error {
	a, err := automaton(clue)
	if err != nil {
		return err
	}
	rule, err := regular.Compile(ctx, a, len(line), limit.Budget{})
	if err != nil {
		return err
	}
	return rule.Post(ctx, e, line)
}

// automaton returns a chain of states that spells the clue, and that may wait on
// empty cells before, between and after the blocks.
func automaton(clue []int) (*nfa.Automaton, error) {
	b := nfa.NewBuilder(symbols)
	q, previous := b.AddState(), empty
	b.AddEdge(q, nfa.Edge{Symbol: empty, To: q})
	for _, cell := range append(slices.Clip(clue), empty) {
		if cell < pad || cell > filled {
			return nil, fmt.Errorf("the clue has %d, where only 1, 0 and -1 are allowed", cell)
		}
		if cell == pad || cell == empty && previous == empty {
			continue
		}
		next := b.AddState()
		b.AddEdge(q, nfa.Edge{Symbol: alphabet.Symbol(cell), To: next})
		if cell == empty {
			b.AddEdge(next, nfa.Edge{Symbol: empty, To: next})
		}
		q, previous = next, cell
	}
	// The line may end with its last block, or after it.
	b.SetFinal(q, 0)
	b.SetFinal(max(q-1, 0), 0)
	return b.Build()
}

func draw(solution []int, width int) string {
	var picture strings.Builder
	for row := range slices.Chunk(solution, width) {
		for _, cell := range row {
			picture.WriteByte(".#"[cell])
		}
		picture.WriteByte('\n')
	}
	return picture.String()
}
