// Carsequencing orders the cars on an assembly line so that no station is overloaded.
//
//	go run ./examples/carsequencing
//
// A GCC makes each class of car as often as it is ordered, and one SEQUENCE for each
// option spaces out the cars that have it. The ten cars are those of Dincbas, Simonis
// and Van Hentenryck (CSPLib problem 1).
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/automata/automata/counting"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/sequence"
)

// orders gives the number of cars of each class.
var orders = []int{1, 1, 2, 2, 2, 2}

// A station fits one option, to at most so many of any run of cars.
type station struct {
	most, run int
	classes   model.Domain // those that have the option
}

var stations = []station{
	{1, 2, model.Values(0, 4, 5)},
	{2, 3, model.Values(2, 3, 5)},
	{1, 3, model.Values(0, 4)},
	{2, 5, model.Values(0, 1, 3)},
	{1, 5, model.Values(2)},
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// run prints every line that works, as the classes of its cars.
func run(ctx context.Context, w io.Writer) error {
	var counts []counting.Count
	cars := 0
	for class, ordered := range orders {
		counts = append(counts, counting.Count{Value: class, Min: ordered, Max: ordered})
		cars += ordered
	}
	m := model.New()
	e := engine.New(m)
	line := m.NewVars("car", cars, model.Range(0, len(orders)-1))
	if err := counting.GCC(line, counts).Post(ctx, e, limit.Budget{}); err != nil {
		return err
	}
	for _, s := range stations {
		if err := sequence.Sequence(line, s.classes, 0, s.most, s.run).Post(ctx, e, limit.Budget{}); err != nil {
			return err
		}
	}
	for classes, err := range e.Solutions(ctx, engine.Search{}) {
		if err != nil {
			return err
		}
		fmt.Fprintln(w, classes)
	}
	return nil
}
