package sequence

import (
	"math"
	"math/bits"

	"github.com/automata/automata/internal/build"
	"github.com/automata/automata/model"
)

// stepsPerConstraint weighs the adding of a small constraint for the budget's meter.
const stepsPerConstraint = 16

// decompose adds the method's decomposition. Each but the automaton is a way to
// write the sum of a window.
func (p *problem) decompose() {
	switch p.method {
	case Amongs:
		p.amongs()
	case CumulativeSums:
		p.cumulativeSums()
	case PartialSums:
		p.partialSums()
	case LogSums:
		p.logSums()
	default:
		p.lastOccurrences()
	}
}

// bound holds the sum of each window to its bounds, or charges it for missing them.
func (p *problem) bound(sumOf func(Window) build.Sum) {
	var misses []model.Var
	for _, w := range p.windows {
		sum := sumOf(w)
		if !p.Step(len(sum.Terms)) {
			return
		}
		if !p.soft {
			p.Within(sum, w.Min, w.Max)
			continue
		}
		least, most := p.Bounds(sum)
		miss := p.Fresh(0, max(0, w.Min-least, most-w.Max))
		p.AtLeast(sum.Plus(1, miss), w.Min)
		p.AtMost(sum.Plus(-1, miss), w.Max)
		misses = append(misses, miss)
	}
	if p.soft {
		p.AtMost(build.Of(misses...).Plus(-1, p.violation), 0)
	}
}

// define returns a new variable that is the sum of vars.
func (p *problem) define(vars ...model.Var) model.Var {
	return p.Define(build.Of(vars...), math.MinInt, math.MaxInt)
}

func (p *problem) amongs() {
	terms := 0.0
	for _, w := range p.windows {
		terms += 2 * float64(w.Width)
	}
	if p.Reserve(terms * build.TermBytes) {
		p.bound(func(w Window) build.Sum { return build.Of(p.terms[w.Start:w.end()]...) })
	}
}

// cumulativeSums returns the variables for the sums of the prefixes.
func (p *problem) cumulativeSums() []model.Var {
	if !p.Reserve(float64(len(p.terms)+2*len(p.windows)) * build.ConstraintBytes) {
		return nil
	}
	sums := []model.Var{p.Const(0)}
	for i, x := range p.terms {
		sums = append(sums, p.define(sums[i], x))
	}
	p.bound(func(w Window) build.Sum { return build.Of(sums[w.end()]).Plus(-1, sums[w.Start]) })
	return sums
}

func (p *problem) partialSums() {
	// reach[i] is the end of the longest run from i that lies in one window.
	reach, splits := make([]int, len(p.terms)), 0.0
	for _, w := range p.windows {
		reach[w.Start] = max(reach[w.Start], w.end())
	}
	for i := range reach {
		reach[i] = max(reach[i], reach[max(i-1, 0)], i+1)
		splits += float64(reach[i]-i) * float64(reach[i]-i-1) / 2
	}
	if !p.Reserve(splits * build.ConstraintBytes) {
		return
	}
	// runs[i][k] is the sum of the k+1 terms from i.
	runs := make([][]model.Var, len(p.terms))
	for i := len(p.terms) - 1; i >= 0; i-- {
		runs[i] = []model.Var{p.terms[i]}
		for k := 1; i+k < reach[i]; k++ {
			if !p.Step(k * stepsPerConstraint) {
				return
			}
			runs[i] = append(runs[i], p.define(runs[i][0], runs[i+1][k-1]))
			for j := 1; j < k; j++ {
				p.Equate(build.Of(runs[i][j], runs[i+j+1][k-j-1]), runs[i][k])
			}
		}
	}
	p.bound(func(w Window) build.Sum { return build.Of(runs[w.Start][w.Width-1]) })
}

func (p *problem) logSums() {
	levels := 0
	for _, w := range p.windows {
		levels = max(levels, bits.Len(uint(w.Width)))
	}
	if !p.Reserve(float64(levels) * float64(len(p.terms)+len(p.windows)) * build.ConstraintBytes) {
		return
	}
	// blocks[h][i] is the sum of the 2^h terms from i.
	blocks := [][]model.Var{p.terms}
	for h := 1; h < levels; h++ {
		below, half := blocks[h-1], 1<<(h-1)
		level := make([]model.Var, len(below)-half)
		for i := range level {
			if !p.Step(stepsPerConstraint) {
				return
			}
			level[i] = p.define(below[i], below[i+half])
		}
		blocks = append(blocks, level)
	}
	p.bound(func(w Window) build.Sum {
		var rising, falling []model.Var
		for h := range levels {
			if size := 1 << h; w.Width&size != 0 {
				smaller := w.Width & (size - 1)
				rising = append(rising, blocks[h][w.Start+smaller])
				falling = append(falling, blocks[h][w.end()-smaller-size])
			}
		}
		if len(rising) == 1 {
			return build.Of(rising...)
		}
		sum := p.define(rising...)
		p.Equate(build.Of(falling...), sum)
		return build.Of(sum)
	})
}
