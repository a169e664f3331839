// Package names says what a name is in a rule file, and finds the name that a
// misspelt one was meant to be.
package names

import (
	"strconv"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Span returns the length in bytes of the name that s starts with, or 0. A name
// is a run of letters, digits, marks and underscores, or a negative integer.
func Span(s string) int {
	n := 0
	if len(s) > 1 && s[0] == '-' && '0' <= s[1] && s[1] <= '9' {
		n = 1
	}
	for n < len(s) {
		r, size := utf8.DecodeRuneInString(s[n:])
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsNumber(r) && (n == 0 || !unicode.IsMark(r)) {
			break
		}
		n += size
	}
	return n
}

// Plain reports whether name reads back as itself without quotes.
func Plain(name string) bool {
	return name != "" && name != "ε" && Span(name) == len(name) && norm.NFC.IsNormalString(name)
}

// A Pool hands out names that differ from each other. The zero Pool is empty.
type Pool struct {
	next map[string]int // for each name in use, the last suffix tried on it
}

// Fresh returns want, or want with a number appended if want is in use.
func (p *Pool) Fresh(want string) string {
	if p.next == nil {
		p.next = map[string]int{}
	}
	name := want
	for p.next[name] > 0 {
		p.next[want]++
		name = want + "_" + strconv.Itoa(p.next[want])
	}
	p.next[name] = 1
	return name
}

// Clean turns any text into a plain name, with underscores for what a name
// cannot hold.
func Clean(text string) string {
	if Plain(text) {
		return text
	}
	runes := []rune(norm.NFC.String(text))
	for i, r := range runes {
		if !unicode.IsLetter(r) && !unicode.IsNumber(r) {
			runes[i] = '_'
		}
	}
	if name := string(runes); Plain(name) {
		return name
	}
	return "_"
}
