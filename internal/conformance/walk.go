package conformance

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// branching gives the number of children of a node at each depth of a walk.
var branching = [...]int{4, 2, 2, 1, 1, 1, 1, 1}

// A walk takes a posted constraint through a random tree of domain changes.
type walk struct {
	oracle
	e      *engine.Engine
	vars   []model.Var
	random *rand.Rand

	interruptions *rand.Rand
}

func (w *walk) domains() []model.Domain {
	domains := make([]model.Domain, len(w.vars))
	for i, x := range w.vars {
		domains[i] = model.Values(slices.Collect(w.e.Values(x))...)
	}
	return domains
}

// visit propagates from the domains before, judges the result and goes deeper.
func (w *walk) visit(before []model.Domain, depth int) error {
	for range w.interruptions.IntN(3) {
		if _, err := w.e.Propagate(EndAfter(w.interruptions.IntN(12))); err != nil && !errors.Is(err, context.Canceled) {
			return err
		}
	}
	ok, err := w.e.Propagate(context.Background())
	if err != nil {
		return err
	}
	after := w.domains()
	if err := w.judge(before, after, ok); err != nil {
		return fmt.Errorf("at depth %d: %w", depth, err)
	}
	if !ok || depth == len(branching) {
		return nil
	}
	w.solutions = w.within(hulls(after))
	here := w.solutions
	for range branching[depth] {
		w.e.Push()
		if !w.narrow() {
			w.e.Pop()
			break
		}
		for w.random.IntN(3) == 0 {
			w.narrow()
		}
		if err := w.visit(w.domains(), depth+1); err != nil {
			return err
		}
		if w.interruptions.IntN(4) == 0 { // backtrack out of a propagation that was cut short
			if x := w.vars[w.interruptions.IntN(len(w.vars))]; w.e.Remove(x, w.e.Min(x)) {
				_, _ = w.e.Propagate(EndAfter(w.interruptions.IntN(6)))
			}
		}
		w.e.Pop()
		w.solutions = here
		if now := w.domains(); !equal(now, after) {
			return fmt.Errorf("at depth %d: backtracking gave %v, not %v", depth, now, after)
		}
	}
	return nil
}

func hulls(domains []model.Domain) []model.Domain {
	hulls := make([]model.Domain, len(domains))
	for i, d := range domains {
		hulls[i] = model.Range(d.Min(), d.Max())
	}
	return hulls
}

// narrow makes a random change to a domain, unless all are fixed.
func (w *walk) narrow() bool {
	open := slices.DeleteFunc(slices.Clone(w.vars), w.e.Fixed)
	if len(open) == 0 {
		return false
	}
	x := open[w.random.IntN(len(open))]
	values := slices.Collect(w.e.Values(x))
	switch w.random.IntN(6) {
	case 0, 1:
		return w.e.Fix(x, values[w.random.IntN(len(values))])
	case 2:
		return w.e.SetMin(x, values[1+w.random.IntN(len(values)-1)])
	case 3:
		return w.e.SetMax(x, values[w.random.IntN(len(values)-1)])
	}
	return w.e.Remove(x, values[w.random.IntN(len(values))])
}

// search checks that the engine finds exactly the solutions within the domains.
func (w *walk) search(domains []model.Domain) error {
	s := engine.Search{
		Vars:       append([]model.Var{}, w.vars...),
		VarOrder:   engine.VarOrder(w.random.IntN(int(engine.RandomVar) + 1)),
		ValueOrder: engine.ValueOrder(w.random.IntN(int(engine.RandomValue) + 1)),
	}
	var found [][]int
	all := make([]int, w.e.Model().NumVars())
	for solution, err := range w.e.Solutions(context.Background(), s) {
		if err != nil {
			return err
		}
		if len(found) == 0 {
			for x := range all {
				all[x] = w.e.Min(model.Var(x))
			}
			if !w.e.Model().Holds(all) {
				return fmt.Errorf("search gave %v, which breaks the model", all)
			}
		}
		found = append(found, slices.Clone(solution))
	}
	slices.SortFunc(found, slices.Compare)
	want := w.within(domains)
	for i := range max(len(found), len(want)) {
		switch {
		case i == len(found) || i < len(want) && slices.Compare(want[i], found[i]) < 0:
			return fmt.Errorf("search lost the solution %v", want[i])
		case i == len(want) || !slices.Equal(want[i], found[i]):
			return fmt.Errorf("search invented or repeated the solution %v", found[i])
		}
	}
	return nil
}
