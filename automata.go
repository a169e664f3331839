// Package automata compiles rules about sequences into minimal automata, and posts
// them as constraints. It is the short way in: [Load] or [Parse] rules, [Compile]
// them, and [Post] the result on an engine.
//
// The packages below it offer each stage and each method on its own. Every function
// that can take long takes a context and a [limit.Budget], whose zero value holds
// the default limits.
package automata

import (
	"context"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/format"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/regular"
	"github.com/automata/automata/rules"
)

// ErrNoLength reports rules that fix no length where one is needed. Set their
// Length field.
var ErrNoLength = pipeline.ErrNoLength

// Load reads rules from a file, in any format that package format knows.
func Load(ctx context.Context, path string, b limit.Budget) (*rules.Rules, error) {
	data, err := text.ReadFile(path, b)
	if err != nil {
		return nil, err
	}
	return format.Parse(ctx, path, data, format.Options{}, b)
}

// Parse reads rules from the text of a rule file.
func Parse(ctx context.Context, source string, b limit.Budget) (*rules.Rules, error) {
	return rules.Parse(ctx, "rules", []byte(source), b)
}

// Compile returns the minimal automaton of the words that r allows. It ignores
// costs. With no words it has no states, which is not an error.
func Compile(ctx context.Context, r *rules.Rules, b limit.Budget) (*dfa.Layered, error) {
	job, err := pipeline.New(r, b)
	if err != nil {
		return nil, err
	}
	return job.Minimal(ctx)
}

// CompileWithCosts is [Compile] with each word's cost on its path. Cost lines add
// no states; costs inside a grammar can.
func CompileWithCosts(ctx context.Context, r *rules.Rules, b limit.Budget) (*dfa.Layered, error) {
	job, err := pipeline.New(r, b)
	if err != nil {
		return nil, err
	}
	return job.WithCosts().Minimal(ctx)
}

// CompileCyclic returns the minimal automaton of the words of every length that r
// allows, whatever its Length. It fails with [ErrNoLength] if r is not regular in form.
func CompileCyclic(ctx context.Context, r *rules.Rules, b limit.Budget) (*dfa.Cyclic, error) {
	job, err := pipeline.New(r, b)
	if err != nil {
		return nil, err
	}
	return job.AtLength(rules.AnyLength).MinimalCyclic(ctx)
}

// CompileGraph returns the AND/OR graph of r with its costs, for packages grammar
// and weighted. It is at most cubic in the length, where an automaton can be
// exponential.
func CompileGraph(ctx context.Context, r *rules.Rules, b limit.Budget) (*acyclic.Graph, error) {
	job, err := pipeline.New(r, b)
	if err != nil {
		return nil, err
	}
	return job.WithCosts().Graph(ctx)
}

// Post makes each row of variables spell a word of a, as a REGULAR constraint. A
// variable's values are the numbers of the symbols, from 0. Package regular adds
// costs and decompositions.
func Post(ctx context.Context, e *engine.Engine, a *dfa.Layered, rows ...[]model.Var) error {
	c, err := regular.Compile(ctx, a, a.Length(), limit.Budget{})
	for i := 0; err == nil && i < len(rows); i++ {
		err = c.Post(ctx, e, rows[i])
	}
	return err
}
