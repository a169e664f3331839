package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/automata/automata/internal/corpus"
)

func TestFailures(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, 6, -1); err != nil {
		t.Fatal(err)
	}
	// The clique tries all 5! orders. An interval of five holes, or a matching, fails at once.
	for _, want := range []string{"clique   failures=120\n", "HI_5     failures=1\n", "matching failures=1\n"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("got\n%swithout %q", &out, want)
		}
	}
	if err := run(t.Context(), &out, 1, -1); err == nil {
		t.Error("one pigeon was accepted")
	}
}

func TestClaspRefutesTheOPB(t *testing.T) {
	for width := range 3 {
		var problem strings.Builder
		if err := run(t.Context(), &problem, 5, width); err != nil {
			t.Fatal(err)
		}
		clasp := exec.CommandContext(t.Context(), corpus.Program(t, "clasp"))
		clasp.Stdin = strings.NewReader(problem.String())
		// The exit status is the answer, and never 0.
		if out, err := clasp.CombinedOutput(); !strings.Contains(string(out), "s UNSATISFIABLE") {
			t.Errorf("width %d: %v\n%s", width, err, out)
		}
	}
}
