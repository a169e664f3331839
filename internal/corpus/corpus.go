// Package corpus finds the outside data that some tests and benchmarks read.
package corpus

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Path returns the path of a file in the folder that AUTOMATA_CORPUS names. It
// skips the test when that variable is unset.
func Path(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("AUTOMATA_CORPUS")
	if root == "" {
		t.Skip("skipped: AUTOMATA_CORPUS is not set")
	}
	return filepath.Join(append([]string{root}, parts...)...)
}

// Rows reads a CSV file of the corpus, each row keyed by the header.
func Rows(t testing.TB, parts ...string) []map[string]string {
	t.Helper()
	f, err := os.Open(Path(t, parts...))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	records, err := csv.NewReader(f).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var rows []map[string]string
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// Program returns the path of an outside program. If it is missing, the test
// is skipped, or fails when AUTOMATA_REQUIRE_SOLVERS is set.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("AUTOMATA_REQUIRE_SOLVERS") != "" {
		t.Fatalf("%s is not installed", name)
	}
	if err != nil {
		t.Skipf("skipped: %s is not installed", name)
	}
	return path
}
