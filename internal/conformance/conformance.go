// Package conformance checks a propagator or a decomposition against brute force.
//
// A test describes small random instances of its constraint, and [Run] checks
// each: that propagation reaches the consistency claimed and removes no solution,
// at the root and at every node of a random tree, however often it is interrupted;
// that backtracking restores the domains; that a search finds each solution once and
// nothing else; and that this last still holds when one variable stands in two places.
package conformance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// A Level is what propagation promises for one variable.
//
// A support is a solution in which each variable with the level Failure or Domain
// takes a value of its domain, and each other one any value between its bounds.
type Level int

// The levels.
const (
	Sound         Level = iota // nothing: only that the solutions are right
	BoundsFailure              // propagation fails if there is no support, holes ignored
	Failure                    // propagation fails if there is no support
	Bounds                     // the variable's least and greatest values have a support
	Range                      // each of its values has a support, holes ignored
	Domain                     // each of its values has a support
)

func (l Level) String() string {
	return [...]string{"soundness", "bounds failure", "failure", "bounds consistency", "range consistency", "domain consistency"}[l]
}

// A Case is one instance of a constraint.
type Case struct {
	// Name describes the instance in a report of failure.
	Name string

	// Domains has one domain for each variable. The harness also posts on random
	// parts of them. The product of their widths must not pass MaxAssignments.
	Domains []model.Domain

	// Accept is the constraint's definition. It is asked about every assignment
	// between the bounds of Domains, holes included.
	Accept func(values []int) bool

	// Post posts the constraint on a fresh engine; a decomposition adds to
	// e.Model(). It is called several times.
	Post func(e *engine.Engine, vars []model.Var) error

	// Level is the claim for every variable, unless Levels has one for each.
	Level  Level
	Levels []Level

	// Exact also claims that propagation removes nothing more than the levels ask.
	Exact bool

	// Distinct leaves out the check with a repeated variable, for a constraint
	// that refuses one.
	Distinct bool
}

// MaxAssignments is the most assignments that a Case may have.
const MaxAssignments = 1 << 20

// Run checks the cases that generate returns for the seeds 0 to trials-1, and
// stops the test at the first that does not conform.
func Run(t testing.TB, trials int, generate func(r *rand.Rand) Case) {
	t.Helper()
	if err := Check(trials, generate); err != nil {
		t.Fatal(err)
	}
}

// Check is [Run] that returns the failure, for a test which shows that a method
// does not reach some level.
func Check(trials int, generate func(r *rand.Rand) Case) error {
	for seed := range trials {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		c := generate(r)
		if err := check(c, r); err != nil {
			return fmt.Errorf("seed %d, %s: %w", seed, c.Name, err)
		}
	}
	return nil
}

// RandomDomain returns a random non-empty subset of lo..hi, which has each value
// about three times in four.
func RandomDomain(r *rand.Rand, lo, hi int) model.Domain { return subset(r, model.Range(lo, hi)) }

func subset(r *rand.Rand, d model.Domain) model.Domain {
	for {
		kept := slices.DeleteFunc(slices.Collect(d.All()), func(int) bool { return r.IntN(4) == 0 })
		if len(kept) > 0 || d.Empty() {
			return model.Values(kept...)
		}
	}
}

func check(c Case, r *rand.Rand) error {
	n := len(c.Domains)
	if c.Levels == nil {
		c.Levels = slices.Repeat([]Level{c.Level}, n)
	}
	if len(c.Levels) != n {
		return fmt.Errorf("the case has %d levels for %d variables", len(c.Levels), n)
	}
	solutions, err := enumerate(c)
	if err != nil {
		return err
	}
	whole := oracle{solutions, c.Levels, c.Exact}
	narrowed := make([]model.Domain, n)
	for i, d := range c.Domains {
		narrowed[i] = subset(r, d)
	}
	for _, domains := range [][]model.Domain{c.Domains, narrowed} {
		if err := try(c, whole, domains, 0, 0, r); err != nil {
			return fmt.Errorf("posted on %v: %w", domains, err)
		}
	}
	if n < 2 || c.Distinct {
		return nil
	}
	pair := r.Perm(n)
	i, j := min(pair[0], pair[1]), max(pair[0], pair[1])
	domains := slices.Clone(c.Domains)
	domains[i] = domains[i].Intersect(domains[j])
	domains[j] = domains[i]
	if domains[i].Empty() {
		return nil
	}
	agreeing := slices.DeleteFunc(slices.Clone(solutions), func(s []int) bool { return s[i] != s[j] })
	if err := try(c, oracle{solutions: agreeing, levels: make([]Level, n)}, domains, i, j, r); err != nil {
		return fmt.Errorf("posted on %v with one variable at %d and %d: %w", domains, i, j, err)
	}
	return nil
}

// try posts c with variable i also in place j, and checks it.
func try(c Case, o oracle, domains []model.Domain, i, j int, r *rand.Rand) error {
	m := model.New()
	vars := make([]model.Var, len(domains))
	for k, d := range domains {
		if k == j && i != j {
			vars[k] = vars[i]
		} else {
			vars[k] = m.NewVar(fmt.Sprint("x", k), d)
		}
	}
	w := walk{e: engine.New(m), vars: vars, oracle: o, random: r, interruptions: rand.New(rand.NewPCG(uint64(len(o.solutions)), 1))}
	if err := c.Post(w.e, slices.Clone(vars)); err != nil {
		return err
	}
	if err := w.visit(domains, 0); err != nil {
		return err
	}
	return w.search(domains)
}
