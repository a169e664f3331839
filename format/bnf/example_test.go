package bnf_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/format/bnf"
	"github.com/automata/automata/limit"
)

func ExampleParse() {
	r, _ := bnf.Parse(context.Background(), "example", []byte("<a sum> ::= 1 | <a sum> + 1"), limit.Budget{})
	fmt.Print(r)
	// Output:
	// alphabet 1 "+"
	//
	// a_sum -> 1 | a_sum "+" 1
}
