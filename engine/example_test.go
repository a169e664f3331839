package engine_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

func Example() {
	m := model.New()
	x := m.NewVars("x", 3, model.Range(0, 2))
	m.Add(model.Linear{Terms: model.Sum(x...), Op: model.EQ, RHS: 4})
	m.Add(model.Clause{m.Equal(x[0], 0), m.Equal(x[2], 0)})

	for solution, err := range engine.New(m).Solutions(context.Background(), engine.Search{}) {
		fmt.Println(solution, err)
	}
	// Output:
	// [0 2 2] <nil>
	// [2 2 0] <nil>
}

func ExampleEngine_Optimize() {
	m := model.New()
	x, y := m.NewVar("x", model.Range(0, 9)), m.NewVar("y", model.Range(0, 9))
	profit := m.NewVar("profit", model.Range(0, 1_000_000))
	m.Add(model.Linear{Terms: []model.Term{{Coef: 3, Var: x}, {Coef: 5, Var: y}}, Op: model.LE, RHS: 19})
	m.Add(model.Linear{Terms: []model.Term{{Coef: 4, Var: x}, {Coef: 7, Var: y}, {Coef: -1, Var: profit}}, Op: model.EQ})
	m.Maximize(profit)

	var best []int
	for solution, err := range engine.New(m).Optimize(context.Background(), engine.Search{}) {
		if err != nil {
			fmt.Println(err)
			return
		}
		best = solution
	}
	fmt.Println(best)
	// Output: [3 2 26]
}

// less is the constraint x < y.
type less struct{ x, y model.Var }

func (p less) Propagate(e *engine.Engine) bool {
	if e.Max(p.x) < e.Min(p.y) {
		e.Entail()
		return true
	}
	return e.SetMax(p.x, e.Max(p.y)-1) && e.SetMin(p.y, e.Min(p.x)+1)
}

func ExamplePropagator() {
	m := model.New()
	x, y := m.NewVar("x", model.Range(2, 9)), m.NewVar("y", model.Range(0, 5))
	e := engine.New(m)
	e.Post(less{x, y}, engine.Watch{Bounds: []model.Var{x, y}, Priority: engine.Fast})

	ok, err := e.Propagate(context.Background())
	fmt.Println(ok, err, e.Max(x), e.Min(y))
	// Output: true <nil> 4 3
}
