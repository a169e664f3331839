// Package diagram draws each stage as Graphviz DOT text. Package render turns a
// diagram into SVG or PNG.
package diagram

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// A Diagram is a graph with the look of each node and edge chosen.
type Diagram struct {
	direction string // in which edges mostly run
	nodes     []node
	edges     []edge
	columns   [][]int // nodes that line up
}

// The attributes of a node or an edge are DOT text; its label is plain text.
type node struct{ label, attributes string }

type edge struct {
	from, to          int
	label, attributes string
}

const (
	ink   = `"#33404d"`
	faint = `"#8a96a3"`
)

// Size returns the number of things to look at: nodes, edges, and further lines
// in the labels of edges.
func (d *Diagram) Size() int {
	size := len(d.nodes) + len(d.edges)
	for _, e := range d.edges {
		size += strings.Count(e.label, "\n")
	}
	return size
}

func (d *Diagram) addNode(label, attributes string) int {
	d.nodes = append(d.nodes, node{label, attributes})
	return len(d.nodes) - 1
}

// addStart points an arrow from nowhere at node 0.
func (d *Diagram) addStart() {
	d.edges = append(d.edges, edge{from: d.addNode("start", `shape=plaintext, style="", width=0, margin=0.02`)})
}

// WriteDOT writes the diagram in the DOT language.
func (d *Diagram) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	const font = `fontname="Helvetica", fontsize=11`
	fmt.Fprintf(out, "digraph {\n  rankdir=%s; nodesep=0.22; ranksep=0.35; pad=0.15;\n", d.direction)
	fmt.Fprintf(out, "  node [%s, shape=circle, width=0.36, height=0.3, margin=0.02, style=filled, fillcolor=\"#eef3f8\", color=%s];\n", font, ink)
	fmt.Fprintf(out, "  edge [%s, arrowsize=0.7, color=%s];\n", font, ink)
	for i, n := range d.nodes {
		fmt.Fprintf(out, "  %d [label=%s%s];\n", i, quote(n.label), comma(n.attributes))
	}
	for _, column := range d.columns {
		out.WriteString("  {rank=same;")
		for _, i := range column {
			out.WriteString(" " + strconv.Itoa(i))
		}
		out.WriteString("}\n")
	}
	for _, e := range d.edges {
		if e.label == "" {
			fmt.Fprintf(out, "  %d -> %d [%s];\n", e.from, e.to, e.attributes)
		} else {
			fmt.Fprintf(out, "  %d -> %d [label=%s%s];\n", e.from, e.to, quote(e.label), comma(e.attributes))
		}
	}
	out.WriteString("}\n")
	return out.Flush()
}

func comma(attributes string) string {
	if attributes == "" {
		return ""
	}
	return ", " + attributes
}

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;")

// quote keeps a label plain text: Graphviz reads escapes and entities in one.
func quote(label string) string {
	return `"` + escaper.Replace(strings.Map(func(r rune) rune {
		if r != '\n' && !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, label)) + `"`
}

// wrap joins items with commas, and breaks the line where it grows long.
func wrap(items []string) string {
	const width = 24
	var out strings.Builder
	line := 0
	for i, item := range items {
		if i > 0 && line+len(item) > width {
			out.WriteString(",\n")
			line = 0
		} else if i > 0 {
			out.WriteString(", ")
		}
		out.WriteString(item)
		line += len(item) + 2
	}
	return out.String()
}
