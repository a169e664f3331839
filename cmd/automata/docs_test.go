package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/automata/automata/internal/corpus"
)

var (
	fence    = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	link     = regexp.MustCompile(`\]\(([^):#]+)[)#]`)
	programs = regexp.MustCompile(`(?m)(?:^\$|[|;&]) +(minizinc|cadical|clasp|minisat\+|cbc|fst[a-z]+)\s`)
)

// scratch returns a folder that holds a copy of the examples.
func scratch(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	return dir
}

// shell runs a line in dir, with the command on its path, and returns all that it prints.
func shell(t *testing.T, dir, line string) (output string, code int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), corpus.Program(t, "bash"), "-c", line)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH="+filepath.Dir(binary)+string(os.PathListSeparator)+os.Getenv("PATH"))
	out, _ := cmd.CombinedOutput() // the exit code tells
	return string(out), cmd.ProcessState.ExitCode()
}

// TestDocs runs each "$ " line of the console blocks, and compares what it prints with
// the lines below it, where "..." matches anything. A block marked file=NAME is
// first written to that file.
func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	more, _ := filepath.Glob("../../docs/*/*.md")
	for _, page := range append(append(pages, more...), "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			data, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			text, dir := string(data), scratch(t)
			for _, target := range link.FindAllStringSubmatch(fence.ReplaceAllString(text, ""), -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(page), target[1])); err != nil {
					t.Errorf("broken link: %v", err)
				}
			}
			for _, block := range fence.FindAllStringSubmatch(text, -1) {
				if _, name, ok := strings.Cut(block[1], "file="); ok {
					if err := os.WriteFile(filepath.Join(dir, name), []byte(block[2]), 0o644); err != nil {
						t.Fatal(err)
					}
				} else if block[1] == "console" {
					runConsole(t, dir, block[2])
				}
			}
		})
	}
}

func runConsole(t *testing.T, dir, block string) {
	t.Helper()
	for _, program := range programs.FindAllStringSubmatch(block, -1) {
		corpus.Program(t, program[1])
	}
	if strings.Contains(block, "--solver cbc") {
		corpus.Program(t, "cbc")
	}
	trailing := regexp.MustCompile(`(?m)[ \t]+$`)
	for _, step := range strings.Split("\n"+strings.ReplaceAll(block, "\\\n", ""), "\n$ ")[1:] {
		line, want, _ := strings.Cut(step, "\n")
		got, _ := shell(t, dir, line)
		pattern := regexp.QuoteMeta(strings.TrimSpace(want))
		pattern = strings.NewReplacer("\n\\.\\.\\.\n", `\n(.*\n)?`, "\\.\\.\\.\n", `(.*\n)?`, "\n\\.\\.\\.", `.*`, `\.\.\.`, `.*`).Replace(pattern)
		if !regexp.MustCompile(`(?s)^` + pattern + `$`).MatchString(trailing.ReplaceAllString(strings.TrimSpace(got), "")) {
			t.Errorf("$ %s\nprinted:\n%s\nbut the page has:\n%s", line, got, want)
		}
	}
}

func TestHelpExamplesRun(t *testing.T) {
	dir := scratch(t)
	help, _ := shell(t, dir, "automata --help")
	_, listed, _ := strings.Cut(help, "Available Commands:")
	listed, _, _ = strings.Cut(listed, "\n\n")
	for line := range strings.Lines(strings.TrimSpace(listed) + "\n--") {
		name := strings.Fields(line)[0]
		if name == "help" || name == "completion" {
			continue
		}
		help, _ := shell(t, dir, "automata --help "+name)
		_, examples, found := strings.Cut(help, "Examples:\n")
		if !found {
			t.Errorf("%s has no examples", name)
		}
		examples, _, _ = strings.Cut(examples, "\n\n")
		for example := range strings.Lines(examples) {
			if programs.MatchString(example) || strings.Contains(example, "--solver cbc") {
				continue // the docs run these
			}
			if out, code := shell(t, dir, example); code != 0 {
				t.Errorf("%s: exit code %d\n%s", example, code, out)
			}
		}
	}
}
