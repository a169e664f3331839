package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/automata/automata/format/att"
	"github.com/automata/automata/format/saved"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/rules"
)

// A writer is one of the formats of "compile --to".
type writer struct {
	name       string
	extensions []string
	automata   bool // it can hold only finite automata
	costLines  bool // it keeps cost lines beside an automaton
	// write gets the stage, and for a finite automaton the same as rules.
	write func(w io.Writer, s *stage, compiled *rules.Rules) error
}

var writers = []writer{
	{"grammar", []string{".grammar", ".txt"}, false, true, writeGrammar},
	{"json", []string{".json"}, true, true, func(w io.Writer, _ *stage, r *rules.Rules) error { return saved.Write(w, r) }},
	{"att", []string{".att"}, true, false, func(w io.Writer, s *stage, _ *rules.Rules) error { return att.Write(w, s.automaton) }},
	{"dot", []string{".dot", ".gv"}, false, false, func(w io.Writer, s *stage, _ *rules.Rules) error { return s.draw().WriteDOT(w) }},
}

func writerNames() []string {
	var list []string
	for _, w := range writers {
		list = append(list, w.name)
	}
	return list
}

// writerFor returns the name of the format with an extension, or "".
func writerFor(extension string) string {
	for _, w := range writers {
		if slices.Contains(w.extensions, extension) {
			return w.name
		}
	}
	return ""
}

func (a *app) writeStage(ctx context.Context, job pipeline.Job, s *stage, f compileFlags) error {
	to := writers[slices.IndexFunc(writers, func(w writer) bool { return w.name == f.to })]
	if to.automata && s.automaton == nil {
		return fmt.Errorf("%s holds finite automata, and the %s is none; use --to grammar or --to dot", to.name, s.title)
	}
	r := job.Rules
	compiled := &rules.Rules{Length: r.Length, Alphabet: r.Alphabet, Automaton: s.automaton}
	if s.automaton != nil && !f.costs && to.name != "dot" {
		dropped := *r
		if to.costLines {
			compiled.Costs, dropped.Costs = r.Costs, nil
		}
		if dropped.HasCosts() {
			a.notef("%s: note: the automaton leaves out costs; --costs keeps them", r.Name)
		}
	}
	if err := a.write(ctx, f.output, func(w io.Writer) error { return to.write(w, s, compiled) }); err != nil {
		return err
	}
	if info, err := os.Lstat(f.output); to.name == "att" && err == nil && info.Mode().IsRegular() {
		return a.write(ctx, f.output+".syms", func(w io.Writer) error { return att.WriteSymbols(w, r.Alphabet) })
	}
	return nil
}

func writeText(w io.Writer, text string) error {
	_, err := io.WriteString(w, text)
	return err
}

func writeGrammar(w io.Writer, s *stage, compiled *rules.Rules) error {
	if s.text != nil {
		return writeText(w, s.text())
	}
	return writeText(w, ruleFile(compiled, s.automaton.CFG()))
}
