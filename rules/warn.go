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
	for _, d := range r.doubts {
		r.warnf(d.at, "%s", d.text)
	}
	for _, line := range r.requirements {
		r.warnIfShort(line)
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

// warnIfShort catches "forbid a b" where "forbid .* a b .*" was meant.
func (r *resolver) warnIfShort(line requirement) {
	items := []*node{line.body}
	if line.body.op == cfg.OpSeq {
		items = line.body.sub
	}
	longer := func(n *node) bool {
		return n.op != cfg.OpOneOf && n.op != cfg.OpNoneOf && (n.op != cfg.OpName || r.isHead(n.names[0]))
	}
	if line.keyword.text == "forbid" && len(items) > 0 && len(items) < r.Length && !slices.ContainsFunc(items, longer) {
		r.warnf(line.first, "a rule is about the whole word, so this forbids nothing at length %d; to forbid it anywhere, put .* on both sides", r.Length)
	}
}

// isRunTogether reports whether a terminal looks like a textbook's right side, such
// as aSb: a few characters, whose capitals are all non-terminals.
func (r *resolver) isRunTogether(terminal string) bool {
	const longest = 6
	heads := 0
	for _, c := range terminal {
		if _, isHead := r.heads[string(c)]; isHead && unicode.IsUpper(c) {
			heads++
		} else if unicode.IsUpper(c) || c == '_' {
			return false
		}
	}
	first, _ := utf8.DecodeRuneInString(terminal)
	capitalised := heads == 1 && unicode.IsUpper(first) && len(terminal) > 2 // as in Sun
	return heads > 0 && len(terminal) <= longest && !capitalised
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
		if slices.Contains([]string{"λ", "Λ", "ϵ", "eps", "epsilon"}, t.text) {
			r.warnf(t, `%s is a terminal; the empty word is ε or "", and quotes say that a terminal is meant`, t)
		} else if r.isRunTogether(t.text) {
			r.warnf(t, "%s is one terminal; if it is several names, put spaces between them", t)
		} else if head, ok := r.meant(t.text, unreachable); ok {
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
