package saved_test

import (
	"bytes"
	"context"
	"fmt"

	"github.com/automata/automata"
	"github.com/automata/automata/format/saved"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

func Example() {
	ctx, b := context.Background(), limit.Budget{}
	r, _ := automata.Parse(ctx, "length 4\nS -> a S b | ε", b)
	a, _ := automata.Compile(ctx, r, b)
	var file bytes.Buffer
	_ = saved.Write(&file, &rules.Rules{Length: a.Length(), Alphabet: a.Alphabet(), Automaton: &a.Automaton})
	back, _ := saved.Parse(ctx, "example", file.Bytes(), b)
	fmt.Println(back.Length, back.Automaton.Equal(&a.Automaton))
	// Output: 4 true
}
