// Package emit chooses how rules are put to a solver, builds that, and hands it to
// the writer of the format.
package emit

import (
	"context"
	"io"

	"github.com/automata/automata/internal/pipeline"
)

// A Request says what to write.
type Request struct {
	To         string // one of Formats
	Using      string // pipeline.Regular, Grammar or Weighted
	Encoding   string // one of Encodings; empty for the format's default
	Decomposed bool
	Standalone bool
	MaxCost    *int64
	Name       string // what identifiers are made from
	Package    string // of a Go file
}

// An Output is a constraint that is ready to write.
type Output struct {
	Encoding     string
	Empty        bool   // the constraint has no solution
	Cheapest     *int64 // the least cost, if only MaxCost leaves no word
	IgnoresCosts bool   // the rules have costs, and the output does not
	Write        func(io.Writer) error
}

// Prepare does all the work that can fail, short of writing.
func Prepare(ctx context.Context, job pipeline.Job, r Request) (*Output, error) {
	hasCosts := job.Rules.HasCosts()
	s := &subject{Request: r, job: job}
	s.costs = hasCosts && r.Using != pipeline.Grammar && (r.To != DIMACS || r.MaxCost != nil)
	others := *job.Rules
	others.Costs = nil
	s.priced = !s.costs || !others.HasCosts()
	if err := s.choose(); err != nil {
		return nil, err
	}
	if err := s.compile(ctx); err != nil {
		return nil, err
	}
	out := &Output{Encoding: s.Encoding, IgnoresCosts: hasCosts && !s.costs}
	if !s.empty && r.MaxCost != nil && *r.MaxCost < s.least {
		out.Cheapest, s.empty = new(s.least), true
	}
	var err error
	out.Empty = s.empty
	out.Write, err = s.writer(ctx)
	return out, err
}
