package rules

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/automata/automata/cfg"
	"github.com/automata/automata/internal/names"
)

// maxWarnings keeps a file with thousands of like faults quick to read.
const maxWarnings = 100

func (r *resolver) warnf(at token, format string, args ...any) {
	if len(r.Warnings) < maxWarnings {
		r.Warnings = append(r.Warnings, r.file.Errorf(at.from, at.to, "warning: "+format, args...))
	}
}

func (r *resolver) warn() {
	if r.Grammar != nil {
		unreachable := slices.DeleteFunc(r.Grammar.Unreachable(), func(name string) bool { return r.used[name] })
		for _, name := range unreachable {
			r.warnf(r.heads[name], "%q is unreachable from the start %q", name, r.Grammar.Start())
		}
		for _, name := range r.Grammar.Unproductive() {
			r.warnf(r.heads[name], "%q is unproductive: no derivation from it ever ends", name)
		}
		if r.symbols == nil {
			r.warnOfSpelling(unreachable)
		}
	}
	for _, t := range r.operators {
		r.warnf(t, "this %s applies to the item before it; put it in quotes if it is a symbol, and otherwise drop the space before it", t.text)
	}
	for _, line := range r.lines {
		r.warnIfPast(line.keyword, line.positions)
	}
	slices.SortStableFunc(r.Warnings, func(a, b *Error) int { return cmp.Compare(a.Line, b.Line) })
}

func (r *resolver) warnIfPast(at token, positions Positions) {
	past := func(span cfg.Range) bool { return span.Min > max(r.Length, 1) }
	if i := slices.IndexFunc(positions, past); i >= 0 && r.Length != AnyLength {
		r.warnf(at, "position %d is past the length of %d", positions[i].Min, r.Length)
	}
}

// warnOfSpelling looks for the slips that an alphabet line would have caught.
func (r *resolver) warnOfSpelling(unreachable []string) {
	derived := map[string]bool{}
	var terminals []string
	for _, rule := range r.Grammar.Rules() {
		rule.Body.Walk(func(e cfg.Expr) {
			for _, name := range e.Names {
				if e.Op != cfg.OpName && !derived[name] {
					derived[name], terminals = true, append(terminals, name)
				}
			}
		})
	}
	effort := 2_000_000 // comparisons of names, which take a fraction of a second in all
	seen := map[string]bool{}
	for _, t := range r.mentions {
		if t.kind != word || r.isHead(t) || seen[t.text] || effort < 0 {
			continue
		}
		seen[t.text], effort = true, effort-len(r.headNames)
		if head, ok := r.meant(t.text, unreachable); ok {
			r.warnf(t, "%s has no production, so it is a terminal; did you mean %q?", t, head)
		} else if !derived[t.text] {
			if effort -= len(terminals); names.Hint(t.text, terminals) != "" {
				r.warnf(t, "no production mentions %s%s", t, names.Hint(t.text, terminals))
			}
		}
	}
}

// meant returns the non-terminal that a terminal looks like a slip for. In
// "Rest -> rest+" the likeness is on purpose, so a terminal that starts in another
// case counts only if the non-terminal is otherwise out of reach.
func (r *resolver) meant(terminal string, unreachable []string) (string, bool) {
	head, ok := names.Closest(terminal, r.headNames)
	upper := func(s string) bool { first, _ := utf8.DecodeRuneInString(s); return unicode.IsUpper(first) }
	alike := upper(terminal) == upper(head) && (upper(head) || len(terminal) > 2 || strings.EqualFold(terminal, head))
	return head, ok && (alike || slices.Contains(unreachable, head))
}
