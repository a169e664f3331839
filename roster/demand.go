package roster

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
)

// ParseDemand reads a table as spreadsheets save it: a header of symbol names and a
// row for each position, with an optional first column of labels. Its columns must
// be among symbols, in any letter case. It must have length rows, unless length is
// negative. Fractions are rounded up, with a note. The name appears in messages.
// docs/solve.md lists the forms that it takes.
func ParseDemand(name string, data []byte, symbols []string, length int, b limit.Budget) (*Demand, error) {
	file, err := text.Decode(name, data, b)
	if err != nil {
		return nil, err
	}
	marks := 1
	for _, mark := range separators + "\n" {
		marks += strings.Count(file.Text, string(mark))
	}
	// A cell takes 32 bytes in each of two tables, and as much again while they grow.
	if err := b.Check(limit.Memory, 128*int64(marks), "the demand table"); err != nil {
		return nil, err
	}
	t := &table{File: file, symbols: symbols, demand: &Demand{}}
	if err := t.findHeader(); err != nil {
		return nil, err
	}
	if err := t.findColumns(); err != nil {
		return nil, err
	}
	if err := t.findRows(length); err != nil {
		return nil, err
	}
	if err := b.Check(limit.Length, int64(len(t.rows)), "the demand table"); err != nil {
		return nil, err
	}
	if err := t.read(); err != nil {
		return nil, err
	}
	return t.demand, nil
}

// separators are tried in this order. A comma is late, so that in a table of one
// column it is a decimal comma.
const separators = "\t;,|"

// A table is a demand file that is being read.
type table struct {
	*text.File
	symbols []string
	demand  *Demand

	separator byte
	header    line
	rows      []line
	labels    int   // the column of labels, or -1
	columns   []int // of each symbol of the demand
}

func (t *table) fault(c cell, format string, args ...any) error {
	return t.Errorf(c.from, c.to, format, args...)
}

func (t *table) note(c cell, format string, args ...any) {
	t.demand.Notes = append(t.demand.Notes, fmt.Sprintf("%s:%d: note: ", t.Name, t.Line(c.from))+fmt.Sprintf(format, args...))
}

// matches returns the symbols that a heading can mean: the one spelt just so, or
// else those that differ from it only in case, spaces, hyphens and underscores.
func (t *table) matches(heading string) (found []string) {
	if slices.Contains(t.symbols, heading) {
		return []string{heading}
	}
	loose := func(s string) string {
		return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return text.IsSpace(r) || r == '_' || r == '-' }), " ")
	}
	heading = loose(heading)
	for _, s := range t.symbols {
		if heading != "" && strings.EqualFold(loose(s), heading) && !slices.Contains(found, s) {
			found = append(found, s)
		}
	}
	return found
}

func (t *table) countSymbols(l line) (count int) {
	for _, c := range l {
		if c.text != "" && len(t.matches(c.text)) > 0 {
			count++
		}
	}
	return count
}

// findHeader chooses the separator that shows the most symbols in a header. The
// header is the first row that names a symbol, unless that is a title above another.
func (t *table) findHeader() error {
	best := 0
	var widest line // the likeliest header, should none name a symbol
	for _, separator := range []byte(separators) {
		lines := split(t.Text, separator)
		at, count := -1, 0
		for k, l := range lines {
			if at >= 0 && slices.ContainsFunc(l, isNumber) {
				break
			}
			if c := t.countSymbols(l); c > count || c == count && at >= 0 && len(l) > len(lines[at]) {
				at, count = k, c
			}
			if !l.isEmpty() && len(l) > len(widest) {
				widest = l
			}
		}
		if count > best {
			best, t.separator, t.header, t.rows = count, separator, lines[at], lines[at+1:]
		}
	}
	if best > 0 {
		return nil
	}
	if widest == nil {
		return fmt.Errorf("%s: the demand table is empty", t.Name)
	}
	for _, c := range slices.Backward(widest) {
		if names.Hint(c.text, t.symbols) != "" && !isNumber(c) {
			return t.unknown(c)
		}
	}
	return t.Errorf(widest[0].from, widest[len(widest)-1].to, "no header names a symbol of the rules; %s", t.choices())
}

func (t *table) choices() string {
	const shown = 12
	list := text.Printable(strings.Join(t.symbols[:min(shown, len(t.symbols))], ", "))
	if len(t.symbols) > shown {
		list += ", …"
	}
	return "the symbols are " + list
}

func (t *table) unknown(c cell) error {
	hint := names.Hint(c.text, t.symbols)
	if hint == "" {
		hint = "; " + t.choices()
	}
	return t.fault(c, "unknown column %q%s", c.text, hint)
}

// values returns the cells of column k that are not empty.
func (t *table) values(k int) (cells []cell) {
	for _, l := range t.rows {
		if c := l.at(k); c.text != "" {
			cells = append(cells, c)
		}
	}
	return cells
}

