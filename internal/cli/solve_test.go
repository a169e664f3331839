package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata/internal/corpus"
)

const (
	deskRules  = "Day -> off* desk{3,4} off*\ncost 1: desk\n"
	deskDemand = "hour;Desk\n9;1\n10;1\n11;1,5\n12;2\n13;1\n14;1\n"
)

type rosterAnswer struct {
	Status      string
	Cost, Bound *int
	Roster      [][]string
	Groups      []string
	Under       int
}

func solveDesk(t *testing.T, args ...string) result {
	t.Helper()
	return run(t, deskDemand, append([]string{"solve", tempFile(t, "desk.grammar", deskRules), "--demand", "-"}, args...)...)
}

func TestSolveWithEachSolver(t *testing.T) {
	eight := 8
	want := rosterAnswer{Status: "optimal", Cost: &eight, Bound: &eight, Groups: []string{"desk", "desk"},
		Roster: [][]string{strings.Fields("desk desk desk desk off off"), strings.Fields("off off desk desk desk desk")}}
	for _, flags := range []string{"embedded", "cp", "cp --using grammar", "cp --using weighted", "cbc"} {
		t.Run(flags, func(t *testing.T) {
			if flags == "cbc" {
				corpus.Program(t, "cbc")
			}
			r := solveDesk(t, strings.Fields("--json --staff 2 --solver "+flags)...).want(t, 0, "1,5 is rounded up")
			if diff := cmp.Diff(want, decode[rosterAnswer](t, r)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestSolveShortOfStaff(t *testing.T) {
	r := solveDesk(t, "--staff", "1", "--json").want(t, 1, "the demand takes 2 people")
	if got := decode[rosterAnswer](t, r); got.Status != "infeasible" || got.Cost != nil || got.Bound != nil {
		t.Errorf("%+v", got)
	}
	solveDesk(t, "--staff", "1", "--under-cost", "10").want(t, 0, "optimal: cost 44, staff 1, short 4")
	solveDesk(t, "--staff", "3", "--over-cost", "10").want(t, 0, "optimal: cost 19, staff 3, extra 1")
}

func TestSolveGroups(t *testing.T) {
	temps := tempFile(t, "temp.grammar", "Day -> home* desk{2} home*\ncost 2: desk\n")
	solveDesk(t, temps, "--staff", "1,any").want(t, 0, "desk 1", "temp 2", "optimal: cost 12, staff 3")
	solveDesk(t, temps, "--staff", "1").want(t, 2, "one head count for each rule file")
	solveDesk(t, tempFile(t, "a.grammar", "length 5\n"+deskRules)).want(t, 2, "has 6 rows, but the rules have 5")
}

func TestSolveWritesFiles(t *testing.T) {
	for name, want := range map[string]string{
		"r.csv": "person,cost,9,10,11,12,13,14\n", "r.svg": "<svg ", "r.json": `{"status":"optimal"`, "r.txt": "desk needed  112211",
	} {
		path := filepath.Join(t.TempDir(), name)
		solveDesk(t, "-o", path).want(t, 0, "optimal: cost 8")
		if data, err := os.ReadFile(path); err != nil || !strings.Contains(string(data), want) {
			t.Errorf("%s: %v\n%s", name, err, data)
		}
	}
}

func TestSolveExportsTheProblem(t *testing.T) {
	for _, c := range []struct{ format, command, optimum string }{
		{"lp", "cbc FILE solve", `Objective value: +19\.0`},
		{"opb", "clasp FILE", `(?s)OPTIMUM FOUND.*Optimization +: 19\n`},
		{"mzn", "minizinc --solver gecode FILE", `(?s)cost\S* = 19\n.*==========`},
	} {
		t.Run(c.format, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "desk."+c.format)
			solveDesk(t, "--staff", "3..", "--over-cost", "10", "--under-cost", "20", "-o", path).want(t, 0)
			args := strings.Fields(c.command)
			for k := range args {
				args[k] = strings.ReplaceAll(args[k], "FILE", path)
			}
			out, err := exec.CommandContext(t.Context(), corpus.Program(t, args[0]), args[1:]...).Output()
			if !regexp.MustCompile(c.optimum).Match(out) {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

func TestSolveAtALimit(t *testing.T) {
	r := run(t, "", "solve", "../../examples/day.grammar", "--demand", "../../examples/demand.csv", "--max-states", "100", "--json").want(t, 3)
	if got := decode[rosterAnswer](t, r); got.Status != "unknown" {
		t.Errorf("%+v", got)
	}
}

func TestSolveRefusesBadFlags(t *testing.T) {
	for flags, want := range map[string]string{
		"--staff 3..2":         "is none of those",
		"--staff many":         "is none of those",
		"--under-cost 0":       "must be positive",
		"--using grammar":      "--solver cp",
		"--solver cp":          "exact head counts",
		"-o r.xlsx":            "does not tell the format",
		"--json --to csv":      "does not go with",
		"-o no/such/dir/r.csv": "cannot write",
	} {
		solveDesk(t, strings.Fields(flags)...).want(t, 2, want)
	}
	run(t, deskRules, "solve", "-").want(t, 2, "--demand")
}
