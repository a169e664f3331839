package lp_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/automata/automata/format/lp"
	"github.com/automata/automata/internal/solvertest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

func Example() {
	m := model.New()
	vans, cost := m.NewVar("vans", model.Range(0, 9)), m.NewVar("cost", model.Range(0, 999))
	m.Add(model.Linear{Terms: []model.Term{{Coef: 4, Var: vans}}, Op: model.GE, RHS: 10})
	m.Add(model.Linear{Terms: []model.Term{{Coef: 30, Var: vans}, {Coef: -1, Var: cost}}, Op: model.EQ})
	m.Minimize(cost)
	p, _ := lp.Encode(context.Background(), m, nil, limit.Budget{})
	_ = p.Write(os.Stdout)
	fmt.Println(p.Values(map[string]int{"vans": 3}))
	// Output:
	// Minimize
	//  obj: + 30 vans
	// Subject To
	//  c1: + 4 vans >= 10
	// Bounds
	//  0 <= vans <= 9
	// Generals
	//  vans
	// End
	// [3 90]
}

func TestCBCFindsTheOptimum(t *testing.T) {
	for seed := range 60 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m, direct := solvertest.Random(seed, seed%5 > 0)
			p, err := lp.Encode(t.Context(), m, direct, limit.Budget{})
			if err != nil {
				t.Fatal(err)
			}
			var values []int
			if answer := solvertest.CBC(t, solvertest.Text(t, p)); answer != nil {
				values = p.Values(answer.Values)
			}
			solvertest.CheckBest(t, m, values)
		})
	}
}

func TestRefusesNumbersThatWouldRound(t *testing.T) {
	m := model.New()
	x := m.NewVar("x", model.Range(0, model.MaxValue))
	m.Add(model.Implies{If: m.NewBool(), Then: model.Linear{Terms: model.Sum(x), Op: model.LE, RHS: 3}})
	if _, err := lp.Encode(t.Context(), m, nil, limit.Budget{}); err == nil || !strings.Contains(err.Error(), "2^53") {
		t.Errorf("got %v", err)
	}
}
