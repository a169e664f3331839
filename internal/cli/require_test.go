package cli_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/internal/cli"
)

const (
	wardFile = "../../examples/ward.grammar"

	nightRules = `length 28
alphabet day night off
require "nights come in runs of 2 to 4": stretch(night, 2..4)
require "two days off in any week":      sequence(off, 2.., 7)
require "at most eight nights":          among(night, ..8)
forbid  "day straight after night":      .* night day .*
`
)

// countMonths counts words day by day, without an automaton. A month is known by
// its last six days, its nights, its hours and its Saturdays on duty.
func countMonths(symbols string, legal func(recent string, day int) bool, total func(nights, hours, saturdays int) bool) (count int) {
	type month struct {
		recent                   string
		nights, hours, saturdays int
	}
	months := map[month]int{{recent: "^"}: 1}
	for day := 1; day <= 28; day++ {
		next := map[month]int{}
		for m, ways := range months {
			for _, s := range symbols {
				m := m
				m.recent, m.nights, m.hours = m.recent+string(s), m.nights+strings.Count(string(s), "n"), m.hours+map[rune]int{'e': 8, 'l': 8, 'n': 10}[s]
				if day%7 == 6 && s != 'o' {
					m.saturdays++
				}
				if legal(m.recent, day) && m.nights <= 8 {
					m.recent = m.recent[max(0, len(m.recent)-6):]
					next[m] += ways
				}
			}
		}
		months = next
	}
	for m, ways := range months {
		if total(m.nights, m.hours, m.saturdays) {
			count += ways
		}
	}
	return count
}

// runIsBad reports whether the latest run of some symbols is too long, or has
// ended too short.
func runIsBad(recent, symbols string, day, least, most int) bool {
	length := func(s string) int { return len(s) - len(strings.TrimRight(s, symbols)) }
	ended := length(recent[:len(recent)-1])
	if now := length(recent); now > 0 {
		return now > most || day == 28 && now < least
	}
	return 0 < ended && ended < least
}

func nightsAndRest(recent string, day int) bool {
	return !runIsBad(recent, "n", day, 2, 4) && (day < 7 || strings.Count(recent, "o") >= 2)
}

func TestRequirementsAgreeWithAPlainCount(t *testing.T) {
	want := countMonths("dno", func(recent string, day int) bool {
		return nightsAndRest(recent, day) && !strings.HasSuffix(recent, "nd")
	}, func(int, int, int) bool { return true })
	run(t, nightRules, "count", "-", "--json").want(t, 0, fmt.Sprintf(`"%d"`, want))

	want = countMonths("elno", func(recent string, day int) bool {
		last := len(recent) - 1
		return nightsAndRest(recent, day) && !runIsBad(recent, "eln", day, 2, 5) && !runIsBad(recent, "o", day, 1, 4) &&
			!slices.ContainsFunc([]string{"le", "ne", "nl", "noe", "nol", "non"}, func(s string) bool { return strings.HasSuffix(recent, s) }) &&
			(day%7 != 0 || (recent[last] == 'o') == (recent[last-1] == 'o'))
	}, func(nights, hours, saturdays int) bool {
		return nights >= 4 && 144 <= hours && hours <= 168 && saturdays <= 2
	})
	run(t, "", "count", wardFile, "--json").want(t, 0, fmt.Sprintf(`"%d"`, want))
}

func TestRequirementsUnderEveryConstraint(t *testing.T) {
	const beside = "length 6\nS -> a S b S | ε\ncost 1 at 3: a\nforbid .* a a a .*\nrequire ngroup(b, ..2)\n"
	for _, using := range []string{"regular", "grammar", "weighted"} {
		for _, decomposed := range []string{"--decomposed=false", "--decomposed"} {
			run(t, beside, "filter", "-", "--domains", ". b .{4}", "--using", using, decomposed).want(t, 0, "a b a a b b")
			run(t, nightRules, "filter", "-", "-n", "4", "--domains", "day night . .", "--using", using, decomposed).want(t, 0, "day night night [night off]")
		}
	}
	for _, stage := range []string{"cnf", "acyclic", "pda", "enfa", "nfa", "min-nfa", "dfa", "min-dfa"} {
		run(t, beside, "compile", "-", "--stage", stage, "--json").want(t, 0, `"words":"3"`)
	}
}

