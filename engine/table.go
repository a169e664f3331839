package engine

import (
	"slices"

	"github.com/automata/automata/model"
)

// table is the Compact-Table propagator (Demeulenaere et al. 2016), which is
// domain consistent. A value keeps only the non-zero words of its set of tuples,
// so memory is linear in the table even when a column has thousands of values.
type table struct {
	live    []uint64 // reversible: the tuples whose values are all left
	nonZero []int32  // indexes of live; those of non-zero words come first
	words   int32    // reversible: how many those are
	keep    []uint64 // scratch, zero between runs
	columns []column
}

type column struct {
	x      model.Var
	values []tableValue // those left come first
	size   int32        // reversible
}

type tableValue struct {
	value   int
	tuples  []tupleWord
	residue tupleWord // the word of tuples that last met live
}

type tupleWord struct {
	index int32
	bits  uint64
}

func (e *Engine) postTable(c model.Table) {
	// A repeated variable gets one column, and only tuples that agree on it.
	var vars []model.Var
	first := make([]int, len(c.Vars))
	seen := make(map[model.Var]int, len(c.Vars))
	for i, x := range c.Vars {
		if _, ok := seen[x]; !ok {
			seen[x] = i
			vars = append(vars, x)
		}
		first[i] = seen[x]
	}
	var starts []int
tuples:
	for start := 0; start < len(c.Tuples); start += len(c.Vars) {
		for i, x := range c.Vars {
			if v := c.Tuples[start+i]; v != c.Tuples[start+first[i]] || !e.Contains(x, v) {
				continue tuples
			}
		}
		starts = append(starts, start)
	}
	if len(starts) == 0 {
		e.fail()
		return
	}
	words := (len(starts) + 63) / 64
	p := &table{live: make([]uint64, words), keep: make([]uint64, words), words: int32(words)}
	for w := range words {
		p.live[w] = bitRange(0, min(63, len(starts)-1-64*w))
		p.nonZero = append(p.nonZero, int32(w))
	}
	cells := make([]int, len(starts))
	for _, x := range vars {
		for t, start := range starts {
			cells[t] = c.Tuples[start+seen[x]]
		}
		p.columns = append(p.columns, e.newColumn(x, cells))
	}
	e.Post(p, Watch{Domain: vars, Idempotent: true})
}

// newColumn indexes the tuples by their value for x, and takes all other values
// from x.
func (e *Engine) newColumn(x model.Var, cells []int) column {
	distinct := slices.Clone(cells)
	slices.Sort(distinct)
	distinct = slices.Compact(distinct)
	values := make([]tableValue, len(distinct))
	for t, cell := range cells {
		i, _ := slices.BinarySearch(distinct, cell)
		v, index := &values[i], int32(t/64)
		if len(v.tuples) == 0 || v.tuples[len(v.tuples)-1].index != index {
			v.tuples = append(v.tuples, tupleWord{index: index})
		}
		v.tuples[len(v.tuples)-1].bits |= 1 << (t % 64)
	}
	next := e.Min(x)
	for i, v := range distinct {
		values[i].value = v
		e.RemoveRange(x, next, v-1)
		next = v + 1
	}
	e.SetMax(x, next-1)
	return column{x, values, int32(len(values))}
}

func (p *table) Propagate(e *Engine) bool {
	changed := e.Changed()
	for _, i := range changed {
		p.update(e, &p.columns[i])
	}
	words := p.words
	for i := words - 1; i >= 0; i-- {
		if w := p.nonZero[i]; p.live[w] == 0 {
			words--
			p.nonZero[i], p.nonZero[words] = p.nonZero[words], w
		}
	}
	if words == 0 {
		return false
	}
	if words != p.words {
		e.StoreInt32(&p.words, words)
	}
	open := 0
	for i := range p.columns {
		c := &p.columns[i]
		// If only this column changed, the values it has left lost no tuple.
		if c.size > 1 && (len(changed) > 1 || int(changed[0]) != i) && !p.filter(e, c) {
			return false
		}
		if c.size > 1 {
			open++
		}
	}
	if open <= 1 {
		e.Entail()
	}
	return true
}

// update drops the tuples of the values that c has lost. It goes through those
// values or through the ones left, whichever are fewer.
func (p *table) update(e *Engine, c *column) {
	old, size, left := c.size, c.size, int32(e.vars[c.x].size)
	for i := size - 1; size > left; i-- {
		if !e.Contains(c.x, c.values[i].value) {
			size--
			c.values[i], c.values[size] = c.values[size], c.values[i]
		}
	}
	e.StoreInt32(&c.size, size)
	if old-size <= size {
		for _, v := range c.values[size:old] {
			for _, t := range v.tuples {
				if w := &p.live[t.index]; *w&t.bits != 0 {
					e.StoreUint64(w, *w&^t.bits)
				}
			}
		}
		return
	}
	for _, v := range c.values[:size] {
		for _, t := range v.tuples {
			p.keep[t.index] |= t.bits & p.live[t.index]
		}
	}
	for _, w := range p.nonZero[:p.words] {
		if p.keep[w] != p.live[w] {
			e.StoreUint64(&p.live[w], p.keep[w])
		}
		p.keep[w] = 0
	}
}

// filter removes the values of c that no live tuple has.
func (p *table) filter(e *Engine, c *column) bool {
	size := c.size
values:
	for i := size - 1; i >= 0; i-- {
		v := &c.values[i]
		if p.live[v.residue.index]&v.residue.bits != 0 {
			continue
		}
		for _, t := range v.tuples {
			if p.live[t.index]&t.bits != 0 {
				v.residue = t
				continue values
			}
		}
		if !e.Remove(c.x, v.value) {
			return false
		}
		size--
		c.values[i], c.values[size] = c.values[size], c.values[i]
	}
	if size != c.size {
		e.StoreInt32(&c.size, size)
	}
	return true
}
