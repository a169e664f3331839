package text

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// A Cursor is the part of a file that a reader has still to read: Text[At:End].
type Cursor struct {
	*File
	At, End int
}

// Lines yields each line that is not blank, without the spaces around it.
func (f *File) Lines() iter.Seq[*Cursor] {
	return func(yield func(*Cursor) bool) {
		at := 0
		for line := range strings.Lines(f.Text) {
			c := &Cursor{f, at, at + len(strings.TrimRightFunc(line, IsSpace))}
			if at += len(line); c.More() && !yield(c) {
				return
			}
		}
	}
}

// Rest returns the text that is left.
func (c *Cursor) Rest() string { return c.Text[c.At:c.End] }

// More skips spaces and reports whether any text is left.
func (c *Cursor) More() bool {
	for c.At < c.End && c.Text[c.At] == ' ' {
		c.At++
	}
	if c.At < c.End && !visible(c.Text[c.At]) {
		c.While(IsSpace)
	}
	return c.At < c.End
}

// Peek returns the next character.
func (c *Cursor) Peek() rune {
	r, _ := utf8.DecodeRuneInString(c.Rest())
	return r
}

// While takes the characters that pass a test.
func (c *Cursor) While(test func(rune) bool) string {
	rest := c.Rest()
	n := len(rest) - len(strings.TrimLeftFunc(rest, test))
	c.At += n
	return rest[:n]
}

// Field skips spaces and takes the text up to the next one.
func (c *Cursor) Field() string {
	c.More()
	from := c.At
	for c.At < c.End && visible(c.Text[c.At]) {
		c.At++
	}
	if c.At < c.End && c.Text[c.At] != ' ' {
		c.While(func(r rune) bool { return !IsSpace(r) })
	}
	return c.Text[from:c.At]
}

// visible reports whether a byte is ASCII and no space, and so needs no decoding.
func visible(b byte) bool { return ' ' < b && b < utf8.RuneSelf }

// Accept skips spaces and takes the first of the texts that comes next, if any does.
func (c *Cursor) Accept(texts ...string) bool {
	c.More()
	for _, s := range texts {
		if strings.HasPrefix(c.Rest(), s) {
			c.At += len(s)
			return true
		}
	}
	return false
}

// Quoted takes text in quotes, which has no escapes. Ok is false, and nothing is
// taken, if no quotation both opens here and closes on this line.
func (c *Cursor) Quoted() (inside string, ok bool) {
	opener, size := utf8.DecodeRuneInString(c.Rest())
	if Closer(opener) == "" {
		return "", false
	}
	rest := c.Rest()[size:]
	i := strings.IndexAny(rest, Closer(opener)+"\n")
	if i < 0 || rest[i] == '\n' {
		return "", false
	}
	_, closer := utf8.DecodeRuneInString(rest[i:])
	c.At += size + i + closer
	return rest[:i], true
}

// Failf returns an error about the text taken since from, or else the next character.
func (c *Cursor) Failf(from int, format string, args ...any) *Error {
	return c.Errorf(from, c.At, format, args...)
}
