// Queens places the fewest queens that occupy or attack every square of a board.
//
//	go run ./examples/queens -n 6
//
// Each square has a variable for the square of a queen that covers it, and
// ATMOSTNVALUE bounds how many different squares those are (Narodytska,
// "Reformulation of Global Constraints", §6.9.5.1).
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"slices"

	"github.com/automata/automata/counting"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

const maxSide = 8

func main() {
	n := flag.Int("n", 6, "the side of the board")
	flag.Parse()
	log.SetFlags(0)
	if err := run(context.Background(), os.Stdout, *n); err != nil {
		log.Fatal(err)
	}
}

// lines returns the squares from which a queen covers the given one.
func lines(n, square int) model.Domain {
	var from []int
	for other := range n * n {
		down, across := other/n-square/n, other%n-square%n
		if down == 0 || across == 0 || down == across || down == -across {
			from = append(from, other)
		}
	}
	return model.Values(from...)
}

// run prints a board with the fewest queens, trying one more at a time.
func run(ctx context.Context, w io.Writer, n int) error {
	if n < 1 || n > maxSide {
		return fmt.Errorf("-n is %d, not from 1 to %d", n, maxSide)
	}
	for queens := 1; ; queens++ {
		m := model.New()
		e := engine.New(m)
		covers := make([]model.Var, n*n)
		for square := range covers {
			covers[square] = m.NewVar(fmt.Sprint("square", square), lines(n, square))
		}
		if err := counting.AtMostNValue(covers, m.Const(queens)).Post(ctx, e, limit.Budget{}); err != nil {
			return err
		}
		for squares, err := range e.Solutions(ctx, engine.Search{VarOrder: engine.FirstFail}) {
			if err == nil {
				draw(w, n, squares)
			}
			return err
		}
	}
}

func draw(w io.Writer, n int, queens []int) {
	for square := range n * n {
		mark := "."
		if slices.Contains(queens, square) {
			mark = "Q"
		}
		if square%n == n-1 {
			mark += "\n"
		}
		fmt.Fprint(w, mark)
	}
}
