package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOutputIsCheckedBeforeTheWork(t *testing.T) {
	const rules = "length 4\nS -> S S | a | b\n"
	input, demand := tempFile(t, "in.grammar", rules), tempFile(t, "demand.csv", "a\n1\n1\n1\n1\n")
	for _, command := range [][]string{{"compile", "--to", "json"}, {"draw", "--to", "dot"}, {"emit", "--to", "lp"}, {"solve", "--to", "csv", "--demand", demand}} {
		args := append(command, input, "--max-states", "1", "-o") // the work would end at a limit
		run(t, "", append(args, filepath.Join(t.TempDir(), "no", "out"))...).want(t, 2, "cannot write", "no such file")
		run(t, "", append(args, t.TempDir())...).want(t, 2, "is a directory")
		run(t, "", append(args, input)...).want(t, 2, "is an input")
		folder := t.TempDir()
		run(t, "", append(args, filepath.Join(folder, "out"))...).want(t, 3)
		if left, _ := os.ReadDir(folder); len(left) > 0 {
			t.Errorf("%s left %v", command[0], left)
		}
	}
	if kept, _ := os.ReadFile(input); string(kept) != rules {
		t.Errorf("the input is now %q", kept)
	}
}

func TestConflictsAmongManyLines(t *testing.T) {
	run(t, "length 3\nalphabet a b\n"+strings.Repeat("at 1: a\n", 5000)+"require b .*", "count", "-").
		want(t, 1, "together: the at lines; require b .* (line 5003)")
	filler := strings.Repeat("forbid b b b\n", 700)
	run(t, "length 3\nalphabet a b\nrequire a .*\n"+filler+"require .* b\n"+filler+"forbid a . b", "count", "-").
		want(t, 1, "together: require a .* (line 3); require .* b (line 704); forbid a . b (line 1405)\n")
}

func TestLongWordsOverALargeAlphabet(t *testing.T) {
	source := "length 100000\nalphabet"
	for s := range 6000 {
		source += fmt.Sprint(" s", s)
	}
	for _, command := range []string{"count", "size", "filter"} {
		run(t, source, command, "-").want(t, 3, "for each symbol at each position", "--max-memory")
	}
}

func TestWordFiles(t *testing.T) {
	rules := tempFile(t, "in.grammar", "length 2\nalphabet a aa -1\ncost -2: a\n")
	listed := run(t, "", "list", rules, "--cheapest").want(t, 0, "a a\t# cost -4")
	run(t, listed.stdout, "check", rules, "--words", "-").want(t, 0, "accepted: -1 -1")
	run(t, "a a\n\naaa\n", "check", rules, "--words", "-").want(t, 2, "<stdin>:3:1: ", "more than one way")
	run(t, strings.Repeat("a{1}", 200_000), "check", rules, "--words", "-").want(t, 3, "<stdin>:1:1: ", "--max-length")
	run(t, "", "check", rules, "-1 a").want(t, 2, `put "--" before`)
	run(t, "", "check", rules, "--", "-1 a").want(t, 0)
}

func TestLikelySlipsAreWarnedOf(t *testing.T) {
	for _, c := range []struct{ format, source, warning string }{
		{"grammar", "S -> a + b", "1:8: warning: this + applies to the item before it"},
		{"grammar", "S -> a * (b)", "1:8: warning: this *"},
		{"grammar", `S -> a ? "b"`, "1:8: warning: this ?"},
		{"grammar", "S -> a+ b | a +b | b a + | a {2} b", ""},
		{"grammar", "S -> a..z", "1:6: warning: symbols have no ranges"},
		{"grammar", "S -> a . . z", ""},
		{"grammar", "S -> aSb | c", `1:6: warning: "aSb" is one terminal`},
		{"grammar", "S -> SS | c", `1:6: warning: "SS" is one terminal`},
		{"grammar", `S -> Sun | "aSb" | "λ" | S_1 | aXS`, ""},
		{"grammar", "S -> a S | λ", `1:12: warning: "λ" is a terminal`},
		{"grammar", "length 3\nalphabet a b\nforbid a [a b]", "3:8: warning: a rule is about the whole word"},
		{"grammar", "length 3\nalphabet a b\nlet X = a a\nforbid a a a\nforbid X b\nforbid b .*", ""},
		{"bnf", "<a> ::= <b>* | x\n<b> ::= y", `1:12: warning: "*" is read as a terminal`},
		{"bnf", "<a> ::= x [ <b> ]\n<b> ::= y", `1:11: warning: "["`},
		{"bnf", "<a> ::= 0 | ... | 9", `1:13: warning: "..."`},
		{"bnf", "<a> ::= <b>*<b> | <b> + <b> | <b>[<b>] | * | [\n<b> ::= y", ""},
		{"nltk", "S -> 'a' | 'b' [0.5]", "1:10: warning: this alternative has no probability"},
		{"nltk", "S -> 'a' [0.5] \\\n | 'b' [0.5]\n", ""},
	} {
		got := run(t, c.source, "count", "-", "--from", c.format).want(t, 0, c.warning)
		if c.warning == "" && got.stderr != "" {
			t.Errorf("%s\ngives %s", c.source, got.stderr)
		}
	}
}

func TestVersionOfASavedAutomaton(t *testing.T) {
	run(t, `{"format": "automata", "version": "1"}`, "count", "-").want(t, 2, `version" cannot hold this string`)
	run(t, `{"format": "automata"}`, "count", "-").want(t, 2, `has no "version"`)
}
