package rules_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

func ExampleParse() {
	source := "alphabet work lunch\nDay -> work+ lnch work+"
	_, err := rules.Parse(context.Background(), "day.grammar", []byte(source), limit.Budget{})
	fmt.Println(err)
	// Output:
	// day.grammar:2:14: unknown symbol "lnch"; did you mean "lunch"?
	//   Day -> work+ lnch work+
	//                ^^^^
}
