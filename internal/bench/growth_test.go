//go:build linux

package bench_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

var growthPicture = flag.String("growth-svg", "", "write the curves of BenchmarkGrowth to this file")

// shifts returns rules for days in a row, with several activities and kinds of contract.
func shifts(days, activities, contracts int) string {
	var work, kinds []string
	for i := range activities {
		work = append(work, fmt.Sprintf("a%d{4,}", i))
	}
	productions := ""
	for i := range contracts {
		kinds = append(kinds, fmt.Sprintf("Part%[1]d@len(13..24) | Full%[1]d@len(30..38)", i))
		productions += fmt.Sprintf("Full%[1]d -> Part%[1]d lunch%[1]d{4} Part%[1]d\nPart%[1]d -> Work break%[1]d Work\n", i)
	}
	return fmt.Sprintf("length %d\nDays -> Day@len(96){%d}\nDay -> rest+ (%s) rest+\n%sWork -> %s",
		96*days, days, strings.Join(kinds, " | "), productions, strings.Join(work, " | "))
}

// ward returns four weeks with ten require lines for each step of the scale.
func ward(scale int) string {
	source := "length 28\nalphabet early late night off\nrequire sequence(off, 2.., 7)\nrequire among(night, 4..8)\nrequire sum(144..168, [early late]: 8, night: 10)\n"
	shift := []string{"early", "late", "night"}
	for i := range 10*scale - 3 { // each forbids a different run of five shifts
		source += "forbid .*"
		for code, place := 7*i+5, 0; place < 5; code, place = code/3, place+1 {
			source += " " + shift[code%3]
		}
		source += " .*\n"
	}
	return source
}

// BenchmarkGrowth times the whole command as one measure of its input grows tenfold.
func BenchmarkGrowth(b *testing.B) {
	w := newWorkshop(b)
	fmt.Println("\n| Growing | Times | States | Seconds | MB | µs per state |\n|---|--:|--:|--:|--:|--:|")
	var curves []curve
	for _, family := range []struct {
		name  string
		rules func(scale int) string
	}{
		{"length: days of 96 slots", func(k int) string { return shifts(k, 2, 1) }},
		{"alphabet: 2 activities", func(k int) string { return shifts(1, 2*k, 1) }},
		{"productions: 1 contract", func(k int) string { return shifts(1, 2, k) }},
		{"require lines: 10", ward},
	} {
		c := curve{name: family.name}
		for _, scale := range []int{1, 2, 4, 7, 10} {
			w.write("rules.grammar", family.rules(scale))
			t, states := w.compile(5, "rules.grammar")
			c.points = append(c.points, [3]float64{float64(states), t.seconds, t.megabytes})
			fmt.Printf("| %s | %d | %d | %.3f | %.0f | %.1f |\n", family.name, scale, states, t.seconds, t.megabytes, 1e6*t.seconds/float64(states))
		}
		curves = append(curves, c)
	}
	if *growthPicture != "" {
		if err := os.WriteFile(*growthPicture, []byte(plot(curves)), 0o644); err != nil {
			b.Fatal(err)
		}
	}
}

type curve struct {
	name   string
	points [][3]float64 // states, seconds, megabytes
}

// plot draws time and memory against the size of the result, on logarithmic axes.
func plot(curves []curve) string {
	var svg strings.Builder
	svg.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" width="780" height="330" font-family="sans-serif" font-size="12"><rect width="780" height="330" fill="white"/>` + "\n")
	colors := []string{"#0072b2", "#e69f00", "#009e73", "#cc79a7"}
	for panel, axis := range []struct {
		title string
		least float64
	}{{"seconds", 0.03}, {"megabytes", 10}} {
		left := 50 + 380*float64(panel)
		x := func(states float64) float64 { return left + 150*math.Log10(states/1e4) }
		y := func(value float64) float64 { return 250 - 110*math.Log10(value/axis.least) }
		for step, tick := range []float64{1, 10, 100} {
			fmt.Fprintf(&svg, `<path d="M%.0f 30V250M%.0f %.0fh300" stroke="#ddd"/><text x="%.0[1]f" y="266" text-anchor="middle">%[4]s</text><text x="%.0[5]f" y="%.0[3]f" dy="4" text-anchor="end">%[6]g</text>`+"\n",
				x(1e4*tick), left, y(axis.least*tick), []string{"10,000", "100,000", "1,000,000"}[step], left-6, axis.least*tick)
		}
		fmt.Fprintf(&svg, `<text x="%.0f" y="18">%s</text><text x="%.0f" y="284" text-anchor="middle">states of the result</text>`+"\n", left, axis.title, left+150)
		fmt.Fprintf(&svg, `<path d="M%.0f 250l300 -220" stroke="#999" stroke-dasharray="4"/>`+"\n", left)
		for i, c := range curves {
			line := ""
			for _, p := range c.points {
				line += fmt.Sprintf("%.0f,%.0f ", x(p[0]), y(p[1+panel]))
				fmt.Fprintf(&svg, `<circle cx="%.0f" cy="%.0f" r="3" fill="%s"/>`, x(p[0]), y(p[1+panel]), colors[i])
			}
			fmt.Fprintf(&svg, `<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`+"\n", line, colors[i])
		}
	}
	for i, c := range curves {
		name, _, _ := strings.Cut(c.name, ":")
		fmt.Fprintf(&svg, `<text x="%d" y="314" fill="%s">● %s</text>`, 50+130*i, colors[i], name)
	}
	svg.WriteString(`<text x="570" y="314" fill="#777">dashed: linear growth</text></svg>` + "\n")
	return svg.String()
}
