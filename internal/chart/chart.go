package chart

import (
	"math/bits"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
)

// A Chart holds, for each name and start i, the ends j such that the name
// derives something that the domains allow as word[i:j].
type Chart struct {
	*Grammar
	domains []alphabet.Set
	windows []window
	index   []int32 // by start, then name: the place in rows, where 0 is the empty row
	rows    []span
	at      [][]int32 // by start: the names that have a row
	words   []uint64
	ranks   []int32 // after Prune: the bits that are set before each word
}

// A span locates a row in Chart.words.
type span struct{ offset, base, count int32 }

// Row returns the ends of the spans of name that start at i.
func (c *Chart) Row(name int32, i int) Row { return c.rowIn(c.words, name, i) }

func (c *Chart) rowIn(words []uint64, name int32, i int) Row {
	s := c.rows[c.index[i*len(c.ByHead)+int(name)]]
	return Row{int(s.base), words[s.offset : s.offset+s.count]}
}

// Names returns the names that have a span starting at i.
func (c *Chart) Names(i int) []int32 { return c.at[i] }

// Bytes returns the memory that c holds.
func (c *Chart) Bytes() int64 {
	return int64(4*len(c.index) + 16*cap(c.rows) + 24*len(c.at) + 8*cap(c.words) + 4*len(c.ranks))
}

