package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/automata/automata/format/lp"
	"github.com/automata/automata/format/mzn"
	"github.com/automata/automata/format/opb"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/roster"
)

var (
	rosterFormats  = []string{"text", "csv", "json", "svg"}
	problemFormats = []string{"lp", "opb", "mzn"}
)

// rosterJSON is the result of solve. What is not known is null.
type rosterJSON struct {
	Status  string           `json:"status"`
	Cost    *int64           `json:"cost"`
	Bound   *int64           `json:"bound"`
	Gap     *float64         `json:"gap"`
	Roster  [][]string       `json:"roster"`
	Groups  []string         `json:"groups,omitempty"`
	Labels  []string         `json:"labels,omitempty"`
	Cover   map[string][]int `json:"cover,omitempty"`
	Under   int              `json:"under"`
	Over    int              `json:"over"`
	Reasons []string         `json:"reasons,omitempty"`
}

func newRosterJSON(p *roster.Problem, result *roster.Result) rosterJSON {
	out := rosterJSON{Status: result.Status.String(), Roster: [][]string{}, Labels: p.Demand.Labels, Reasons: result.Reasons}
	if result.Status != roster.Infeasible {
		out.Bound = &result.Bound
	}
	r := result.Roster
	if r == nil {
		return out
	}
	cost, gap := r.Cost(), result.Gap()
	out.Cost, out.Gap, out.Cover = &cost, &gap, map[string][]int{}
	out.Under, out.Over = r.Misfit()
	for k, shift := range r.Shifts() {
		out.Roster, out.Groups = append(out.Roster, r.Spell(k)), append(out.Groups, p.Groups[shift.Group].Name)
	}
	for _, row := range r.Cover() {
		for k, symbol := range p.Demand.Symbols {
			out.Cover[symbol] = append(out.Cover[symbol], row[k])
		}
	}
	return out
}

// summarizeRoster returns a result in one line.
func summarizeRoster(result *roster.Result) string {
	r := result.Roster
	switch result.Status {
	case roster.Infeasible:
		return "infeasible: " + text.Printable(strings.Join(result.Reasons, "; "))
	case roster.Unknown:
		return fmt.Sprintf("unknown: no roster yet, bound %d", result.Bound)
	}
	line := fmt.Sprintf("%s: cost %d", result.Status, r.Cost())
	if result.Status == roster.Feasible {
		line += fmt.Sprintf(", bound %d, gap %.2f%%", result.Bound, 100*result.Gap())
	}
	line += fmt.Sprintf(", staff %d", len(r.Shifts()))
	under, over := r.Misfit()
	if under > 0 {
		line += fmt.Sprintf(", short %d", under)
	}
	if over > 0 {
		line += fmt.Sprintf(", extra %d", over)
	}
	return line
}

// watchSearch shows the latest result that progress was given, until stop is called.
func (a *app) watchSearch() (progress func(*roster.Result), stop func()) {
	if !a.status.terminal {
		return nil, func() {}
	}
	var latest atomic.Pointer[roster.Result]
	var watcher sync.WaitGroup
	started, done := time.Now(), make(chan struct{})
	watcher.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(200 * time.Millisecond):
			}
			line := "searching"
			if r := latest.Load(); r != nil {
				line = summarizeRoster(r)
			}
			a.status.show(fmt.Sprintf("%.0fs  %s", time.Since(started).Seconds(), line))
		}
	})
	return latest.Store, func() { close(done); watcher.Wait() }
}

// noRoster returns err. If that is a limit, a caller who asked for JSON still gets it.
func (a *app) noRoster(s solving, err error) error {
	stopped := pipeline.IsLimit(err) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
	if stopped && (a.json || s.to == "json" && s.out == "") {
		return errors.Join(err, printJSON(a, rosterJSON{Status: roster.Unknown.String(), Roster: [][]string{}}))
	}
	return err
}

// writeResult writes the chosen format. If that goes to a file, standard output
// gets the chart, or the JSON if it was asked for.
func (a *app) writeResult(ctx context.Context, p *roster.Problem, result *roster.Result, s solving) error {
	r := result.Roster
	write := func(path, format string) error {
		return a.write(ctx, path, func(w io.Writer) error {
			switch format {
			case "json":
				encoder := json.NewEncoder(w)
				encoder.SetEscapeHTML(false)
				return encoder.Encode(newRosterJSON(p, result))
			case "csv":
				return r.WriteCSV(w)
			case "svg":
				return r.WriteSVG(w)
			}
			if r != nil {
				if err := r.WriteChart(w); err != nil {
					return err
				}
			}
			_, err := fmt.Fprintln(w, summarizeRoster(result))
			return err
		})
	}
	picture := s.to == "csv" || s.to == "svg" // which cannot hold a status
	if r != nil || !picture {
		if err := write(s.out, s.to); err != nil {
			return err
		}
	}
	switch {
	case s.out != "" && a.json:
		return write("", "json")
	case s.out != "":
		return write("", "text")
	case picture:
		a.notef("%s", summarizeRoster(result))
	}
	return nil
}

// writeProblem writes the unsolved problem for another solver.
func (a *app) writeProblem(ctx context.Context, p *roster.Problem, s solving) error {
	m, err := roster.Model(ctx, p, a.budget)
	if err != nil {
		return err
	}
	var problem interface {
		Write(w io.Writer, comments ...string) error
	}
	switch s.to {
	case "lp":
		problem, err = lp.Encode(ctx, m, nil, a.budget)
	case "opb":
		problem, err = opb.Encode(ctx, m, nil, a.budget)
	default:
		problem, err = mzn.Encode(ctx, m, a.budget)
	}
	if err != nil {
		return err
	}
	comments := []string{"The cheapest roster, as an integer flow through the automaton of each group."}
	for g, group := range p.Groups {
		comments = append(comments, fmt.Sprintf("Group %d is %q.", g+1, group.Name))
	}
	for k, symbol := range p.Demand.Symbols {
		comments = append(comments, fmt.Sprintf("Symbol %d of the demand is %q.", k+1, symbol))
	}
	return a.write(ctx, s.out, func(w io.Writer) error { return problem.Write(w, comments...) })
}
