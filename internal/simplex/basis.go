package simplex

import "math"

func (p *LP) inverseRow(i int) []float64 { return p.inverse[i*(p.m+1):][:p.m+1] }

// product returns variable j times the vector with these running sums.
func (p *LP) product(j int, sums []float64) float64 {
	var even, odd float64
	for s := p.steps[p.start[j]:p.start[j+1]]; len(s) >= 2; s = s[2:] {
		even += s[0].Coef * sums[s[0].Row]
		odd += s[1].Coef * sums[s[1].Row]
	}
	return even + odd
}

// express sets p.column to variable j in terms of the basis. Like the other
// methods here it returns the work done.
func (p *LP) express(j int) int {
	steps, column, width := p.steps[p.start[j]:p.start[j+1]], p.column, p.m+1
	clear(column)
	for s := steps; len(s) >= 2; s = s[2:] {
		a, b, u, v := s[0].Coef, s[1].Coef, int(s[0].Row), int(s[1].Row)
		for i := range column {
			column[i] += a*p.inverse[u] + b*p.inverse[v]
			u, v = u+width, v+width
		}
	}
	return 2 * p.m * len(steps)
}

// exchange puts variable j, just expressed, in row r of the basis. If cross is
// not nil, it becomes the product of p.column with the old inverse.
func (p *LP) exchange(r, j int, cross []float64) int {
	pivot := p.inverseRow(r)
	for k := range cross {
		cross[k] = p.column[r] * pivot[k]
	}
	scale := 1 / p.column[r]
	for k := range pivot {
		pivot[k] *= scale
	}
	work := 4 * p.m
	for i, a := range p.column {
		switch {
		case i == r || math.Abs(a) <= zero:
		case cross == nil:
			addMultiple(p.inverseRow(i), -a, pivot)
			work += p.m
		default:
			eliminate(p.inverseRow(i), a, pivot, cross)
			work += 2 * p.m
		}
	}
	p.place[p.basis[r]] = -1
	p.basis[r], p.place[j] = int32(j), int32(r)
	p.age++
	return work
}

// eliminate adds a times row to cross, and then takes a times pivot from row.
func eliminate(row []float64, a float64, pivot, cross []float64) {
	pivot, cross = pivot[:len(row)], cross[:len(row)]
	for k, v := range row {
		cross[k] += a * v
		row[k] = v - a*pivot[k]
	}
}

// addMultiple adds a times x to y.
func addMultiple(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	k := 0
	for ; k+4 <= len(x); k += 4 {
		u, v := x[k:k+4:k+4], y[k:k+4:k+4]
		v[0] += a * u[0]
		v[1] += a * u[1]
		v[2] += a * u[2]
		v[3] += a * u[3]
	}
	for ; k < len(x); k++ {
		y[k] += a * x[k]
	}
}

// squaredNorm returns the squared length of the vector with these running sums.
func squaredNorm(sums []float64) (total float64) {
	for k := 1; k < len(sums); k++ {
		d := sums[k] - sums[k-1]
		total += d * d
	}
	return total
}

// multiply sets p.row to every variable times the vector with these running sums.
func (p *LP) multiply(sums []float64) int {
	p.row = sized(p.row, len(p.cost))
	for i := range p.m {
		a := sums[i+1] - sums[i]
		p.row[2*i], p.row[2*i+1] = -a, a
	}
	for j := 2 * p.m; j < len(p.row); j++ {
		if p.row[j] = 0; p.place[j] < 0 {
			p.row[j] = p.product(j, sums)
		}
	}
	return 2*len(p.steps) + 8*len(p.row)
}

// setDuals computes the duals from the inverse, and leaves their sums in p.sums.
func (p *LP) setDuals() {
	clear(p.sums)
	for i, j := range p.basis {
		if c := p.cost[j]; c != 0 {
			addMultiple(p.sums, c, p.inverseRow(i))
		}
	}
	for i := range p.y {
		p.y[i] = p.sums[i+1] - p.sums[i]
	}
}

// refresh computes the values, duals and reduced costs from the inverse.
func (p *LP) refresh() int {
	for i := range p.x {
		sums, x := p.inverseRow(i), 0.0
		for k, target := range p.target {
			x += target * (sums[k+1] - sums[k])
		}
		p.x[i] = x
	}
	p.setDuals()
	work := p.multiply(p.sums)
	p.reduced = sized(p.reduced, len(p.cost))
	for j, c := range p.cost {
		if p.reduced[j] = 0; p.place[j] < 0 {
			p.reduced[j] = c - p.row[j]
		}
	}
	return work + 3*p.m*p.m
}

// rebuild computes the inverse afresh, to shed rounding errors.
func (p *LP) rebuild() bool {
	sides := make([]Side, p.m)
	var columns []int
	for i, j := range p.basis {
		sides[i] = p.Side(i)
		if int(j) >= 2*p.m {
			columns = append(columns, int(j)-2*p.m)
		}
	}
	return p.Start(sides, columns)
}
