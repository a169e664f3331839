package regex_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/format/regex"
	"github.com/automata/automata/limit"
)

func ExampleParse() {
	r, _ := regex.Parse(context.Background(), "example", []byte("1{2,3} [2-3]*"), limit.Budget{})
	fmt.Print(r)
	// Output:
	// alphabet 1 2 3
	//
	// Word -> 1{2,3} [2 3]*
}
