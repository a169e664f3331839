package minimize_test

import (
	"os"
	"testing"

	"github.com/automata/automata/cnf"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/rules"
)

// BenchmarkGrammar times the direct route on each kind of recursion.
func BenchmarkGrammar(b *testing.B) {
	day, err := os.ReadFile("../examples/day.grammar")
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range [][2]string{
		{"day", string(day)},
		{"all-words", "length 200\nS -> S S | a | b"},
		{"brackets", "length 400\nS -> a S b S | ε"},
		{"left-recursive", "length 200\nS -> S S | a S b | a b"},
		{"palindromes", "length 32\nS -> a S a | b S b | ε"},
		{"overlapping", "length 100\nS -> a S a | b S b | . S a | [a b] S b | ε"},
		{"sums", "length 61\nE -> E p T | T\nT -> T m F | F\nF -> l E r | x"},
	} {
		b.Run(c[0], func(b *testing.B) {
			r, err := rules.Parse(b.Context(), c[0], []byte(c[1]), limit.Budget{})
			if err != nil {
				b.Fatal(err)
			}
			g, err := cnf.Normalize(b.Context(), r.Grammar, limit.Budget{})
			for b.Loop() && err == nil {
				_, err = minimize.Grammar(b.Context(), g, r.Domains(r.Length), limit.Budget{})
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
