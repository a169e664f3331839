package rules

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/internal/text"
)

type kind uint8

const (
	endOfFile kind = iota
	endOfLine      // one that ends a statement
	word           // a name or an integer
	quoted
	arrow
	mark // any other character
)

type token struct {
	kind     kind
	text     string // without its quotes
	from, to int    // byte offsets
	line     int
	leads    bool // it is the first on a line that goes on from an earlier one
}

func (t token) is(character string) bool { return t.kind == mark && t.text == character }

// String describes t for an error message.
func (t token) String() string {
	if t.kind <= endOfLine {
		return "the end of the line"
	}
	return strconv.Quote(text.Clip(t.text, 100))
}

// A scanner cuts a file into tokens. After its first error, which it keeps, it
// is at the end of the file, so a parser can unwind without checks.
type scanner struct {
	file *text.File
	tok  token   // the next to be used
	last token   // the one before it
	open []token // brackets not yet closed
	line int
	err  error
}

func newScanner(file *text.File) scanner {
	s := scanner{file: file, line: 1}
	s.take()
	return s
}

// failf records an error about a token, unless there is an earlier one.
func (s *scanner) failf(at token, format string, args ...any) {
	if s.err == nil {
		s.err = s.file.Errorf(at.from, at.to, format, args...)
	}
	s.tok = token{from: len(s.file.Text), to: len(s.file.Text)}
}

// take returns the next token and moves on.
func (s *scanner) take() token {
	if s.last = s.tok; s.err == nil {
		s.scan()
	}
	return s.last
}

// accept takes the next token if it is the given character.
func (s *scanner) accept(character string) bool {
	if !s.tok.is(character) {
		return false
	}
	s.take()
	return true
}

func (s *scanner) scan() {
	source, at := s.file.Text, s.tok.to
	newline := -1 // the first that is skipped
	for at < len(source) {
		r, size := utf8.DecodeRuneInString(source[at:])
		if r == '#' {
			if size = strings.IndexByte(source[at:], '\n'); size < 0 {
				size = len(source) - at
			}
		} else if !text.IsSpace(r) {
			break
		}
		if r == '\n' {
			if s.line++; newline < 0 {
				newline = at
			}
		}
		at += size
	}
	rest := source[at:]
	t := token{from: at, to: at, line: s.line, leads: newline >= 0}
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case newline >= 0 && len(s.open) == 0 && r != '|' && r != '&':
		t.kind, t.from = endOfLine, newline
	case rest == "":
	case names.Span(rest) > 0:
		t.kind, t.to = word, at+names.Span(rest)
	case strings.HasPrefix(rest, "->"):
		t.kind, t.to = arrow, at+2
	case strings.HasPrefix(rest, "::="), r == '→':
		t.kind, t.to = arrow, at+3
	case text.Closer(r) != "":
		s.scanQuoted(t)
		return
	default:
		t.kind, t.to = mark, at+size
	}
	t.text = source[at:t.to]
	if s.tok = t; t.kind == mark && strings.ContainsRune("([{", r) {
		s.open = append(s.open, t)
	} else if t.kind == mark && strings.ContainsRune(")]}", r) && len(s.open) > 0 {
		s.open = s.open[:len(s.open)-1]
	}
}

func (s *scanner) scanQuoted(t token) {
	name, size, problem := unquote(s.file.Text[t.from:])
	t.kind, t.text, t.to = quoted, name, t.from+size
	if s.tok = t; problem != "" {
		s.failf(t, "%s", problem)
	}
}

// unquote reads the quoted text that s starts with, and returns its size in s.
func unquote(s string) (name string, size int, problem string) {
	opener, at := utf8.DecodeRuneInString(s)
	var out strings.Builder
	for at < len(s) && s[at] != '\n' {
		r, n := utf8.DecodeRuneInString(s[at:])
		switch next, m := utf8.DecodeRuneInString(s[at+n:]); {
		case strings.ContainsRune(text.Closer(opener), r):
			return out.String(), at + n, ""
		case r == '\\' && text.Closer(next) != "":
			r, n = next, n+m
		case r == '\\':
			value, _, tail, err := strconv.UnquoteChar(s[at:], '"')
			if err != nil {
				return "", at + n, `unknown escape in quoted text; a backslash is written \\`
			}
			r, n = value, len(s)-at-len(tail)
		}
		out.WriteRune(r)
		at += n
	}
	return "", at, "this quotation is not closed on its line"
}
