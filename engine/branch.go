package engine

import (
	"fmt"

	"github.com/automata/automata/model"
)

// A VarOrder picks the next variable to decide. Ties go to the first in Search.Vars.
type VarOrder uint8

// The variable orders.
const (
	InputOrder VarOrder = iota // the first that is not fixed
	FirstFail                  // the one with the fewest values
	DomWDeg                    // the fewest values for its constraints and their conflicts (Boussemart et al. 2004)
	RandomVar                  // any, by Search.Seed
)

// A ValueOrder picks what to try first for a variable. The opposite is tried next.
type ValueOrder uint8

// The value orders.
const (
	MinValue    ValueOrder = iota // its smallest value
	MaxValue                      // its largest value
	LowerHalf                     // the values up to the middle of its bounds
	UpperHalf                     // the values above that middle
	RandomValue                   // any value, by Search.Seed
)

// decide returns the next decision, or false if every variable is fixed.
func (s *searcher) decide() (decision, bool, error) {
	e := s.e
	for s.cursor < len(s.Vars) && e.vars[s.Vars[s.cursor]].size == 1 {
		s.cursor++
	}
	if s.cursor >= len(s.Vars) {
		d, ok := s.complete()
		return d, ok, nil
	}
	if s.Branch != nil {
		x, v, ok := s.Branch(e)
		e.popTo(s.root + len(s.open)) // undoes any Push that it left
		if ok {
			if x < 0 || int(x) >= len(s.decides) || !s.decides[x] || e.Fixed(x) || !e.Contains(x, v) {
				return decision{}, false, fmt.Errorf("engine: Search.Branch chose variable %d = %d, which is not an open choice among Search.Vars", x, v)
			}
			return decision{x, v, v, s.cursor}, true, nil
		}
	}
	return s.split(s.pick(s.Vars[s.cursor:]), s.ValueOrder), true, nil
}

// fewValues is the most values that complete will try one by one.
const fewValues = 64

// complete returns a decision on an open variable outside Search.Vars, or false if
// there is none. A first pass takes those with few values, as they tend to
// determine the wide ones, such as sums. Of those the objective comes first, or it
// might improve by one at a time. It tries a variable's best bound, and halves the
// domain if that has just failed: one node where propagation is strong, and few
// where it is weak.
func (s *searcher) complete() (decision, bool) {
	vars := s.e.vars
	// Past Vars, the cursor counts through the variables twice, from len(Vars)+1.
	i := max(s.cursor-len(s.Vars)-1, 0)
	for i < len(vars) && (vars[i].size == 1 || vars[i].size > fewValues) {
		i++
	}
	for i >= len(vars) && i < 2*len(vars) && vars[i-len(vars)].size == 1 {
		i++
	}
	if i == 2*len(vars) {
		return decision{}, false
	}
	s.cursor = len(s.Vars) + 1 + i
	x, bound, half := model.Var(i%len(vars)), MinValue, LowerHalf
	if s.optimize && i >= len(vars) && vars[s.objective.Var].size > 1 {
		x = s.objective.Var
	}
	if s.optimize && s.objective.Maximize && x == s.objective.Var {
		bound, half = MaxValue, UpperHalf
	}
	if x == s.refuted {
		return s.split(x, half), true
	}
	return s.split(x, bound), true
}

// pick applies the variable order to vars, of which the first is not fixed.
func (s *searcher) pick(vars []model.Var) model.Var {
	best := vars[0]
	if s.VarOrder == InputOrder {
		return best
	}
	e, open := s.e, 1
	for _, x := range vars[1:] {
		size, bestSize := e.vars[x].size, e.vars[best].size
		if size == 1 {
			continue
		}
		open++
		var better bool
		switch s.VarOrder {
		case FirstFail:
			better = size < bestSize
		case DomWDeg:
			better = float64(size)*e.weights[best] < float64(bestSize)*e.weights[x]
		default:
			better = s.random.IntN(open) == 0
		}
		if better {
			best = x
		}
	}
	return best
}

func (s *searcher) split(x model.Var, order ValueOrder) decision {
	lo, hi := s.e.Min(x), s.e.Max(x)
	switch middle := lo + (hi-lo)/2; order {
	case MinValue:
		hi = lo
	case MaxValue:
		lo = hi
	case LowerHalf:
		hi = middle
	case UpperHalf:
		lo = middle + 1
	case RandomValue:
		lo, _ = s.e.Next(x, lo+s.random.IntN(hi-lo+1))
		hi = lo
	}
	return decision{x, lo, hi, s.cursor}
}
