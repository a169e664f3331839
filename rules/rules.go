// Package rules reads the rule file, which docs/rules.md describes. [Rules] is
// also what every other input format becomes.
package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/counter"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/pattern"
)

// AnyLength is the Length of rules that fix none.
const AnyLength = -1

// Rules describe a set of words, and what each costs. A word must pass every part.
type Rules struct {
	Name     string // of the file, for messages
	Length   int    // of the words, or AnyLength
	Alphabet *alphabet.Alphabet

	Grammar   *cfg.Grammar   // nil if there are no productions
	Automaton *nfa.Automaton // nil unless the input was an automaton
	At        []At
	Costs     []Cost

	Requirements []Requirement
	Counters     []Counter // the counter automata that the file defines or calls

	Warnings []*Error

	source []string // the let and counter statements
}

// A Requirement is a require or a forbid line.
type Requirement struct {
	Label   string // may be empty
	Line    int
	Text    string           // the statement in a rule file, which String prints
	Pattern *pattern.Pattern // the words that pass, for a forbid line too
}

// A Counter is a counter automaton, with its name or the call that made it.
type Counter struct {
	Name      string
	Line      int
	Automaton *counter.Automaton
}

// An Error is a fault or a warning at a place in a file. It has the fields File,
// Line and Column, and Err for the cause. Its text shows the line, with carets.
type Error = text.Error

// Positions is a set of positions, counted from 1.
type Positions []cfg.Range

// Has reports whether p holds a position.
func (p Positions) Has(position int) bool {
	return slices.ContainsFunc(p, func(r cfg.Range) bool { return r.Has(position) })
}

// String returns p as a rule file writes it.
func (p Positions) String() string {
	parts := make([]string, len(p))
	for i, r := range p {
		parts[i] = r.String()
	}
	return strings.Join(parts, ", ")
}

// An At line lets some positions take only some symbols.
type At struct {
	Positions Positions
	Symbols   alphabet.Set
	Line      int
}

// A Cost line charges for each use of some symbols at some positions.
type Cost struct {
	Amount    int64
	Positions Positions
	Symbols   alphabet.Set
}

// Domains returns the symbols that the At lines allow at each index of a word of
// n symbols.
func (r *Rules) Domains(n int) []alphabet.Set {
	var spans []allowance
	for i := range r.At {
		for _, span := range r.At[i].Positions {
			spans = append(spans, allowance{span, &r.At[i].Symbols})
		}
	}
	domains := make([]alphabet.Set, max(n, 0))
	narrow(domains, 1, r.Alphabet.All(), spans)
	return domains
}

type allowance struct {
	cfg.Range
	symbols *alphabet.Set
}

// narrow fills in the domains from the position first on, by halves. A span is
// applied where it first covers all, so each costs time logarithmic in the length.
func narrow(domains []alphabet.Set, first int, domain alphabet.Set, spans []allowance) {
	last, partial := first+len(domains)-1, 0
	for i, span := range spans {
		switch {
		case span.Min > last, span.Max < first, len(domains) == 0:
		case span.Min <= first && last <= span.Max:
			domain = domain.Intersect(*span.symbols)
		default:
			spans[i], spans[partial] = spans[partial], span
			partial++
		}
	}
	if half := len(domains) / 2; partial > 0 {
		narrow(domains[:half], first, domain, spans[:partial])
		narrow(domains[half:], first+half, domain, spans[:partial])
		return
	}
	for i := range domains {
		domains[i] = domain
	}
}

// CostAt returns what the Cost lines charge for s at index i, which is position i+1.
func (r *Rules) CostAt(i int, s alphabet.Symbol) int64 {
	total := int64(0)
	for _, c := range r.Costs {
		if c.Symbols.Has(s) && c.Positions.Has(i+1) {
			total += c.Amount
		}
	}
	return total
}

// HasCosts reports whether any part of r charges a cost.
func (r *Rules) HasCosts() bool {
	return slices.ContainsFunc(r.Costs, func(c Cost) bool { return c.Amount != 0 }) ||
		r.Grammar != nil && r.Grammar.HasCosts() || r.Automaton != nil && r.Automaton.HasCosts()
}

// String returns r as a rule file, which reads back with the same words and
// costs. It cannot write the Automaton, or a Requirement that has no Text, such as
// one made in Go. A comment stands in the place of each.
func (r *Rules) String() string {
	var out strings.Builder
	if r.Length != AnyLength {
		fmt.Fprintf(&out, "length %d\n", r.Length)
	}
	if r.Grammar != nil {
		out.WriteString(r.Grammar.String())
	} else {
		fmt.Fprintf(&out, "alphabet %s\n", r.Alphabet.Format(r.Alphabet.All().Symbols()))
	}
	if len(r.At)+len(r.Costs) > 0 {
		out.WriteString("\n")
	}
	for _, at := range r.At {
		fmt.Fprintf(&out, "at %s: %s\n", at.Positions, r.Alphabet.FormatSet(at.Symbols))
	}
	for _, c := range r.Costs {
		if slices.Equal(c.Positions, everywhere()) {
			fmt.Fprintf(&out, "cost %d: %s\n", c.Amount, r.Alphabet.FormatSet(c.Symbols))
		} else {
			fmt.Fprintf(&out, "cost %d at %s: %s\n", c.Amount, c.Positions, r.Alphabet.FormatSet(c.Symbols))
		}
	}
	if len(r.source)+len(r.Requirements) > 0 {
		out.WriteString("\n")
	}
	for _, statement := range r.source {
		fmt.Fprintln(&out, statement)
	}
	for _, line := range r.Requirements {
		fmt.Fprintln(&out, cmp.Or(line.Text, fmt.Sprintf("# Left out: the requirement %q, which has no text.", line.Label)))
	}
	if r.Automaton != nil {
		out.WriteString("# Left out: the automaton.\n")
	}
	return out.String()
}

func everywhere() Positions { return Positions{{Min: 1, Max: cfg.Unbounded}} }
