package roster_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/corpus"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/roster"
)

var defaults limit.Budget

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// group compiles a rule file.
func group(name, source string, least, most int) roster.Group {
	ctx := context.Background()
	r := must(automata.Parse(ctx, source, defaults))
	return roster.Group{Name: name, Words: must(automata.CompileWithCosts(ctx, r, defaults)).Layered,
		Graph: must(automata.CompileGraph(ctx, r, defaults)), Min: least, Max: most}
}

// demand makes a demand from columns such as "a=0120".
func demand(columns ...string) *roster.Demand {
	d := &roster.Demand{}
	for _, column := range columns {
		name, digits, _ := strings.Cut(column, "=")
		d.Symbols = append(d.Symbols, name)
		for i, c := range digits {
			if i == len(d.People) {
				d.People = append(d.People, nil)
			}
			d.People[i] = append(d.People[i], int(c-'0'))
		}
	}
	return d
}

// randomWords returns a non-deterministic automaton with costs from least to most.
func randomWords(r *rand.Rand, n, width int, least, most, unit int64) *nfa.Layered {
	names := []string{"a", "b", "off"}
	r.Shuffle(3, func(i, j int) { names[i], names[j] = names[j], names[i] })
	symbols := must(alphabet.New(names...))
	b := nfa.NewBuilder(symbols)
	cost := func() int64 { return unit * (least + r.Int64N(most-least+1)) }
	for i := range n {
		for q := range width {
			for range 1 + r.IntN(2) + max(1-i, 0) {
				b.AddEdge(nfa.State(i*width+q), nfa.Edge{Symbol: alphabet.Symbol(r.IntN(3)), To: nfa.State((i+1)*width + r.IntN(width)), Cost: cost()})
			}
		}
	}
	for q := range width {
		b.SetFinal(nfa.State(n*width+q), cost())
	}
	return must(nfa.Unfold(context.Background(), must(b.Build()), symbols.Domains(n), defaults))
}

func randomProblem(r *rand.Rand, n, width, staff int) *roster.Problem {
	p := &roster.Problem{Demand: &roster.Demand{Symbols: []string{"a", "b"}}}
	costs := [][3]int64{{0, 0, 1}, {0, 1, 1}, {1, 3, 5}, {-2, 3, 1}, {0, 100_000, 1}, {-1, 9, 1}}[r.IntN(6)]
	for g := range 1 + r.IntN(2) {
		group := roster.Group{Name: fmt.Sprint("g", g), Words: randomWords(r, n, width, costs[0], costs[1], costs[2])}
		group.Max = r.IntN(staff + 1)
		switch group.Min = r.IntN(group.Max + 1); r.IntN(3) {
		case 0:
			group.Min = group.Max
		case 1:
			if costs[0] >= 0 {
				group.Max = roster.Unlimited
			}
		}
		p.Groups = append(p.Groups, group)
	}
	for range n {
		p.Demand.People = append(p.Demand.People, []int{r.IntN(staff/2 + 2), r.IntN(staff/2+2) * r.IntN(2)})
	}
	if r.IntN(2) == 0 {
		p.UnderCost = costs[2] * (1 + r.Int64N(4*costs[1]+2))
	}
	if r.IntN(2) == 0 {
		p.OverCost = r.Int64N(costs[1] + 2)
	}
	return p
}

