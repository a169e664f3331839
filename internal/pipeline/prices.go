package pipeline

import (
	"cmp"
	"slices"
	"sort"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/rules"
)

// A price holds from the position after a given one, until the next price.
type price struct {
	after  int
	amount int64
}

// CostAt returns [rules.Rules.CostAt] for many calls from one goroutine. After the
// first for a symbol, a call takes time logarithmic in the cost lines.
func (j Job) CostAt() func(i int, s alphabet.Symbol) int64 {
	room := 1 << 23 // for prices, which take 16 bytes each
	tables := make([][]price, j.Rules.Alphabet.Len())
	return func(i int, s alphabet.Symbol) int64 {
		if tables[s] == nil {
			if room < 0 {
				return j.Rules.CostAt(i, s)
			}
			tables[s] = prices(j.Rules.Costs, s)
			room -= cap(tables[s])
		}
		table := tables[s]
		return table[sort.Search(len(table), func(k int) bool { return table[k].after > i })-1].amount
	}
}

// prices returns what the lines charge for s, in order of position.
func prices(lines []rules.Cost, s alphabet.Symbol) []price {
	changes := []price{{}}
	for _, line := range lines {
		if !line.Symbols.Has(s) {
			continue
		}
		done := 0 // a line charges a position once, even if its ranges overlap
		for _, span := range slices.SortedFunc(slices.Values(line.Positions), func(a, b cfg.Range) int { return cmp.Compare(a.Min, b.Min) }) {
			if after := max(done, span.Min-1); after < span.Max {
				changes, done = append(changes, price{after, line.Amount}, price{span.Max, -line.Amount}), span.Max
			}
		}
	}
	slices.SortFunc(changes, func(a, b price) int { return cmp.Compare(a.after, b.after) })
	for k := 1; k < len(changes); k++ {
		changes[k].amount += changes[k-1].amount
	}
	return changes
}
