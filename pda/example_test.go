package pda_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/cnf"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/pda"
	"github.com/automata/automata/rules"
)

func ExampleFromGrammar() {
	ctx, b := context.Background(), limit.Budget{}
	r, _ := rules.Parse(ctx, "example", []byte("S -> S S | a"), b)
	g, _ := cnf.Normalize(ctx, r.Grammar, b)
	p, _ := pda.FromGrammar(g)
	fmt.Print(p)
	// Output:
	// # read, pop → push; starts with S on the stack, accepts when it is empty
	// ε, S → S S
	// ε, S → a
	// a, a → ε
}
