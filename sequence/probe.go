package sequence

import (
	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/flow"
	"github.com/automata/automata/model"
)

// A checker looks for Boolean terms that meet the windows.
type checker interface {
	// load starts afresh from the terms' domains.
	load(e *engine.Engine)

	// assume makes term i equal v, in place of any earlier assumption. The loaded
	// domains have been solved.
	assume(i, v int)

	// solve looks for a solution, until e is interrupted.
	solve(e *engine.Engine) flow.Status

	// value returns term i in the solution just found.
	value(i int) int
}

// prober turns a checker into a domain-consistent propagator, by trying each value
// that no solution has shown yet. Trial 2i+v is that term i is v.
type prober struct {
	checker
	terms []model.Var
	seen  []bool // by trial
}

// noTrial stands for the domains as they are.
const noTrial = -1

func postProber(e *engine.Engine, p *problem, c checker) {
	e.Post(&prober{c, p.terms, make([]bool, 2*len(p.terms))}, p.watch())
}

func (s *prober) Propagate(e *engine.Engine) bool {
	clear(s.seen)
	s.load(e)
	for trial := noTrial; trial < len(s.seen) && !e.Interrupted(); trial = s.next(e, trial) {
		switch s.solve(e) {
		case flow.Stopped:
			return true
		case flow.Infeasible:
			if trial == noTrial || !e.Remove(s.terms[trial/2], trial%2) {
				return false
			}
		case flow.Solved:
			for i := trial / 2; i < len(s.terms); i++ {
				s.seen[2*i+s.value(i)] = true
			}
		}
	}
	return true
}

// next assumes the first later trial that is still in doubt, and returns it.
func (s *prober) next(e *engine.Engine, trial int) int {
	for trial++; trial < len(s.seen); trial++ {
		if !s.seen[trial] && !e.Fixed(s.terms[trial/2]) {
			s.assume(trial/2, trial%2)
			break
		}
	}
	return trial
}
