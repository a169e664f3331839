package xcsp3_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/format/xcsp3"
	"github.com/automata/automata/internal/solvertest"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
)

func Example() {
	b := nfa.NewBuilder(alphabet.Numbers(2)) // the symbols alternate
	b.AddEdge(0, nfa.Edge{Symbol: 0, To: 1})
	b.AddEdge(1, nfa.Edge{Symbol: 1, To: 0})
	b.SetFinal(0, 0)
	a, _ := b.Build()

	m := model.New()
	row := m.NewVars("x", 6, model.Range(1, 2))
	p, _ := xcsp3.Encode(context.Background(), m, row, xcsp3.Regular(a), limit.Budget{})
	_ = p.Write(os.Stdout)
	// Output:
	// <instance format="XCSP3" type="CSP">
	//   <variables>
	//     <array id="x" size="[6]"> 1..2 </array>
	//   </variables>
	//   <constraints>
	//     <regular>
	//       <list> x[] </list>
	//       <transitions> (q0,1,q1)(q1,2,q0) </transitions>
	//       <start> q0 </start>
	//       <final> q0 </final>
	//     </regular>
	//   </constraints>
	// </instance>
}

func TestInstanceHasTheSolutionsOfTheModel(t *testing.T) {
	for seed := range 400 {
		m, _ := solvertest.Random(seed, false)
		p, err := xcsp3.Encode(t.Context(), m, nil, nil, limit.Budget{})
		if err != nil {
			t.Fatal(err)
		}
		var got [][]int
		for _, solution := range solvertest.XCSP3(t, solvertest.Text(t, p)) {
			values := make([]int, m.NumVars())
			for x := range values {
				values[x] = solution[fmt.Sprint("v", x)]
			}
			got = append(got, values)
		}
		if want := solvertest.Solutions(m); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
