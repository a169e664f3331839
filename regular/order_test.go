package regular_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/internal/conformance"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
	"github.com/automata/automata/regular"
)

func TestLexConforms(t *testing.T) {
	conformance.Run(t, 200, func(r *rand.Rand) conformance.Case {
		n, strict := r.IntN(4), r.IntN(2) == 0
		return conformance.Case{
			Name:    fmt.Sprint("strict: ", strict),
			Domains: slices.Repeat([]model.Domain{model.Range(-1, r.IntN(2))}, 2*n),
			Level:   conformance.Domain,
			Accept: func(v []int) bool {
				order := slices.Compare(v[:n], v[n:])
				return order < 0 || order == 0 && !strict
			},
			Post: func(e *engine.Engine, v []model.Var) error { return regular.Lex(e.Model(), v[:n], v[n:], strict) },
		}
	})
}

func precedenceCase(domains []model.Domain, classes [][]int) conformance.Case {
	return conformance.Case{
		Name:    fmt.Sprint(classes),
		Domains: domains,
		Accept: func(v []int) bool {
			for _, class := range classes {
				for i := 1; i < len(class); i++ {
					if at := slices.Index(v, class[i]); at >= 0 && !slices.Contains(v[:at], class[i-1]) {
						return false
					}
				}
			}
			return true
		},
		Post: func(e *engine.Engine, row []model.Var) error {
			return regular.Precedence(context.Background(), e.Model(), row, limit.Budget{}, classes...)
		},
	}
}

func TestPrecedenceConforms(t *testing.T) {
	conformance.Run(t, 200, func(r *rand.Rand) conformance.Case {
		values := r.Perm(5)[:2+r.IntN(4)]
		cut := r.IntN(len(values) + 1)
		c := precedenceCase(slices.Repeat([]model.Domain{model.Range(0, 4)}, r.IntN(5)), [][]int{values[:cut], values[cut:]})
		c.Level = conformance.Domain
		return c
	})
}

func TestPrecedenceWithTooManyClassesForOneChain(t *testing.T) {
	conformance.Run(t, 3, func(r *rand.Rand) conformance.Case {
		return precedenceCase(slices.Repeat([]model.Domain{model.Range(0, 20)}, 3), slices.Collect(slices.Chunk(r.Perm(20), 2)))
	})
}

// In Walsh's lecture, X3 = 3 leaves only 1, 2, 3.
func TestPrecedenceExampleOfTheLecture(t *testing.T) {
	m := model.New()
	row := append(m.NewVars("x", 2, model.Range(1, 3)), m.Const(3))
	if err := regular.Precedence(t.Context(), m, row, limit.Budget{}, []int{1, 2, 3}); err != nil {
		t.Fatal(err)
	}
	e := engine.New(m)
	if !must(e.Propagate(t.Context()))(t) {
		t.Fatal("propagation failed")
	}
	for i, x := range row {
		if got := slices.Collect(e.Values(x)); !slices.Equal(got, []int{i + 1}) {
			t.Errorf("X%d has %v", i+1, got)
		}
	}
}

func TestBudgetAndContextStopPrecedence(t *testing.T) {
	m := model.New()
	row, class := m.NewVars("x", 1000, model.Range(0, 999)), slices.Collect(model.Range(0, 999).All())
	if err, over := regular.Precedence(t.Context(), m, row, limit.Budget{Memory: 1 << 20}, class), new(limit.Error); !errors.As(err, &over) {
		t.Errorf("on a small budget: %v", err)
	}
	if err := regular.Precedence(conformance.EndAfter(1), m, row, limit.Budget{}, class); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
}
