package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/automata/automata/examples/internal/puzzle"
	"github.com/automata/automata/internal/corpus"
)

func solve(t *testing.T, path string) string {
	t.Helper()
	var out strings.Builder
	if err := puzzle.Solve(t.Context(), &out, path, build); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestSolution(t *testing.T) {
	const want = ".##.##.\n#######\n#######\n.#####.\n..###..\n...#...\nfailures=0 "
	if got := solve(t, "testdata/heart.dzn"); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

// Every domain-consistent propagator walks the same tree as Gecode.
func TestFailuresAreGecodes(t *testing.T) {
	for _, row := range corpus.Rows(t, "puzzles", "expected.csv") {
		if strings.HasPrefix(row["file"], "pentominoes") {
			continue
		}
		want := "\nfailures=" + row["failures_to_first_solution"] + " seconds="
		if got := solve(t, corpus.Path(t, "puzzles", row["file"])); !strings.Contains(got, want) {
			t.Errorf("%s: got\n%swant%s", row["file"], got, want)
		}
	}
}

func TestBadFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bad.dzn")
	for file, want := range map[string]string{
		"X = 2; Y = 1; maxlen = 1; rows = [1]; cols = [1, 1];": "no solution",
		"X = 2; Y = 1; maxlen = 1; rows = [1]; cols = [1];":    "cols has 1 numbers, not 2",
		"X = 1; Y = 1; maxlen = 1; rows = [1]; cols = [2];":    "column 1: the clue has 2",
		"X = 1000000000; Y = 1; maxlen = 1;":                   "X is 1000000000",
	} {
		if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := puzzle.Solve(t.Context(), new(strings.Builder), path, build); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want an error with %q", file, err, want)
		}
	}
}
