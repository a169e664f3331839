package roster

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/automata/automata/internal/text"
)

// Sizes in pixels.
const (
	svgPad      = 16.0
	svgRow      = 20.0
	svgPanel    = 48.0 // the height of one symbol's cover
	svgWidth    = 720.0
	svgLetter   = 7.0 // about the width of one
	svgInk      = "#1f2933"
	svgShortage = "#d7191c"
)

// The colours of the demand's symbols start with those of Okabe and Ito, which
// colour-blind readers can tell apart. Other symbols are pale.
var (
	strongColours = []string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#8c6d31", "#7b61c4", "#b5b520", "#17706e", "#d55e00"}
	paleColours   = []string{"#8a949e", "#d3d8de", "#e8dcc0", "#c9dfd2", "#dccfe6"}
)

// A canvas draws a roster from the top down.
type canvas struct {
	*Roster
	view
	out         *bufio.Writer
	left, width float64 // of the first position
}

// WriteSVG draws r: a bar for each person, and for each symbol of the demand its
// cover as an area under the demand as a line. A shortage is red.
func (r *Roster) WriteSVG(w io.Writer) error {
	c := &canvas{Roster: r, view: r.view(), out: bufio.NewWriter(w)}
	d := r.problem.Demand
	for _, name := range slices.Concat(c.view.names, d.Symbols) {
		c.left = max(c.left, textWidth(name))
	}
	c.left += 2*svgPad + 8
	c.width = math.Round(min(max(svgWidth/float64(c.end-c.first), 3), 40))

	keys, y := c.keys()
	top := y + 2*svgRow
	panels := top + svgRow*float64(len(c.rows)) + svgPad
	bottom := panels + (svgPanel+svgPad)*float64(len(d.Symbols)) - svgPad
	width, height := max(c.x(c.end), c.left+svgWidth/2)+3*svgPad, bottom+svgPad
	fmt.Fprintf(c.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g" font-family="sans-serif" font-size="12" fill="%s">`+"\n", width, height, svgInk)
	fmt.Fprintf(c.out, "<title>A roster for %s at a cost of %d</title>\n", people(len(c.rows)), r.cost)
	c.box(0, 0, width, height, "#fff", "")
	for _, k := range keys {
		c.box(k.x, k.y+6-k.height/2, 12, k.height, k.colour, "")
		c.text(k.x+17, k.y+10, "start", k.name)
	}
	for i, stride := c.first, d.stride(c.first, c.end, c.width/svgLetter); i < c.end; i++ {
		if i%stride == 0 || stride >= c.end-c.first && i == c.first {
			c.box(c.x(i), top-16, 1, bottom-top+16, "#e4e7eb", "")
			c.text(c.x(i)+3, top-6, "start", d.label(i))
		}
	}
	for k := range c.rows {
		c.person(k, top+svgRow*float64(k))
	}
	for s := range d.Symbols {
		c.panel(s, panels+(svgPanel+svgPad)*float64(s)+svgPanel)
	}
	fmt.Fprintln(c.out, "</svg>")
	return c.out.Flush()
}

// A key is one entry of the legend.
type key struct {
	name, colour string
	x, y, height float64
}

// keys lays out the legend, and returns the top of its last line.
func (c *canvas) keys() (keys []key, y float64) {
	x, y := c.left, svgPad
	add := func(name, colour string, height float64) {
		if x > c.left && x+textWidth(name) > max(c.x(c.end), c.left+svgWidth/2) {
			x, y = c.left, y+svgRow
		}
		keys = append(keys, key{name, colour, x, y, height})
		x += textWidth(name) + 34
	}
	for s, name := range c.symbols {
		if s != c.idle {
			add(name, c.colour(s), 12)
		}
	}
	add("demand", svgInk, 2)
	if c.missing > 0 {
		add("short", svgShortage, 12)
	}
	return keys, y
}

func (c *canvas) person(k int, y float64) {
	d, row := c.problem.Demand, c.rows[k]
	c.text(c.left-svgPad-8, y+14, "end", c.view.names[k])
	for from, to := c.first, c.first; from < c.end; from = to {
		for to < c.end && row[to] == row[from] {
			to++
		}
		if s := row[from]; s != c.idle {
			c.box(c.x(from), y+2, c.x(to)-c.x(from), svgRow-4, c.colour(s), fmt.Sprintf("%s: %s to %s", c.symbols[s], d.label(from), d.label(to-1)))
		}
	}
}

// panel draws the cover of symbol s upwards from base.
func (c *canvas) panel(s int, base float64) {
	d := c.problem.Demand
	peak := 1
	for i := range d.People {
		peak = max(peak, d.People[i][s], c.cover[i][s])
	}
	y := func(people int) float64 { return base - math.Round(10*svgPanel*float64(people)/float64(peak))/10 }
	steps := func(people func(i int) int) string {
		var path strings.Builder
		fmt.Fprintf(&path, "M%g %g", c.x(c.first), base)
		for i := c.first; i < c.end; i++ {
			if i == c.first || people(i) != people(i-1) {
				fmt.Fprintf(&path, "H%gV%.1f", c.x(i), y(people(i)))
			}
		}
		return fmt.Sprintf("%sH%gV%g", &path, c.x(c.end), base)
	}
	c.text(c.left-svgPad-8, base-svgPanel/2+4, "end", d.Symbols[s])
	c.text(c.left-4, y(peak)+8, "end", fmt.Sprint(peak))
	c.text(c.left-4, base, "end", "0")
	fmt.Fprintf(c.out, `<path d="%s" fill="%s" fill-opacity="0.55"/>`+"\n", steps(func(i int) int { return c.cover[i][s] }), c.colour(s))
	for i := c.first; i < c.end; i++ {
		if want, have := d.People[i][s], c.cover[i][s]; have < want {
			c.box(c.x(i), y(want), c.width, y(have)-y(want), svgShortage, fmt.Sprintf("%s: %d of %d", d.label(i), have, want))
		}
	}
	fmt.Fprintf(c.out, `<path d="%s" fill="none" stroke="%s" stroke-width="1.5"/>`+"\n", steps(func(i int) int { return d.People[i][s] }), svgInk)
}

func (c *canvas) x(i int) float64 { return c.left + c.width*float64(i-c.first) }

func (c *canvas) colour(s int) string {
	demanded := len(c.problem.Demand.Symbols)
	if s < demanded {
		return strongColours[s%len(strongColours)]
	}
	if s > c.idle {
		s--
	}
	return paleColours[(s-demanded)%len(paleColours)]
}

func (c *canvas) box(x, y, width, height float64, colour, tip string) {
	fmt.Fprintf(c.out, `<rect x="%.6g" y="%.6g" width="%.6g" height="%.6g" fill="%s"`, x, y, width, height, colour)
	if tip == "" {
		fmt.Fprintln(c.out, "/>")
		return
	}
	fmt.Fprintf(c.out, "><title>%s</title></rect>\n", escape(tip))
}

func (c *canvas) text(x, y float64, anchor, s string) {
	fmt.Fprintf(c.out, `<text x="%.6g" y="%.6g" text-anchor="%s">%s</text>`+"\n", x, y, anchor, escape(s))
}

func textWidth(s string) float64 { return svgLetter * float64(text.Width(text.Printable(s))) }

func escape(s string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text.Printable(s))) // a Builder cannot fail
	return out.String()
}
