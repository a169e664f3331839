package att_test

import (
	"context"
	"os"

	"github.com/automata/automata/format/att"
	"github.com/automata/automata/limit"
)

func Example() {
	r, _ := att.Parse(context.Background(), "example", []byte("0 1 day\n0 1 night 3\n1"), att.Options{}, limit.Budget{})
	_ = att.Write(os.Stdout, r.Automaton)
	_ = att.WriteSymbols(os.Stdout, r.Alphabet)
	// Output:
	// 0	1	1	1
	// 0	1	2	2	3
	// 1
	// <eps>	0
	// day	1
	// night	2
}
