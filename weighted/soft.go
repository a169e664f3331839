package weighted

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/limit"
)

// CompileSoftHamming prepares soft GRAMMAR under Hamming distance: a row may be any
// word of g's length and alphabet, and costs the fewest substitutions that turn it
// into a word of g (Narodytska, §5.5.3). The costs of g are ignored. The result is
// about as large as g.
func CompileSoftHamming(ctx context.Context, g *acyclic.Graph, b limit.Budget) (*Constraint, error) {
	if g == nil {
		return nil, errNilGraph
	}
	return soften(ctx, g, g.Length(), 0, b)
}

// CompileSoftEdit prepares soft GRAMMAR under edit distance: a row may be any word of
// the given length over g's alphabet, and costs the fewest substitutions,
// insertions and deletions that turn it into a word of g. The costs of g are
// ignored. The constraint also keeps the cost variable at or below most, since each
// rule of g is copied O(most³) times.
//
// For the distance to a grammar's words of every length, see [SoftEditGrammar].
func CompileSoftEdit(ctx context.Context, g *acyclic.Graph, length, most int, b limit.Budget) (*Constraint, error) {
	if g == nil {
		return nil, errNilGraph
	}
	if err := checkLength(length, b); err != nil {
		return nil, err
	}
	if most < 0 {
		return nil, fmt.Errorf("weighted: the greatest distance %d is negative", most)
	}
	c, err := soften(ctx, g, length, min(most, max(length, g.Length())), b)
	if err == nil {
		c.most = min(c.most, most)
	}
	return c, err
}

func checkLength(length int, b limit.Budget) error {
	if length < 0 {
		return fmt.Errorf("weighted: the length %d is negative", length)
	}
	return b.Check(limit.Length, int64(length), "the row")
}

// A softener makes a node for each node of a graph and each part of the row that
// can be edited into it.
type softener struct {
	*builder
	g      *acyclic.Graph
	length int
	shifts int    // the most insertions and deletions
	any    []node // by position: any symbol there
	made   map[[3]int32]node
}

func soften(ctx context.Context, g *acyclic.Graph, length, shifts int, b limit.Budget) (*Constraint, error) {
	s := softener{builder: newBuilder(ctx, b, "the soft grammar"), g: g, length: length, shifts: shifts, made: map[[3]int32]node{}}
	ways := make([]way, g.Grammar().Alphabet().Len())
	for i := 0; i < length && s.meter.Err() == nil; i++ {
		for symbol := range ways {
			ways[symbol] = way{left: s.leaf(i, alphabet.Symbol(symbol))}
		}
		s.any = append(s.any, s.node(ways...))
	}
	if g.IsEmpty() {
		return s.finish(impossible, length)
	}
	return s.finish(s.edited(0, 0, length), length)
}

// edited returns the node for editing row[i:j] into what v derives.
func (s *softener) edited(v acyclic.NodeID, i, j int) node {
	start, end := int(s.g.Nodes()[v].Start), int(s.g.Nodes()[v].End)
	if s.meter.Work(16) != nil || abs(i-start)+abs(j-i-end+start)+abs(s.length-j-s.g.Length()+end) > s.shifts {
		return impossible
	}
	key := [3]int32{int32(v), int32(i), int32(j)}
	if made, ok := s.made[key]; ok {
		return made
	}
	var ways []way
	switch {
	case end-start > 1:
		for _, r := range s.g.RulesOf(v) {
			middle := int(s.g.Nodes()[r.Left].End)
			for k := max(i, middle-s.shifts); k <= min(j, middle+s.shifts); k++ {
				if left := s.edited(r.Left, i, k); left != impossible {
					ways = append(ways, way{left: left, right: s.edited(r.Right, k, j)})
				}
			}
		}
	case i == j: // insert what v derives, if anything
		ways = []way{{cost: int64(end - start)}}
	case j-i > end-start: // delete the first symbol or the last
		ways = []way{{s.any[i], s.edited(v, i+1, j), 1}, {s.edited(v, i, j-1), s.any[j-1], 1}}
	default: // substitute, or match
		ways = []way{{left: s.any[i], cost: 1}}
		for _, r := range s.g.RulesOf(v) {
			ways = append(ways, way{left: s.leaf(i, r.Symbol)})
		}
	}
	const mapEntry = 32
	s.held += mapEntry
	s.made[key] = s.node(ways...)
	return s.made[key]
}

func abs(x int) int { return max(x, -x) }

// SoftEditGrammar returns a grammar of all words, each at its edit distance from the
// nearest word of g of any length (Narodytska, §5.5.3). It has none if g has none.
// The costs of g are ignored. Compiled, it is soft GRAMMAR at a size that is cubic
// in the row, whatever the distance.
//
// Edits move positions, so g must have no conditions; [CompileSoftEdit] allows them.
// The thesis's insertions are empty productions, which can form chains; here
// [cnf.Normalize] removes them.
func SoftEditGrammar(ctx context.Context, g *cnf.Grammar, b limit.Budget) (*cnf.Grammar, error) {
	if g == nil {
		return nil, errors.New("weighted: the grammar is nil")
	}
	if len(g.Productions()) == 0 {
		return g, nil
	}
	name := func(x cnf.Nonterminal) string { return "N" + strconv.Itoa(int(x)) }
	edit := cfg.Cost(cfg.NoneOf(), 1) // a symbol that is substituted or deleted
	rules := []cfg.Rule{{Head: "Edited", Body: cfg.Alt(cfg.Name(name(0)), cfg.Seq(cfg.Name("Edited"), edit))}}
	reads := make([]bool, g.Nonterminals())
	for _, p := range g.Productions() {
		if conditional(p) {
			return nil, fmt.Errorf("weighted: %s has a condition, which edits would move; use CompileSoftEdit", g.Name(p.Head))
		}
		head, body := name(p.Head), cfg.Seq()
		if p.Left != cnf.None {
			body = cfg.Seq(cfg.Name(name(p.Left)), cfg.Name(name(p.Right)))
		} else if p.Symbol != cnf.None {
			body = cfg.OneOf(g.Alphabet().Name(p.Symbol))
			if !reads[p.Head] {
				reads[p.Head] = true
				body = cfg.Alt(body, edit, cfg.Cost(cfg.Seq(), 1), cfg.Seq(edit, cfg.Name(head)))
			}
		}
		rules = append(rules, cfg.Rule{Head: head, Body: body})
	}
	soft, err := cfg.New(g.Alphabet(), "Edited", rules...)
	if err != nil {
		return nil, err
	}
	return cnf.Normalize(ctx, soft, b)
}

// conditional reports whether the condition of p can fail for a part that p derives.
func conditional(p cnf.Production) bool {
	shortest, longest := 2, cfg.Unbounded
	if p.Left == cnf.None {
		shortest, longest = 1, 1
	}
	if p.Left == cnf.None && p.Symbol == cnf.None {
		return !p.When.Holds(0, 0)
	}
	w := p.When
	return !w.Holds(0, shortest) || w.Len.Max < longest || w.Start.Max < cfg.Unbounded || w.End.Max < cfg.Unbounded
}
