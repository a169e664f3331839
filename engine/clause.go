package engine

import (
	"slices"

	"github.com/automata/automata/model"
)

// A clauseSet does unit propagation with two watched literals (Moskewicz et al.,
// "Chaff: Engineering an Efficient SAT Solver"), which need no undoing.
type clauseSet struct {
	arena    []model.Lit     // each long clause: its length, where the last scan ended, its literals
	watches  [][]clauseWatch // by literal: the clauses to visit when it becomes false
	holds    []bool          // by literal; a compact copy of the domains
	assigned []model.Lit     // true literals whose clauses are yet to be visited
	scratch  []model.Lit
}

// A clauseWatch names a clause and another of its literals, which if true saves
// the visit. That is the whole of a binary clause, which has no place in the arena.
type clauseWatch struct {
	clause  int32
	blocker model.Lit
}

const (
	binaryClause = -1
	clauseHeader = 2
)

func (c *clauseSet) assign(l model.Lit) {
	c.holds[l] = true
	c.assigned = append(c.assigned, l)
}

func (c *clauseSet) unassign(x model.Var) { c.holds[x.Lit()], c.holds[x.Lit().Not()] = false, false }

func (c *clauseSet) dropPending() { c.assigned = c.assigned[:0] }

// postClause adds a clause at the root, less its repeated and false literals.
func (e *Engine) postClause(clause model.Clause) {
	c := &e.clauses
	lits := c.scratch[:0]
	for _, l := range clause {
		if e.isTrue(l) {
			return
		}
		if !e.isTrue(l.Not()) {
			lits = append(lits, l)
		}
	}
	c.scratch = lits
	slices.Sort(lits)
	lits = slices.Compact(lits)
	for i := 1; i < len(lits); i++ {
		if lits[i] == lits[i-1].Not() {
			return
		}
	}
	switch len(lits) {
	case 0:
		e.fail()
		return
	case 1:
		e.makeTrue(lits[0])
		return
	}
	if more := 2*len(e.vars) - len(c.holds); more > 0 {
		c.holds = append(c.holds, make([]bool, more)...)
		c.watches = append(c.watches, make([][]clauseWatch, more)...)
	}
	for _, l := range lits {
		e.vars[l.Var()].inClause = true
		e.weights[l.Var()]++
	}
	at := int32(binaryClause)
	if len(lits) > 2 {
		at = int32(len(c.arena))
		c.arena = append(append(c.arena, model.Lit(len(lits)), 2), lits...)
	}
	c.watches[lits[0]] = append(c.watches[lits[0]], clauseWatch{at, lits[1]})
	c.watches[lits[1]] = append(c.watches[lits[1]], clauseWatch{at, lits[0]})
}

func (e *Engine) propagateClauses() bool {
	c := &e.clauses
	for i := 0; i < len(c.assigned) && !e.failed; i++ {
		e.visitClauses(c.assigned[i].Not())
	}
	c.dropPending()
	return !e.failed
}

// visitClauses visits the clauses that watch a literal which has become false.
// Each moves that watch to another literal, or makes its last literal true.
func (e *Engine) visitClauses(falsified model.Lit) {
	c := &e.clauses
	list := c.watches[falsified]
	for i := 0; i < len(list); i++ {
		w := &list[i]
		if c.holds[w.blocker] {
			continue
		}
		if w.clause != binaryClause {
			lits := c.literals(w.clause)
			lits[0], lits[1] = lits[0]^lits[1]^falsified, falsified
			w.blocker = lits[0]
			if c.holds[w.blocker] {
				continue
			}
			if c.rewatch(w.clause, lits) {
				list[i] = list[len(list)-1]
				list = list[:len(list)-1]
				i--
				continue
			}
		}
		if !e.makeTrue(w.blocker) {
			e.weighClause(*w, falsified)
			break
		}
	}
	c.watches[falsified] = list
}

func (c *clauseSet) literals(clause int32) []model.Lit {
	return c.arena[clause+clauseHeader:][:c.arena[clause]]
}

// rewatch replaces lits[1] by a literal that is not false, if there is one. The
// scan goes round from where the last one ended, which makes all the scans of one
// branch linear (Gent, "Optimal Implementation of Watched Literals").
func (c *clauseSet) rewatch(clause int32, lits []model.Lit) bool {
	i := int(c.arena[clause+1])
	for range len(lits) - 2 {
		if l := lits[i]; !c.holds[l.Not()] {
			lits[1], lits[i] = l, lits[1]
			c.arena[clause+1] = model.Lit(i)
			c.watches[l] = append(c.watches[l], clauseWatch{clause, lits[0]})
			return true
		}
		if i++; i == len(lits) {
			i = 2
		}
	}
	return false
}

func (e *Engine) weighClause(w clauseWatch, falsified model.Lit) {
	if !e.weighing {
		return
	}
	lits := []model.Lit{w.blocker, falsified}
	if w.clause != binaryClause {
		lits = e.clauses.literals(w.clause)
	}
	for _, l := range lits {
		e.weights[l.Var()]++
	}
}
