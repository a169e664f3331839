package bench

import (
	"bytes"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"testing"

	"github.com/automata/automata/counting"
	"github.com/automata/automata/engine"
	"github.com/automata/automata/format/opb"
	"github.com/automata/automata/internal/corpus"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/model"
)

var claspConflicts = regexp.MustCompile(`Conflicts\s*:\s*(\d+)`)

// The widths that stand for a clique: as disequalities, which OPB writes as big-M
// pairs, and as the papers' BI, with a clause for each pair and value.
const (
	pigeonClique = -1
	pigeonBI     = 0
)

// refutePigeons has clasp refute n pigeons in n-1 holes under HI_width, or under a
// clique. It gives up after 200,000 conflicts.
func refutePigeons(tb testing.TB, n, width int) (refuted bool, conflicts int) {
	m := model.New()
	holes := m.NewVars("hole", n, model.Range(1, n-1))
	method := counting.MaxWidth(width)
	if width == pigeonClique {
		method = counting.Using(counting.Clique)
	}
	if width == pigeonBI {
		for i, x := range holes {
			for _, y := range holes[:i] {
				for v := range m.Domain(x).All() {
					m.Add(model.Clause{m.Equal(x, v).Not(), m.Equal(y, v).Not()})
				}
			}
		}
	} else if err := counting.AllDifferent(holes).Decompose(tb.Context(), m, limit.Budget{}, method); err != nil {
		tb.Fatal(err)
	}
	var text bytes.Buffer
	if err := orPanic(opb.Encode(tb.Context(), m, holes, limit.Budget{})).Write(&text); err != nil {
		tb.Fatal(err)
	}
	clasp := exec.CommandContext(tb.Context(), corpus.Program(tb, "clasp"), "--stats", "--solve-limit=200000")
	clasp.Stdin = &text
	out, err := clasp.CombinedOutput() // the exit status is the answer
	match := claspConflicts.FindSubmatch(out)
	if match == nil || bytes.Contains(out, []byte("s SATISFIABLE")) {
		tb.Fatalf("clasp: %v\n%s", err, out)
	}
	return bytes.Contains(out, []byte("s UNSATISFIABLE")), orPanic(strconv.Atoi(string(match[1])))
}

// BenchmarkPigeonholes repeats the thesis's Table 6.2, with clasp for MiniSat+.
func BenchmarkPigeonholes(b *testing.B) {
	for n := 5; n <= 19; n += 2 {
		for _, width := range []int{pigeonClique, pigeonBI, 1, 3, 5, 7, 9} {
			if width >= n-1 {
				continue
			}
			name := fmt.Sprintf("n=%d/HI_%d", n, width)
			if clique, ok := map[int]string{pigeonClique: "Clique", pigeonBI: "BI"}[width]; ok {
				name = fmt.Sprintf("n=%d/%s", n, clique)
			}
			b.Run(name, func(b *testing.B) {
				refuted, conflicts := false, 0
				for b.Loop() {
					refuted, conflicts = refutePigeons(b, n, width)
				}
				if refuted {
					b.ReportMetric(float64(conflicts), "conflicts")
				} else {
					b.ReportMetric(float64(conflicts), "conflicts-then-gave-up")
				}
			})
		}
	}
}

func TestWideIntervalsShortenPigeonholeProofs(t *testing.T) {
	byClique, many := refutePigeons(t, 8, pigeonClique)
	byIntervals, few := refutePigeons(t, 8, 5)
	if !byClique || !byIntervals || 10*few > many {
		t.Errorf("clique: refuted=%t in %d conflicts; HI_5: refuted=%t in %d", byClique, many, byIntervals, few)
	}
}

// dominate searches for so many queens that cover a board of side n, with the model
// and orders of the thesis's §6.9.5.1.
func dominate(tb testing.TB, n, queens int, method counting.Method) (found bool, failures int) {
	m := model.New()
	e := engine.New(m)
	covers := make([]model.Var, n*n)
	for square := range covers {
		var from []int
		for other := range covers {
			down, across := other/n-square/n, other%n-square%n
			if down == 0 || across == 0 || down == across || down == -across {
				from = append(from, other)
			}
		}
		covers[square] = m.NewVar(fmt.Sprint("square", square), model.Values(from...))
	}
	if err := counting.AtMostNValue(covers, m.Const(queens)).Post(tb.Context(), e, limit.Budget{}, counting.Using(method)); err != nil {
		tb.Fatal(err)
	}
	for squares, err := range e.Solutions(tb.Context(), engine.Search{VarOrder: engine.FirstFail}) {
		if err != nil || model.Values(squares...).Size() > queens {
			tb.Fatalf("%v: got %v, %v", method, squares, err)
		}
		return true, e.Stats().Failures
	}
	return false, e.Stats().Failures
}

// BenchmarkQueens repeats Table 6.5, and shows that one queen fewer is too few.
func BenchmarkQueens(b *testing.B) {
	for _, board := range []struct{ n, fewest int }{{5, 3}, {6, 3}, {7, 4}} {
		for _, queens := range []int{board.fewest, board.fewest - 1} {
			for _, method := range []counting.Method{counting.Occurrences, counting.BoundsIntervals, counting.RangeIntervals} {
				if board.n == 7 && method == counting.RangeIntervals {
					continue // it takes minutes
				}
				b.Run(fmt.Sprintf("n=%d/queens=%d/%v", board.n, queens, method), func(b *testing.B) {
					found, failures := false, 0
					for b.Loop() {
						found, failures = dominate(b, board.n, queens, method)
					}
					if found != (queens == board.fewest) {
						b.Fatalf("found=%t", found)
					}
					b.ReportMetric(float64(failures), "backtracks")
				})
			}
		}
	}
}

// BenchmarkAllDifferent finds every way to place ten queens that do not attack each
// other, with one constraint on the ranks and one on each kind of diagonal.
func BenchmarkAllDifferent(b *testing.B) {
	const n, placements = 10, 724 // OEIS A000170
	for _, method := range []counting.Method{counting.Matching, counting.HallIntervals, counting.Clique} {
		b.Run(method.String(), func(b *testing.B) {
			b.ReportAllocs()
			var stats engine.Stats
			for b.Loop() {
				m := model.New()
				e := engine.New(m)
				ranks := m.NewVars("rank", n, model.Range(0, n-1))
				for slope := -1; slope <= 1; slope++ {
					lines := m.NewVars("", n, model.Range(-n, 2*n))
					for file, rank := range ranks {
						var pairs []int
						for v := range n {
							pairs = append(pairs, v, v+slope*file)
						}
						m.Add(model.Table{Vars: []model.Var{rank, lines[file]}, Tuples: pairs})
					}
					if err := counting.AllDifferent(lines).Post(b.Context(), e, limit.Budget{}, counting.Using(method)); err != nil {
						b.Fatal(err)
					}
				}
				for _, err := range e.Solutions(b.Context(), engine.Search{}) {
					if err != nil {
						b.Fatal(err)
					}
				}
				if stats = e.Stats(); stats.Solutions != placements {
					b.Fatalf("found %d placements", stats.Solutions)
				}
			}
			b.ReportMetric(float64(stats.Failures), "backtracks")
		})
	}
}
