package cpsat_test

import (
	"os"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/format/cpsat"
	"github.com/automata/automata/nfa"
)

func Example() {
	symbols, _ := alphabet.New("on", "off")
	b := nfa.NewBuilder(symbols) // the symbols alternate
	b.AddEdge(0, nfa.Edge{Symbol: 0, To: 1})
	b.AddEdge(1, nfa.Edge{Symbol: 1, To: 0})
	b.SetFinal(0, 0)
	a, _ := b.Build()

	args, _ := cpsat.New(a)
	_ = args.WriteJSON(os.Stdout)
	// Output:
	// {"symbols":["on","off"],"length":null,"starting_state":0,"final_states":[0],"transition_triples":[[0,1,1],[1,2,0]]}
}
