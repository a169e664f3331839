package bench_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/automata/automata"
	"github.com/automata/automata/internal/corpus"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/roster"
)

// BenchmarkRoster solves the shift-scheduling instances of Demassey, Pesant and
// Rousseau, and prints the tables of docs/solve.md. Run it with -benchtime 1x.
// Times run from reading the files to the checked roster.
func BenchmarkRoster(b *testing.B) {
	rows := corpus.Rows(b, "shifts", "expected.csv")
	b.Run("proofs", func(b *testing.B) { rosterProofs(b, rows, false) })
	b.Run("cbc", func(b *testing.B) {
		if _, err := exec.LookPath("cbc"); err != nil {
			b.Skip("cbc is not installed")
		}
		rosterProofs(b, rows, true)
	})
	b.Run("large", func(b *testing.B) {
		fmt.Println("\n| Instance | Cost | Bound | Staff | Within 1% (s) | End (s) | Memory (MB) |\n|---|--:|--:|--:|--:|--:|--:|")
		for _, name := range []string{"5_1", "10_1"} {
			run := solveShifts(b, name, 0, roster.Unlimited, roster.Embedded)
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			if run.Gap() > 0.01 || memory.Sys > 1e9 {
				b.Fatalf("%s: the gap is %g and the memory %d bytes; want 1%% and 1 GB at most", name, run.Gap(), memory.Sys)
			}
			fmt.Printf("| %s | %d | %d | %d | %.1f | %.1f | %d |\n", name, run.Roster.Cost(), run.Bound, len(run.Roster.Shifts()), run.near, run.seconds, memory.Sys/1e6)
		}
	})
}

func rosterProofs(b *testing.B, rows []map[string]string, withCBC bool) {
	header, rule := "| Instance | Staff | Optimum | Nodes | Embedded (s) | Thesis (s) |", "|---|--:|--:|--:|--:|--:|"
	if withCBC {
		header, rule = header+" CBC (s) | CBC ÷ embedded |", rule+"--:|--:|"
	}
	fmt.Printf("\n%s\n%s\n", header, rule)
	var times []float64
	for _, row := range rows {
		staff, err := strconv.Atoi(row["staff"])
		if err != nil {
			continue
		}
		name, published := row["instance"], row["published_proof_seconds"]
		run := solveShifts(b, name, staff, staff, roster.Embedded)
		if run.Status != roster.Optimal || fmt.Sprint(run.Bound) != row["optimum"] {
			b.Errorf("%s: %v with the bound %d, want optimal at %s", name, run.Status, run.Bound, row["optimum"])
		}
		if published == "" {
			published = "open"
		}
		times = append(times, run.seconds)
		fmt.Printf("| %s | %d | %d | %d | %.2f | %s |", name, staff, run.Bound, run.Nodes, run.seconds, published)
		if withCBC {
			switch peer := solveShifts(b, name, staff, staff, roster.CBC); {
			case peer.Status != roster.Optimal:
				fmt.Printf(" open | > %.0f |", peer.seconds/run.seconds)
			case peer.Bound != run.Bound:
				b.Errorf("%s: CBC proves %d", name, peer.Bound)
			default:
				fmt.Printf(" %.2f | %.1f |", peer.seconds, peer.seconds/run.seconds)
			}
		}
		fmt.Println()
	}
	slices.Sort(times)
	median := times[len(times)/2]
	b.ReportMetric(median, "median-s")
	b.ReportMetric(slices.Max(times), "longest-s")
	if median > 2 {
		b.Errorf("the median is %.2f s, want 2 s at most", median)
	}
}

type shiftRun struct {
	*roster.Result
	seconds, near float64 // until the end, and until the gap was 1%
}

// solveShifts gives one instance a minute.
func solveShifts(b *testing.B, name string, least, most int, solver roster.Solver) (run shiftRun) {
	check := func(err error) {
		if err != nil {
			b.Fatalf("%s: %v", name, err)
		}
	}
	ctx, cancel := context.WithTimeout(b.Context(), time.Minute)
	defer cancel()
	started := time.Now()
	rules, err := automata.Load(ctx, corpus.Path(b, "shifts", name+".grammar"), limit.Budget{})
	check(err)
	words, err := automata.CompileWithCosts(ctx, rules, limit.Budget{})
	check(err)
	data, err := os.ReadFile(corpus.Path(b, "shifts", name+".csv"))
	check(err)
	demand, err := roster.ParseDemand(name, data, rules.Alphabet.Names(), rules.Length, limit.Budget{})
	check(err)
	watch := func(r *roster.Result) {
		if run.near == 0 && r.Gap() <= 0.01 {
			run.near = time.Since(started).Seconds()
		}
	}
	p := &roster.Problem{Groups: []roster.Group{{Name: name, Words: words.Layered, Min: least, Max: most}}, Demand: demand}
	run.Result, err = roster.Solve(ctx, p, limit.Budget{}, roster.Using(solver), roster.OnProgress(watch))
	check(err)
	watch(run.Result)
	run.seconds = time.Since(started).Seconds()
	return run
}
