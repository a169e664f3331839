package cfg_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

func Example() {
	open, closed := cfg.OneOf("("), cfg.OneOf(")")
	g, _ := cfg.New(nil, "S", cfg.Rule{Head: "S", Body: cfg.Alt(cfg.Seq(open, cfg.Name("S"), closed), cfg.Seq())})
	fmt.Print(g)
	fmt.Println(g.Classify())
	// Output:
	// alphabet "(" ")"
	//
	// S -> "(" S ")" | ε
	// linear
}

func TestClassify(t *testing.T) {
	for source, want := range map[string]string{
		"S -> a S | b":                     "regular, linear, simple, Greibach form",
		"S -> a S | a":                     "regular, linear, Greibach form",
		"S -> S a | b":                     "regular, linear",
		"S -> a* (b | c d)+":               "regular, linear",
		"S -> a T\nT -> S b | c":           "linear",
		"S -> a S S | b":                   "simple, Greibach form",
		"S -> S S | a":                     "Chomsky form",
		"S -> (A A)@len(2) | ε\nA -> a":    "Chomsky form",
		"S -> S S | a | ε":                 "context-free",
		"S -> (a S)*":                      "context-free",
		"S -> [a b] S\nS -> [^b] | [^a b]": "regular, linear, Greibach form",
	} {
		r, err := rules.Parse(t.Context(), "f", []byte(source), limit.Budget{})
		if err != nil {
			t.Fatal(err)
		}
		if got := r.Grammar.Classify().String(); got != want {
			t.Errorf("%q is %s, want %s", source, got, want)
		}
	}
}

func TestNewRefusesWhatIsMalformed(t *testing.T) {
	for want, body := range map[string]cfg.Expr{
		`did you mean "Start"?`: cfg.Name("Stat"),
		"is empty or negative":  cfg.Repeat(cfg.OneOf("a"), cfg.Range{Min: 2, Max: 1}),
		"wrong number of parts": {Op: cfg.OpRepeat},
		"has no name":           cfg.OneOf(""),
	} {
		if _, err := cfg.New(nil, "Start", cfg.Rule{Head: "Start", Body: body}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
