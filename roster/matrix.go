package roster

import (
	"context"
	"fmt"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/grammar"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/cover"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/regular"
	"github.com/automata/automata/weighted"
)

// A matrix has a variable for each person and position.
type matrix struct {
	*task
	m       *model.Model
	e       *engine.Engine
	rows    [][][]model.Var // by group, person and position
	serving [][]model.Term  // by cell
	wages   []model.Term
}

// runMatrix solves the matrix model by branch and bound.
func (t *task) runMatrix(ctx context.Context, solver Solver, report func(cover.Result), b limit.Budget) (found cover.Result, err error) {
	const bytesPerTransition = 16 // in the propagator of each row
	x := &matrix{task: t, m: model.New(), serving: make([][]model.Term, len(t.Demand))}
	x.e = engine.New(x.m)
	meter, size := budget.Start(ctx, b, "the matrix model"), int64(0)
	for g, group := range t.Groups {
		if source := t.source.Groups[t.origin[g]]; source.Min != source.Max {
			return found, fmt.Errorf("the matrix model has a row for each person, so %s needs an exact head count", source.Name)
		}
		size += int64(group.Max) * int64(bytesPerTransition*group.Words.Transitions()+1000*t.Length)
		if err := meter.Size(0, size); err != nil {
			return found, err
		}
		if err := x.addGroup(ctx, g, solver, b); err != nil {
			return found, err
		}
	}
	cost, err := x.addObjective()
	if err != nil {
		return found, err
	}
	if ok, err := x.e.Propagate(ctx); err != nil || !ok {
		return cover.Result{Proved: true}, err
	}
	found.Bound = int64(x.e.Min(cost))
	report(found)

	// Position by position, so that each column's demand is met before the next.
	order := []model.Var{}
	for i := range t.Length {
		for _, row := range slices.Concat(x.rows...) {
			order = append(order, row[i])
		}
	}
	for _, err := range x.e.Optimize(ctx, engine.Search{Vars: order, VarOrder: engine.DomWDeg, Restart: 100}) {
		if found.Nodes = x.e.Stats().Nodes; err != nil {
			if ctx.Err() != nil {
				err = nil
			}
			return found, err
		}
		found.Found, found.Cost, found.Words = true, int64(x.e.Min(cost)), x.words()
		report(found)
	}
	found.Proved, found.Bound, found.Nodes = true, found.Cost, x.e.Stats().Nodes
	return found, nil
}

func (x *matrix) addGroup(ctx context.Context, g int, solver Solver, b limit.Budget) error {
	group := x.Groups[g]
	post, err := x.rowRule(ctx, g, solver, b)
	if err != nil {
		return err
	}
	var rows [][]model.Var
	for k := range group.Max {
		row := x.m.NewVars(fmt.Sprintf("x%d_%d", g+1, k+1), x.Length, model.Range(0, len(group.Tasks)-1))
		wage := x.m.NewVar("", model.Range(int(group.Words.CostsToFinal()[0]), int(group.Dearest())))
		if err := post(row, wage); err != nil {
			return err
		}
		if k > 0 {
			if err := regular.Lex(x.m, rows[k-1], row, false); err != nil {
				return err
			}
		}
		for i, v := range row {
			for s := range group.Tasks {
				if cell := x.Cell(g, i, alphabet.Symbol(s)); cell >= 0 {
					x.serving[cell] = append(x.serving[cell], x.uses(v, s, 1)...)
				}
			}
		}
		rows, x.wages = append(rows, row), append(x.wages, scaled(1, wage)...)
	}
	x.rows = append(x.rows, rows)
	return nil
}

// uses returns the term that is coef if v is the symbol s.
func (x *matrix) uses(v model.Var, s int, coef int64) []model.Term {
	if coef == 0 {
		return nil
	}
	return scaled(coef, x.m.Indicator(x.m.Equal(v, s)))
}

