package weighted_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/weighted"
)

// day returns the words of rest+ work{2,} rest+ at length 6, where work (1) costs 3.
// Here must panics on an error.
func day(ctx context.Context) *acyclic.Graph {
	b := limit.Budget{}
	rest := cfg.Repeat(cfg.OneOf("rest"), cfg.Range{Min: 1, Max: cfg.Unbounded})
	work := cfg.Repeat(cfg.Cost(cfg.OneOf("work"), 3), cfg.Range{Min: 2, Max: cfg.Unbounded})
	g := must(cnf.Normalize(ctx, must(cfg.New(nil, "Day", cfg.Rule{Head: "Day", Body: cfg.Seq(rest, work, rest)})), b))
	return must(acyclic.NewGraph(ctx, must(acyclic.NewTable(ctx, g, g.Alphabet().Domains(6), b)), b))
}

// The days that cost at most 9 and work in the second slot.
func Example() {
	ctx := context.Background()
	rule := must(weighted.Compile(ctx, day(ctx), limit.Budget{}))
	m := model.New()
	e := engine.New(m)
	slots, cost := m.NewVars("slot", 6, model.Range(0, 1)), m.NewVar("cost", model.Range(0, 9))
	if err := rule.Post(ctx, e, slots, cost); err != nil {
		panic(err)
	}
	m.Add(model.Clause{m.Equal(slots[1], 1)})
	for word, err := range e.Solutions(ctx, engine.Search{Vars: slots}) {
		fmt.Println(word, e.Min(cost), err)
	}
	// Output:
	// [0 1 1 0 0 0] 6 <nil>
	// [0 1 1 1 0 0] 9 <nil>
}

// A day that is a slot short, and has an unknown symbol.
func ExampleNearest() {
	ctx := context.Background()
	g := day(ctx)
	symbols := g.Grammar().Alphabet()
	repair := must(weighted.Nearest(ctx, g, alphabet.Word{1, -1, 1, 1, 0}, limit.Budget{}))
	fmt.Println(symbols.Format(repair.Word))
	for _, e := range repair.Edits {
		fmt.Println(e.Op, symbols.Name(e.Symbol), "at", e.Index)
	}
	// Output:
	// rest work work work work rest
	// insert rest at 0
	// substitute work at 1
}
