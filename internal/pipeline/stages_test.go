package pipeline_test

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/oracle"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/rules"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(t *testing.T, source string) pipeline.Job {
	t.Helper()
	return must(pipeline.New(must(rules.Parse(t.Context(), "test", []byte(source), limit.Budget{})), limit.Budget{}))
}

// forRandomJobs runs a check on seeded grammars, with the words that brute force gives.
func forRandomJobs(t *testing.T, trials uint64, check func(t *testing.T, job pipeline.Job, want oracle.Language)) {
	inhabited := uint64(0)
	for seed := range trials {
		r := rand.New(rand.NewPCG(seed, 1))
		g := oracle.Grammar(r, seed%2 == 1)
		n := r.IntN(9 - g.Alphabet().Len()*3/2)
		job := must(pipeline.New(&rules.Rules{Length: n, Alphabet: g.Alphabet(), Grammar: g}, limit.Budget{}))
		job = job.WithCosts().Within(oracle.Domains(r, g.Alphabet(), n))
		if _, err := job.Normal(t.Context()); errors.As(err, new(*cnf.NegativeCycleError)) {
			continue
		}
		want := oracle.Derived(g, job.Domains)
		if check(t, job, want); t.Failed() {
			t.Fatalf("seed %d, domains %v:\n%s", seed, job.Domains, job.Rules)
		}
		inhabited += min(1, uint64(len(want)))
	}
	if inhabited < trials/4 {
		t.Errorf("only %d of %d languages have words", inhabited, trials)
	}
}

func TestEveryStageHasTheLanguageOfBruteForce(t *testing.T) {
	ctx := t.Context()
	forRandomJobs(t, 1500, func(t *testing.T, job pipeline.Job, want oracle.Language) {
		symbols, all := job.Rules.Alphabet, job.Rules.Alphabet.Domains(job.Rules.Length)
		same := func(stage string, got oracle.Language) {
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s (-want +got):\n%s", stage, diff)
			}
		}
		normal, graph := must(job.Normal(ctx)), must(job.Graph(ctx))
		if !normal.CFG().Classify().Chomsky {
			t.Errorf("not in Chomsky form:\n%s", normal)
		}
		reread := func(text string, domains []alphabet.Set) oracle.Language {
			again := must(parse(t, text).AtLength(len(all)).Within(domains).WithCosts().Minimal(ctx))
			return oracle.LanguageOf(symbols, all, again.Cost)
		}
		same("printed grammar", reread(job.Rules.String(), job.Domains))
		same("printed normal form", reread(normal.String(), job.Domains))
		same("printed graph", reread(graph.String(), all))

		stacked, plain := must(job.Stacked(ctx)), must(job.NFA(ctx))
		direct, staged := must(job.Minimal(ctx)), must(job.MinimalByStages(ctx))
		same("printed automaton", reread(direct.String(), all))
		same("ε-NFA", oracle.LanguageOf(symbols, all, func(w alphabet.Word) (int64, bool) { return want[symbols.Format(w)], stacked.Accepts(w) }))
		for name, a := range map[string]*nfa.Layered{"NFA": plain, "reduced": must(job.Reduced(ctx)), "DFA": must(job.DFA(ctx)).Layered, "minimal": direct.Layered} {
			same(name, oracle.LanguageOf(symbols, all, a.Cost))
		}
		if !direct.Equal(&staged.Automaton) || !direct.IsDeterministic() {
			t.Errorf("the routes differ:\n%s\n%s", direct, staged)
		}
		if states := residuals(want, len(all)); direct.States() != states || direct.Count().Int64() != int64(len(want)) {
			t.Errorf("%d states and %v words, want %d and %d", direct.States(), direct.Count(), states, len(want))
		}
		if diff := cmp.Diff(must(job.Table(ctx)).Domains(), direct.Domains()); diff != "" {
			t.Errorf("the table's domains differ:\n%s", diff)
		}
		size := must(nfa.Predict(ctx, graph, limit.Budget{}))
		if !size.Exact || size.WithEpsilon.Int64() != int64(stacked.States()) || size.WithoutEpsilon.Int64() != int64(plain.States()) || size.Bound.Cmp(size.WithEpsilon) < 0 {
			t.Errorf("predicted %+v, built %d and %d", size, stacked.States(), plain.States())
		}
	})
}

