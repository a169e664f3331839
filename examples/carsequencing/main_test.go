package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// extend writes every way to finish line with the cars left, by plain enumeration.
func extend(out *strings.Builder, line, left []int) {
	for _, s := range stations {
		fitted := 0
		for _, class := range line[max(0, len(line)-s.run):] {
			if s.classes.Contains(class) {
				fitted++
			}
		}
		if fitted > s.most {
			return
		}
	}
	if slices.Max(left) == 0 {
		fmt.Fprintln(out, line)
	}
	for class := range left {
		if left[class] > 0 {
			left[class]--
			extend(out, append(line, class), left)
			left[class]++
		}
	}
}

func TestEveryLineIsFound(t *testing.T) {
	var got, want strings.Builder
	if err := run(t.Context(), &got); err != nil {
		t.Fatal(err)
	}
	extend(&want, nil, slices.Clone(orders))
	if got.String() != want.String() || want.Len() == 0 {
		t.Errorf("got\n%swant\n%s", &got, &want)
	}
}
