package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/explain"
	"github.com/automata/automata/nfa"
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
	if conflict := j.conflict(ctx); len(conflict) == 1 {
		lines = append(lines, "this cannot hold even alone: "+conflict[0])
	} else if len(conflict) > 1 {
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
	ok, err := j.hasWord(ctx)
	return err == nil && !ok
}

// hasWord reports whether the rules allow a word, by the cheapest means.
func (j Job) hasWord(ctx context.Context) (bool, error) {
	switch {
	case !j.HasLength():
		a, err := j.CyclicDFA(ctx)
		return err == nil && a.States() > 0, err
	case j.Rules.Grammar != nil || !j.hasRegular():
		_, ok, err := j.Supports(ctx)
		return ok, err
	}
	parts, err := j.layeredParts(ctx)
	if err != nil {
		return false, err
	}
	return explain.Share(ctx, plain(j.decisive(ctx, parts)), j.Budget)
}

// A part is a piece of the rules that can stand alone.
type part struct {
	name string
	add  func(*rules.Rules)
}

func (j Job) parts() []part {
	var list []part
	const many = 150 // at lines, past which they count as one part
	if len(j.Rules.At) > many {
		list = append(list, part{"the at lines", func(r *rules.Rules) { r.At = j.Rules.At }})
	} else {
		for _, at := range j.Rules.At {
			list = append(list, part{fmt.Sprintf("the at line on line %d", at.Line), func(r *rules.Rules) { r.At = append(r.At, at) }})
		}
	}
	for _, line := range j.Rules.Requirements {
		list = append(list, part{describe(line), func(r *rules.Rules) { r.Requirements = append(r.Requirements, line) }})
	}
	if j.Rules.Automaton != nil {
		list = append(list, part{"the automaton", func(r *rules.Rules) { r.Automaton = j.Rules.Automaton }})
	}
	if j.Rules.Grammar != nil {
		list = append(list, part{"the productions", func(r *rules.Rules) { r.Grammar = j.Rules.Grammar }})
	}
	return list
}

// madeOf returns the job of just some parts.
func (j Job) madeOf(parts ...part) Job {
	r := &rules.Rules{Name: j.Rules.Name, Length: j.Rules.Length, Alphabet: j.Rules.Alphabet}
	for _, p := range parts {
		p.add(r)
	}
	return j.with(r)
}

// conflict names parts that allow no word together, though any fewer of them do.
// It names none if the rules have only one part.
func (j Job) conflict(ctx context.Context) []string {
	const most = 200 // parts, where each costs a compilation of all the others
	parts := j.parts()
	if len(parts) < 2 {
		return nil
	}
	needed := j.conflictOfAutomata(ctx, parts)
	if needed == nil && len(parts) <= most {
		for i, p := range parts {
			if !j.madeOf(slices.Concat(needed, parts[i+1:])...).isEmpty(ctx) {
				needed = append(needed, p)
			}
		}
	}
	var names []string
	for _, p := range needed {
		names = append(names, p.name)
	}
	if len(names) == 1 && j.HasLength() {
		names = append(names, "the length")
	}
	return names
}

// conflictOfAutomata finds a conflict from one automaton for each part. It returns
// nil if the rules are no automata by nature, or if one is out of reach.
func (j Job) conflictOfAutomata(ctx context.Context, parts []part) (needed []part) {
	if !j.hasRegular() {
		return nil
	}
	automata := make([]*nfa.Automaton, len(parts))
	for i, p := range parts {
		var err error
		if automata[i], err = j.madeOf(p).deterministic(ctx); err != nil {
			return nil
		}
	}
	indexes, _ := explain.Conflict(ctx, automata, j.Budget) // there are none after a failure
	for _, i := range indexes {
		needed = append(needed, parts[i])
	}
	return needed
}

// nearestLengths names the nearest shorter and longer lengths that have words.
func (j Job) nearestLengths(ctx context.Context) string {
	n := len(j.Domains)
	var failure error
	has, reach := func(length int) (ok bool) {
		ok, failure = j.AtLength(length).hasWord(ctx)
		return ok
	}, 32
	if j.hasRegular() { // each length is a compilation of its own
		reach = min(reach, max(2, 1024/max(n, 1)))
	} else { // one table holds every length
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
			} else if failure != nil {
				return ""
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
