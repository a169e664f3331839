package render_test

import (
	"bytes"
	"context"
	"fmt"
	"image"

	"github.com/automata/automata"
	"github.com/automata/automata/diagram"
	"github.com/automata/automata/diagram/render"
	"github.com/automata/automata/limit"
)

func ExamplePNG() {
	ctx, b := context.Background(), limit.Budget{}
	r, _ := automata.Parse(ctx, "length 4\nS -> a S b | ε", b)
	a, _ := automata.Compile(ctx, r, b)
	var file bytes.Buffer
	_ = render.PNG(ctx, &file, diagram.Layered(a.Layered), b)
	size, kind, _ := image.DecodeConfig(&file)
	fmt.Println(kind, size.Width > size.Height)
	// Output: png true
}
