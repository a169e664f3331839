package dfa

import (
	"math/bits"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/nfa"
)

// mostBits bounds states times symbols for [bitSubsets]. Up to there, the moves of
// a state on all symbols are a few cache lines, and beat sorting lists.
const mostBits = 1024

// bitSubsets is subsets for a small automaton with no costs. A subset is a row of
// bits, and its moves on all symbols are the union of one such block for each member.
func bitSubsets(m *budget.Meter, a *nfa.Automaton) (*nfa.Automaton, error) {
	width := (a.States() + 31) / 32
	block := width * a.Alphabet().Len()
	moves, finals := make([]int32, a.States()*block), make([]int32, width)
	for q, e := range a.All() {
		moves[int(q)*block+int(e.Symbol)*width+int(e.To/32)] |= 1 << (e.To % 32)
	}
	for q := range nfa.State(a.States()) {
		if a.IsFinal(q) {
			finals[q/32] |= 1 << (q % 32)
		}
	}
	var table intern.Table
	out, next, empty := nfa.NewBuilder(a.Alphabet()), make([]int32, block), make([]int32, width)
	table.ID(append([]int32{1}, empty[1:]...)) // the start
	for q := out.AddState(); int(q) < table.Len(); q++ {
		clear(next)
		for i, word := range table.Key(int32(q)) {
			if word&finals[i] != 0 {
				out.SetFinal(q, 0)
			}
			for rest := uint32(word); rest != 0; rest &= rest - 1 {
				for j, targets := range moves[(32*i+bits.TrailingZeros32(rest))*block:][:len(next)] {
					next[j] |= targets
				}
			}
		}
		for s := range a.Alphabet().Len() {
			if subset := next[s*width:][:width]; !slices.Equal(subset, empty) {
				id, _ := table.ID(subset)
				out.AddEdge(q, nfa.Edge{Symbol: alphabet.Symbol(s), To: nfa.State(id)})
			}
		}
		if err := m.Size(table.Len(), table.Bytes()+out.Bytes()); err != nil {
			return nil, err
		}
	}
	return out.Build()
}
