// Package counter holds automata with counters: transitions that test and update
// a few integers, and final states that test them too (Beldiceanu, Carlsson and
// Petit 2004).
//
// An [Automaton] checks a word, unfolds to a minimal automaton, which propagates
// to domain consistency, and decomposes into one constraint for each position,
// which is smaller but propagates less. [Automaton.Implied] derives constraints
// that win some of that back.
//
// [JthNonZeroPos] and [NGroup] are the examples of Francisco Rodríguez, Flener and
// Pearson, Generation of Implied Constraints for Automaton-Induced
// Decompositions. Brute force corrects that paper twice. NGROUP's counter after i
// symbols is at most ⌈i/2⌉, not ⌊i/2⌋. And the constraints of its Theorem 1 fall
// short of domain consistency: with J = 1 and P ≠ 1 they can leave the first symbol
// free. [Decomposition.AddBuiltinImplied] adds a stronger form of constraint (8), which
// reaches it.
package counter

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/intern"
	"github.com/automata/automata/model"
)

// A Definition describes a counter automaton. States and counters are referred
// to by their indexes, and state 0 is the start.
type Definition struct {
	Alphabet    *alphabet.Alphabet
	States      []string
	Counters    []Counter
	Transitions []Transition // the first that applies is taken; if none does, the word is rejected
	Finals      []Final      // a word is accepted if any applies at its end
}

// A Counter is an integer of 32 bits, with its value before the first symbol.
type Counter struct {
	Name  string
	Start int
}

// An Expr is Const plus each counter times its coefficient. Coefs is indexed by
// counter, and those left out are 0.
type Expr struct {
	Coefs []int
	Const int
}

// A Condition says that Expr stands in the relation Op to 0.
type Condition struct {
	Expr Expr
	Op   model.Op
}

// An Update gives a counter a new value.
type Update struct {
	Counter int
	Value   Expr
}

// A Transition applies in state From to a symbol of On, if all its conditions
// hold. Its conditions and updates all read the counters as they were before.
type Transition struct {
	From    int
	On      alphabet.Set
	If      []Condition
	To      int
	Updates []Update
}

// A Final lets a word end in a state, if all its conditions hold.
type Final struct {
	State int
	If    []Condition
}

// An Automaton is a checked, immutable [Definition].
type Automaton struct {
	def       Definition
	leaving   [][]Transition       // by state
	signature []int                // by symbol: the class of symbols that no transition tells apart
	samples   []alphabet.Symbol    // by class: its first symbol
	builtin   func(*Decomposition) // adds the implied constraints of a built-in automaton
}

// ErrOverflow reports a counter that has left the range of 32 bits.
var ErrOverflow = errors.New("a counter does not fit in 32 bits")

// maxWeight bounds the sum of the sizes of an expression's coefficients, so that
// its value fits in 64 bits with room to spare.
const maxWeight = 1 << 24

// New checks a definition, and copies it.
func New(def Definition) (*Automaton, error) {
	if def.Alphabet == nil || len(def.States) == 0 {
		return nil, errors.New("a counter automaton needs an alphabet and a state")
	}
	c := copier{def: def}
	def.States, def.Counters = slices.Clone(def.States), slices.Clone(def.Counters)
	def.Transitions, def.Finals = slices.Clone(def.Transitions), slices.Clone(def.Finals)
	for _, counter := range def.Counters {
		if !fits(counter.Start) {
			return nil, fmt.Errorf("the start of %s: %w", counter.Name, ErrOverflow)
		}
	}
	a := &Automaton{def: def, leaving: make([][]Transition, len(def.States))}
	for i := range def.Transitions {
		t := &def.Transitions[i]
		if c.transition(t); c.err != nil {
			return nil, fmt.Errorf("transition %d: %w", i+1, c.err)
		}
		a.leaving[t.From] = append(a.leaving[t.From], *t)
	}
	for i, f := range def.Finals {
		c.state(f.State)
		if def.Finals[i].If = c.conditions(f.If); c.err != nil {
			return nil, fmt.Errorf("acceptance condition %d: %w", i+1, c.err)
		}
	}
	a.classify()
	return a, nil
}

// classify finds the signature: symbols are alike if the same transitions read them.
func (a *Automaton) classify() {
	readers := make([][]int32, a.def.Alphabet.Len())
	for i, t := range a.def.Transitions {
		for s := range t.On.All() {
			readers[s] = append(readers[s], int32(i))
		}
	}
	var classes intern.Table
	for s, key := range readers {
		class, fresh := classes.ID(key)
		if a.signature = append(a.signature, int(class)); fresh {
			a.samples = append(a.samples, alphabet.Symbol(s))
		}
	}
}

