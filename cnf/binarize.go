package cnf

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/internal/chart"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/limit"
)

// longestChain is the longest repeat that gets a name for each count, which is
// the easiest to read. Longer ones are halved, so a{1000} takes a few names.
const longestChain = 16

// ruleBytes is what a rule takes, with its entries in the maps and indexes.
const ruleBytes = 320

// A binary grammar has the derivations of the grammar it came from, one for one.
// A rule has at most two parts. The user's names come first, the start at 0.
type binary struct {
	*chart.Grammar
	names []string
	owner []int32 // the user's name for whose rule each name was made
}

func (g *binary) isUsers(name int32) bool { return g.owner[name] == name }

type binarizer struct {
	binary
	source  *cfg.Grammar
	meter   *budget.Meter
	budget  limit.Budget
	rules   []chart.Rule
	seen    map[chart.Rule]bool
	numbers map[string]int32
	made    map[string]int32 // by their rules, so equal parts share a name
	pool    names.Pool
	counts  []int // names made for each user's name
	current int32
	err     error
}

func binarize(m *budget.Meter, g *cfg.Grammar, b limit.Budget) (*binary, error) {
	z := binarizer{source: g, meter: m, budget: b, seen: map[chart.Rule]bool{}, numbers: map[string]int32{}, made: map[string]int32{}}
	for _, name := range append([]string{g.Start()}, g.Nonterminals()...) {
		if _, ok := z.numbers[name]; !ok {
			z.current = int32(len(z.names))
			z.numbers[name] = z.newName(name)
		}
	}
	z.counts = make([]int, len(z.names))
	for _, r := range g.Rules() {
		z.current = z.numbers[r.Head]
		z.define(z.current, z.bodies(r.Body))
		if z.err != nil {
			return nil, fmt.Errorf("in the rule for %q: %w", r.Head, z.err)
		}
	}
	useful := chart.NewGrammar(len(z.names), z.rules).Useful()
	kept := z.rules[:0]
	for k, r := range z.rules {
		if useful[k] {
			kept = append(kept, r)
		}
	}
	z.Grammar = chart.NewGrammar(len(z.names), kept)
	return &z.binary, nil
}

func (z *binarizer) newName(want string) int32 {
	z.names, z.owner = append(z.names, z.pool.Fresh(want)), append(z.owner, z.current)
	return int32(len(z.names) - 1)
}

// helper makes a name for a part of the rule in hand.
func (z *binarizer) helper() int32 {
	z.counts[z.current]++
	return z.newName(z.names[z.current] + "_" + strconv.Itoa(z.counts[z.current]))
}

// define gives head the bodies. A body that it has already is no new derivation.
func (z *binarizer) define(head int32, bodies []chart.Rule) {
	for _, r := range bodies {
		if r.Head = head; !z.seen[r] {
			z.seen[r], z.rules = true, append(z.rules, r)
		}
	}
	z.fail(z.meter.Size(0, ruleBytes*int64(len(z.rules))))
}

func (z *binarizer) fail(err error) {
	if z.err == nil {
		z.err = err
	}
}

func body(left, right int32, s alphabet.Symbol) chart.Rule {
	return chart.Rule{Head: None, Left: left, Right: right, Symbol: s, When: cfg.Always()}
}

func empty() []chart.Rule                 { return []chart.Rule{body(None, None, None)} }
func unit(x int32) []chart.Rule           { return []chart.Rule{body(x, None, None)} }
func pair(left, right int32) []chart.Rule { return []chart.Rule{body(left, right, None)} }

// bodies returns right sides of at most two parts that together match e.
func (z *binarizer) bodies(e cfg.Expr) (list []chart.Rule) {
	if z.err != nil {
		return nil
	}
	switch e.Op {
	case cfg.OpName:
		return unit(z.numbers[e.Names[0]])
	case cfg.OpOneOf, cfg.OpNoneOf:
		for s := range z.source.Symbols(e).All() {
			list = append(list, body(None, None, s))
		}
	case cfg.OpAlt:
		for _, sub := range e.Sub {
			list = append(list, z.bodies(sub)...)
			z.fail(z.meter.Size(0, ruleBytes*int64(len(list))))
		}
	case cfg.OpSeq:
		return z.sequence(e.Sub)
	case cfg.OpRepeat:
		return z.repeat(z.name(z.bodies(e.Sub[0])), e.Range)
	default:
		list = z.bodies(e.Sub[0])
		for i := range list {
			z.decorate(&list[i], e)
		}
	}
	return list
}

