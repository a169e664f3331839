// Nurses makes a four-week roster with REGULAR, SEQUENCE and GCC together.
//
//	go run ./examples/nurses
//
// An automaton keeps the order of each nurse's shifts. The rules that count over a
// week or two would multiply its states, so they stand beside it as SEQUENCE
// constraints. A GCC staffs each day.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/automata/automata"
	"github.com/automata/automata/counting"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/sequence"
)

const nurses = 8

// The symbols, in the order of the alphabet below, and their letters in the roster.
const (
	off = iota
	day
	night

	letters = ".DN"
)

const rules = `
length 28
alphabet off day night
require "nights come in runs of 2 to 4": stretch(night, 2..4)
require "days come in runs of 2 to 5":   stretch(day, 2..5)
forbid  "day straight after night":      .* night day .*
`

var demand = []counting.Count{{Value: day, Min: 3, Max: 4}, {Value: night, Min: 2, Max: 2}}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// run prints a roster, one nurse a line.
func run(ctx context.Context, w io.Writer) error {
	parsed, err := automata.Parse(ctx, rules, limit.Budget{})
	if err != nil {
		return err
	}
	order, err := automata.Compile(ctx, parsed, limit.Budget{})
	if err != nil {
		return err
	}
	m := model.New()
	e := engine.New(m)
	rows, columns := make([][]model.Var, nurses), make([][]model.Var, order.Length())
	for i := range rows {
		rows[i] = m.NewVars(fmt.Sprint("nurse", i+1), len(columns), model.Range(off, night))
		for d, x := range rows[i] {
			columns[d] = append(columns[d], x)
		}
		if err := errors.Join(
			automata.Post(ctx, e, order, rows[i]),
			sequence.Sequence(rows[i], model.Values(off), 2, 3, 7).Post(ctx, e, limit.Budget{}),
			sequence.Sequence(rows[i], model.Values(night), 0, 5, 14).Post(ctx, e, limit.Budget{}),
		); err != nil {
			return err
		}
	}
	for _, column := range columns {
		if err := counting.GCC(column, demand).Post(ctx, e, limit.Budget{}); err != nil {
			return err
		}
	}
	for _, err := range e.Solutions(ctx, engine.Search{VarOrder: engine.DomWDeg, ValueOrder: engine.RandomValue, Restart: 50}) {
		if err != nil {
			return err
		}
		for _, row := range rows {
			for _, x := range row {
				fmt.Fprintf(w, "%c", letters[e.Min(x)])
			}
			fmt.Fprintln(w)
		}
		return nil
	}
	return errors.New("no roster keeps the rules")
}
