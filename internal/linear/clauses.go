package linear

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/automata/automata/internal/budget"
	"github.com/automata/automata/limit"
)

const (
	// mostPairwise is the number of literals up to which "at most one" is a clause
	// for each pair, and needs no variables.
	mostPairwise = 10

	// A decision diagram propagates fully but grows with the bound, and adders do
	// neither. A sum gets a diagram if that is narrow, or else if it is small, for
	// an equation, or not huge, for an inequality.
	narrow       = 4
	smallDiagram = 1 << 8
	hugeDiagram  = 1 << 20

	yes = math.MaxInt32 // the literal that always holds
	no  = -yes
)

// A Formula is clauses over the variables 1 to Variables. Variable c+1 is column c
// of the program that it comes from.
type Formula struct {
	Variables, Clauses int
	Literals           []int32 // each clause is followed by a 0
}

// Clauses returns a formula whose solutions, on the columns, are those of p. The
// columns must be Booleans. The objective is left out.
func (p *Program) Clauses(ctx context.Context, b limit.Budget) (*Formula, error) {
	e := encoder{Formula: Formula{Variables: len(p.Columns)}, meter: budget.Start(ctx, b, "the clauses of the model")}
	for _, r := range p.Rows {
		if r.Equal {
			e.atLeast(r, 1, smallDiagram)
			e.atLeast(r, -1, smallDiagram)
		} else {
			e.atLeast(r, 1, hugeDiagram)
		}
		if err := e.meter.Err(); err != nil {
			return nil, err
		}
	}
	return &e.Formula, nil
}

type encoder struct {
	Formula
	meter *budget.Meter
}

// A weight is a literal with a positive coefficient.
type weight struct {
	coef int
	lit  int32
}

func (e *encoder) fresh() int32 {
	e.Variables++
	return int32(e.Variables)
}

func (e *encoder) clause(lits ...int32) {
	if slices.Contains(lits, yes) || e.meter.Work(4*len(lits)) != nil || e.meter.Size(0, 4*int64(len(e.Literals))) != nil {
		return
	}
	before := len(e.Literals)
	for _, l := range lits {
		if l != no {
			e.Literals = append(e.Literals, l)
		}
	}
	if len(e.Literals) == before { // not every solver reads an empty clause
		e.Literals = append(e.Literals, 1, 0, -1)
		e.Clauses++
	}
	e.Literals = append(e.Literals, 0)
	e.Clauses++
}

