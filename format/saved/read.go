package saved

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/rules"
)

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type document struct {
	header
	Alphabet    []string        `json:"alphabet"`
	Length      *int64          `json:"length"`
	Costs       []costLine      `json:"costs"`
	States      *int64          `json:"states"`
	Final       json.RawMessage `json:"final"`
	Transitions json.RawMessage `json:"transitions"`
}

// Parse reads what [Write] wrote. The name appears in messages.
func Parse(ctx context.Context, name string, data []byte, b limit.Budget) (*rules.Rules, error) {
	file, err := text.Decode(name, data, b)
	if err != nil {
		return nil, err
	}
	var doc document
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&doc) // it fills in what it can, so the header is there to check first
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	end := int(decoder.InputOffset())
	switch {
	case errors.As(err, &syntax):
		return nil, file.Errorf(max(0, int(syntax.Offset)-1), int(syntax.Offset), "this is not JSON: %w", err)
	case err != nil && end == 0:
		return nil, fmt.Errorf("%s: the JSON is empty or cut short", name)
	case doc.Format != formatName:
		return nil, fmt.Errorf(`%s: is not a saved automaton, which has "format": %q; "automata compile --to json" writes one`, name, formatName)
	case doc.Version == 0 && !errors.As(err, &mismatch):
		return nil, fmt.Errorf(`%s: has no "version"; this release reads version %d`, name, version)
	case doc.Version != version && doc.Version != 0:
		return nil, fmt.Errorf("%s: has format version %d, and this release reads version %d", name, doc.Version, version)
	case errors.As(err, &mismatch):
		return nil, file.Errorf(max(0, int(mismatch.Offset)-1), int(mismatch.Offset), "%q cannot hold this %s", mismatch.Field, mismatch.Value)
	case err != nil:
		return nil, fmt.Errorf("%s: %s", name, strings.TrimPrefix(err.Error(), "json: "))
	case strings.TrimFunc(file.Text[end:], text.IsSpace) != "":
		end = len(file.Text) - len(strings.TrimLeftFunc(file.Text[end:], text.IsSpace))
		return nil, file.Errorf(end, end+1, "there is more text after the automaton")
	}
	r, err := doc.rules(budget.Start(ctx, b, "the saved automaton"), b)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	r.Name = name
	return r, nil
}

func (doc *document) rules(m *budget.Meter, b limit.Budget) (r *rules.Rules, err error) {
	if doc.States == nil || *doc.States < 0 || doc.Length != nil && *doc.Length < 0 {
		return nil, errors.New(`"states" must be there, and neither it nor "length" can be negative`)
	}
	r = &rules.Rules{Length: rules.AnyLength}
	if doc.Length != nil {
		r.Length = int(*doc.Length)
	}
	states := int(*doc.States)
	for _, err := range []error{b.Check(limit.Length, int64(r.Length), "the word"), b.Check(limit.Symbols, int64(len(doc.Alphabet)), "the alphabet"), m.Size(states, 5**doc.States)} {
		if err != nil {
			return nil, err
		}
	}
	if r.Alphabet, err = alphabet.New(doc.Alphabet...); err != nil {
		return nil, err
	}
	if doc.Alphabet == nil {
		return nil, errors.New(`"alphabet" is missing`)
	}
	if r.Costs, err = doc.costs(); err != nil {
		return nil, err
	}
	out := nfa.NewBuilder(r.Alphabet)
	for range states {
		out.AddState()
	}
	state, symbol := cfg.Range{Max: states - 1}, cfg.Range{Min: -1, Max: len(doc.Alphabet) - 1}
	if err := readRows(m, "final", doc.Final, []cfg.Range{state}, func(row []int64) { out.SetFinal(nfa.State(row[0]), row[1]) }); err != nil {
		return nil, err
	}
	if err := readRows(m, "transitions", doc.Transitions, []cfg.Range{state, symbol, state}, func(row []int64) {
		out.AddEdge(nfa.State(row[0]), nfa.Edge{Symbol: alphabet.Symbol(row[1]), To: nfa.State(row[2]), Cost: row[3]})
		_ = m.Size(states, out.Bytes()) // a failure sticks, and readRows reports it
	}); err != nil {
		return nil, err
	}
	r.Automaton, err = out.Build()
	return r, err
}

func (doc *document) costs() ([]rules.Cost, error) {
	var costs []rules.Cost
	for i, line := range doc.Costs {
		if err := budget.CheckCosts(line.Amount, line.Amount, len(doc.Costs)); err != nil {
			return nil, err
		}
		for _, s := range line.Symbols {
			if s < 0 || int(s) >= len(doc.Alphabet) {
				return nil, fmt.Errorf(`entry %d of "costs" has the symbol %d, which is not in the alphabet`, i+1, s)
			}
		}
		c := rules.Cost{Amount: line.Amount, Symbols: alphabet.SetOf(line.Symbols...)}
		for _, ends := range line.Positions {
			if len(ends) == 1 {
				ends = append(ends, cfg.Unbounded)
			}
			if len(ends) != 2 || ends[0] < 1 || ends[0] > ends[1] {
				return nil, fmt.Errorf(`entry %d of "costs" has the positions %v, which are no range from 1`, i+1, ends)
			}
			c.Positions = append(c.Positions, cfg.Range{Min: ends[0], Max: ends[1]})
		}
		costs = append(costs, c)
	}
	return costs, nil
}

// readRows reads valid JSON as rows of integers: one in each range, and then
// perhaps a cost. It allocates nothing for a row, unlike package json.
func readRows(m *budget.Meter, name string, raw []byte, ranges []cfg.Range, use func(row []int64)) error {
	if len(raw) == 0 || raw[0] != '[' {
		return fmt.Errorf("%q is missing, or is not a list", name)
	}
	rest, row := strings.TrimSpace(string(raw[1:len(raw)-1])), make([]int64, 0, len(ranges)+1)
	for entry := 1; rest != ""; entry++ {
		inside, after, _ := strings.Cut(rest[1:], "]")
		row = row[:0]
		for field := range strings.SplitSeq(inside, ",") {
			n, err := strconv.ParseInt(strings.TrimSpace(field), 10, 64)
			if err != nil || rest[0] != '[' || len(row) > len(ranges) {
				row = nil
				break
			}
			row = append(row, n)
		}
		if len(row) < len(ranges) {
			return fmt.Errorf("entry %d of %q is not a list of %d or %d whole numbers", entry, name, len(ranges), len(ranges)+1)
		}
		for i, r := range ranges {
			if row[i] < int64(r.Min) || row[i] > int64(r.Max) {
				return fmt.Errorf("entry %d of %q has %d, where only %d to %d can stand", entry, name, row[i], r.Min, r.Max)
			}
		}
		if len(row) == len(ranges) {
			row = append(row, 0)
		}
		if _, err := budget.AddCosts(row[len(ranges)], 0); err != nil {
			return fmt.Errorf("entry %d of %q: %w", entry, name, err)
		}
		if use(row); m.Work(16) != nil {
			return m.Err()
		}
		rest = strings.TrimLeft(after, ", \t\n")
	}
	return nil
}
