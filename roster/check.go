package roster

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/budget"
)

// A Shift is the word that one person works.
type Shift struct {
	Group int // an index into the problem's groups
	Word  alphabet.Word
}

// A Roster is shifts that have passed Check. It refers to its problem, which must
// not change.
type Roster struct {
	problem *Problem
	shifts  []Shift
	wages   []int64 // by shift
	cover   [][]int // as Demand.People
	cost    int64

	missing, extra int
}

// Check returns the roster of these shifts, or an error that names a word, head
// count or demand that is wrong. It shares no code with the solvers: it runs each
// word through its automaton and counts the cover by name.
func Check(p *Problem, shifts []Shift) (*Roster, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	d := p.Demand
	r := &Roster{problem: p, shifts: slices.Clone(shifts)}
	for range d.People {
		r.cover = append(r.cover, make([]int, len(d.Symbols)))
	}
	heads, countsHeads := make([]int, len(p.Groups)), p.countsHeads()
	for k, s := range shifts {
		wage, err := r.wage(k)
		if err != nil {
			return nil, err
		}
		if countsHeads {
			wage = 1
		}
		r.wages = append(r.wages, wage)
		if err := r.charge(wage, 1); err != nil {
			return nil, err
		}
		heads[s.Group]++
		for i, name := range r.Spell(k) {
			if column := slices.Index(d.Symbols, name); column >= 0 {
				r.cover[i][column]++
			}
		}
	}
	for g, group := range p.Groups {
		if heads[g] < group.Min || heads[g] > group.Max {
			return nil, fmt.Errorf("the group %q cannot have %s", group.Name, people(heads[g]))
		}
	}
	for i, row := range d.People {
		for k, want := range row {
			have := r.cover[i][k]
			if have < want && p.UnderCost == 0 {
				return nil, fmt.Errorf("%s needs %s on %q, and has %d", d.place(i), people(want), d.Symbols[k], have)
			}
			r.missing, r.extra = r.missing+max(want-have, 0), r.extra+max(have-want, 0)
		}
	}
	if err := cmp.Or(r.charge(p.UnderCost, r.missing), r.charge(p.OverCost, r.extra)); err != nil {
		return nil, err
	}
	return r, nil
}

// wage returns the cost of shift k, given those before it.
func (r *Roster) wage(k int) (int64, error) {
	s := r.shifts[k]
	if s.Group < 0 || s.Group >= len(r.problem.Groups) {
		return 0, fmt.Errorf("person %d is in no group", k+1)
	}
	if k > 0 && s.Group == r.shifts[k-1].Group && slices.Equal(s.Word, r.shifts[k-1].Word) {
		return r.wages[k-1], nil
	}
	g := r.problem.Groups[s.Group]
	cost, ok := g.Words.Cost(s.Word)
	if !ok {
		return 0, fmt.Errorf("the word of person %d breaks the rules of %q", k+1, g.Name)
	}
	return cost, nil
}

func (r *Roster) charge(price int64, count int) error {
	if err := budget.CheckCosts(price, price, count); err != nil {
		return err
	}
	var err error
	r.cost, err = budget.AddCosts(r.cost, price*int64(count))
	return err
}

// Cost returns the cost of the words and the penalties.
func (r *Roster) Cost() int64 { return r.cost }

// Shifts returns a shift for each person. The caller must not change them.
func (r *Roster) Shifts() []Shift { return r.shifts }

// Spell returns the name of each symbol of shift k.
func (r *Roster) Spell(k int) []string {
	s := r.shifts[k]
	return r.problem.Groups[s.Group].Words.Alphabet().Spell(s.Word)
}

// Cover returns how many people each symbol of the demand has, by position and
// then by symbol. The caller must not change it.
func (r *Roster) Cover() [][]int { return r.cover }

// Misfit returns how many people are missing and how many are too many, each added
// up over the positions and the symbols of the demand.
func (r *Roster) Misfit() (under, over int) { return r.missing, r.extra }

// shifts turns a solver's words into shifts: by group, early starters first, and
// without anyone whose absence costs nothing.
func (t *task) shifts(words [][]alphabet.Word) []Shift {
	have := make([]int, len(t.Demand))
	serve := func(g int, w alphabet.Word, change int) {
		for i, s := range w {
			if cell := t.Cell(g, i, s); cell >= 0 {
				have[cell] += change
			}
		}
	}
	for g := range words {
		for _, w := range words[g] {
			serve(g, w, 1)
		}
	}
	var shifts []Shift
	for g, group := range t.Groups {
		start := func(w alphabet.Word) int {
			return slices.IndexFunc(w, func(s alphabet.Symbol) bool { return group.Tasks[s] >= 0 })
		}
		sorted, heads := slices.Clone(words[g]), len(words[g])
		slices.SortFunc(sorted, func(v, w alphabet.Word) int { return cmp.Or(start(v)-start(w), slices.Compare(v, w)) })
		for _, w := range sorted {
			if heads > group.Min && t.needless(g, w, have) {
				serve(g, w, -1)
				heads--
				continue
			}
			shifts = append(shifts, Shift{t.origin[g], w})
		}
	}
	return shifts
}

// needless reports whether a word only adds to the excess, and earns nothing by it.
func (t *task) needless(g int, w alphabet.Word, have []int) bool {
	var penalty int64
	for i, s := range w {
		if cell := t.Cell(g, i, s); cell >= 0 {
			if have[cell] <= t.Demand[cell] {
				return false
			}
			penalty += t.Over
		}
	}
	wage, _ := t.Groups[g].Words.Cost(w)
	return wage+penalty >= 0
}

func people(n int) string {
	if n == 1 {
		return "1 person"
	}
	return fmt.Sprintf("%d people", n)
}
