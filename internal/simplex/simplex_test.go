package simplex

import (
	"math"
	"math/rand/v2"
	"testing"
)

type column struct {
	cost    float64
	entries []Entry
}

// certify checks the values and the duals against each other, by plain sums. If both
// are feasible and their objectives agree, both are optimal.
func certify(t *testing.T, p *LP, rows []Row, columns []column) {
	t.Helper()
	const tolerance = 1e-6
	activity, y := make([]float64, len(rows)), p.Duals()
	var primal, dual float64
	for c, col := range columns {
		reduced := col.cost
		for _, e := range col.entries {
			activity[e.Row] += e.Coef * p.Value(c)
			reduced -= e.Coef * y[e.Row]
		}
		if primal += col.cost * p.Value(c); p.Value(c) < -tolerance || reduced < -tolerance || math.Abs(reduced-p.Reduced(c)) > tolerance {
			t.Fatalf("column %d has the value %g and the reduced cost %g, given as %g", c, p.Value(c), reduced, p.Reduced(c))
		}
	}
	for i, r := range rows {
		excess := activity[i] - r.Target
		primal, dual = primal+max(excess*r.Over, -excess*r.Under), dual+y[i]*r.Target
		if y[i] > r.Under+tolerance || y[i] < -r.Over-tolerance || math.Abs(excess-p.Excess(i)) > tolerance {
			t.Fatalf("row %d has the dual %g and the excess %g, given as %g", i, y[i], excess, p.Excess(i))
		}
	}
	if math.Abs(primal-dual) > tolerance {
		t.Fatalf("the primal is %g and the dual %g", primal, dual)
	}
}

func TestRandomProgramsFromAnyStart(t *testing.T) {
	p := &LP{Spend: func(int) bool { return true }}
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		rows, sides := make([]Row, r.IntN(25)), []Side{}
		for i := range rows {
			rows[i] = Row{float64(r.IntN(5)), float64(r.IntN(20)), float64(r.IntN(3))}
			sides = append(sides, Side(r.IntN(3)))
		}
		p.Reset(rows)
		var columns []column
		for batch := range 3 {
			var hint []int
			for range r.IntN(30) {
				col := column{cost: float64(r.IntN(10))}
				for i := range rows {
					if r.IntN(2) == 0 {
						col.entries = append(col.entries, Entry{int32(i), float64(1 + r.IntN(5)/4)})
					}
				}
				hint, columns = append(hint, len(columns)), append(columns, col)
				p.Add(col.cost, col.entries)
			}
			if batch == 0 {
				p.Start(sides, hint)
			} else if len(rows) > 0 {
				rows[0].Under *= 3
				p.SetPrices(0, rows[0].Under, rows[0].Over)
			}
			if !p.Solve() {
				t.Fatalf("seed %d: no answer", seed)
			}
			certify(t, p, rows, columns)
		}
	}
}

func TestUnboundedProgramHasNoAnswer(t *testing.T) {
	p := &LP{Spend: func(int) bool { return true }}
	p.Reset([]Row{{Target: 1, Under: 1, Over: 1}})
	p.Add(-2, []Entry{{0, 1}})
	if p.Start([]Side{Below}, nil) && p.Solve() {
		t.Error("it has an answer")
	}
}