// bruteForce adds one person at a time, and keeps the least cost of each cover. It
// counts a cover no higher than the demand, and charges for the excess at once.
func bruteForce(p *roster.Problem) (best int64, ok bool) {
	type cover [2][8]int
	heads := !slices.ContainsFunc(p.Groups, func(g roster.Group) bool { return g.Words.HasCosts() })
	keep := func(costs map[cover]int64, c cover, cost int64) bool {
		if old, seen := costs[c]; seen && old <= cost {
			return false
		}
		costs[c] = cost
		return true
	}
	costs := map[cover]int64{{}: 0}
	for _, g := range p.Groups {
		words := slices.Collect(must(dfa.DeterminizeLayered(context.Background(), g.Words, defaults)).Words())
		settled := map[cover]int64{}
		for count := 0; len(costs) > 0 && count <= g.Max; count++ {
			next := map[cover]int64{}
			for c, cost := range costs {
				if count >= g.Min && !keep(settled, c, cost) {
					continue
				}
				for _, w := range words {
					wage, _ := g.Words.Cost(w)
					if heads {
						wage = 1
					}
					more := c
					for i, name := range g.Words.Alphabet().Spell(w) {
						if k := slices.Index(p.Demand.Symbols, name); k >= 0 && more[k][i] < p.Demand.People[i][k] {
							more[k][i]++
						} else if k >= 0 {
							wage += p.OverCost
						}
					}
					keep(next, more, cost+wage)
				}
			}
			costs = next
		}
		costs = settled
	}
	best = math.MaxInt64
	for c, cost := range costs {
		missing := 0
		for i, row := range p.Demand.People {
			for k, want := range row {
				missing += want - c[k][i]
			}
		}
		if missing == 0 || p.UnderCost > 0 {
			best, ok = min(best, cost+p.UnderCost*int64(missing)), true
		}
	}
	return best, ok
}

// wantOptimum solves p, and compares the result with what is known.
func wantOptimum(t *testing.T, name string, p *roster.Problem, solver roster.Solver, cost int64, feasible bool) *roster.Result {
	t.Helper()
	r, err := roster.Solve(t.Context(), p, defaults, roster.Using(solver))
	switch {
	case err != nil:
		t.Fatalf("%s, solver %d: %v", name, solver, err)
	case !feasible && (r.Status != roster.Infeasible || len(r.Reasons) == 0):
		t.Fatalf("%s, solver %d: %v with the reasons %q, want infeasible", name, solver, r.Status, r.Reasons)
	case feasible && (r.Status != roster.Optimal || r.Roster.Cost() != cost || r.Bound != cost):
		t.Fatalf("%s, solver %d: %v with the bound %d, want optimal at %d", name, solver, r.Status, r.Bound, cost)
	}
	return r
}

func smallProblem(seed uint64) *roster.Problem {
	r := rand.New(rand.NewPCG(seed, 1))
	return randomProblem(r, 1+r.IntN(5), 1+r.IntN(3), 3)
}

func TestSmallProblemsMatchBruteForce(t *testing.T) {
	feasible := 0
	for seed := range uint64(3000) {
		p := smallProblem(seed)
		cost, ok := bruteForce(p)
		if wantOptimum(t, fmt.Sprint("seed ", seed), p, roster.Embedded, cost, ok); ok {
			feasible++
		}
		for g := range p.Groups {
			p.Groups[g].Min = min(p.Groups[g].Max, 2)
			p.Groups[g].Max = p.Groups[g].Min
		}
		cost, ok = bruteForce(p)
		wantOptimum(t, fmt.Sprint("seed ", seed), p, roster.Regular, cost, ok)
	}
	if feasible < 1000 || feasible > 2800 {
		t.Errorf("%d problems are feasible, which tests too little of one kind", feasible)
	}
}

func TestCBCMatchesBruteForce(t *testing.T) {
	corpus.Program(t, "cbc")
	for seed := range uint64(40) {
		p := smallProblem(seed)
		cost, ok := bruteForce(p)
		wantOptimum(t, fmt.Sprint("seed ", seed), p, roster.CBC, cost, ok)
	}
}

func TestLargerProblemsMatchCBC(t *testing.T) {
	corpus.Program(t, "cbc")
	for seed := range uint64(15) {
		r := rand.New(rand.NewPCG(seed, 2))
		p := randomProblem(r, 24, 8, 6)
		p.OverCost = 3*p.OverCost + 1 // near-exact covers need branching
		p.UnderCost += 2 * p.OverCost
		peer := must(roster.Solve(t.Context(), p, defaults, roster.Using(roster.CBC)))
		wantOptimum(t, fmt.Sprint("seed ", seed), p, roster.Embedded, peer.Bound, peer.Status == roster.Optimal)
	}
}

const shortDay = `length 7
alphabet off pause a b
Day -> off* Work (pause Work)? off*
Work -> a{2,3} | b{2,3}
`

