package att

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/rules"
)

// Options say what an AT&T file cannot.
type Options struct {
	// Symbols is the content of a symbol table, and SymbolsName its name for
	// messages. Without one, the labels are the names.
	Symbols     []byte
	SymbolsName string
	// Acceptor says that a fourth column is a weight, as after "fstprint
	// --acceptor". Few files leave that in doubt.
	Acceptor bool
}

// weightScale multiplies all weights if any of them has a fraction.
const weightScale = 1000

// transitionBytes is the least that a transition takes while the automaton is built.
const transitionBytes = 20

// A line is a transition or a final state.
type line struct {
	*text.Cursor
	from   int
	fields [5]string
	count  int
}

func split(c *text.Cursor) (line, error) {
	l := line{Cursor: c, from: c.At}
	for ; c.More(); l.count++ {
		if l.count == len(l.fields) {
			return l, c.Errorf(c.At, c.End, "a line has at most five columns")
		}
		l.fields[l.count] = c.Field()
	}
	return l, nil
}

type reader struct {
	file    *text.File
	meter   *budget.Meter
	labels  labels
	columns int // before the weight of a transition
	scale   float64
	states  int64
}

// Parse reads an acceptor. The name appears in messages. Weights become costs:
// if any has a fraction, all are multiplied by 1000 and rounded, with a warning. If
// all words have one length, that is the length of the rules.
func Parse(ctx context.Context, name string, data []byte, o Options, b limit.Budget) (*rules.Rules, error) {
	file, err := text.Decode(name, data, b)
	if err != nil {
		return nil, err
	}
	r := reader{file: file, meter: budget.Start(ctx, b, name), labels: labels{first: map[string]int{}}, scale: 1}
	result := &rules.Rules{Name: name}
	if err := r.findLayout(o.Acceptor); err != nil {
		return nil, err
	}
	if err := r.each(func(l line) error { return r.survey(l, result, b) }); err != nil {
		return nil, err
	}
	var meaning map[string]alphabet.Symbol
	if o.Symbols == nil {
		result.Alphabet, meaning = r.labels.bare()
	} else if table, err := text.Decode(o.SymbolsName, o.Symbols, b); err != nil {
		return nil, err
	} else if result.Alphabet, meaning, err = r.labels.through(table, file); err != nil {
		return nil, err
	}
	if result.Automaton, err = r.build(result.Alphabet, meaning); err != nil {
		return nil, err
	}
	result.Length = onlyLength(result.Automaton)
	return result, nil
}

