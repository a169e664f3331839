package engine_test

import (
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// Branching on any other variable would give each solution more than once.
func TestBranchKeepsToVars(t *testing.T) {
	e := engine.New(model.New())
	vars := e.Model().NewVars("x", 2, model.Range(0, 1))
	branch := func(e *engine.Engine) (model.Var, int, bool) { return vars[1], 0, !e.Fixed(vars[1]) }
	if found, _, err := collect(t.Context(), e, engine.Search{Vars: vars[:1], Branch: branch}); err == nil {
		t.Errorf("got the solutions %v and no error", found)
	}
}

func TestUnmatchedPushAndPopLeaveASearchAlone(t *testing.T) {
	for name, stray := range map[string]func(*engine.Engine){"Push": (*engine.Engine).Push, "Pop": (*engine.Engine).Pop} {
		e := engine.New(model.New())
		e.Model().NewVars("x", 3, model.Range(0, 2))
		s := engine.Search{MaxNodes: 1000, Branch: func(e *engine.Engine) (model.Var, int, bool) {
			stray(e)
			return 0, 0, false
		}}
		found := map[[3]int]int{}
		for solution, err := range e.Solutions(t.Context(), s) {
			if err != nil {
				t.Fatal(err)
			}
			found[[3]int(solution)]++
			stray(e)
		}
		if len(found) != 27 || e.Stats().Solutions != 27 {
			t.Errorf("with a stray %s: %v", name, found)
		}
	}
}

func TestANilPropagatorIsAMistake(t *testing.T) {
	e := engine.New(model.New())
	e.Post(nil, engine.Watch{})
	if _, err := e.Propagate(t.Context()); err == nil {
		t.Error("no error")
	}
}
