package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/roster"
)

func init() { commands = append(commands, solveCommand) }

// solving holds the flags of solve.
type solving struct {
	demand, solver, using, to, out string
	staff                          []string
	under, over                    int64
}

func solveCommand(a *app) *cobra.Command {
	s := solving{solver: "embedded", using: "regular"}
	cmd := &cobra.Command{
		Use:   "solve FILE... --demand CSV",
		Short: "Find the cheapest roster that covers a demand",
		Long: `Solve gives each person one word of the rules, so that every symbol in the demand
has enough people at every position, and proves that no roster costs less. Each FILE
is a group of people. Rules without costs minimise the head count.

At --timeout or Ctrl-C it prints the best roster so far, with a bound on the cheapest.
Exit codes: 0 a roster, 1 there is none, 3 none was found in time.`,
		Example: `  automata solve examples/day.grammar --demand examples/demand.csv
  automata solve examples/day.grammar --demand examples/demand.csv --staff 7 -o roster.svg
  automata solve examples/day.grammar --demand examples/demand.csv --staff 5 --under-cost 3`,
		Args: arguments(1, math.MaxInt),
	}
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		if err := s.settle(cmd, a.json); err != nil {
			return err
		}
		return a.solve(ctx, args, s)
	})
	flags := cmd.Flags()
	flags.StringVar(&s.demand, "demand", "", "table of the people needed: a header of symbols, and a row for each position")
	flags.StringSliceVar(&s.staff, "staff", nil, "head count of each FILE in turn: 7, a range such as 5..8 or ..8, or any (the default)")
	flags.Int64Var(&s.under, "under-cost", 0, "allow too few people, at this cost for each person and position")
	flags.Int64Var(&s.over, "over-cost", 0, "cost of each person too many at a position")
	flags.StringVarP(&s.out, "output", "o", "", "write to this file; its extension chooses the format")
	choiceFlag(cmd, &s.solver, "solver", "how to search", "embedded", "cbc", "cp")
	choiceFlag(cmd, &s.using, "using", "the rows of --solver cp", "regular", "grammar", "weighted")
	choiceFlag(cmd, &s.to, "to", "format of the roster, or of the unsolved problem", slices.Concat(rosterFormats, problemFormats)...)
	return cmd
}

// settle checks the flags against each other, and chooses the format.
func (s *solving) settle(cmd *cobra.Command, json bool) error {
	changed := cmd.Flags().Changed
	switch {
	case s.demand == "":
		return fmt.Errorf("solve needs a table of the people needed; give it with --demand\nUsage: %s", cmd.UseLine())
	case changed("under-cost") && s.under <= 0:
		return errors.New("--under-cost must be positive; leave it out to have the whole demand met")
	case s.over < 0:
		return errors.New("--over-cost cannot be negative")
	case changed("using") && s.solver != "cp":
		return errors.New("--using chooses the rows of --solver cp, and has no effect on other solvers")
	}
	if s.out == "-" {
		s.out = ""
	}
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(s.out), "."))
	switch {
	case s.to != "":
	case slices.Contains(rosterFormats, extension) || slices.Contains(problemFormats, extension):
		s.to = extension
	case extension != "" && extension != "txt":
		return fmt.Errorf("the name %s does not tell the format; end it in .txt, .csv, .json, .svg, .lp, .opb or .mzn, or give --to", s.out)
	case json:
		s.to = "json"
	default:
		s.to = "text"
	}
	if json && s.to != "json" && (s.out == "" || slices.Contains(problemFormats, s.to)) {
		return fmt.Errorf("--json does not go with the format %s", s.to)
	}
	return nil
}

func (s solving) method() roster.Solver {
	if s.solver != "cp" {
		return map[string]roster.Solver{"embedded": roster.Embedded, "cbc": roster.CBC}[s.solver]
	}
	return map[string]roster.Solver{"regular": roster.Regular, "grammar": roster.Grammar, "weighted": roster.Weighted}[s.using]
}

// headCount reads 7, 5..8, ..8, 5.. or any.
func headCount(typed string) (least, most int, err error) {
	if typed = strings.TrimSpace(typed); strings.EqualFold(typed, "any") {
		return 0, roster.Unlimited, nil
	}
	low, high, isRange := strings.Cut(typed, "..")
	if !isRange {
		high = low
	}
	number := func(s string, otherwise int) int {
		if s == "" && isRange {
			return otherwise
		}
		if n, err := strconv.ParseUint(s, 10, 30); err == nil {
			return int(n)
		}
		return -1
	}
	if least, most = number(low, 0), number(high, roster.Unlimited); least < 0 || most < least {
		return 0, 0, fmt.Errorf("--staff takes a head count such as 7, a range such as 5..8, or any; %q is none of those", typed)
	}
	return least, most, nil
}

