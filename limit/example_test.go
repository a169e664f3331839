package limit_test

import (
	"errors"
	"fmt"

	"github.com/automata/automata/limit"
)

func Example() {
	err := limit.Budget{States: 1000}.Check(limit.States, 5000, "the automaton")
	if reached := (*limit.Error)(nil); errors.As(err, &reached) {
		fmt.Printf("%s: %v\n", reached.Kind, err)
	}
	// Output: states: the automaton needs more than the limit of 1000 states
}
