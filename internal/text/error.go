package text

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// An Error is a fault, or a doubt, at a place in a file.
type Error struct {
	File         string
	Line, Column int   // from 1; the column counts characters
	Err          error // the cause
	excerpt      string
}

// Error gives the place and the cause, then the line with carets under the place.
func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %v%s", e.File, e.Line, e.Column, e.Err, e.excerpt)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Line returns the number of the line that holds a byte offset.
func (f *File) Line(offset int) int { return 1 + strings.Count(f.Text[:offset], "\n") }

// Errorf returns an error about the bytes Text[from:to].
func (f *File) Errorf(from, to int, format string, args ...any) *Error {
	const context = 60 // characters shown on each side
	start, end := strings.LastIndexByte(f.Text[:from], '\n')+1, len(f.Text)
	if i := strings.IndexByte(f.Text[from:], '\n'); i >= 0 {
		end = from + i
	}
	to = min(max(from, to), end)
	before := f.Text[start:from]
	e := &Error{File: f.Name, Line: f.Line(from), Column: 1 + utf8.RuneCountInString(before), Err: fmt.Errorf(format, args...)}
	if e.Column > context {
		tail := []rune(before[max(0, len(before)-4*context):])
		before = "…" + string(tail[max(0, len(tail)-context):])
	}
	before, marked, after := Printable(before), Printable(Clip(f.Text[from:to], context)), Printable(Clip(f.Text[to:end], context))
	if line := strings.TrimRight(before+marked+after, " "); line != "" {
		e.excerpt = "\n  " + line + "\n  " + strings.Repeat(" ", Width(before)) + strings.Repeat("^", max(1, Width(marked)))
	}
	return e
}

// Clip cuts s short after so many characters, and then adds an ellipsis.
func Clip(s string, most int) string {
	for i := range s {
		if most--; most < 0 {
			return s[:i] + "…"
		}
	}
	return s
}

// Printable replaces the characters that would move a terminal's cursor.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t', r == '\n':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, s)
}

// Width returns the number of terminal columns that s takes.
func Width(s string) int {
	n := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// IsSpace reports whether r is blank: a space of any kind, or one of no width.
func IsSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u2060'
}

// Closer returns the quotation marks that end text which r opens, or "" if r
// opens none. Word processors curl quotes, and not always the right way.
func Closer(r rune) string {
	switch r {
	case '"', '\'':
		return string(r)
	case '“', '”', '„':
		return `“”"`
	case '‘', '’', '‚':
		return "‘’'"
	}
	return ""
}
