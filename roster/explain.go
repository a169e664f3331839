package roster

import (
	"context"
	"fmt"
	"slices"

	"github.com/automata/automata/internal/cover"
	"github.com/automata/automata/limit"
)

// explainEffort holds the search for an explanation to a second or two.
const explainEffort = 150

// plainReasons returns the reasons for having no roster that no head count cures:
// a group with no words, and demand that no word serves.
func (t *task) plainReasons() (reasons []string) {
	for _, g := range t.source.Groups {
		if g.Words.IsEmpty() && (g.Min > 0 || len(t.Groups) == 0 && t.Under == cover.Hard && slices.ContainsFunc(t.Demand, positive)) {
			reasons = append(reasons, fmt.Sprintf("the rules of %s allow no word", g.Name))
		}
	}
	if t.Under != cover.Hard || len(reasons) > 0 {
		return reasons
	}
	d := t.source.Demand
	unserved := slices.Clone(t.Demand)
	for _, g := range t.source.Groups {
		for i, domain := range g.Words.Domains() {
			for s := range domain.All() {
				if k := slices.Index(d.Symbols, g.Words.Alphabet().Name(s)); k >= 0 {
					unserved[k*t.Length+i] = 0
				}
			}
		}
	}
	for k, name := range d.Symbols {
		column := unserved[k*t.Length:][:t.Length]
		first := slices.IndexFunc(column, positive)
		if first < 0 {
			continue
		}
		reason := fmt.Sprintf("%s needs %s on %q, but the rules let nobody work it then", d.place(first), people(column[first]), name)
		if more := len(slices.DeleteFunc(column[first+1:], func(v int) bool { return v == 0 })); more > 0 {
			reason += fmt.Sprintf("; the same goes for %d more of its positions", more)
		}
		reasons = append(reasons, reason)
	}
	return reasons
}

func positive(v int) bool { return v > 0 }

// headReasons explains a problem that has no roster and no plain reason. Enough
// people could meet its demand, so the head counts are at fault.
func (t *task) headReasons(ctx context.Context, b limit.Budget) (reasons []string) {
	d := t.source.Demand
	staff, total, peak, busiest := 0, 0, 0, 0
	for _, g := range t.source.Groups {
		if !g.Words.IsEmpty() {
			staff += min(g.Max, Unlimited-staff)
		}
	}
	for i, row := range d.People {
		sum := 0
		for _, want := range row {
			sum += want
		}
		if total += sum; sum > peak {
			peak, busiest = sum, i
		}
	}
	if peak > staff {
		reasons = append(reasons, fmt.Sprintf("%s needs %s at once, and the head count is %d", d.place(busiest), people(peak), staff))
	}
	// Lift the limit on each group in turn, and ask how small it can then be.
	for g := range t.Groups {
		q := cover.Problem{Length: t.Length, Demand: t.Demand, Under: cover.Hard, Groups: slices.Clone(t.Groups), Effort: explainEffort}
		for h := range q.Groups {
			q.Groups[h].Min, q.Groups[h].Words = 0, q.Groups[h].Words.WithoutCosts()
		}
		words, err := perPerson(t.Groups[g].Words)
		if err != nil {
			continue
		}
		q.Groups[g].Words, q.Groups[g].Max = words, total
		r, err := cover.Solve(ctx, &q, nil, b)
		if err != nil || !r.Found {
			continue
		}
		group := t.source.Groups[t.origin[g]]
		least := max(int(r.Bound), group.Max+1)
		need := people(least)
		if least < int(r.Cost) {
			need = fmt.Sprintf("from %d to %d people", least, r.Cost)
		}
		if len(t.source.Groups) > 1 {
			reasons = append(reasons, fmt.Sprintf("with the other groups as they are, %s would need %s, not %d", group.Name, need, group.Max))
		} else {
			reasons = append(reasons, fmt.Sprintf("the head count of %d is too small: the demand takes %s", group.Max, need))
		}
	}
	if len(reasons) == 0 {
		reasons = []string{"the head counts are too small for the demand"}
	}
	return reasons
}