// rowRule returns a function that makes a row spell a word of group g, at a cost
// of at most wage.
func (x *matrix) rowRule(ctx context.Context, g int, solver Solver, b limit.Budget) (func(row []model.Var, wage model.Var) error, error) {
	source := x.source.Groups[x.origin[g]]
	if solver != Regular && (source.Graph == nil || source.Graph.Length() != x.Length) {
		return nil, fmt.Errorf("the group %q has no graph of length %d", source.Name, x.Length)
	}
	switch solver {
	case Regular:
		c, err := regular.Compile(ctx, x.Groups[g].Words, x.Length, b)
		return func(row []model.Var, wage model.Var) error { return c.Post(ctx, x.e, row, regular.CostAtMost(wage)) }, err
	case Weighted: // if heads are counted, the domain of wage says so
		c, err := weighted.Compile(ctx, source.Graph, b)
		return func(row []model.Var, wage model.Var) error { return c.Post(ctx, x.e, row, wage) }, err
	}
	prices, plain := x.prices(g)
	if !plain {
		return nil, fmt.Errorf("GRAMMAR rows cannot carry the costs of %s, which depend on more than position and symbol; use REGULAR or WEIGHTEDGRAMMAR rows", source.Name)
	}
	c, err := grammar.Compile(ctx, source.Graph, b)
	return func(row []model.Var, wage model.Var) error {
		terms := scaled(-1, wage)
		for i, v := range row {
			for s, price := range prices[i] {
				terms = append(terms, x.uses(v, s, price)...)
			}
		}
		x.m.Add(model.Linear{Terms: terms, Op: model.EQ})
		return c.Post(ctx, x.e, row)
	}, err
}

// prices returns the least that group g is charged for each symbol at each
// position, and whether it is never charged more.
func (x *matrix) prices(g int) (prices [][]int64, plain bool) {
	a, plain := x.Groups[g].Words, true
	for i := range x.Length {
		row, seen := make([]int64, a.Alphabet().Len()), make([]bool, a.Alphabet().Len())
		for q, end := a.Layer(i); q < end; q++ {
			for _, e := range a.Edges(q) {
				if e.To == a.Final() {
					e.Cost += a.FinalCost(e.To)
				}
				plain = plain && (!seen[e.Symbol] || row[e.Symbol] == e.Cost)
				if !seen[e.Symbol] || e.Cost < row[e.Symbol] {
					row[e.Symbol], seen[e.Symbol] = e.Cost, true
				}
			}
		}
		prices = append(prices, row)
	}
	return prices, plain
}

// addObjective adds the columns and the cost. It also bounds the cost column by
// column, since the rows alone do not see that meeting the demand has a price.
func (x *matrix) addObjective() (model.Var, error) {
	counts, penalties := x.addCover(x.m, x.serving)
	cost := x.m.NewVar("cost", model.Range(int(x.floor), int(x.ceiling)))
	x.m.Add(model.Linear{Terms: slices.Concat(x.wages, penalties, scaled(-1, cost)), Op: model.EQ})
	x.m.Minimize(cost)

	// Each position costs a person some base, and serving a cell adds at least its premium.
	var base int64
	premiums := slices.Repeat([]int64{budget.Infinite}, len(x.Demand))
	for g, group := range x.Groups {
		prices, _ := x.prices(g)
		for i, row := range prices {
			least := slices.Min(row)
			base += int64(group.Max) * least
			for s, price := range row {
				if cell := x.Cell(g, i, alphabet.Symbol(s)); cell >= 0 {
					premiums[cell] = min(premiums[cell], price-least)
				}
			}
		}
	}
	terms := slices.Concat(penalties, scaled(-1, cost))
	for cell, premium := range premiums {
		if premium != budget.Infinite {
			terms = append(terms, scaled(premium, counts[cell])...)
		}
	}
	x.m.Add(model.Linear{Terms: terms, Op: model.LE, RHS: int(-base)})
	return cost, x.m.Err()
}

// words reads the rows of a solution.
func (x *matrix) words() [][]alphabet.Word {
	words := make([][]alphabet.Word, len(x.rows))
	for g, rows := range x.rows {
		for _, row := range rows {
			word := make(alphabet.Word, len(row))
			for i, v := range row {
				word[i] = alphabet.Symbol(x.e.Min(v))
			}
			words[g] = append(words[g], word)
		}
	}
	return words
}