func TestEverySolverOnAGrammar(t *testing.T) {
	for _, costs := range []string{"", "cost 2: [a b]\ncost -1 at 4: a", "Day -> off{7}@cost(3)"} {
		for _, under := range []int64{0, 3} {
			p := &roster.Problem{Groups: []roster.Group{group("day", shortDay+costs, 3, 3)},
				Demand: demand("a=1121100", "b=0011011"), UnderCost: under, OverCost: under / 2}
			cost, ok := bruteForce(p)
			for _, solver := range []roster.Solver{roster.Embedded, roster.Regular, roster.Grammar, roster.Weighted} {
				if solver == roster.Grammar && strings.Contains(costs, "@cost") {
					if _, err := roster.Solve(t.Context(), p, defaults, roster.Using(solver)); err == nil {
						t.Error("GRAMMAR rows took the cost of a production")
					}
					continue
				}
				wantOptimum(t, costs, p, solver, cost, ok)
			}
		}
	}
}

// hardDay needs a search tree: its linear bound is below its optimum.
func hardDay() *roster.Problem {
	const rules = `length 26
Day -> off* (Part@len(9..12) | (Part lunch{2} Part)@len(16..20)) off*
Part -> Work pause Work
Work -> a{3,} | b{3,}
cost 1: [a b]`
	return &roster.Problem{Groups: []roster.Group{group("day", rules, 0, roster.Unlimited)},
		Demand: demand("a=11111111111111111111111000", "b=00011111111111111111111111")}
}

// Half a person on each word meets the demand exactly, but no two whole people do.
// So the search must branch on something finer than the cover.
func TestWholeCoverWithFractionalPeople(t *testing.T) {
	const rules = "length 3\nS -> a a a | a b b | b a b | b b a"
	p := &roster.Problem{Groups: []roster.Group{group("g", rules, 2, 2)}, Demand: demand("a=111", "b=111")}
	wantOptimum(t, "hard", p, roster.Embedded, 0, false)
	blind := group("g", "length 6\nS -> a x a x a x | a x b x b x | b x a x b x | b x b x a x", 2, 2)
	wantOptimum(t, "runs of one", &roster.Problem{Groups: []roster.Group{blind}, Demand: demand("a=101010", "b=101010")}, roster.Embedded, 0, false)
	p.UnderCost = 5
	wantOptimum(t, "soft", p, roster.Embedded, 7, true)
	p.Groups[0].Max, p.UnderCost = roster.Unlimited, 0
	wantOptimum(t, "any staff", p, roster.Embedded, 3, true)
}

func TestTheSameRosterEveryTime(t *testing.T) {
	first := must(roster.Solve(t.Context(), hardDay(), defaults))
	if first.Status != roster.Optimal || first.Nodes < 50 {
		t.Fatalf("%v after %d nodes, want a proof that takes a search", first.Status, first.Nodes)
	}
	for range 2 {
		again := must(roster.Solve(t.Context(), hardDay(), defaults))
		if diff := cmp.Diff(first.Roster.Shifts(), again.Roster.Shifts()); diff != "" || again.Nodes != first.Nodes {
			t.Errorf("%d nodes, then %d\n%s", first.Nodes, again.Nodes, diff)
		}
	}
}

func TestStoppingKeepsTheBestRoster(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := must(roster.Solve(ctx, hardDay(), defaults, roster.OnProgress(func(r *roster.Result) {
		if r.Roster != nil {
			cancel()
		}
	})))
	if r.Status != roster.Feasible || r.Bound >= r.Roster.Cost() || r.Gap() <= 0 || r.Gap() > 1 {
		t.Errorf("%v with the bound %d and the gap %g", r.Status, r.Bound, r.Gap())
	}
}

func TestLargeDemand(t *testing.T) {
	// Each word serves two of the three positions.
	p := &roster.Problem{Groups: []roster.Group{group("g", "length 3\nS -> a a x | a x a | x a a", 0, roster.Unlimited)},
		Demand: &roster.Demand{Symbols: []string{"a"}, People: [][]int{{10_001}, {10_001}, {10_001}}}}
	wantOptimum(t, "three slots", p, roster.Embedded, 15_002, true)
}

