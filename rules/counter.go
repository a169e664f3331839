package rules

import (
	"strconv"
	"strings"

	"github.com/automata/automata/counter"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/model"
	"github.com/automata/automata/pattern"
)

// A counterBlock reads one counter automaton:
//
//	counter Name(c = 0, d = 0) {
//	  from symbols if c < d -> to: c += 1, d = c
//	  accept to if c <= 3
//	}
type counterBlock struct {
	*parser
	def      counter.Definition
	counters map[string]int
	states   map[string]int
	named    []token // where each state is first named
	sets     []*node // the symbols of each transition
	accepts  []acceptLine
}

type acceptLine struct {
	states     []token // none means all
	conditions []counter.Condition
}

func (p *parser) counterLines(keyword token) {
	name := p.newName()
	c := &counterBlock{parser: p, counters: map[string]int{}, states: map[string]int{}}
	if opener := p.tok; p.accept("(") {
		c.def.Counters = several(p, c.declaration)
		p.close(opener, ")")
	}
	opener := p.tok
	p.expect("{")
	for p.tok.kind == word {
		if p.account(); p.acceptWord("accept") {
			c.acceptLine()
		} else {
			c.transition()
		}
		if !p.tok.leads && !p.tok.is("}") && p.tok.kind != endOfFile {
			p.unexpected("the end of the line")
		}
	}
	if len(c.states) == 0 || len(c.accepts) == 0 {
		p.failf(name, `%s needs a transition, such as "q night -> q: c += 1", and a line such as "accept if c <= 3"`, name)
	}
	p.close(opener, "}")
	c.finals()
	p.definitions = append(p.definitions, definition{name, &node{op: opCall, at: name, make: c.finish}})
	p.keep(keyword)
}

func (p *parser) acceptWord(text string) bool {
	if p.tok.kind != word || p.tok.text != text {
		return false
	}
	p.take()
	return true
}

func isNumber(t token) bool {
	return t.kind == word && strings.Trim(t.text, "-0123456789") == ""
}

func (c *counterBlock) declaration() counter.Counter {
	name, start := c.newName(), 0
	if _, twice := c.counters[name.text]; twice {
		c.failf(name, "counter %s is listed twice", name)
	} else if isNumber(name) {
		c.failf(name, "a number cannot name a counter")
	}
	if c.counters[name.text] = len(c.counters); c.accept("=") {
		start = c.signed("the first value of the counter")
	}
	return counter.Counter{Name: name.text, Start: start}
}

func (c *counterBlock) state() int {
	if c.tok.kind != word || c.tok.text == "if" || c.tok.text == "accept" {
		c.unexpected("the name of a state")
	}
	name := c.take()
	if _, ok := c.states[name.text]; !ok {
		c.states[name.text], c.named, c.def.States = len(c.named), append(c.named, name), append(c.def.States, name.text)
	}
	return c.states[name.text]
}

func (c *counterBlock) transition() {
	first, t := c.tok, counter.Transition{From: c.state()}
	c.sets, t.If = append(c.sets, c.set()), c.guard()
	if c.tok.kind != arrow {
		c.failf(c.since(first), `expected a transition such as "q night if c < 3 -> q: c += 1", "accept" or "}"%s`, names.Hint(first.text, []string{"accept"}))
	}
	c.take()
	if t.To = c.state(); c.accept(":") {
		updated := map[int]bool{}
		t.Updates = several(c.parser, func() counter.Update { return c.update(updated) })
	}
	c.def.Transitions = append(c.def.Transitions, t)
}

func (c *counterBlock) update(updated map[int]bool) counter.Update {
	name, u := c.tok, counter.Update{Counter: c.counter(), Value: c.zero()}
	if updated[u.Counter] {
		c.failf(name, "%s is updated twice in one transition", name)
	}
	updated[u.Counter] = true
	sign := 1
	if c.tok.is("+") || c.tok.is("-") {
		if u.Value.Coefs[u.Counter] = 1; c.take().is("-") {
			sign = -1
		}
	}
	if !c.accept("=") {
		c.unexpected(`"=", "+=" or "-="`)
	}
	add(&u.Value, c.sum(), sign)
	return u
}

func (c *counterBlock) acceptLine() {
	var line acceptLine
	for c.tok.kind == word && c.tok.text != "if" && !c.tok.leads {
		line.states = append(line.states, c.name())
	}
	line.conditions = c.guard()
	c.accepts = append(c.accepts, line)
}

// finals resolves the accept lines, once all states are known.
func (c *counterBlock) finals() {
	for _, line := range c.accepts {
		if line.states == nil {
			line.states = c.named
		}
		for _, name := range line.states {
			q, ok := c.states[name.text]
			if c.account(); c.err != nil {
				return
			} else if !ok {
				c.failf(name, "unknown state %s%s", name, names.Hint(name.text, c.def.States))
			}
			c.def.Finals = append(c.def.Finals, counter.Final{State: q, If: line.conditions})
		}
	}
}

