package counter

import (
	"context"
	"slices"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/limit"
)

// A graph holds the configurations that words of one length reach, layer by layer.
type graph struct {
	meter   *budget.Meter
	width   int     // numbers in a configuration
	configs []int32 // one after another
	first   []int32 // the successors of v are next[first[v]:first[v+1]]
	next    []int32
	live    [][]int32 // by position, the configurations on the way to acceptance
	alive   []bool
}

func (g *graph) config(v int32) []int32 { return g.configs[int(v)*g.width:][:g.width] }

func (g *graph) successors(v int32) []int32 { return g.next[g.first[v]:g.first[v+1]] }

func (a *Automaton) explore(ctx context.Context, n int, b limit.Budget) (*graph, error) {
	g := &graph{meter: budget.Start(ctx, b, "the search for implied constraints"), configs: a.start(), first: []int32{0}}
	g.width = len(g.configs)
	layers := []int32{0, 1}
	var table intern.Table
	var to []int32
	var overflow error
	for i := range n + 1 {
		table.Reset()
		base := layers[i+1]
		for v := layers[i]; v < base; v++ {
			for j := 0; j < len(a.samples) && i < n; j++ {
				var ok bool
				if to, ok = a.step(to[:0], g.config(v), a.samples[j], &overflow); ok {
					id, fresh := table.ID(to)
					if g.next = append(intern.Grow(g.next, 1), base+id); fresh {
						g.configs = append(intern.Grow(g.configs, g.width), to...)
					}
				}
			}
			g.first = append(g.first, int32(len(g.next)))
			_ = g.meter.Work(g.width * len(a.samples)) // a failure sticks, and Size reports it
			if err := g.meter.Size(int(base)+table.Len(), table.Bytes()+int64(4*cap(g.configs)+4*cap(g.next)+32*len(g.first))); err != nil {
				return nil, err
			}
		}
		if overflow != nil {
			return nil, overflow
		}
		layers = append(layers, base+int32(table.Len()))
	}
	g.alive, g.live = make([]bool, layers[n+1]), make([][]int32, n+1)
	for i := n; i >= 0; i-- {
		for v := layers[i]; v < layers[i+1]; v++ {
			if i == n && a.accepts(g.config(v)) || slices.ContainsFunc(g.successors(v), func(w int32) bool { return g.alive[w] }) {
				g.alive[v], g.live[i] = true, append(g.live[i], v)
			}
		}
	}
	return g, nil
}

// equations returns the coefficients of the counters in a basis of the linear
// equations that hold between counters and position in all live configurations
// (Karr 1976). It gives up an equation whose coefficients grow large.
func (g *graph) equations() [][]int {
	const largest = 1 << 10
	k := g.width - 1
	// An equation is the coefficients of the counters and the position. Values are
	// measured from the start, so it needs no constant.
	basis := make([][]int, k+1)
	for j := range basis {
		basis[j] = make([]int, k+1)
		basis[j][j] = 1
	}
	start := g.config(0)[1:]
	for i, layer := range g.live {
		for _, v := range layer {
			if g.meter.Work(k*len(basis)) != nil {
				return nil
			}
			var pivot []int
			pivotError, kept := 0, basis[:0]
			for _, eq := range basis {
				miss := eq[k]*i + Expr{Coefs: eq[:k]}.eval(g.config(v)[1:]) - Expr{Coefs: eq[:k]}.eval(start)
				if miss != 0 && pivot == nil {
					pivot, pivotError = eq, miss
					continue
				}
				if miss != 0 {
					divisor := 0
					for j := range eq {
						eq[j] = eq[j]*pivotError - pivot[j]*miss
						divisor = gcd(divisor, eq[j])
					}
					for j := range eq {
						eq[j] /= divisor
					}
				}
				if max(slices.Max(eq), -slices.Min(eq)) <= largest {
					kept = append(kept, eq)
				}
			}
			basis = kept
		}
	}
	for j, eq := range basis {
		basis[j] = eq[:k]
	}
	return basis
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
