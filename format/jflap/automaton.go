package jflap

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/productions"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/rules"
)

// readings returns the strings of symbols that a transition's label stands for.
func readings(label string) (list [][]string) {
	if r := []rune(label); len(r) == 5 && r[0] == '[' && r[2] == '-' && r[4] == ']' && r[1] <= r[3] {
		for c := r[1]; c <= r[3]; c++ {
			list = append(list, []string{string(c)})
		}
		return list
	}
	for part := range strings.SplitSeq(label, ",") {
		if part = strings.TrimSpace(part); part == "" || part == strings.TrimSpace(label) {
			return [][]string{characters(label)}
		}
		list = append(list, characters(part))
	}
	return list
}

func automaton(list *productions.List, states, transitions []element, b limit.Budget) (*rules.Rules, error) {
	file, used := list.File, map[string]bool{}
	for _, t := range transitions {
		if err := list.Account(len(t.Read)); err != nil {
			return nil, err
		}
		symbols := slices.Concat(readings(t.Read)...)
		for _, name := range symbols {
			used[name] = true
		}
		if err := list.Account(len(symbols)); err != nil {
			return nil, err
		}
	}
	if err := b.Check(limit.Symbols, int64(len(used)), "the alphabet of "+file.Name); err != nil {
		return nil, err
	}
	symbols, _ := alphabet.New(slices.Sorted(maps.Keys(used))...) // distinct, and none is empty
	out := nfa.NewBuilder(symbols)
	numbers, err := addStates(list, out, states)
	if err != nil {
		return nil, err
	}
	for _, t := range transitions {
		from, ok := numbers[strings.TrimSpace(t.From)]
		to, found := numbers[strings.TrimSpace(t.To)]
		if !ok || !found {
			return nil, file.Errorf(t.from, t.to, "this transition goes from %q to %q, and no state has one of those ids", t.From, t.To)
		}
		for _, reading := range readings(t.Read) {
			q, last := from, nfa.Epsilon
			for i, name := range reading {
				if i > 0 {
					between := out.AddState()
					out.AddEdge(q, nfa.Edge{Symbol: last, To: between})
					q = between
				}
				last, _ = symbols.Lookup(name)
			}
			out.AddEdge(q, nfa.Edge{Symbol: last, To: to})
		}
	}
	if err := b.Check(limit.States, int64(out.States()), file.Name); err != nil {
		return nil, err
	}
	a, err := out.Build()
	if err != nil {
		return nil, err
	}
	return &rules.Rules{Name: file.Name, Length: rules.AnyLength, Alphabet: symbols, Automaton: a}, nil
}

// addStates numbers the states by their ids, the initial one first.
func addStates(list *productions.List, out *nfa.Builder, states []element) (map[string]nfa.State, error) {
	initial := slices.IndexFunc(states, func(e element) bool { return e.Initial != nil })
	if initial < 0 {
		return nil, fmt.Errorf("%s: no state is marked initial", list.File.Name)
	}
	numbers := map[string]nfa.State{}
	for i, e := range slices.Concat(states[initial:initial+1], states[:initial], states[initial+1:]) {
		id := strings.TrimSpace(e.ID)
		if _, twice := numbers[id]; twice {
			return nil, list.File.Errorf(e.from, e.to, "two states have the id %q", id)
		} else if i > 0 && e.Initial != nil {
			return nil, list.File.Errorf(e.from, e.to, "this is a second initial state")
		}
		if numbers[id] = out.AddState(); e.Final != nil {
			out.SetFinal(numbers[id], 0)
		}
	}
	return numbers, nil
}
