package pattern_test

import (
	"context"
	"fmt"
	"log"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/pattern"
)

func Example() {
	const day, night, off = 0, 1, 2
	shifts, err := alphabet.New("day", "night", "off")
	if err != nil {
		log.Fatal(err)
	}
	nights, rest := alphabet.SetOf(night), alphabet.SetOf(off)
	rules := pattern.All(
		pattern.Stretch([]pattern.Run{{Symbols: nights, Length: cfg.Range{Min: 2, Max: 4}}}),
		pattern.Sequence(rest, cfg.Range{Min: 2, Max: cfg.Unbounded}, 7),
		pattern.Not(pattern.Concat(pattern.All(), pattern.Table(alphabet.Word{night, day}), pattern.All())),
	)
	week := alphabet.Word{day, day, day, off, off, night, night}
	for _, p := range []*pattern.Pattern{rules, rules.Wrap()} {
		a, err := pattern.CompileLayered(context.Background(), p, shifts, shifts.Domains(7), limit.Budget{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(a.Accepts(week))
	}
	// Output:
	// true
	// false
}
