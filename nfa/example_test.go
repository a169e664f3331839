package nfa_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// The automaton accepts the words that end in 1, and charges 5 for each 0.
func ExampleUnfold() {
	bits := alphabet.Numbers(2)
	builder := nfa.NewBuilder(bits)
	start, end := builder.AddState(), builder.AddState()
	builder.AddEdge(start, nfa.Edge{Symbol: 0, To: start, Cost: 5})
	builder.AddEdge(start, nfa.Edge{Symbol: 1, To: start})
	builder.AddEdge(start, nfa.Edge{Symbol: 1, To: end})
	builder.SetFinal(end, 0)
	cyclic, _ := builder.Build()

	a, _ := nfa.Unfold(context.Background(), cyclic, bits.Domains(3), limit.Budget{})
	fmt.Println(a.States(), "states")
	fmt.Println(a.Cost(alphabet.Word{0, 0, 1}))
	// Output:
	// 4 states
	// 10 true
}
