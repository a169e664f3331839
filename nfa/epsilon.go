package nfa

import (
	"context"
	"fmt"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
)

// RemoveEpsilon returns an automaton with the words and costs of a, and no
// ε-moves. It keeps the start and the states that a symbol leads to, and gives
// each the transitions of all that it reaches by ε-moves. That is quadratic at
// worst. A cycle of ε-moves with a negative cost is an error, if a word can use it.
func RemoveEpsilon(ctx context.Context, a *Automaton, b limit.Budget) (*Automaton, error) {
	if !a.HasEpsilon() {
		return a, nil
	}
	least, most := a.costRange()
	if err := budget.CheckCosts(least, most, a.States()+1); err != nil {
		return nil, err
	}
	var live []bool // if costs can fall, states that lead nowhere are left out, and their cycles too
	if least < 0 {
		live = a.reachesFinal()
	}
	m := budget.Start(ctx, b, "the removal of ε-moves")
	out := NewBuilder(a.alphabet)
	number := make([]State, a.States()) // the new number plus one
	number[0] = out.AddState() + 1
	queue := []State{0}
	c := closure{a: a, live: live, cost: make([]int64, a.States()), steps: make([]int32, a.States())}
	for from := State(0); int(from) < len(queue); from++ {
		if err := c.from(m, queue[from]); err != nil {
			return nil, err
		}
		finish := int64(budget.Infinite)
		for _, q := range c.reached {
			if a.final[q] {
				finish = min(finish, c.cost[q]+a.FinalCost(q))
			}
			for _, e := range a.Edges(q) {
				if e.Symbol == Epsilon || live != nil && !live[e.To] {
					continue
				}
				if number[e.To] == 0 {
					number[e.To] = out.AddState() + 1
					queue = append(queue, e.To)
				}
				out.AddEdge(from, Edge{e.Symbol, number[e.To] - 1, c.cost[q] + e.Cost})
			}
		}
		if finish != budget.Infinite {
			out.SetFinal(from, finish)
		}
		if err := m.Size(out.States(), out.Bytes()); err != nil {
			return nil, err
		}
	}
	return out.Build()
}

// A closure finds the cheapest ε-paths from one state, by Bellman and Ford.
type closure struct {
	a       *Automaton
	live    []bool // nil to follow all states
	reached []State
	cost    []int64
	steps   []int32 // states on the cheapest path; 0 if not reached
	queue   []State
}

func (c *closure) from(m *budget.Meter, start State) error {
	for _, q := range c.reached {
		c.steps[q] = 0
	}
	c.reached, c.queue = append(c.reached[:0], start), append(c.queue[:0], start)
	c.cost[start], c.steps[start] = 0, 1
	for i := 0; i < len(c.queue); i++ {
		q := c.queue[i]
		if int(c.steps[q]) > len(c.reached) {
			return fmt.Errorf("state %d follows a cycle of ε-moves with a negative cost, so no path is cheapest", q)
		}
		for _, e := range c.a.Edges(q) {
			if e.Symbol != Epsilon {
				break
			}
			if c.live != nil && !c.live[e.To] {
				continue
			}
			if c.steps[e.To] == 0 {
				c.reached = append(c.reached, e.To)
			} else if c.cost[e.To] <= c.cost[q]+e.Cost {
				continue
			}
			c.cost[e.To], c.steps[e.To] = c.cost[q]+e.Cost, c.steps[q]+1
			c.queue = append(c.queue, e.To)
		}
		if i > 1<<16 && i > len(c.queue)/2 {
			c.queue, i = c.queue[:copy(c.queue, c.queue[i+1:])], -1
		}
		if err := m.Work(len(c.a.Edges(q))); err != nil {
			return err
		}
	}
	return nil
}
