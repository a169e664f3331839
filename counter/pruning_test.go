package counter

import (
	"math/rand/v2"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// A harvest is what propagation achieved on some instances. Values are counted
// on the instances that no strength fails.
type harvest struct {
	failures int
	problem  int // values pruned from the sequence and the result
	all      int // those, and values pruned from the states and counters
}

// measurePruning follows the paper's §IV-C: up to 50 positions, each free or
// fixed, and a result with one value, two, or an interval of two or three.
func measurePruning(tb testing.TB, a *Automaton, result, instances int) (total [3]harvest) {
	r := rand.New(rand.NewPCG(1, 5))
	for n := 1; n <= 50; n++ {
		var engines [3]*engine.Engine
		var vars []model.Var
		var d *Decomposition
		for with := range engines { // each model numbers these variables alike
			m := model.New()
			vars = append(m.NewVars("s", n, model.Range(0, 1)), m.NewVar("N", model.Range(0, n+2)))
			d, engines[with] = post(a, m, vars, result, strength(with)), engine.New(m)
		}
		induced := d.States
		for _, list := range d.Counters {
			induced = append(induced, list...)
		}
		for range instances / 50 {
			domains := make([]model.Domain, n+1)
			for i := range n {
				domains[i] = []model.Domain{model.Values(0), model.Values(1), model.Range(0, 1)}[r.IntN(3)]
			}
			v, w := r.IntN(n/2+2), r.IntN(n/2+2)
			domains[n] = []model.Domain{model.Values(v), model.Values(v, w), model.Range(v, v+1), model.Range(v, v+2)}[r.IntN(4)]
			var got [3]harvest
			for with, e := range engines {
				got[with] = propagateOnce(e, vars, domains, induced)
			}
			for with, h := range got {
				if h.failures < got[bare].failures || h.failures == 0 && h.all < got[bare].all {
					tb.Fatalf("strength %d does less than none on %v", with, domains)
				}
				if total[with].failures += h.failures; got[published].failures+got[derived].failures == 0 {
					total[with].problem += h.problem
					total[with].all += h.all
				}
			}
		}
	}
	return total
}

func propagateOnce(e *engine.Engine, vars []model.Var, domains []model.Domain, induced []model.Var) (h harvest) {
	e.Push()
	defer e.Pop()
	for i, x := range vars {
		for v := range e.Model().Domain(x).Difference(domains[i]).All() {
			e.Remove(x, v)
		}
	}
	if !must(e.Propagate(ctx)) {
		return harvest{failures: 1}
	}
	for i, x := range vars {
		h.problem += domains[i].Size() - e.Size(x)
	}
	h.all = h.problem
	for _, x := range induced {
		h.all += e.Model().Domain(x).Size() - e.Size(x)
	}
	return h
}

func TestImpliedConstraintsPruneMore(t *testing.T) {
	got := measurePruning(t, must(NGroup(alphabet.Numbers(2), alphabet.SetOf(1), open)), 0, 1000)
	for _, h := range got[published:] {
		if h.failures <= got[bare].failures || h.problem <= got[bare].problem {
			t.Errorf("got %+v with implied constraints, and %+v without", h, got[bare])
		}
	}
}

// BenchmarkPruning reports what implied constraints add, in percent.
func BenchmarkPruning(b *testing.B) {
	symbols := alphabet.Numbers(2)
	for result, a := range []*Automaton{must(NGroup(symbols, alphabet.SetOf(1), open)), must(JthNonZeroPos(symbols, alphabet.SetOf(0), 3, open))} {
		b.Run([]string{"NGroup", "JthNonZeroPos"}[result], func(b *testing.B) {
			var got [3]harvest
			for b.Loop() {
				got = measurePruning(b, a, result, 20_000)
			}
			for i, name := range []string{"published", "derived"} {
				h, base := got[i+1], got[bare]
				b.ReportMetric(100*float64(h.failures-base.failures)/float64(base.failures), name+"-failures-%")
				b.ReportMetric(100*float64(h.problem-base.problem)/float64(base.problem), name+"-values-%")
				b.ReportMetric(100*float64(h.all-base.all)/float64(base.all), name+"-all-values-%")
			}
		})
	}
}
