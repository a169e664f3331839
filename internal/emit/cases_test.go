package emit

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// A language gives the cost of each word. A word is written as digits from 1.
type language map[string]int

// An example is rules with their words, found by parsing every candidate.
type example struct {
	source string
	job    pipeline.Job
	words  language
	n, k   int
}

func load(t testing.TB, source string) pipeline.Job {
	t.Helper()
	r, err := rules.Parse(t.Context(), "test", []byte(source), limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	job, err := pipeline.New(r, limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	return job
}

func newExample(t *testing.T, source string) example {
	t.Helper()
	job := load(t, source)
	x := example{source, job, language{}, len(job.Domains), job.Rules.Alphabet.Len()}
	checker, err := job.WithCosts().Checker(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var extend func(word string, spelt []string)
	extend = func(word string, spelt []string) {
		if len(word) < x.n {
			for s, name := range job.Rules.Alphabet.Names() {
				extend(word+fmt.Sprint(s+1), append(spelt, name))
			}
		} else if verdict, err := checker.Check(t.Context(), spelt); err != nil {
			t.Fatal(err)
		} else if verdict.Accepted {
			x.words[word] = int(verdict.Cost)
		}
	}
	extend("", nil)
	return x
}

// random returns rules with a few words. By the seed they have cost lines, costs in
// the grammar, both or neither.
func random(t *testing.T, seed int) example {
	for r := rand.New(rand.NewPCG(uint64(seed), 5)); ; {
		symbols := []string{"a", "b", "c", "d"}[:2+r.IntN(3)]
		symbol := func() string { return symbols[r.IntN(len(symbols))] }
		n := 3 + r.IntN(2)
		source := fmt.Sprintf("length %d\nalphabet %s\n", n, strings.Join(symbols, " "))
		for _, head := range strings.Fields("S S S A A") {
			items := []string{symbol()}
			if seed%4 < 2 {
				items[0] += fmt.Sprintf("@cost(%d)", r.IntN(9)-3)
			}
			for range r.IntN(3) {
				items = append(items, []string{"S", "A", "A?", ".", symbol() + "*"}[r.IntN(5)])
			}
			r.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
			source += head + " -> " + strings.Join(items, " ") + "\n"
		}
		if seed%2 == 0 {
			source += fmt.Sprintf("cost %d: %s\ncost %d at %d..: %s\n", 1+r.IntN(4), symbol(), -1-r.IntN(4), 1+r.IntN(n), symbol())
		}
		source += []string{"", "at 2: [^" + symbol() + "]\n", "forbid .* " + symbol() + " " + symbol() + " .*\n"}[r.IntN(3)]
		if x := newExample(t, source); len(x.words) >= 4 && len(x.words) <= 7 {
			return x
		}
	}
}

// corners are the rules that formats have trouble with.
var corners = []string{
	"length 3\nS -> a b\ncost 1: a",                 // no word
	"length 0\nS -> a+",                             // no word, and no position
	"length 0\nS -> (a?)@cost(-2)",                  // the empty word
	"length 2\nS -> a*\ncost -3: a",                 // one symbol
	"length 1\nalphabet " + awkward + "\ncost 2: .", // names
}

const awkward = `"a b" a_b "<&>\"'" "x\ny\\(z)" length end "é日本" "*/ ]]> %" "-"`

// A trial is one way to emit an example, and the words that it should have.
type trial struct {
	example
	Request
	want language
	text string
}

// trials emits each random example in every encoding that the format offers, every
// other time under a cost bound, and the corners in the given number of them.
func trials(t *testing.T, to string, seeds, cornerEncodings int) (all []trial) {
	var examples []example
	for seed := range seeds {
		examples = append(examples, random(t, seed))
	}
	for _, source := range corners {
		examples = append(examples, newExample(t, source))
	}
	for i, x := range examples {
		for _, using := range []string{pipeline.Regular, pipeline.Grammar, pipeline.Weighted} {
			for j, encoding := range offers[using][to] {
				if i >= seeds && j >= cornerEncodings {
					break
				}
				r := Request{To: to, Using: using, Encoding: encoding, Name: fmt.Sprint("t", len(all)), Package: "main"}
				if costs := slices.Sorted(maps.Values(x.words)); using != pipeline.Grammar && len(costs) > 0 && ((i+j)%2 == 0 || to == DIMACS) {
					r.MaxCost = new(int64(costs[len(costs)/2]))
				}
				if c, ok := x.try(t, r); ok {
					all = append(all, c)
				}
			}
		}
	}
	tooLow, _ := examples[0].try(t, Request{To: to, Using: pipeline.Regular, MaxCost: new(int64(-99)), Name: "low", Package: "main"})
	return append(all, tooLow)
}

// try emits x, unless the encoding cannot hold its costs.
func (x example) try(t *testing.T, r Request) (trial, bool) {
	t.Helper()
	c := trial{example: x, Request: r, want: language{}}
	out, err := Prepare(t.Context(), x.job, r)
	if err != nil && strings.Contains(err.Error(), "only for cost lines") && strings.Contains(x.source, "@cost") {
		return c, false
	}
	var text strings.Builder
	if err == nil {
		err = out.Write(&text)
	}
	for word, cost := range x.words {
		if r.MaxCost == nil || int64(cost) <= *r.MaxCost {
			if c.want[word] = cost; r.Using == pipeline.Grammar || r.To == DIMACS {
				c.want[word] = 0
			}
		}
	}
	if err == nil && out.Empty != (len(c.want) == 0) {
		err = errors.New("wrong about whether there is a word")
	}
	if err != nil {
		t.Fatalf("%+v: %v\n%s", r, err, x.source)
	}
	c.text = text.String()
	return c, true
}

// each runs a subtest for each trial, which must find exactly its words and costs.
func each(t *testing.T, all []trial, solve func(*testing.T, trial) language) {
	for _, c := range all {
		t.Run(c.Name+"-"+c.Using+"-"+c.Encoding, func(t *testing.T) {
			t.Parallel()
			if got := solve(t, c); !maps.Equal(got, c.want) {
				t.Errorf("got %v, want %v\n%s\n%.2000s", got, c.want, c.source, c.text)
			}
		})
	}
}

// keep records a way to get a word. The cheapest way counts.
func (l language) keep(word string, cost int) {
	if old, ok := l[word]; !ok || cost < old {
		l[word] = cost
	}
}
