package sequence

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

var ones = model.Values(1)

// filter propagates a constraint on Booleans written as 0, 1 and "?", and returns them
// in the same form, or "fail". If most is not negative it bounds the violation, whose
// least value follows the row.
func filter(t *testing.T, domains string, most int, method Method, constraint func([]model.Var) *Constraint) string {
	t.Helper()
	m := model.New()
	e := engine.New(m)
	symbols := map[rune]model.Domain{'0': model.Values(0), '1': ones, '?': model.Range(0, 1)}
	var row []model.Var
	for _, c := range domains {
		row = append(row, m.NewVar("x", symbols[c]))
	}
	opts, violation := []Option{Using(method)}, m.NewVar("violation", model.Range(0, max(most, 0)))
	if most >= 0 {
		opts = append(opts, Soft(violation))
	}
	if err := constraint(row).Post(t.Context(), e, limit.Budget{}, opts...); err != nil {
		t.Fatal(err)
	}
	if ok, err := e.Propagate(t.Context()); err != nil {
		t.Fatal(err)
	} else if !ok {
		return "fail"
	}
	result := ""
	for _, x := range row {
		result += string("0?1"[e.Min(x)+e.Max(x)])
	}
	if most >= 0 {
		result += fmt.Sprint(" ", e.Min(violation))
	}
	return result
}

func sliding(lo, hi, width int) func([]model.Var) *Constraint {
	return func(row []model.Var) *Constraint { return Sequence(row, ones, lo, hi, width) }
}

var strongest = []Method{Flow, ShortestPaths, Repair, SingletonSums, PartialSums, LastOccurrences}

func TestThesisExamples(t *testing.T) {
	for _, c := range []struct {
		name            string
		lo, hi, width   int
		domains         string
		all, ad, cs, lg string // under domain consistency and the three weak decompositions
	}{
		{"Example 4.4", 1, 2, 3, "11????", "110???", "110???", "110???", "110???"},
		{"Example 4.5", 1, 2, 3, "11???1", "110??1", "110??1", "110??1", "110??1"},
		{"Example 4.9 as printed", 1, 1, 3, "?0??", "?0??", "?0??", "?0??", "?0??"},
		{"Example 4.9 and Proposition 4.2", 1, 1, 3, "0???", "0??0", "0???", "0??0", "0??0"},
		{"Examples 4.10 and 4.11, Proposition 4.2", 1, 2, 2, "??0?", "?101", "?101", "??0?", "?101"},
		{"Examples 4.12 and 4.13", 4, 4, 5, "????11", "1???11", "????11", "1???11", "1???11"},
		{"Proposition 4.1", 3, 3, 4, "11????", "11??11", "11????", "11??11", "11??11"},
		{"Proposition 4.3, first half", 2, 2, 4, "1????", "1???1", "1????", "1???1", "1????"},
		{"Proposition 4.3 as printed", 2, 3, 3, "1???", "1???", "1???", "1???", "1???"},
		{"Proposition 4.4", 2, 2, 4, "1???0", "fail", "1???0", "fail", "1???0"},
	} {
		wants := map[Method]string{Amongs: c.ad, CumulativeSums: c.cs, LogSums: c.lg}
		for _, method := range strongest {
			wants[method] = c.all
		}
		for method, want := range wants {
			if got := filter(t, c.domains, -1, method, sliding(c.lo, c.hi, c.width)); got != want {
				t.Errorf("%s: %v took %s to %s, want %s", c.name, method, c.domains, got, want)
			}
		}
	}
}

func TestThesisExamplesOfTheGeneralForms(t *testing.T) {
	general := func(row []model.Var) *Constraint {
		return GenSequence(row, ones, []Window{{0, 5, 1, 2}, {1, 3, 1, 2}, {2, 3, 1, 2}, {0, 3, 1, 2}})
	}
	for _, c := range []struct {
		name, domains, want string
		most                int
		method              Method
		constraint          func([]model.Var) *Constraint
	}{
		{"Example 4.8", "00???", "001??", -1, ShortestPaths, general},
		{"Example 4.15", "111???", "1110?? 1", 1, Flow, sliding(1, 2, 3)},
		{"Example 4.15", "111???", "1110?? 1", 1, ShortestPaths, sliding(1, 2, 3)},
		{"Example 4.16", "000??", "0001? 1", 1, ShortestPaths, general},
	} {
		if got := filter(t, c.domains, c.most, c.method, c.constraint); got != c.want {
			t.Errorf("%s: %v took %s to %s, want %s", c.name, c.method, c.domains, got, c.want)
		}
	}
}

