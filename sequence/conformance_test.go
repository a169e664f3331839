package sequence

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// A claim is the level of one method on one family of random instances.
type claim struct {
	kind     kind
	soft     bool
	oneSided bool
	method   Method
	level    conformance.Level
}

func (c claim) String() string {
	return fmt.Sprintf("%v/soft=%t/oneSided=%t/%v", c.kind, c.soft, c.oneSided, c.method)
}

func claims() []claim {
	var all []claim
	add := func(c claim, methods ...Method) {
		for _, c.method = range methods {
			all = append(all, c)
		}
	}
	const domain, bounds = conformance.Domain, conformance.Bounds
	add(claim{kind: among, level: domain}, Flow, ShortestPaths, Repair, SingletonSums, Amongs, PartialSums, LogSums)
	add(claim{kind: among, soft: true, level: domain}, Flow, ShortestPaths, Amongs)
	add(claim{kind: sequence, level: domain}, Flow, LastOccurrences)
	add(claim{kind: sequence, soft: true, level: domain}, Flow)
	for _, k := range []kind{sequence, genSequence} {
		add(claim{kind: k, level: domain}, ShortestPaths, Repair, SingletonSums, PartialSums)
		add(claim{kind: k, level: conformance.Failure}, CumulativeSums)
		add(claim{kind: k}, Amongs, LogSums)
		add(claim{kind: k, oneSided: true, level: domain}, Amongs, LogSums)
		add(claim{kind: k, soft: true, level: domain}, ShortestPaths)
		add(claim{kind: k, soft: true}, Amongs, CumulativeSums, PartialSums, LogSums)
	}
	add(claim{kind: slidingSum, level: bounds}, ShortestPaths, PartialSums)
	add(claim{kind: slidingSum, level: conformance.BoundsFailure}, CumulativeSums)
	add(claim{kind: slidingSum}, Amongs, LogSums)
	add(claim{kind: slidingSum, soft: true, level: bounds}, ShortestPaths)
	add(claim{kind: slidingSum, soft: true}, Amongs, CumulativeSums, PartialSums, LogSums)
	return all
}

// violation is the definition: by how much the sums of terms miss the windows.
func violation(terms []int, windows []Window) int {
	total := 0
	for _, w := range windows {
		sum := 0
		for _, v := range terms[w.Start:w.end()] {
			sum += v
		}
		total += max(sum, w.Min) - min(sum, w.Max)
	}
	return total
}

func (c claim) generate(r *rand.Rand) conformance.Case {
	n, lo, hi, set := r.IntN(9), 0, 1, model.Values(r.IntN(2))
	switch {
	case c.kind == slidingSum:
		n, lo, hi = 1+r.IntN(5), -1, 2
	case r.IntN(4) == 0:
		n, hi, set = r.IntN(6), 2, conformance.RandomDomain(r, 0, 2)
	}
	upper := r.IntN(2) == 0
	window := func(start, width int) Window {
		least := r.IntN(width + 1)
		if r.IntN(8) == 0 {
			least = r.IntN(width+5) - 2
		}
		w := Window{start, width, least, least + r.IntN(2)*r.IntN(3)}
		if c.oneSided && upper {
			w.Min = math.MinInt
		} else if c.oneSided {
			w.Max = math.MaxInt
		}
		return w
	}
	first := window(0, 1+r.IntN(5))
	var windows []Window
	switch {
	case c.kind == among:
		first = window(0, n)
		windows = []Window{first}
	case c.kind == sequence:
		windows = Windows(n, first.Min, first.Max, first.Width)
	case n > 0:
		for range r.IntN(5) {
			start := r.IntN(n)
			windows = append(windows, window(start, 1+r.IntN(n-start)))
		}
	}
	test := conformance.Case{
		Name: fmt.Sprint(set, windows), Levels: slices.Repeat([]conformance.Level{c.level}, n),
		Exact: c.level >= conformance.Bounds,
	}
	for range n {
		d := model.Range(lo, hi)
		if r.IntN(3) == 0 {
			d = conformance.RandomDomain(r, lo, hi)
		}
		test.Domains = append(test.Domains, d)
	}
	if c.soft {
		test.Domains = append(test.Domains, conformance.RandomDomain(r, -1, 1+r.IntN(4)))
		test.Levels = append(test.Levels, min(c.level, conformance.Bounds))
	}
	test.Accept = func(values []int) bool {
		terms := slices.Clone(values[:n])
		for i := 0; i < n && c.kind != slidingSum; i++ {
			if terms[i] = 0; set.Contains(values[i]) {
				terms[i] = 1
			}
		}
		missed := violation(terms, windows)
		return c.soft && missed <= values[n] || !c.soft && missed == 0
	}
	test.Post = func(e *engine.Engine, vars []model.Var) error {
		row, opts := vars[:n], []Option{Using(c.method)}
		if c.soft {
			opts = append(opts, Soft(vars[n]))
		}
		constraint := [...]*Constraint{
			Among(row, set, first.Min, first.Max), Sequence(row, set, first.Min, first.Max, first.Width),
			GenSequence(row, set, windows), SlidingSum(row, windows),
		}[c.kind]
		if c.method >= Amongs {
			return constraint.Decompose(context.Background(), e.Model(), limit.Budget{}, opts...)
		}
		return constraint.Post(context.Background(), e, limit.Budget{}, opts...)
	}
	return test
}

const trials = 50

func TestConformance(t *testing.T) {
	for _, c := range claims() {
		t.Run(c.String(), func(t *testing.T) { conformance.Run(t, trials, c.generate) })
	}
}

func TestNoMethodReachesTheNextLevel(t *testing.T) {
	for _, c := range claims() {
		switch {
		case c.level == conformance.Domain:
			continue
		case c.method == LogSums && !c.soft:
			continue // too rare at random; TestThesisExamples has Proposition 4.4
		case c.level == conformance.Sound:
			c.level = conformance.BoundsFailure
		case c.level == conformance.Bounds:
			c.level = conformance.Domain
		default:
			c.level = conformance.Bounds
		}
		stronger := func(r *rand.Rand) conformance.Case {
			test := c.generate(r)
			test.Exact = false
			return test
		}
		if conformance.Check(3000, stronger) == nil {
			t.Errorf("%v reaches %v", c, c.level)
		}
	}
}
