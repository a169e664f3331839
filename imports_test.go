package automata_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers lists the packages from the top. One may import only those in its own
// row or below; in the pipeline's rows, that is the order of the stages. An internal
// package that is not listed must not be a way round this, which the check of all
// dependencies, direct or not, ensures.
var layers = []string{
	"cmd internal/cli examples",
	".",
	"roster format diagram",
	"regular grammar weighted sequence counting",
	"rules pattern counter",
	"model engine",
	"minimize", "dfa", "nfa", "pda", "acyclic", "cnf", "cfg",
	"alphabet limit",
}

func layerOf(path string) int {
	return slices.IndexFunc(layers, func(row string) bool {
		return slices.ContainsFunc(strings.Fields(row), func(name string) bool { return path == name || strings.HasPrefix(path, name+"/") })
	})
}

func TestImportsPointDownAndPackagesAreDocumented(t *testing.T) {
	const module = "github.com/automata/automata"
	local := func(path string) string { rel, _ := filepath.Rel(module, path); return filepath.ToSlash(rel) }
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}}|{{join .Imports " "}}|{{join .Deps " "}}|{{.Doc}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 4)
		path := local(fields[0])
		layer := layerOf(path)
		switch {
		case path == "internal/bench": // it has only benchmarks
		case fields[3] == "":
			t.Errorf("%s has no package comment", path)
		case layer < 0 && !strings.HasPrefix(path, "internal/"):
			t.Errorf("%s is in no layer", path)
		case layer > 0 && !strings.Contains(path, "internal/") && !hasExample(t, path):
			t.Errorf("%s has no runnable example", path)
		}
		if path != "diagram/render" && strings.Contains(fields[1], "go-graphviz") || layer > 0 && path != "diagram/render" && strings.Contains(fields[2], "go-graphviz") {
			t.Errorf("%s imports go-graphviz", path)
		}
		for dep := range strings.FieldsSeq(fields[2]) {
			if other := layerOf(local(dep)); strings.HasPrefix(dep, module) && 0 <= other && other < layer {
				t.Errorf("%s depends on %s, which is above it", path, local(dep))
			}
		}
	}
}

func hasExample(t *testing.T, dir string) bool {
	files, _ := filepath.Glob(filepath.Join(dir, "*_test.go"))
	return slices.ContainsFunc(files, func(file string) bool {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		return strings.Contains(string(data), "\nfunc Example") && strings.Contains(string(data), "// Output:")
	})
}
