package model

// A Lit says that a Boolean is 1 or, negated, that it is 0. The literals of
// variable x are the numbers 2x and 2x+1.
type Lit int32

// Lit returns the literal "x = 1" of the Boolean x.
func (x Var) Lit() Lit { return Lit(x << 1) }

// Var returns the Boolean that l speaks of.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the opposite of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l holds when its variable is 0.
func (l Lit) Negated() bool { return l&1 == 1 }

func (l Lit) holds(values []int) bool { return (values[l.Var()] == 0) == l.Negated() }

var boolean = Range(0, 1)

// NewBool adds an auxiliary Boolean and returns the literal that it is 1.
func (m *Model) NewBool() Lit { return m.NewVar("", boolean).Lit() }

// True returns a literal that always holds.
func (m *Model) True() Lit { return m.Const(1).Lit() }

// Equal returns the literal "x = v". It is shared as [Model.In] describes.
func (m *Model) Equal(x Var, v int) Lit { return m.Between(x, v, v) }

// Between returns the literal "lo ≤ x ≤ hi". It is shared as [Model.In] describes.
func (m *Model) Between(x Var, lo, hi int) Lit {
	if l, ok := m.members[memberKey{x: x, lo: lo, hi: hi}]; ok {
		return l
	}
	return m.In(x, Range(lo, hi))
}

// In returns the literal "x is in set", and adds the [Member] constraint that
// defines it if it is new. Sets that split the domain of x in the same way share
// one Boolean, so the literal may be negated; it is [Model.True] or its opposite
// if the domain decides it, and a literal of x itself if x is a Boolean.
func (m *Model) In(x Var, set Domain) Lit {
	if err := m.CheckVars(x); err != nil {
		m.fail("literal: %w", err)
		return m.True()
	}
	d := m.domains[x]
	in, out := d.Intersect(set), d.Difference(set)
	switch {
	case in.Empty():
		return m.True().Not()
	case out.Empty():
		return m.True()
	case m.IsBool(x) && in.Min() == 1:
		return x.Lit()
	case m.IsBool(x):
		return x.Lit().Not()
	}
	key := keyOf(x, in, out)
	if l, ok := m.members[key]; ok {
		return l
	}
	if l, ok := m.members[keyOf(x, out, in)]; ok {
		return l.Not()
	}
	l := m.NewBool()
	m.members[key] = l
	m.Add(Member{Lit: l, Var: x, Set: in})
	return l
}

// A memberKey names a subset of a variable's domain: by its bounds if it has
// all the domain's values between them, and otherwise by its text too.
type memberKey struct {
	x      Var
	lo, hi int
	text   string
}

func keyOf(x Var, in, out Domain) memberKey {
	key := memberKey{x: x, lo: in.Min(), hi: in.Max()}
	if i := out.search(key.lo); i < len(out.runs) && out.runs[i].Lo < key.hi {
		key.text = in.String()
	}
	return key
}

// And returns the literal "a and b", and adds the clauses that define it if it is
// new. Every caller gets the same one. For "a or b", use And(a.Not(), b.Not()).Not().
func (m *Model) And(a, b Lit) Lit {
	always := m.True()
	switch {
	case !m.checkLits(a, b):
		return always
	case a == always || b == always.Not() || a == b:
		return b
	case b == always || a == always.Not():
		return a
	case a == b.Not():
		return always.Not()
	}
	key := [2]Lit{min(a, b), max(a, b)}
	l, ok := m.conjunctions[key]
	if !ok {
		l = m.NewBool()
		m.conjunctions[key] = l
		m.Add(Clause{l.Not(), a})
		m.Add(Clause{l.Not(), b})
		m.Add(Clause{l, a.Not(), b.Not()})
	}
	return l
}

// checkLits reports whether lits are literals of Booleans, and keeps the mistake if not.
func (m *Model) checkLits(lits ...Lit) bool {
	err := Clause(lits).check(m)
	if err != nil {
		m.fail("literal: %w", err)
	}
	return err == nil
}

// Indicator returns a Boolean that is 1 exactly when l holds, for use in sums.
// For a negated literal it adds one, once.
func (m *Model) Indicator(l Lit) Var {
	if !m.checkLits(l) {
		return m.Const(1)
	}
	x := l.Var()
	if !l.Negated() {
		return x
	}
	if d := m.Domain(x); d.Size() == 1 {
		return m.Const(1 - d.Min())
	}
	y, ok := m.negations[x]
	if !ok {
		y = m.NewBool().Var()
		m.negations[x] = y
		m.Add(Clause{x.Lit(), y.Lit()})
		m.Add(Clause{x.Lit().Not(), y.Lit().Not()})
	}
	return y
}
