package render

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/automata/automata/diagram"
	"github.com/automata/automata/limit"
)

const (
	pixelsPerPoint = 2
	maxPixels      = 48 << 20 // 192 MiB; a larger picture is scaled down
	maxSide        = 32000    // many viewers stop at 2^15
)

// PNG is [SVG] as pixels. It paints the shapes itself, since the layout engine's
// own PNG has no lines. Its font covers Latin, Greek and Cyrillic. Other letters
// come from an installed font or, failing that, show as their code points.
func PNG(ctx context.Context, w io.Writer, d *diagram.Diagram, b limit.Budget) error {
	svg, err := layout(ctx, d, b)
	if err != nil {
		return err
	}
	var root element
	if err := xml.NewDecoder(bytes.NewReader(svg)).Decode(&root); err != nil {
		return fmt.Errorf("the layout is not valid SVG: %w", err)
	}
	box := numbers(root.ViewBox)
	if len(box) != 4 || len(root.Children) == 0 {
		return fmt.Errorf("the layout has no size: %q", root.ViewBox)
	}
	c := canvas{scale: min(pixelsPerPoint, math.Sqrt(maxPixels/(box[2]*box[3])), maxSide/max(box[2], box[3]))}
	c.image = image.NewRGBA(image.Rect(0, 0, int(math.Ceil(box[2]*c.scale)), int(math.Ceil(box[3]*c.scale))))
	draw.Draw(c.image, c.image.Bounds(), image.White, image.Point{}, draw.Src)
	graph := root.Children[0]
	if _, shift, _ := strings.Cut(graph.Transform, "translate"); len(numbers(shift)) == 2 {
		c.origin = points(shift)[0]
	}
	for _, part := range graph.Children { // a node or an edge
		for _, e := range part.Children {
			c.paint(e)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return (&png.Encoder{CompressionLevel: png.DefaultCompression}).Encode(w, c.image)
}

// An element is any of the few kinds of SVG element that Graphviz writes.
type element struct {
	XMLName   xml.Name
	ViewBox   string    `xml:"viewBox,attr"`
	Transform string    `xml:"transform,attr"`
	Fill      string    `xml:"fill,attr"`
	Stroke    string    `xml:"stroke,attr"`
	Dashes    string    `xml:"stroke-dasharray,attr"`
	Points    string    `xml:"points,attr"`
	Path      string    `xml:"d,attr"`
	CX        float64   `xml:"cx,attr"`
	CY        float64   `xml:"cy,attr"`
	RX        float64   `xml:"rx,attr"`
	RY        float64   `xml:"ry,attr"`
	X         float64   `xml:"x,attr"`
	Y         float64   `xml:"y,attr"`
	FontSize  float64   `xml:"font-size,attr"`
	Text      string    `xml:",chardata"`
	Children  []element `xml:",any"`
}

func (c *canvas) paint(e element) {
	var outline []point
	switch e.XMLName.Local {
	case "text":
		c.text(e.Text, point{e.X, e.Y}, e.FontSize, parseColor(e.Fill))
		return
	case "ellipse":
		const sides = 48
		for i := range sides + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
			outline = append(outline, point{e.CX + e.RX*cos, e.CY + e.RY*sin})
		}
	case "polygon", "polyline":
		outline = points(e.Points)
	case "path":
		outline = flatten(points(e.Path))
	}
	if len(outline) > 0 && e.Fill != "none" {
		c.fill(parseColor(e.Fill), outline)
	}
	if len(outline) > 0 && e.Stroke != "none" {
		c.stroke(parseColor(e.Stroke), outline, e.Dashes != "")
	}
}

func numbers(s string) []float64 {
	var list []float64
	for _, field := range strings.FieldsFunc(s, func(r rune) bool { return !strings.ContainsRune("0123456789.-", r) }) {
		if n, err := strconv.ParseFloat(field, 64); err == nil {
			list = append(list, n)
		}
	}
	return list
}

func points(s string) []point {
	var list []point
	for n := numbers(s); len(n) >= 2; n = n[2:] {
		list = append(list, point{n[0], n[1]})
	}
	return list
}

// parseColor reads #rrggbb. All else that a diagram leads to is black.
func parseColor(s string) color.Color {
	rgb, _ := strconv.ParseUint(strings.TrimPrefix(s, "#"), 16, 24)
	return color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
}
