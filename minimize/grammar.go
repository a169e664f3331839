package minimize

import (
	"cmp"
	"context"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/internal/cyk"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// Grammar returns the minimal automaton of the words of g that have one symbol
// from each domain, with their costs. It is the automaton that the stages give,
// from package acyclic through to [Layered], and it builds none of them.
//
// It works from the end of the word. Given the state that must follow each
// possible end of a non-terminal, it makes the state at that non-terminal's start,
// and remembers it. States are minimal as they are made. Most of them end up in
// the result, so the time is usually that of the CYK table plus the result's size.
// The result itself can be exponential in the length.
func Grammar(ctx context.Context, g *cnf.Grammar, domains []alphabet.Set, b limit.Budget) (*dfa.Layered, error) {
	n := len(domains)
	table, err := cyk.Fill(ctx, g, domains, n, b)
	if err != nil {
		return nil, err
	}
	c := &compiler{table: table, domains: domains, components: table.Components()}
	c.meter = budget.Start(ctx, b, "the minimal automaton")
	c.weighted = slices.ContainsFunc(table.Rules, func(r chart.Rule) bool { return r.Cost != 0 })
	c.sequels.store = &c.store
	c.states.ID(nil) // done
	c.groupRules()

	root := c.alone(0, 0, n)
	if c.meter.Err() != nil {
		return nil, c.meter.Err()
	}
	c.unions, c.joins, c.starts, c.sequels = memo{}, memo{}, memo{}, sequels{}
	minimal, err := finish(ctx, c.extract(root, g.Alphabet()), n, b)
	if err != nil {
		return nil, err
	}
	return &dfa.Layered{Layered: minimal}, nil
}

type compiler struct {
	store
	sequels    sequels
	table      *chart.Chart
	domains    []alphabet.Set
	components []int32
	leaves     [][]*chart.Rule   // by head
	pairs      [][][]*chart.Rule // by head, in groups with one left part
	starts     memo              // by name, start and sequel
	cursors    []ref             // a stack: the sequel of each rule in a group
}

func (c *compiler) groupRules() {
	c.leaves, c.pairs = make([][]*chart.Rule, len(c.table.ByHead)), make([][][]*chart.Rule, len(c.table.ByHead))
	for head, numbers := range c.table.ByHead {
		rules := make([]*chart.Rule, len(numbers))
		for i, k := range numbers {
			rules[i] = &c.table.Rules[k]
		}
		slices.SortStableFunc(rules, func(x, y *chart.Rule) int { return cmp.Compare(x.Left, y.Left) })
		for len(rules) > 0 {
			n := 1
			for n < len(rules) && rules[n].Left == rules[0].Left {
				n++
			}
			if rules[0].Left == chart.None {
				c.leaves[head] = rules[:n]
			} else {
				c.pairs[head] = append(c.pairs[head], rules[:n])
			}
			rules = rules[n:]
		}
	}
}

// alone returns the words that name derives as word[i:j].
func (c *compiler) alone(name int32, i, j int) ref {
	if i == j {
		best := none
		c.table.Splits(name, i, j, func(r *chart.Rule, _ int) { best = c.union(best, done.plus(r.Cost)) })
		return best
	}
	base := len(c.sequels.entries)
	c.sequels.entries = append(c.sequels.entries, entry{j, done})
	return c.start(name, i, c.sequels.pop(base))
}

// start returns the state for what name derives from index i, followed by the sequel.
func (c *compiler) start(name int32, i int, sequel ref) ref {
	row := c.table.Row(name, i)
	if sequel = c.sequels.within(sequel, row, cfg.Range{Max: cfg.Unbounded}); sequel.id == none.id || c.meter.Work(4) != nil {
		return none
	}
	slot, state, known := c.starts.find([]int32{name, int32(i), sequel.id})
	if !known {
		base, free := len(c.moves), ref{id: sequel.id}
		if e, _ := c.sequels.first(free); e.end == i+1 {
			c.read(name, i, e.to)
		}
		for _, group := range c.pairs[name] {
			c.expand(group, i, row, free)
		}
		if state = c.starts.set(slot, c.pop(base)); slot%checkEvery == 0 {
			c.check(c.table.Bytes() + c.starts.bytes() + c.sequels.bytes())
		}
	}
	return state.plus(sequel.cost)
}

// read pushes a move to the given state for each symbol that name derives at index i.
func (c *compiler) read(name int32, i int, to ref) {
	for _, r := range c.leaves[name] {
		if c.domains[i].Has(r.Symbol) && r.When.Holds(i, i+1) {
			c.moves = append(c.moves, move{r.Symbol, to.plus(r.Cost)})
		}
	}
}

// expand pushes the moves of a group of rules that start at index i. The right
// parts go first, and their states become the sequel of the left part.
func (c *compiler) expand(group []*chart.Rule, i int, row chart.Row, sequel ref) {
	head, left := group[0].Head, group[0].Left
	middles := c.table.Row(left, i)
	if middles.IsEmpty() {
		return
	}
	cursors, entries := len(c.cursors), len(c.sequels.entries)
	for _, r := range group {
		c.cursors = append(c.cursors, c.sequels.within(sequel, row, r.Ends(i)).plus(r.Cost))
	}
	// Left recursion would pass a new sequel down at every level, exponentially
	// many in all. So such a part is compiled alone, and joined to what follows.
	recursive := c.components[left] == c.components[head]
	for middle := range middles.Within(cfg.Range{Max: int(c.sequels.lasts[sequel.id]) - 1}) {
		rest := none
		for k, r := range group {
			c.cursors[cursors+k] = c.sequels.from(c.cursors[cursors+k], middle+1)
			rest = c.union(rest, c.start(r.Right, middle, c.cursors[cursors+k]))
		}
		switch {
		case rest.id == none.id:
		case middle == i+1:
			c.read(left, i, rest)
		case recursive:
			c.push(c.join(c.alone(left, i, middle), rest))
		default:
			c.sequels.entries = append(c.sequels.entries, entry{middle, rest})
		}
	}
	c.cursors = c.cursors[:cursors]
	c.push(c.start(left, i, c.sequels.pop(entries)))
}

// extract copies out the states that root reaches.
func (c *compiler) extract(root ref, symbols *alphabet.Alphabet) *nfa.Builder {
	out := nfa.NewBuilder(symbols)
	if root.id == none.id {
		return out
	}
	number := make([]nfa.State, c.states.Len()) // 0 if not yet met; the root is never met again
	paid := root.cost                           // by the first transitions
	for q, queue := nfa.State(0), []int32{root.id}; int(q) < len(queue); q, paid = q+1, 0 {
		if queue[q] == done.id {
			out.SetFinal(q, paid)
		}
		for key := c.states.Key(queue[q]); len(key) > 0; {
			var m move
			if m, key = c.first(key); number[m.to.id] == 0 {
				number[m.to.id], queue = nfa.State(len(queue)), append(queue, m.to.id)
			}
			out.AddEdge(q, nfa.Edge{Symbol: m.symbol, To: number[m.to.id], Cost: m.to.cost + paid})
		}
	}
	return out
}
