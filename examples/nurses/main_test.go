package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestRosterKeepsTheRules(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	rows := strings.Fields(out.String())
	if len(rows) != nurses {
		t.Fatalf("got %d rows:\n%s", len(rows), &out)
	}
	broken := regexp.MustCompile(`ND|N{5}|D{6}|(^|[^N])N([^N]|$)|(^|[^D])D([^D]|$)`)
	var columns [28]string
	for _, row := range rows {
		if len(row) != len(columns) || broken.MatchString(row) {
			t.Fatalf("%s breaks the order of shifts", row)
		}
		for d := range row {
			columns[d] += row[d : d+1]
			if rest := strings.Count(row[max(0, d-6):d+1], "."); d >= 6 && (rest < 2 || rest > 3) {
				t.Errorf("%s has %d days off in the week up to day %d", row, rest, d+1)
			}
			if nights := strings.Count(row[max(0, d-13):d+1], "N"); nights > 5 {
				t.Errorf("%s has %d nights in the fortnight up to day %d", row, nights, d+1)
			}
		}
	}
	for d, column := range columns {
		if days := strings.Count(column, "D"); days < 3 || days > 4 || strings.Count(column, "N") != 2 {
			t.Errorf("day %d is staffed %s", d+1, column)
		}
	}
}
