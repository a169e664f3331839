package counting

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// parse reads domains of one-digit values, such as "12 345".
func parse(text string) []model.Domain {
	var domains []model.Domain
	for _, digits := range strings.Fields(text) {
		var values []int
		for _, digit := range digits {
			values = append(values, int(digit-'0'))
		}
		domains = append(domains, model.Values(values...))
	}
	return domains
}

type maker = func([]model.Var) *Constraint

// filter propagates constraints together, and returns the domains in the form that
// parse reads, or "fail".
func filter(t *testing.T, domains []model.Domain, opts []Option, constraints ...maker) string {
	t.Helper()
	e := engine.New(model.New())
	var vars []model.Var
	for _, d := range domains {
		vars = append(vars, e.Model().NewVar("x", d))
	}
	for _, constraint := range constraints {
		if err := constraint(vars).Post(t.Context(), e, limit.Budget{}, opts...); err != nil {
			t.Fatal(err)
		}
	}
	if ok, err := e.Propagate(t.Context()); err != nil {
		t.Fatal(err)
	} else if !ok {
		return "fail"
	}
	fields := make([]string, len(vars))
	for i, x := range vars {
		for v := range e.Values(x) {
			fields[i] += fmt.Sprint(v)
		}
	}
	return strings.Join(fields, " ")
}

func using(method Method) []Option { return []Option{Using(method)} }

func withCounts(counts ...Count) maker {
	return func(vars []model.Var) *Constraint { return GCC(vars, counts) }
}

// lastIsN passes the last variable as the number of values.
func lastIsN(constraint func([]model.Var, model.Var) *Constraint) maker {
	return func(vars []model.Var) *Constraint { return constraint(vars[:len(vars)-1], vars[len(vars)-1]) }
}

func overlapAt(from, to int) maker {
	return func(vars []model.Var) *Constraint { return OverlappingAllDifferent(vars[:to], vars[from:]) }
}

// "Paper" is the one on decompositions of ALL-DIFFERENT; the rest are from the thesis.
func TestWorkedExamples(t *testing.T) {
	type results map[string][]Method
	intervals := []Method{RangeIntervals, BoundsIntervals}
	for _, c := range []struct {
		name, domains string
		constraint    maker
		want          results
	}{
		{"paper, Examples 1 and 2", "34 12345 34 2345 1", AllDifferent, results{
			"34 25 34 25 1":     {Matching, RangeIntervals},
			"34 2345 34 2345 1": {HallIntervals, BoundsIntervals, PartialSums, Clique},
		}},
		{"paper, Example 3", "13 13 123", func(vars []model.Var) *Constraint { return Permutation(vars, 1) }, results{
			"13 13 2": {Matching, RangeIntervals, Clique}, "13 13 123": {HallIntervals},
		}},
		{"paper, Example 3 as ALL-DIFFERENT", "13 13 123", AllDifferent, results{"13 13 123": {RangeIntervals}}},
		{"paper, Example 4", "1 12345 3 12345 12345", withCounts(Count{1, 1, 5}, Count{2, 1, 5}, Count{4, 1, 5}, Count{5, 1, 5}), results{
			"1 245 3 245 245": {Flow, RangeIntervals},
		}},
		{"paper, Example 5", "12 345 123 45", func(vars []model.Var) *Constraint { return Same(vars[:2], vars[2:]) }, results{
			"12 45 12 45": intervals, "12 345 123 45": {Occurrences},
		}},
		{"Theorem 6.6", "12 12 12", AllDifferent, results{"fail": differentMethods[:5], "12 12 12": {Clique}}},
		{"Example 6.6", "34 123456 34 23456 1", AllDifferent, results{"34 23456 34 23456 1": {PartialSums}}},
		{"Theorem 6.9", "12 12 123", AllDifferent, results{"12 12 3": differentMethods[:5]}},
		{"Example 6.8", "123 23 23 12345 12345 123", overlapAt(1, 5), results{"1 23 23 45 45 1": intervals}},
		{"Example 6.10", "1234 12 123 123 12345 3 2345", overlapAt(2, 5), results{"fail": intervals}},
		{"Example 6.11", "1234 12 123 123 12345 23 2345", overlapAt(2, 5), results{
			"4 2 13 13 5 2 4": {RangeIntervals}, "4 2 123 123 5 2 4": {BoundsIntervals},
		}},
		{"Example 6.11, continued", "1234 12 2 123 12345 23 2345", overlapAt(2, 5), results{"fail": intervals}},
		{"Theorem 6.14", "12 123 234 23", overlapAt(1, 3), results{"12 123 234 23": intervals}},
		{"Examples 6.15 and 6.16", "1 12345 3 12345 12345",
			withCounts(Count{1, 1, 5}, Count{2, 1, 5}, Count{3, 0, 1}, Count{4, 1, 5}, Count{5, 1, 5}), results{
				"1 245 3 245 245": {Flow, RangeIntervals}, "1 2345 3 2345 2345": {BoundsIntervals},
			}},
		{"Theorem 6.24", "12 12 12", withCounts(Count{1, 2, 2}, Count{2, 2, 2}), results{
			"fail": {Flow, RangeIntervals, BoundsIntervals}, "12 12 12": {Occurrences},
		}},
		{"Example 6.23", "123456 2 2 234 45 45 12", lastIsN(AtMostNValue), results{
			"245 2 2 24 45 45 2": {RangeIntervals}, "2345 2 2 234 45 45 2": {BoundsIntervals},
		}},
		{"Example 6.25", "123456 2 2 234 45 45 56", lastIsN(AtLeastNValue), results{
			"16 2 2 3 45 45 5": {RangeIntervals}, "123456 2 2 3 45 45 5": {BoundsIntervals},
		}},
		{"Theorem 6.50", "12 34 1", lastIsN(NValue), results{"fail": intervals, "12 34 1": {Occurrences}}},
	} {
		for want, methods := range c.want {
			for _, method := range methods {
				if got := filter(t, parse(c.domains), using(method), c.constraint); got != want {
					t.Errorf("%s: %v took %s to %s, want %s", c.name, method, c.domains, got, want)
				}
			}
		}
	}
}

