package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/model"
)

func randomDomains(r *rand.Rand, n, lo, hi int) []model.Domain {
	domains := make([]model.Domain, n)
	for i := range domains {
		domains[i] = conformance.RandomDomain(r, lo, hi)
	}
	return domains
}

// adding returns a Case.Post that adds one constraint.
func adding(build func(vars []model.Var) model.Constraint) func(*engine.Engine, []model.Var) error {
	return func(e *engine.Engine, vars []model.Var) error {
		e.Model().Add(build(vars))
		return nil
	}
}

func TestClause(t *testing.T) {
	conformance.Run(t, 300, func(r *rand.Rand) conformance.Case {
		signs := make([]int, r.IntN(8))
		for i := range signs {
			signs[i] = r.IntN(2)
		}
		return conformance.Case{
			Name:    fmt.Sprint("clause ", signs),
			Domains: slices.Repeat([]model.Domain{model.Range(0, 1)}, len(signs)),
			Level:   conformance.Domain,
			Accept:  func(v []int) bool { return !slices.Equal(v, signs) },
			Post: adding(func(vars []model.Var) model.Constraint {
				clause := model.Clause{}
				for i, x := range vars {
					clause = append(clause, x.Lit()^model.Lit(signs[i]))
				}
				return clause
			}),
		}
	})
}

func TestRandomFormulas(t *testing.T) {
	const n = 8
	conformance.Run(t, 200, func(r *rand.Rand) conformance.Case {
		formula := make([][]int, 5+r.IntN(30))
		for i := range formula {
			for range 2 + r.IntN(4) {
				formula[i] = append(formula[i], r.IntN(2*n))
			}
		}
		return conformance.Case{
			Name:    fmt.Sprint(formula),
			Domains: slices.Repeat([]model.Domain{model.Range(0, 1)}, n),
			Accept: func(v []int) bool {
				return !slices.ContainsFunc(formula, func(clause []int) bool {
					return !slices.ContainsFunc(clause, func(l int) bool { return v[l/2] != l%2 })
				})
			},
			Post: func(e *engine.Engine, vars []model.Var) error {
				for _, lits := range formula {
					var clause model.Clause
					for _, l := range lits {
						clause = append(clause, vars[l/2].Lit()^model.Lit(l%2))
					}
					e.Model().Add(clause)
				}
				return nil
			},
		}
	})
}

func TestLinearAndImplies(t *testing.T) {
	conformance.Run(t, 1500, func(r *rand.Rand) conformance.Case {
		n, op, rhs := r.IntN(4), model.Op(r.IntN(4)), r.IntN(11)-5
		largest, conditional, negated := 1+2*r.IntN(2), r.IntN(2) == 0, r.IntN(2)
		coefs := make([]int, n)
		for i := range coefs {
			coefs[i] = r.IntN(2*largest+1) - largest
		}
		c := conformance.Case{
			Name:    fmt.Sprint(coefs, op, rhs, conditional, negated),
			Domains: append(randomDomains(r, n, -2, 3), model.Range(0, 1)),
			Level:   conformance.Bounds,
			Accept: func(v []int) bool {
				sum := 0
				for i, coef := range coefs {
					sum += coef * v[i]
				}
				return conditional && v[n] == negated || []bool{sum <= rhs, sum >= rhs, sum == rhs, sum != rhs}[op]
			},
			Post: adding(func(vars []model.Var) model.Constraint {
				linear := model.Linear{Op: op, RHS: rhs}
				for i, coef := range coefs {
					linear.Terms = append(linear.Terms, model.Term{Coef: coef, Var: vars[i]})
				}
				if conditional {
					return model.Implies{If: vars[n].Lit() ^ model.Lit(negated), Then: linear}
				}
				return linear
			}),
		}
		switch {
		case op == model.EQ && largest > 1:
			c.Level = conformance.Sound // bounds consistency is NP-hard here
		case op == model.NE || op != model.EQ:
			c.Level = conformance.Domain
		default:
			c.Exact = true
		}
		return c
	})
}

func TestTable(t *testing.T) {
	conformance.Run(t, 300, func(r *rand.Rand) conformance.Case {
		n := 1 + r.IntN(4)
		tuples := make([]int, n*r.IntN(1<<(2*n+1)))
		for i := range tuples {
			tuples[i] = r.IntN(7) - 2
		}
		allowed := map[string]bool{}
		for tuple := range slices.Chunk(tuples, n) {
			allowed[fmt.Sprint(tuple)] = true
		}
		return conformance.Case{
			Name:    fmt.Sprint("table ", tuples),
			Domains: randomDomains(r, n, -2, 3),
			Level:   conformance.Domain,
			Accept:  func(v []int) bool { return allowed[fmt.Sprint(v)] },
			Post:    adding(func(vars []model.Var) model.Constraint { return model.Table{Vars: vars, Tuples: tuples} }),
		}
	})
}

func TestMinAndMax(t *testing.T) {
	conformance.Run(t, 600, func(r *rand.Rand) conformance.Case {
		c := conformance.Case{
			Name:    "min",
			Domains: randomDomains(r, 2+r.IntN(3), -2, 2),
			Level:   conformance.Bounds,
			Exact:   true,
			Accept:  func(v []int) bool { return v[0] == slices.Min(v[1:]) },
			Post:    adding(func(x []model.Var) model.Constraint { return model.Min{Result: x[0], Vars: x[1:]} }),
		}
		if r.IntN(2) == 0 {
			c.Name = "max"
			c.Accept = func(v []int) bool { return v[0] == slices.Max(v[1:]) }
			c.Post = adding(func(x []model.Var) model.Constraint { return model.Max{Result: x[0], Vars: x[1:]} })
		}
		return c
	})
}

func TestMember(t *testing.T) {
	conformance.Run(t, 300, func(r *rand.Rand) conformance.Case {
		width := []int{1, 4, 90}[r.IntN(3)]
		set, negated := conformance.RandomDomain(r, -1, width), r.IntN(2)
		return conformance.Case{
			Name:    fmt.Sprint("member ", set, negated),
			Domains: []model.Domain{model.Range(0, 1), conformance.RandomDomain(r, -2, width)},
			Level:   conformance.Domain,
			Accept:  func(v []int) bool { return (v[0] != negated) == set.Contains(v[1]) },
			Post: adding(func(x []model.Var) model.Constraint {
				return model.Member{Lit: x[0].Lit() ^ model.Lit(negated), Var: x[1], Set: set}
			}),
		}
	})
}
