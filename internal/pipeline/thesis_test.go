package pipeline_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/pda"
)

// These tests follow chapter 5 of Narodytska, "Reformulation of Global Constraints".

const running = "length 3\nS -> A B\nA -> A A | a\nB -> B B | b\nat 1: a\nat 3: b"

func lines(text string) []string {
	return slices.Sorted(strings.SplitSeq(strings.TrimSpace(text), "\n"))
}

func stacks(s *nfa.Stacked) (list []string) {
	for q := range nfa.State(s.States()) {
		list = append(list, strings.Join(s.Stack(q), " "))
	}
	return list
}

func TestExamples1And2TheWordsAndTheTable(t *testing.T) {
	job := parse(t, running)
	var words []string
	for w := range must(job.Minimal(t.Context())).Words() {
		words = append(words, job.Rules.Alphabet.Format(w))
	}
	if diff := cmp.Diff([]string{"a a b", "a b b"}, words); diff != "" {
		t.Error(diff)
	}
	table := must(job.Table(t.Context()))
	const s, a, b = 0, 1, 2
	for _, v := range [][3]int32{{s, 0, 3}, {a, 0, 2}, {b, 1, 3}, {a, 0, 1}, {a, 1, 2}, {b, 1, 2}, {b, 2, 3}} {
		if !table.Has(acyclic.Node{Nonterminal: cnf.Nonterminal(v[0]), Start: v[1], End: v[2]}) {
			t.Errorf("the table lacks %v", v)
		}
	}
	if table.Entries() != 7 { // S derives the first two symbols too, but no word uses that
		t.Errorf("the table has %d entries, want 7", table.Entries())
	}
}

func TestExample3TheTableIsSmallAndTheAutomatonExponential(t *testing.T) {
	for half := 2; half <= 10; half += 2 {
		job := parse(t, fmt.Sprintf("length %d\nS -> P \"#\" P\nP -> a P a | b P b | a a | b b", 2*half+3))
		states, entries := must(job.Reduced(t.Context())).States(), must(job.Table(t.Context())).Entries()
		if n := job.Rules.Length; states < 1<<half || entries > 3*n*n {
			t.Errorf("length %d: %d states and %d entries", n, states, entries)
		}
	}
}

func TestExample4TheAcyclicGrammar(t *testing.T) {
	want := `alphabet a b

S_1_3 -> A_1_1 B_2_2 | A_1_2 B_3_1
A_1_2 -> A_1_1 A_2_1
B_2_2 -> B_2_1 B_3_1
A_1_1 -> a
A_2_1 -> a
B_2_1 -> b
B_3_1 -> b`
	if diff := cmp.Diff(lines(want), lines(must(parse(t, running).Graph(t.Context())).String())); diff != "" {
		t.Error(diff)
	}
}

func TestExample5ThePushdownAutomatonAndItsStacks(t *testing.T) {
	job := parse(t, running)
	p, reads := must(job.PDA(t.Context())), 0
	for x := range pda.Item(p.Items()) {
		if p.Moves(x)[0].Read != pda.None {
			reads++
		}
	}
	if p.Transitions() != 12 || reads != 4 {
		t.Errorf("want 8 expansions and 4 reads in:\n%s", p)
	}
	got := [3]int{must(job.Stacked(t.Context())).States(), must(job.NFA(t.Context())).States(), must(job.Minimal(t.Context())).States()}
	if got != [3]int{14, 5, 4} {
		t.Errorf("the ε-NFA, NFA and minimal DFA have %v states", got)
	}
}

func TestExamples6And8EachPathIsAStack(t *testing.T) {
	job := parse(t, running)
	underA11 := slices.DeleteFunc(stacks(must(job.Stacked(t.Context()))), func(s string) bool { return !strings.HasPrefix(s, "A_1_1") })
	if diff := cmp.Diff([]string{"A_1_1 B_2_2", "A_1_1 A_2_1 B_3_1"}, underA11); diff != "" {
		t.Error(diff)
	}
	size := must(pipeline.Then(t.Context(), job, job.Graph, nfa.Predict))
	if got := fmt.Sprint(size.Bound, size.WithEpsilon, size.WithoutEpsilon); got != "16 14 5" { // 15 paths and the empty stack
		t.Errorf("predicted %s", got)
	}
}

func TestExample7TwoPathsCanBeOneStack(t *testing.T) {
	job := parse(t, "length 5\nS -> A A\nA -> a | A A | B C\nB -> b | B B\nC -> c | C C")
	graph, stacked := must(job.Graph(t.Context())), must(job.Stacked(t.Context()))
	heads := 0 // of rules that have C_4_2 as their right part, each the end of a path to it
	for _, r := range graph.Rules() {
		if r.Right != cnf.None && graph.Name(r.Right) == "C_4_2" {
			heads++
		}
	}
	size := must(nfa.Predict(t.Context(), graph, limit.Budget{}))
	if heads < 2 || !slices.Contains(stacks(stacked), "C_4_2") || size.WithEpsilon.Int64() != int64(stacked.States()) || size.Bound.Cmp(size.WithEpsilon) <= 0 {
		t.Errorf("%d paths; predicted %+v, built %d", heads, size, stacked.States())
	}
}

func TestTable51(t *testing.T) {
	for _, c := range []struct{ activities, open, states, transitions int }{
		{1, 44, 3681, 4615}, {1, 36, 1881, 2397}, {1, 32, 1213, 1551},
		{2, 36, 3303, 4679}, {2, 44, 6318, 8842}, {2, 48, 8124, 11330}, {2, 40, 4688, 6610},
	} {
		job := parse(t, fmt.Sprintf(`length 96
			S -> r+ (P@len(13..24) | F@len(30..38)) r+
			F -> P l{4} P
			P -> W b W
			W -> %s
			at ..36, %d..: [r l b]`, []string{"", "a{4,}", "a{4,} | c{4,}"}[c.activities], 37+c.open))
		direct, staged := must(job.Minimal(t.Context())), must(job.MinimalByStages(t.Context()))
		if direct.States() != c.states || direct.Transitions() != c.transitions || !direct.Equal(&staged.Automaton) {
			t.Errorf("%+v: got %d and %d, and by stages %d and %d", c, direct.States(), direct.Transitions(), staged.States(), staged.Transitions())
		}
	}
}
