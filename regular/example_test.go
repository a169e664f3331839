package regular_test

import (
	"context"
	"fmt"
	"log"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/regular"
)

// Four days with no two nights (1) in a row, and two nights in all.
func Example() {
	b := nfa.NewBuilder(alphabet.Numbers(2))
	rested, tired := b.AddState(), b.AddState()
	b.AddEdge(rested, nfa.Edge{Symbol: 0, To: rested})
	b.AddEdge(rested, nfa.Edge{Symbol: 1, To: tired, Cost: 1})
	b.AddEdge(tired, nfa.Edge{Symbol: 0, To: rested})
	b.SetFinal(rested, 0)
	b.SetFinal(tired, 0)
	a, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	rule, err := regular.Compile(ctx, a, 4, limit.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	m := model.New()
	e := engine.New(m)
	days := m.NewVars("day", 4, model.Range(0, 1))
	if err := rule.Post(ctx, e, days, regular.CostEquals(m.Const(2))); err != nil {
		log.Fatal(err)
	}
	for word, err := range e.Solutions(ctx, engine.Search{}) {
		fmt.Println(word, err)
	}
	// Output:
	// [0 1 0 1] <nil>
	// [1 0 0 1] <nil>
	// [1 0 1 0] <nil>
}

// Three items in unlabelled bins: each partition comes once.
func ExamplePrecedence() {
	m := model.New()
	bins := m.NewVars("bin", 3, model.Range(0, 2))
	if err := regular.Precedence(context.Background(), m, bins, limit.Budget{}, []int{0, 1, 2}); err != nil {
		log.Fatal(err)
	}
	for partition, err := range engine.New(m).Solutions(context.Background(), engine.Search{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(partition)
	}
	// Output: [0 0 0][0 0 1][0 1 0][0 1 1][0 1 2]
}
