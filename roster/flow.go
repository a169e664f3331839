package roster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/cover"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/nfa"
)

// Model returns p as integer variables and linear constraints, with an integer flow
// through each group's automaton (Côté, Gendron and Rousseau, "Modeling the Regular
// Constraint with Integer Programming"). Its size is linear in the automata.
//
// It minimises the variable cost. Groups, positions and the demand's symbols count
// from 1 in the other names: staff[g] is the size of group g, cover[s,i] the people
// on symbol s at position i, and flow[g,q,k] the people who leave state q by its kth
// transition. Transitions that can only follow one another share the first's variable.
func Model(ctx context.Context, p *Problem, b limit.Budget) (*model.Model, error) {
	t, err := newTask(p, b)
	if err != nil {
		return nil, err
	}
	f, err := t.flowModel(ctx, b)
	if err != nil {
		return nil, err
	}
	for _, g := range p.Groups {
		if g.Words.IsEmpty() && g.Min > 0 {
			f.Add(model.Clause{})
		}
	}
	return f.Model, nil
}

// A flowModel is the model of a task, and the variable of each transition.
type flowModel struct {
	*model.Model
	flows [][][]model.Var // by group, state and transition
}

func (t *task) flowModel(ctx context.Context, b limit.Budget) (*flowModel, error) {
	const bytesPerTransition = 300
	meter := budget.Start(ctx, b, "the flow model")
	f := &flowModel{Model: model.New()}
	serving := make([][]model.Term, len(t.Demand))
	var wages []model.Term
	transitions := 0
	for g, group := range t.Groups {
		a := group.Words
		transitions += a.Transitions()
		if err := meter.Size(0, bytesPerTransition*int64(transitions)); err != nil {
			return nil, err
		}
		staff := f.NewVar(fmt.Sprintf("staff[%d]", t.origin[g]+1), model.Range(group.Min, group.Max))
		flows, into := make([][]model.Var, a.States()), make([][]model.Var, a.States())
		into[0] = []model.Var{staff}
		costs := []int64{a.FinalCost(a.Final())} // of the variables from staff on
		for i := range t.Length {
			for q, end := a.Layer(i); q < end; q++ {
				edges := a.Edges(q)
				if flows[q] = into[q]; len(edges) > 1 || len(into[q]) > 1 {
					flows[q] = nil
					for k := range edges {
						name := fmt.Sprintf("flow[%d,%d,%d]", t.origin[g]+1, q, k+1)
						flows[q], costs = append(flows[q], f.NewVar(name, model.Range(0, group.Max))), append(costs, 0)
					}
					f.Add(model.Linear{Terms: append(model.Sum(into[q]...), scaled(-1, flows[q]...)...), Op: model.EQ})
				}
				for k, e := range edges {
					x := flows[q][k]
					into[e.To] = append(into[e.To], x)
					costs[x-staff] += e.Cost
					if cell := t.Cell(g, i, e.Symbol); cell >= 0 {
						serving[cell] = append(serving[cell], model.Term{Coef: 1, Var: x})
					}
				}
				if err := meter.Work(10 * len(edges)); err != nil {
					return nil, err
				}
			}
		}
		for k, cost := range costs {
			wages = append(wages, scaled(cost, staff+model.Var(k))...)
		}
		f.flows = append(f.flows, flows)
	}
	_, penalties := t.addCover(f.Model, serving)
	cost := f.NewVar("cost", model.Range(int(t.floor), int(t.ceiling)))
	f.Add(model.Linear{Terms: slices.Concat(wages, penalties, scaled(-1, cost)), Op: model.EQ})
	f.Minimize(cost)
	return f, f.Err()
}

// scaled returns a term for each variable, or none if coef is 0.
func scaled(coef int64, vars ...model.Var) (terms []model.Term) {
	for _, x := range vars {
		if coef != 0 {
			terms = append(terms, model.Term{Coef: int(coef), Var: x})
		}
	}
	return terms
}

// addCover holds the people who serve each cell to its demand. It returns their
// number, by cell, and the terms of the penalties.
func (t *task) addCover(m *model.Model, serving [][]model.Term) (counts []model.Var, penalties []model.Term) {
	staff := 0
	for _, g := range t.Groups {
		staff += g.Max
	}
	for cell, want := range t.Demand {
		place, most := fmt.Sprintf("[%d,%d]", cell/t.Length+1, cell%t.Length+1), staff
		if len(serving[cell]) == 0 {
			most = 0
		}
		count := m.NewVar("cover"+place, model.Range(0, most))
		counts = append(counts, count)
		m.Add(model.Linear{Terms: append(serving[cell], scaled(-1, count)...), Op: model.EQ})
		enough := model.Sum(count)
		if want > 0 && t.Under != cover.Hard {
			under := m.NewVar("under"+place, model.Range(0, want))
			enough, penalties = model.Sum(count, under), append(penalties, scaled(t.Under, under)...)
		}
		if want > 0 {
			m.Add(model.Linear{Terms: enough, Op: model.GE, RHS: want})
		}
		if most > want && t.Over > 0 {
			over := m.NewVar("over"+place, model.Range(0, most-want))
			m.Add(model.Linear{Terms: append(model.Sum(count), scaled(-1, over)...), Op: model.LE, RHS: want})
			penalties = append(penalties, scaled(t.Over, over)...)
		}
	}
	return counts, penalties
}

// words splits the flows of a solution into one word for each person.
func (f *flowModel) words(t *task, values []int) ([][]alphabet.Word, error) {
	words := make([][]alphabet.Word, len(t.Groups))
	for g, group := range t.Groups {
		left := map[nfa.State][]int{} // the flow on each transition that no word has yet
		exit := func(q nfa.State) int {
			if left[q] == nil {
				for _, x := range f.flows[g][q] {
					left[q] = append(left[q], values[x])
				}
			}
			return slices.IndexFunc(left[q], positive)
		}
		for exit(0) >= 0 {
			var word alphabet.Word
			for q := nfa.State(0); len(word) < t.Length; {
				k := exit(q)
				if k < 0 || len(words[g]) == group.Max {
					return nil, errors.New("the solver's solution is not a flow")
				}
				left[q][k]--
				e := group.Words.Edges(q)[k]
				word, q = append(word, e.Symbol), e.To
			}
			words[g] = append(words[g], word)
		}
	}
	return words, nil
}
