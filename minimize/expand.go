package minimize

import (
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/chart"
)

// expand pushes the moves of what name derives from index i, followed by the sequel.
// It passes sequels down the plan, from each head to its left parts.
func (c *compiler) expand(name int32, i int, sequel ref) {
	// Recursion can pass exponentially many sequels to one index. Once that shows, every
	// recursive part is compiled alone and joined to what follows. That copies the part,
	// but asks for each span only once.
	if c.recursive[name] {
		c.sequelCounts[i]++
		c.crowded = c.crowded || int(c.sequelCounts[i]) > len(c.domains)*len(c.table.Names(i))
	}
	p, lists := c.plan(name, c.crowded), len(c.cursors)
	for range p.corners {
		c.cursors = append(c.cursors, none)
	}
	c.cursors[lists+p.first] = sequel
	for k := range p.corners {
		corner := &p.corners[k]
		if !corner.opened {
			apart := c.crowded && c.components[corner.name] == c.components[name] || c.ranks[corner.name] == c.ranks[name]
			c.push(c.start(corner.name, i, c.gather(corner, i, lists, apart)))
			continue
		}
		if k != p.first && !corner.loops {
			gathered := c.gather(corner, i, lists, false) // may move the stack
			c.cursors[lists+k] = gathered
		} else if e, _ := c.sequels.first(sequel); !corner.loops && e.end == i+1 {
			c.read(name, i, e.to)
		}
		if corner.cycle > 0 && corner.loops {
			c.closeCycle(p, k+1-corner.cycle, k+1, i, lists)
		}
	}
	c.cursors = c.cursors[:lists]
}

// read pushes a move to the given state for each symbol that name derives at index i.
func (c *compiler) read(name int32, i int, to ref) {
	for _, r := range c.leaves[name] {
		if to.id != none.id && c.domains[i].Has(r.Symbol) && r.When.Holds(i, i+1) {
			c.moves = append(c.moves, move{r.Symbol, to.plus(r.Cost)})
		}
	}
}

// after returns the sequel of the right part that a group of rules from index i share,
// where it starts at middle or later. The sequels of the plan's corners start at c.cursors[lists].
func (c *compiler) after(group []use, i, middle, lists int) ref {
	sequel := none
	for _, u := range group {
		own := c.sequels.between(c.cursors[lists+u.head], u.Ends(i).Intersect(cfg.Range{Min: middle + 1, Max: cfg.Unbounded}))
		sequel = c.sequels.merge(sequel, own.plus(u.Cost))
	}
	return sequel
}

// gather returns the sequel that a corner gets from earlier ones: the states of their
// right parts. It pushes the moves itself where the corner is one symbol long, and
// also where it is longer if it is compiled apart.
func (c *compiler) gather(corner *corner, i, lists int, apart bool) ref {
	middles, last := c.table.Row(corner.name, i), -1
	if middles.IsEmpty() {
		return none
	}
	cursors, entries, pushed := len(c.cursors), len(c.sequels.entries), none
	for _, group := range corner.uses {
		sequel := c.after(group, i, i+1, lists)
		if c.cursors = append(c.cursors, sequel); sequel.id != none.id {
			last = max(last, int(c.sequels.lasts[sequel.id]))
		}
	}
	for middle := range middles.Within(cfg.Range{Max: last - 1}) {
		rest := none
		for k, group := range corner.uses {
			c.cursors[cursors+k] = c.sequels.from(c.cursors[cursors+k], middle+1)
			rest = c.union(rest, c.start(group[0].Right, middle, c.cursors[cursors+k]))
		}
		switch {
		case rest.id == none.id:
		case middle == i+1:
			c.read(corner.name, i, rest)
		case !apart:
			c.sequels.entries = append(c.sequels.entries, entry{middle, rest})
		default:
			if joined := c.join(c.part(corner.name, i, middle), rest); joined != pushed {
				c.push(joined)
				pushed = joined
			}
		}
	}
	c.cursors = c.cursors[:cursors]
	return c.sequels.pop(entries)
}

// closeCycle is gather for the corners from..to, which begin with each other. It finds
// all that any depth of that recursion puts after them. A right part is never empty,
// so what follows one end depends only on later ends, and one pass backwards is enough.
func (c *compiler) closeCycle(p *plan, from, to, i, lists int) {
	last := i
	for _, sequel := range c.cursors[lists : lists+to] {
		if sequel.id != none.id {
			last = max(last, int(c.sequels.lasts[sequel.id]))
		}
	}
	given := len(c.sequels.entries) // above this, the sequel of the plan's own name
	for own := lists + p.first; p.first >= from && c.cursors[own].id != none.id; {
		var e entry
		e, c.cursors[own] = c.sequels.first(c.cursors[own])
		c.sequels.entries = append(c.sequels.entries, e)
	}
	for end := last; end > i && c.meter.Work(to-from) == nil; end-- {
		for k := from; k < to; k++ {
			corner, rest := &p.corners[k], none
			if !c.table.Row(corner.name, i).Has(end) {
				continue
			}
			if top := len(c.sequels.entries) - 1; k == p.first && top >= given && c.sequels.entries[top].end == end {
				rest, c.sequels.entries = c.sequels.entries[top].to, c.sequels.entries[:top]
			}
			for _, group := range corner.uses {
				rest = c.union(rest, c.start(group[0].Right, end, c.after(group, i, end, lists)))
			}
			if end == i+1 {
				c.read(corner.name, i, rest)
			} else if rest.id != none.id {
				c.cursors[lists+k] = c.sequels.prepend(entry{end, rest}, c.cursors[lists+k])
			}
		}
	}
	c.sequels.entries = c.sequels.entries[:given]
}

// leavesOf returns the rules of each name that derive one symbol.
func leavesOf(g *chart.Grammar) [][]*chart.Rule {
	leaves := make([][]*chart.Rule, len(g.ByHead))
	for k := range g.Rules {
		if r := &g.Rules[k]; r.Symbol != chart.None {
			leaves[r.Head] = append(leaves[r.Head], r)
		}
	}
	return leaves
}