// Fill computes the chart from the last start to the first, in O(r·n³/64) time
// for r rules and n domains. It may leave out spans that cannot be part of a
// word whose length is in the range whole. With an empty range it keeps them all.
func Fill(m *budget.Meter, g *Grammar, domains []alphabet.Set, whole cfg.Range) (*Chart, error) {
	n, names := len(domains), len(g.ByHead)
	if err := m.Size(0, int64(names)*int64(4*(n+1)+n/4+160)); err != nil {
		return nil, err
	}
	c := &Chart{
		Grammar: g, domains: domains, windows: g.windows(n, whole),
		index: make([]int32, (n+1)*names), rows: []span{{}}, at: make([][]int32, n+1),
	}
	f := filler{Chart: c, found: newSheet(names, n), fresh: newSheet(names, n), work: newWorklist(names)}
	for i := n; i >= 0; i-- {
		if err := f.fill(m, i); err != nil {
			return nil, err
		}
		for _, name := range f.touched {
			row := f.found.take(name, &f.buffer)
			c.index[i*names+int(name)] = int32(len(c.rows))
			c.rows = append(intern.Grow(c.rows, 1), span{int32(len(c.words)), int32(row.base), int32(len(row.words))})
			c.words = append(intern.Grow(c.words, len(row.words)), row.words...)
		}
		c.at[i], f.touched = f.touched, nil
		if err := m.Size(0, c.Bytes()); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// A filler works out the rows of one start. Each end that it finds for a name
// is passed on once to the rules that use that name.
type filler struct {
	*Chart
	found, fresh *sheet
	touched      []int32
	work         *worklist
	buffer       []uint64
}

func (f *filler) fill(m *budget.Meter, i int) error {
	tried := 0
	fits := func(k int32) bool { tried++; return f.domains[i].Has(f.Rules[k].Symbol) }
	for _, run := range f.alike {
		if r := &f.Rules[run[0]]; r.Symbol == None {
			f.add(r.Head, single(i), f.allowed(r, i))
		} else if i < len(f.domains) && slices.ContainsFunc(run, fits) {
			f.add(r.Head, single(i+1), f.allowed(r, i))
		}
	}
	nullable := false // whether some name has an empty span here
	for name, ok := f.work.pop(); ok; name, ok = f.work.pop() {
		fresh := f.fresh.take(name, &f.buffer)
		nullable = nullable || fresh.Has(i)
		for _, k := range f.byLeft[name] {
			if err := m.Work(f.extend(&f.Rules[k], i, fresh)); err != nil {
				return err
			}
		}
		if !nullable {
			continue
		}
		for _, k := range f.byRight[name] {
			if r := &f.Rules[k]; f.found.row(r.Left).Has(i) {
				f.add(r.Head, fresh, f.allowed(r, i))
			}
		}
	}
	return m.Work(len(f.alike) + tried)
}

// extend applies r to new ends of its left part, and returns the work done.
func (f *filler) extend(r *Rule, i int, middles Row) (work int) {
	allowed := f.allowed(r, i)
	if r.Right == None {
		f.add(r.Head, middles, allowed)
		return len(middles.words)
	}
	patience := 16
	for middle := range middles.Within(f.middles(r, allowed)) {
		// In a dense table the first few middles give every end that later ones could.
		if work > patience {
			patience = 2 * work
			if open := allowed.Intersect(cfg.Range{Min: middle + f.windows[r.Right].length.Min, Max: allowed.Max}); open.IsEmpty() || f.found.row(r.Head).Covers(open) {
				break
			}
		}
		right := f.Row(r.Right, middle)
		if middle == i {
			right = f.found.row(r.Right)
		}
		f.add(r.Head, right, allowed)
		work += 1 + len(right.words)
	}
	return work
}

// allowed returns the ends that a use of r from start i may have.
func (c *Chart) allowed(r *Rule, i int) cfg.Range {
	return r.Ends(i).Intersect(c.windows[r.Head].ends(i))
}

// middles bounds where the right part of r can start, if it ends in the range.
func (c *Chart) middles(r *Rule, ends cfg.Range) cfg.Range {
	w := &c.windows[r.Right]
	return minus(ends, w.length.Range).Intersect(w.start.Range)
}

func (f *filler) add(name int32, ends Row, allowed cfg.Range) {
	found := f.found.words[int(name)*f.found.width:]
	for w, last := ends.overlap(allowed); w <= last; w++ {
		if x := ends.words[w-ends.base] & mask(w, allowed) &^ found[w]; x != 0 {
			if f.found.used[name].IsEmpty() {
				f.touched = append(f.touched, name)
			}
			f.found.or(name, w, x)
			f.fresh.or(name, w, x)
			f.work.push(name)
		}
	}
}

// A sheet has a full-width row for each name, and knows which words are in use.
type sheet struct {
	words []uint64
	width int
	used  []cfg.Range
}

func newSheet(names, n int) *sheet {
	s := &sheet{width: n>>6 + 1, used: make([]cfg.Range, names)}
	s.words = make([]uint64, names*s.width)
	for i := range s.used {
		s.used[i] = nothing.Range
	}
	return s
}

func (s *sheet) or(name int32, w int, x uint64) {
	s.words[int(name)*s.width+w] |= x
	s.used[name] = cfg.Range{Min: min(s.used[name].Min, w), Max: max(s.used[name].Max, w)}
}

func (s *sheet) row(name int32) Row {
	used := s.used[name]
	if used.IsEmpty() {
		return Row{}
	}
	return Row{used.Min, s.words[int(name)*s.width:][used.Min : used.Max+1]}
}

// take empties a name's row and returns a copy of it in the buffer.
func (s *sheet) take(name int32, buffer *[]uint64) Row {
	row := s.row(name)
	*buffer = append((*buffer)[:0], row.words...)
	clear(row.words)
	s.used[name] = nothing.Range
	return Row{row.base, *buffer}
}

// Spans returns the number of spans in a pruned chart.
func (c *Chart) Spans() int { return int(c.ranks[len(c.words)]) }

// Number numbers the spans of a pruned chart from 0. The span must be in it.
func (c *Chart) Number(name int32, i, j int) int32 {
	s := c.rows[c.index[i*len(c.ByHead)+int(name)]]
	w := int(s.offset) + j>>6 - int(s.base)
	return c.ranks[w] + int32(bits.OnesCount64(c.words[w]&(1<<(j&63)-1)))
}

// Splits calls use for each way in which name derives word[i:j], with the rule
// and the position at which its left part ends. It returns the work done.
func (c *Chart) Splits(name int32, i, j int, use func(r *Rule, middle int)) (work int) {
	for _, k := range c.ByHead[name] {
		switch r := &c.Rules[k]; {
		case !r.When.Holds(i, j):
		case r.Right != None:
			for middle := range c.Row(r.Left, i).Within(c.middles(r, cfg.Range{Min: j, Max: j})) {
				if work++; c.Row(r.Right, middle).Has(j) {
					use(r, middle)
				}
			}
		case r.Left != None:
			if c.Row(r.Left, i).Has(j) {
				use(r, j)
			}
		case r.Symbol == None && i == j, r.Symbol != None && j == i+1 && c.domains[i].Has(r.Symbol):
			use(r, j)
		}
	}
	return work + len(c.ByHead[name])
}
