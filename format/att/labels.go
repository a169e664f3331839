package att

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/nfa"
)

// number reads a whole number that is not negative. One that is too large comes
// back as the largest.
func number(s string) (int64, bool) {
	if s == "" || s[0] < '0' || s[0] > '9' {
		return 0, false
	}
	n, err := strconv.ParseInt(s, 10, 64)
	return n, err == nil || errors.Is(err, strconv.ErrRange)
}

func isEpsilon(label string) bool {
	return slices.Contains([]string{"0", "<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε"}, label)
}

// labels holds each label of a file with the first line that has it.
type labels struct {
	order []string
	first map[string]int // a byte offset
}

func (l *labels) add(label string, at int) {
	if _, ok := l.first[label]; !ok {
		l.first[label], l.order = at, append(l.order, label)
	}
}

// bare makes the labels their own names: by value if all are numbers, and
// otherwise as they first appear.
func (l *labels) bare() (*alphabet.Alphabet, map[string]alphabet.Symbol) {
	list := slices.DeleteFunc(slices.Clone(l.order), isEpsilon)
	if !slices.ContainsFunc(list, func(s string) bool { _, ok := number(s); return !ok }) {
		slices.SortFunc(list, func(x, y string) int { return cmp.Or(len(x)-len(y), strings.Compare(x, y)) })
	}
	symbols, _ := alphabet.New(list...) // distinct, and none is empty
	meaning := map[string]alphabet.Symbol{}
	for _, label := range l.order {
		if s, ok := symbols.Lookup(label); ok {
			meaning[label] = s
		} else {
			meaning[label] = nfa.Epsilon
		}
	}
	return symbols, meaning
}

// through looks the labels up in a symbol table: as names if all are, and
// otherwise as numbers.
func (l *labels) through(table, file *text.File) (*alphabet.Alphabet, map[string]alphabet.Symbol, error) {
	ids, spelt := map[string]int64{}, map[int64]string{}
	for c := range table.Lines() {
		from := c.At
		name := c.Field()
		id, ok := number(c.Field())
		if _, twice := ids[name]; !ok || c.More() {
			return nil, nil, c.Failf(from, "a line of a symbol table is a name and a number")
		} else if twice || spelt[id] != "" {
			return nil, nil, c.Failf(from, "this name or its number is in the table twice")
		}
		ids[name], spelt[id] = id, name
	}
	delete(spelt, 0)
	var list []string
	places := map[int64]alphabet.Symbol{0: nfa.Epsilon}
	for i, id := range slices.Sorted(maps.Keys(spelt)) {
		name := spelt[id]
		if inside, err := strconv.Unquote(name); err == nil && inside != "" && name[0] == '"' {
			name = inside
		}
		list, places[id] = append(list, name), alphabet.Symbol(i)
	}
	byName := !slices.ContainsFunc(l.order, func(label string) bool { _, ok := ids[label]; return !ok })
	meaning := map[string]alphabet.Symbol{}
	for _, label := range l.order {
		id, ok := number(label)
		if byName || !ok {
			id, ok = ids[label]
		}
		s, listed := places[id]
		if meaning[label] = s; !ok || !listed {
			return nil, nil, file.Errorf(l.first[label], len(file.Text), "the label %q is not in the symbol table %s", label, table.Name)
		}
	}
	symbols, err := alphabet.New(list...)
	return symbols, meaning, err
}