// Rows too long for brute force: the methods check each other.
func TestMethodsAgreeOnLongRows(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		width := 2 + r.IntN(7)
		lo, domains := r.IntN(width), ""
		constraint := sliding(lo, lo+r.IntN(2), width)
		for range 50 {
			domains += string("01?????????????"[r.IntN(15)])
		}
		want := filter(t, domains, -1, Flow, constraint)
		for _, method := range strongest[1:] {
			if got := filter(t, domains, -1, method, constraint); got != want {
				t.Errorf("%s: %v gives %s, Flow %s", domains, method, got, want)
			}
		}
		most := r.IntN(6)
		if got, want := filter(t, domains, most, ShortestPaths, constraint), filter(t, domains, most, Flow, constraint); got != want {
			t.Errorf("%s within %d: ShortestPaths gives %s, Flow %s", domains, most, got, want)
		}
		weak, strong := filter(t, domains, -1, Amongs, constraint), filter(t, domains, -1, LogSums, constraint)
		if strings.Count(strong, "?") > strings.Count(weak, "?") {
			t.Errorf("%s: LogSums gives %s, which is less than the %s of Amongs", domains, strong, weak)
		}
	}
}

func TestWideDomains(t *testing.T) {
	const big = math.MaxInt >> 16
	for _, most := range []int{0, 7} {
		m := model.New()
		e := engine.New(m)
		row := m.NewVars("x", 3, model.Range(0, big))
		windows := []Window{{0, 2, big + 100, math.MaxInt}, {1, 2, math.MinInt, 500}}
		if err := SlidingSum(row, windows).Post(t.Context(), e, limit.Budget{}, Soft(m.Const(most))); err != nil {
			t.Fatal(err)
		}
		if ok, err := e.Propagate(t.Context()); !ok || err != nil {
			t.Fatal(ok, err)
		}
		got := [...]int{e.Min(row[0]), e.Min(row[1]), e.Max(row[1]), e.Max(row[2])}
		if want := [...]int{big - 400 - most, 100 - most, 500 + most, 400 + most}; got != want {
			t.Errorf("violation %d: got the bounds %v, want %v", most, got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	m := model.New()
	e := engine.New(m)
	ctx, row := t.Context(), m.NewVars("x", 4, model.Range(0, 1))
	wide, week := m.NewVars("y", 2, model.Range(0, model.MaxValue)), Sequence(row, ones, 1, 2, 3)
	for want, err := range map[string]error{
		"Sequence: the width 0 is not positive":         Sequence(row, ones, 0, 1, 0).Post(ctx, e, limit.Budget{}),
		"Among: the lower bound 2 is above":             Among(row, ones, 2, 1).Post(ctx, e, limit.Budget{}),
		"window 2: 2 variables from index 3 do not lie": GenSequence(row, ones, []Window{{0, 1, 0, 1}, {3, 2, 0, 1}}).Post(ctx, e, limit.Budget{}),
		"from index -1":                                    SlidingSum(row, []Window{{-1, 1, 0, 1}}).Post(ctx, e, limit.Budget{}),
		"too far from 0":                                   Among(row, ones, math.MaxInt, math.MaxInt).Post(ctx, e, limit.Budget{}),
		"the domains are too wide":                         SlidingSum(wide, Windows(2, 0, 1, 2)).Post(ctx, e, limit.Budget{}),
		"variable 99":                                      Among([]model.Var{99}, ones, 0, 1).Post(ctx, e, limit.Budget{}),
		"variable 98":                                      week.Post(ctx, e, limit.Budget{}, Soft(98)),
		"unknown method 42":                                week.Post(ctx, e, limit.Budget{}, Using(42)),
		"a model cannot hold the propagator Flow":          week.Decompose(ctx, m, limit.Budget{}, Using(Flow)),
		"the method Repair has no soft form":               week.Post(ctx, e, limit.Budget{}, Using(Repair), Soft(row[0])),
		"GenSequence: the method Flow does not serve this": GenSequence(row, ones, nil).Post(ctx, e, limit.Budget{}, Using(Flow)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if ok, err := e.Propagate(ctx); !ok || err != nil {
		t.Errorf("refused constraints left the engine at %t, %v", ok, err)
	}
}

func TestBudgetAndContextStopPosting(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for method := Flow; method <= LastOccurrences; method++ {
		e := engine.New(model.New())
		c := Sequence(e.Model().NewVars("x", 200, model.Range(0, 1)), ones, 10, 12, 30)
		if err, over := c.Post(t.Context(), e, limit.Budget{Memory: 4000}, Using(method)), new(limit.Error); !errors.As(err, &over) {
			t.Errorf("%v on a small budget: %v", method, err)
		}
		if err := c.Post(cancelled, e, limit.Budget{}, Using(method)); !errors.Is(err, context.Canceled) {
			t.Errorf("%v when cancelled: %v", method, err)
		}
	}
}

// A propagator that never called Interrupted would be done after one look at the context.
func TestLongRunsCanBeCancelled(t *testing.T) {
	for method := Flow; method <= SingletonSums; method++ {
		m := model.New()
		e := engine.New(m)
		opts, n, width := []Option{Using(method)}, 2000, 7
		if method <= ShortestPaths {
			opts, n, width = append(opts, Soft(m.Const(1))), 8000, 50
		}
		row := m.NewVars("x", n, model.Range(0, 1))
		if err := Sequence(row, ones, 3, 3, width).Post(t.Context(), e, limit.Budget{}, opts...); err != nil {
			t.Fatal(err)
		}
		for i := range 3 {
			e.Fix(row[i], 1)
		}
		if ok, err := e.Propagate(conformance.EndAfter(1)); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: got %t, %v", method, ok, err)
		}
	}
}
