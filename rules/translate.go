package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/counter"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/pattern"
)

// A translator turns the expressions of require and forbid into patterns.
type translator struct {
	*resolver
	bodies   map[string]*node // of every name, be it a non-terminal or a definition
	open     map[*node]bool   // the bodies being translated
	patterns map[*node]*pattern.Pattern
	sets     map[*node]alphabet.Set
	anchors  map[*node]bool
}

func (r *resolver) resolveRequirements() {
	if r.source = r.statements; len(r.definitions)+len(r.requirements) == 0 {
		return
	}
	t := &translator{r, map[string]*node{}, map[*node]bool{}, map[*node]*pattern.Pattern{}, map[*node]alphabet.Set{}, map[*node]bool{}}
	for _, p := range r.productions {
		if t.bodies[p.head.text] == nil {
			t.bodies[p.head.text] = &node{op: cfg.OpAlt}
		}
		t.bodies[p.head.text].sub = append(t.bodies[p.head.text].sub, p.body)
	}
	for _, d := range r.definitions {
		t.bodies[d.name.text] = d.body
	}
	for _, line := range r.requirements {
		if _, known := r.Alphabet.Lookup(line.first.text); line.first.kind == quoted && line.first.text != "" && !known && strings.Contains(line.first.text, " ") {
			r.failf(line.first, `unknown symbol %s; if it is a label, put ":" after it`, line.first)
		}
		p := t.after(nil, line.body)
		if line.keyword.text == "forbid" {
			p = pattern.Not(p)
		}
		r.Requirements = append(r.Requirements, Requirement{line.label, line.keyword.line, line.source, p})
	}
	for _, d := range r.definitions {
		if !r.used[d.name.text] {
			r.warnf(d.name, "no require or forbid uses %s, so it has no effect", d.name)
		}
	}
	for _, d := range r.definitions {
		t.after(nil, d.body)
	}
	if start := r.productions; len(start) > 0 && r.start.kind != word && r.used[start[0].head.text] {
		r.warnf(start[0].head, "%s is the first production, so every word must match it; to define only a name, write: let %s = …", start[0].head, start[0].head.text)
	}
	slices.SortStableFunc(r.Counters, func(a, b Counter) int { return cmp.Compare(a.Line, b.Line) })
}

// expand calls use on the body of a name, unless the name is recursive.
func expand[T any](t *translator, name token, use func(*node) T) (result T) {
	body := t.bodies[name.text]
	if t.open[body] {
		t.failf(name, "%s is recursive, and require and forbid take only names that are not; use * or + to repeat", name)
	}
	if t.err == nil {
		t.open[body], t.used[name.text] = true, true
		t.depth++
		t.within(limit.Nesting, t.depth/2, name, "this chain of names") // a name and its body make one level
		result = use(body)
		t.depth--
		delete(t.open, body)
	}
	return result
}

func (t *translator) isName(n *node) bool { return n.op == cfg.OpName && t.isHead(n.names[0]) }

// anchored reports whether n holds @start or @end, and so must know its place.
func (t *translator) anchored(n *node) bool {
	is, ok := t.anchors[n]
	if !ok {
		t.depth++
		is = n.op == cfg.OpStart || n.op == cfg.OpEnd || slices.ContainsFunc(n.sub, t.anchored) ||
			t.isName(n) && expand(t, n.names[0], t.anchored)
		t.anchors[n] = is
		t.depth--
	}
	return is
}

// after returns the pattern for before and then n, at the start of the word. A
// nil before is the empty word. A position is then the length of what precedes it.
func (t *translator) after(before *pattern.Pattern, n *node) *pattern.Pattern {
	if t.account(); t.err != nil {
		return nil
	}
	each := func(sub *node) *pattern.Pattern { return t.after(before, sub) }
	switch {
	case !t.anchored(n):
	case t.isName(n):
		return expand(t, n.names[0], each)
	case n.op == cfg.OpSeq:
		for _, sub := range n.sub {
			before = t.after(before, sub)
		}
		return before
	case n.op == cfg.OpAlt:
		return pattern.Any(mapped(n.sub, each)...)
	case n.op == cfg.OpStart:
		preceding := cfg.Range{Min: n.span.Min - 1, Max: n.span.Max}
		if preceding.Max != cfg.Unbounded {
			preceding.Max--
		}
		return t.after(t.lasting(cmp.Or(before, pattern.Concat()), preceding), n.sub[0])
	case n.op == cfg.OpEnd:
		return t.lasting(each(n.sub[0]), n.span)
	case n.op == opAnd && before == nil:
		return pattern.All(mapped(n.sub, each)...)
	case n.op == opNot && before == nil:
		return pattern.Not(each(n.sub[0]))
	case n.op == cfg.OpLen && t.isAnchor(n.sub[0]): // the conditions commute
		inner, outer := *n, *n.sub[0]
		inner.sub, outer.sub = outer.sub, []*node{&inner}
		return each(&outer)
	}
	if before == nil {
		return t.free(n)
	}
	return pattern.Concat(before, t.free(n))
}

