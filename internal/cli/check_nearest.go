package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/weighted"
)

type nearWord struct {
	Word     []string   `json:"word"`
	Distance int        `json:"distance"`
	Edits    []wordEdit `json:"edits"`
}

type wordEdit struct {
	Op       string `json:"op"`
	Position int    `json:"position"` // in the given word; an insertion goes before it
	From     string `json:"from,omitempty"`
	To       string `json:"to,omitempty"`
}

func nearest(ctx context.Context, checker *pipeline.Checker, w alphabet.Word, spelt []string, symbols *alphabet.Alphabet) (*nearWord, error) {
	repair, err := checker.Nearest(ctx, w)
	if repair == nil {
		return nil, err
	}
	near := &nearWord{Word: symbols.Spell(repair.Word), Distance: len(repair.Edits)}
	for _, e := range repair.Edits {
		edit := wordEdit{Op: e.Op.String(), Position: e.Index + 1}
		if e.Op != weighted.Insert {
			edit.From = spelt[e.Index]
		}
		if e.Op != weighted.Delete {
			edit.To = symbols.Name(e.Symbol)
		}
		near.Edits = append(near.Edits, edit)
	}
	return near, nil
}

// print shows the nearest word, and then the given word with the edits in brackets.
func (n *nearWord) print(out io.Writer, given []string) {
	if n == nil {
		return
	}
	var marked []string
	done := 0
	for edits := n.Edits; len(edits) > 0; {
		first := edits[0].Position - 1
		if done < first {
			marked = append(marked, joinRuns(given[done:first]))
		}
		var added []string
		for done = first; len(edits) > 0 && edits[0].Position-1 == done; edits = edits[1:] {
			if edits[0].From != "" {
				done++
			}
			if edits[0].To != "" {
				added = append(added, edits[0].To)
			}
		}
		marked = append(marked, "["+joinRuns(given[first:done])+" → "+joinRuns(added)+"]")
	}
	if done < len(given) {
		marked = append(marked, joinRuns(given[done:]))
	}
	distance := fmt.Sprintf("%d edits", n.Distance)
	if n.Distance == 1 {
		distance = "1 edit"
	}
	fmt.Fprintf(out, "  nearest: %s\n  %s: %s\n", joinRuns(n.Word), distance, strings.Join(marked, " "))
}
