package diagram

import (
	"fmt"
	"strings"

	"github.com/automata/automata/acyclic"
	"github.com/automata/automata/cfg"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/pda"
)

const (
	andLook      = `shape=point, width=0.07, height=0.07`
	terminalLook = `shape=box, fillcolor="#fde9c4", margin="0.08,0.04"`
	rightLook    = `style=dashed`
)

// Grammar draws g from left to right. A dot is a production: its solid arrow
// leads to the left part and its dashed arrow to the right part.
func Grammar(g *cnf.Grammar) *Diagram {
	d := &Diagram{direction: "LR"}
	for x := range cnf.Nonterminal(g.Nonterminals()) {
		d.addNode(g.Name(x), boxLook)
	}
	d.nodes[0].attributes += ", " + startLook
	d.addStart()
	terminals := map[string]int{}
	for _, p := range g.Productions() {
		label := strings.TrimSpace(conditionLabel(p.When) + costLabel(p.Cost))
		if p.Left != cnf.None {
			d.addPair(int(p.Head), int(p.Left), int(p.Right), label)
			continue
		}
		name := symbolName(g.Alphabet(), p.Symbol)
		if _, ok := terminals[name]; !ok {
			terminals[name] = d.addNode(name, terminalLook)
		}
		d.edges = append(d.edges, edge{from: int(p.Head), to: terminals[name], label: label})
	}
	return d
}

// Graph draws g from its root down to the symbols, which stand in one row. Each
// node shows the positions that it derives. Dots and arrows are as in [Grammar].
func Graph(g *acyclic.Graph) *Diagram {
	if g.IsEmpty() {
		return noWords()
	}
	d := &Diagram{direction: "TB", columns: make([][]int, 1)}
	for _, v := range g.Nodes() {
		label := g.Grammar().Name(v.Nonterminal)
		if v.Start < v.End {
			label += "\n" + cfg.Range{Min: int(v.Start) + 1, Max: int(v.End)}.String()
		}
		d.addNode(label, boxLook)
	}
	d.nodes[0].attributes += ", " + startLook
	terminals := map[string]int{}
	for _, r := range g.Rules() {
		if r.Left != cnf.None {
			d.addPair(int(r.Head), int(r.Left), int(r.Right), costLabel(r.Cost))
			continue
		}
		name := symbolName(g.Grammar().Alphabet(), r.Symbol)
		if r.Symbol != cnf.None {
			name += fmt.Sprintf("\n%d", g.Nodes()[r.Head].End)
		}
		if _, ok := terminals[name]; !ok {
			terminals[name] = d.addNode(name, terminalLook)
			d.columns[0] = append(d.columns[0], terminals[name])
		}
		d.edges = append(d.edges, edge{from: int(r.Head), to: terminals[name], label: costLabel(r.Cost)})
	}
	for i, row := 1, d.columns[0]; i < len(row); i++ { // nodes come by start, so this is by position
		d.edges = append(d.edges, edge{from: row[i-1], to: row[i], attributes: "style=invis"})
	}
	return d
}

func (d *Diagram) addPair(head, left, right int, label string) {
	dot := d.addNode("", andLook)
	d.edges = append(d.edges, edge{head, dot, label, "arrowhead=none"}, edge{from: dot, to: left}, edge{from: dot, to: right, attributes: rightLook})
}

func conditionLabel(c cfg.Condition) string {
	var label string
	for i, r := range []cfg.Range{c.Len, c.Start, c.End} {
		if r != cfg.Always().Len {
			label += fmt.Sprintf("%s %s\n", []string{"len", "start", "end"}[i], r)
		}
	}
	return label
}

func costLabel(cost int64) string {
	if cost == 0 {
		return ""
	}
	return fmt.Sprintf("cost %d", cost)
}

// PDA draws p as its one state, with its moves listed on the loop.
func PDA(p *pda.Automaton) *Diagram {
	d := &Diagram{direction: "LR"}
	d.addNode("q", finalLook)
	d.addStart()
	d.edges[0].label = "push " + p.Name(0)
	var moves []string
	for x := range pda.Item(p.Items()) {
		for _, m := range p.Moves(x) {
			moves = append(moves, p.Format(x, m))
		}
	}
	if len(moves) > 0 {
		d.edges = append(d.edges, edge{label: strings.Join(moves, "\n")})
	}
	return d
}