func (t *translator) isAnchor(n *node) bool { return n.op == cfg.OpStart || n.op == cfg.OpEnd }

func (t *translator) lasting(p *pattern.Pattern, length cfg.Range) *pattern.Pattern {
	return pattern.All(p, pattern.Among(t.Alphabet.All(), length))
}

// free returns the pattern for n wherever it stands.
func (t *translator) free(n *node) *pattern.Pattern {
	p, ok := t.patterns[n]
	if !ok && t.err == nil {
		t.depth++
		p = t.translate(n)
		t.patterns[n] = p
		t.depth--
	}
	return p
}

func (t *translator) translate(n *node) *pattern.Pattern {
	if t.isName(n) {
		return expand(t, n.names[0], t.free)
	}
	parts := mapped(n.sub, t.free)
	switch n.op {
	case cfg.OpSeq:
		return pattern.Concat(parts...)
	case cfg.OpAlt:
		return pattern.Any(parts...)
	case opAnd:
		return pattern.All(parts...)
	case opNot:
		return pattern.Not(parts[0])
	case cfg.OpRepeat:
		return pattern.Repeat(parts[0], n.span)
	case cfg.OpLen:
		return t.lasting(parts[0], n.span)
	case opAt:
		t.warnIfPast(n.at, n.positions)
		return pattern.All(mapped(n.positions, parts[0].Within)...)
	case opWrap:
		if n.sub[0].op == opAt {
			t.failf(n.at, "a range of positions cannot go round; to make a ring of the range itself, write @wrap before @at")
		}
		return parts[0].Wrap()
	case opCall:
		return n.make(t, n.at)
	case cfg.OpCost: // only a production can hold it, and it changes no word
		return parts[0]
	case cfg.OpStart, cfg.OpEnd:
		t.failf(n.at, "a require or forbid cannot use @%s under a repeat, in a pattern, or under & or ~ in the middle of a word", n.at.text)
		return nil
	}
	return pattern.OneOf(t.set(n))
}

// set returns the symbols of a node that matches one symbol, perhaps by names.
func (t *translator) set(n *node) alphabet.Set {
	var listed []alphabet.Symbol
	var set alphabet.Set
	for _, name := range n.names {
		if _, both := t.Alphabet.Lookup(name.text); !t.isHead(name) || both && n.op != cfg.OpName {
			listed = append(listed, t.symbol(name))
			continue
		}
		set = set.Union(expand(t, name, func(body *node) alphabet.Set { return t.namedSet(name, body) }))
	}
	if set = set.Union(alphabet.SetOf(listed...)); n.op == cfg.OpNoneOf {
		set = t.Alphabet.All().Difference(set)
	}
	t.charge(nodeBytes + 10*int64(t.Alphabet.Len())) // a pattern may keep a number for each symbol
	return set
}

func (t *translator) namedSet(name token, n *node) alphabet.Set {
	set, ok := t.sets[n]
	switch {
	case ok:
	case n.op == cfg.OpAlt, n.op == cfg.OpCost:
		for _, sub := range n.sub {
			set = set.Union(t.namedSet(name, sub))
		}
	case n.op == cfg.OpName, n.op == cfg.OpOneOf, n.op == cfg.OpNoneOf:
		set = t.set(n)
	default:
		t.failf(name, "only a set of symbols can stand here, and %s is more than a choice of symbols", name)
	}
	t.sets[n] = set
	return set
}

func (t *translator) word(list []token) alphabet.Word { return mapped(list, t.symbol) }

// counter lists a counter automaton in the Rules, and returns its pattern.
func (t *translator) counter(name token, a *counter.Automaton, err error) *pattern.Pattern {
	if err != nil {
		t.failf(name, "%w", err)
	}
	t.Counters = append(t.Counters, Counter{strings.Join(strings.Fields(name.text), " "), name.line, a})
	return pattern.Counter(a)
}
