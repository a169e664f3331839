package main

import (
	"strings"
	"testing"
)

func TestFewestQueensCoverTheBoard(t *testing.T) {
	for i, fewest := range []int{1, 1, 1, 2, 3, 3} { // OEIS A075458
		n := i + 1
		var out strings.Builder
		if err := run(t.Context(), &out, n); err != nil {
			t.Fatal(err)
		}
		board := strings.ReplaceAll(out.String(), "\n", "")
		if len(board) != n*n || strings.Count(board, "Q") != fewest {
			t.Fatalf("want %d queens on a side of %d, got\n%s", fewest, n, &out)
		}
		for square := range board {
			covered := false
			for from := range lines(n, square).All() {
				covered = covered || board[from] == 'Q'
			}
			if !covered {
				t.Errorf("square %d is not covered in\n%s", square, &out)
			}
		}
	}
	if err := run(t.Context(), new(strings.Builder), 0); err == nil {
		t.Error("a side of 0 was accepted")
	}
}
