package automata_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata"
	"github.com/automata/automata/limit"
)

// The files in testdata/v1 are as the first release read and wrote them. They never change.
func TestFilesOfFormat1KeepTheirWordsAndCosts(t *testing.T) {
	want, err := os.ReadFile("testdata/v1/words.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{"testdata/v1/rules.grammar", "testdata/v1/automaton.json"} {
		r, err := automata.Load(t.Context(), path, limit.Budget{})
		if err != nil {
			t.Fatal(err)
		}
		a, err := automata.CompileWithCosts(t.Context(), r, limit.Budget{})
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		for w, err := range a.Cheapest(t.Context(), limit.Budget{}) {
			if err != nil {
				t.Fatal(err)
			}
			cost, _ := a.Cost(w)
			fmt.Fprintf(&got, "%s\t# cost %d\n", r.Alphabet.Format(w), cost)
		}
		if diff := cmp.Diff(string(want), got.String()); diff != "" {
			t.Errorf("%s (-want +got):\n%s", path, diff)
		}
	}
}