// A copier checks and copies the parts of a definition, and keeps a mistake.
type copier struct {
	def Definition
	err error
}

func (c *copier) require(ok bool, format string, args ...any) {
	if !ok && c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

func (c *copier) state(q int) { c.require(0 <= q && q < len(c.def.States), "there is no state %d", q) }

func (c *copier) transition(t *Transition) {
	c.state(t.From)
	c.state(t.To)
	c.require(t.On.Difference(c.def.Alphabet.All()).Len() == 0, "it reads a symbol outside the alphabet")
	t.If, t.Updates = c.conditions(t.If), slices.Clone(t.Updates)
	updated := map[int]bool{}
	for i, u := range t.Updates {
		c.require(0 <= u.Counter && u.Counter < len(c.def.Counters), "there is no counter %d", u.Counter)
		c.require(!updated[u.Counter], "it updates counter %d twice", u.Counter)
		updated[u.Counter], t.Updates[i].Value = true, c.expr(u.Value)
	}
}

func (c *copier) conditions(list []Condition) []Condition {
	list = slices.Clone(list)
	for i, cond := range list {
		c.require(cond.Op <= model.NE, "unknown comparison %v", cond.Op)
		list[i].Expr = c.expr(cond.Expr)
	}
	return list
}

func (c *copier) expr(e Expr) Expr {
	c.require(len(e.Coefs) <= len(c.def.Counters), "there is no counter %d", len(e.Coefs)-1)
	c.require(fits(e.Const), "the number %d does not fit in 32 bits", e.Const)
	weight := 0
	for _, k := range e.Coefs {
		weight += max(k, -k)
		c.require(fits(k) && weight <= maxWeight, "the coefficients add up to more than %d", maxWeight)
	}
	return Expr{slices.Clone(e.Coefs), e.Const}
}

func fits(v int) bool { return math.MinInt32 <= v && v <= math.MaxInt32 }

// Alphabet returns the symbols that a reads.
func (a *Automaton) Alphabet() *alphabet.Alphabet { return a.def.Alphabet }

// Check runs a on w, in time linear in its length. It reports whether a accepts,
// and returns the counters at the end, or where no transition applied.
func (a *Automaton) Check(w alphabet.Word) (accepted bool, counters []int, err error) {
	now, next, moving := a.start(), []int32(nil), true
	for i := 0; i < len(w) && moving; i++ {
		if next, moving = a.step(next[:0], now, w[i], &err); moving {
			now, next = next, now
		}
	}
	if err != nil {
		return false, nil, err
	}
	for _, v := range now[1:] {
		counters = append(counters, int(v))
	}
	return moving && a.accepts(now), counters, nil
}

// start returns the first configuration: a state followed by the counters.
func (a *Automaton) start() []int32 {
	config := []int32{0}
	for _, c := range a.def.Counters {
		config = append(config, int32(c.Start))
	}
	return config
}

// step appends to the empty slice to the configuration that s leads to, if any.
// On overflow there is none, and it sets *err.
func (a *Automaton) step(to, from []int32, s alphabet.Symbol, err *error) ([]int32, bool) {
	for _, t := range a.leaving[from[0]] {
		if !t.On.Has(s) || !allHold(t.If, from[1:]) {
			continue
		}
		to = append(append(to, int32(t.To)), from[1:]...)
		for _, u := range t.Updates {
			v := u.Value.eval(from[1:])
			if !fits(v) {
				if *err == nil {
					*err = fmt.Errorf("%w: %s reaches %d", ErrOverflow, a.def.Counters[u.Counter].Name, v)
				}
				return to, false
			}
			to[1+u.Counter] = int32(v)
		}
		return to, true
	}
	return to, false
}

func (a *Automaton) accepts(config []int32) bool {
	return slices.ContainsFunc(a.def.Finals, func(f Final) bool {
		return f.State == int(config[0]) && allHold(f.If, config[1:])
	})
}

func (e Expr) eval(counters []int32) int {
	v := e.Const
	for i, k := range e.Coefs {
		v += k * int(counters[i])
	}
	return v
}

func allHold(list []Condition, counters []int32) bool {
	for _, c := range list {
		v := c.Expr.eval(counters)
		if ![...]bool{model.LE: v <= 0, model.GE: v >= 0, model.EQ: v == 0, model.NE: v != 0}[c.Op] {
			return false
		}
	}
	return true
}

// not returns the opposite of c.
func (c Condition) not() Condition {
	c.Expr.Const += [...]int{model.LE: -1, model.GE: 1, model.EQ: 0, model.NE: 0}[c.Op]
	c.Op = [...]model.Op{model.LE: model.GE, model.GE: model.LE, model.EQ: model.NE, model.NE: model.EQ}[c.Op]
	return c
}
