package engine

import (
	"cmp"
	"slices"

	"github.com/automata/automata/model"
)

// always is the condition of a linear constraint that has none.
const always model.Lit = -1

// linear enforces "condition implies sum op rhs" on bounds. The model has checked
// that no partial sum overflows.
type linear struct {
	terms     []model.Term // those still open come first
	open      int          // reversible
	rhs       int          // reversible: less the terms that are fixed
	op        model.Op     // LE, EQ or NE
	condition model.Lit
}

func (e *Engine) postLinear(c model.Linear, condition model.Lit) {
	p := &linear{terms: mergeTerms(c.Terms), rhs: c.RHS, op: c.Op, condition: condition}
	p.open = len(p.terms)
	if p.op == model.GE {
		p.op, p.rhs = model.LE, -p.rhs
		for i := range p.terms {
			p.terms[i].Coef *= -1
		}
	}
	vars := make([]model.Var, len(p.terms))
	for i, t := range p.terms {
		vars[i] = t.Var
	}
	// An equation may need several passes. The engine runs them, so that a slow
	// convergence can be cancelled.
	w := Watch{Bounds: vars, Idempotent: p.op != model.EQ}
	if p.op == model.NE {
		w.Bounds, w.Fixed = nil, vars
	}
	if condition != always {
		w.Fixed = append(w.Fixed, condition.Var())
	}
	if len(vars) <= 3 {
		w.Priority = Fast
	}
	e.Post(p, w)
}

// mergeTerms returns the same sum with each variable once and no zero term.
func mergeTerms(terms []model.Term) []model.Term {
	sorted := slices.Clone(terms)
	slices.SortFunc(sorted, func(a, b model.Term) int { return cmp.Compare(a.Var, b.Var) })
	merged := sorted[:0]
	for _, t := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].Var == t.Var {
			merged[last].Coef += t.Coef
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t model.Term) bool { return t.Coef == 0 })
}

func (p *linear) Propagate(e *Engine) bool {
	if p.condition != always && e.isTrue(p.condition.Not()) {
		e.Entail()
		return true
	}
	lo, hi, widest := p.bounds(e)
	certain, impossible := hi <= p.rhs, lo > p.rhs
	if p.op != model.LE {
		certain, impossible = lo == p.rhs && hi == p.rhs, lo > p.rhs || hi < p.rhs
	}
	if p.op == model.NE {
		certain, impossible = impossible, certain
	}
	switch {
	case certain:
		e.Entail()
		return true
	case impossible:
		e.Entail()
		return p.condition != always && e.makeTrue(p.condition.Not())
	case p.condition != always && !e.isTrue(p.condition):
		return true
	case p.op == model.NE:
		return p.exclude(e)
	case p.op == model.LE:
		return p.narrow(e, p.rhs-lo, widest, widest)
	}
	return p.narrow(e, p.rhs-lo, hi-p.rhs, widest)
}

// bounds moves the fixed terms to the right side. It returns the bounds of the
// other terms' sum, and the widest range of one of them.
func (p *linear) bounds(e *Engine) (lo, hi, widest int) {
	open, rhs := p.open, p.rhs
	for i := open - 1; i >= 0; i-- {
		t := p.terms[i]
		v := &e.vars[t.Var]
		a, b := t.Coef*v.min, t.Coef*v.max
		if a == b {
			open--
			rhs -= a
			p.terms[i], p.terms[open] = p.terms[open], t
			continue
		}
		a, b = min(a, b), max(a, b)
		lo, hi, widest = lo+a, hi+b, max(widest, b-a)
	}
	if open != p.open {
		e.Store(&p.open, open)
		e.Store(&p.rhs, rhs)
	}
	return lo, hi, widest
}

// narrow lets no term rise more than up above its least value, nor fall more than
// down below its greatest.
func (p *linear) narrow(e *Engine, up, down, widest int) bool {
	if min(up, down) >= widest {
		return true
	}
	for _, t := range p.terms[:p.open] {
		lo, hi := e.vars[t.Var].min, e.vars[t.Var].max
		coef, above, below := t.Coef, up, down
		if coef < 0 {
			coef, above, below = -coef, down, up
		}
		width := coef * (hi - lo)
		if width > above && !e.SetMax(t.Var, lo+above/coef) || width > below && !e.SetMin(t.Var, hi-below/coef) {
			return false
		}
	}
	return true
}

// exclude takes from the last open variable the value that would make the sum rhs.
func (p *linear) exclude(e *Engine) bool {
	if p.open > 1 {
		return true
	}
	e.Entail()
	t := p.terms[0]
	return p.rhs%t.Coef != 0 || e.Remove(t.Var, p.rhs/t.Coef)
}
