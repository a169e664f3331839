package cfg

// An Op says what kind of right side an [Expr] is.
type Op uint8

// The kinds of right side. Each has a function of the same name, less the Op.
const (
	OpSeq    Op = iota // all of Sub, in order
	OpAlt              // one of Sub
	OpName             // the non-terminal Names[0]
	OpOneOf            // one terminal that is in Names
	OpNoneOf           // one terminal that is not in Names
	OpRepeat           // Sub[0], a number of times in Range
	OpLen              // Sub[0], with a length in Range
	OpStart            // Sub[0], with its first position in Range
	OpEnd              // Sub[0], with its last position in Range
	OpCost             // Sub[0], at Cost for each use
)

// An Expr is the right side of a rule, or a part of one. The zero Expr is the
// empty word. It must not be changed once a [Grammar] holds it.
type Expr struct {
	Op    Op
	Sub   []Expr
	Names []string
	Range Range
	Cost  int64
}

// Seq matches its items one after another. Seq() is the empty word.
func Seq(items ...Expr) Expr {
	if len(items) == 1 {
		return items[0]
	}
	return Expr{Op: OpSeq, Sub: items}
}

// Alt matches any one of its choices. Alt() matches nothing.
func Alt(choices ...Expr) Expr {
	if len(choices) == 1 {
		return choices[0]
	}
	return Expr{Op: OpAlt, Sub: choices}
}

// Name matches what a non-terminal derives.
func Name(nonterminal string) Expr { return Expr{Op: OpName, Names: []string{nonterminal}} }

// OneOf matches one of the terminals. With one argument it is that terminal.
func OneOf(terminals ...string) Expr { return Expr{Op: OpOneOf, Names: terminals} }

// NoneOf matches one symbol that is none of the terminals. NoneOf() matches any.
func NoneOf(terminals ...string) Expr { return Expr{Op: OpNoneOf, Names: terminals} }

// Repeat matches e a number of times in r.
func Repeat(e Expr, r Range) Expr { return Expr{Op: OpRepeat, Sub: []Expr{e}, Range: r} }

// Len matches e where its length is in r.
func Len(e Expr, r Range) Expr { return Expr{Op: OpLen, Sub: []Expr{e}, Range: r} }

// Start matches e where its first position, counted from 1, is in r.
func Start(e Expr, r Range) Expr { return Expr{Op: OpStart, Sub: []Expr{e}, Range: r} }

// End matches e where its last position, counted from 1, is in r.
func End(e Expr, r Range) Expr { return Expr{Op: OpEnd, Sub: []Expr{e}, Range: r} }

// Cost matches e and charges for each use. The cost may be negative.
func Cost(e Expr, cost int64) Expr { return Expr{Op: OpCost, Sub: []Expr{e}, Cost: cost} }

// Walk calls visit for e and then for each of its parts, left to right.
func (e Expr) Walk(visit func(Expr)) {
	visit(e)
	for _, sub := range e.Sub {
		sub.Walk(visit)
	}
}

// choices returns the alternatives at the top of e.
func (e Expr) choices() []Expr {
	if e.Op != OpAlt {
		return []Expr{e}
	}
	var all []Expr
	for _, sub := range e.Sub {
		all = append(all, sub.choices()...)
	}
	return all
}
