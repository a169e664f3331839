package pipeline

import (
	"context"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/weighted"
)

// A repairer finds the nearest word of one length, or nil if it has no words.
type repairer func(context.Context, alphabet.Word) (*weighted.Repair, error)

// Nearest returns an accepted word at the least edit distance from w. It returns
// nil if there is none, or if finding one would take long.
func (c *Checker) Nearest(ctx context.Context, w alphabet.Word) (*weighted.Repair, error) {
	const reach = 32 // edits that change the length, where the rules fix none
	lengths := []int{len(c.job.Domains)}
	if !c.job.HasLength() {
		lengths[0] = len(w)
		for d := 1; d <= reach; d++ {
			lengths = append(lengths, len(w)+d, len(w)-d)
		}
	}
	var best *weighted.Repair
	for _, n := range lengths {
		if best != nil && len(best.Edits) <= max(1, n-len(w), len(w)-n) {
			break
		}
		if n < 0 {
			continue
		}
		if _, ok := c.repairers[n]; !ok {
			c.repairers[n] = c.repairer(ctx, n)
		}
		if c.repairers[n] == nil {
			return nil, ctx.Err()
		}
		found, err := c.repairers[n](ctx, w)
		if IsLimit(err) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		if found != nil && (best == nil || len(found.Edits) < len(best.Edits)) {
			best = found
		}
	}
	return best, nil
}

// repairer prepares for words of length n, or returns nil if that is out of reach.
func (c *Checker) repairer(ctx context.Context, n int) repairer {
	const affordable = 1 << 17 // productions times the square of the length, for each length tried
	j := c.job.AtLength(n).Modest()
	if !c.job.HasLength() && j.Rules.Grammar != nil {
		if c.productions == 0 {
			g, err := j.productions(ctx)
			if err != nil {
				return nil
			}
			c.productions = len(g.Productions())
		}
		if c.productions*n*n > affordable {
			return nil
		}
	}
	if c.job.HasLength() || j.hasRegular() {
		if a, err := j.minimal(ctx); err == nil {
			return func(ctx context.Context, w alphabet.Word) (*weighted.Repair, error) {
				return weighted.NearestLayered(ctx, a.Layered, w, j.Budget)
			}
		}
	}
	g, err := j.Graph(ctx)
	if err != nil {
		return nil
	}
	return func(ctx context.Context, w alphabet.Word) (*weighted.Repair, error) {
		return weighted.Nearest(ctx, g, w, j.Budget)
	}
}
