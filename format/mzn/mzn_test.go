package mzn_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/automata/automata/format/mzn"
	"github.com/automata/automata/internal/solvertest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

func Example() {
	m := model.New()
	vans := m.NewVar("vans", model.Range(0, 9))
	m.Add(model.Linear{Terms: []model.Term{{Coef: 4, Var: vans}}, Op: model.GE, RHS: 10})
	m.Minimize(vans)
	p, _ := mzn.Encode(context.Background(), m, limit.Budget{})
	_ = p.Write(os.Stdout)
	// Output:
	// var 0..9: v0;
	// constraint sum([4 * v0]) >= 10;
	// var int: vans__0 = v0;
	// solve minimize vans__0;
	// output ["vans__0 = \(vans__0)\n"];
}

func TestGecodeFindsTheSolutions(t *testing.T) {
	for seed := range 20 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			m, _ := solvertest.Random(seed, seed%3 == 0)
			p, err := mzn.Encode(t.Context(), m, limit.Budget{})
			if err != nil {
				t.Fatal(err)
			}
			var values []int
			solutions := solvertest.MiniZinc(t, solvertest.Text(t, p))
			for _, solution := range solutions {
				printed := map[string]int{}
				for line := range strings.Lines(solution) {
					name, value, _ := strings.Cut(line, " = ")
					printed[name] = solvertest.Number(t, value)
				}
				if values = p.Values(printed); !m.Holds(values) {
					t.Fatalf("%v is no solution", values)
				}
			}
			solvertest.CheckBest(t, m, values)
			if _, optimises := m.Objective(); !optimises && len(solutions) != len(solvertest.Solutions(m)) {
				t.Errorf("%d solutions, want %d", len(solutions), len(solvertest.Solutions(m)))
			}
		})
	}
}
