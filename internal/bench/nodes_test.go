package bench

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/grammar"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/regular"
	"github.com/automata/automata/weighted"
)

// The symbols and length of a shift.
const (
	shiftA1, shiftA2 = 3, 4
	shiftSlots       = 96
)

func orPanic[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A shift is one employee's day, in each of its compiled forms.
type shift struct {
	grammar *cnf.Grammar
	graph   *acyclic.Graph
	layered *nfa.Layered
}

// newShift compiles the day of the thesis's §5.3.7 with two activities, open from
// slot first to slot last. Work costs 1, and a1 costs 2 more in slots 69 to 72.
func newShift(ctx context.Context, first, last int) shift {
	from := func(least int, symbol string) cfg.Expr {
		return cfg.Repeat(cfg.OneOf(symbol), cfg.Range{Min: least, Max: cfg.Unbounded})
	}
	work, part := cfg.Name("Work"), cfg.Name("Part")
	day := cfg.Alt(cfg.Len(part, cfg.Range{Min: 13, Max: 24}), cfg.Len(cfg.Name("Full"), cfg.Range{Min: 30, Max: 38}))
	symbols := orPanic(alphabet.New("rest", "break", "lunch", "a1", "a2"))
	g := orPanic(cnf.Normalize(ctx, orPanic(cfg.New(symbols, "Day",
		cfg.Rule{Head: "Day", Body: cfg.Seq(from(1, "rest"), day, from(1, "rest"))},
		cfg.Rule{Head: "Full", Body: cfg.Seq(part, cfg.Repeat(cfg.OneOf("lunch"), cfg.Range{Min: 4, Max: 4}), part)},
		cfg.Rule{Head: "Part", Body: cfg.Seq(work, cfg.OneOf("break"), work)},
		cfg.Rule{Head: "Work", Body: cfg.Alt(from(4, "a1"), from(4, "a2"))},
	)), limit.Budget{}))
	domains := symbols.Domains(shiftSlots)
	for i := range domains {
		if i+1 < first || i+1 > last {
			domains[i] = domains[i].Difference(alphabet.SetOf(shiftA1, shiftA2))
		}
	}
	cost := func(i int, s alphabet.Symbol) int64 {
		switch {
		case s == shiftA1 && 69 <= i+1 && i+1 <= 72:
			return 3
		case s >= shiftA1:
			return 1
		}
		return 0
	}
	graph := orPanic(acyclic.NewGraph(ctx, orPanic(acyclic.NewTable(ctx, g, domains, limit.Budget{})), limit.Budget{}))
	return shift{
		g, orPanic(graph.AddCosts(func(r acyclic.Rule) int64 { return cost(int(graph.Nodes()[r.Head].Start), r.Symbol) })),
		orPanic(orPanic(minimize.Grammar(ctx, g, domains, limit.Budget{})).AddCosts(cost)),
	}
}

// A shiftMethod is one way to post a shift on a row.
type shiftMethod struct {
	name       string
	hasCost    bool
	consistent bool // on the row's domains
	post       func(e *engine.Engine, row []model.Var, cost model.Var) error
}

func (s shift) methods(ctx context.Context) []shiftMethod {
	r := orPanic(regular.Compile(ctx, s.layered, shiftSlots, limit.Budget{}))
	g := orPanic(grammar.Compile(ctx, s.graph, limit.Budget{}))
	w := orPanic(weighted.Compile(ctx, s.graph, limit.Budget{}))
	byRegular := func(name string, m regular.Method, hasCost, consistent bool) shiftMethod {
		return shiftMethod{name, hasCost, consistent, func(e *engine.Engine, row []model.Var, cost model.Var) error {
			if hasCost {
				return r.Post(ctx, e, row, regular.Using(m), regular.CostAtMost(cost))
			}
			return r.Post(ctx, e, row, regular.Using(m))
		}}
	}
	byGrammar := func(name string, m grammar.Method) shiftMethod {
		return shiftMethod{name, false, m != grammar.WeakClauses, func(e *engine.Engine, row []model.Var, _ model.Var) error {
			return g.Post(ctx, e, row, grammar.Using(m))
		}}
	}
	byWeighted := func(name string, m weighted.Method) shiftMethod {
		return shiftMethod{name, true, m != weighted.Flow, func(e *engine.Engine, row []model.Var, cost model.Var) error {
			return w.Post(ctx, e, row, cost, weighted.Using(m))
		}}
	}
	return []shiftMethod{
		byRegular("regular/Propagator", regular.Propagator, false, true),
		byRegular("regular/Ternary", regular.Ternary, false, true),
		byRegular("regular/StrongClauses", regular.StrongClauses, false, true),
		byRegular("regular/WeakClauses", regular.WeakClauses, false, false),
		byRegular("regular/Flow", regular.Flow, false, true),
		byGrammar("grammar/Propagator", grammar.Propagator),
		byGrammar("grammar/StrongClauses", grammar.StrongClauses),
		byGrammar("grammar/WeakClauses", grammar.WeakClauses),
		byRegular("costregular/Propagator", regular.Propagator, true, true),
		byRegular("costregular/Distances", regular.Distances, true, true),
		byWeighted("weighted/Propagator", weighted.Propagator),
		byWeighted("weighted/Distances", weighted.Distances),
		byWeighted("weighted/Entailment", weighted.Entailment),
		byWeighted("weighted/Flow", weighted.Flow),
	}
}

// shiftRoster posts four rows that must cover a demand, each at a cost of 28 at most
// if the method has costs. It returns their slots, row by row.
func shiftRoster(tb testing.TB, method shiftMethod) (*engine.Engine, []model.Var) {
	m := model.New()
	e, rows := engine.New(m), make([][]model.Var, 4)
	for i := range rows {
		rows[i] = m.NewVars(fmt.Sprint("row", i), shiftSlots, model.Range(0, shiftA2))
		if err := method.post(e, rows[i], m.NewVar("", model.Range(0, 28))); err != nil {
			tb.Fatal(err)
		}
	}
	for _, d := range []struct{ activity, first, last, people int }{
		{shiftA1, 38, 47, 1}, {shiftA1, 48, 62, 2}, {shiftA1, 63, 70, 1}, {shiftA2, 42, 68, 1},
	} {
		for slot := d.first; slot <= d.last; slot++ {
			var working []model.Var
			for _, row := range rows {
				working = append(working, m.Indicator(m.Equal(row[slot-1], d.activity)))
			}
			m.Add(model.Linear{Terms: model.Sum(working...), Op: model.GE, RHS: d.people})
		}
	}
	slots := slices.Concat(rows...)
	e.Post(refuseAll(slots), engine.Watch{Fixed: slots, Priority: engine.Slow})
	if !orPanic(e.Propagate(tb.Context())) {
		tb.Fatal("the roster fails at the root")
	}
	return e, slots
}

// refuseAll fails on each full roster, so that the search goes on without spending
// nodes on a decomposition's auxiliary variables.
type refuseAll []model.Var

func (slots refuseAll) Propagate(e *engine.Engine) bool {
	return slices.ContainsFunc(slots, func(x model.Var) bool { return !e.Fixed(x) })
}

// BenchmarkNodes reports the time for a search node, without posting, over the
// first nodes of a roster's search in row order. The domain-consistent methods
// without a cost walk one tree, and those with a cost another.
func BenchmarkNodes(b *testing.B) {
	const nodes = 300
	for _, method := range newShift(b.Context(), 37, 72).methods(b.Context()) {
		b.Run(method.name, func(b *testing.B) {
			e, slots := shiftRoster(b, method)
			for b.Loop() {
				for _, err := range e.Solutions(b.Context(), engine.Search{Vars: slots, MaxNodes: nodes}) {
					if !errors.Is(err, engine.ErrNodeLimit) {
						b.Fatal("the search did not reach its node limit: ", err)
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(e.Stats().Nodes), "ns/node")
			b.ReportMetric(float64(e.Stats().Failures)/float64(b.N), "failures")
		})
	}
}

// On the length-96 shift, all domain-consistent methods leave the same domains down
// a random branch. So do those with a cost, as its bound falls.
func TestShiftMethodsAgree(t *testing.T) {
	traces := map[bool][]string{}
	for _, method := range newShift(t.Context(), 37, 72).methods(t.Context()) {
		if !method.consistent {
			continue
		}
		m := model.New()
		e, row, cost := engine.New(m), m.NewVars("slot", shiftSlots, model.Range(0, shiftA2)), m.NewVar("cost", model.Range(0, 40))
		if err := method.post(e, row, cost); err != nil {
			t.Fatal(err)
		}
		var trace []string
		for r := rand.New(rand.NewPCG(1, 2)); orPanic(e.Propagate(t.Context())); {
			var domains []uint64
			for _, x := range row {
				domains = append(domains, e.Bits(x, 0))
			}
			trace = append(trace, fmt.Sprint(domains, e.Min(cost)))
			open := slices.DeleteFunc(slices.Clone(row), e.Fixed)
			if len(open) == 0 {
				break
			}
			x := open[r.IntN(len(open))]
			e.Remove(x, e.Min(x))
			e.SetMax(cost, max(e.Min(cost), e.Max(cost)-2))
		}
		if want, ok := traces[method.hasCost]; len(trace) < 3 || ok && !slices.Equal(trace, want) {
			t.Errorf("%s differs from REGULAR, in %d steps against %d", method.name, len(trace), len(want))
		} else {
			traces[method.hasCost] = trace
		}
	}
}

// BenchmarkNearest repairs a near miss and a random word, on a shift that is open
// all day.
func BenchmarkNearest(b *testing.B) {
	s, r := newShift(b.Context(), 1, shiftSlots), rand.New(rand.NewPCG(1, 2))
	near, random := make(alphabet.Word, shiftSlots-1), make(alphabet.Word, shiftSlots)
	copy(near[40:], slices.Repeat(alphabet.Word{shiftA1}, 28))
	for i := range random {
		random[i] = alphabet.Symbol(r.IntN(shiftA2 + 1))
	}
	for i, w := range []alphabet.Word{near, random} {
		name := []string{"near", "random"}[i]
		b.Run("graph/"+name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(orPanic(weighted.Nearest(b.Context(), s.graph, w, limit.Budget{})).Edits)), "edits")
			}
			b.ReportMetric(float64(len(s.graph.Rules())), "rules")
		})
		b.Run("layered/"+name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(orPanic(weighted.NearestLayered(b.Context(), s.layered, w, limit.Budget{})).Edits)), "edits")
			}
			b.ReportMetric(float64(s.layered.States()), "states")
		})
	}
}

// BenchmarkTriples joins the shift grammar with a layered automaton: "at most 20
// slots of a1", unfolded, and the shift's own minimal automaton.
func BenchmarkTriples(b *testing.B) {
	s := newShift(b.Context(), 37, 72)
	count := nfa.NewBuilder(s.grammar.Alphabet())
	for q := range nfa.State(21) {
		count.SetFinal(q, 0)
		for symbol := range alphabet.Symbol(shiftA2 + 1) {
			if symbol != shiftA1 {
				count.AddEdge(q, nfa.Edge{Symbol: symbol, To: q})
			} else if q < 20 {
				count.AddEdge(q, nfa.Edge{Symbol: symbol, To: q + 1})
			}
		}
	}
	among := orPanic(nfa.Unfold(b.Context(), orPanic(count.Build()), s.grammar.Alphabet().Domains(shiftSlots), limit.Budget{}))
	for _, a := range []*nfa.Layered{among, s.layered} {
		b.Run(fmt.Sprint(a.States(), " states"), func(b *testing.B) {
			for b.Loop() {
				both := orPanic(grammar.Intersect(b.Context(), s.grammar, &a.Automaton, limit.Budget{}))
				b.ReportMetric(float64(len(both.Productions())), "productions")
			}
		})
	}
}