func (r *reader) each(visit func(line) error) error {
	for c := range r.file.Lines() {
		l, err := split(c)
		if err == nil {
			err = visit(l)
		}
		if err == nil {
			err = r.meter.Work(16)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// findLayout decides whether a fourth column is a label or a weight.
func (r *reader) findLayout(acceptor bool) error {
	var counts [6]int
	var differs *line // the first whose third and fourth columns do
	numericLabels, numericFourths := true, true
	if err := r.each(func(l line) error {
		if counts[l.count]++; l.count == 4 {
			_, isNumber := number(l.fields[2])
			_, err := strconv.ParseFloat(l.fields[3], 64)
			numericLabels, numericFourths = numericLabels && isNumber, numericFourths && err == nil
			if differs == nil && l.fields[2] != l.fields[3] {
				differs = new(l)
			}
		}
		return r.meter.Size(0, transitionBytes*int64(counts[3]+counts[4]+counts[5]))
	}); err != nil {
		return err
	}
	switch r.columns = 3; {
	case acceptor, counts[3] > 0 && counts[5] == 0:
	case counts[5] > 0, differs == nil, !numericFourths:
		r.columns = 4
	case numericLabels:
		return differs.Failf(differs.from, `this is either a transducer, which cannot be read, or an acceptor with weights in the fourth column; if so, read it as format "att-acceptor"`)
	}
	return nil
}

// survey checks a line, and notes its label and the size of its numbers.
func (r *reader) survey(l line, result *rules.Rules, b limit.Budget) error {
	states := 1
	if l.count > 2 {
		states = 2
		r.labels.add(l.fields[2], l.from)
	}
	for _, field := range l.fields[:states] {
		q, ok := number(field)
		if !ok {
			return l.Failf(l.from, "expected the number of a state, but found %q", field)
		}
		r.states = max(r.states, min(q, 1<<40)+1)
	}
	if err := cmp.Or(r.meter.Size(int(r.states), 5*r.states), b.Check(limit.Symbols, int64(len(r.labels.order)-1), "the alphabet")); err != nil {
		return l.Failf(l.from, "%w", err)
	}
	switch in, out := l.fields[2], l.fields[3]; {
	case l.count > 2 && (l.count < r.columns || l.count > r.columns+1):
		return l.Failf(l.from, "this transition has %d columns, where others have %d before their weight", l.count, r.columns)
	case l.count > 2 && r.columns == 4 && in != out:
		return l.Failf(l.from, "this is a transducer, not an acceptor: it reads %q and writes %q; fstproject keeps one side", in, out)
	}
	w, err := strconv.ParseFloat(r.weight(l), 64)
	if err != nil || math.IsNaN(w) || math.IsInf(w, -1) || !math.IsInf(w, 1) && math.Abs(w) > budget.MaxCost {
		return l.Failf(l.from, "expected a weight, but found %q; if that is an output label, this is a transducer, not an acceptor", r.weight(l))
	}
	if w != math.Trunc(w) && r.scale == 1 {
		r.scale = weightScale
		result.Warnings = append(result.Warnings, l.Failf(l.from, "warning: costs are whole numbers, so all weights are multiplied by %d and rounded", weightScale))
	}
	return nil
}

func (r *reader) weight(l line) string {
	if l.count == 2 || l.count == r.columns+1 {
		return l.fields[l.count-1]
	}
	return "0"
}

// build makes the automaton. The start trades numbers with state 0.
func (r *reader) build(symbols *alphabet.Alphabet, meaning map[string]alphabet.Symbol) (*nfa.Automaton, error) {
	out, start := nfa.NewBuilder(symbols), int64(-1)
	state := func(field string) nfa.State {
		q, _ := number(field)
		if start < 0 {
			start = q
			out.AddState()
		}
		switch q {
		case start:
			return 0
		case 0:
			return nfa.State(start)
		}
		return nfa.State(q)
	}
	if err := r.each(func(l line) error {
		from := state(l.fields[0])
		cost, err := strconv.ParseInt(r.weight(l), 10, 64)
		if err != nil || r.scale != 1 {
			w, _ := strconv.ParseFloat(r.weight(l), 64)
			if cost = int64(math.Round(w * r.scale)); math.IsInf(w, 1) {
				return nil // what costs that is not there
			} else if math.Abs(w*r.scale) > budget.MaxCost {
				return l.Failf(l.from, "%w", budget.ErrOverflow)
			}
		}
		if l.count > 2 {
			out.AddEdge(from, nfa.Edge{Symbol: meaning[l.fields[2]], To: state(l.fields[1]), Cost: cost})
		} else {
			out.SetFinal(from, cost)
		}
		return r.meter.Size(out.States(), out.Bytes())
	}); err != nil {
		return nil, err
	}
	a, err := out.Build()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.file.Name, err)
	}
	return a, nil
}

// onlyLength returns the length that all words of a have, or [rules.AnyLength].
func onlyLength(a *nfa.Automaton) int {
	a = nfa.Trim(a) // now each state comes after one that leads to it
	depth, length := slices.Repeat([]int32{-1}, a.States()), rules.AnyLength
	for q := range nfa.State(a.States()) {
		here := max(0, depth[q])
		if depth[q] = here; a.IsFinal(q) && length != rules.AnyLength && length != int(here) {
			return rules.AnyLength
		} else if a.IsFinal(q) {
			length = int(here)
		}
		for _, e := range a.Edges(q) {
			there := here + min(1, int32(e.Symbol)+1) // ε is -1, and reads nothing
			if depth[e.To] >= 0 && depth[e.To] != there {
				return rules.AnyLength
			}
			depth[e.To] = there
		}
	}
	return length
}
