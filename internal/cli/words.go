package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"strconv"

	"github.com/automata/automata/alphabet"
)

// A listing is words to print as they come.
type listing struct {
	symbols *alphabet.Alphabet
	words   iter.Seq2[alphabet.Word, error]
	most    int                       // to print; negative for all
	cost    func(alphabet.Word) int64 // nil to print no costs
	runs    bool                      // write repeats as rest{36}
	header  string                    // the JSON members that come before the list
}

// printWords prints a word a line, or one JSON object with the words in "list".
func (a *app) printWords(ctx context.Context, l listing) error {
	a.status.clear()
	spelt := l.symbols.Names()
	for s, name := range spelt {
		if spelt[s] = alphabet.Quote(name); a.json {
			encoded, _ := json.Marshal(name) // strings always encode
			spelt[s] = string(encoded)
		}
	}
	if a.json {
		fmt.Fprintf(a.stdout, `{%s,"list":[`, l.header)
	}
	costs, printed := []byte{}, 0
	for w, err := range l.words {
		if printed == l.most {
			break
		}
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		if a.json {
			costs = l.appendJSON(a.stdout, spelt, w, costs, printed == 0)
		} else {
			l.printLine(a.stdout, spelt, w)
		}
		if _, err := a.stdout.Write(nil); err != nil { // the writer keeps its first failure
			return err
		}
		printed++
	}
	if a.json && l.cost != nil {
		fmt.Fprintf(a.stdout, `],"costs":[%s`, costs)
	}
	if a.json {
		a.stdout.WriteString("]}\n")
	}
	return nil
}

func (l listing) printLine(out *bufio.Writer, spelt []string, w alphabet.Word) {
	if l.runs || len(w) == 0 {
		out.WriteString(joinRuns(l.symbols.Spell(w)))
	} else {
		writeJoined(out, spelt, w, ' ')
	}
	if l.cost != nil {
		fmt.Fprintf(out, "\t# cost %d", l.cost(w))
	}
	out.WriteByte('\n')
}

// appendJSON prints a word, and returns the list of costs with its cost added.
func (l listing) appendJSON(out *bufio.Writer, spelt []string, w alphabet.Word, costs []byte, first bool) []byte {
	if !first {
		out.WriteByte(',')
	}
	out.WriteByte('[')
	writeJoined(out, spelt, w, ',')
	out.WriteByte(']')
	if l.cost == nil {
		return nil
	}
	if !first {
		costs = append(costs, ',')
	}
	return strconv.AppendInt(costs, l.cost(w), 10)
}

func writeJoined(out *bufio.Writer, spelt []string, w alphabet.Word, between byte) {
	for i, s := range w {
		if i > 0 {
			out.WriteByte(between)
		}
		out.WriteString(spelt[s])
	}
}

// joinRuns writes a word with its longer runs as repeats, as in "a{4} b b".
func joinRuns(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = alphabet.Quote(name)
	}
	return joinRepeats(quoted)
}

func joinRepeats(items []string) string {
	var line []byte
	for len(items) > 0 {
		n := 1
		for n < len(items) && items[n] == items[0] {
			n++
		}
		if line = append(append(line, ' '), items[0]...); n > 2 {
			line = fmt.Appendf(line, "{%d}", n)
		} else {
			n = 1
		}
		items = items[n:]
	}
	if line == nil {
		return "ε"
	}
	return string(line[1:])
}
