package roster_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/automata/automata"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/roster"
)

func Example() {
	ctx, budget := context.Background(), limit.Budget{}
	rules, err := automata.Parse(ctx, "length 6\nDay -> off* desk{3,4} off*\ncost 1: desk", budget)
	if err != nil {
		log.Fatal(err)
	}
	words, err := automata.CompileWithCosts(ctx, rules, budget)
	if err != nil {
		log.Fatal(err)
	}
	demand, err := roster.ParseDemand("demand.csv", []byte("desk\n1\n1\n2\n2\n1\n1\n"), rules.Alphabet.Names(), rules.Length, budget)
	if err != nil {
		log.Fatal(err)
	}
	problem := &roster.Problem{Groups: []roster.Group{{Words: words.Layered, Max: roster.Unlimited}}, Demand: demand}
	result, err := roster.Solve(ctx, problem, budget)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Roster.Cost())
	if err := result.Roster.WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// optimal 8
	// person,cost,1,2,3,4,5,6
	// person 1,4,desk,desk,desk,desk,off,off
	// person 2,4,off,off,desk,desk,desk,desk
}
