package grammar_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/grammar"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// Six balanced brackets, of which the third closes (1). Here must panics on an error.
func Example() {
	ctx, b := context.Background(), limit.Budget{}
	s := cfg.Name("S")
	brackets := must(cfg.New(nil, "S", cfg.Rule{Head: "S", Body: cfg.Alt(cfg.Seq(), cfg.Seq(cfg.OneOf("("), s, cfg.OneOf(")"), s))}))
	table := must(acyclic.NewTable(ctx, must(cnf.Normalize(ctx, brackets, b)), brackets.Alphabet().Domains(6), b))
	rule := must(grammar.Compile(ctx, must(acyclic.NewGraph(ctx, table, b)), b))

	m := model.New()
	e := engine.New(m)
	row := m.NewVars("x", 6, model.Range(0, 1))
	if err := rule.Post(ctx, e, row); err != nil {
		panic(err)
	}
	m.Add(model.Clause{m.Equal(row[2], 1)})
	for word, err := range e.Solutions(ctx, engine.Search{}) {
		fmt.Println(word, err)
	}
	// Output:
	// [0 0 1 0 1 1] <nil>
	// [0 0 1 1 0 1] <nil>
}
