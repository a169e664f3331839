package pattern

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/counter"
	"github.com/automata/automata/dfa"
	"github.com/automata/automata/limit"
)

type (
	word  = alphabet.Word
	check = func(w word) bool
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func span(lo, hi int) cfg.Range { return cfg.Range{Min: lo, Max: hi} }

func shortWords(k, n int) []word {
	words := []word{{}}
	for i := 0; i < len(words) && len(words[i]) < n; i++ {
		for s := range alphabet.Symbol(k) {
			words = append(words, append(slices.Clone(words[i]), s))
		}
	}
	return words
}

func count(w word, set alphabet.Set) (n int) {
	for _, s := range w {
		if set.Has(s) {
			n++
		}
	}
	return n
}

// windowsOf lists the windows of w, going round if it is a ring.
func windowsOf(w word, width int, ring bool) (list []word) {
	long := slices.Repeat(w, width+1)
	for i := range w {
		if ring || i+width <= len(w) {
			list = append(list, long[i:i+width])
		}
	}
	return list
}

func cut(w word, r cfg.Range) word {
	from := min(max(r.Min, 1)-1, len(w))
	return w[from:max(from, min(r.Max, len(w)))]
}

func someRotation(line check) check {
	return func(w word) bool { return line(w) || slices.ContainsFunc(windowsOf(w, len(w), true), line) }
}

func sequenceHolds(w word, q Quota, ring bool) bool {
	return !slices.ContainsFunc(windowsOf(w, q.Width, ring), func(v word) bool { return !q.Count.Has(count(v, q.Symbols)) })
}

func stretchHolds(w word, runs []Run, changes []Change, ring bool) bool {
	for _, pair := range windowsOf(w, 2, ring) {
		permits := func(c Change) bool { return c.From.Has(pair[0]) && c.To.Has(pair[1]) }
		if len(changes) > 0 && pair[0] != pair[1] && !slices.ContainsFunc(changes, permits) {
			return false
		}
	}
	for _, r := range runs {
		line := w
		if gap := slices.IndexFunc(w, func(s alphabet.Symbol) bool { return !r.Symbols.Has(s) }); ring && gap >= 0 {
			line = slices.Concat(w[gap:], w[:gap])
		} else if ring && len(w) > 0 {
			if r.Length.Max != cfg.Unbounded {
				return false
			}
			continue
		}
		for i, length := 0, 0; i <= len(line); i++ {
			if i < len(line) && r.Symbols.Has(line[i]) {
				length++
			} else if length > 0 && !r.Length.Has(length) {
				return false
			} else {
				length = 0
			}
		}
	}
	return true
}

// A sample is a pattern with plain checkers for a line and a ring.
type sample struct {
	p          *Pattern
	line, ring check
}

func either(p *Pattern, holds func(w word, ring bool) bool) sample {
	return sample{p, func(w word) bool { return holds(w, false) }, func(w word) bool { return holds(w, true) }}
}

func rotating(p *Pattern, line check) sample { return sample{p, line, someRotation(line)} }

type dice struct {
	*rand.Rand
	symbols *alphabet.Alphabet
}

func (d dice) word(longest int) word {
	w := make(word, d.IntN(longest+1))
	for i := range w {
		w[i] = alphabet.Symbol(d.IntN(d.symbols.Len()))
	}
	return w
}

func (d dice) set() alphabet.Set { return alphabet.SetOf(d.word(3)...) }

func (d dice) span(most int) cfg.Range {
	lo := d.IntN(most + 1)
	if d.IntN(4) == 0 {
		return span(lo, cfg.Unbounded)
	}
	return span(lo, lo+d.IntN(most+1)-d.IntN(8)/7)
}

func (d dice) quota() Quota { return Quota{d.set(), d.span(3), 1 + d.IntN(5)} }

var kinds = map[string]func(d dice) sample{
	"among": func(d dice) sample {
		set, r := d.set(), d.span(3)
		return rotating(Among(set, r), func(w word) bool { return r.Has(count(w, set)) })
	},
	"exactly": func(d dice) sample {
		set, n := d.set(), d.IntN(4)
		return rotating(Exactly(set, n), func(w word) bool { return count(w, set) == n })
	},
	"sum": func(d dice) sample {
		weights, r := []int{d.IntN(7) - 3, d.IntN(4), 0}, d.span(6)
		r.Min = []int{r.Min, r.Min - 5, -cfg.Unbounded}[d.IntN(3)]
		return rotating(Sum(weights[:2], r), func(w word) bool {
			total := 0
			for _, s := range w {
				total += weights[s]
			}
			return r.Has(total)
		})
	},
	"whole window": func(d dice) sample {
		q := d.quota()
		return either(wholeWindow(q.Symbols, q.Count, q.Width), func(w word, ring bool) bool { return sequenceHolds(w, q, ring) })
	},
	"last occurrences": func(d dice) sample {
		q := d.quota()
		return either(lastOccurrences(q.Symbols, q.Count, q.Width), func(w word, ring bool) bool { return sequenceHolds(w, q, ring) })
	},
	"multisequence": func(d dice) sample {
		p, q := d.quota(), d.quota()
		return either(MultiSequence(p, q), func(w word, ring bool) bool { return sequenceHolds(w, p, ring) && sequenceHolds(w, q, ring) })
	},
	"gensequence": func(d dice) sample {
		set, x, y := d.set(), Window{d.span(4), d.span(1)}, Window{d.span(4), d.span(2)}
		return rotating(GenSequence(set, x, y), func(w word) bool {
			return x.Count.Has(count(cut(w, x.Positions), set)) && y.Count.Has(count(cut(w, y.Positions), set))
		})
	},
	"stretch": func(d dice) sample {
		runs := []Run{{d.set(), d.span(2)}, {d.set(), d.span(3)}}[:d.IntN(3)]
		changes := []Change{{d.set(), d.set()}, {d.set(), d.set()}}[:d.IntN(3)]
		return either(Stretch(runs, changes...), func(w word, ring bool) bool { return stretchHolds(w, runs, changes, ring) })
	},
	"contiguity": func(d dice) sample {
		set := d.set()
		return rotating(Contiguity(set), func(w word) bool {
			first := max(slices.IndexFunc(w, set.Has), 0)
			return count(w[first:first+count(w, set)], set) == count(w, set)
		})
	},
	"precedence": func(d dice) sample {
		chains := make([][]alphabet.Symbol, 1+d.IntN(2))
		for i := range chains {
			for _, s := range d.Perm(d.symbols.Len())[d.IntN(2):] {
				chains[i] = append(chains[i], alphabet.Symbol(s))
			}
		}
		return rotating(Precedence(chains...), func(w word) bool {
			for _, chain := range chains {
				for _, pair := range windowsOf(chain, 2, false) {
					if i := slices.Index(w, pair[1]); i >= 0 && !slices.Contains(w[:i], pair[0]) {
						return false
					}
				}
			}
			return true
		})
	},
	"lex": func(d dice) sample {
		order, bound := Order(d.IntN(4)), d.word(4)
		return rotating(Lex(order, bound), func(w word) bool {
			c := slices.Compare(w, bound)
			return []bool{Less: c < 0, AtMost: c <= 0, AtLeast: c >= 0, Greater: c > 0}[order]
		})
	},
	"table": func(d dice) sample {
		rows := []word{d.word(4), d.word(4), d.word(2), d.word(2)}[:d.IntN(5)]
		return rotating(Table(rows...), func(w word) bool {
			return slices.ContainsFunc(rows, func(row word) bool { return slices.Equal(row, w) })
		})
	},
	"cardpath": func(d dice) sample {
		bound, width, r := d.word(3), 1+d.IntN(3), d.span(3)
		return either(CardPath(Lex(Greater, bound), width, r), func(w word, ring bool) bool {
			return r.Has(len(slices.DeleteFunc(windowsOf(w, width, ring), func(v word) bool { return slices.Compare(v, bound) <= 0 })))
		})
	},
	"counter": func(d dice) sample {
		a := must(counter.NGroup(d.symbols, d.set(), d.span(2)))
		return rotating(Counter(a), func(w word) bool { ok, _, _ := a.Check(w); return ok })
	},
}

func agree(t *testing.T, name string, d dice, p *Pattern, holds check) {
	t.Helper()
	longest := 11 - 2*d.symbols.Len()
	whole, err := Compile(t.Context(), p, d.symbols, limit.Budget{})
	if err != nil && !strings.Contains(err.Error(), "both signs") {
		t.Fatalf("%s: %v", name, err)
	}
	var layered []*dfa.Layered
	for n := range longest + 1 {
		layered = append(layered, must(CompileLayered(t.Context(), p, d.symbols, d.symbols.Domains(n), limit.Budget{})))
	}
	domains := []alphabet.Set{d.set(), d.symbols.All(), d.set(), d.symbols.All()}
	narrowed := must(CompileLayered(t.Context(), p, d.symbols, domains, limit.Budget{}))
	for _, w := range shortWords(d.symbols.Len(), longest) {
		want := holds(w)
		if layered[len(w)].Accepts(w) != want || whole != nil && whole.Accepts(w) != want {
			t.Fatalf("%s: %v should give %v; layered gives %v", name, w, want, layered[len(w)].Accepts(w))
		}
		if narrowed.Accepts(w) != (want && len(w) == 4 && domains[0].Has(w[0]) && domains[2].Has(w[2])) {
			t.Fatalf("%s: %v is wrong under domains", name, w)
		}
	}
}

func TestEveryPatternEqualsItsChecker(t *testing.T) {
	for kind, roll := range kinds {
		for seed := range 60 {
			d := dice{rand.New(rand.NewPCG(uint64(seed), 1)), alphabet.Numbers(2 + seed%2)}
			s, at, name := roll(d), d.span(3), fmt.Sprint(kind, " ", seed)
			agree(t, name, d, s.p, s.line)
			agree(t, name+" within", d, s.p.Within(at), func(w word) bool { return s.line(cut(w, at)) })
			agree(t, name+" wrapped", d, s.p.Wrap().Wrap(), s.ring)
		}
	}
}

func TestCombinations(t *testing.T) {
	names := []string{"among", "sum", "last occurrences", "stretch", "table", "lex", "counter"}
	for seed := range 70 {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 2)), alphabet.Numbers(3)}
		x, y, times := kinds[names[seed%7]](d), kinds[names[d.IntN(6)]](d), d.span(2)
		name := fmt.Sprint("seed ", seed)
		agree(t, name, d, All(x.p, Not(y.p)), func(w word) bool { return x.line(w) && !y.line(w) })
		agree(t, name, d, Any(Not(x.p), y.p).Wrap(), func(w word) bool { return !x.ring(w) || y.ring(w) })
		agree(t, name, d, Concat(x.p, Not(y.p)), func(w word) bool {
			for i := range len(w) + 1 {
				if x.line(w[:i]) && !y.line(w[i:]) {
					return true
				}
			}
			return false
		})
		var pieces func(w word, used int) bool
		pieces = func(w word, used int) bool {
			for i := 1; i <= len(w); i++ {
				if x.line(w[:i]) && pieces(w[i:], used+1) {
					return true
				}
			}
			return len(w) == 0 && (times.Has(used) || x.line(nil) && times.Has(max(used, times.Min)))
		}
		agree(t, name, d, Repeat(x.p, times), func(w word) bool { return pieces(w, 0) })
	}
}

