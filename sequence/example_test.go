package sequence_test

import (
	"context"
	"fmt"
	"log"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/sequence"
)

// Any three days have exactly one off, and the first day is not.
func Example() {
	const work, off = 0, 1
	ctx := context.Background()
	m := model.New()
	e := engine.New(m)
	days := m.NewVars("day", 7, model.Range(work, off))
	m.Add(model.Clause{m.Equal(days[0], work)})
	if err := sequence.Sequence(days, model.Values(off), 1, 1, 3).Post(ctx, e, limit.Budget{}); err != nil {
		log.Fatal(err)
	}
	for week, err := range e.Solutions(ctx, engine.Search{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(week)
	}
	// Output:
	// [0 0 1 0 0 1 0]
	// [0 1 0 0 1 0 0]
}

// No two days should have more than 14 hours, but each of these needs at least 8.
func ExampleSoft() {
	ctx := context.Background()
	m := model.New()
	e := engine.New(m)
	hours := m.NewVars("hours", 4, model.Range(8, 12))
	overtime := m.NewVar("overtime", model.Range(0, 7))
	rule := sequence.SlidingSum(hours, sequence.Windows(len(hours), 0, 14, 2))
	if err := rule.Post(ctx, e, limit.Budget{}, sequence.Soft(overtime)); err != nil {
		log.Fatal(err)
	}
	if _, err := e.Propagate(ctx); err != nil {
		log.Fatal(err)
	}
	fmt.Println("overtime at least", e.Min(overtime))
	fmt.Println("hours at most", e.Max(hours[0]), e.Max(hours[1]), e.Max(hours[2]), e.Max(hours[3]))
	// Output:
	// overtime at least 6
	// hours at most 9 8 8 9
}
