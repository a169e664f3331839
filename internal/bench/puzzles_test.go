package bench

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/automata/automata/internal/corpus"
)

// puzzleModels gives Gecode the automata and the branching of each example.
var puzzleModels = map[string]string{
	"nonogram": `
include "regular.mzn";
int: X; int: Y; int: maxlen;
array[1..Y, 1..maxlen] of int: rows;
array[1..X, 1..maxlen] of int: cols;
array[1..Y, 1..X] of var 1..2: cell;
predicate line(array[int] of var int: x, array[int] of int: clue) = let {
  array[int] of int: c = if sum(v in clue)(v = 1) = 0 then [0] else [0] ++ [v | v in clue where v >= 0] ++ [0] endif;
  int: n = length(c);
} in regular(x, n, 2, array2d(1..n, 1..2, [
  if q < n /\ c[min(q + 1, n)] = s then q + 1 elseif s = 0 /\ c[q] = 0 then q else 0 endif | q in 1..n, s in 0..1
]), 1, max(n - 1, 1)..n);
constraint forall(y in 1..Y)(line(row(cell, y), row(rows, y)));
constraint forall(x in 1..X)(line(col(cell, x), row(cols, x)));
solve :: int_search(array1d(cell), input_order, indomain_max) satisfy;
`,
	"pentomino": `
include "regular.mzn";
int: width; int: height; int: filled; int: ntiles; int: size;
array[1..ntiles, 1..5] of int: tiles;
array[1..size] of int: dfa;
array[1..width * height] of var filled..ntiles + 1: board;
constraint forall(i in index_set(board))(
  if i mod width = 0 then board[i] = ntiles + 1 else board[i] != ntiles + 1 endif);
constraint forall(t in 1..ntiles)(let { int: q = tiles[t, 1]; int: s = tiles[t, 2] } in
  regular(board, q, s, array2d(1..q, 1..s, [dfa[tiles[t, 5] + i] | i in 1..q * s]), 1, tiles[t, 3]..tiles[t, 4]));
solve :: int_search(board, input_order, indomain_min) satisfy;
`,
}

// BenchmarkPuzzles runs the examples and fzn-gecode in turn on each puzzle, checks
// that both walk the same tree, and reports how many times as fast ours is. Our
// time includes building the automata and posting; Gecode's is its search alone.
// Each side counts its fastest run.
func BenchmarkPuzzles(b *testing.B) {
	rows := corpus.Rows(b, "puzzles", "expected.csv")
	minizinc, gecode := corpus.Program(b, "minizinc"), corpus.Program(b, "fzn-gecode")
	dir := b.TempDir()
	for name, text := range puzzleModels {
		puzzleRun(b, "go", "build", "-o", dir, "../../examples/"+name)
		if err := os.WriteFile(filepath.Join(dir, name+".mzn"), []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	var ratios []float64
	for _, row := range rows {
		example, data := filepath.Join(dir, "nonogram"), corpus.Path(b, "puzzles", row["file"])
		if strings.HasPrefix(row["file"], "pentominoes") {
			example = filepath.Join(dir, "pentomino")
		}
		b.Run(strings.TrimSuffix(row["file"], ".dzn"), func(b *testing.B) {
			flat, failures := filepath.Join(dir, "puzzle.fzn"), row["failures_to_first_solution"]
			puzzleRun(b, minizinc, "-c", "--solver", "gecode", "--no-output-ozn", "-o", flat, example+".mzn", data)
			ours, theirs := math.Inf(1), math.Inf(1)
			for b.Loop() {
				ours = min(ours, puzzleSeconds(b, puzzleRun(b, example, data), "seconds", failures))
				theirs = min(theirs, puzzleSeconds(b, puzzleRun(b, gecode, "-s", flat), "solveTime", failures))
			}
			ratios = append(ratios, theirs/ours)
			b.ReportMetric(ours*1e9, "ns/op")
			b.ReportMetric(theirs*1e9, "gecode-ns/op")
			b.ReportMetric(theirs/ours, "x-gecode")
		})
	}
	b.Run("all", func(b *testing.B) {
		if len(ratios) == 0 {
			b.Skip("no puzzle was run")
		}
		logSum, worst := 0.0, math.Inf(1)
		for _, ratio := range ratios {
			logSum, worst = logSum+math.Log(ratio), min(worst, ratio)
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(math.Exp(logSum/float64(len(ratios))), "geomean-x-gecode")
		b.ReportMetric(worst, "worst-x-gecode")
	})
}

func puzzleRun(b *testing.B, program string, args ...string) string {
	b.Helper()
	out, err := exec.CommandContext(b.Context(), program, args...).CombinedOutput()
	if err != nil {
		b.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

// puzzleSeconds reads a time from a solver's output, which must show the failures.
func puzzleSeconds(b *testing.B, out, key, failures string) float64 {
	b.Helper()
	match := regexp.MustCompile(key + `=(\S+)`).FindStringSubmatch(out)
	if match == nil || !regexp.MustCompile(`failures=`+failures+`\b`).MatchString(out) {
		b.Fatalf("want %s and failures=%s in:\n%s", key, failures, out)
	}
	seconds, err := strconv.ParseFloat(match[1], 64)
	if err != nil {
		b.Fatal(err)
	}
	return seconds
}
