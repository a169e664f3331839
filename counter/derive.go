package counter

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

// maxLag is the farthest apart that two positions in one constraint can be.
// Each step of it takes one more pass over the configurations.
const maxLag = 8

// Implied derives linear constraints that hold on every word of length n that a
// accepts. Feasible is false if there is no such word.
//
// It lists the configurations that accepted words pass through, and takes from
// them, at each position, the exact bounds of
//   - each counter, each sum and difference of two, and each combination that the
//     position determines: always, in each state, and on each side of each guard;
//   - how much each counter changes over 1 to 8 symbols.
//
// So each constraint is proved by exhaustion. Bounds at successive positions that
// lie on a line become one constraint, and those that plainly follow from simpler
// ones are left out. The time is that of a pass over the configurations for each
// expression and case.
func (a *Automaton) Implied(ctx context.Context, n int, b limit.Budget) (list []Implied, feasible bool, err error) {
	if n < 0 {
		return nil, false, fmt.Errorf("the length %d is negative", n)
	}
	if err := b.Check(limit.Length, int64(n), "the word"); err != nil {
		return nil, false, err
	}
	g, err := a.explore(ctx, n, b)
	if err != nil || !g.alive[0] {
		return nil, false, err
	}
	d := deriver{a: a, g: g, n: n}
	forms := d.forms()
	var general [][]span
	for _, when := range a.cases() {
		var found [][]span
		for f, coefs := range forms {
			spans, known := d.measure(coefs, when), d.unknown()
			if f >= len(a.def.Counters) {
				known = d.fromSingles(coefs, found)
			}
			if general != nil {
				meet(known, general[f])
			}
			// A guard's own expression is bounded by the guard.
			if when.guard == nil || !slices.Equal(termsOf(when.guard.Expr.Coefs), termsOf(coefs)) {
				d.report(Implied{terms: termsOf(coefs), when: when}, spans, known)
			}
			found = append(found, spans)
			if err := g.meter.Size(len(g.alive), int64(32*len(found)*(n+1)+200*len(d.out))); err != nil {
				return nil, false, err
			}
		}
		if general == nil {
			general = found
		}
	}
	for c := range a.def.Counters {
		d.changes(c, general[c])
	}
	if err := g.meter.Err(); err != nil {
		return nil, false, err
	}
	return d.out, true, nil
}

// A span is the least and greatest value of an expression at one position.
type span struct{ lo, hi int }

const far = math.MaxInt / 4 // beyond every value

var (
	nothing  = span{far, -far}
	anything = span{-far, far}
)

func (s span) join(t span) span { return span{min(s.lo, t.lo), max(s.hi, t.hi)} }

func meet(spans, others []span) {
	for i, t := range others {
		spans[i] = span{max(spans[i].lo, t.lo), min(spans[i].hi, t.hi)}
	}
}

type deriver struct {
	a   *Automaton
	g   *graph
	n   int
	out []Implied
}

func (d *deriver) unknown() []span { return slices.Repeat([]span{anything}, d.n+1) }

// cases returns "always", then each state, then each side of each guard.
func (a *Automaton) cases() []premise {
	list := []premise{{state: anyState}}
	for q := 0; q < len(a.def.States) && len(a.def.States) > 1; q++ {
		list = append(list, premise{state: q})
	}
	seen := map[string]bool{}
	for _, t := range a.def.Transitions {
		for _, guard := range t.If {
			for _, c := range []Condition{guard, guard.not()} {
				if text := a.conditionText(c); !seen[text] {
					seen[text] = true
					list = append(list, premise{anyState, &c})
				}
			}
		}
	}
	return list
}

// forms returns the coefficients of the expressions to bound, single counters first.
func (d *deriver) forms() [][]int {
	k := len(d.a.def.Counters)
	var forms [][]int
	for c := range k {
		forms = append(forms, plus(c, 0).Coefs)
	}
	for c := range k {
		for other := range c {
			if d.g.meter.Size(0, int64(8*k*len(forms))) != nil {
				return forms
			}
			for _, sign := range []int{-1, 1} {
				coefs := plus(c, 0).Coefs
				coefs[other] = sign
				forms = append(forms, coefs)
			}
		}
	}
	if d.g.meter.Size(0, int64(8*k*k)) != nil {
		return forms
	}
	for _, coefs := range d.g.equations() {
		terms := termsOf(coefs)
		if len(terms) < 2 || len(terms) == 2 && max(terms[0].coef, -terms[0].coef) == max(terms[1].coef, -terms[1].coef) {
			continue
		}
		if terms[0].coef < 0 {
			for c := range coefs {
				coefs[c] = -coefs[c]
			}
		}
		forms = append(forms, coefs)
	}
	return forms
}

