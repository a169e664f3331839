package rules

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
)

// SplitWord returns the names in a word as a person types it: with spaces between
// them, in quotes where needed, and with repeats such as rest{36}. The spaces may
// be left out, as in aab, if the alphabet allows only one reading; two readings are
// an error. A name that is not in the alphabet is returned like any other.
func SplitWord(symbols *alphabet.Alphabet, typed string, b limit.Budget) ([]string, error) {
	s := splitter{symbols: symbols, budget: b, letters: true}
	for _, name := range symbols.Names() {
		s.letters = s.letters && utf8.RuneCountInString(name) == 1
		s.longest = max(s.longest, len(name))
	}
	rest := strings.TrimFunc(norm.NFC.String(typed), text.IsSpace)
	s.joined = s.letters || !strings.ContainsFunc(rest, text.IsSpace)
	s.afterField = len(rest)
	for rest != "" {
		size, err := s.field(rest)
		if err = cmp.Or(err, b.Check(limit.Length, int64(len(s.names)), "the word")); err != nil {
			return nil, err
		}
		rest = strings.TrimLeftFunc(rest[size:], text.IsSpace)
	}
	return s.names, nil
}

type splitter struct {
	symbols *alphabet.Alphabet
	budget  limit.Budget
	letters bool // every symbol is one character
	joined  bool // symbols may come without spaces
	longest int

	afterField int // bytes from the next space to the end
	names      []string
}

var repeatSuffix = regexp.MustCompile(`\{([0-9]+)\}`)

func (s *splitter) known(name string) bool {
	if len(name) > s.longest {
		return false
	}
	_, ok := s.symbols.Lookup(name)
	return ok
}

// field reads up to the next space, or through the next repeat, and returns how far.
func (s *splitter) field(rest string) (size int, err error) {
	if len(rest) <= s.afterField { // the space is looked for once, however many repeats come before it
		if s.afterField = 0; strings.ContainsFunc(rest, text.IsSpace) {
			s.afterField = len(rest) - strings.IndexFunc(rest, text.IsSpace)
		}
	}
	field := rest[:len(rest)-s.afterField]
	if s.known(field) {
		s.names = append(s.names, field)
		return len(field), nil
	}
	before := len(s.names)
	if name, n, ok := s.quoted(rest); ok {
		if size = n; name != "" {
			s.names = append(s.names, name)
		}
	} else {
		size = len(field)
		// Where "{" is a symbol, braces are a repeat only after one whole name.
		if at := repeatSuffix.FindStringIndex(field); at != nil && at[0] > 0 && (!s.known("{") || at[1] == len(field) && s.known(field[:at[0]])) {
			size = at[0]
		}
		if err := s.bare(field[:size]); err != nil {
			return 0, err
		}
	}
	if !strings.HasPrefix(rest[size:], "{") || len(s.names) == before {
		return size, nil
	}
	match := repeatSuffix.FindStringSubmatch(rest[size:])
	if match == nil || !strings.HasPrefix(rest[size:], match[0]) {
		return size, nil
	}
	count, _ := strconv.ParseInt(match[1], 10, 32) // too large comes back as the largest
	last := len(s.names) - 1
	if err := s.budget.Check(limit.Length, int64(last)+count, "the word"); err != nil {
		return 0, err
	}
	s.names = append(s.names[:last], slices.Repeat(s.names[last:], int(count))...)
	return size + len(match[0]), nil
}

// quoted reads a name in quotes, unless the quotation mark is itself a symbol.
func (s *splitter) quoted(rest string) (name string, size int, ok bool) {
	opener, _ := utf8.DecodeRuneInString(rest)
	if text.Closer(opener) == "" {
		return "", 0, false
	}
	name, size, problem := unquote(rest)
	return name, size, problem == "" && (!s.known(string(opener)) || s.known(name))
}

// bare reads text with no quotes, spaces or repeats.
func (s *splitter) bare(field string) error {
	switch {
	case field == "ε" && !s.known(field):
		return nil
	case s.known(field), !s.joined:
		s.names = append(s.names, field)
		return nil
	case int64(len(field)/max(s.longest, utf8.UTFMax)) > s.budget.Max(limit.Length):
		return s.budget.Check(limit.Length, int64(len(field)), "the word")
	case s.letters:
		s.names = append(s.names, strings.Split(field, "")...)
		return nil
	}
	readings, next := make([]uint8, len(field)+1), make([]int, len(field)) // of field[i:], up to two
	readings[len(field)] = 1
	for i := len(field) - 1; i >= 0; i-- {
		for j := i + 1; j <= min(len(field), i+s.longest); j++ {
			if readings[j] > 0 && s.known(field[i:j]) {
				readings[i], next[i] = min(2, readings[i]+readings[j]), j
			}
		}
	}
	switch readings[0] {
	case 0:
		s.names = append(s.names, field)
	case 1:
		for i := 0; i < len(field); i = next[i] {
			s.names = append(s.names, field[i:next[i]])
		}
	default:
		return fmt.Errorf("the word %q can be read in more than one way; put spaces between its symbols", field)
	}
	return nil
}

// ParseDomains reads one domain for each position, such as "a [a b] .{3} [^a]".
func ParseDomains(ctx context.Context, symbols *alphabet.Alphabet, typed string, b limit.Budget) ([]alphabet.Set, error) {
	p := newParser(ctx, &text.File{Name: "domains", Text: norm.NFC.String(typed)}, b)
	r := resolver{parser: p, Rules: &Rules{Alphabet: symbols}}
	domains := []alphabet.Set{}
	for p.tok.kind != endOfFile {
		if p.tok.kind == endOfLine || isEmptyWord(p.tok) {
			p.take()
			continue
		}
		set, count := r.symbolsOf(p.set()), 1
		if opener := p.tok; p.accept("{") {
			count = p.count("a number of positions")
			p.close(opener, "}")
		}
		if p.within(limit.Length, len(domains)+count, p.last, "the word"); p.err == nil {
			domains = append(domains, slices.Repeat([]alphabet.Set{set}, count)...)
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return domains, nil
}
