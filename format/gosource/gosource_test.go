package gosource_test

import (
	"fmt"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/format/gosource"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/regular"
)

func Example() {
	symbols, _ := alphabet.New("on", "off")
	b := nfa.NewBuilder(symbols) // the symbols alternate
	b.AddEdge(0, nfa.Edge{Symbol: 0, To: 1})
	b.AddEdge(1, nfa.Edge{Symbol: 1, To: 0})
	b.SetFinal(0, 0)
	a, _ := b.Build()

	source, _ := gosource.File{Name: "blink"}.Regular(a, gosource.AnyLength, regular.Propagator)
	for line := range strings.Lines(string(source)) {
		if strings.HasPrefix(line, "package") || strings.HasPrefix(line, "func") {
			fmt.Print(line)
		}
	}
	// Output:
	// package blink
	// func CheckBlink(word []int) (cost int64, ok bool) {
	// func PostBlink(ctx context.Context, e *engine.Engine, row []model.Var, opts ...regular.Option) error {
}
