package diagram_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/automata/automata"
	"github.com/automata/automata/diagram"
	"github.com/automata/automata/limit"
)

func ExampleLayered() {
	ctx, b := context.Background(), limit.Budget{}
	r, _ := automata.Parse(ctx, "length 1\nS -> a | b", b)
	a, _ := automata.Compile(ctx, r, b)
	var dot strings.Builder
	_ = diagram.Layered(a.Layered).WriteDOT(&dot)
	fmt.Println(strings.Contains(dot.String(), `0 -> 1 [label="a, b"]`))
	// Output: true
}
