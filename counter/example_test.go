package counter_test

import (
	"context"
	"fmt"
	"log"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/counter"
	"github.com/automata/automata/limit"
)

func Example() {
	groups, err := counter.NGroup(alphabet.Numbers(2), alphabet.SetOf(1), cfg.Range{Max: cfg.Unbounded})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(groups.Check(alphabet.Word{1, 1, 0, 1, 1, 0, 1}))

	implied, _, err := groups.Implied(context.Background(), 10, limit.Budget{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range implied {
		fmt.Printf("i in %v: %v\n", c.Positions(), c)
	}
	// Output:
	// true [3] <nil>
	// i in 0..10: c[i] >= 0
	// i in 0..10: 2*c[i] <= i + 1
	// i in 0..10: if state[i] = outside: 2*c[i] <= i
	// i in 1..10: if state[i] = inside: c[i] >= 1
	// i in 1..10: c[i] >= c[i-1]
	// i in 1..10: c[i] <= c[i-1] + 1
	// i in 1..9: c[i+1] <= c[i-1] + 1
}
