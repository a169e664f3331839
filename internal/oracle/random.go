package oracle

import (
	"math/rand/v2"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
)

// Grammar returns a small grammar over a, b and c, which may have empty rules,
// cycles, repeats, conditions, useless names and, if asked, costs of either sign.
func Grammar(r *rand.Rand, costs bool) *cfg.Grammar {
	symbols, _ := alphabet.New([]string{"a", "b", "c"}[:2+r.IntN(2)]...)
	heads := []string{"S", "A", "B", "C"}[:1+r.IntN(4)]
	span := func(least int) cfg.Range {
		if least += r.IntN(3); r.IntN(3) == 0 {
			return cfg.Range{Min: least, Max: cfg.Unbounded}
		}
		return cfg.Range{Min: least, Max: least + r.IntN(3)}
	}
	var expr func(depth int) cfg.Expr
	expr = func(depth int) cfg.Expr {
		terminal := symbols.Name(alphabet.Symbol(r.IntN(symbols.Len())))
		switch kind := r.IntN(8 + 14*min(depth, 1)); {
		case kind < 3:
			return cfg.OneOf(terminal)
		case kind < 6:
			return cfg.Name(heads[r.IntN(len(heads))])
		case kind == 6:
			return cfg.NoneOf([]string{terminal}[:r.IntN(2)]...)
		case kind == 7:
			return cfg.Seq()
		case kind < 13:
			return cfg.Seq([]cfg.Expr{expr(depth - 1), expr(depth - 1), expr(0)}[:2+r.IntN(2)]...)
		case kind < 15:
			return cfg.Alt(expr(depth-1), expr(depth-1))
		case kind < 17:
			return cfg.Repeat(expr(depth-1), span(0))
		case kind < 19 || !costs:
			return []cfg.Expr{cfg.Len(expr(depth-1), span(0)), cfg.Start(expr(depth-1), span(1)), cfg.End(expr(depth-1), span(0))}[r.IntN(3)]
		}
		return cfg.Cost(expr(depth-1), r.Int64N(8)-2)
	}
	var rules []cfg.Rule
	for _, head := range heads {
		for range 1 + r.IntN(3) {
			rules = append(rules, cfg.Rule{Head: head, Body: expr(r.IntN(4))})
		}
	}
	g, _ := cfg.New(symbols, "S", rules...) // all names are defined
	return g
}

// Domains returns n domains, most of them full.
func Domains(r *rand.Rand, symbols *alphabet.Alphabet, n int) []alphabet.Set {
	domains := symbols.Domains(n)
	for i := range domains {
		if r.IntN(4) == 0 {
			domains[i] = domains[i].Difference(alphabet.SetOf(alphabet.Symbol(r.IntN(symbols.Len()))))
		}
	}
	return domains
}