// residuals counts the different futures of prefixes, up to an added cost. By
// Myhill and Nerode that is the size of the minimal automaton.
func residuals(language oracle.Language, n int) int {
	distinct := map[string]bool{}
	for i := range n + 1 {
		futures := map[string]oracle.Language{}
		for word, cost := range language {
			names := strings.Fields(word)
			prefix := strings.Join(names[:i], " ")
			if futures[prefix] == nil {
				futures[prefix] = oracle.Language{}
			}
			futures[prefix][strings.Join(names[i:], " ")] = cost
		}
		for _, future := range futures {
			least := slices.Min(slices.Collect(maps.Values(future)))
			for suffix := range future {
				future[suffix] -= least
			}
			distinct[fmt.Sprint(future)] = true
		}
	}
	return len(distinct)
}

func TestWordsComeInOrder(t *testing.T) {
	ctx := t.Context()
	forRandomJobs(t, 400, func(t *testing.T, job pipeline.Job, language oracle.Language) {
		a, symbols := must(job.Minimal(ctx)), job.Rules.Alphabet
		var want, cheapest []alphabet.Word
		for w := range oracle.Words(job.Domains) {
			if _, ok := language[symbols.Format(w)]; ok {
				want = append(want, w)
			}
		}
		if diff := cmp.Diff(want, slices.Collect(a.Words())); diff != "" {
			t.Errorf("Words:\n%s", diff)
		}
		for w, err := range a.Cheapest(ctx, limit.Budget{}) {
			cheapest = append(cheapest, must(w, err))
		}
		slices.SortStableFunc(want, func(x, y alphabet.Word) int { return int(language[symbols.Format(x)] - language[symbols.Format(y)]) })
		if diff := cmp.Diff(want, cheapest); diff != "" {
			t.Errorf("Cheapest:\n%s", diff)
		}
	})
}

func TestCheckAgreesWithBruteForce(t *testing.T) {
	ctx := t.Context()
	forRandomJobs(t, 250, func(t *testing.T, job pipeline.Job, language oracle.Language) {
		job = job.AtLength(job.Rules.Length)
		symbols, checker := job.Rules.Alphabet, must(job.Checker(ctx))
		language = oracle.Derived(job.Rules.Grammar, job.Domains)
		continues := map[string][]alphabet.Symbol{} // what follows each prefix of an accepted word
		for w := range oracle.Words(job.Domains) {
			if _, ok := language[symbols.Format(w)]; ok {
				for i, s := range w {
					continues[symbols.Format(w[:i])] = append(continues[symbols.Format(w[:i])], s)
				}
			}
		}
		for w := range oracle.Words(job.Domains) {
			v := must(checker.Check(ctx, symbols.Spell(w)))
			if cost, ok := language[symbols.Format(w)]; v.Accepted != ok || v.Cost != cost {
				t.Errorf("%s: %+v, want %v at cost %d", symbols.Format(w), v, ok, cost)
			}
			if v.Accepted || len(language) == 0 {
				continue
			}
			want := alphabet.SetOf(continues[symbols.Format(w[:v.Stuck.Index])]...)
			if !want.Equal(v.Stuck.Expected) || want.Len() == 0 || want.Has(w[v.Stuck.Index]) {
				t.Errorf("%s: stuck at %+v", symbols.Format(w), v.Stuck)
			}
		}
	})
}

func TestRegularGrammarsNeedNoLength(t *testing.T) {
	ctx, regular := t.Context(), 0
	forRandomJobs(t, 800, func(t *testing.T, job pipeline.Job, want oracle.Language) {
		a, err := job.AtLength(rules.AnyLength).AnyLength(ctx)
		if errors.Is(err, pipeline.ErrNoLength) {
			return
		}
		regular++
		unfolded := must(nfa.Unfold(ctx, must(a, err), job.Domains, limit.Budget{}))
		if diff := cmp.Diff(want, oracle.LanguageOf(job.Rules.Alphabet, job.Domains, unfolded.Cost)); diff != "" {
			t.Error(diff)
		}
	})
	if regular < 100 {
		t.Errorf("only %d grammars were regular", regular)
	}
}

