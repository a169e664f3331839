package roster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/automata/automata/format/lp"
	"github.com/automata/automata/internal/cover"
	"github.com/automata/automata/limit"
)

// cbcGrace is how long cbc has to write its best solution once it is interrupted.
const cbcGrace = 450 * time.Millisecond

var (
	cbcBound = regexp.MustCompile(`(?m)^Lower bound:\s+(\S+)`)
	cbcNodes = regexp.MustCompile(`(?m)^Enumerated nodes:\s+(\d+)`)
)

// runCBC solves the flow model with the program cbc.
func (t *task) runCBC(ctx context.Context, b limit.Budget) (found cover.Result, err error) {
	program, err := exec.LookPath("cbc")
	if err != nil {
		return found, errors.New("the program cbc is not on PATH; Debian and Ubuntu have it in the package coinor-cbc")
	}
	f, err := t.flowModel(ctx, b)
	if err != nil {
		return found, err
	}
	problem, err := lp.Encode(ctx, f.Model, nil, b)
	if err != nil {
		return found, err
	}
	log, answer, err := callCBC(ctx, program, problem)
	if err != nil {
		return found, err
	}

	found.Bound = t.floor
	if match := cbcNodes.FindStringSubmatch(log); match != nil {
		found.Nodes, _ = strconv.Atoi(match[1]) // a count that is too large does no harm
	}
	if match := cbcBound.FindStringSubmatch(log); match != nil {
		// The log rounds to three decimals.
		if v, err := strconv.ParseFloat(match[1], 64); err == nil && v > float64(t.floor) && v <= float64(t.ceiling) {
			found.Bound = max(t.floor, int64(math.Ceil(v-1e-2-1e-7*math.Abs(v))))
		}
	}
	status, columns, _ := strings.Cut(answer, "\n")
	optimal := strings.HasPrefix(status, "Optimal")
	switch {
	case strings.HasPrefix(status, "Infeasible"), strings.HasPrefix(status, "Integer infeasible"):
		// When its time runs out early on, cbc can call a problem infeasible.
		deadline, timed := ctx.Deadline()
		found.Proved = ctx.Err() == nil && (!timed || time.Until(deadline) > 2*cbcGrace)
		return found, nil
	case !optimal && !strings.HasPrefix(status, "Stopped"):
		return found, fmt.Errorf("cbc answered %q", status)
	case strings.Contains(status, "no integer solution"):
		return found, nil
	}
	if found.Words, err = f.words(t, problem.Values(parseColumns(columns))); err != nil {
		return found, err
	}
	roster, err := Check(t.source, t.shifts(found.Words))
	if err != nil {
		return found, fmt.Errorf("cbc's roster is wrong: %w", err)
	}
	found.Found, found.Cost, found.Proved = true, roster.Cost(), optimal
	if optimal || found.Bound > found.Cost {
		found.Bound = found.Cost
	}
	return found, nil
}

// callCBC returns what cbc prints, and its solution file.
func callCBC(ctx context.Context, program string, problem *lp.Problem) (log, answer string, err error) {
	dir, err := os.MkdirTemp("", "automata-cbc-")
	if err != nil {
		return "", "", err
	}
	defer func() { _ = os.RemoveAll(dir) }() // a leftover does not spoil the answer
	var input bytes.Buffer
	if err := problem.Write(&input); err != nil {
		return "", "", err
	}
	if err := os.WriteFile(filepath.Join(dir, "roster.lp"), input.Bytes(), 0o600); err != nil {
		return "", "", err
	}
	args := []string{"roster.lp", "-ratioGap", "0", "-timeMode", "elapsed"}
	if deadline, ok := ctx.Deadline(); ok {
		args = append(args, "-seconds", fmt.Sprintf("%.2f", max(time.Until(deadline)-cbcGrace, cbcGrace/4).Seconds()))
	}
	cmd := exec.CommandContext(ctx, program, append(args, "-solve", "-solution", "roster.txt")...)
	cmd.Dir, cmd.WaitDelay = dir, cbcGrace
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	output, runErr := cmd.CombinedOutput()
	solution, readErr := os.ReadFile(filepath.Join(dir, "roster.txt"))
	if readErr != nil || !cmd.ProcessState.Success() {
		lines := strings.Split(strings.TrimSpace(string(output)), "\n")
		return "", "", fmt.Errorf("cbc gave no answer (%w); its last words were %q", cmp.Or(runErr, readErr), lines[len(lines)-1])
	}
	return string(output), string(solution), nil
}

// parseColumns reads lines of a number, a name, a value and a reduced cost.
func parseColumns(text string) map[string]int {
	values := map[string]int{}
	for line := range strings.Lines(text) {
		if fields := strings.Fields(strings.TrimPrefix(line, "**")); len(fields) >= 3 {
			if v, err := strconv.ParseFloat(fields[2], 64); err == nil {
				values[fields[1]] = int(math.Round(v))
			}
		}
	}
	return values
}
