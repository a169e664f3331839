package format

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/automata/automata/format/plain"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

var extensions = map[string]string{
	".grammar": "grammar", ".cfg": "nltk", ".pcfg": "nltk", ".bnf": "bnf", ".jff": "jflap",
	".att": "att", ".json": "json", ".regex": "regex",
}

// signs tell a format by its first line that is no comment. The first match wins.
var signs = []struct {
	format  string
	pattern *regexp.Regexp
}{
	{"json", regexp.MustCompile(`^\{`)},
	{"bnf", regexp.MustCompile(`^<[^<>]+>[\s\pZ]*::=`)},
	{"jflap", regexp.MustCompile(`^<`)},
	{"nltk", regexp.MustCompile(`^%\s*start|^[^#]*->[^#"']*\[[01]?\.\d+\]|^[^#]*->.*\[[01]?\.\d+\]$`)},
	{"att", regexp.MustCompile(`^\d+(\s+\d+(\s+\S+){0,3})?$`)},
}

// detect returns the format that a file's extension or first line shows, or "".
func detect(file *text.File) string {
	if format, ok := extensions[strings.ToLower(filepath.Ext(file.Name))]; ok {
		return format
	}
	for line := range file.Lines() {
		if line.Accept("#", ";", "//") {
			continue
		}
		for _, sign := range signs {
			if sign.pattern.MatchString(line.Rest()) {
				return sign.format
			}
		}
		break
	}
	return ""
}

// grammarOrPlain tells apart the two formats that can look alike. In "E -> E + T"
// and "B -> C # C" a rule file sees a repeat and a comment, and plain sees terminals.
func grammarOrPlain(ctx context.Context, file *text.File, b limit.Budget) (*rules.Rules, error) {
	doubt, certain := plainMarks(file)
	if certain {
		return plain.Parse(ctx, file.Name, []byte(file.Text), b)
	}
	r, err := rules.Parse(ctx, file.Name, []byte(file.Text), b)
	switch {
	case doubt == nil, errors.As(err, new(*limit.Error)):
		return r, err
	case err != nil:
		return nil, fmt.Errorf("%w\nIf such marks are terminals, read the file with --from plain", err)
	case filepath.Ext(file.Name) == "": // typed or piped in, so most likely a rule file
		warning := doubt.Errorf(doubt.At, doubt.End, "warning: %q is read as in a rule file; if it is a terminal, use --from plain", doubt.Rest())
		r.Warnings = append(slices.DeleteFunc(r.Warnings, func(w *rules.Error) bool { return w.Line == warning.Line && w.Column == warning.Column }), warning)
		return r, nil
	}
	return nil, doubt.Errorf(doubt.At, doubt.End, "%q is a terminal in the plain format, and has a meaning in a rule file; say which this is with --from plain or --from grammar", doubt.Rest())
}

// plainMarks returns the first punctuation mark that stands alone in a file whose
// lines all have the shape of plain rules. Certain says that one is a whole right
// side, which no rule file allows.
func plainMarks(file *text.File) (first *text.Cursor, certain bool) {
	ruleLike := false
	for c := range file.Lines() {
		head, arrow := c.Field(), c.Field()
		if arrow != "->" && arrow != "→" {
			if head[0] == '#' {
				continue
			}
			return nil, false
		}
		for n, comment := 0, false; c.More(); n++ {
			field := c.Field()
			switch mark := len(field) == 1 && names.Span(field) == 0; {
			case mark && n == 0 && !c.More() && field != "." && field != "|":
				certain = true
			case comment:
			case !mark || field == "|" || field == ".":
				ruleLike = ruleLike || field != "." && names.Span(field) < len(field)
			case first == nil:
				first = &text.Cursor{File: file, At: c.At - 1, End: c.At}
			}
			comment = comment || field[0] == '#'
		}
	}
	if ruleLike && !certain {
		return nil, false
	}
	return first, certain
}
