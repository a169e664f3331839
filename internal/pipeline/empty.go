package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/rules"
)

// WhyEmpty says, in a sentence a line, why the rules allow no word, and which
// lengths nearby have words. It says less where finding out would take long.
func (j Job) WhyEmpty(ctx context.Context) []string {
	j = j.WithoutCosts().Modest()
	if g := j.Rules.Grammar; g != nil && slices.Contains(g.Unproductive(), g.Start()) {
		return []string{fmt.Sprintf("no word of any length: no derivation from the start %q ever ends", g.Start())}
	}
	lines := []string{"no word passes the rules"}
	if j.HasLength() {
		lines[0] = fmt.Sprintf("no word of length %d passes the rules", len(j.Domains))
	}
	if conflict := j.conflict(ctx); len(conflict) > 0 {
		lines = append(lines, "these cannot hold together: "+strings.Join(conflict, "; "))
	}
	if i := slices.IndexFunc(j.Domains, func(d alphabet.Set) bool { return d.Len() == 0 }); i >= 0 && len(j.Rules.At) > 0 {
		lines = append(lines, fmt.Sprintf("the at lines leave no symbol for position %d", i+1))
	}
	if j.HasLength() {
		if near := j.nearestLengths(ctx); near != "" {
			lines = append(lines, near)
		}
	}
	return lines
}

// isEmpty reports whether the rules are known to allow no word.
func (j Job) isEmpty(ctx context.Context) bool {
	if j.HasLength() {
		_, ok, err := j.Supports(ctx)
		return err == nil && !ok
	}
	a, err := j.CyclicDFA(ctx)
	return err == nil && a.States() == 0
}

// A part is a piece of the rules that can be left out.
type part struct {
	name string
	drop func(*rules.Rules)
}

func (j Job) parts() []part {
	var list []part
	for _, at := range j.Rules.At {
		list = append(list, part{fmt.Sprintf("the at line on line %d", at.Line), func(r *rules.Rules) {
			r.At = slices.DeleteFunc(slices.Clone(r.At), func(other rules.At) bool { return other.Line == at.Line })
		}})
	}
	if j.Rules.Automaton != nil {
		list = append(list, part{"the automaton", func(r *rules.Rules) { r.Automaton = nil }})
	}
	if j.Rules.Grammar != nil {
		list = append(list, part{"the productions", func(r *rules.Rules) { r.Grammar = nil }})
	}
	return list
}

// conflict names parts that allow no word together, though any fewer of them do.
// It names none if the rules have only one part.
func (j Job) conflict(ctx context.Context) []string {
	const most = 200 // each part costs a compilation
	parts := j.parts()
	if len(parts) < 2 || len(parts) > most {
		return nil
	}
	var needed []string
	for _, p := range parts {
		fewer := *j.Rules
		if p.drop(&fewer); j.with(&fewer).isEmpty(ctx) {
			j = j.with(&fewer)
		} else {
			needed = append(needed, p.name)
		}
	}
	if len(needed) == 1 {
		needed = append(needed, "the length")
	}
	return needed
}

// nearestLengths names the nearest shorter and longer lengths that have words.
func (j Job) nearestLengths(ctx context.Context) string {
	n := len(j.Domains)
	has, reach := func(length int) bool { _, ok, _ := j.AtLength(length).Supports(ctx); return ok }, 32
	if !j.hasRegular() { // one table holds every length
		g, err := j.Normal(ctx)
		if err != nil {
			return ""
		}
		for _, far := range []int{64, 256, 1024} {
			lengths, err := acyclic.Lengths(ctx, g, j.Rules.Domains(n+far), j.Budget)
			if err != nil {
				break
			}
			has, reach = func(length int) bool { return slices.Contains(lengths, length) }, far
			if len(lengths) > 0 && lengths[len(lengths)-1] > n || g.Nonterminals() > 200 {
				break
			}
		}
	}
	var found []string
	for _, step := range []int{-1, 1} {
		for length := n + step; length >= 0 && length <= n+reach && (length >= n-reach || !j.hasRegular()) && ctx.Err() == nil; length += step {
			if has(length) {
				found = append(found, strconv.Itoa(length))
				break
			}
		}
	}
	switch len(found) {
	case 0:
		return fmt.Sprintf("no length within %d of it has words either", reach)
	case 1:
		return "the nearest length that has words is " + found[0]
	}
	return "the nearest lengths that have words are " + strings.Join(found, " and ")
}
