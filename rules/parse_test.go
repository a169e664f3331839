package rules_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

func TestSyntaxReadsAsItPrints(t *testing.T) {
	for source, want := range map[string]string{
		"S → a | ε":                          "alphabet a|S -> a | ε",
		"S ::= \"\" 'x y' “#” # comment":     `alphabet "x y" "#"|S -> ε "x y" "#"`,
		"S -> a\n\n # note\n | b\nS -> c":    "alphabet a b c|S -> a | b|S -> c",
		"S ->\n | a\n | (b\n c)":             "alphabet a b c|S -> a | b c",
		"S -> a{2} a{2,} a{,3} a{0,1} a{1,}": "alphabet a|S -> a{2} a{2,} a{0,3} a? a+",
		"S -> . [a b] [^a] []":               "alphabet a b|S -> . [a b] [^a] []",
		"S -> (a b)*@len(..4)@cost(-3)":      "alphabet a b|S -> (a b)*@len(0..4)@cost(-3)",
		"S -> a@start(2)@end(3..)":           "alphabet a|S -> a@start(2)@end(3..)",
		"start B\nA -> 1\nB -> A -1 日":       "alphabet 1 -1 日|start B|A -> 1|B -> A -1 日",
		"length -> at\nat -> \"at\"":         `alphabet "at"|length -> at|at -> "at"`,
		"length 0\nalphabet b a":             "length 0|alphabet b a",
		"at 2: b\ncost 2 at ..3,7: .\nS->a":  "alphabet b a|S -> a|at 2: b|cost 2 at 1..3, 7: [b a]",
	} {
		r, err := rules.Parse(t.Context(), "f", []byte(source), limit.Budget{})
		if err != nil {
			t.Errorf("%q: %v", source, err)
		} else if got := strings.NewReplacer("\n\n", "|", "\n", "|").Replace(strings.TrimSpace(r.String())); got != want {
			t.Errorf("%q:\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestErrorsPointAtTheirCause(t *testing.T) {
	_, err := rules.Parse(t.Context(), "day.grammar", []byte("alphabet 昼 lunch\nFull -> 昼\tlnch{4}"), limit.Budget{})
	want := "day.grammar:2:11: unknown symbol \"lnch\"; did you mean \"lunch\"?\n  Full -> 昼 lnch{4}\n             ^^^^"
	var place *rules.Error
	if !errors.As(err, &place) || place.Line != 2 || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
	for source, want := range map[string]string{
		"":                         "has no productions and no alphabet",
		"lengh 3":                  `f:1:1: unknown keyword "lengh"; did you mean "length"?`,
		"length 3\nlength 4":       "f:2:1: \"length\" is given twice; the first is on line 1",
		"length -1":                "f:1:8: this number cannot be negative",
		"S = a":                    `f:1:3: expected "->" after "S"`,
		"S -> a\nb c":              `f:2:1: "b" has no arrow after it`,
		"S -> a |":                 `f:1:8: nothing follows "|"`,
		"S -> (a b\nT -> c":        `f:1:6: this "(" is never closed`,
		"S -> a)":                  `f:1:7: expected the end of the line, but found ")"`,
		"S -> \"a":                 "f:1:6: this quotation is not closed",
		"S -> day-off":             `write "day-off", in quotes`,
		"S -> 1.5":                 `write "1.5", in quotes`,
		"S -> a{3,2}":              "did you mean {2,3}?",
		"S -> a@lenn(2)":           `did you mean "len"?`,
		"S -> a@start(0)":          "positions count from 1",
		"S -> a@cost(1.5)":         "costs are whole numbers",
		"S -> [S a]":               `f:1:7: "S" is a non-terminal`,
		"start T\nS -> a":          `f:1:7: the start "T" has no production`,
		"alphabet a a":             `f:1:12: symbol "a" is listed twice`,
		"alphabet a, b":            "put spaces between symbols",
		"alphabet a\na -> a":       "has a production on line 2",
		"S -> a\nat 5..3: a":       "did you mean 3..5?",
		"S -> a\nat 3-5: a":        "two dots",
		"S -> a\nat 1: a b":        "square brackets",
		"S -> a@cost(9e99)":        "expected a cost",
		"cost 9999999999999999999": "too large",
	} {
		if _, err := rules.Parse(t.Context(), "f", []byte(source), limit.Budget{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", source, err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string][]string{
		"S -> Rest work\nRest -> rest+": nil,
		"S -> A b\nA -> a\nB -> b":      {`"B" is unreachable`, `did you mean "B"?`},
		"S -> a | L\nL -> a L":          {`"L" is unproductive`},
		"S -> Work Worq\nWork -> a":     {`f:1:11: warning: "Worq" has no production, so it is a terminal; did you mean "Work"?`},
		"S -> night\ncost 1: nigt":      {`no production mentions "nigt"; did you mean "night"?`},
		"length 3\nS -> a+\nat 4: a":    {"position 4 is past the length of 3"},
	} {
		r, err := rules.Parse(t.Context(), "f", []byte(source), limit.Budget{})
		if err != nil || len(r.Warnings) != len(want) {
			t.Errorf("%q: got %v, %v", source, r, err)
			continue
		}
		all := ""
		for _, w := range r.Warnings {
			all += w.Error()
		}
		for _, text := range want {
			if !strings.Contains(all, text) {
				t.Errorf("%q: no %q in %s", source, text, all)
			}
		}
	}
}

func TestAnyNameSurvivesPrinting(t *testing.T) {
	awkward := rapid.OneOf(rapid.StringN(1, 5, -1), rapid.SampledFrom([]string{"ε", "S", "length", "a b", `"`, "'", "#", "e\u0301", "-", "a{2}", "\\", "\n", "“"}))
	for seed := range 300 {
		names := rapid.SliceOfNDistinct(awkward, 2, 4, rapid.ID[string]).Example(seed)
		g, err := cfg.New(nil, names[1], cfg.Rule{Head: "S", Body: cfg.OneOf(names...)}, cfg.Rule{Head: names[1], Body: cfg.Seq(cfg.Name("S"), cfg.OneOf(names[0]))})
		if err != nil {
			t.Fatal(err)
		}
		r, err := rules.Parse(t.Context(), "f", []byte(g.String()), limit.Budget{})
		if err != nil || !r.Alphabet.Equal(g.Alphabet()) {
			t.Fatalf("%q: %v in\n%s", names, err, g)
		}
		if got, err := rules.SplitWord(r.Alphabet, r.Alphabet.Format(r.Alphabet.All().Symbols()), limit.Budget{}); err != nil || !cmp.Equal(got, names) {
			t.Fatalf("%q came back as %q, %v", names, got, err)
		}
	}
}

func TestSplitWord(t *testing.T) {
	for _, c := range [][3]string{
		{"a b", "aab", "a a b"},
		{"a b", " a{2}b{0}  b{3}x", "a a b b b x"},
		{"( ) { }", "({}) (", "( { } ) ("},
		{"a b", "ε", ""},
		{"a b", `""`, ""},
		{"rest work", "rest{2} 'work'{2} worq", "rest rest work work worq"},
		{"on off", "onoffon", "on off on"},
		{"flight s to", "to flights", "to flights"},
		{"'s i", "i 's", "i 's"},
		{"a ab b", "ab", "ab"},
		{"a ab b", "aab", "error"},
		{"a", "a{1000000000}", "error"},
	} {
		symbols, _ := alphabet.New(strings.Fields(c[0])...)
		got, err := rules.SplitWord(symbols, c[1], limit.Budget{})
		if err != nil {
			got = []string{"error"}
		}
		if strings.Join(got, " ") != c[2] {
			t.Errorf("%q over %q: got %q, want %q", c[1], c[0], got, c[2])
		}
	}
}

func FuzzWordsAndDomains(f *testing.F) {
	f.Add(`a{2} "b c" [^a] .{3} ab`)
	symbols, _ := alphabet.New("a", "b", "b c", "ab")
	b := limit.Budget{Length: 50}
	f.Fuzz(func(t *testing.T, typed string) {
		names, err := rules.SplitWord(symbols, typed, b)
		domains, other := rules.ParseDomains(t.Context(), symbols, typed, b)
		if err == nil && len(names) > 50 || other == nil && len(domains) > 50 {
			t.Errorf("%d names and %d domains pass a limit of 50", len(names), len(domains))
		}
	})
}
