package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const emitRules = "length 4\nS -> a S b | c*\ncost 2: c\ncost 1: a\n"

func TestEmitWorksOrNamesWhatDoes(t *testing.T) {
	for to := range strings.FieldsSeq("mzn xcsp3 dimacs opb lp cpsat go") {
		for using := range strings.FieldsSeq("regular grammar weighted") {
			for combination := range 8 {
				args := []string{"emit", "-", "--to", to, "--using", using}
				for bit, flag := range []string{"--decomposed", "--standalone", "--max-cost=5"} {
					if combination>>bit&1 == 1 {
						args = append(args, flag)
					}
				}
				switch r := run(t, emitRules, args...); {
				case using == "grammar" && combination >= 4:
					r.want(t, 2, "--using weighted")
				case to == "cpsat" && (using != "regular" || combination%2 == 1):
					r.want(t, 2, "--to mzn, xcsp3")
				case r.want(t, 0).stdout == "" || run(t, emitRules, args...) != r:
					t.Errorf("%v: no output, or other bytes the second time", args)
				}
			}
		}
	}
}

func TestEmitMessages(t *testing.T) {
	for _, c := range []struct {
		rules, args string
		code        int
		text        string
	}{
		{emitRules, "", 2, "add --to"},
		{emitRules, "--to dimacs", 0, "leaves out the costs"},
		{emitRules, "--to lp --using grammar", 0, "--using weighted has them"},
		{emitRules, "--to lp --encoding mdd", 2, "--to mzn or xcsp3 can"},
		{emitRules, "--to mzn --encoding entailment", 2, "works with --using weighted"},
		{emitRules, "--to mzn --encoding mdd --decomposed", 2, "keeps the constraint whole"},
		{emitRules, "--to opb --max-cost 1", 1, "the cheapest costs 2"},
		{emitRules, "--to go --package a-b", 2, "name of a Go package"},
		{emitRules, "--to mzn --max-states 2", 3, "--using grammar"},
		{"length 2\nS -> a@cost(1) b", "--to mzn --encoding regular", 2, "cost_regular"},
		{"length 3\nS -> a b", "--to dimacs", 1, "p cnf"},
		{"S -> a*", "--to lp", 2, "-n"},
		{"S -> a*", "--to cpsat", 0, `"length":null`},
	} {
		run(t, c.rules, append([]string{"emit", "-"}, strings.Fields(c.args)...)...).want(t, c.code, c.text)
	}
}

func TestEmitTakesNamesFromFiles(t *testing.T) {
	t.Setenv("GOPACKAGE", "rota")
	output := filepath.Join(t.TempDir(), "out.go")
	run(t, "", "emit", tempFile(t, "night shift.grammar", emitRules), "-o", output, "--json").want(t, 0, `"format":"go"`, `"encoding":"propagator"`)
	if data, err := os.ReadFile(output); err != nil || !strings.Contains(string(data), "package rota\n") || !strings.Contains(string(data), "func PostNightShift(") {
		t.Errorf("%v\n%s", err, data)
	}
}
