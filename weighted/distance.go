package weighted

import (
	"context"
	"errors"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
)

// CompileEditDistance prepares EDITDISTANCE for two words over symbols, of lengths
// n and m. The row is the first word followed by the second, and costs the edit
// distance between them. The size is O(n·m·k) for k symbols (Narodytska, §5.5.4).
func CompileEditDistance(ctx context.Context, symbols *alphabet.Alphabet, n, m int, b limit.Budget) (*Constraint, error) {
	if symbols == nil {
		return nil, errors.New("weighted: the alphabet is nil")
	}
	builder := nfa.NewBuilder(symbols)
	q := builder.AddState()
	builder.SetFinal(q, 0)
	for s := range symbols.All().All() {
		builder.AddEdge(q, nfa.Edge{Symbol: s, To: q})
	}
	all, err := builder.Build()
	if err != nil {
		return nil, err
	}
	var words [2]*nfa.Layered
	for i, length := range [2]int{n, m} {
		if err := checkLength(length, b); err != nil {
			return nil, err
		}
		if words[i], err = nfa.Unfold(ctx, all, symbols.Domains(length), b); err != nil {
			return nil, err
		}
	}
	return CompileRegularEditDistance(ctx, words[0], words[1], b)
}

// CompileRegularEditDistance is [CompileEditDistance] joined with a REGULAR on each
// word: x accepts the first and y the second. That prunes more than the three
// constraints do apart. The automata must have the same alphabet, and their costs
// are ignored. The size is at most the product of theirs.
//
// It is the triple construction on the thesis's linear grammar, with a node for
// each pair of states. The thesis inserts only symbols of the first word; both
// words need it.
func CompileRegularEditDistance(ctx context.Context, x, y *nfa.Layered, b limit.Budget) (*Constraint, error) {
	switch {
	case x == nil || y == nil:
		return nil, errNilAutomaton
	case !x.Alphabet().Equal(y.Alphabet()):
		return nil, errors.New("weighted: the two automata have different alphabets")
	}
	a := aligner{builder: newBuilder(ctx, b, "the grammar of EDITDISTANCE"), x: x, y: y}
	length, pairs := x.Length()+y.Length(), int64(x.States())*int64(y.States())
	a.held = 8 * min(pairs, 1<<40)
	if a.meter.Size(0, a.held) != nil || pairs == 0 {
		return a.finish(impossible, length)
	}
	a.pairs = make([]pair, pairs)
	for i := x.Length(); i >= 0; i-- {
		for j := y.Length(); j >= 0 && a.meter.Err() == nil; j-- {
			a.layers(i, j)
		}
	}
	return a.finish(a.at(0, 0).rest, length)
}

var errNilAutomaton = errors.New("weighted: the automaton is nil")

// An aligner makes the nodes for each state of x and each state of y.
type aligner struct {
	*builder
	x, y  *nfa.Layered
	pairs []pair
	ways  []way
}

type pair struct {
	rest   node // the rest of both words, at their edit distance
	second node // the same, with the next symbol of the second word for free
}

func (a *aligner) at(p, q nfa.State) *pair { return &a.pairs[int(p)*a.y.States()+int(q)] }

// layers makes the nodes for layer i of x and layer j of y.
func (a *aligner) layers(i, j int) {
	at := a.x.Length() + j // in the row
	matches := map[alphabet.Symbol]node{}
	for p, end := a.x.Layer(i); p < end; p++ {
		for q, end := a.y.Layer(j); q < end && a.meter.Err() == nil; q++ {
			ways, others := a.ways[:0], a.y.Edges(q)
			for _, f := range others {
				ways = append(ways, way{left: a.leaf(at, f.Symbol), right: a.at(p, f.To).rest})
			}
			second := a.node(ways...)
			ways = append(ways[:0], way{left: second, cost: 1}) // insert
			for _, e := range a.x.Edges(p) {
				read, next := a.leaf(i, e.Symbol), a.at(e.To, q)
				ways = append(ways, way{read, next.rest, 1}, way{read, next.second, 1}) // delete, substitute
				for len(others) > 0 && others[0].Symbol < e.Symbol {
					others = others[1:]
				}
				for k := 0; k < len(others) && others[k].Symbol == e.Symbol; k++ {
					if _, ok := matches[e.Symbol]; !ok {
						matches[e.Symbol] = a.node(way{left: read, right: a.leaf(at, e.Symbol)})
					}
					ways = append(ways, way{left: matches[e.Symbol], right: a.at(e.To, others[k].To).rest})
				}
			}
			if p == a.x.Final() && q == a.y.Final() {
				ways = append(ways, way{})
			}
			*a.at(p, q), a.ways = pair{a.node(ways...), second}, ways
		}
	}
}
