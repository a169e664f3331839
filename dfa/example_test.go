package dfa_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

func ExampleLayered_Words() {
	ctx, b, bits := context.Background(), limit.Budget{}, alphabet.Numbers(2)
	builder := nfa.NewBuilder(bits) // no two 1s in a row
	builder.AddEdge(0, nfa.Edge{Symbol: 0, To: 0})
	builder.AddEdge(0, nfa.Edge{Symbol: 1, To: 1})
	builder.AddEdge(1, nfa.Edge{Symbol: 0, To: 0})
	builder.SetFinal(0, 0)
	builder.SetFinal(1, 0)
	cyclic, _ := builder.Build()
	unfolded, _ := nfa.Unfold(ctx, cyclic, bits.Domains(2), b)

	a, _ := dfa.DeterminizeLayered(ctx, unfolded, b)
	for w := range a.Words() {
		fmt.Println(bits.Format(w))
	}
	fmt.Println(a.Count(), "words")
	// Output:
	// 0 0
	// 0 1
	// 1 0
	// 3 words
}
