// Package budget holds long computations to their context and limits.
package budget

import (
	"context"
	"math"

	"github.com/automata/automata/limit"
)

// pollEvery is the work between two looks at the context. A unit of work is a
// few nanoseconds: one transition, or one machine word.
const pollEvery = 1 << 16

// A Meter watches one step. Its first failure sticks, so that a recursive
// computation can unwind on Err alone.
type Meter struct {
	ctx       context.Context
	budget    limit.Budget
	what      string
	maxStates int64
	maxBytes  int64
	work      int
	states    int
	err       error
}

// Start returns a meter for a step. What names it in errors and in progress
// reports, as a noun: "the subset construction".
func Start(ctx context.Context, b limit.Budget, what string) *Meter {
	return &Meter{
		ctx: ctx, budget: b, what: what, err: ctx.Err(),
		// States and offsets are 32 bits wide, whatever the budget allows.
		maxStates: min(b.Max(limit.States), math.MaxInt32-1),
		maxBytes:  min(b.Max(limit.Memory), 4*math.MaxInt32),
	}
}

// Work records n units of work. It is cheap enough for an inner loop.
func (m *Meter) Work(n int) error {
	if m.work += n + 1; m.work >= pollEvery {
		m.poll()
	}
	return m.err
}

// Size records how many states and bytes the step holds, or is about to hold.
func (m *Meter) Size(states int, bytes int64) error {
	m.states = states
	switch {
	case m.err != nil:
	case int64(states) > m.maxStates:
		m.err = &limit.Error{Kind: limit.States, Max: m.maxStates, What: m.what}
	case bytes > m.maxBytes:
		m.err = &limit.Error{Kind: limit.Memory, Max: m.maxBytes, What: m.what}
	}
	return m.Work(16)
}

// Err returns the first failure.
func (m *Meter) Err() error { return m.err }

func (m *Meter) poll() {
	m.work = 0
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	if m.budget.Progress != nil {
		m.budget.Progress(m.what, m.states)
	}
}

// AtMost returns b with no more than the given states, for a short trial.
func AtMost(b limit.Budget, states int) limit.Budget {
	b.States = min(b.Max(limit.States), int64(states))
	return b
}
