// Pentomino tiles a board with one REGULAR constraint for each tile, each over the
// whole board (Lagerkvist and Pesant, "Modeling Irregular Shape Placement Problems
// with Regular Constraints").
//
//	go run ./examples/pentomino examples/pentomino/testdata/small.dzn
//
// The file is in the format of the MiniZinc benchmarks. The board has width×height
// cells with the values filled to ntiles+1, where ntiles+1 marks the last cell of
// each row. Each row of tiles gives a DFA's states, symbols, first and last final
// state, and the offset of its table in dfa. States count from 1, and 0 is no move.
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
	letters    = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	tileFields = 5
	maxSide    = 100
)

func main() { puzzle.Main("pentomino", build) }

func build(ctx context.Context, data puzzle.Data) (puzzle.Puzzle, error) {
	width, errWidth := data.Int("width", maxSide)
	height, errHeight := data.Int("height", maxSide)
	count, errCount := data.Int("ntiles", len(letters))
	first, errFirst := data.Int("filled", len(letters))
	if err := errors.Join(errWidth, errHeight, errCount, errFirst); err != nil {
		return puzzle.Puzzle{}, err
	}
	tiles, err := data.Array("tiles", count*tileFields)
	if err != nil {
		return puzzle.Puzzle{}, err
	}

	// The file's value v is symbol v-1, so the end of a row is symbol count.
	e := engine.New(model.New())
	board := make([]model.Var, width*height)
	for i := range board {
		if i%width == width-1 {
			board[i] = e.Model().Const(count)
		} else {
			board[i] = e.Model().NewVar(fmt.Sprint("cell", i+1), model.Range(first-1, count-1))
		}
	}
	for i := range count {
		if err := postTile(ctx, e, board, tiles[i*tileFields:], data["dfa"]); err != nil {
			return puzzle.Puzzle{}, fmt.Errorf("tile %d: %w", i+1, err)
		}
	}
	return puzzle.Puzzle{
		Engine: e,
		Search: engine.Search{Vars: board},
		Draw:   func(solution []int) string { return draw(solution, width) },
	}, nil
}

func postTile(ctx context.Context, e *engine.Engine, board []model.Var, tile, tables []int) error {
	a, err := automaton(tile, tables)
	if err != nil {
		return err
	}
	rule, err := regular.Compile(ctx, a, len(board), limit.Budget{})
	if err != nil {
		return err
	}
	return rule.Post(ctx, e, board)
}

func automaton(tile, tables []int) (*nfa.Automaton, error) {
	states, symbols, firstFinal, lastFinal, offset := tile[0], tile[1], tile[2], tile[3], tile[4]
	if states < 1 || symbols < 1 || offset < 0 || states > (len(tables)-offset)/symbols {
		return nil, fmt.Errorf("dfa has no table of %d states and %d symbols at offset %d", states, symbols, offset)
	}
	if firstFinal < 1 || lastFinal > states {
		return nil, fmt.Errorf("the final states %d to %d are not among its %d", firstFinal, lastFinal, states)
	}
	b := nfa.NewBuilder(alphabet.Numbers(symbols))
	for i, to := range tables[offset:][:states*symbols] {
		if to < 0 || to > states {
			return nil, fmt.Errorf("element %d of dfa is %d, not from 0 to %d", offset+i+1, to, states)
		}
		if to > 0 {
			b.AddEdge(nfa.State(i/symbols), nfa.Edge{Symbol: alphabet.Symbol(i % symbols), To: nfa.State(to - 1)})
		}
	}
	for q := firstFinal; q <= lastFinal; q++ {
		b.SetFinal(nfa.State(q-1), 0)
	}
	return b.Build()
}

func draw(solution []int, width int) string {
	var picture strings.Builder
	for row := range slices.Chunk(solution, width) {
		for _, tile := range row[:width-1] {
			picture.WriteByte(letters[tile])
		}
		picture.WriteByte('\n')
	}
	return picture.String()
}
