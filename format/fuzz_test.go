package format_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/automata/automata"
	"github.com/automata/automata/format"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// FuzzParse gives any bytes to any reader. None may panic, and what one reads must
// compile to the same automaton after it is printed and read again.
func FuzzParse(f *testing.F) {
	formats := append(format.Names(), "")
	byExtension := map[string]string{
		".grammar": "grammar", ".cfg": "nltk", ".pcfg": "nltk", ".bnf": "bnf", ".txt": "plain",
		".jff": "jflap", ".att": "att", ".json": "json", ".regex": "regex",
	}
	for _, pattern := range []string{"../testdata/formats/*", "../testdata/v1/*.grammar", "../examples/*.grammar"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(uint8(slices.Index(formats, byExtension[filepath.Ext(path)])), data)
			f.Add(uint8(len(formats)-1), data)
		}
	}
	f.Add(uint8(slices.Index(formats, "json")), []byte(`{"format":"automata","version":1,"alphabet":["a"],"length":2,
		"costs":[{"amount":1,"positions":[[1]],"symbols":[0]}],"states":2,"final":[[1,4]],"transitions":[[0,0,1,2],[1,-1,0]]}`))
	b := limit.Budget{States: 2000, Memory: 1 << 20, Repeat: 200, Length: 200, Symbols: 100}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		r, err := format.Parse(ctx, "fuzz", data, format.Options{Format: formats[int(which)%len(formats)]}, b)
		if err != nil {
			return
		}
		if r.Length == rules.AnyLength {
			_, _ = automata.CompileCyclic(ctx, r, b) // it may refuse
		}
		r.Length = (r.Length + 5) % 7
		want, err := automata.CompileWithCosts(ctx, r, b)
		if err != nil || r.Automaton != nil {
			return
		}
		again, err := rules.Parse(t.Context(), "printed", []byte(r.String()), limit.Budget{})
		if err != nil {
			t.Fatalf("%v in:\n%s", err, r)
		}
		if got, err := automata.CompileWithCosts(t.Context(), again, limit.Budget{}); err != nil || !got.Equal(&want.Automaton) {
			t.Fatalf("the words differ (%v) after printing:\n%s", err, r)
		}
	})
}
