package counting

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// An instance is a random constraint with its definition. Its variables are a row and
// then some extra ones, such as counts.
type instance struct {
	name       string
	row, extra []model.Domain
	extraLevel conformance.Level // the most that a method claims on the extra variables
	accept     func(row, extra []int) bool
	constraint func(row, extra []model.Var) *Constraint
}

// randomRow returns n domains within lo..hi, often narrow, so that Hall intervals are common.
func randomRow(r *rand.Rand, n, lo, hi int) []model.Domain {
	row := make([]model.Domain, n)
	for i := range row {
		a, b := lo+r.IntN(hi-lo+1), lo+r.IntN(hi-lo+1)
		row[i] = model.Range(max(lo, min(a, b)-r.IntN(2)), min(hi, max(a, b)+r.IntN(2)))
		if r.IntN(3) == 0 {
			row[i] = conformance.RandomDomain(r, lo, hi)
		}
	}
	return row
}

func sorted(values []int) []int { return slices.Sorted(slices.Values(values)) }
func distinct(values []int) int { return len(slices.Compact(sorted(values))) }
func differ(values []int) bool  { return distinct(values) == len(values) }

func occurrences(values []int, v int) int {
	return len(slices.DeleteFunc(slices.Clone(values), func(w int) bool { return w != v }))
}

func meets(values []int, counts []Count) bool {
	return !slices.ContainsFunc(counts, func(c Count) bool {
		k := occurrences(values, c.Value)
		return k < c.Min || k > c.Max
	})
}

func allDifferent(r *rand.Rand) instance {
	n := r.IntN(6)
	return instance{
		row:        randomRow(r, n, -2, n-2+r.IntN(2)-min(n, 1)),
		accept:     func(row, _ []int) bool { return differ(row) },
		constraint: func(row, _ []model.Var) *Constraint { return AllDifferent(row) },
	}
}

func permutation(r *rand.Rand) instance {
	n := r.IntN(6)
	return instance{
		row: randomRow(r, n, r.IntN(2), max(n, 1)),
		accept: func(row, _ []int) bool {
			return differ(row) && !slices.ContainsFunc(row, func(v int) bool { return v < 1 || v > n })
		},
		constraint: func(row, _ []model.Var) *Constraint { return Permutation(row, 1) },
	}
}

func overlapping(r *rand.Rand) instance {
	from := 1 + r.IntN(2)
	to := from + r.IntN(3)
	n := to + 1 + r.IntN(2)
	return instance{
		name: fmt.Sprint(from, to), row: randomRow(r, n, 1, max(to, n-from)+r.IntN(2)),
		accept:     func(row, _ []int) bool { return differ(row[:to]) && differ(row[from:]) },
		constraint: func(row, _ []model.Var) *Constraint { return OverlappingAllDifferent(row[:to], row[from:]) },
	}
}

func randomCounts(r *rand.Rand) []Count {
	var counts []Count
	for _, v := range r.Perm(5) {
		if least := r.IntN(2) * (r.IntN(4) - 1); r.IntN(5) > 0 {
			counts = append(counts, Count{v, least, max(least, r.IntN(4))})
		}
	}
	return counts
}

func gcc(r *rand.Rand) instance {
	counts := randomCounts(r)
	return instance{
		name: fmt.Sprint(counts), row: randomRow(r, r.IntN(6), 0, 4),
		accept:     func(row, _ []int) bool { return meets(row, counts) },
		constraint: func(row, _ []model.Var) *Constraint { return GCC(row, counts) },
	}
}

func variableGCC(r *rand.Rand) instance {
	values := r.Perm(4)[:1+r.IntN(4)]
	return instance{
		name: fmt.Sprint(values), row: randomRow(r, r.IntN(5), 0, 3), extra: randomRow(r, len(values), 0, 2),
		extraLevel: conformance.BoundsFailure,
		accept: func(row, times []int) bool {
			return slices.EqualFunc(values, times, func(v, k int) bool { return occurrences(row, v) == k })
		},
		constraint: func(row, times []model.Var) *Constraint {
			var counts []VariableCount
			for k, v := range values {
				counts = append(counts, VariableCount{v, times[k]})
			}
			return VariableGCC(row, counts)
		},
	}
}

func costGCC(r *rand.Rand) instance {
	counts := randomCounts(r)
	var costs [4][5]int
	for k := range 20 {
		costs[k/5][k%5] = r.IntN(7) - 3
	}
	most := r.IntN(9) - 4
	return instance{
		name: fmt.Sprint(counts, costs), row: randomRow(r, r.IntN(5), 0, 4), extra: randomRow(r, 1, most-4, most),
		extraLevel: conformance.Bounds,
		accept: func(row, total []int) bool {
			sum := 0
			for i, v := range row {
				sum += costs[i][v]
			}
			return sum <= total[0] && meets(row, counts)
		},
		constraint: func(row, total []model.Var) *Constraint {
			return CostGCC(row, counts, func(i, v int) int { return costs[i][v] }, total[0])
		},
	}
}

func same(r *rand.Rand) instance {
	n := r.IntN(4)
	return instance{
		row:        randomRow(r, 2*n, 1, 5),
		accept:     func(row, _ []int) bool { return slices.Equal(sorted(row[:n]), sorted(row[n:])) },
		constraint: func(row, _ []model.Var) *Constraint { return Same(row[:n], row[n:]) },
	}
}

