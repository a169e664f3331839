package format_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/format"
	"github.com/automata/automata/limit"
)

func ExampleParse() {
	r, _ := format.Parse(context.Background(), "digits.txt", []byte("<digit> ::= 0|1"), format.Options{}, limit.Budget{})
	fmt.Print(r)
	// Output:
	// alphabet 0 1
	//
	// digit -> 0 | 1
}
