package cfg

import (
	"slices"
	"strings"

	"github.com/automata/automata/alphabet"
)

// Forms says which restricted forms a grammar has, as it is written. Conditions
// and costs make no difference. The last three allow an empty right side only
// for a start that no right side mentions.
type Forms struct {
	// Regular: a right side has at most one non-terminal, and it is always last
	// or always first.
	Regular bool
	// Linear: a right side has at most one non-terminal.
	Linear bool
	// Chomsky: a right side is one terminal or two non-terminals.
	Chomsky bool
	// Greibach: a right side is a terminal and then only non-terminals.
	Greibach bool
	// Simple: Greibach, and a head's right sides start with different terminals.
	Simple bool
}

// String lists the forms, or says "context-free" if there are none.
func (f Forms) String() string {
	var list []string
	for i, has := range []bool{f.Regular, f.Linear, f.Simple, f.Chomsky, f.Greibach} {
		if has {
			list = append(list, []string{"regular", "linear", "simple", "Chomsky form", "Greibach form"}[i])
		}
	}
	if list == nil {
		return "context-free"
	}
	return strings.Join(list, ", ")
}

// Classify returns the forms that g has.
func (g *Grammar) Classify() Forms {
	f := Forms{Linear: true, Chomsky: true, Greibach: true, Simple: true}
	left, right, startUsed := true, true, false
	for _, r := range g.rules {
		r.Body.Walk(func(e Expr) { startUsed = startUsed || e.Op == OpName && e.Names[0] == g.start })
	}
	firsts := map[string]alphabet.Set{}
	for _, r := range g.rules {
		s := shapeOf(r.Body)
		f.Linear = f.Linear && s.names <= 1
		left, right = left && !s.before, right && !s.after
		for _, choice := range bare(r.Body).choices() {
			items := flatten(choice)
			if len(items) == 0 && r.Head == g.start && !startUsed {
				continue
			}
			leads := len(items) > 0 && (items[0].Op == OpOneOf || items[0].Op == OpNoneOf)
			f.Chomsky = f.Chomsky && (leads && len(items) == 1 || len(items) == 2 && allNames(items))
			if f.Greibach = f.Greibach && leads && allNames(items[1:]); f.Greibach {
				first := g.Symbols(items[0])
				f.Simple = f.Simple && firsts[r.Head].Intersect(first).Len() == 0
				firsts[r.Head] = firsts[r.Head].Union(first)
			}
		}
	}
	f.Regular, f.Simple = f.Linear && (left || right), f.Simple && f.Greibach
	return f
}

func allNames(items []Expr) bool {
	return !slices.ContainsFunc(items, func(e Expr) bool { return e.Op != OpName })
}

// bare strips the conditions and costs around e.
func bare(e Expr) Expr {
	for e.Op > OpRepeat {
		e = e.Sub[0]
	}
	return e
}

func flatten(e Expr) []Expr {
	if e = bare(e); e.Op != OpSeq {
		return []Expr{e}
	}
	var items []Expr
	for _, sub := range e.Sub {
		items = append(items, flatten(sub)...)
	}
	return items
}

// A shape sums up all the strings of names that a right side stands for.
type shape struct {
	names         int  // the most non-terminals in one, up to 2
	some          bool // one is not empty
	before, after bool // one has something before, or after, a non-terminal
}

func (s shape) then(t shape) shape {
	return shape{
		min(2, s.names+t.names), s.some || t.some,
		s.before || t.before || s.some && t.names > 0, s.after || t.after || t.some && s.names > 0,
	}
}

func shapeOf(e Expr) shape {
	var s shape
	switch e.Op {
	case OpName:
		return shape{names: 1, some: true}
	case OpOneOf, OpNoneOf:
		return shape{some: true}
	case OpAlt:
		for _, sub := range e.Sub {
			t := shapeOf(sub)
			s = shape{max(s.names, t.names), s.some || t.some, s.before || t.before, s.after || t.after}
		}
	case OpRepeat:
		once := shapeOf(e.Sub[0])
		for range min(2, e.Range.Max) {
			s = s.then(once)
		}
	default:
		for _, sub := range e.Sub {
			s = s.then(shapeOf(sub))
		}
	}
	return s
}
