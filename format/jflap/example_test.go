package jflap_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/format/jflap"
	"github.com/automata/automata/limit"
)

func ExampleParse() {
	r, _ := jflap.Parse(context.Background(), "example", []byte("<structure><type>grammar</type><production><left>S</left><right>aS</right></production><production><left>S</left><right/></production></structure>"), limit.Budget{})
	fmt.Print(r)
	// Output:
	// alphabet a
	//
	// S -> a S | ε
}
