package acyclic_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

func Example() {
	ctx, b := context.Background(), limit.Budget{}
	r, _ := rules.Parse(ctx, "example", []byte("S -> A B\nA -> A A | a\nB -> b"), b)
	g, _ := cnf.Normalize(ctx, r.Grammar, b)
	table, _ := acyclic.NewTable(ctx, g, r.Alphabet.Domains(3), b)
	graph, _ := acyclic.NewGraph(ctx, table, b)
	fmt.Print(graph)
	// Output:
	// alphabet a b
	//
	// S_1_3 -> A_1_2 B_3_1
	// A_1_2 -> A_1_1 A_2_1
	// B_3_1 -> b
	// A_1_1 -> a
	// A_2_1 -> a
}
