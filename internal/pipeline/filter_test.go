package pipeline_test

import (
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/internal/oracle"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// checkFilters propagates through each constraint, whole and decomposed.
func checkFilters(t *testing.T, job pipeline.Job, f pipeline.Filter, want pipeline.Filtered) {
	t.Helper()
	for _, f.Using = range []string{pipeline.Regular, pipeline.Weighted, pipeline.Grammar} {
		if f.Using == pipeline.Grammar && f.MaxCost != nil {
			return
		} else if f.Using == pipeline.Grammar {
			want.MinCost = nil
		}
		for _, f.Decomposed = range []bool{false, true} {
			if diff := cmp.Diff(&want, must(job.Filter(t.Context(), f))); diff != "" {
				t.Errorf("%s, decomposed %v (-want +got):\n%s", f.Using, f.Decomposed, diff)
			}
		}
	}
}

// supports returns what filtering should leave of the words that cost no more than most.
func supports(n int, words func(func(alphabet.Word, int64) bool), most int64) pipeline.Filtered {
	want := pipeline.Filtered{Domains: make([]alphabet.Set, n)}
	for w, cost := range words {
		if cost > most {
			continue
		}
		if !want.Feasible || cost < *want.MinCost {
			want.Feasible, want.MinCost = true, &cost
		}
		for i, s := range w {
			want.Domains[i] = want.Domains[i].Union(alphabet.SetOf(s))
		}
	}
	return want
}

func TestFilterAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	forRandomJobs(t, 400, func(t *testing.T, job pipeline.Job, language oracle.Language) {
		f, most := pipeline.Filter{Domains: job.Domains}, int64(math.MaxInt64)
		if r.IntN(2) == 0 {
			most = r.Int64N(8) - 2
			f.MaxCost = &most
		}
		checkFilters(t, job.AtLength(job.Rules.Length), f, supports(len(job.Domains), func(yield func(alphabet.Word, int64) bool) {
			for w := range oracle.Words(job.Domains) {
				if cost, ok := language[job.Rules.Alphabet.Format(w)]; ok && !yield(w, cost) {
					return
				}
			}
		}, most))
	})
}

func TestFilterOnADayOfShifts(t *testing.T) {
	job := parse(t, string(must(os.ReadFile("../../examples/day.grammar"))))
	domains := must(rules.ParseDomains(t.Context(), job.Rules.Alphabet, ".{40} [^rest] .{9} lunch .{9} [till break] .{35}", limit.Budget{}))
	a := must(job.WithCosts().Within(domains).Minimal(t.Context()))
	words := func(yield func(alphabet.Word, int64) bool) {
		for w := range a.Words() {
			if cost, _ := a.Cost(w); !yield(w, cost) {
				return
			}
		}
	}
	checkFilters(t, job, pipeline.Filter{Domains: domains}, supports(96, words, math.MaxInt64))
	checkFilters(t, job, pipeline.Filter{Domains: domains, MaxCost: new(int64(24))}, supports(96, words, 24))
}
