package automata_test

import (
	"context"
	"fmt"
	"log"
	"sync"
	"testing"

	"github.com/automata/automata"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/regular"
)

func ExampleCompile() {
	ctx, budget := context.Background(), limit.Budget{}
	rules, err := automata.Load(ctx, "examples/day.grammar", budget)
	if err != nil {
		log.Fatal(err)
	}
	a, err := automata.Compile(ctx, rules, budget)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.States(), "states for", a.Count(), "days")
	// Output: 8124 states for 1002592 days
}

// Two people share five days, so that exactly one of them works on each.
func ExamplePost() {
	ctx, budget := context.Background(), limit.Budget{}
	rules, err := automata.Parse(ctx, "length 5\nalphabet off on\nrequire stretch(on, 2..3)", budget)
	if err != nil {
		log.Fatal(err)
	}
	a, err := automata.Compile(ctx, rules, budget)
	if err != nil {
		log.Fatal(err)
	}
	m := model.New()
	first, second := m.NewVars("first", 5, model.Range(0, 1)), m.NewVars("second", 5, model.Range(0, 1))
	for day := range 5 {
		m.Add(model.Linear{Terms: model.Sum(first[day], second[day]), Op: model.EQ, RHS: 1})
	}
	e := engine.New(m)
	if err := automata.Post(ctx, e, a, first, second); err != nil {
		log.Fatal(err)
	}
	for days, err := range e.Solutions(ctx, engine.Search{Vars: first}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(days)
	}
	// Output:
	// [0 0 0 1 1]
	// [0 0 1 1 1]
	// [1 1 0 0 0]
	// [1 1 1 0 0]
}

// This test is for the race detector.
func TestManyEnginesShareOneAutomaton(t *testing.T) {
	ctx, budget := t.Context(), limit.Budget{}
	rules, err := automata.Load(ctx, "examples/day.grammar", budget)
	if err != nil {
		t.Fatal(err)
	}
	rules.Length = 50
	a, err := automata.CompileWithCosts(ctx, rules, budget)
	if err != nil {
		t.Fatal(err)
	}
	shared, err := regular.Compile(ctx, a, a.Length(), budget)
	if err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			m := model.New()
			e, row := engine.New(m), m.NewVars("slot", a.Length(), model.Range(0, 4))
			options := []regular.Option{regular.CostAtMost(m.Const(100))}[:i%2]
			if err := shared.Post(ctx, e, row, options...); err != nil {
				t.Error(err)
			}
			found := int64(0)
			for _, err := range e.Solutions(ctx, engine.Search{Vars: row}) {
				if found++; err != nil {
					t.Error(err)
				}
			}
			if found != a.Count().Int64() {
				t.Errorf("%d solutions, want %v", found, a.Count())
			}
		})
	}
	group.Wait()
}