func TestRequirementsWithoutLength(t *testing.T) {
	run(t, "alphabet a b\nrequire ngroup(a, ..1)\nforbid .* a", "compile", "-", "--json").want(t, 0, `"states":3,"transitions":5,"words":"infinite"`)
	run(t, "alphabet a b\nrequire \"even\": sum(0, a: 1, b: -1)", "compile", "-").want(t, 2, `<stdin>:2: "even"`, "needs a length", "-n")
	run(t, "alphabet a b\nrequire sum(0, a: 1, b: -1)", "check", "-", "abba").want(t, 0)
}

func TestCheckNamesEachBrokenRule(t *testing.T) {
	run(t, nightRules+"forbid off .*\nrequire day{3}", "check", "-", "-n", "8", "off night day{6}").want(t, 1,
		`"nights come in runs of 2 to 4" (line 3) at positions 1..3: off night day`,
		`"two days off in any week" (line 4) at positions 2..7`,
		`"day straight after night" (line 6) at positions 2..3: night day`,
		`forbid off .* (line 7) at position 1: off`,
		`require day{3} (line 8), as every word of this length does`)
}

func scaledWard(tb testing.TB, changes ...string) string {
	data, err := os.ReadFile(wardFile)
	if err != nil {
		tb.Fatal(err)
	}
	changes = append(changes, "length 28", "length 364", "4..8)", "52..104)", "144..168", "1872..2184", "worked <= 2", "worked <= 26")
	return strings.NewReplacer(changes...).Replace(string(data))
}

func TestConflictingRequirements(t *testing.T) {
	run(t, nightRules+"at 5: night\nat 9: off\nat 4, 6: [^night]", "count", "-").want(t, 1,
		`together: the at line on line 7; the at line on line 9; "nights come in runs of 2 to 4" (line 3)`+"\n")
	run(t, "S -> a+ b\nforbid .* c\nforbid \"x\": a .*", "compile", "-").want(t, 1, `together: "x" (line 3); the productions`)
	run(t, scaledWard(t, "4..8)", "300..)"), "count", "-").want(t, 1, "cannot hold together", `"4 to 8 nights"`)
}

func TestLimitNamesTheRuleToBlame(t *testing.T) {
	run(t, scaledWard(t), "count", "-", "--max-states", "400000").want(t, 3, `<stdin>:23: "144 to 168 hours": this rule multiplies the states most`)
	run(t, nightRules+"forbid \"far\": .* day .{12} off .*", "count", "-", "--max-states", "2000").want(t, 3, `<stdin>:7: "far"`)
}

func TestEquiv(t *testing.T) {
	runs := tempFile(t, "runs.grammar", "alphabet a b\nrequire stretch(a, ..2)\n")
	run(t, "alphabet b a\nforbid .* a a a .*", "equiv", runs, "-", "--json").want(t, 0, `{"equivalent":true}`)
	run(t, "S -> (a? a? b)* a? a?\ncost 1: a", "equiv", runs, "-").want(t, 0, "equivalent, costs aside")
	run(t, "alphabet a b\nforbid .* a a .*", "equiv", runs, "-", "--json").want(t, 1, `"equivalent":false,"word":["a","a"]`, `"rejected_by":"<stdin>"`)
	run(t, "alphabet a b c\nrequire stretch(a, ..2)", "equiv", runs, "-").want(t, 1, "different: c\n  accepted by <stdin>")
	run(t, "length 2\nS -> [a b]*", "equiv", runs, "-", "--json").want(t, 1, `"word":[]`, "-n compares")
	run(t, "length 2\nS -> [a b]*", "equiv", runs, "-", "-n", "2").want(t, 0)
	run(t, "S -> a S b | ε", "equiv", runs, "-").want(t, 2, "-n")
}

func TestImplied(t *testing.T) {
	run(t, "alphabet a b\nrequire ngroup(a, 0..)", "implied", "-", "-n", "9", "--json").want(t, 0, `{"first":1,"last":8,"constraint":"c[i+1] <= c[i-1] + 1"}`)
	run(t, "alphabet a b\nrequire ngroup(a, 3)", "implied", "-", "-n", "4").want(t, 1, "accepts no such word")
	run(t, "alphabet a b\nrequire ngroup(a, 3)", "implied", "-").want(t, 2, "-n")
	run(t, nightRules, "implied", "-").want(t, 2, "no counter automaton")
}

// BenchmarkWard compiles the ward, and is refused its year.
func BenchmarkWard(b *testing.B) {
	for _, c := range []struct {
		name, file string
		code       int
	}{{"28", wardFile, 0}, {"364", "-", 3}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				var out strings.Builder
				if code := cli.Run(b.Context(), []string{"count", c.file}, strings.NewReader(scaledWard(b)), &out, &out); code != c.code {
					b.Fatal(out.String())
				}
			}
		})
	}
}
