package roster

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/automata/automata/internal/text"
)

// A cell is one field of a table, trimmed, with its bytes in the file.
type cell struct {
	text     string
	from, to int
}

// A line is a row of a table. It has at least one cell.
type line []cell

func (l line) isEmpty() bool {
	return !slices.ContainsFunc(l, func(c cell) bool { return c.text != "" })
}

// at returns cell k, or an empty one at the end of a short row.
func (l line) at(k int) cell {
	if k < len(l) {
		return l[k]
	}
	return cell{from: l[len(l)-1].to, to: l[len(l)-1].to}
}

// split cuts text into rows and cells. Unlike encoding/csv it keeps empty rows,
// allows spaces round quotes, and takes a quote that never closes for text.
func split(s string, separator byte) (lines []line) {
	var row line
	stops := string([]byte{separator, '\n'})
	for at := 0; at < len(s) || row != nil; {
		quoted, end := unquote(s, at)
		rest := s[end:]
		if k := strings.IndexAny(rest, stops); k >= 0 {
			rest = rest[:k]
		}
		end += len(rest)
		row = append(row, cell{strings.TrimFunc(quoted+rest, text.IsSpace), at, end})
		if at = min(end+1, len(s)); end == len(s) || s[end] == '\n' {
			lines, row = append(lines, row), nil
		}
	}
	return lines
}

// unquote returns the quoted text that starts at s[at:], if any, and where it ends.
func unquote(s string, at int) (quoted string, end int) {
	rest, ok := strings.CutPrefix(strings.TrimPrefix(strings.TrimLeft(s[at:], " "), "="), `"`)
	for k := 0; ok && k < len(rest); k++ {
		if strings.HasPrefix(rest[k:], `""`) {
			k++
		} else if rest[k] == '"' {
			return strings.ReplaceAll(rest[:k], `""`, `"`), len(s) - len(rest) + k + 1
		}
	}
	return "", at
}

var (
	decimal  = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	grouping = regexp.MustCompile(`^[1-9]\d{0,2}([ ']\d{3})+([.,]\d+)?$`)
	twoWays  = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

	errNotNumber = errors.New("is not a number")
)

// parsePeople returns the number in a cell, rounded up, and whether that changed
// it. An empty cell or a dash is 0. An error completes a sentence about the cell.
func parsePeople(s string, separator byte) (people int, rounded bool, err error) {
	s = strings.TrimPrefix(norm.NFKC.String(s), "'")
	if s == "" || s == "-" || s == "–" || s == "—" {
		return 0, false, nil
	}
	if grouping.MatchString(s) {
		s = strings.NewReplacer(" ", "", "'", "").Replace(s)
	}
	if !decimal.MatchString(s) {
		return 0, false, errNotNumber
	}
	// Where commas separate cells, a point is a decimal point.
	if twoWays.MatchString(s) && (separator != ',' || strings.Contains(s, ",")) {
		return 0, false, fmt.Errorf("could be %s or about %s; write it without a thousands separator, or with other than three decimals",
			s[:len(s)-4]+s[len(s)-3:], s[:len(s)-4])
	}
	v, _ := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64) // out of range is infinite
	switch {
	case v < 0:
		return 0, false, errors.New("is negative")
	case v > maxDemand:
		return 0, false, fmt.Errorf("is more than %d", maxDemand)
	}
	// A formula's result can be off in the last digits.
	if near := math.Round(v); math.Abs(v-near) < 1e-9 {
		return int(near), false, nil
	}
	return int(math.Ceil(v)), true, nil
}

func isNumber(c cell) bool { return decimal.MatchString(c.text) }