// staffing reads the rules and the demand. The groups have no automata yet.
func (a *app) staffing(ctx context.Context, paths []string, s solving) (*roster.Problem, []pipeline.Job, error) {
	if s.staff == nil {
		s.staff = slices.Repeat([]string{"any"}, len(paths))
	} else if len(s.staff) != len(paths) {
		return nil, nil, fmt.Errorf("--staff takes one head count for each rule file, as in --staff 5,any; it has %d for %d", len(s.staff), len(paths))
	}
	p := &roster.Problem{UnderCost: s.under, OverCost: s.over}
	var jobs []pipeline.Job
	var symbols []string
	listed, length := map[string]bool{}, -1
	for g, path := range paths {
		least, most, err := headCount(s.staff[g])
		if err != nil {
			return nil, nil, err
		}
		if s.solver == "cp" && least != most && !slices.Contains(problemFormats, s.to) {
			return nil, nil, errors.New("--solver cp has a row for each person, so it needs exact head counts from --staff")
		}
		job, err := a.load(ctx, path)
		if err != nil {
			return nil, nil, err
		}
		if job.HasLength() {
			if length >= 0 && length != len(job.Domains) {
				return nil, nil, fmt.Errorf("%s has the length %d, but the rules before it have %d", job.Rules.Name, len(job.Domains), length)
			}
			length = len(job.Domains)
		}
		name := strings.TrimSuffix(filepath.Base(job.Rules.Name), filepath.Ext(job.Rules.Name))
		p.Groups = append(p.Groups, roster.Group{Name: name, Min: least, Max: most, HasCosts: job.Rules.HasCosts()})
		jobs = append(jobs, job.WithCosts())
		for _, symbol := range job.Rules.Alphabet.Names() {
			if !listed[symbol] {
				symbols, listed[symbol] = append(symbols, symbol), true
			}
		}
	}
	name, data, err := a.read(s.demand)
	if err != nil {
		return nil, nil, err
	}
	if p.Demand, err = roster.ParseDemand(name, data, symbols, length, a.budget); err != nil {
		return nil, nil, err
	}
	for _, note := range p.Demand.Notes {
		a.notef("%s", note)
	}
	for g, job := range jobs {
		if !job.HasLength() {
			jobs[g] = job.AtLength(len(p.Demand.People))
		}
	}
	return p, jobs, nil
}

func (a *app) solve(ctx context.Context, paths []string, s solving) error {
	p, jobs, err := a.staffing(ctx, paths, s)
	if err != nil {
		return err
	}
	for g, job := range jobs {
		automaton, err := job.Minimal(ctx)
		if err == nil && s.using != "regular" {
			p.Groups[g].Graph, err = job.Graph(ctx)
		}
		if err != nil {
			return a.noRoster(s, err)
		}
		p.Groups[g].Words = automaton.Layered
	}
	if slices.Contains(problemFormats, s.to) {
		return adviseStaff(a.writeProblem(ctx, p, s))
	}
	checkers := make([]*pipeline.Checker, len(jobs))
	for g, job := range jobs {
		if checkers[g], err = job.Checker(ctx); err != nil {
			return a.noRoster(s, err)
		}
	}
	progress, stop := a.watchSearch()
	result, err := roster.Solve(ctx, p, a.budget, roster.Using(s.method()), roster.OnProgress(progress))
	if stop(); err != nil {
		return a.noRoster(s, adviseStaff(err))
	}
	// What the search has found is still shown after a timeout or Ctrl-C.
	after := context.WithoutCancel(ctx)
	if result.Roster != nil {
		if err := recheck(after, result.Roster, checkers); err != nil {
			return err
		}
	}
	if err := a.writeResult(after, p, result, s); err != nil {
		return err
	}
	switch result.Status {
	case roster.Infeasible:
		for g, job := range jobs {
			if p.Groups[g].Words.IsEmpty() {
				_ = a.noWords(ctx, job) // it returns errNo
			}
		}
		return errNo
	case roster.Unknown:
		if _, timed := ctx.Deadline(); ctx.Err() != nil || timed {
			return cmp.Or(ctx.Err(), context.DeadlineExceeded)
		}
		return errors.New("the search ended with no roster and no proof that there is none; smaller costs or --solver cbc may help")
	}
	return nil
}

func adviseStaff(err error) error {
	if errors.Is(err, roster.ErrUnbounded) {
		return fmt.Errorf("%w; limit the head count with --staff", err)
	}
	return err
}

// recheck holds each word to the rules as they were written, so that a roster does
// not rest on their automaton alone.
func recheck(ctx context.Context, r *roster.Roster, checkers []*pipeline.Checker) error {
	shifts := r.Shifts()
	for k, shift := range shifts {
		if k > 0 && shift.Group == shifts[k-1].Group && slices.Equal(shift.Word, shifts[k-1].Word) {
			continue
		}
		verdict, err := checkers[shift.Group].Check(ctx, r.Spell(k))
		if err != nil {
			return err
		}
		if !verdict.Accepted {
			return fmt.Errorf("the solver's roster is wrong: the word of person %d breaks the rules: %s", k+1, strings.Join(verdict.Faults, "; "))
		}
	}
	return nil
}