func (t *table) findColumns() error {
	t.labels = -1
	d := t.demand
	for k, heading := range t.header {
		values, found := t.values(k), t.matches(heading.text)
		switch {
		case heading.text == "" && len(values) == 0:
		case len(d.Symbols) == 0 && (t.labels < 0 || t.header[t.labels].text == "") && t.holdsLabels(k, values):
			t.labels = k
		case t.labels < 0 && len(found) == 0 && slices.Contains(timeWords, strings.ToLower(heading.text)):
			t.labels = k
		case heading.text == "":
			return t.fault(values[0], "column %d has no heading", k+1)
		case len(found) == 0:
			return t.unknown(heading)
		case len(found) > 1:
			return t.fault(heading, "the column %q could be %q or %q; spell it as the rules do", heading.text, found[0], found[1])
		case slices.Contains(d.Symbols, found[0]):
			return t.fault(heading, "there are two columns for %q", found[0])
		default:
			d.Symbols, t.columns = append(d.Symbols, found[0]), append(t.columns, k)
			if len(values) == 0 {
				t.note(heading, "the column %q is empty, so it needs nobody", heading.text)
			}
		}
	}
	if len(t.columns) == 0 {
		return t.fault(t.header[t.labels], "no column holds the demand for a symbol; %s", t.choices())
	}
	if t.labels < 0 && len(t.rows) > 3 && counts(t.values(t.columns[0])) {
		t.note(t.header[0], "the first column counts up like labels, but is read as the demand for %q", d.Symbols[0])
	}
	return nil
}

// timeWords are headings that mark labels, in any column and even over numbers that repeat.
var timeWords = []string{"slot", "time", "hour", "day", "date", "week", "month", "period", "position", "label"}

// holdsLabels reports whether column k, the first, has labels. A misspelt symbol
// must not pass for them, or its demand would be lost without a word.
func (t *table) holdsLabels(k int, values []cell) bool {
	heading := t.header[k].text
	if found := t.matches(heading); len(found) > 0 {
		// As in "day,day,night", or "day,night" over the names of days.
		again := slices.ContainsFunc(t.header[k+1:], func(c cell) bool { return slices.Equal(t.matches(c.text), found) })
		words := len(values) > 1 && !slices.ContainsFunc(values, func(c cell) bool {
			_, _, err := parsePeople(c.text, t.separator)
			return !errors.Is(err, errNotNumber)
		})
		return again && counts(values) || words && t.countSymbols(t.header) > 1
	}
	distinct := map[string]bool{}
	for _, c := range values {
		if _, _, err := parsePeople(c.text, t.separator); errors.Is(err, errNotNumber) {
			return true
		}
		distinct[c.text] = true
	}
	return heading == "" || slices.Contains(timeWords, strings.ToLower(heading)) ||
		len(distinct) == len(values) && names.Hint(heading, t.symbols) == ""
}

// counts reports whether cells count up from 0 or 1.
func counts(cells []cell) bool {
	first := 1
	if len(cells) > 0 && cells[0].text == "0" {
		first = 0
	}
	for k, c := range cells {
		if c.text != strconv.Itoa(first+k) {
			return false
		}
	}
	return len(cells) > 0
}

// findRows keeps the rows that are positions.
func (t *table) findRows(length int) error {
	filled := slices.DeleteFunc(slices.Clone(t.rows), func(l line) bool {
		return l.isEmpty() || strings.HasPrefix(l[0].text, "#") && l[1:].isEmpty() && t.labels != 0
	})
	if n := len(filled); n > 0 && n != length && t.labels >= 0 {
		if c := filled[n-1].at(t.labels); slices.Contains([]string{"total", "totals", "sum"}, strings.ToLower(strings.TrimSuffix(c.text, ":"))) {
			t.note(c, "the row %q is left out", c.text)
			filled = filled[:n-1]
		}
	}
	switch {
	case len(filled) == 0 && len(t.rows) != length:
		return t.fault(t.header[0], "the demand has no rows below its header")
	case length < 0 && t.labels < 0 && slices.ContainsFunc(t.rows[:len(filled)], line.isEmpty):
		return t.fault(t.rows[slices.IndexFunc(t.rows, line.isEmpty)][0], "an empty row may or may not be a position; fill it with zeros, or give the length")
	case length < 0 || len(filled) == length:
		t.rows = filled
	case t.labels < 0 && len(t.rows) == length && length > 0:
		t.note(t.rows[slices.IndexFunc(t.rows, func(l line) bool { return l.isEmpty() || strings.HasPrefix(l[0].text, "#") })][0],
			"empty rows are read as positions that need nobody")
	default:
		return t.fault(filled[min(length, len(filled)-1)][0], "the demand has %d rows, but the rules have %d positions", len(filled), length)
	}
	return nil
}

func (t *table) read() error {
	d := t.demand
	var rounded []cell
	for _, l := range t.rows {
		if extra := l[min(len(l), len(t.header)):]; !extra.isEmpty() {
			return t.fault(extra[0], "this row has %d cells, but the header has %d", len(l), len(t.header))
		}
		row := make([]int, len(t.columns))
		for s, k := range t.columns {
			c := l.at(k)
			people, up, err := parsePeople(c.text, t.separator)
			if err != nil {
				return t.fault(c, "the demand %q for %q %w", c.text, d.Symbols[s], err)
			}
			if row[s] = people; up {
				rounded = append(rounded, c)
			}
		}
		d.People = append(d.People, row)
		if t.labels >= 0 {
			d.Labels = append(d.Labels, l.at(t.labels).text)
		}
	}
	if len(rounded) == 1 {
		t.note(rounded[0], "%s is rounded up to whole people", rounded[0].text)
	} else if len(rounded) > 1 {
		t.note(rounded[0], "%d fractions, from this %s on, are rounded up to whole people", len(rounded), rounded[0].text)
	}
	return nil
}
