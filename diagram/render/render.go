// Package render lays out a diagram and writes it as SVG or PNG, with no Graphviz
// installed. It is apart from package diagram because the layout engine, which is
// Graphviz compiled to WebAssembly, takes a while to load in every program that
// imports it.
package render

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/goccy/go-graphviz"

	"github.com/automata/automata/diagram"
	"github.com/automata/automata/limit"
)

// SVG writes d as an SVG picture. It fails with a [*limit.Error] if d has more
// parts than the budget allows a picture. If ctx ends first it returns at once,
// but the layout runs on to its end, and later pictures wait for it.
func SVG(ctx context.Context, w io.Writer, d *diagram.Diagram, b limit.Budget) error {
	svg, err := layout(ctx, d, b)
	if err == nil {
		_, err = w.Write(svg)
	}
	return err
}

// engine admits one layout at a time: all share one WebAssembly module.
var engine = make(chan struct{}, 1)

func layout(ctx context.Context, d *diagram.Diagram, b limit.Budget) ([]byte, error) {
	if err := b.Check(limit.Picture, int64(d.Size()), "the picture"); err != nil {
		return nil, err
	}
	var dot, svg bytes.Buffer
	if err := d.WriteDOT(&dot); err != nil {
		return nil, err
	}
	select {
	case engine <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	finished := make(chan error, 1)
	go func() {
		defer func() { <-engine }()
		finished <- run(context.WithoutCancel(ctx), dot.Bytes(), &svg) // cancelling would kill the module for good
	}()
	select {
	case err := <-finished:
		if err != nil {
			return nil, fmt.Errorf("the layout failed: %w", err)
		}
		return svg.Bytes(), nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func run(ctx context.Context, dot []byte, svg io.Writer) error {
	g, err := graphviz.New(ctx)
	if err != nil {
		return err
	}
	graph, err := graphviz.ParseBytes(dot)
	if err != nil {
		return errors.Join(err, g.Close())
	}
	return errors.Join(g.Render(ctx, graph, graphviz.SVG, svg), graph.Close(), g.Close())
}
