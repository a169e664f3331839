package opb_test

import (
	"context"
	"fmt"
	"os"
	"testing"

	"github.com/automata/automata/format/opb"
	"github.com/automata/automata/internal/solvertest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

func Example() {
	m := model.New()
	vans := m.NewVar("vans", model.Range(0, 5))
	m.Add(model.Linear{Terms: []model.Term{{Coef: 4, Var: vans}}, Op: model.GE, RHS: 10})
	m.Minimize(vans)
	p, _ := opb.Encode(context.Background(), m, nil, limit.Budget{})
	_ = p.Write(os.Stdout)
	fmt.Println(p.Values(map[string]int{"x1": 1, "x2": 1}))
	// Output:
	// * #variable= 3 #constraint= 2
	// min: +1 x1 +2 x2 +4 x3 ;
	// -1 x1 -2 x2 -4 x3 >= -5 ;
	// +4 x1 +8 x2 +16 x3 >= 10 ;
	// [3]
}

func TestSolversFindTheOptimum(t *testing.T) {
	for _, solver := range []string{"clasp", "minisat+"} {
		for seed := range 80 {
			t.Run(fmt.Sprint(solver, seed), func(t *testing.T) {
				m, direct := solvertest.Random(seed, seed%5 > 0)
				p, err := opb.Encode(t.Context(), m, direct, limit.Budget{})
				if err != nil {
					t.Fatal(err)
				}
				var values []int
				if answer := solvertest.Competition(t, solver, "p.opb", solvertest.Text(t, p)); answer != nil {
					values = p.Values(answer.Values)
				}
				solvertest.CheckBest(t, m, values)
			})
		}
	}
}