func nValues(constraint func([]model.Var, model.Var) *Constraint, holds func(values, n int) bool) func(*rand.Rand) instance {
	return func(r *rand.Rand) instance {
		n := r.IntN(6)
		around := r.IntN(n + 1)
		return instance{
			row: randomRow(r, n, 1, 5), extra: randomRow(r, 1, around-r.IntN(2), around+r.IntN(3)), extraLevel: conformance.Bounds,
			accept:     func(row, n []int) bool { return holds(distinct(row), n[0]) },
			constraint: func(row, n []model.Var) *Constraint { return constraint(row, n[0]) },
		}
	}
}

// A claim is the level of one method on one family of instances.
type claim struct {
	name     string
	random   func(*rand.Rand) instance
	method   Method
	maxWidth int
	level    conformance.Level
	exact    bool
}

func (c claim) String() string { return fmt.Sprintf("%s/%v/%d", c.name, c.method, c.maxWidth) }

func claims() []claim {
	var all []claim
	levels := map[Method]conformance.Level{
		Matching: conformance.Domain, Flow: conformance.Domain, RangeIntervals: conformance.Range,
		HallIntervals: conformance.Bounds, BoundsIntervals: conformance.Bounds, PartialSums: conformance.Bounds,
	}
	// A decomposition claims no more than ceiling.
	add := func(name string, random func(*rand.Rand) instance, ceiling conformance.Level, methods ...Method) {
		for _, method := range methods {
			c := claim{name: name, random: random, method: method, level: levels[method], exact: method < RangeIntervals}
			if !c.exact {
				c.level = min(c.level, ceiling)
			}
			all = append(all, c)
		}
	}
	const full = conformance.Domain
	add("AllDifferent", allDifferent, full, differentMethods...)
	add("Permutation", permutation, full, differentMethods...)
	add("OverlappingAllDifferent", overlapping, conformance.BoundsFailure, RangeIntervals, BoundsIntervals)
	add("GCC", gcc, full, Flow, RangeIntervals, BoundsIntervals, Occurrences)
	add("VariableGCC", variableGCC, full, Flow, RangeIntervals, BoundsIntervals, Occurrences)
	add("CostGCC", costGCC, conformance.Sound, Flow, RangeIntervals, BoundsIntervals, Occurrences)
	add("Same", same, full, intervalMethods...)
	add("AtMostNValue", nValues(AtMostNValue, func(k, n int) bool { return k <= n }), full, intervalMethods...)
	add("AtLeastNValue", nValues(AtLeastNValue, func(k, n int) bool { return k >= n }), full, intervalMethods...)
	add("NValue", nValues(NValue, func(k, n int) bool { return k == n }), full, intervalMethods...)
	for _, method := range []Method{RangeIntervals, BoundsIntervals} {
		for width := 1; width <= 2; width++ {
			all = append(all, claim{name: "AllDifferent", random: allDifferent, method: method, maxWidth: width})
		}
		all = append(all, claim{name: "Permutation", random: permutation, method: method, maxWidth: 1})
	}
	return all
}

func (c claim) generate(r *rand.Rand) conformance.Case {
	in := c.random(r)
	n, opts := len(in.row), []Option{Using(c.method)}
	if c.maxWidth > 0 {
		opts = append(opts, MaxWidth(c.maxWidth))
	}
	return conformance.Case{
		Name: in.name, Domains: slices.Concat(in.row, in.extra),
		Levels: slices.Concat(
			slices.Repeat([]conformance.Level{c.level}, n),
			slices.Repeat([]conformance.Level{min(c.level, in.extraLevel)}, len(in.extra))),
		Exact:  c.exact && in.extraLevel != conformance.BoundsFailure,
		Accept: func(values []int) bool { return in.accept(values[:n], values[n:]) },
		Post: func(e *engine.Engine, vars []model.Var) error {
			constraint := in.constraint(vars[:n], vars[n:])
			if c.method >= RangeIntervals {
				return constraint.Decompose(context.Background(), e.Model(), limit.Budget{}, opts...)
			}
			return constraint.Post(context.Background(), e, limit.Budget{}, opts...)
		},
	}
}

const trials = 50

func TestConformance(t *testing.T) {
	for _, c := range claims() {
		t.Run(c.String(), func(t *testing.T) { conformance.Run(t, trials, c.generate) })
	}
}

func TestNoMethodReachesTheNextLevel(t *testing.T) {
	next := map[conformance.Level]conformance.Level{
		conformance.Sound: conformance.BoundsFailure, conformance.BoundsFailure: conformance.Bounds,
		conformance.Bounds: conformance.Range, conformance.Range: conformance.Domain,
	}
	for _, c := range claims() {
		if c.level == conformance.Domain {
			continue
		}
		if c.level == conformance.Sound && (c.name == "Permutation" || c.name == "Same") {
			continue // too rare at random; TestWeakMethodsMissFailures has them
		}
		c.level, c.exact = next[c.level], false
		t.Run(c.String(), func(t *testing.T) {
			if conformance.Check(3000, c.generate) == nil {
				t.Errorf("it reaches %v", c.level)
			}
		})
	}
}
