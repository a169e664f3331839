package dimacs_test

import (
	"context"
	"fmt"
	"os"
	"testing"

	"github.com/automata/automata/format/dimacs"
	"github.com/automata/automata/internal/solvertest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

func Example() {
	m := model.New()
	x := m.NewVars("x", 2, model.Range(1, 2))
	m.Add(model.Clause{m.Equal(x[0], 2), m.Equal(x[1], 2)})
	p, _ := dimacs.Encode(context.Background(), m, x, limit.Budget{})
	_ = p.Write(os.Stdout)
	fmt.Println(p.Values([]int{1, -2, -3, 4})[:2])
	// Output:
	// p cnf 4 5
	// 1 2 0
	// -1 -2 0
	// 3 4 0
	// -3 -4 0
	// 2 4 0
	// [1 2]
}

func TestCaDiCaLFindsASolution(t *testing.T) {
	for seed := range 80 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m, direct := solvertest.Random(seed, false)
			p, err := dimacs.Encode(t.Context(), m, direct, limit.Budget{})
			if err != nil {
				t.Fatal(err)
			}
			var values, literals []int
			if answer := solvertest.Competition(t, "cadical", "p.cnf", solvertest.Text(t, p)); answer != nil {
				for literal := range answer.Values {
					literals = append(literals, solvertest.Number(t, literal))
				}
				values = p.Values(literals)
			}
			solvertest.CheckBest(t, m, values)
		})
	}
}

func TestRefusesAnObjective(t *testing.T) {
	m, _ := solvertest.Random(1, true)
	if _, err := dimacs.Encode(t.Context(), m, nil, limit.Budget{}); err == nil {
		t.Error("the objective was dropped in silence")
	}
}
