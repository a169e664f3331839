package cnf_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

func grammarOf(source string) *cfg.Grammar {
	r, err := rules.Parse(context.Background(), "f", []byte(source), limit.Budget{})
	if err != nil {
		panic(err)
	}
	return r.Grammar
}

func ExampleNormalize() {
	g, _ := cnf.Normalize(context.Background(), grammarOf("S -> a S b | c@cost(2)"), limit.Budget{})
	fmt.Print(g)
	// Output:
	// alphabet a b c
	//
	// S -> T_a S_1 | c@cost(2)
	// T_a -> a
	// S_1 -> S T_b
	// T_b -> b
}

func TestNullableSymbolsInARowStayQuadratic(t *testing.T) {
	source := "S ->"
	for i := range 20 {
		source += fmt.Sprintf(" a%d?", i)
	}
	g, err := cnf.Normalize(t.Context(), grammarOf(source), limit.Budget{})
	if err != nil || len(g.Productions()) > 21*21 {
		t.Errorf("%d productions, %v", len(g.Productions()), err)
	}
}

func TestNegativeCyclesAreNamed(t *testing.T) {
	for source, want := range map[string]string{
		"S -> A\nA -> B@cost(-2) | a\nB -> A@cost(1)": "A B",
		"S -> a E\nE -> E E | ε@cost(-1)":             "E",
		"S -> a | S ε@cost(-1)":                       "S",
		"S -> a T\nT -> (b?@cost(-1))*":               "T",
		"S -> a | S@cost(-1)@len(0)":                  "", // the cycle has no word to apply to
		"S -> a\nU -> U@cost(-1) | a":                 "", // nor has this one
		"S -> a | S@cost(0) | (a S)@cost(-5)":         "",
	} {
		_, err := cnf.Normalize(t.Context(), grammarOf(source), limit.Budget{})
		cycle := &cnf.NegativeCycleError{}
		if errors.As(err, &cycle) != (err != nil) || strings.Join(cycle.Names, " ") != want {
			t.Errorf("%q: got %v, want the cycle %q", source, err, want)
		}
	}
}

func TestCostsNeverOverflowSilently(t *testing.T) {
	const large = "@cost(1000000000000000000)"
	for _, source := range []string{"S -> a" + large + large, "S -> A" + large + "\nA -> a" + large, "S -> (ε" + large + "){20} a"} {
		if _, err := cnf.Normalize(t.Context(), grammarOf(source), limit.Budget{}); err == nil || !strings.Contains(err.Error(), "too large") {
			t.Errorf("%q: got %v", source, err)
		}
	}
}

func parses(t *testing.T, source string, n int) string {
	t.Helper()
	p, err := cnf.NewParser(t.Context(), grammarOf(source), limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	parse, err := p.Parse(t.Context(), make(alphabet.Word, n), limit.Budget{})
	switch {
	case err != nil:
		t.Fatal(err)
	case parse == nil:
		return "0"
	case parse.Count == nil:
		return "infinite"
	}
	return parse.Count.String()
}

func TestParsesAreCountedInTheGrammarAsWritten(t *testing.T) {
	for _, c := range []struct {
		source string
		n      int
		want   string
	}{
		{"S -> S S | a", 11, "16796"},              // a Catalan number
		{"S -> (a | a a)*", 70, "308061521170129"}, // a Fibonacci number
		{"S -> a? a? a? a? a?", 2, "10"},
		{"S -> (a?){20}", 10, "184756"},
		{"S -> a* a*", 5, "6"},
		{"S -> A | B\nA -> a\nB -> a", 1, "2"},
		{"S -> a | a", 1, "1"},
		{"S -> S | a", 1, "infinite"},
		{"S -> (a?)*", 0, "infinite"},
		{"S -> a a | T\nT -> T | a", 2, "1"},
		{"S -> a@len(2)", 1, "0"},
	} {
		if got := parses(t, c.source, c.n); got != c.want {
			t.Errorf("%q on %d symbols: %s parses, want %s", c.source, c.n, got, c.want)
		}
	}
}

func TestEveryRepeatHasOneDerivationOfEachCount(t *testing.T) {
	bounds := []int{0, 1, 2, 15, 16, 17, 18, 33, 34, 37, cfg.Unbounded}
	for i, least := range bounds[:len(bounds)-1] {
		for _, most := range bounds[i:] {
			source := strings.Replace(fmt.Sprintf("S -> a{%d,%d}", least, most), fmt.Sprint(cfg.Unbounded), "", 1)
			for n := range 40 {
				if got := parses(t, source, n); (got == "1") != (least <= n && n <= most) || got != "0" && got != "1" {
					t.Errorf("%q on %d symbols: %s parses", source, n, got)
				}
			}
		}
	}
}

func TestViable(t *testing.T) {
	p, err := cnf.NewParser(t.Context(), grammarOf("alphabet a b c\nS -> a S b | ε | S c c"), limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		word, next alphabet.Word
		viable     int
	}{
		{alphabet.Word{1}, alphabet.Word{0, 2}, 0},
		{alphabet.Word{0, 0, 1}, alphabet.Word{1, 2}, 3},
		{alphabet.Word{0, 2, 1}, alphabet.Word{2}, 2},
	} {
		if viable, next, err := p.Viable(t.Context(), c.word, limit.Budget{}); err != nil || viable != c.viable || !slices.Equal(next.Symbols(), c.next) {
			t.Errorf("%v: got %d, %v, %v", c.word, viable, next.Symbols(), err)
		}
	}
}
