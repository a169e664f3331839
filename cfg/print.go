package cfg

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/names"
)

// String returns g as a rule file, which reads back with the same words and
// costs. A non-terminal whose name a rule file cannot hold is renamed.
func (g *Grammar) String() string {
	p := printer{spelling: map[string]string{}, taken: map[string]bool{}}
	var pool names.Pool
	for _, plain := range []bool{true, false} { // plain names keep their spelling
		for _, head := range g.heads {
			if names.Plain(head) == plain {
				p.spelling[head] = pool.Fresh(names.Clean(head))
				p.taken[p.spelling[head]] = true
			}
		}
	}
	if g.alphabet.Len() > 0 {
		p.WriteString("alphabet ")
		p.terminals(g.alphabet.Names())
		p.WriteString("\n")
	}
	if g.start != g.heads[0] {
		fmt.Fprintf(&p, "start %s\n", p.spelling[g.start])
	}
	for i, r := range g.rules {
		if i == 0 && p.Len() > 0 {
			p.WriteString("\n")
		}
		p.WriteString(p.spelling[r.Head] + " -> ")
		p.expr(r.Body, inChoice)
		p.WriteString("\n")
	}
	return p.String()
}

type printer struct {
	strings.Builder
	spelling map[string]string // of each non-terminal
	taken    map[string]bool   // the spellings
}

// A binding is how tightly the surroundings hold an expression.
type binding int

const (
	inChoice binding = iota
	inSequence
	underSuffix
)

func (p *printer) expr(e Expr, held binding) {
	switch e.Op {
	case OpName:
		p.WriteString(p.spelling[e.Names[0]])
	case OpOneOf, OpNoneOf:
		p.set(e)
	case OpSeq:
		p.list(e.Sub, "ε", " ", inSequence, held)
	case OpAlt:
		p.list(e.Sub, "[]", " | ", inChoice, held)
	default:
		p.expr(e.Sub[0], underSuffix)
		p.WriteString(suffix(e))
	}
}

func (p *printer) list(items []Expr, none, between string, binds, held binding) {
	if len(items) == 0 {
		p.WriteString(none)
		return
	}
	if held > binds {
		p.WriteString("(")
		defer p.WriteString(")")
	}
	for i, item := range items {
		if i > 0 {
			p.WriteString(between)
		}
		p.expr(item, binds)
	}
}

func (p *printer) set(e Expr) {
	open, end := "[", "]"
	switch {
	case e.Op == OpOneOf && len(e.Names) == 1:
		open, end = "", ""
	case e.Op == OpNoneOf && len(e.Names) == 0:
		open, end = ".", ""
	case e.Op == OpNoneOf:
		open = "[^"
	}
	p.WriteString(open)
	p.terminals(e.Names)
	p.WriteString(end)
}

func (p *printer) terminals(list []string) {
	for i, name := range list {
		if i > 0 {
			p.WriteString(" ")
		}
		if p.taken[name] {
			p.WriteString(strconv.Quote(name))
		} else {
			p.WriteString(alphabet.Quote(name))
		}
	}
}

func suffix(e Expr) string {
	r := Range{e.Range.Min, min(e.Range.Max, Unbounded)}
	switch {
	case e.Op == OpCost:
		return fmt.Sprintf("@cost(%d)", e.Cost)
	case e.Op != OpRepeat:
		return fmt.Sprintf("@%s(%s)", [...]string{OpLen: "len", OpStart: "start", OpEnd: "end"}[e.Op], r)
	case r == Range{0, Unbounded}:
		return "*"
	case r == Range{1, Unbounded}:
		return "+"
	case r == Range{0, 1}:
		return "?"
	}
	return "{" + strings.Replace(r.String(), "..", ",", 1) + "}"
}
