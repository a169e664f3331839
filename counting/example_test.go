package counting_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/automata/automata/counting"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// Two variables use up 1 and 3, which a matching sees and bounds do not.
func Example() {
	ctx := context.Background()
	for _, method := range []counting.Method{counting.Matching, counting.HallIntervals} {
		m := model.New()
		e := engine.New(m)
		vars := append(m.NewVars("x", 2, model.Values(1, 3)), m.NewVar("y", model.Range(1, 4)))
		if err := counting.AllDifferent(vars).Post(ctx, e, limit.Budget{}, counting.Using(method)); err != nil {
			log.Fatal(err)
		}
		if _, err := e.Propagate(ctx); err != nil {
			log.Fatal(err)
		}
		fmt.Println(method, slices.Collect(e.Values(vars[2])))
	}
	// Output:
	// Matching [2 4]
	// HallIntervals [1 2 3 4]
}

// Three people fill shift 0 twice and shift 1 once, at the least cost.
func ExampleCostGCC() {
	ctx := context.Background()
	m := model.New()
	e := engine.New(m)
	shifts, total := m.NewVars("shift", 3, model.Range(0, 1)), m.NewVar("total", model.Range(0, 100))
	prices := [][]int{{4, 9}, {3, 4}, {5, 8}}
	counts := []counting.Count{{Value: 0, Min: 2, Max: 2}, {Value: 1, Min: 1, Max: 1}}
	rule := counting.CostGCC(shifts, counts, func(i, shift int) int { return prices[i][shift] }, total)
	if err := rule.Post(ctx, e, limit.Budget{}); err != nil {
		log.Fatal(err)
	}
	for best, err := range e.Solutions(ctx, engine.Search{Vars: append([]model.Var{total}, shifts...)}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("cost", best[0], "shifts", best[1:])
		break
	}
	// Output: cost 13 shifts [0 1 0]
}
