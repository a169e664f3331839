package rules_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/counter"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/pattern"
	"github.com/automata/automata/rules"
)

func parseOverABC(t *testing.T, lines string) (*rules.Rules, error) {
	return rules.Parse(t.Context(), "f", []byte("alphabet a b c\n"+lines), limit.Budget{})
}

func counting(letters string, holds func(n int) bool) func(string) bool {
	return func(w string) bool { return holds(len(regexp.MustCompile(letters).FindAllString(w, -1))) }
}

func matching(expr string) func(string) bool {
	return regexp.MustCompile("^(?:" + expr + ")$").MatchString
}

func lacking(expr string) func(string) bool {
	re := regexp.MustCompile(expr)
	return func(w string) bool { return !re.MatchString(w) }
}

func TestRequirementsMeanWhatTheySay(t *testing.T) {
	for lines, holds := range map[string]func(w string) bool{
		`require a* (b | c c)+ .?`:                   matching("a*(b|cc)+.?"),
		`forbid "label": .* a b .*`:                  lacking("ab"),
		`require: ~a* & ~(.* c) | c c`:               matching(".*b|.*[bc].*a|cc"),
		"require .* a\n  & b .*\n  | ε":              matching("b.*a|"),
		`require (a+ & .{2,}) ~(.* a .*)`:            matching("aa+[bc]*"),
		"S -> .*\nW -> a\nW -> b b\nrequire W+ c":    matching("(a|bb)+c"),
		"let W = a | [b]\nrequire exactly(W, 2)":     counting("[ab]", func(n int) bool { return n == 2 }),
		"let W = [a b]\nrequire [^W]* W":             matching("c*[ab]"),
		`require (a* b*)@len(2..3) c*`:               matching("(aa|ab|bb|aaa|aab|abb|bbb)c*"),
		`forbid .* a@start(2..3) .*`:                 lacking("^..?a"),
		`forbid .* (a+)@end(3)@len(2) .*`:            lacking("^.aa"),
		"let A = a@start(2)\nrequire ~(.* A .*)":     lacking("^.a"),
		`require among([a b], 2..3)`:                 counting("[ab]", func(n int) bool { return 2 <= n && n <= 3 }),
		`require among(a, ..1)@at(1..2, 3..)`:        lacking("^aa|^...*a.*a"),
		`require among(a, 1) among(b, 2)`:            matching("[bc]*a[bc]*[ac]*b[ac]*b[ac]*"),
		`require sum(..-1, a: -2, [a b]: 1)`:         func(w string) bool { return strings.Count(w, "b") < strings.Count(w, "a") },
		`require sequence(a, 1.., 3)`:                lacking("[bc]{3}"),
		`require multisequence(a,..1,2, b,..1,3)`:    func(w string) bool { return w == "bb" || lacking("aa|b.?b")(w) },
		`require gensequence(a, 1.. at ..2, 0 at 4)`: func(w string) bool { return matching(".?a.*")(w) && lacking("^...a")(w) },
		`require stretch(a, 2..3)`:                   lacking("(^|[bc])a($|[bc])|aaaa"),
		`require stretch(c, ..1, a -> b, [b c]->.)`:  lacking("cc|ac"),
		`require stretch(a, 2)@wrap`:                 matching("[bc]*|[bc]*(aa[bc]+)+|([bc]+aa)+|a[bc]+(aa[bc]+)*a"),
		`forbid (.* a b .*)@wrap`:                    lacking("ab|^b.*a$"),
		`require contiguity([^a])`:                   matching("a*[bc]*a*"),
		`require precedence(a b c)`:                  matching("a*|a+b[ab]*(c.*)?"),
		`require lex(<=, b a{2})`:                    func(w string) bool { return w <= "baa" },
		`require lex(>, b)`:                          func(w string) bool { return w > "b" },
		`require cardpath(a [^a], 2, 2)`:             counting("a[bc]", func(n int) bool { return n == 2 }),
		`require table(a b, ε, c{3})`:                matching("ab||ccc"),
		`require ngroup([a b], 2..)`:                 counting("[ab]+", func(n int) bool { return n >= 2 }),
		`require jthnonzeropos(a, 2, 3..4)`:          matching("(a[bc]|[bc]a|aa[bc]|a[bc]a|[bc]aa)[bc].*"),
		`counter Even {
			even a -> odd
			odd a -> even
			even . -> even
			odd . -> odd
			accept even
		}
		require Even`: counting("a", func(n int) bool { return n%2 == 0 }),
		`require Balance
		counter Balance(x, y = 1) {
			q a if x < 3 & y != 0 -> q: x += 1
			q b -> q: y = y-1 + 2   # one more
			q c -> q: x -= 0*y
			accept if 0 <= 2*x - y*1 + 1 <= 1
		}`: func(w string) bool {
			a, b := strings.Count(w, "a"), strings.Count(w, "b")
			return a <= 3 && (2*a-b == 0 || 2*a-b == 1)
		},
	} {
		first, err := parseOverABC(t, lines)
		if err != nil || len(first.Warnings) > 0 {
			t.Errorf("%s: %v", lines, err)
			continue
		}
		r, err := rules.Parse(t.Context(), "printed", []byte(first.String()), limit.Budget{})
		if err != nil {
			t.Fatalf("%s does not read back: %v", lines, err)
		}
		words := []alphabet.Word{{}}
		for n := range 7 {
			a, err := pattern.CompileLayered(t.Context(), r.Requirements[0].Pattern, r.Alphabet, r.Alphabet.Domains(n), limit.Budget{})
			if err != nil {
				t.Fatalf("%s: %v", lines, err)
			}
			var longer []alphabet.Word
			for _, w := range words {
				if text := strings.Join(r.Alphabet.Spell(w), ""); a.Accepts(w) != holds(text) {
					t.Fatalf("%s: %q should give %v", lines, text, holds(text))
				}
				longer = append(longer, append(w[:n:n], 0), append(w[:n:n], 1), append(w[:n:n], 2))
			}
			words = longer
		}
	}
}

