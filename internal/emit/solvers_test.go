package emit

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/internal/solvertest"
)

// enumerate solves again and again, each time with the last word blocked. Every
// answer is optimal, so it gives the cost of its word.
func enumerate(t *testing.T, c trial, name func(position, symbol int) string, solve func(text string) *solvertest.Answer, block func(text string, names []string) string) language {
	got := language{}
	for text := c.text; len(got) <= len(c.want); {
		answer := solve(text)
		if answer == nil {
			break
		}
		word, names := "", []string{}
		for position := 1; position <= c.n; position++ {
			for s := 1; s <= c.k; s++ {
				if answer.Values[name(position, s)] == 1 {
					word, names = word+fmt.Sprint(s), append(names, name(position, s))
				}
			}
		}
		if _, again := got[word]; again {
			t.Fatalf("%s came twice", word)
		}
		if got[word] = answer.Objective; c.n == 0 {
			break
		}
		text = block(text, names)
	}
	return got
}

// oneMore adds 1 to the number that ends the first match of pattern.
func oneMore(t *testing.T, text, pattern string) string {
	at := regexp.MustCompile(pattern + `(\d+)`).FindStringSubmatchIndex(text)
	return text[:at[2]] + fmt.Sprint(solvertest.Number(t, text[at[2]:at[3]])+1) + text[at[3]:]
}

func TestDIMACS(t *testing.T) {
	each(t, trials(t, DIMACS, 8, 4), func(t *testing.T, c trial) language {
		return enumerate(t, c, func(position, s int) string { return fmt.Sprint((position-1)*c.k + s) },
			func(text string) *solvertest.Answer { return solvertest.Competition(t, "cadical", "p.cnf", text) },
			func(text string, names []string) string {
				return oneMore(t, text, `(?m)^p cnf \d+ `) + "-" + strings.Join(names, " -") + " 0\n"
			})
	})
}

func TestOPB(t *testing.T) {
	for _, solver := range []string{"clasp", "minisat+"} {
		each(t, trials(t, OPB, 4, 2), func(t *testing.T, c trial) language {
			return enumerate(t, c, func(position, s int) string { return fmt.Sprint("x", (position-1)*c.k+s) },
				func(text string) *solvertest.Answer { return solvertest.Competition(t, solver, "p.opb", text) },
				func(text string, names []string) string {
					return oneMore(t, text, "#constraint= ") + fmt.Sprintf("-1 %s >= %d ;\n", strings.Join(names, " -1 "), 1-c.n)
				})
		})
	}
}

func TestLP(t *testing.T) {
	each(t, trials(t, LP, 4, 1), func(t *testing.T, c trial) language {
		return enumerate(t, c, func(position, s int) string { return fmt.Sprintf("x_%d_%d", position, s) },
			func(text string) *solvertest.Answer { return solvertest.CBC(t, text) },
			func(text string, names []string) string {
				return strings.Replace(text, "\nBinaries", fmt.Sprintf("\n not_%d: %s <= %d\nBinaries", len(text), strings.Join(names, " + "), c.n-1), 1)
			})
	})
}

func TestMiniZincPredicate(t *testing.T) {
	each(t, trials(t, MiniZinc, 3, 1), func(t *testing.T, c trial) language {
		call := "(x, cost)"
		if c.Using == pipeline.Grammar {
			call = `(x) /\ cost = 0`
		}
		got := language{}
		for _, solution := range solvertest.MiniZinc(t, c.text+fmt.Sprintf(`
			array[0..%[1]s_length - 1] of var 0..9: x; var -99..99: cost;
			constraint %[1]s_accepts%s;
			output [show(s) | s in x] ++ [":\(cost)"];`, c.Name, call)) {
			word, cost, _ := strings.Cut(solution, ":")
			if _, again := got[word]; again && c.Using == pipeline.Regular {
				t.Errorf("%s has two costs", word)
			}
			got.keep(word, solvertest.Number(t, cost))
		}
		return got
	})
}

// checkPrinted checks what a whole program printed last: a cheapest word and its cost.
func (c trial) checkPrinted(t *testing.T, printed string) {
	t.Helper()
	for word, cost := range c.want {
		text := "word:"
		for _, digit := range word {
			text += " " + alphabet.Quote(c.job.Rules.Alphabet.Name(alphabet.Symbol(digit-'1')))
		}
		if printed == fmt.Sprintf("%s\ncost: %d\n", text, cost) && cost == slices.Min(slices.Collect(maps.Values(c.want))) {
			return
		}
	}
	if printed != "" || len(c.want) > 0 {
		t.Errorf("printed %q; the words are %v\n%s", printed, c.want, c.source)
	}
}

func TestMiniZincStandalone(t *testing.T) {
	examples := []example{random(t, 4), random(t, 5), random(t, 6)}
	for _, source := range corners {
		examples = append(examples, newExample(t, source))
	}
	for i, x := range examples {
		c, _ := x.try(t, Request{To: MiniZinc, Using: []string{pipeline.Regular, pipeline.Weighted}[i%2], Standalone: true})
		solutions := append([]string{""}, solvertest.MiniZinc(t, c.text)...)
		c.checkPrinted(t, solutions[len(solutions)-1])
	}
}

func TestMiniZincKeepsNames(t *testing.T) {
	c, _ := newExample(t, corners[len(corners)-1]).try(t, Request{To: MiniZinc, Using: pipeline.Regular, Name: "2 in"})
	got := solvertest.MiniZinc(t, c.text+`output [join("|", rules_2_in_names), "|\(rules_2_in_a_b)"];`)
	if want := strings.Join(c.job.Rules.Alphabet.Names(), "|") + "|2\n"; len(got) != 1 || got[0] != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMiniZincAnyLength(t *testing.T) {
	const source = "alphabet a b\nforbid .* b b .*\n"
	for _, encoding := range []string{wholeRegular, wholeNFA} {
		x := example{job: load(t, source), words: language{"": 0}}
		c, _ := x.try(t, Request{To: MiniZinc, Using: pipeline.Regular, Encoding: encoding})
		got := solvertest.MiniZinc(t, c.text+`array[1..5] of var rules_symbols: x; constraint rules_accepts(x) /\ rules_accepts([]);`)
		if len(got) != 13 { // a Fibonacci number
			t.Errorf("%s: %d words, want 13", encoding, len(got))
		}
	}
}

func TestXCSP3(t *testing.T) {
	all := slices.DeleteFunc(trials(t, XCSP3, 8, 3), func(c trial) bool { // too many variables for plain backtracking
		return c.Encoding != "" && c.Encoding != wholeMDD && c.Encoding != wholeRegular && c.Encoding != table && c.n > 0
	})
	each(t, all, func(t *testing.T, c trial) language {
		got := language{}
		for _, solution := range solvertest.XCSP3(t, c.text) {
			word := ""
			for i := range c.n {
				word += fmt.Sprint(solution[fmt.Sprintf("x[%d]", i)])
			}
			got.keep(word, solution["cost"])
		}
		return got
	})
}
