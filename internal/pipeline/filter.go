package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/grammar"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/regular"
	"github.com/automata/automata/weighted"
)

// The constraints that rules can be posted as.
const (
	Regular  = "regular"
	Grammar  = "grammar"
	Weighted = "weighted"
)

// A Filter says how to propagate.
type Filter struct {
	Using      string
	Decomposed bool
	Domains    []alphabet.Set // one for each position
	MaxCost    *int64
}

// Filtered is what is left after propagation.
type Filtered struct {
	Feasible bool
	Domains  []alphabet.Set // all empty if infeasible
	MinCost  *int64         // nil if infeasible, or under Grammar
}

// Filter posts the rules on an engine and propagates once.
func (j Job) Filter(ctx context.Context, f Filter) (*Filtered, error) {
	switch {
	case !j.HasLength():
		return nil, ErrNoLength
	case len(f.Domains) != len(j.Domains):
		return nil, fmt.Errorf("there are %d domains for words of length %d; \".{%d}\" stands for that many free positions, and -n changes the length", len(f.Domains), len(j.Domains), len(j.Domains))
	case f.Using == Grammar && f.MaxCost != nil:
		return nil, errors.New("GRAMMAR has no costs; --max-cost needs --using weighted or --using regular")
	}
	if err := j.Budget.Check(limit.Memory, values(f.Domains), "a value for each symbol at each position"); err != nil {
		return nil, err
	}
	if slices.EqualFunc(f.Domains, j.Domains, alphabet.Set.Equal) {
		return j.filter(ctx, f)
	}
	result, err := j.Modest().filter(ctx, f)
	if IsLimit(err) { // the domains may cut the constraint down to size
		return j.Within(f.Domains).filter(ctx, f)
	}
	return result, err
}

func (j Job) filter(ctx context.Context, f Filter) (*Filtered, error) {
	result := &Filtered{Domains: make([]alphabet.Set, len(f.Domains))}
	m := model.New()
	row := make([]model.Var, len(f.Domains))
	for i, domain := range f.Domains {
		var listed []int
		for s := range domain.All() {
			listed = append(listed, int(s))
		}
		if len(listed) == 0 {
			return result, nil
		}
		row[i] = m.NewVar(fmt.Sprint("x", i+1), model.Values(listed...))
	}
	e := engine.New(m)
	minCost, err := j.post(ctx, e, row, f)
	if err == nil {
		result.Feasible, err = e.Propagate(ctx)
	}
	if err != nil || !result.Feasible {
		return result, err
	}
	for i, x := range row {
		var symbols []alphabet.Symbol
		for v := range e.Values(x) {
			symbols = append(symbols, alphabet.Symbol(v))
		}
		result.Domains[i] = alphabet.SetOf(symbols...)
	}
	if minCost != nil {
		result.MinCost = new(int64)
		*result.MinCost, err = minCost()
	}
	return result, err
}

// post posts the constraint that f names. It returns a way to read the least cost
// after propagation, unless the constraint has no costs.
func (j Job) post(ctx context.Context, e *engine.Engine, row []model.Var, f Filter) (func() (int64, error), error) {
	if f.Using == Grammar {
		c, err := Then(ctx, j, j.Graph, grammar.Compile)
		if err != nil {
			return nil, err
		}
		return nil, c.Post(ctx, e, row, grammar.Using(pick(f.Decomposed, grammar.StrongClauses, grammar.Propagator)))
	}
	most := model.MaxValue
	if f.MaxCost != nil {
		most = int(min(max(*f.MaxCost, -model.MaxValue), model.MaxValue))
	}
	cost := e.Model().NewVar("cost", model.Range(-model.MaxValue, most))
	bound := func() (int64, error) { return int64(e.Min(cost)), nil }
	if j = j.WithCosts(); f.Using == Weighted {
		c, err := Then(ctx, j, j.Graph, weighted.Compile)
		if err != nil {
			return nil, err
		}
		return bound, c.Post(ctx, e, row, cost, weighted.Using(pick(f.Decomposed, weighted.Distances, weighted.Propagator)))
	}
	a, err := j.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	c, err := regular.Compile(ctx, a, len(row), j.Budget)
	if err != nil {
		return nil, err
	}
	if f.Decomposed && f.MaxCost == nil { // the decomposition with costs is far larger
		return func() (int64, error) {
			within, err := j.Within(f.Domains).Minimal(ctx)
			if err != nil {
				return 0, err
			}
			return within.CostsToFinal()[0], nil
		}, c.Post(ctx, e, row, regular.Using(regular.Ternary))
	}
	return bound, c.Post(ctx, e, row, regular.CostAtMost(cost), regular.Using(pick(f.Decomposed, regular.Distances, regular.Propagator)))
}

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
