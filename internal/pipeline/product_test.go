package pipeline

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/rules"
)

func jobOf(t *testing.T, source string) Job {
	t.Helper()
	r, err := rules.Parse(t.Context(), "test", []byte(source), limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	j, err := New(r, limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	return j
}

// The forecast must count what a plain search of the product meets, and so never
// refuse a budget that the product itself fits.
func TestForecastIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		source := fmt.Sprintf("length %d\nalphabet a b c\nrequire sum(%d..200, a: 7, b: %d)\nrequire among(c, ..%d)\nrequire stretch(a, 2..%d)\n",
			20+random.IntN(20), 60+random.IntN(60), 1+random.IntN(9), 3+random.IntN(9), 2+random.IntN(3))
		parts, err := jobOf(t, source).layeredParts(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		wantStates, wantTransitions, layer := 1, 0, map[[3]int32]bool{{}: true}
		for range parts[0].Length() {
			next := map[[3]int32]bool{}
			for from := range layer {
				for s := range alphabet.Symbol(3) {
					if to := [3]int32{}; step(parts, to[:], from[:], s) {
						next[to], wantTransitions = true, wantTransitions+1
					}
				}
			}
			layer, wantStates = next, wantStates+len(next)
		}
		states, transitions, err := forecast(t.Context(), parts, limit.Budget{States: int64(wantStates)})
		if err != nil || states != wantStates || transitions != wantTransitions {
			t.Fatalf("%d states and %d transitions (%v), want %d and %d, for\n%s", states, transitions, err, wantStates, wantTransitions, source)
		}
		tight := limit.Budget{States: int64(wantStates) - 1}
		_, _, err = forecast(t.Context(), parts, tight)
		if _, built := dfa.IntersectLayered(t.Context(), parts, tight); !IsLimit(err) || !IsLimit(built) {
			t.Fatalf("with a state too few the forecast gives %v and the product %v, for\n%s", err, built, source)
		}
	}
}

// manyRules returns rules that forbid some random sequences, and bound two counts.
func manyRules(random *rand.Rand, length, sequences int) string {
	source := fmt.Sprintf("length %d\nalphabet a b c d\nrequire among(a, 2..%d)\nrequire sequence(b, ..3, 5)\n", length, length/2)
	for range sequences {
		source += "forbid .*"
		for range 2 + random.IntN(4) {
			source += fmt.Sprintf(" %c", 'a'+random.IntN(4))
		}
		source += " .*\n"
	}
	return source
}

func TestMergedPartsKeepTheProduct(t *testing.T) {
	random, withWords := rand.New(rand.NewPCG(5, 6)), 0
	for range 30 {
		source := manyRules(random, 8+random.IntN(8), 12+random.IntN(40))
		j := jobOf(t, source)
		parts, err := j.layeredParts(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if fewer, err := j.merge(t.Context(), parts); err != nil || len(fewer) > fewParts {
			t.Fatalf("%d of %d parts are left (%v), for\n%s", len(fewer), len(parts), err, source)
		}
		want, err := dfa.IntersectLayered(t.Context(), parts, limit.Budget{})
		if err == nil {
			want, err = minimize.Layered(t.Context(), want, limit.Budget{})
		}
		got, failed := j.regularLayered(t.Context())
		if err != nil || failed != nil || !got.Equal(&want.Automaton) {
			t.Fatalf("the products differ (%v, %v), for\n%s", err, failed, source)
		}
		if !got.IsEmpty() {
			withWords++
		}
	}
	if withWords < 10 {
		t.Errorf("only %d of the products have words", withWords)
	}
}

func TestBlameOutlastsMerging(t *testing.T) {
	j := jobOf(t, manyRules(rand.New(rand.NewPCG(7, 8)), 40, 20)+`require "hours": sum(200..260, a: 3, b: 7, c: 11)`)
	j.Budget.States = 20_000
	if _, err := j.regularLayered(t.Context()); !IsLimit(err) || !strings.Contains(err.Error(), `:25: "hours": this rule multiplies`) {
		t.Errorf("got %v, want a limit that blames the hours", err)
	}
}

func TestLinesAgreeWithTheirDefinition(t *testing.T) {
	const length = 13
	random := rand.New(rand.NewPCG(3, 4))
	span := func() string {
		from := 1 + random.IntN(length+2)
		return []string{fmt.Sprint(from), fmt.Sprint(from, ".."), fmt.Sprintf("%d..%d", from, from+random.IntN(8))}[random.IntN(3)]
	}
	for range 200 {
		source := fmt.Sprintf("length %d\nalphabet a b c d\n", length)
		for range random.IntN(5) {
			source += fmt.Sprintf("at %s, %s: [^%c]\ncost %d at %s, %s: [^%c]\n", span(), span(), 'a'+random.IntN(4), random.IntN(9)-4, span(), span(), 'a'+random.IntN(4))
		}
		j := jobOf(t, source)
		costAt := j.CostAt()
		for i := range length {
			for s := range alphabet.Symbol(4) {
				allowed := true
				for _, at := range j.Rules.At {
					allowed = allowed && (at.Symbols.Has(s) || !at.Positions.Has(i+1))
				}
				if j.Domains[i].Has(s) != allowed || costAt(i, s) != j.Rules.CostAt(i, s) {
					t.Fatalf("symbol %d at index %d has the wrong domain or cost in\n%s", s, i, source)
				}
			}
		}
	}
}
