// Package solvertest runs outside solvers for tests, and checks a format against
// brute force on random models.
package solvertest

import (
	"bytes"
	"context"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/automata/automata/internal/corpus"
)

// Run writes text to a file with the given name in a new folder, and runs a program
// there. It returns the folder and the output. Exit codes differ too much to check.
func Run(t testing.TB, file, text, program string, args ...string) (dir, output string) {
	t.Helper()
	path, dir := corpus.Program(t, program), t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	var out, messages bytes.Buffer
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &messages
	if err := cmd.Run(); err != nil && messages.Len() > 0 {
		t.Fatalf("%s: %v\n%s%s\non:\n%.3000s", program, err, &out, &messages, text)
	}
	return dir, out.String()
}

// An Answer is a solution, by the names of the variables in the file.
type Answer struct {
	Values    map[string]int
	Objective int
}

// Competition solves a DIMACS or OPB file with a program that answers as in the SAT
// competitions. It returns nil if there is no solution.
func Competition(t testing.TB, program, file, text string) *Answer {
	t.Helper()
	args := []string{file}
	if program == "clasp" {
		args = append(args, "--quiet=1")
	}
	_, out := Run(t, file, text, program, args...)
	answer, status := &Answer{Values: map[string]int{}}, ""
	for line := range strings.Lines(out) {
		switch kind, rest, _ := strings.Cut(strings.TrimSpace(line), " "); kind {
		case "s":
			status = rest
		case "v":
			for literal := range strings.FieldsSeq(rest) {
				if !strings.HasPrefix(literal, "-") {
					answer.Values[literal] = 1
				}
			}
		}
	}
	if status == "UNSATISFIABLE" {
		return nil
	}
	objective := regexp.MustCompile(`(?m)^min: (.*);`).FindStringSubmatch(text)
	if status != "OPTIMUM FOUND" && (status != "SATISFIABLE" || objective != nil) {
		t.Fatalf("%s answered:\n%s\non:\n%.3000s", program, out, text)
	}
	if objective != nil {
		for terms := strings.Fields(objective[1]); len(terms) > 0; terms = terms[2:] {
			answer.Objective += Number(t, terms[0]) * answer.Values[terms[1]]
		}
	}
	return answer
}

// CBC solves an LP file. It returns nil if there is no solution.
func CBC(t testing.TB, text string) *Answer {
	t.Helper()
	dir, out := Run(t, "p.lp", text, "cbc", "p.lp", "solve", "solution", "p.sol")
	data, err := os.ReadFile(filepath.Join(dir, "p.sol"))
	status, columns, _ := strings.Cut(string(data), "\n")
	if strings.Contains(strings.ToLower(status), "infeasible") {
		return nil
	}
	objective, ok := strings.CutPrefix(status, "Optimal - objective value ")
	if err != nil || !ok || strings.Contains(out, "###") {
		t.Fatalf("cbc answered:\n%s%s\non:\n%.3000s", out, data, text)
	}
	answer := &Answer{map[string]int{}, Number(t, objective)}
	for line := range strings.Lines(columns) {
		fields := strings.Fields(line)
		answer.Values[fields[1]] = Number(t, fields[2])
	}
	return answer
}

// MiniZinc returns what Gecode prints for each solution. The search must be complete.
func MiniZinc(t testing.TB, text string) []string {
	t.Helper()
	_, out := Run(t, "p.mzn", text, "minizinc", "--solver", "gecode", "--all-solutions", "p.mzn")
	solutions := strings.Split(out, "----------\n")
	last := len(solutions) - 1
	if end := strings.TrimSpace(solutions[last]); end != "==========" && end != "=====UNSATISFIABLE=====" {
		t.Fatalf("minizinc answered:\n%s\non:\n%.3000s", out, text)
	}
	return solutions[:last]
}

// Number reads a solver's number, and rounds it.
func Number(t testing.TB, text string) int {
	t.Helper()
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		t.Fatal(err)
	}
	return int(math.Round(v))
}
