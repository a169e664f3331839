package plain_test

import (
	"context"
	"fmt"

	"github.com/automata/automata/format/plain"
	"github.com/automata/automata/limit"
)

func ExampleParse() {
	r, _ := plain.Parse(context.Background(), "example", []byte("bond -> #\nbond -> ="), limit.Budget{})
	fmt.Print(r)
	// Output:
	// alphabet "#" "="
	//
	// bond -> "#" | "="
}
