package minimize

import (
	"context"
	"slices"

	"github.com/automata/automata/alphabet"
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
	c := &compiler{table: table, domains: domains, planner: newPlanner(table.Grammar), leaves: leavesOf(table.Grammar), sequelCounts: make([]int32, n+1)}
	c.meter = budget.Start(ctx, b, "the minimal automaton")
	c.weighted = slices.ContainsFunc(table.Rules, func(r chart.Rule) bool { return r.Cost != 0 })
	c.sequels.store, c.mostParts = &c.store, int(b.Max(limit.Memory)/(8*16)) // an eighth of it
	c.states.ID(nil)                                                         // done

	root := c.alone(0, 0, n)
	if c.meter.Err() != nil {
		return nil, c.meter.Err()
	}
	c.unions, c.joins, c.starts, c.sequels, c.parts = memo{}, memo{}, memo{}, sequels{}, nil
	minimal, err := finish(ctx, c.extract(root, g.Alphabet()), n, b)
	if err != nil {
		return nil, err
	}
	return &dfa.Layered{Layered: minimal}, nil
}

type compiler struct {
	store
	planner
	sequels      sequels
	table        *chart.Chart
	domains      []alphabet.Set
	leaves       [][]*chart.Rule // by head
	starts       memo            // by name, start and sequel
	sequelCounts []int32         // entries of starts for recursive names, by start
	crowded      bool            // one of those counts has grown too large
	cursors      []ref           // a stack of sequels in use
	parts        []ref           // by the table's numbers; done if not yet known
	mostParts    int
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

// part is alone for a span of the table. A recursive grammar asks for each span
// many times, so the answers are kept by the span's number, where that fits.
func (c *compiler) part(name int32, i, j int) ref {
	if c.parts == nil {
		if c.table.Spans() > c.mostParts {
			return c.alone(name, i, j)
		}
		c.parts = make([]ref, c.table.Spans())
	}
	known := &c.parts[c.table.Number(name, i, j)]
	if known.id == done.id { // which no span of one symbol or more can be
		*known = c.alone(name, i, j)
	}
	return *known
}

// start returns the state for what name derives from index i, followed by the sequel.
func (c *compiler) start(name int32, i int, sequel ref) ref {
	if c.meter.Work(4) != nil || sequel.id == none.id {
		return none
	}
	key := memoKey{name, int32(i), sequel.id}
	state, known := c.starts.get(key)
	if !known { // it may be once the ends that name cannot have are left out
		if sequel = c.sequels.within(sequel, c.table.Row(name, i)); sequel.id == none.id {
			return none
		}
		key[2] = sequel.id
		state, known = c.starts.get(key)
	}
	if !known {
		base := len(c.moves)
		c.expand(name, i, ref{id: sequel.id})
		if state = c.pop(base); c.starts.put(key, state) {
			c.check(c.table.Bytes() + 16*int64(len(c.parts)+len(c.cursors)) + c.starts.bytes() + c.sequels.bytes())
		}
	}
	return state.plus(sequel.cost)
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
