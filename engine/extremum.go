package engine

import (
	"math"
	"slices"

	"github.com/automata/automata/model"
)

// extremum makes result = max(vars) bounds consistent. With sign -1 it sees every
// variable negated, and so enforces the minimum.
type extremum struct {
	result model.Var
	vars   []model.Var // those that can still reach the result come first
	open   int         // reversible
	sign   int
}

func (e *Engine) postExtremum(result model.Var, vars []model.Var, sign int) {
	vars = slices.Compact(slices.Sorted(slices.Values(vars)))
	e.Post(&extremum{result, vars, len(vars), sign}, Watch{Bounds: append([]model.Var{result}, vars...)})
}

func (p *extremum) bounds(e *Engine, x model.Var) (lo, hi int) {
	v := &e.vars[x]
	if p.sign < 0 {
		return -v.max, -v.min
	}
	return v.min, v.max
}

func (p *extremum) narrow(e *Engine, x model.Var, lo, hi int) bool {
	if p.sign < 0 {
		lo, hi = -hi, -lo
	}
	return e.SetMin(x, lo) && e.SetMax(x, hi)
}

func (p *extremum) Propagate(e *Engine) bool {
	floor, ceiling := p.bounds(e, p.result)
	lo, hi, open := -math.MaxInt, -math.MaxInt, p.open
	for i := open - 1; i >= 0; i-- {
		x := p.vars[i]
		a, b := p.bounds(e, x)
		if b < floor {
			open--
			p.vars[i], p.vars[open] = p.vars[open], x
			continue
		}
		if b > ceiling && !p.narrow(e, x, a, ceiling) {
			return false
		}
		lo, hi = max(lo, a), max(hi, b)
	}
	if open != p.open {
		e.Store(&p.open, open)
	}
	if lo == ceiling {
		e.Entail()
	}
	return p.narrow(e, p.result, lo, hi) && (open > 1 || p.narrow(e, p.vars[0], floor, ceiling))
}
