package emit

import (
	"encoding/json"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/automata/automata/format/cpsat"
	"github.com/automata/automata/internal/corpus"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/internal/solvertest"
)

func TestCPSATArguments(t *testing.T) {
	each(t, trials(t, CPSAT, 24, 1), func(t *testing.T, c trial) language {
		var args cpsat.Arguments
		if err := json.Unmarshal([]byte(c.text), &args); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(args.Symbols, c.job.Rules.Alphabet.Names()) || len(args.FinalStates) == 0 || len(args.TransitionTriples) == 0 {
			t.Errorf("wrong names, or an empty list, in %s", c.text)
		}
		at := func(costs []int64, i int) int64 {
			if costs == nil {
				return 0
			}
			return costs[i]
		}
		got := language{}
		var walk func(q int, word string, cost int64)
		walk = func(q int, word string, cost int64) {
			if i := slices.Index(args.FinalStates, q); i >= 0 && len(word) == *args.Length {
				got[word] = int(cost + at(args.FinalCosts, i))
			}
			for i, triple := range args.TransitionTriples {
				if int(triple[0]) == q {
					step := at(args.TransitionCosts, i)
					if args.SymbolCosts != nil {
						step += args.SymbolCosts[len(word)][triple[1]-1]
					}
					walk(int(triple[2]), word+fmt.Sprint(triple[1]), cost+step)
				}
			}
		}
		walk(args.StartingState, "", 0)
		return got
	})
}

// The program runs on testdata/ortools, which stands in for OR-Tools.
func TestCPSATProgram(t *testing.T) {
	python := corpus.Program(t, "python3")
	examples := []example{random(t, 0), random(t, 1), random(t, 2), random(t, 3)}
	for _, source := range corners {
		examples = append(examples, newExample(t, source))
	}
	for _, x := range examples {
		c, _ := x.try(t, Request{To: CPSAT, Using: pipeline.Regular, Standalone: true})
		var messages strings.Builder
		cmd := exec.CommandContext(t.Context(), python, "-B", "-X", "utf8", "-")
		cmd.Dir, cmd.Stdin, cmd.Stderr = "testdata", strings.NewReader(c.text), &messages
		printed, err := cmd.Output()
		if err != nil && messages.String() != "no word\n" {
			t.Fatalf("%v\n%s", err, &messages)
		}
		c.checkPrinted(t, string(printed))
	}
}

// goRun compiles files as one program within this module, and returns its output.
func goRun(t *testing.T, files ...string) string {
	t.Helper()
	dir, args := t.TempDir(), []string{"run"}
	for i, text := range files {
		args = append(args, filepath.Join(dir, fmt.Sprintf("f%d.go", i)))
		if err := os.WriteFile(args[i+1], []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	out, err := exec.CommandContext(t.Context(), corpus.Program(t, "go"), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}

func TestGo(t *testing.T) {
	all := trials(t, Go, 4, 1)
	anyLength := newExample(t, "length 4\nalphabet a b\nforbid .* b b .*")
	anyLength.job = load(t, "alphabet a b\nforbid .* b b .*")
	cyclic, _ := anyLength.try(t, Request{To: Go, Using: pipeline.Regular, Name: "cyclic", Package: "main"})
	all = append(all, cyclic)
	driver, err := os.ReadFile("testdata/driver.go.txt")
	if err != nil {
		t.Fatal(err)
	}
	var files []string
	calls := ""
	for _, c := range all {
		if clean, err := format.Source([]byte(c.text)); err != nil || string(clean) != c.text {
			t.Fatalf("not gofmt-clean (%v):\n%s", err, c.text)
		}
		name := strings.ToUpper(c.Name[:1]) + c.Name[1:]
		calls += fmt.Sprintf("report(%q, %d, len(%s), Check%s, as%s(Post%[4]s))\n", c.Name, c.n, name+"Symbols", name, c.Using)
		files = append(files, c.text)
	}
	out := goRun(t, append(files, string(driver)+"func main() {\n"+calls+"}\n")...)
	for _, by := range []string{"check", "post"} {
		each(t, all, func(t *testing.T, c trial) language {
			got := language{}
			for line := range strings.Lines(out) {
				if rest, ok := strings.CutPrefix(line, c.Name+" "+by+" "); ok {
					word, cost, _ := strings.Cut(rest, ":")
					got.keep(word, solvertest.Number(t, cost))
				}
			}
			return got
		})
	}
}

func TestGoStandalone(t *testing.T) {
	for _, using := range []string{pipeline.Regular, pipeline.Weighted} {
		c, _ := random(t, 0).try(t, Request{To: Go, Using: using, Standalone: true, Name: "日 func"})
		c.checkPrinted(t, goRun(t, c.text))
	}
	c, _ := random(t, 0).try(t, Request{To: Go, Using: pipeline.Grammar, Standalone: true})
	c.checkPrinted(t, goRun(t, c.text)+"cost: 0\n")
}