// measure returns the span of an expression at each position, in one case.
func (d *deriver) measure(coefs []int, when premise) []span {
	spans := slices.Repeat([]span{nothing}, d.n+1)
	for i, layer := range d.g.live {
		for _, v := range layer {
			if config := d.g.config(v); when.holds(config) {
				value := Expr{Coefs: coefs}.eval(config[1:])
				spans[i] = spans[i].join(span{value, value})
			}
		}
		if d.g.meter.Work(len(layer)*d.g.width) != nil {
			break
		}
	}
	return spans
}

// fromSingles returns what the spans of single counters say of an expression.
func (d *deriver) fromSingles(coefs []int, singles [][]span) []span {
	spans := make([]span, d.n+1)
	for _, t := range termsOf(coefs) {
		for i, s := range singles[t.counter] {
			if s != nothing {
				spans[i].lo += min(t.coef*s.lo, t.coef*s.hi)
				spans[i].hi += max(t.coef*s.lo, t.coef*s.hi)
			}
		}
	}
	return spans
}

// changes bounds c[i+lag] - c[i] for each lag. Pass number lag finds, for each
// configuration, the span of c that many symbols later.
func (d *deriver) changes(c int, values []span) {
	g := d.g
	later := make([]span, len(g.alive))
	for v := range later {
		value := int(g.config(int32(v))[1+c])
		later[v] = span{value, value}
	}
	growth := [][]span{nil} // by lag and first position
	for lag := 1; lag <= min(maxLag, d.n); lag++ {
		spans, known := slices.Repeat([]span{nothing}, d.n+1-lag), make([]span, d.n+1-lag)
		for i := range spans {
			for _, v := range g.live[i] {
				reach, now := nothing, int(g.config(v)[1+c])
				for _, w := range g.successors(v) {
					if g.alive[w] {
						reach = reach.join(later[w])
					}
				}
				later[v], spans[i] = reach, spans[i].join(span{reach.lo - now, reach.hi - now})
			}
			if g.meter.Work(len(g.live[i])*len(d.a.samples)) != nil {
				return
			}
			known[i] = span{values[i+lag].lo - values[i].hi, values[i+lag].hi - values[i].lo}
			for part := 1; part < lag; part++ {
				x, y := growth[part][i], growth[lag-part][i+part]
				meet(known[i:], []span{{x.lo + y.lo, x.hi + y.hi}})
			}
		}
		growth = append(growth, spans)
		// The position named i is the middle one, as in c[i+1] - c[i-1].
		back := (lag + 1) / 2
		d.report(Implied{terms: []term{{1, c, lag - back}, {-1, c, -back}}, when: premise{state: anyState}, first: back}, spans, known)
	}
}

// report adds constraints like the given one for those bounds that say more than
// is known. The first span is that of position like.first.
func (d *deriver) report(like Implied, spans, known []span) {
	like.a, like.length = d.a, d.n
	side := func(sign int, bound func(span) int) (list []candidate) {
		for i := 0; i < len(spans); {
			if spans[i] == nothing {
				i++
				continue
			}
			l := fit(func(j int) (int, bool) {
				if i+j >= len(spans) || spans[i+j] == nothing {
					return 0, false
				}
				return bound(spans[i+j]), true
			})
			c := candidate{Implied: like.onLine(l, like.first+i, sign)}
			for end := i + l.count; i < end; i++ {
				c.useful = c.useful || bound(spans[i]) < bound(known[i])
			}
			list = append(list, c)
		}
		return list
	}
	upper := side(1, func(s span) int { return s.hi })
	lower := side(-1, func(s span) int { return -s.lo })
	for len(lower)+len(upper) > 0 {
		var c candidate
		switch {
		case len(lower) > 0 && len(upper) > 0 && lower[0].sameLine(upper[0].Implied):
			c = lower[0]
			c.op, c.useful = model.EQ, c.useful || upper[0].useful
			lower, upper = lower[1:], upper[1:]
		case len(upper) == 0 || len(lower) > 0 && lower[0].first <= upper[0].first:
			c, lower = lower[0], lower[1:]
		default:
			c, upper = upper[0], upper[1:]
		}
		if c.useful {
			d.out = append(d.out, c.Implied)
		}
	}
}

type candidate struct {
	Implied
	useful bool
}

// A line gives count values, of which number j is ⌊(slope·j + offset) / scale⌋.
type line struct{ scale, slope, offset, count int }

// fit returns the simplest line through the most values, from the first on.
func fit(value func(j int) (int, bool)) line {
	start, _ := value(0)
	best := line{1, 0, start, 1}
	for scale := 1; scale <= maxLag; scale++ {
		end, ok := value(scale)
		if !ok {
			break
		}
		for rest := range scale {
			l := line{scale, end - start, scale*start + rest, 0}
			for {
				v, ok := value(l.count)
				if miss := l.slope*l.count + l.offset - scale*v; !ok || miss < 0 || miss >= scale {
					break
				}
				l.count++
			}
			// A slope must repeat, or it would fit any corner.
			if l.count > best.count && (l.slope == 0 || l.count > 2*scale) {
				best = l
			}
		}
	}
	return best
}
