package bench

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/sequence"
)

// sequenceInstances is the number of instances in a cell of the thesis's Table 4.2.
const sequenceInstances = 20

// solveSequence solves one random instance of the thesis's §4.6.1, whose upper bound is
// 1 above its lower, with random orders. It gives up after 50,000 nodes.
func solveSequence(tb testing.TB, method sequence.Method, n, width int, seed uint64) (solved bool, failures int) {
	lo := rand.New(rand.NewPCG(seed, uint64(width))).IntN(width - 1)
	e := engine.New(model.New())
	row := e.Model().NewVars("x", n, model.Range(0, 1))
	err := sequence.Sequence(row, model.Values(1), lo, lo+1, width).Post(tb.Context(), e, limit.Budget{}, sequence.Using(method))
	if over := new(limit.Error); errors.As(err, &over) {
		tb.Skip(err)
	} else if err != nil {
		tb.Fatal(err)
	}
	search := engine.Search{VarOrder: engine.RandomVar, ValueOrder: engine.RandomValue, Seed: seed, MaxNodes: 50_000}
	for values, err := range e.Solutions(tb.Context(), search) {
		if errors.Is(err, engine.ErrNodeLimit) {
			break
		} else if err != nil {
			tb.Fatal(err)
		}
		sum := 0
		for i, v := range values {
			if sum += v; i >= width {
				sum -= values[i-width]
			}
			if i >= width-1 && (sum < lo || sum > lo+1) {
				tb.Fatalf("%v: the window that ends at %d has %d, not %d or %d", method, i, sum, lo, lo+1)
			}
		}
		return true, e.Stats().Failures
	}
	return false, e.Stats().Failures
}

// BenchmarkSequence repeats Table 4.2. One operation is a cell of twenty instances;
// backtracks are the mean over those solved.
func BenchmarkSequence(b *testing.B) {
	for _, n := range []int{100, 1000, 5000} {
		for _, width := range []int{7, 15, 50} {
			for _, method := range []sequence.Method{
				sequence.Flow, sequence.ShortestPaths, sequence.Repair, sequence.PartialSums,
				sequence.CumulativeSums, sequence.LogSums, sequence.Amongs,
			} {
				if n > 100 && method > sequence.ShortestPaths {
					continue
				}
				b.Run(fmt.Sprintf("n=%d/k=%d/%v", n, width, method), func(b *testing.B) {
					var solved, backtracks float64
					for b.Loop() {
						solved, backtracks = 0, 0
						for seed := range uint64(sequenceInstances) {
							if ok, failures := solveSequence(b, method, n, width, seed); ok {
								solved, backtracks = solved+1, backtracks+float64(failures)
							}
						}
					}
					b.ReportMetric(solved, "solved")
					b.ReportMetric(backtracks/max(solved, 1), "backtracks")
				})
			}
		}
	}
}

func TestSequenceFlowNeverBacktracks(t *testing.T) {
	for n, width := range map[int]int{100: 7, 1000: 15, 5000: 50} {
		if solved, failures := solveSequence(t, sequence.Flow, n, width, 1); !solved || failures > 0 {
			t.Errorf("n=%d, k=%d: solved=%t after %d failures", n, width, solved, failures)
		}
	}
}
