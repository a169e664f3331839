package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/automata/automata/format"
	"github.com/automata/automata/internal/atomicfile"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/limit"
)

// options are the flags that every command takes.
type options struct {
	length    int
	hasLength bool
	input     format.Options
	json      bool
	timeout   duration
	budget    limit.Budget
}

func (a *app) addFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.IntVarP(&a.length, "length", "n", 0, "length of the words; overrides the file")
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	flags.Var(&a.timeout, "timeout", "stop after this long, as in 30s or 2m")
	flags.Var(&choice{&a.input.Format, format.Names()}, "from", "input format, if its name and content do not tell: "+strings.Join(format.Names(), ", "))
	completeWith(root, "from", format.Names())
	flags.StringVar(&a.input.Symbols, "symbols", "", "symbol table of an AT&T input; FILE.syms is found unasked")
	b := &a.budget
	for _, l := range []struct {
		kind  limit.Kind
		field *int64
		usage string
	}{
		{limit.States, &b.States, "states in an automaton"},
		{limit.Memory, &b.Memory, "bytes in the tables of one step"},
		{limit.FileSize, &b.FileSize, "bytes in an input file"},
		{limit.Nesting, &b.Nesting, "brackets within brackets"},
		{limit.Repeat, &b.Repeat, "repeats, as in a{4}"},
		{limit.Length, &b.Length, "positions in a word"},
		{limit.Symbols, &b.Symbols, "symbols in an alphabet"},
		{limit.Picture, &b.Picture, "nodes and edges in a picture"},
	} {
		*l.field = b.Max(l.kind)
		flags.Var((*amount)(l.field), "max-"+l.kind.String(), "limit on "+l.usage)
	}
}

// settle checks the common flags, and sets the run up by them.
func (a *app) settle(cmd *cobra.Command) error {
	if a.hasLength = cmd.Flags().Changed("length"); a.length < 0 {
		return fmt.Errorf("the length cannot be negative, and -n is %d", a.length)
	}
	if a.status.terminal {
		started := time.Now()
		a.budget.Progress = func(doing string, states int) { a.status.progress(started, doing, states) }
	}
	if a.ownsProc {
		a.fitMemory(cmd.Flags().Changed)
	}
	if o := cmd.Flags().Lookup("output"); o != nil && o.Value.String() != "" && o.Value.String() != "-" {
		a.output = o.Value.String()
		return atomicfile.Check(a.output) // now, and not after long work
	}
	return nil
}

// choiceFlag adds a flag that takes one of a few names.
func choiceFlag(cmd *cobra.Command, target *string, name, usage string, choices ...string) {
	cmd.Flags().Var(&choice{target, choices}, name, usage+": "+strings.Join(choices, ", "))
	completeWith(cmd, name, choices)
}

func completeWith(cmd *cobra.Command, flag string, choices []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

type choice struct {
	target  *string
	choices []string
}

func (c *choice) String() string { return *c.target }
func (c *choice) Type() string   { return "name" }
func (c *choice) Set(s string) error {
	if s = strings.ToLower(s); !slices.Contains(c.choices, s) {
		return fmt.Errorf("it must be one of %s%s", strings.Join(c.choices, ", "), names.Hint(s, c.choices))
	}
	*c.target = s
	return nil
}

// An amount is a positive number, which may end in a unit such as M or GiB.
type amount int64

func (n *amount) Type() string { return "N" }

func (n *amount) String() string {
	if *n%(1<<20) == 0 {
		return fmt.Sprintf("%dMiB", *n>>20)
	}
	return strconv.FormatInt(int64(*n), 10)
}

func (n *amount) Set(s string) error {
	s = strings.ToLower(strings.ReplaceAll(s, "_", ""))
	digits := strings.TrimRight(s, "kmgib ")
	scale, ok := map[string]float64{
		"": 1, "b": 1, "k": 1e3, "m": 1e6, "g": 1e9, "kb": 1e3, "mb": 1e6, "gb": 1e9, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30,
	}[strings.TrimSpace(s[len(digits):])]
	value, err := strconv.ParseFloat(digits, 64)
	if !ok || err != nil || !(value*scale >= 1) {
		return errors.New("it must be a positive number such as 5000, 20M or 2GiB")
	}
	*n = amount(min(value*scale, 1<<60))
	return nil
}

// A duration is a time.Duration, or a bare number of seconds.
type duration time.Duration

func (d *duration) Type() string { return "time" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(s string) error {
	value, err := time.ParseDuration(s)
	if err != nil {
		value, err = time.ParseDuration(s + "s")
	}
	if *d = duration(value); err != nil || value < 0 {
		return errors.New("it must be a time such as 500ms, 30s or 2m")
	}
	return nil
}

// flagError adds the likeliest flag, and where to read more.
func flagError(cmd *cobra.Command, err error) error {
	hint := ""
	if typed, unknown := strings.CutPrefix(err.Error(), "unknown flag: "); unknown {
		var known []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
		hint = names.Hint(typed, known)
	} else if strings.HasPrefix(err.Error(), "unknown shorthand flag") && cmd.Name() == "check" {
		hint = `; put "--" before a word that starts with "-"`
	}
	return fmt.Errorf("%w%s\nSee \"%s --help\"", err, hint, cmd.CommandPath())
}

// arguments accepts from least to most arguments, and otherwise shows the usage.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		problem := "too few arguments"
		if len(args) > most {
			problem = fmt.Sprintf("unexpected argument %q", args[most])
		} else if len(args) >= least {
			return nil
		}
		return fmt.Errorf("%s\nUsage: %s", problem, cmd.UseLine())
	}
}
