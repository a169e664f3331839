// Package saved writes an automaton as JSON and reads it back. The format is
// described in docs/saved.md; every later release reads what an earlier one wrote.
package saved

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/rules"
)

const (
	formatName = "automata"
	version    = 1
)

// A costLine is a [rules.Cost]. A range with one number has no upper end.
type costLine struct {
	Amount    int64             `json:"amount"`
	Positions [][]int           `json:"positions"`
	Symbols   []alphabet.Symbol `json:"symbols"`
}

// Write saves the Automaton, Length and Costs of r, which must have no other part.
func Write(w io.Writer, r *rules.Rules) error {
	a := r.Automaton
	if a == nil || r.Grammar != nil || len(r.At) > 0 {
		return errors.New("only rules that are compiled to an automaton can be saved as JSON")
	}
	out := bufio.NewWriter(w)
	names, _ := json.Marshal(append([]string{}, a.Alphabet().Names()...)) // strings always encode
	fmt.Fprintf(out, "{\n  \"format\": %q,\n  \"version\": %d,\n  \"alphabet\": %s,\n", formatName, version, names)
	if r.Length != rules.AnyLength {
		fmt.Fprintf(out, "  \"length\": %d,\n", r.Length)
	}
	if len(r.Costs) > 0 {
		lines, _ := json.Marshal(costLines(r.Costs)) // so do numbers
		fmt.Fprintf(out, "  \"costs\": %s,\n", lines)
	}
	fmt.Fprintf(out, "  \"states\": %d,\n", a.States())
	finals := rows{out: out, name: "final"}
	for q := range nfa.State(a.States()) {
		if a.IsFinal(q) {
			finals.add(a.FinalCost(q), int32(q))
		}
	}
	finals.end(",\n")
	transitions := rows{out: out, name: "transitions"}
	for q, e := range a.All() {
		transitions.add(e.Cost, int32(q), int32(e.Symbol), int32(e.To))
	}
	transitions.end("\n}\n")
	return out.Flush()
}

func costLines(costs []rules.Cost) []costLine {
	lines := make([]costLine, len(costs))
	for i, c := range costs {
		lines[i] = costLine{c.Amount, [][]int{}, append([]alphabet.Symbol{}, c.Symbols.Symbols()...)}
		for _, span := range c.Positions {
			ends := []int{span.Min, span.Max}
			if span.Max >= cfg.Unbounded {
				ends = ends[:1]
			}
			lines[i].Positions = append(lines[i].Positions, ends)
		}
	}
	return lines
}

// rows writes a list of short lists of numbers, one to a line.
type rows struct {
	out   *bufio.Writer
	name  string
	begun bool
}

// add writes the numbers, and then the cost unless it is 0.
func (r *rows) add(cost int64, numbers ...int32) {
	line := append(r.out.AvailableBuffer(), ",\n    ["...)
	if !r.begun {
		line, r.begun = fmt.Appendf(line[:0], "  %q: [\n    [", r.name), true
	}
	for _, n := range numbers {
		line = append(strconv.AppendInt(line, int64(n), 10), ',')
	}
	if cost != 0 {
		line = append(strconv.AppendInt(line, cost, 10), ',')
	}
	r.out.Write(append(line[:len(line)-1], ']'))
}

func (r *rows) end(after string) {
	if r.begun {
		r.out.WriteString("\n  ]" + after)
	} else {
		fmt.Fprintf(r.out, "  %q: []%s", r.name, after)
	}
}
