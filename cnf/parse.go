package cnf

import (
	"context"
	"math/big"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/limit"
)

// A Parser finds the derivations of words in a grammar as it was written. It is
// immutable.
type Parser struct {
	grammar *binary
}

// NewParser prepares g for parsing, in linear time unless g has negative costs:
// then it looks for a negative cycle, and fails as [Normalize] does.
func NewParser(ctx context.Context, g *cfg.Grammar, b limit.Budget) (*Parser, error) {
	bin, err := binarize(budget.Start(ctx, b, "the parser"), g, b)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(bin.Rules, func(r chart.Rule) bool { return r.Cost < 0 }) {
		if _, err := Normalize(ctx, g, b); err != nil {
			return nil, err
		}
	}
	return &Parser{bin}, nil
}

// A Parse describes the derivations of one word.
type Parse struct {
	Count *big.Int // how many there are; nil if there is no end to them
	Cost  int64    // of the cheapest
	Tree  *Tree    // a cheapest one
}

// A Tree is a derivation of word[Start:End] from one of the user's non-terminals.
// The symbols of that part that no child covers come from the rule itself.
type Tree struct {
	Name       string
	Start, End int
	Children   []*Tree
}

func (p *Parser) fill(m *budget.Meter, w alphabet.Word, whole cfg.Range) (*chart.Chart, error) {
	domains := make([]alphabet.Set, len(w))
	sets := map[alphabet.Symbol]alphabet.Set{}
	for i, s := range w {
		if _, ok := sets[s]; !ok {
			sets[s] = alphabet.SetOf(s)
		}
		domains[i] = sets[s]
	}
	return chart.Fill(m, p.grammar.Grammar, domains, whole)
}

// Parse returns the derivations of w, or nil if there are none. It takes cubic
// time at worst. Alternatives that are written twice count once.
func (p *Parser) Parse(ctx context.Context, w alphabet.Word, b limit.Budget) (*Parse, error) {
	m := budget.Start(ctx, b, "the parse")
	c, err := p.fill(m, w, cfg.Range{Min: len(w), Max: len(w)})
	if err != nil || !c.Row(0, 0).Has(len(w)) {
		return nil, err
	}
	if err := c.Prune(m); err != nil {
		return nil, err
	}
	f := forest{binary: p.grammar, chart: c, meter: m}
	return f.parse(len(w))
}

// Viable returns the length of the longest prefix of w that a word of any length
// starts with, and the symbols that could follow it. It looks at a condition only
// once the part is complete, so conditions can make it too hopeful.
func (p *Parser) Viable(ctx context.Context, w alphabet.Word, b limit.Budget) (int, alphabet.Set, error) {
	m := budget.Start(ctx, b, "the parse")
	c, err := p.fill(m, w, cfg.Range{Min: 1})
	if err != nil {
		return 0, alphabet.Set{}, err
	}
	expected := make([]map[int32]bool, len(w)+1) // the names that can start at each index
	for i := range expected {
		expected[i] = map[int32]bool{}
	}
	expected[0][0] = true
	for i := 0; ; i++ {
		var queue []int32
		var next []alphabet.Symbol
		for name := range expected[i] {
			queue = append(queue, name)
		}
		expect := func(name int32, at int) {
			if at == i && !expected[at][name] {
				queue = append(queue, name)
			}
			expected[at][name] = true
			_ = m.Work(8) // a failure sticks, and is reported below
		}
		for ; len(queue) > 0 && m.Err() == nil; queue = queue[1:] {
			for _, k := range c.ByHead[queue[0]] {
				switch r := &c.Rules[k]; {
				case !r.When.Start.Has(i + 1):
				case r.Left == None:
					next = append(next, r.Symbol)
				default:
					if expect(r.Left, i); r.Right != None {
						for middle := range c.Row(r.Left, i).All() {
							expect(r.Right, middle)
						}
					}
				}
			}
		}
		if set := alphabet.SetOf(next...); m.Err() != nil || i == len(w) || !set.Has(w[i]) {
			return i, set, m.Err()
		}
		expected[i] = nil
	}
}
