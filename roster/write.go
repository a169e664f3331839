package roster

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/automata/automata/internal/text"
)

// A view is a roster laid out for a chart.
type view struct {
	names   []string // of the people
	rows    [][]int  // by person and position: an index into symbols
	symbols []string // those of the demand, then the others that are in use
	idle    int      // the symbol that is drawn as a blank, or -1

	first, end int // the positions that are worth drawing
}

func (r *Roster) view() view {
	d := r.problem.Demand
	v := view{names: r.names(), symbols: slices.Clone(d.Symbols), idle: -1, end: len(d.People)}
	uses := make([]int, len(v.symbols))
	for k := range r.shifts {
		var row []int
		for _, name := range r.Spell(k) {
			s := slices.Index(v.symbols, name)
			if s < 0 {
				s, v.symbols, uses = len(v.symbols), append(v.symbols, name), append(uses, 0)
			}
			row = append(row, s)
			uses[s]++
		}
		v.rows = append(v.rows, row)
	}
	if others := uses[len(d.Symbols):]; len(others) > 0 {
		v.idle = len(d.Symbols) + slices.Index(others, slices.Max(others))
	}
	quiet := func(i int) bool {
		return !slices.ContainsFunc(d.People[i], positive) && !slices.ContainsFunc(v.rows, func(row []int) bool { return row[i] != v.idle })
	}
	for v.end > 1 && quiet(v.end-1) {
		v.end--
	}
	for v.first < v.end-1 && quiet(v.first) {
		v.first++
	}
	return v
}

// names numbers the people, within their groups if there are several.
func (r *Roster) names() (names []string) {
	groups := r.problem.Groups
	count := map[string]int{}
	for _, s := range r.shifts {
		group := "person"
		if len(groups) > 1 && groups[s.Group].Name != "" {
			group = groups[s.Group].Name
		}
		count[group]++
		names = append(names, fmt.Sprintf("%s %d", group, count[group]))
	}
	return names
}

// marks gives each symbol one character: a capital from its name if the demand has
// it and a small letter if not, as far as those go round.
func (v view) marks(demanded int) []rune {
	marks := make([]rune, len(v.symbols))
	for s, name := range v.symbols {
		own := strings.ToLower(name)
		if s < demanded {
			own = strings.ToUpper(name)
		}
		// Names such as a1 and a2 differ at the end.
		if k := len(own) - 1; unicode.IsDigit(rune(own[k])) {
			own = own[k:] + own
		}
		marks[s] = '?'
		for _, c := range own + "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789" {
			if (unicode.IsLetter(c) || unicode.IsDigit(c)) && text.Width(string(c)) == 1 && !slices.Contains(marks, c) {
				marks[s] = c
				break
			}
		}
		if s == v.idle {
			marks[s] = '.'
		}
	}
	return marks
}

// WriteChart writes r for a terminal: a line for each person and a character for
// each position, then the demand and how the cover differs from it. It leaves out
// the positions at either end where nothing happens.
func (r *Roster) WriteChart(w io.Writer) error {
	const block = 96 // positions on a line
	d, v, out := r.problem.Demand, r.view(), bufio.NewWriter(w)
	marks := v.marks(len(d.Symbols))
	margin := 0
	for _, name := range v.names {
		margin = max(margin, text.Width(text.Printable(name)))
	}
	for _, name := range d.Symbols {
		margin = max(margin, text.Width(text.Printable(name))+len(" needed"))
	}
	put := func(name, body string) {
		name = text.Printable(name)
		fmt.Fprintln(out, strings.TrimRight(name+strings.Repeat(" ", margin+2-text.Width(name))+body, " "))
	}
	for from := v.first; from < v.end; from += block {
		to := min(from+block, v.end)
		line := func(mark func(i int) rune) string {
			var body []rune
			for i := from; i < to; i++ {
				body = append(body, mark(i))
			}
			return string(body)
		}
		put("", d.ruler(from, to))
		for k, row := range v.rows {
			put(v.names[k], line(func(i int) rune { return marks[row[i]] }))
		}
		for s, name := range d.Symbols {
			put(name+" needed", line(func(i int) rune { return digit(d.People[i][s]) }))
			for k, word := range []string{" extra", " short"} {
				body := line(func(i int) rune { return digit((1 - 2*k) * (r.cover[i][s] - d.People[i][s])) })
				if strings.Trim(body, ".") != "" {
					put(name+word, body)
				}
			}
		}
		fmt.Fprintln(out)
	}
	var legend []string
	for s, name := range v.symbols {
		legend = append(legend, fmt.Sprintf("%c %s", marks[s], text.Printable(name)))
	}
	fmt.Fprintln(out, strings.Join(legend, "   "))
	return out.Flush()
}

func digit(n int) rune {
	switch {
	case n <= 0:
		return '.'
	case n > 9:
		return '+'
	}
	return '0' + rune(n)
}

// stride returns the number of positions between labels, if width columns of text
// fit in one position. It is a power of two, or of two times a week.
func (d *Demand) stride(from, to int, width float64) int {
	widest := 0
	for i := from; i < to; i++ {
		widest = max(widest, text.Width(text.Printable(d.label(i))))
	}
	stride := 1
	for float64(stride)*width < float64(widest+1) {
		if stride *= 2; stride == 4 && len(d.People)%7 == 0 && len(d.People) < 100 {
			stride = 7
		}
	}
	return stride
}

// ruler returns the labels of some positions, each starting at its own column.
func (d *Demand) ruler(from, to int) string {
	line, stride := "", d.stride(from, to, 1)
	for i := from; i < to; i++ {
		if i%stride == 0 || i == from && (stride-i%stride > text.Width(text.Printable(d.label(i))) || i/stride == (to-1)/stride) {
			line += strings.Repeat(" ", max(i-from-text.Width(line), 0)) + text.Printable(d.label(i))
		}
	}
	return line
}

// WriteCSV writes r as a table in UTF-8, with a row for each person and a column for
// each position. Text that a spreadsheet would run as a formula gets a leading
// apostrophe, and text beyond ASCII brings a byte-order mark.
func (r *Roster) WriteCSV(w io.Writer) error {
	d := r.problem.Demand
	records := [][]string{{"person", "cost"}}
	for i := range d.People {
		records[0] = append(records[0], d.label(i))
	}
	for k, name := range r.names() {
		records = append(records, append([]string{name, strconv.FormatInt(r.wages[k], 10)}, r.Spell(k)...))
	}
	mark := ""
	for _, record := range records {
		for k, field := range record {
			record[k] = harmless(field)
			if strings.ContainsFunc(field, func(c rune) bool { return c > unicode.MaxASCII }) {
				mark = "\ufeff"
			}
		}
	}
	if _, err := io.WriteString(w, mark); err != nil {
		return err
	}
	return csv.NewWriter(w).WriteAll(records)
}

// harmless returns a field that no spreadsheet runs. One that splits rows at
// semicolons or tabs can also start a cell after those.
func harmless(field string) string {
	if _, err := strconv.ParseInt(field, 10, 64); err == nil && field[0] != '+' {
		return field
	}
	var safe strings.Builder
	atStart := true
	for _, c := range field {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", c) {
			safe.WriteByte('\'')
		}
		atStart = strings.ContainsRune(";\t\r\n", c) || atStart && (text.IsSpace(c) || c == '"')
		safe.WriteRune(c)
	}
	return safe.String()
}