func TestRequirementErrors(t *testing.T) {
	for lines, want := range map[string]string{
		`require strech(a, 2..4)`:                     `f:2:9: unknown pattern "strech"; did you mean "stretch"?`,
		`require contiguty(a)`:                        `did you mean "contiguity"?`,
		`require always(a, 2)`:                        `the patterns are among, cardpath`,
		`require among (a, 2)`:                        `no space may come`,
		`require among(a)`:                            `f:2:16: expected ",", but found ")"; the pattern is written as in among(night, ..8)`,
		`require among(a b, 2)`:                       `square brackets`,
		`require among(d, 2)`:                         `f:2:15: unknown symbol "d"`,
		`require sequence(a, 2.., 0)`:                 `must be at least 1`,
		`require stretch(a, 4..2)`:                    `did you mean 2..4?`,
		`require sum(..9999999999, a: 1)`:             `too large`,
		`require precedence(a b a)`:                   `twice in this chain`,
		`require precedence(a, b)`:                    `two symbols or more`,
		`require lex(=, a)`:                           `expected <, <=`,
		`require "two words" a`:                       `if it is a label`,
		`require nights: a`:                           `a label goes in quotes`,
		`require a &`:                                 `nothing follows "&"`,
		`require ~`:                                   `expected a symbol`,
		`requir a`:                                    `did you mean "require"?`,
		`require a@cost(1)`:                           `a cost goes in`,
		`require a@warp`:                              `did you mean "wrap"?`,
		`require a@at(1..2)@wrap`:                     `write @wrap before @at`,
		`require (a@start(1))*`:                       `cannot use @start under a repeat`,
		`S -> a & b`:                                  `"&" cannot stand in a production`,
		`S -> among(a, 2)`:                            `cannot stand in a production`,
		"S -> a S | b\nrequire S":                     `f:2:8: "S" is recursive`,
		"let X = among(X, 1)\nrequire X":              `"X" is recursive`,
		"let X = a b\nrequire among(X, 1)":            `only a set of symbols`,
		"let X = a\nlet X = b":                        `also defined on line 2`,
		"let X = a\nS -> X":                           `cannot stand in a production`,
		"let a = b":                                   `so it is no symbol`,
		"counter K(c) {\nq a -> q\n}":                 `needs a transition`,
		"counter K(c) {\nq a -> q: d += 1\naccept\n}": `f:3:11: unknown counter "d"`,
		"counter K {\nopen a -> open\naccept opne\n}": `did you mean "open"?`,
		"counter K(c) {\nq a q\naccept\n}":            `expected a transition`,
		"counter K(c) {\nq a if c*c<1 -> q\naccept}":  `only by one number`,
		"counter K(c) {\nq a -> q\naccept":            `never closed`,
		"counter K {\nq a -> q: c += 1\naccept}":      `unknown counter "c"`,
	} {
		var placed *rules.Error
		if _, err := parseOverABC(t, lines); !errors.As(err, &placed) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", lines, err, want)
		}
	}
}

func TestRequirementWarnings(t *testing.T) {
	for lines, want := range map[string]string{
		"let X = a":                    `no require or forbid uses "X"`,
		"W -> a | b\nrequire W*":       `every word must match it`,
		"require a*@at(9..)\nlength 8": `position 9 is past the length of 8`,
		"counter K {\nopen a -> opne\naccept\n}\nrequire K": `no transition leaves the state "opne"; did you mean "open"?`,
	} {
		r, err := parseOverABC(t, lines)
		if err != nil {
			t.Fatal(err)
		}
		if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0].Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", lines, r.Warnings, want)
		}
	}
}

// FuzzRequirements checks that whatever is read can be compiled, or is refused
// for a reason that a user can meet.
func FuzzRequirements(f *testing.F) {
	for _, seed := range []string{
		"let W = [a b]\nrequire \"x\": ~(.* W@start(2)@len(1) .*) & stretch(W, 2..3, a -> b)@wrap | sum(-1..3, a: -1, W: 2)@at(2..)",
		"forbid cardpath(a b?, 2, ..1)@wrap table(a{2}, ε) | lex(<, a) & precedence(a b) | gensequence(a, 1 at 2..3)",
		"S -> a T\nT -> b | c\nrequire multisequence(T, 1.., 9, a, ..1, 2)@wrap | ngroup(a, 1)* jthnonzeropos(a, 1, 2..) | contiguity(T)",
		"counter K(c = 1, d) {\nq a if 0 < c-1 <= 2*d & d != 1 -> r: c += d, d = -c\nr . -> q\naccept q if c = 1\n}\nrequire K",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, lines string) {
		r, err := parseOverABC(t, lines)
		if err != nil {
			return
		}
		for _, line := range r.Requirements {
			_, err := pattern.CompileLayered(t.Context(), line.Pattern, r.Alphabet, r.Alphabet.Domains(4), limit.Budget{States: 5000, Memory: 1 << 20})
			if reached := (*limit.Error)(nil); err != nil && !errors.As(err, &reached) && !errors.Is(err, counter.ErrOverflow) {
				t.Errorf("%s: %v", line.Text, err)
			}
		}
	})
}