// atLeast encodes sign × terms ≥ sign × RHS.
func (e *encoder) atLeast(r Row, sign, mostNodes int) {
	need := sign * r.RHS
	for _, t := range r.Terms {
		need -= min(sign*t.Coef, 0)
	}
	if need <= 0 {
		return
	}
	// Either a literal that is enough by itself holds, or those of the others that
	// do not hold weigh at most slack.
	var enough []int32
	var missing []weight
	slack, unit := -need, 0
	for _, t := range r.Terms {
		lit, coef := int32(t.Column+1), abs(t.Coef)
		if sign*t.Coef < 0 {
			lit = -lit
		}
		if coef >= need {
			enough = append(enough, lit)
		} else {
			missing, slack, unit = append(missing, weight{coef, -lit}), slack+coef, gcd(unit, coef)
		}
	}
	if slack < 0 {
		e.clause(enough...)
		return
	}
	for i := range missing {
		missing[i].coef /= unit
	}
	slack, need = slack/unit, (need+unit-1)/unit
	slices.SortStableFunc(missing, func(a, b weight) int { return cmp.Compare(b.coef, a.coef) })
	n, width := len(missing), min(slack+1, need)
	if n < bits.UintSize/2 {
		width = min(width, 1<<(n/2)) // a diagram is no wider than its shorter end allows
	}
	switch {
	case len(enough) == 0 && slack == 1 && missing[0].coef == 1 && n <= mostPairwise:
		for i, a := range missing {
			for _, b := range missing[:i] {
				e.clause(-b.lit, -a.lit)
			}
		}
	case width <= narrow || width <= mostNodes/n:
		e.clause(append(enough, e.diagram(missing, slack))...)
	default:
		e.clause(append(enough, e.adders(missing, slack))...)
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// A node is a literal that keeps the weights from some index on to any bound in lo..hi.
type node struct {
	lo, hi int
	lit    int32
}

// diagram returns a literal that keeps the weights that hold to at most bound. It
// builds a reduced decision diagram, with two clauses a node, on which unit
// propagation is domain consistent (Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell
// and Mayer-Eichberger, "A New Look at BDDs for Pseudo-Boolean Constraints").
func (e *encoder) diagram(weights []weight, bound int) int32 {
	rest := make([]int, len(weights)+1)
	for i, w := range slices.Backward(weights) {
		rest[i] = rest[i+1] + w.coef
	}
	levels := make([][]node, len(weights))
	var build func(i, bound int) node
	build = func(i, bound int) node {
		if bound < 0 || e.meter.Err() != nil {
			return node{-largest, -1, no}
		} else if bound >= rest[i] {
			return node{rest[i], largest, yes}
		}
		at := sort.Search(len(levels[i]), func(j int) bool { return levels[i][j].hi >= bound })
		if at < len(levels[i]) && levels[i][at].lo <= bound {
			return levels[i][at]
		}
		w := weights[i]
		off, on := build(i+1, bound), build(i+1, bound-w.coef)
		n := node{max(off.lo, on.lo+w.coef), min(off.hi, on.hi+w.coef), off.lit}
		if off.lit == yes && on.lit == no {
			n.lit = -w.lit
		} else if off.lit != on.lit {
			n.lit = e.fresh()
			e.clause(-n.lit, off.lit)
			e.clause(-n.lit, -w.lit, on.lit)
		}
		levels[i] = slices.Insert(levels[i], at, n)
		return n
	}
	return build(0, bound).lit
}

// adders is diagram by binary addition, whose size is linear in the digits of the
// weights (Eén and Sörensson, "Translating Pseudo-Boolean Constraints into SAT").
func (e *encoder) adders(weights []weight, bound int) int32 {
	within := e.fresh()
	var digits [2 * bits.UintSize][]int32 // the literals that are worth each power of two
	for _, w := range weights {
		if w.coef > bound {
			e.clause(-within, -w.lit)
			continue
		}
		for i := range bits.Len(uint(w.coef)) {
			if w.coef>>i&1 == 1 {
				digits[i] = append(digits[i], w.lit)
			}
		}
	}
	fits := int32(yes) // the digits so far are at most those of bound
	for i := range digits {
		column := digits[i]
		for len(column) > 1 && e.meter.Err() == nil {
			in := [3]int32{no, no, no}
			column = column[copy(in[:], column):]
			digit, carry := e.fullAdder(in)
			column, digits[i+1] = append(column, digit), append(digits[i+1], carry)
		}
		switch set := bound>>i&1 == 1; {
		case len(column) == 0 && set:
			fits = yes
		case len(column) > 0:
			lower := fits
			if fits = e.fresh(); set {
				e.clause(-fits, -column[0], lower)
			} else {
				e.clause(-fits, -column[0])
				e.clause(-fits, lower)
			}
		}
	}
	e.clause(-within, fits)
	return within
}

func (e *encoder) fullAdder(in [3]int32) (digit, carry int32) {
	digit, carry = e.fresh(), e.fresh()
	for pattern := range 8 { // the inputs differ from this pattern, or the digit is its parity
		lits := [4]int32{in[0], in[1], in[2], -digit}
		for j := range in {
			if pattern>>j&1 == 1 {
				lits[j], lits[3] = -lits[j], -lits[3]
			}
		}
		e.clause(lits[:]...)
	}
	for j := range in {
		a, b := in[j], in[(j+1)%3]
		e.clause(-a, -b, carry)
		e.clause(a, b, -carry)
	}
	return digit, carry
}
