package regular_test

import (
	"math/rand/v2"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
	"github.com/automata/automata/regular"
)

// BenchmarkNode reports the time for a node of a random search on one row, by
// method, for a narrow and a wide automaton.
func BenchmarkNode(b *testing.B) {
	const length, nodes = 48, 300
	for _, size := range []struct {
		name   string
		states int
	}{{"narrow", 10}, {"wide", 300}} {
		m := randomMachine(rand.New(rand.NewPCG(3, 0)), size.states, 4, 1, 5)
		m.final[0] = 0
		c := m.compile(b, length)
		run := func(name string, option func(m *model.Model) regular.Option) {
			b.Run(size.name+"/"+name, func(b *testing.B) {
				e := engine.New(model.New())
				row := e.Model().NewVars("x", length, model.Range(0, 3))
				if err := c.Post(b.Context(), e, row, option(e.Model())); err != nil {
					b.Fatal(err)
				}
				must(e.Propagate(b.Context()))(b)
				s := engine.Search{VarOrder: engine.RandomVar, ValueOrder: engine.RandomValue, MaxNodes: nodes}
				for b.Loop() {
					exhaust(b, e, s)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(e.Stats().Nodes), "ns/node")
			})
		}
		for _, method := range methods {
			run(method.name, func(*model.Model) regular.Option { return regular.Using(method.Method) })
		}
		run("CostAtMost", func(m *model.Model) regular.Option { return regular.CostAtMost(m.Const(-20)) })
	}
}
