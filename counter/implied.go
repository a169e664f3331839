package counter

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/model"
)

// An Implied constraint is a linear relation between counters that holds at each
// position i of a range, perhaps only in one state or under one guard.
// [Automaton.Implied] derives it, and [Decomposition.AddImplied] posts it.
type Implied struct {
	a      *Automaton
	length int

	// For i from first to last, when the premise holds: terms op slope·i + constant.
	first, last     int
	when            premise
	terms           []term
	op              model.Op
	slope, constant int
}

// A term is coef times a counter after i+offset symbols.
type term struct{ coef, counter, offset int }

// termsOf returns the terms with a coefficient, last counter first.
func termsOf(coefs []int) []term {
	var terms []term
	for c, k := range slices.Backward(coefs) {
		if k != 0 {
			terms = append(terms, term{k, c, 0})
		}
	}
	return terms
}

const anyState = -1

// A premise picks some configurations: by a guard, by a state, or all.
type premise struct {
	state int
	guard *Condition
}

func (p premise) holds(config []int32) bool {
	if p.guard != nil {
		return allHold([]Condition{*p.guard}, config[1:])
	}
	return p.state == anyState || p.state == int(config[0])
}

// onLine returns c with sign times its terms bounded above by l, which starts at
// position first.
func (c Implied) onLine(l line, first, sign int) Implied {
	c.terms = slices.Clone(c.terms)
	for i := range c.terms {
		c.terms[i].coef *= l.scale
	}
	c.first, c.last = first, first+l.count-1
	c.slope, c.constant = sign*l.slope, sign*(l.offset-l.slope*first)
	if c.op = model.LE; sign < 0 {
		c.op = model.GE
	}
	return c
}

func (c Implied) sameLine(d Implied) bool {
	return c.first == d.first && c.last == d.last && c.slope == d.slope && c.constant == d.constant && slices.Equal(c.terms, d.terms)
}

// Positions returns the values of i for which c holds. Position i is the moment
// after i symbols, so 0 is the start.
func (c Implied) Positions() cfg.Range { return cfg.Range{Min: c.first, Max: c.last} }

// String returns c without its positions, as in "c[i+1] <= c[i-1] + 1" or
// "if state[i] = inside: c[i] >= 1".
func (c Implied) String() string {
	if c.a == nil {
		return "0 <= 0"
	}
	text := c.a.relationText(c.terms, c.op, c.slope, c.constant)
	switch {
	case c.when.guard != nil:
		return "if " + c.a.conditionText(*c.when.guard) + ": " + text
	case c.when.state != anyState:
		return "if state[i] = " + alphabet.Quote(c.a.def.States[c.when.state]) + ": " + text
	}
	return text
}

func (a *Automaton) conditionText(c Condition) string {
	return a.relationText(termsOf(c.Expr.Coefs), c.Op, 0, -c.Expr.Const)
}

// relationText moves the negative terms to the right side.
func (a *Automaton) relationText(terms []term, op model.Op, slope, constant int) string {
	var left, right sum
	for _, t := range terms {
		name := alphabet.Quote(a.def.Counters[t.counter].Name) + "[i]"
		if t.offset != 0 {
			name = fmt.Sprintf("%s%+d]", name[:len(name)-1], t.offset)
		}
		left.add(max(t.coef, 0), name)
		right.add(max(-t.coef, 0), name)
	}
	if slope < 0 {
		right.add(constant, "")
		constant = 0
	}
	right.add(slope, "i")
	right.add(constant, "")
	return left.String() + " " + op.String() + " " + right.String()
}

// A sum is the text of terms that are added up.
type sum struct{ text strings.Builder }

func (s *sum) add(coef int, name string) {
	switch {
	case coef == 0:
		return
	case s.text.Len() > 0 && coef > 0:
		s.text.WriteString(" + ")
	case s.text.Len() > 0:
		s.text.WriteString(" - ")
	case coef < 0:
		s.text.WriteString("-")
	}
	if size := max(coef, -coef); name == "" {
		name = strconv.Itoa(size)
	} else if size != 1 {
		name = strconv.Itoa(size) + "*" + name
	}
	s.text.WriteString(name)
}

func (s *sum) String() string {
	if s.text.Len() == 0 {
		return "0"
	}
	return s.text.String()
}
