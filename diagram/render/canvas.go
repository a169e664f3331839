package render

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/vector"
)

// A point is in the layout's units, which are typographic points.
type point struct{ x, y float64 }

func (p point) towards(q point, t float64) point { return point{p.x + t*(q.x-p.x), p.y + t*(q.y-p.y)} }
func (p point) distance(q point) float64         { return math.Hypot(q.x-p.x, q.y-p.y) }

type canvas struct {
	image  *image.RGBA
	origin point
	scale  float64
	raster vector.Rasterizer
	fonts  fonts
}

func (c *canvas) pixel(p point) point {
	return point{(p.x + c.origin.x) * c.scale, (p.y + c.origin.y) * c.scale}
}

// fill paints polygons that all turn the same way, within their bounding box.
func (c *canvas) fill(paint color.Color, polygons ...[]point) {
	var box image.Rectangle
	for _, polygon := range polygons {
		for _, p := range polygon {
			p = c.pixel(p)
			box = box.Union(image.Rect(int(p.x), int(p.y), int(p.x)+1, int(p.y)+1))
		}
	}
	if box = box.Intersect(c.image.Bounds()); box.Empty() {
		return
	}
	c.raster.Reset(box.Dx(), box.Dy())
	for _, polygon := range polygons {
		draw := c.raster.MoveTo
		for _, p := range polygon {
			p = c.pixel(p)
			draw(float32(p.x-float64(box.Min.X)), float32(p.y-float64(box.Min.Y)))
			draw = c.raster.LineTo
		}
		c.raster.ClosePath()
	}
	c.raster.Draw(c.image, box, image.NewUniform(paint), image.Point{})
}

// stroke paints a line one point wide, as short rectangles. It fills a few at a
// time, since a long line has a large and mostly empty bounding box.
func (c *canvas) stroke(paint color.Color, line []point, dashed bool) {
	const step, batch, dash, gap = 1.0, 128, 5, 2
	var pieces [][]point
	travelled := 0.0
	for i := 1; i < len(line); i++ {
		from, to := line[i-1], line[i]
		length := from.distance(to)
		dx, dy := (to.y-from.y)/length/2, (from.x-to.x)/length/2
		for n, k := math.Ceil(length/step), 0.0; k < n; k++ {
			if travelled += length / n; dashed && math.Mod(travelled, dash+gap) > dash {
				continue
			}
			p, q := from.towards(to, k/n), from.towards(to, (k+1)/n)
			if pieces = append(pieces, []point{{p.x + dx, p.y + dy}, {q.x + dx, q.y + dy}, {q.x - dx, q.y - dy}, {p.x - dx, p.y - dy}}); len(pieces) == batch {
				c.fill(paint, pieces...)
				pieces = append(pieces[:0], pieces[batch-1]) // the overlap hides the seam
			}
		}
	}
	c.fill(paint, pieces...)
}

// flatten turns a chain of cubic Bézier curves into short straight lines.
func flatten(controls []point) []point {
	line := append([]point{}, controls[:min(1, len(controls))]...)
	for p := controls; len(p) >= 4; p = p[3:] {
		steps := 4 + math.Ceil((p[0].distance(p[1])+p[1].distance(p[2])+p[2].distance(p[3]))/4)
		for k := 1.0; k <= steps; k++ {
			t := k / steps
			middle := p[1].towards(p[2], t)
			line = append(line, p[0].towards(p[1], t).towards(middle, t).towards(middle.towards(p[2].towards(p[3], t), t), t))
		}
	}
	return line
}
