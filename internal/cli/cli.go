// Package cli is the automata command: a file for each subcommand, which reads
// flags, calls the libraries and prints.
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/automata/automata/internal/atomicfile"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/limit"
)

const (
	exitNo          = 1
	exitBadInput    = 2
	exitLimit       = 3
	exitInterrupted = 130

	// grace is how long a command may take to stop by itself once it is told to.
	grace = 700 * time.Millisecond
)

// errNo ends a command that has printed its answer, when that answer is no.
var errNo = errors.New("no")

// commands holds a constructor from each command's file.
var commands []func(*app) *cobra.Command

// An app is one run of the command.
type app struct {
	stdin    io.Reader
	stdout   *bufio.Writer
	status   *status // standard error
	terminal bool    // standard output is one
	ownsProc bool    // this run is the whole process
	options
	inputs  []os.FileInfo // the files that were read
	output  string        // the file that -o names, if any
	stopped chan error    // receives the cause when the context of a command ends
}

// Main runs the command as a process, and returns its exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // a closed pipe is then an error like any other
	a := newApp(os.Stdin, os.Stdout, os.Stderr)
	a.ownsProc = true
	code := make(chan int, 1)
	go func() { code <- a.run(ctx, os.Args[1:]) }()
	// Some steps cannot look at their context: a layout, or a read from a terminal.
	select {
	case c := <-code:
		return c
	case cause := <-a.stopped:
		select {
		case c := <-code:
			return c
		case <-time.After(grace):
			atomicfile.Abandon()
			// The command still owns standard output, and may be blocked on it.
			return (&app{stdout: bufio.NewWriter(io.Discard), status: a.status, options: options{timeout: a.timeout}}).fail(cause)
		}
	}
}

// Run runs the command with the given arguments and streams, and returns its exit code.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return newApp(stdin, stdout, stderr).run(ctx, args)
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *app {
	return &app{
		stdin: stdin, stdout: bufio.NewWriterSize(stdout, 1<<16), terminal: isTerminal(stdout),
		status: &status{out: stderr, terminal: isTerminal(stderr)}, stopped: make(chan error, 1),
	}
}

func (a *app) run(ctx context.Context, args []string) int {
	root := &cobra.Command{
		Use:   "automata",
		Short: "Compile rules about sequences into minimal automata",
		Long: `Automata compiles rules about sequences into minimal automata. It checks, counts
and draws them, writes them for solvers, and builds rosters from them.

FILE is a rule file, a grammar or an automaton; "-" is standard input.
Exit codes: 0 done or yes, 1 no, 2 bad input or usage, 3 a limit was reached.`,
		Example: `  automata compile examples/day.grammar
  echo 'S -> "(" S ")" S | ε' | automata list - -n 6`,
		Version: version(), SilenceErrors: true, SilenceUsage: true,
	}
	root.SetArgs(append([]string{}, args...))
	root.SetOut(a.stdout)
	root.SetErr(a.status)
	root.SetVersionTemplate("automata {{.Version}}\n")
	root.SetFlagErrorFunc(flagError)
	a.addFlags(root)
	for _, command := range commands {
		root.AddCommand(command(a))
	}
	err := root.ExecuteContext(ctx)
	a.status.clear()
	if flushErr := a.stdout.Flush(); flushErr != nil {
		err = fmt.Errorf("cannot write the output: %w", unwrapPath(flushErr))
	}
	return a.fail(err)
}

// action makes a command's RunE. The context that it passes on ends at --timeout.
func (a *app) action(run func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := a.settle(cmd); err != nil {
			return err
		}
		ctx := cmd.Context()
		if a.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Duration(a.timeout))
			defer cancel()
		}
		defer context.AfterFunc(ctx, func() { a.stopped <- ctx.Err() })()
		return run(ctx, args)
	}
}

// fail reports an error, with the way out where one is known, and returns the exit code.
func (a *app) fail(err error) int {
	var reached *limit.Error
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errNo):
		return exitNo
	case errors.Is(err, context.Canceled):
		a.notef("interrupted")
		return exitInterrupted
	case errors.Is(err, context.DeadlineExceeded):
		a.notef("stopped at the time limit of %s; --timeout raises it", a.timeout.String())
		return exitLimit
	case errors.As(err, &reached):
		a.notef("%v\n--max-%s raises this limit.", err, reached.Kind)
		var advised adviceError
		if errors.As(err, &advised) {
			a.notef("%s", advised.advice)
		}
		return exitLimit
	case errors.Is(err, pipeline.ErrNoLength):
		a.notef("%v; give one with -n, or with a line such as \"length 8\"", err)
		return exitBadInput
	}
	a.notef("%v", err)
	return exitBadInput
}

// notef prints a line on standard error, after the results so far.
func (a *app) notef(format string, args ...any) {
	a.status.clear()
	_ = a.stdout.Flush() // the writer keeps a failure for the last flush to report
	fmt.Fprintf(a.status, format+"\n", args...)
}

// An adviceError adds what else to try if its error is a limit.
type adviceError struct {
	error
	advice string
}

func (e adviceError) Unwrap() error { return e.error }

// advise attaches advice to err if one of the given limits caused it.
func advise(err error, advice string, kinds ...limit.Kind) error {
	var reached *limit.Error
	for _, kind := range kinds {
		if errors.As(err, &reached) && reached.Kind == kind {
			return adviceError{err, advice}
		}
	}
	return err
}

// adviseGrammar says what works when an automaton is out of reach.
func adviseGrammar(err error) error {
	if errors.As(err, new(*pipeline.RuleError)) {
		return advise(err, "A shorter length (-n) may fit, and so may totals that are stated for shorter periods.", limit.States, limit.Memory)
	}
	return advise(err, `A shorter length (-n) may fit. "automata size" predicts the size, and check, sample,
"filter --using grammar" and "emit --using grammar" work without the automaton.`, limit.States, limit.Memory)
}
