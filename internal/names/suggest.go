package names

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Closest returns the candidate that name most likely misspells: the nearest
// one, ignoring case, within one edit for every three letters.
func Closest(name string, candidates []string) (string, bool) {
	const longest = 64 // the distance takes quadratic time, and nobody types more
	if utf8.RuneCountInString(name) > longest {
		return "", false
	}
	typed := []rune(strings.ToLower(name))
	best, least := "", max(1, len(typed)/3)+1
	if len(typed) == 1 {
		least = 1 // every letter is one edit from every other
	}
	for _, c := range candidates {
		if n := utf8.RuneCountInString(c); c == name || n >= len(typed)+least || len(typed) >= n+least {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(c))); d < least {
			best, least = c, d
		}
	}
	return best, best != ""
}

// Hint returns `; did you mean "x"?` for the closest candidate, or nothing.
func Hint(name string, candidates []string) string {
	if c, ok := Closest(name, candidates); ok {
		return fmt.Sprintf("; did you mean %q?", c)
	}
	return ""
}

// distance counts insertions, deletions, changes and swaps of neighbours.
func distance(a, b []rune) int {
	before, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = min(last[j], row[j-1], last[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = min(row[j], last[j-1])
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], before[j-2]+1)
			}
		}
		before, last, row = last, row, before
	}
	return last[len(b)]
}
