package chart

import (
	"math/bits"
	"slices"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
)

// Prune keeps only the spans that are part of a derivation of a whole word from
// the start. It works from the first start to the last, as Fill does in reverse.
func (c *Chart) Prune(m *budget.Meter) error {
	if err := m.Size(0, c.Bytes()+12*int64(len(c.words))); err != nil {
		return err
	}
	n, names := len(c.domains), len(c.ByHead)
	p := pruner{Chart: c, kept: make([]uint64, len(c.words)), fresh: newSheet(names, n), work: newWorklist(names)}
	p.keep(0, 0, single(n), cfg.Range{Max: n})
	for p.start = 0; p.start <= n; p.start++ {
		for _, name := range c.at[p.start] {
			row := c.rowIn(p.kept, name, p.start).trim()
			for w, x := range row.words {
				p.fresh.or(name, row.base+w, x)
				p.work.push(name)
			}
		}
		for name, ok := p.work.pop(); ok; name, ok = p.work.pop() {
			ends := p.fresh.take(name, &p.buffer)
			for _, k := range c.inner[name] {
				if err := m.Work(p.descend(&c.Rules[k], ends)); err != nil {
					return err
				}
			}
		}
	}
	return c.adopt(m, p.kept)
}

type pruner struct {
	*Chart
	kept   []uint64 // laid out as Chart.words
	start  int
	fresh  *sheet // kept ends from this start, not yet passed down
	work   *worklist
	buffer []uint64
}

// descend keeps the parts of the uses of r that have the given ends, and
// returns the work done.
func (p *pruner) descend(r *Rule, ends Row) (work int) {
	allowed := r.Ends(p.start).Intersect(ends.Bounds())
	switch {
	case r.Right != None:
		for middle := range p.Row(r.Left, p.start).Within(p.middles(r, allowed)) {
			if p.keep(r.Right, middle, ends, allowed) {
				p.keep(r.Left, p.start, single(middle), cfg.Range{Max: middle})
			}
			work += 1 + len(ends.words)
		}
	case r.Left != None:
		p.keep(r.Left, p.start, ends, allowed)
	}
	return work
}

// keep keeps the spans of name from i whose ends are in both the row and the
// range, and reports whether there are any.
func (p *pruner) keep(name int32, i int, ends Row, allowed cfg.Range) bool {
	row, kept := p.Row(name, i), p.rowIn(p.kept, name, i)
	first, last := ends.overlap(allowed)
	var all uint64
	for w := max(first, row.base); w <= min(last, row.base+len(row.words)-1); w++ {
		x := ends.words[w-ends.base] & mask(w, allowed) & row.words[w-row.base]
		all |= x
		if x &^= kept.words[w-row.base]; x != 0 && i == p.start {
			p.fresh.or(name, w, x)
			p.work.push(name)
		}
		kept.words[w-row.base] |= x
	}
	return all != 0
}

// adopt makes the kept spans the chart's own, and numbers them.
func (c *Chart) adopt(m *budget.Meter, kept []uint64) error {
	c.words, c.ranks = kept, make([]int32, len(kept)+1)
	spans := int64(0)
	for w, x := range kept {
		spans += int64(bits.OnesCount64(x))
		c.ranks[w+1] = int32(spans)
	}
	for k, s := range c.rows {
		row := Row{int(s.base), kept[s.offset : s.offset+s.count]}.trim()
		c.rows[k] = span{s.offset + int32(row.base) - s.base, int32(row.base), int32(len(row.words))}
	}
	for i, names := range c.at {
		c.at[i] = slices.DeleteFunc(names, func(name int32) bool { return c.Row(name, i).IsEmpty() })
		slices.Sort(c.at[i])
	}
	if spans != int64(int32(spans)) {
		return m.Size(0, 4*spans+1) // more than span numbers can hold
	}
	return nil
}
