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
	const want = "BBB\nBAB\nAAC\nAAC\nCCC\nfailures="
	if got := solve(t, "testdata/small.dzn"); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

// Every domain-consistent propagator walks the same tree as Gecode.
func TestFailuresAreGecodes(t *testing.T) {
	for _, row := range corpus.Rows(t, "puzzles", "expected.csv") {
		if !strings.HasPrefix(row["file"], "pentominoes") {
			continue
		}
		want := "\nfailures=" + row["failures_to_first_solution"] + " seconds="
		if got := solve(t, corpus.Path(t, "puzzles", row["file"])); !strings.Contains(got, want) {
			t.Errorf("%s: got\n%swant%s", row["file"], got, want)
		}
	}
}

func TestBadFiles(t *testing.T) {
	const board = "width = 2; height = 1; filled = 1; ntiles = 1; "
	path := filepath.Join(t.TempDir(), "bad.dzn")
	for file, want := range map[string]string{
		board + "tiles = [1, 2, 1, 1, 0]; dfa = [0, 1];":          "no solution",
		board + "tiles = [1, 2, 1, 1, 0]; dfa = [1, 2];":          "tile 1: element 2 of dfa is 2",
		board + "tiles = [1000000000, 2, 1, 1, 0]; dfa = [1, 1];": "no table of 1000000000 states",
		board + "tiles = [1, 2, 1, 2, 0]; dfa = [1, 1];":          "final states 1 to 2",
		board: "tiles is missing",
	} {
		if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := puzzle.Solve(t.Context(), new(strings.Builder), path, build); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want an error with %q", file, err, want)
		}
	}
}