func TestBothSequenceAutomataAreOne(t *testing.T) {
	symbols, set := alphabet.Numbers(2), alphabet.SetOf(1)
	for width := 1; width <= 10; width++ {
		for lo := range width + 2 {
			for hi := lo - 1; hi <= width; hi++ {
				x := must(Compile(t.Context(), wholeWindow(set, span(lo, hi), width), symbols, limit.Budget{}))
				if y := must(Compile(t.Context(), lastOccurrences(set, span(lo, hi), width), symbols, limit.Budget{})); !x.Equal(y.Automaton) {
					t.Fatalf("%d..%d in %d: %d states against %d", lo, hi, width, x.States(), y.States())
				}
			}
		}
	}
}

func TestWideWindowsStaySmall(t *testing.T) {
	symbols, set, b := alphabet.Numbers(2), alphabet.SetOf(1), limit.Budget{States: 5000}
	for _, p := range []*Pattern{
		Sequence(set, span(0, 1), 40), Sequence(set, span(39, 40), 40), Sequence(set, span(20, 30), 59), Sequence(set, span(9, 9), 500),
	} {
		if _, err := CompileLayered(t.Context(), p, symbols, symbols.Domains(60), b); err != nil {
			t.Error(err)
		}
	}
}

func TestRefusals(t *testing.T) {
	symbols, set := alphabet.Numbers(2), alphabet.SetOf(1)
	for i, p := range []*Pattern{
		nil, {}, Not(nil), Sequence(set, span(0, 1), 0), CardPath(All(), -1, span(0, 1)), Lex(9, nil), Regular(nil), Counter(nil),
		Precedence([]alphabet.Symbol{0, 0}), Sum([]int{1 << 40}, span(0, 1)), OneOf(alphabet.SetOf(7)), (*Pattern)(nil).Wrap(),
	} {
		if _, err := Compile(t.Context(), p, symbols, limit.Budget{}); err == nil {
			t.Errorf("bad pattern %d compiles", i)
		}
	}
	step := func(s alphabet.Symbol, by int) counter.Transition {
		return counter.Transition{On: alphabet.SetOf(s), Updates: []counter.Update{{Value: counter.Expr{Coefs: []int{1}, Const: by}}}}
	}
	balance := must(counter.New(counter.Definition{
		Alphabet: symbols, States: []string{"q"}, Counters: []counter.Counter{{Name: "c"}},
		Transitions: []counter.Transition{step(0, 1), step(1, -1)},
		Finals:      []counter.Final{{If: []counter.Condition{{Expr: counter.Expr{Coefs: []int{1}}}}}},
	}))
	for _, p := range []*Pattern{Sum([]int{1, -1}, span(0, 0)), Counter(balance)} {
		if _, err := Compile(t.Context(), p, symbols, limit.Budget{}); !errors.Is(err, ErrNeedsLength) {
			t.Errorf("got %v, want ErrNeedsLength", err)
		}
	}
	var reached *limit.Error
	if _, err := Compile(t.Context(), Sequence(set, span(20, 20), 40), symbols, limit.Budget{States: 1000}); !errors.As(err, &reached) {
		t.Errorf("got %v, want a limit", err)
	}
	deep := Contiguity(set)
	for range 100_000 {
		deep = Not(deep)
	}
	if _, err := Compile(t.Context(), deep, symbols, limit.Budget{}); !errors.As(err, &reached) || reached.Kind != limit.Nesting {
		t.Errorf("got %v, want the limit on nesting", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Compile(ctx, Contiguity(set), symbols, limit.Budget{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}
