package simplex

import "math"

// Solve moves to an optimal basis: by the dual method until no value is
// negative, and then by the primal method. It reports false if Spend stopped it
// or if rounding errors kept it from an answer.
func (p *LP) Solve() bool {
	for range 20 {
		if p.age > p.lifetime() && !p.rebuild() {
			return false
		}
		if !p.Spend(p.refresh()) {
			return false
		}
		if p.leaving() >= 0 {
			if !p.dual() {
				return false
			}
			p.refresh()
		}
		if !p.primal() {
			return false
		}
		if p.age <= p.lifetime() {
			return true
		}
	}
	return false
}

// lifetime is the number of pivots for which an inverse is trusted. A method
// that meets a numerical doubt ends the inverse's life early.
func (p *LP) lifetime() int { return 10*p.m + 200 }

// primal pivots along the steepest edge (Goldfarb and Reid 1977) until no
// reduced cost is negative. It reports false if Spend did.
func (p *LP) primal() bool {
	p.weight = append(p.weight, make([]float64, len(p.cost)-len(p.weight))...)
	tolerance := p.Tolerance()
	for p.age <= p.lifetime() {
		q, best, work := -1, 0.0, 0
		for j, d := range p.reduced {
			if d >= -tolerance {
				continue
			}
			if p.weight[j] == 0 {
				work += p.express(j)
				p.weight[j] = p.edge()
			}
			if d*d > best*p.weight[j] {
				q, best = j, d*d/p.weight[j]
			}
		}
		if q < 0 {
			break
		}
		work += p.express(q)
		r := p.blocking()
		if r < 0 {
			p.age = math.MaxInt32
			break
		}
		p.x[r] = max(p.x[r], 0)
		work += p.multiply(p.inverseRow(r))
		edge, scale, leaving := p.edge(), 1/p.column[r], p.basis[r]
		work += p.pivot(r, q, p.sums)
		for j, a := range p.row {
			if w := p.weight[j]; w != 0 && p.place[j] < 0 && math.Abs(a) > zero {
				a *= scale
				if w += a * (a*edge - 2*p.product(j, p.sums)); w < 1 {
					w = 1
				}
				p.weight[j] = w
			}
		}
		p.weight[leaving] = edge * scale * scale
		if !p.Spend(work + 2*len(p.steps)) {
			return false
		}
	}
	p.setDuals()
	return true
}

// edge returns the squared length of the edge of the expressed variable.
func (p *LP) edge() float64 {
	total := 1.0
	for _, a := range p.column {
		total += a * a
	}
	return total
}

// blocking returns the basis row that first falls to zero as the expressed
// variable grows, or -1. Of rows that nearly tie it takes the largest pivot.
func (p *LP) blocking() int {
	step := math.Inf(1)
	for i, a := range p.column {
		if a > pivotTolerance {
			step = min(step, (max(p.x[i], 0)+primalTolerance/10)/a)
		}
	}
	r, largest := -1, pivotTolerance
	for i, a := range p.column {
		if a > largest && p.x[i] <= step*a {
			r, largest = i, a
		}
	}
	return r
}

// dual pivots until no value is negative. It first raises the reduced costs
// above zero, by uneven amounts that break ties; primal undoes the effect.
func (p *LP) dual() bool {
	p.weight = p.weight[:0]
	nudge := 1e4 * p.Tolerance()
	for j, d := range p.reduced {
		if p.place[j] < 0 {
			p.reduced[j] = max(d, 0) + nudge*(1+float64(uint32(j)*2654435761>>22)/1024)
		}
	}
	for p.age <= p.lifetime() {
		r := p.leaving()
		if r < 0 {
			break
		}
		work := p.multiply(p.inverseRow(r)) + p.m*p.m/2
		step := math.Inf(1)
		for j, a := range p.row {
			if a < -pivotTolerance && p.place[j] < 0 {
				step = min(step, (max(p.reduced[j], 0)+nudge/100)/-a)
			}
		}
		q, largest := -1, pivotTolerance
		for j, a := range p.row {
			if -a > largest && p.place[j] < 0 && p.reduced[j] <= step*-a {
				q, largest = j, -a
			}
		}
		if q < 0 {
			p.age = math.MaxInt32
			break
		}
		p.reduced[q] = max(p.reduced[q], 0)
		work += p.express(q)
		if !p.Spend(work + p.pivot(r, q, nil)) {
			return false
		}
	}
	return true
}

// leaving returns the negative basis row with the steepest edge
// (Forrest and Goldfarb 1992), or -1.
func (p *LP) leaving() int {
	r, best := -1, 0.0
	for i, x := range p.x {
		if x < -10*primalTolerance {
			if score := x * x / squaredNorm(p.inverseRow(i)); score > best {
				r, best = i, score
			}
		}
	}
	return r
}

// pivot exchanges basis row r for variable q, given both p.column and p.row.
// Cross is as for exchange.
func (p *LP) pivot(r, q int, cross []float64) int {
	step, price, leaving := p.x[r]/p.column[r], p.reduced[q]/p.column[r], p.basis[r]
	addMultiple(p.x, -step, p.column)
	p.x[r] = step
	addMultiple(p.reduced, -price, p.row)
	p.reduced[leaving] = -price
	work := p.exchange(r, q, cross)
	for _, j := range p.basis {
		p.reduced[j] = 0
	}
	return work
}