func TestMaxWidthFindsHallIntervalsUpToIt(t *testing.T) {
	for width, want := range map[int]string{2: "123 123 123 1234", 3: "123 123 123 4"} {
		for _, method := range []Method{RangeIntervals, BoundsIntervals} {
			if got := filter(t, parse("123 123 123 1234"), append(using(method), MaxWidth(width)), AllDifferent); got != want {
				t.Errorf("%v up to %d: got %s, want %s", method, width, got, want)
			}
		}
	}
}

func TestWeakMethodsMissFailures(t *testing.T) {
	permutation := func(vars []model.Var) *Constraint { return Permutation(vars, 1) }
	for _, c := range []struct {
		domains    string
		constraint maker
		opts       []Option
	}{
		{"12 12 12 345 345", permutation, using(Clique)},
		{"12 12 12 345 345", permutation, []Option{Using(RangeIntervals), MaxWidth(1)}},
		{"12 12 12 345 345", permutation, []Option{Using(BoundsIntervals), MaxWidth(1)}},
		{"12 12 34 12 34 34", func(vars []model.Var) *Constraint { return Same(vars[:3], vars[3:]) }, using(Occurrences)},
	} {
		weak, strong := filter(t, parse(c.domains), c.opts, c.constraint), filter(t, parse(c.domains), nil, c.constraint)
		if weak != c.domains || strong != "fail" {
			t.Errorf("%s: the weak method gives %s, the default %s", c.domains, weak, strong)
		}
	}
}

func apart(from, to int) []maker {
	return []maker{
		func(vars []model.Var) *Constraint { return AllDifferent(vars[:to]) },
		func(vars []model.Var) *Constraint { return AllDifferent(vars[from:]) },
	}
}

// Theorem 6.15: the overlap fails at once where two matchings prune nothing.
func TestOverlapSeparation(t *testing.T) {
	for n := 2; n <= 5; n++ {
		domains := slices.Concat(
			slices.Repeat([]model.Domain{model.Range(1, 2*n-1)}, n),
			slices.Repeat([]model.Domain{model.Range(1, 4*n-1)}, 2*n),
			slices.Repeat([]model.Domain{model.Range(2*n, 4*n-1)}, n))
		if got := filter(t, domains, using(BoundsIntervals), overlapAt(n, 3*n)); got != "fail" {
			t.Errorf("n=%d: the overlap left %s", n, got)
		}
		if got := filter(t, domains, nil, apart(n, 3*n)...); got != filter(t, domains, nil) {
			t.Errorf("n=%d: two matchings left %s", n, got)
		}
	}
}

func TestOverlapReachesItsLevelOnEachSide(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		domains := randomRow(r, 7, 1, 6)
		for _, method := range []Method{RangeIntervals, BoundsIntervals} {
			joint := filter(t, domains, using(method), overlapAt(2, 5))
			if both := filter(t, domains, using(method), append(apart(2, 5), overlapAt(2, 5))...); both != joint {
				t.Fatalf("%v took %v to %s, but with each side to %s", method, domains, joint, both)
			}
		}
	}
}
