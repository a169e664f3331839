package pipeline

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/automata/automata/dfa"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/minimize"
	"github.com/automata/automata/nfa"
	"github.com/automata/automata/pattern"
	"github.com/automata/automata/rules"
)

// hasRegular reports whether the rules have parts that are automata by nature.
func (j Job) hasRegular() bool { return j.Rules.Automaton != nil || len(j.Rules.Requirements) > 0 }

// regular returns one automaton for those parts, for words of any length.
func (j Job) regular(ctx context.Context) (*nfa.Automaton, error) {
	var parts []*nfa.Automaton
	for _, line := range j.Rules.Requirements {
		a, err := j.requirement(ctx, line)
		if err != nil {
			return nil, err
		}
		parts = append(parts, a.Automaton)
	}
	if j.Rules.Automaton != nil {
		parts = append(parts, j.given())
	}
	if len(parts) == 1 {
		return parts[0], nil
	}
	a, err := nfa.Intersect(ctx, parts, j.Budget)
	return a, j.blame(err)
}

// given returns the automaton that was read as input.
func (j Job) given() *nfa.Automaton {
	if j.costs {
		return j.Rules.Automaton
	}
	return j.Rules.Automaton.WithoutCosts()
}

// regularLayered returns the minimal automaton for those parts within the domains.
func (j Job) regularLayered(ctx context.Context) (*dfa.Layered, error) {
	parts, err := j.layeredParts(ctx)
	if err != nil {
		return nil, err
	}
	a, err := j.intersect(ctx, parts)
	if err != nil {
		return nil, j.blame(err)
	}
	return minimize.Layered(ctx, a, j.Budget)
}

func plain(parts []*dfa.Layered) []*nfa.Automaton {
	list := make([]*nfa.Automaton, len(parts))
	for i, a := range parts {
		list[i] = &a.Automaton
	}
	return list
}

// layeredParts returns an automaton for each requirement, and then the given one.
func (j Job) layeredParts(ctx context.Context) ([]*dfa.Layered, error) {
	var parts []*dfa.Layered
	for _, line := range j.Rules.Requirements {
		a, err := j.requirementLayered(ctx, line)
		if err != nil {
			return nil, err
		}
		parts = append(parts, a)
	}
	if j.Rules.Automaton == nil {
		return parts, nil
	}
	a, err := nfa.Unfold(ctx, j.given(), j.Domains, j.Budget)
	if err != nil {
		return nil, err
	}
	d, err := dfa.DeterminizeLayered(ctx, a, j.Budget)
	return append(parts, d), err
}

func (j Job) requirement(ctx context.Context, line rules.Requirement) (*dfa.Cyclic, error) {
	a, err := pattern.Compile(ctx, line.Pattern, j.Rules.Alphabet, j.Budget)
	if errors.Is(err, pattern.ErrNeedsLength) {
		err = fmt.Errorf("%w, but %w", err, ErrNoLength)
	}
	return a, j.inRule(line, err)
}

func (j Job) requirementLayered(ctx context.Context, line rules.Requirement) (*dfa.Layered, error) {
	a, err := pattern.CompileLayered(ctx, line.Pattern, j.Rules.Alphabet, j.Domains, j.Budget)
	return a, j.inRule(line, err)
}

// inRule says which rule an error arose in.
func (j Job) inRule(line rules.Requirement, err error) error {
	if err == nil {
		return nil
	}
	return &RuleError{fmt.Errorf("%s:%d: %s: %w", j.Rules.Name, line.Line, title(line), err)}
}

// blame names the rule that does most to make a product too large.
func (j Job) blame(err error) error {
	var large *nfa.ProductError
	if !errors.As(err, &large) || large.Part >= len(j.Rules.Requirements) {
		return err
	}
	return j.inRule(j.Rules.Requirements[large.Part], fmt.Errorf("this rule multiplies the states most, and %w", err))
}

// A RuleError is an error that names the require or forbid line behind it.
type RuleError struct{ error }

// Unwrap returns the cause.
func (e *RuleError) Unwrap() error { return e.error }

// title returns a rule's label in quotes, or else the start of its text.
func title(line rules.Requirement) string {
	const longest = 60
	if line.Label != "" {
		return `"` + text.Printable(line.Label) + `"`
	}
	return text.Printable(text.Clip(strings.Join(strings.Fields(line.Text), " "), longest))
}

func describe(line rules.Requirement) string {
	return fmt.Sprintf("%s (line %d)", title(line), line.Line)
}