func (z *binarizer) decorate(r *chart.Rule, e cfg.Expr) {
	switch e.Op {
	case cfg.OpLen:
		r.When.Len = r.When.Len.Intersect(e.Range)
	case cfg.OpStart:
		r.When.Start = r.When.Start.Intersect(e.Range)
	case cfg.OpEnd:
		r.When.End = r.When.End.Intersect(e.Range)
	default:
		var err error
		r.Cost, err = budget.AddCosts(r.Cost, e.Cost)
		z.fail(err)
	}
}

func (z *binarizer) sequence(items []cfg.Expr) []chart.Rule {
	if len(items) == 0 {
		return empty()
	}
	parts := make([]int32, len(items)-1)
	for i := range parts {
		parts[i] = z.name(z.bodies(items[i]))
	}
	rest := z.bodies(items[len(parts)])
	for _, part := range slices.Backward(parts) {
		if z.err == nil {
			rest = pair(part, z.name(rest))
		}
	}
	return rest
}

// name returns a name that derives what the bodies do.
func (z *binarizer) name(bodies []chart.Rule) int32 {
	if len(bodies) == 1 && bodies[0].Left != None && bodies[0] == body(bodies[0].Left, None, None) {
		return bodies[0].Left
	}
	var key []byte
	for _, r := range bodies {
		for _, v := range [3]int32{r.Left, r.Right, int32(r.Symbol)} {
			key = append(strconv.AppendInt(key, int64(v), 36), ' ')
		}
		if r.When != cfg.Always() || r.Cost != 0 {
			key = fmt.Append(key, r.When, r.Cost, ";")
		}
	}
	x, ok := z.made[string(key)]
	if !ok {
		if len(bodies) == 1 && bodies[0].Symbol != None {
			x = z.newName("T_" + names.Clean(z.source.Alphabet().Name(bodies[0].Symbol)))
		} else {
			x = z.helper()
		}
		z.made[string(key)] = x
		z.define(x, bodies)
	}
	return x
}

// repeat matches x a number of times in r, each number in exactly one way.
func (z *binarizer) repeat(x int32, r cfg.Range) []chart.Rule {
	count := r.Min
	if r.Max < cfg.Unbounded {
		count = r.Max
	}
	z.fail(z.budget.Check(limit.Repeat, int64(count), "a repeat"))
	switch {
	case z.err != nil, r.Max == 0:
		return empty()
	case r.Min == 0:
		return append(empty(), z.repeat(x, cfg.Range{Min: 1, Max: r.Max})...)
	case r.Max == 1:
		return unit(x)
	case r.Min == 1 && r.Max >= cfg.Unbounded:
		return unit(z.plus(x))
	case count > longestChain && r.Min > 1 && r.Min < r.Max:
		return pair(z.name(z.repeat(x, cfg.Range{Min: r.Min - 1, Max: r.Min - 1})), z.name(z.repeat(x, fewer(r, r.Min-1))))
	case count > longestChain && r.Min == r.Max:
		half := cfg.Range{Min: r.Min / 2, Max: r.Min / 2}
		return pair(z.name(z.repeat(z.name(pair(x, x)), half)), z.name(z.repeat(x, fewer(r, 2*half.Min))))
	case count > longestChain && r.Max%2 == 0: // one or two, then any number of twos
		twos := z.repeat(z.name(pair(x, x)), cfg.Range{Max: r.Max/2 - 1})
		return pair(z.name(append(unit(x), pair(x, x)...)), z.name(twos))
	case r.Min == 1:
		return append(unit(x), pair(x, z.name(z.repeat(x, cfg.Range{Min: 1, Max: r.Max - 1})))...)
	}
	return pair(x, z.name(z.repeat(x, fewer(r, 1))))
}

func fewer(r cfg.Range, n int) cfg.Range {
	if r.Min -= n; r.Max < cfg.Unbounded {
		r.Max -= n
	}
	return r
}

// plus returns a name for one or more of x.
func (z *binarizer) plus(x int32) int32 {
	key := "+" + strconv.Itoa(int(x))
	p, ok := z.made[key]
	if !ok {
		p = z.helper()
		z.made[key] = p
		z.define(p, append(unit(x), pair(x, p)...))
	}
	return p
}
