package conformance

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

type propagatorFunc func(e *engine.Engine) bool

func (f propagatorFunc) Propagate(e *engine.Engine) bool { return f(e) }

// The harness must notice each kind of fault in a propagator for x = y.
func TestFaultsAreFound(t *testing.T) {
	type step = func(e *engine.Engine, x, y model.Var) bool
	check := func(e *engine.Engine, x, y model.Var) bool { return !e.Fixed(x) || !e.Fixed(y) || e.Min(x) == e.Min(y) }
	bounds := func(e *engine.Engine, x, y model.Var) bool {
		return e.SetMin(x, e.Min(y)) && e.SetMax(x, e.Max(y)) && e.SetMin(y, e.Min(x)) && e.SetMax(y, e.Max(x))
	}
	domain := func(e *engine.Engine, x, y model.Var) bool {
		return e.RemoveBits(x, 0, ^e.Bits(y, 0)) && e.RemoveBits(y, 0, ^e.Bits(x, 0))
	}
	var retired bool
	for _, test := range []struct {
		propagate step
		level     Level
		exact     bool
		want      string
	}{
		{check, Sound, false, ""},
		{bounds, Bounds, true, ""},
		{bounds, Range, true, ""},
		{domain, Domain, true, ""},
		{check, BoundsFailure, false, "should fail"},
		{bounds, Domain, false, "domain consistency gives"},
		{domain, Bounds, true, "more than the claimed"},
		{func(*engine.Engine, model.Var, model.Var) bool { return true }, Sound, false, "invented"},
		{func(e *engine.Engine, x, y model.Var) bool { return e.Remove(x, 2) && check(e, x, y) }, Sound, false, "lost the solution"},
		{func(e *engine.Engine, x, y model.Var) bool { return x != y && check(e, x, y) }, Sound, false, "with one variable"},
		{func(e *engine.Engine, x, y model.Var) bool { // keeps state that is not trailed
			ok := retired || domain(e, x, y)
			retired = retired || e.Fixed(x)
			return ok
		}, Domain, false, "at depth"},
	} {
		err := Check(30, func(*rand.Rand) Case {
			return Case{
				Domains: slices.Repeat([]model.Domain{model.Range(0, 5)}, 2),
				Level:   test.level,
				Exact:   test.exact,
				Accept:  func(v []int) bool { return v[0] == v[1] },
				Post: func(e *engine.Engine, v []model.Var) error {
					retired = false
					e.Post(propagatorFunc(func(e *engine.Engine) bool { return test.propagate(e, v[0], v[1]) }), engine.Watch{Domain: v})
					return nil
				},
			}
		})
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%v: got %v, want %q", test.level, err, test.want)
		}
	}
}
