package pace

import (
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// chores needs ten slices whenever its variable changes.
type chores struct {
	clock      Clock
	done, runs int
}

func (c *chores) Propagate(*engine.Engine) bool {
	if c.runs++; !c.clock.Start() {
		c.done = 0
	}
	for c.done < 10 {
		if c.done++; c.done < 10 && c.clock.Pause(Slice) {
			break
		}
	}
	return true
}

func postChores(e *engine.Engine, worst int) *chores {
	c := new(chores)
	x := e.Model().NewVar("x", model.Range(0, 1))
	c.clock.Post(e, c, engine.Watch{Bounds: []model.Var{x}, Idempotent: true}, float64(worst))
	return c
}

func TestRunsResume(t *testing.T) {
	for worst, runs := range map[int]int{Slice: 1, 10 * Slice: 10} {
		e := engine.New(model.New())
		c := postChores(e, worst)
		if ok, err := e.Propagate(t.Context()); !ok || err != nil || c.done != 10 || c.runs != runs {
			t.Errorf("got %t, %v and %d chores in %d runs, want 10 in %d", ok, err, c.done, c.runs, runs)
		}
	}
}

// A search that branched on the clock would refute what follows it for each tick.
func TestSearchDoesNotBranchOnTheClock(t *testing.T) {
	m := model.New()
	e := engine.New(m)
	postChores(e, 10*Slice)
	wide := m.NewVars("", 2, model.Range(0, 99))
	difference := []model.Term{{Coef: 1, Var: wide[0]}, {Coef: -1, Var: wide[1]}}
	m.Add(model.Linear{Terms: difference, Op: model.EQ})
	m.Add(model.Linear{Terms: difference, Op: model.NE})
	for solution, err := range e.Solutions(t.Context(), engine.Search{MaxNodes: 10_000}) {
		t.Errorf("got %v, %v", solution, err)
	}
}
