package pattern

import (
	"strings"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
)

// letters reads an alphabet of one-letter names.
type letters string

func (l letters) alphabet() *alphabet.Alphabet {
	return must(alphabet.New(strings.Split(string(l), "")...))
}

func (l letters) word(text string) (w word) {
	for _, r := range text {
		w = append(w, alphabet.Symbol(strings.IndexRune(string(l), r)))
	}
	return w
}

func (l letters) set(text string) alphabet.Set { return alphabet.SetOf(l.word(text)...) }

func (l letters) domains(text string) (list []alphabet.Set) {
	for field := range strings.FieldsSeq(text) {
		list = append(list, l.set(field))
	}
	return list
}

// filter returns the domains that domain consistency leaves.
func (l letters) filter(t *testing.T, p *Pattern, domains string) string {
	var fields []string
	for _, d := range must(CompileLayered(t.Context(), p, l.alphabet(), l.domains(domains), limit.Budget{})).Domains() {
		fields = append(fields, strings.Join(l.alphabet().Spell(d.Symbols()), ""))
	}
	return strings.Join(fields, " ")
}

// Régin's survey, §3.12: a change of shift needs a day off between, and may not go
// from a to c, b to a or c to b. Its table forbids those after any number of days off.
func TestSurveyFigure9(t *testing.T) {
	l := letters("abco")
	anything, off := All(), Repeat(OneOf(l.set("o")), span(1, cfg.Unbounded))
	rules := []*Pattern{Stretch(nil, Change{l.set("abc"), l.set("o")}, Change{l.set("o"), l.set("abc")})}
	for _, pair := range []string{"ac", "ba", "cb"} {
		rules = append(rules, Not(Concat(anything, OneOf(l.set(pair[:1])), off, OneOf(l.set(pair[1:])), anything)))
	}
	table := nfa.NewBuilder(l.alphabet())
	for row := range strings.FieldsSeq("1o1 1a2 1b3 1c4 2a2 2o5 3b3 3o6 4o7 4c4 5o5 5a2 5b3 6o6 6b3 6c4 7o7 7c4 7a2") {
		table.AddEdge(nfa.State(row[0]-'1'), nfa.Edge{Symbol: l.word(row[1:2])[0], To: nfa.State(row[2] - '1')})
		table.SetFinal(nfa.State(row[0]-'1'), 0)
	}
	got := must(Compile(t.Context(), All(rules...), l.alphabet(), limit.Budget{}))
	if got.States() != 7 || got.Transitions() != 19 || !got.Equal(nfa.Trim(must(table.Build()))) {
		t.Errorf("got %d states and %d transitions, which are not the survey's 7 and 19", got.States(), got.Transitions())
	}
	if got, want := l.filter(t, All(rules...), "abco bo aco abo a"), "abco o aco ao a"; got != want {
		t.Errorf("filtering leaves %s, want %s", got, want)
	}
}

func TestLectureExamples(t *testing.T) {
	l := letters("01234")
	whole := Precedence(l.word("1234"))
	for _, c := range []struct {
		p             *Pattern
		domains, want string
	}{
		{whole, "1 1 2 1 3 2 4 2 3", "1 1 2 1 3 2 4 2 3"},
		{whole, "1 1 2 1 4", "    "},
		{whole, "1 12 13 34", "1 2 13 34"},
		{whole, "1 12 13 34 2 3 4", "1 2 13 34 2 3 4"},
		{whole, "123 123 3", "1 2 3"},
		{whole, "1 123 1", "1 12 1"},
		{Precedence(l.word("12"), l.word("34")), "1 3 2 1 4", "1 3 2 1 4"},
		{Precedence(l.word("12"), l.word("34")), "1 34 2", "1 3 2"},
		{Contiguity(l.set("1")), "01 0 1 01 1", "0 0 1 1 1"},
	} {
		if got := l.filter(t, c.p, c.domains); got != c.want {
			t.Errorf("%s is filtered to %q, want %q", c.domains, got, c.want)
		}
	}
	// No pair on its own prunes what the whole chain does.
	for _, pair := range []string{"12", "13", "14", "23", "24", "34"} {
		if got := l.filter(t, Precedence(l.word(pair)), "1 12 13 34"); got != "1 12 13 34" {
			t.Errorf("the pair %s prunes to %s", pair, got)
		}
	}
}

// Theorem 5.3: a word of length k must hold the symbol k mod n.
func TestUnfoldingBeforeMinimising(t *testing.T) {
	ctx, b := t.Context(), limit.Budget{}
	for n := 3; n <= 9; n++ {
		symbols := alphabet.Numbers(n)
		one := OneOf(symbols.All())
		var cases []*Pattern
		for j := range n {
			length := Concat(Repeat(Repeat(one, span(n, n)), span(0, cfg.Unbounded)), Repeat(one, span(j, j)))
			cases = append(cases, All(length, Among(alphabet.SetOf(alphabet.Symbol(j)), span(1, cfg.Unbounded))))
		}
		cyclic := must(Compile(ctx, Any(cases...), symbols, b))
		late := must(nfa.Unfold(ctx, cyclic.Automaton, symbols.Domains(n), b))
		early := must(CompileLayered(ctx, Any(cases...), symbols, symbols.Domains(n), b))
		if late.States() < 1<<n || early.States() != 2*n || !must(minimize.Layered(ctx, &dfa.Layered{Layered: late}, b)).Equal(&early.Automaton) {
			t.Errorf("n = %d: %d states against %d; want at least 2^n against 2n", n, late.States(), early.States())
		}
	}
}

// Theorem 5.4: some symbol is repeated, and the last two differ.
func TestSimplifyingBeforeMinimising(t *testing.T) {
	ctx, b := t.Context(), limit.Budget{}
	for n := 4; n <= 10; n++ {
		symbols := alphabet.Numbers(n)
		var repeats, endings []*Pattern
		for s := range alphabet.Symbol(n) {
			repeats = append(repeats, Among(alphabet.SetOf(s), span(2, cfg.Unbounded)))
			endings = append(endings, Concat(All(), Table(word{s, s})))
		}
		p, domains := All(Any(repeats...), Not(Any(endings...))), symbols.Domains(n)
		full := must(CompileLayered(ctx, p, symbols, domains, b))
		for i := range domains {
			domains[i] = alphabet.Numbers(n - 1).All()
		}
		late, early := must(nfa.Unfold(ctx, &full.Automaton, domains, b)), must(CompileLayered(ctx, p, symbols, domains, b))
		if late.States() < 1<<(n-1) || early.States() != 2*n-1 {
			t.Errorf("n = %d: %d states against %d; want at least 2^(n-1) against 2n-1", n, late.States(), early.States())
		}
	}
}
