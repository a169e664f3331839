// Package pipeline runs rules through the stages, for the command and for the
// root package. It chooses and joins the steps; the algorithms live elsewhere.
package pipeline

import (
	"errors"
	"fmt"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// ErrNoLength reports a step that needs a length, on rules that fix none.
var ErrNoLength = errors.New("the rules fix no length")

// A Job is rules, ready for the stages. Its methods change nothing in it.
type Job struct {
	Rules   *rules.Rules
	Domains []alphabet.Set // one for each position; nil if the rules fix no length
	Budget  limit.Budget
	costs   bool
}

// New returns a job that ignores costs.
func New(r *rules.Rules, b limit.Budget) (Job, error) {
	j := Job{Rules: r, Budget: b}
	switch {
	case r.Alphabet == nil, r.Grammar != nil && !r.Grammar.Alphabet().Equal(r.Alphabet),
		r.Automaton != nil && !r.Automaton.Alphabet().Equal(r.Alphabet):
		return Job{}, errors.New("the parts of the rules do not share one alphabet")
	case r.Length < rules.AnyLength:
		return Job{}, fmt.Errorf("the length %d is negative", r.Length)
	}
	if err := errors.Join(b.Check(limit.Length, int64(r.Length), "the word"), b.Check(limit.Symbols, int64(r.Alphabet.Len()), "the alphabet")); err != nil {
		return Job{}, err
	}
	if r.Length != rules.AnyLength {
		j.Domains = r.Domains(r.Length)
	}
	return j, nil
}

// HasLength reports whether the words have one length.
func (j Job) HasLength() bool { return j.Domains != nil }

// WithCosts returns j with stages that carry the costs of the words.
func (j Job) WithCosts() Job {
	j.costs = true
	return j
}

// WithoutCosts returns j with stages that ignore costs.
func (j Job) WithoutCosts() Job {
	j.costs = false
	return j
}

// AtLength returns j for words of n symbols, whatever length the rules give.
func (j Job) AtLength(n int) Job {
	r := *j.Rules
	r.Length = n
	return j.with(&r)
}

// with returns j for a variant of its rules.
func (j Job) with(r *rules.Rules) Job {
	if j.Rules, j.Domains = r, nil; r.Length != rules.AnyLength {
		j.Domains = r.Domains(r.Length)
	}
	return j
}

// Within returns j with its first positions held to the given domains too.
func (j Job) Within(domains []alphabet.Set) Job {
	narrow := append([]alphabet.Set{}, j.Domains...)
	for i := range min(len(domains), len(narrow)) {
		narrow[i] = narrow[i].Intersect(domains[i])
	}
	j.Domains = narrow
	return j
}

// Modest returns j with less memory, for extras that are not worth a long wait.
func (j Job) Modest() Job {
	j.Budget.Memory = j.Budget.Max(limit.Memory) / 8
	return j
}

// IsLimit reports whether a limit is the cause of err.
func IsLimit(err error) bool {
	var reached *limit.Error
	return errors.As(err, &reached)
}