// guard reads "if" and comparisons with "&" between them, or nothing.
func (c *counterBlock) guard() (list []counter.Condition) {
	for more := c.acceptWord("if"); more; more = c.accept("&") {
		left, at := c.sum(), c.tok
		op := c.comparison()
		if op == "" {
			c.failf(at, "expected <, <=, =, !=, >= or >, but found %s", at)
		}
		for ; op != ""; op = c.comparison() { // a chain, such as 2 <= c <= 4
			right := c.sum()
			add(&left, right, -1)
			left.Const += map[string]int{"<": 1, ">": -1}[op]
			relation := map[string]model.Op{"<": model.LE, "<=": model.LE, ">": model.GE, ">=": model.GE, "=": model.EQ, "!=": model.NE}[op]
			list, left = append(list, counter.Condition{Expr: left, Op: relation}), right
		}
	}
	return list
}

// comparison takes one of < <= = != >= > in any of its spellings, or nothing.
func (p *parser) comparison() string {
	if p.tok.kind != mark {
		return ""
	}
	if op, ok := map[string]string{"≤": "<=", "≥": ">=", "≠": "!="}[p.tok.text]; ok {
		p.take()
		return op
	}
	switch first := p.tok; {
	case first.is("!"):
		p.take()
		p.expect("=")
		return "!="
	case p.accept("="):
		p.accept("=")
		return "="
	case p.accept("<"), p.accept(">"):
		if p.accept("=") {
			return first.text + "="
		}
		return first.text
	}
	return ""
}

func (c *counterBlock) zero() counter.Expr {
	c.bytes += nodeBytes * int64(len(c.counters)/16)
	if c.account(); c.err != nil {
		return counter.Expr{Coefs: []int{0}}
	}
	return counter.Expr{Coefs: make([]int, len(c.counters))}
}

func add(to *counter.Expr, e counter.Expr, times int) {
	to.Const += times * e.Const
	for i := range min(len(to.Coefs), len(e.Coefs)) {
		to.Coefs[i] += times * e.Coefs[i]
	}
}

// sum reads numbers and multiples of counters, with signs between them.
func (c *counterBlock) sum() counter.Expr {
	e := c.zero()
	for first := true; c.err == nil; first = false {
		k := 1
		switch {
		case c.accept("+"):
		case c.accept("-"):
			k = -1
		case !first && (c.tok.leads || !isNumber(c.tok) || c.tok.text[0] != '-'): // in c-1 the sign is part of the number
			return e
		}
		if c.account(); isNumber(c.tok) {
			if k *= c.signed("a number"); !c.accept("*") {
				e.Const += k
				continue
			}
		}
		i := c.counter()
		if c.accept("*") {
			if !isNumber(c.tok) || k != 1 && k != -1 {
				c.failf(c.last, "a counter can be multiplied only by one number")
			}
			k *= c.signed("a number")
		}
		if c.err == nil {
			e.Coefs[i] += k
		}
	}
	return e
}

func (c *counterBlock) counter() int {
	i, ok := c.counters[c.tok.text]
	if c.tok.kind != word {
		c.unexpected("a counter or a number")
	} else if !ok {
		hint := names.Hint(c.tok.text, mapped(c.def.Counters, func(d counter.Counter) string { return d.Name }))
		if hint == "" {
			hint = "; counters are listed in brackets after the automaton's name"
		}
		c.failf(c.tok, "unknown counter %s%s", strconv.Quote(c.tok.text), hint)
	}
	if c.take(); c.err != nil {
		return 0
	}
	return i
}

func (c *counterBlock) finish(t *translator, name token) *pattern.Pattern {
	c.def.Alphabet = t.Alphabet
	entered, left := make([]bool, len(c.named)), make([]bool, len(c.named))
	for i, set := range c.sets {
		move := &c.def.Transitions[i]
		move.On, left[move.From] = t.set(set), true
		entered[move.To] = entered[move.To] || move.To != move.From
	}
	for q, state := range c.named {
		if len(t.Warnings) >= maxWarnings || t.meter.Work(100*len(c.named)) != nil {
			break
		} else if q > 0 && !entered[q] {
			t.warnf(state, "no transition leads to the state %s%s", state, names.Hint(state.text, c.def.States))
		} else if !left[q] && names.Hint(state.text, c.def.States) != "" {
			t.warnf(state, "no transition leaves the state %s%s", state, names.Hint(state.text, c.def.States))
		}
	}
	a, err := counter.New(c.def)
	return t.counter(name, a, err)
}
