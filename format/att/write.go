// Package att reads and writes acceptors in the AT&T text format of OpenFst.
//
// A line is a transition (source, target, label, perhaps the label again, perhaps a
// weight) or a final state (perhaps with a weight). The first line's state is the
// start, and label 0 is ε. A symbol table is a second file, of names and numbers.
package att

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/nfa"
)

// Write writes a with each label twice, which fstcompile reads with no flags. The
// symbols are numbered from 1, and [WriteSymbols] gives their names.
func Write(w io.Writer, a *nfa.Automaton) error {
	if a.States() == 0 || len(a.Edges(0)) == 0 && !a.IsFinal(0) {
		return nil // no line could name the start, and there are no words
	}
	out := bufio.NewWriter(w)
	line := func(cost int64, numbers ...int32) {
		text := out.AvailableBuffer()
		for _, n := range numbers {
			text = append(strconv.AppendInt(text, int64(n), 10), '\t')
		}
		if cost != 0 {
			text = append(strconv.AppendInt(text, cost, 10), '\t')
		}
		out.Write(append(text[:len(text)-1], '\n'))
	}
	for q := range nfa.State(a.States()) {
		for _, e := range a.Edges(q) {
			line(e.Cost, int32(q), int32(e.To), int32(e.Symbol+1), int32(e.Symbol+1))
		}
		if a.IsFinal(q) {
			line(a.FinalCost(q), int32(q))
		}
	}
	return out.Flush()
}

// WriteSymbols writes the symbol table that goes with [Write]. A name that is a
// number, or is more than one word, is put in quotes with its spaces escaped.
func WriteSymbols(w io.Writer, symbols *alphabet.Alphabet) error {
	out := bufio.NewWriter(w)
	out.WriteString("<eps>\t0\n")
	for i, name := range symbols.Names() {
		spelt := strings.ReplaceAll(alphabet.Quote(name), " ", `\x20`)
		if _, isNumber := number(name); isNumber {
			spelt = strconv.Quote(name)
		}
		fmt.Fprintf(out, "%s\t%d\n", spelt, i+1)
	}
	return out.Flush()
}
