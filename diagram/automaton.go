package diagram

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/nfa"
)

const (
	startLook = `fillcolor="#d5ecd9"`
	finalLook = `fillcolor="#fde9c4", peripheries=2`
	boxLook   = `shape=box, style="filled,rounded", margin="0.08,0.04"`
)

// Automaton draws a from left to right. The transitions between two states share
// one arrow, and a cost follows its symbol after a slash.
func Automaton(a *nfa.Automaton) *Diagram {
	return states(a, "", func(q nfa.State) string { return strconv.Itoa(int(q)) })
}

// Stacked draws a with each state's stack, top first.
func Stacked(a *nfa.Stacked) *Diagram {
	return states(a.Automaton, boxLook, func(q nfa.State) string {
		return cmp.Or(strings.Join(a.Stack(q), "\n"), "empty")
	})
}

// Layered draws a with a column for each layer, and a ruler of the positions.
func Layered(a *nfa.Layered) *Diagram {
	d := Automaton(&a.Automaton)
	if a.IsEmpty() || a.Length() == 0 {
		return d
	}
	for i := range a.Length() + 1 {
		tick := d.addNode("", "shape=point, width=0.04, height=0.04, group=ruler, color="+faint)
		column := []int{tick}
		for q, end := a.Layer(i); q < end; q++ {
			column = append(column, int(q))
		}
		if d.columns = append(d.columns, column); i > 0 {
			d.edges = append(d.edges, edge{tick - 1, tick, strconv.Itoa(i), "arrowhead=none, weight=100, color=" + faint + ", fontcolor=" + faint})
		}
	}
	caption := d.addNode("position", `shape=plaintext, style="", width=0, margin=0.02, group=ruler, fontcolor=`+faint)
	d.edges = append(d.edges, edge{from: caption, to: d.columns[0][0], attributes: "style=invis"})
	return d
}

func states(a *nfa.Automaton, look string, label func(nfa.State) string) *Diagram {
	d := &Diagram{direction: "LR"}
	if a.States() == 0 {
		return noWords()
	}
	for q := range nfa.State(a.States()) {
		text, attributes := label(q), look
		if a.IsFinal(q) {
			text, attributes = priced(text, a.FinalCost(q)), finalLook+comma(look)
		} else if q == 0 {
			attributes = startLook + comma(look)
		}
		d.addNode(text, attributes)
	}
	d.addStart()
	for q := range nfa.State(a.States()) {
		edges := slices.Clone(a.Edges(q))
		slices.SortStableFunc(edges, func(x, y nfa.Edge) int { return cmp.Compare(x.To, y.To) })
		var labels []string
		for i, e := range edges {
			if labels = append(labels, priced(symbolName(a.Alphabet(), e.Symbol), e.Cost)); i+1 == len(edges) || edges[i+1].To != e.To {
				d.edges, labels = append(d.edges, edge{from: int(q), to: int(e.To), label: wrap(labels)}), nil
			}
		}
	}
	return d
}

func noWords() *Diagram {
	return &Diagram{direction: "LR", nodes: []node{{"no words", `shape=plaintext, style=""`}}}
}

// symbolName puts a name in quotes only if it could be misread in a label.
func symbolName(symbols *alphabet.Alphabet, s alphabet.Symbol) string {
	if s == nfa.Epsilon {
		return "ε"
	}
	name := symbols.Name(s)
	unclear := func(r rune) bool {
		return r == ',' || r == '/' || r == '"' || unicode.IsSpace(r) || !unicode.IsGraphic(r)
	}
	if name == "ε" || strings.ContainsFunc(name, unclear) {
		return strconv.Quote(name)
	}
	return name
}

func priced(label string, cost int64) string {
	if cost == 0 {
		return label
	}
	return fmt.Sprintf("%s/%d", label, cost)
}