func TestNobodyWorksForNothing(t *testing.T) {
	free := group("g", shortDay, 0, roster.Unlimited)
	free.HasCosts = true
	p := &roster.Problem{Groups: []roster.Group{free}, Demand: demand("a=1121100")}
	shifts := wantOptimum(t, "free", p, roster.Embedded, 0, true).Roster.Shifts()
	for k := range shifts {
		if _, err := roster.Check(p, slices.Delete(slices.Clone(shifts), k, k+1)); err == nil {
			t.Errorf("person %d of %d is not needed", k+1, len(shifts))
		}
	}
}

func TestReasons(t *testing.T) {
	for _, c := range []struct {
		groups []roster.Group
		want   []string
	}{
		{[]roster.Group{group("g", shortDay+"at 3..: [^a]", 0, 9)},
			[]string{`position 3 needs 2 people on "a", but the rules let nobody work it then; the same goes for 4 more of its positions`}},
		{[]roster.Group{group("g", shortDay, 1, 1)},
			[]string{"position 3 needs 2 people at once, and the head count is 1", "the head count of 1 is too small: the demand takes 2 people"}},
		{[]roster.Group{group("g", shortDay, 0, 9), group("h", shortDay+"at 1..: pause", 1, 1)}, []string{"the rules of h allow no word"}},
		{[]roster.Group{group("g", shortDay, 1, 1), group("h", shortDay+"at 1..: [^a]", 4, 4)},
			[]string{"with the other groups as they are, g would need 2 people, not 1"}},
	} {
		p := &roster.Problem{Groups: c.groups, Demand: demand("a=1121111")}
		if diff := cmp.Diff(c.want, wantOptimum(t, c.want[0], p, roster.Embedded, 0, false).Reasons); diff != "" {
			t.Error(diff)
		}
	}
}

func TestBadProblems(t *testing.T) {
	day := func(costs string, least, most int) []roster.Group {
		return []roster.Group{group("g", shortDay+costs, least, most)}
	}
	week := demand("a=1111111")
	for want, p := range map[string]*roster.Problem{
		"no positions":      {Groups: day("", 1, 1)},
		"no groups":         {Demand: week},
		"the demand has 2":  {Groups: day("", 1, 1), Demand: demand("a=11")},
		`"of", which no`:    {Groups: day("", 1, 1), Demand: demand("of=1111111")},
		"twice":             {Groups: day("", 1, 1), Demand: demand("a=1111111", "a=1111111")},
		"from 2 to 1":       {Groups: day("", 2, 1), Demand: week},
		"negative":          {Groups: day("", 1, 1), Demand: week, OverCost: -1},
		"each further":      {Groups: day("cost -1: a", 0, roster.Unlimited), Demand: week},
		"are too large":     {Groups: day("", 1, 1), Demand: week, UnderCost: math.MaxInt64},
		"has no automaton":  {Groups: []roster.Group{{}}, Demand: week},
		"but 1 numbers at ": {Groups: day("", 1, 1), Demand: demand("a=1111111", "b=1")},
	} {
		if _, err := roster.Solve(t.Context(), p, defaults); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	var reached *limit.Error
	if _, err := roster.Solve(t.Context(), hardDay(), limit.Budget{Memory: 10_000}); !errors.As(err, &reached) {
		t.Errorf("got %v, want a limit", err)
	}
}

func TestCheckRefuses(t *testing.T) {
	p := &roster.Problem{Groups: []roster.Group{group("g", "length 2\nS -> a x | x a", 1, 2)}, Demand: demand("a=11")}
	early, late := roster.Shift{Word: alphabet.Word{0, 1}}, roster.Shift{Word: alphabet.Word{1, 0}}
	for want, shifts := range map[string][]roster.Shift{
		`position 2 needs 1 person on "a", and has 0`: {early, early},
		"person 2 breaks the rules":                   {early, {Word: alphabet.Word{0, 0}}},
		"person 1 breaks the rules":                   {{Word: alphabet.Word{0, 7, 1}}},
		"cannot have 3 people":                        {early, late, late},
		"in no group":                                 {{Group: 1}},
	} {
		if _, err := roster.Check(p, shifts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