// Long words cross the 64-bit words of the table, which short ones never do.
func TestLongWordsHaveTheKnownCounts(t *testing.T) {
	binomial := func(n, k int64) *big.Int { return new(big.Int).Binomial(n, k) }
	catalan := new(big.Int).Div(binomial(140, 70), big.NewInt(71))
	for _, c := range []struct {
		source string
		states int
		words  *big.Int
	}{
		{"length 200\nS -> S S | a | b", 201, new(big.Int).Lsh(big.NewInt(1), 200)},
		{"length 140\nS -> a S b S | ε", 71 * 72 / 2, catalan},
		{"length 140\nS -> S S | a S b | a b", 71 * 72 / 2, catalan},
		{"length 100\nS -> a S a | b S b | . S a | [a b] S b | ε", 101, new(big.Int).Lsh(big.NewInt(1), 100)},
		{"length 24\nS -> a S a | b S b | ε", 3<<12 - 2, big.NewInt(1 << 12)},
		{"length 1000\nS -> a* b* c*", 1 + 3*999 + 1, binomial(1002, 2)},
		{"length 150\nS -> a* b* c*", 1 + 3*149 + 1, binomial(152, 2)},
		{"length 150\nS -> S a | T\nT -> T b | ε", 300, big.NewInt(151)},
		{"length 300\nS -> a* (b+)@start(60..70)@end(127..129) a*", 0, big.NewInt(33)},
		{"length 300\nS -> a{100,131} b{150,}", 0, big.NewInt(32)},
		{"length 300\nS -> (a+ b+)@len(100){3}", 0, big.NewInt(99 * 99 * 99)},
	} {
		a := must(parse(t, c.source).Minimal(t.Context()))
		if c.states != 0 && a.States() != c.states || a.Count().Cmp(c.words) != 0 {
			t.Errorf("%s: %d states and %v words, want %d and %v", c.source, a.States(), a.Count(), c.states, c.words)
		}
	}
}

func TestSamplingIsUniform(t *testing.T) {
	const draws = 14000
	// The grammar is ambiguous, and its 14 words have very different numbers of parses.
	a := must(parse(t, "length 8\nS -> S S | a S b | a b").Minimal(t.Context()))
	s, r := must(dfa.NewSampler(t.Context(), a, limit.Budget{})), rand.New(rand.NewPCG(1, 2))
	counts := map[string]float64{}
	for range draws {
		w, _ := s.Sample(r)
		counts[a.Alphabet().Format(w)]++
	}
	chi := 0.0
	for _, c := range counts {
		chi += (c - draws/14) * (c - draws/14) / (draws / 14)
	}
	if len(counts) != 14 || chi > 34.5 { // the 99.9% point at 13 degrees of freedom
		t.Errorf("χ² = %.1f for %v", chi, counts)
	}
}

// Heavy recursion at these lengths makes the direct route change its method midway.
func TestRoutesAgreeOnRecursiveGrammars(t *testing.T) {
	compared := 0
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 2))
		source := fmt.Sprintf("length %d\nalphabet a b\nS -> ε\nT -> b", 9+r.IntN(8))
		for range 3 + r.IntN(3) {
			pick := func(from ...string) string { return from[r.IntN(len(from))] }
			source += fmt.Sprintf("\n%s -> (%s %s %s)%s", pick("S", "S", "T"), pick("a", "b", ".", "a", "b", "S", "T"), pick("S", "S", "T"),
				pick("a", "b", "a", "b", "", "T"), pick("", "", "", "@len(3..9)", "@start(2..)", "@cost(1)", "@cost(3)"))
		}
		job := parse(t, source).WithCosts()
		direct := must(job.Minimal(t.Context()))
		job.Budget.States = 30_000
		if staged, err := job.MinimalByStages(t.Context()); !pipeline.IsLimit(err) {
			if compared++; !direct.Equal(&must(staged, err).Automaton) {
				t.Fatalf("the routes differ on:\n%s", source)
			}
		}
	}
	if compared < 75 {
		t.Errorf("only %d grammars were compared", compared)
	}
}
