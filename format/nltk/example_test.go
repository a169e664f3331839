package nltk_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/format/nltk"
	"github.com/automata/automata/limit"
)

func ExampleParse() {
	r, _ := nltk.Parse(context.Background(), "example", []byte("S -> 'heads' S [0.5] | 'tails' [0.5]"), limit.Budget{})
	fmt.Print(r)
	// Output:
	// alphabet heads tails
	//
	// S -> (heads S)@cost(693) | tails@cost(693)
}
