package mzn

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
)

// A Global is an automaton as one of MiniZinc's global constraints. The automaton
// must have a word and no ε-move, and only [RegularNFA] takes one that is not
// deterministic. Only [CostRegular] and [CostMDD] look at its costs.
type Global struct {
	name      string
	a         *nfa.Automaton
	arguments func() string // all but the row
}

// Regular is the constraint regular. Gecode takes memory for each state at each
// position, which is wasteful if a is layered.
func Regular(a *nfa.Automaton) *Global {
	return &Global{"regular", a, func() string { return machine(a, "0", successor) }}
}

// RegularNFA is the constraint regular_nfa.
func RegularNFA(a *nfa.Automaton) *Global {
	return &Global{"regular_nfa", a, func() string {
		return machine(a, "{}", func(edges []nfa.Edge) string {
			targets := make([]string, len(edges))
			for i := range edges {
				targets[i] = successor(edges[i:])
			}
			return "{" + strings.Join(targets, ", ") + "}"
		})
	}}
}

// CostRegular is the constraint cost_regular.
func CostRegular(a *nfa.Layered) *Global {
	return &Global{"cost_regular", &a.Automaton, func() string {
		costs := matrix(&a.Automaton, "0", func(edges []nfa.Edge) string { return strconv.FormatInt(edges[0].Cost, 10) })
		return machine(&a.Automaton, "0", successor) + next + costs + next + costLess(a.FinalCost(a.Final()))
	}}
}

// MDD is the constraint mdd. MiniZinc flattens it in quadratic time.
func MDD(a *nfa.Layered) *Global {
	return &Global{"mdd", &a.Automaton, func() string { return diagram(a.WithoutCosts(), false) }}
}

// CostMDD is the constraint cost_mdd. MiniZinc flattens it in quadratic time.
func CostMDD(a *nfa.Layered) *Global {
	return &Global{"cost_mdd", &a.Automaton, func() string { return diagram(a, true) }}
}

func (g *Global) check(hasCost bool) error {
	switch {
	case g.a.States() == 0 || g.a.HasEpsilon():
		return errors.New("mzn: the automaton must have a word, and no ε-move")
	case g.name != "regular_nfa" && !g.a.IsDeterministic():
		return fmt.Errorf("mzn: %s needs a deterministic automaton", g.name)
	case strings.HasPrefix(g.name, "cost") && !hasCost:
		return fmt.Errorf("mzn: %s needs a model whose objective is the cost", g.name)
	}
	return nil
}

// next separates two long arguments.
const next = ",\n    "

func successor(edges []nfa.Edge) string { return strconv.Itoa(int(edges[0].To) + 1) }

func costLess(offset int64) string {
	if offset == 0 {
		return "cost"
	}
	return fmt.Sprintf("cost - (%d)", offset)
}

// machine returns the arguments that regular and its kin share.
func machine(a *nfa.Automaton, none string, cell func([]nfa.Edge) string) string {
	var finals []int
	for q := range nfa.State(a.States()) {
		if a.IsFinal(q) {
			finals = append(finals, int(q)+1)
		}
	}
	return fmt.Sprintf("%d, %d%s%s%s1, %s", a.States(), a.Alphabet().Len(), next, matrix(a, none, cell), next, set(model.Values(finals...)))
}

// matrix returns a row for each state, with a cell for the edges of each symbol.
func matrix(a *nfa.Automaton, none string, cell func([]nfa.Edge) string) string {
	var out strings.Builder
	out.WriteString("[")
	for q := range nfa.State(a.States()) {
		bySymbol := make([][]nfa.Edge, a.Alphabet().Len())
		for _, e := range a.Edges(q) {
			bySymbol[e.Symbol] = append(bySymbol[e.Symbol], e)
		}
		separator := "| "
		for _, edges := range bySymbol {
			if out.WriteString(separator); len(edges) == 0 {
				out.WriteString(none)
			} else {
				out.WriteString(cell(edges))
			}
			separator = ", "
		}
		out.WriteString("\n     ")
	}
	return out.String() + "|]"
}

// An arc is the transitions between two states that have one cost.
type arc struct {
	from, to nfa.State
	cost     int64
	symbols  []int
}

// diagram returns the arguments of mdd or cost_mdd. The latter gives wrong answers
// for a negative cost, so each layer's costs are shifted to start at 0.
func diagram(a *nfa.Layered, costs bool) string {
	var levels []int
	var arcs []arc
	offset := a.FinalCost(a.Final())
	for i := range a.Length() {
		first, least := len(arcs), int64(math.MaxInt64)
		for q, end := a.Layer(i); q < end; q++ {
			levels = append(levels, i+1)
			for _, e := range slices.SortedStableFunc(slices.Values(a.Edges(q)), func(e, f nfa.Edge) int {
				return cmp.Or(cmp.Compare(e.To, f.To), cmp.Compare(e.Cost, f.Cost))
			}) {
				if n := len(arcs); n == 0 || arcs[n-1].from != q || arcs[n-1].to != e.To || arcs[n-1].cost != e.Cost {
					arcs, least = append(arcs, arc{from: q, to: e.To, cost: e.Cost}), min(least, e.Cost)
				}
				last := &arcs[len(arcs)-1]
				last.symbols = append(last.symbols, int(e.Symbol)+1)
			}
		}
		for j := first; j < len(arcs); j++ {
			arcs[j].cost -= least
		}
		offset += least
	}
	arguments := []string{
		strconv.Itoa(len(levels)), list(levels, strconv.Itoa), strconv.Itoa(len(arcs)),
		list(arcs, func(c arc) string { return strconv.Itoa(int(c.from) + 1) }),
		list(arcs, func(c arc) string { return set(model.Values(c.symbols...)) }),
	}
	targets := list(arcs, func(c arc) string { return strconv.Itoa((int(c.to) + 1) % a.States()) }) // the final state is 0
	if !costs {
		return strings.Join(append(arguments, targets), next)
	}
	prices := list(arcs, func(c arc) string { return strconv.FormatInt(c.cost, 10) })
	return strings.Join(append(arguments, prices, targets, costLess(offset)), next)
}
