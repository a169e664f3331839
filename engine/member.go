package engine

import "github.com/automata/automata/model"

// member makes "lit holds exactly when x is in a set" domain consistent.
type member struct {
	lit     model.Lit
	x       model.Var
	in, out []model.Interval // the declared domain, split by the set
}

func (e *Engine) postMember(c model.Member) {
	d := e.model.Domain(c.Var)
	p := &member{c.Lit, c.Var, d.Intersect(c.Set).Intervals(), d.Difference(c.Set).Intervals()}
	e.Post(p, Watch{Domain: []model.Var{c.Var, c.Lit.Var()}, Priority: Fast, Idempotent: true})
}

func (p *member) Propagate(e *Engine) bool {
	var ok bool
	switch {
	case e.isTrue(p.lit):
		ok = p.remove(e, p.out)
	case e.isTrue(p.lit.Not()):
		ok = p.remove(e, p.in)
	case !p.meets(e, p.in):
		ok = e.makeTrue(p.lit.Not())
	case !p.meets(e, p.out):
		ok = e.makeTrue(p.lit)
	default:
		return true
	}
	e.Entail()
	return ok
}

func (p *member) meets(e *Engine, runs []model.Interval) bool {
	for _, r := range runs {
		if v, ok := e.Next(p.x, r.Lo); ok && v <= r.Hi {
			return true
		}
	}
	return false
}

func (p *member) remove(e *Engine, runs []model.Interval) bool {
	for _, r := range runs {
		if !e.RemoveRange(p.x, r.Lo, r.Hi) {
			return false
		}
	}
	return true
}
