package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/automata/automata/format"
	"github.com/automata/automata/internal/atomicfile"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/internal/text"
)

// read returns the name for messages and the content of a file, or of standard
// input for "-".
func (a *app) read(path string) (name string, data []byte, err error) {
	in, name := a.stdin, "<stdin>"
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return "", nil, fmt.Errorf("cannot read %s: %w", path, unwrapPath(err))
		}
		defer func() { _ = f.Close() }() // it was only read
		in, name = f, path
	} else if a.stdin = nil; in == nil {
		return "", nil, errors.New(`standard input can be read only once, so only one file can be "-"`)
	}
	if f, ok := in.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			a.inputs = append(a.inputs, info)
		}
	}
	if err := a.spareInputs(a.output); err != nil {
		return "", nil, err
	}
	if data, err = text.Read(name, in, a.budget); err != nil && !pipeline.IsLimit(err) {
		err = fmt.Errorf("cannot read %s: %w", name, unwrapPath(err))
	}
	return name, data, err
}

func unwrapPath(err error) error {
	if failure := (*fs.PathError)(nil); errors.As(err, &failure) {
		return failure.Err
	}
	return err
}

// load reads rules, prints their warnings, and applies -n.
func (a *app) load(ctx context.Context, path string) (pipeline.Job, error) {
	name, data, err := a.read(path)
	if err != nil {
		return pipeline.Job{}, err
	}
	r, err := format.Parse(ctx, name, data, a.input, a.budget)
	if err != nil {
		return pipeline.Job{}, err
	}
	const shown = 10
	for _, warning := range r.Warnings[:min(shown, len(r.Warnings))] {
		a.notef("%v", warning)
	}
	if len(r.Warnings) > shown {
		a.notef("%s: there are more warnings than these %d", name, shown)
	}
	if a.hasLength {
		r.Length = a.length
	}
	return pipeline.New(r, a.budget)
}

// write lets fill write to a file, which is replaced whole or not at all, or to
// standard output if path is "" or "-".
func (a *app) write(ctx context.Context, path string, fill func(io.Writer) error) error {
	if a.status.clear(); path == "" || path == "-" {
		return fill(stoppable{ctx, a.stdout})
	}
	if err := a.spareInputs(path); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return fill(stoppable{ctx, w}) })
}

// spareInputs refuses an output that is one of the files read so far.
func (a *app) spareInputs(path string) error {
	if info, err := os.Stat(path); err == nil && slices.ContainsFunc(a.inputs, func(in os.FileInfo) bool { return os.SameFile(info, in) }) {
		return fmt.Errorf("%s is an input, and would be lost; choose another name for -o", path)
	}
	return nil
}

// A stoppable writer fails once its context has ended.
type stoppable struct {
	ctx context.Context
	out io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.out.Write(p)
}

// printJSON prints a result on one line.
func printJSON[T any](a *app, result T) error {
	encoder := json.NewEncoder(a.stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// noWords says why the rules allow no word, and returns errNo.
func (a *app) noWords(ctx context.Context, job pipeline.Job) error {
	a.notef("%s: %s", job.Rules.Name, strings.Join(job.WhyEmpty(ctx), "\n  "))
	return errNo
}

// grouped puts commas in a decimal number, or rounds it if it is very long.
func grouped(digits string) string {
	if strings.Trim(digits, "0123456789") != "" {
		return digits
	}
	if len(digits) > 24 {
		return fmt.Sprintf("about %s.%se%d", digits[:1], digits[1:3], len(digits)-1)
	}
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
