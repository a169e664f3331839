package nfa

import (
	"strconv"

	"github.com/automata/automata/cfg"
)

// CFG returns a right-linear grammar with the words and costs of a. State 7
// becomes the non-terminal Q7.
func (a *Automaton) CFG() *cfg.Grammar {
	name := func(q State) string { return "Q" + strconv.Itoa(int(q)) }
	priced := func(e cfg.Expr, cost int64) cfg.Expr {
		if cost == 0 {
			return e
		}
		return cfg.Cost(e, cost)
	}
	rules := []cfg.Rule{{Head: name(0), Body: cfg.Alt()}}
	for q := range State(a.States()) {
		var choices []cfg.Expr
		for _, e := range a.Edges(q) {
			if e.Symbol == Epsilon {
				choices = append(choices, priced(cfg.Name(name(e.To)), e.Cost))
			} else {
				choices = append(choices, cfg.Seq(priced(cfg.OneOf(a.alphabet.Name(e.Symbol)), e.Cost), cfg.Name(name(e.To))))
			}
		}
		if a.final[q] {
			choices = append(choices, priced(cfg.Seq(), a.FinalCost(q)))
		}
		rules = append(rules[:q], cfg.Rule{Head: name(q), Body: cfg.Alt(choices...)})
	}
	g, _ := cfg.New(a.alphabet, name(0), rules...) // every state has a rule
	return g
}

// String returns a as a rule file, with a line for each state.
func (a *Automaton) String() string { return a.CFG().String() }
