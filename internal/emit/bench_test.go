package emit

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/internal/solvertest"
)

// month has costs that change by the day, so that a cheapest word takes finding.
func month() string {
	source := `length 28
alphabet day night off
require stretch(night, 2..4)
require sequence(off, 2..3, 7)
require among(night, 4..8)
forbid .* night day .*
`
	for day := 1; day <= 28; day++ {
		source += fmt.Sprintf("cost %d at %d: day\ncost %d at %[2]d: night\n", 3+day*5%7, day, 2+day*7%11)
	}
	return source
}

// team asks for four rows that between them have the given symbol at some positions.
const team = `
array[1..4, 1..rules_length] of var rules_symbols: x;
array[1..4] of var int: cost;
constraint forall(r in 1..4)(rules_accepts(row(x, r), cost[r]));
constraint forall(i in %s)(sum(r in 1..4)(x[r, i] = %s) >= 1);
constraint sum(cost) <= %d;
solve :: int_search([x[r, i] | i in 1..rules_length, r in 1..4], input_order, indomain_max) satisfy;`

// BenchmarkMiniZinc reports the seconds that MiniZinc takes to flatten each
// encoding, and Gecode to solve it. A run that does not end in time reports neither.
func BenchmarkMiniZinc(b *testing.B) {
	day, err := os.ReadFile("../../examples/day.grammar")
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range []struct{ name, rules, model string }{
		{"day", string(day), ""},
		{"month", month(), ""},
		{"day-team", string(day), fmt.Sprintf(team, "33..80", "rules_till", 130)},
		{"month-team", month(), fmt.Sprintf(team, "1..28", "rules_day", 460)},
	} {
		for _, encoding := range []string{table, wholeRegular, wholeCostRegular, wholeNFA, wholeMDD, wholeCostMDD, strong} {
			b.Run(c.name+"/"+encoding, func(b *testing.B) {
				out, err := Prepare(b.Context(), load(b, c.rules), Request{To: MiniZinc, Using: pipeline.Regular, Encoding: encoding, Standalone: c.model == ""})
				var text strings.Builder
				if err != nil || out.Write(&text) != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					_, printed := solvertest.Run(b, "p.mzn", text.String()+c.model, "minizinc", "--statistics", "--time-limit", "15000", "p.mzn")
					if !strings.Contains(printed, "==========") && (c.model == "" || !strings.Contains(printed, "----------")) {
						continue
					}
					for _, match := range regexp.MustCompile(`(flat|init|solve)Time=(\S+)`).FindAllStringSubmatch(printed, -1) {
						seconds, _ := strconv.ParseFloat(match[2], 64)
						b.ReportMetric(seconds, match[1]+"-s")
					}
				}
			})
		}
	}
}
