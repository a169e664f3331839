//go:build linux

package bench_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/automata/automata/internal/corpus"
)

// A workshop is a scratch folder with the command built into it.
type workshop struct {
	*testing.B
	dir string
}

func newWorkshop(b *testing.B) workshop {
	w := workshop{b, b.TempDir()}
	if out, err := exec.Command("go", "build", "-o", w.dir, "../../cmd/automata").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	return w
}

func (w workshop) write(name, content string) {
	if err := os.WriteFile(filepath.Join(w.dir, name), []byte(content), 0o600); err != nil {
		w.Fatal(err)
	}
}

// A timing is one run of a shell line.
type timing struct {
	output             string
	seconds, megabytes float64 // wall time, and the peak of the largest process
}

// time returns the median of several runs.
func (w workshop) time(runs int, line string) timing {
	var all []timing
	for range runs {
		cmd := exec.Command("bash", "-o", "pipefail", "-c", line)
		cmd.Dir, cmd.Stderr = w.dir, os.Stderr
		start := time.Now()
		out, err := cmd.Output()
		if err != nil {
			w.Fatalf("%s: %v", line, err)
		}
		all = append(all, timing{string(out), time.Since(start).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6})
	}
	slices.SortFunc(all, func(x, y timing) int { return int(1e9 * (x.seconds - y.seconds)) })
	return all[runs/2]
}

// compile times the whole command, and returns the states of its result.
func (w workshop) compile(runs int, arguments string) (timing, int) {
	t := w.time(runs, "./automata compile --json "+arguments)
	var result struct{ States int }
	if err := json.Unmarshal([]byte(t.output), &result); err != nil {
		w.Fatal(err)
	}
	return t, result.States
}

// compare prints a row for one input. OpenFst gets it in binary form, outside the timing.
func (w workshop) compare(name, ours, att, steps string) {
	states := func(file string) string {
		return regexp.MustCompile(`# of states +(\d+)`).FindStringSubmatch(w.time(1, "fstinfo "+file).output)[1]
	}
	w.time(1, "fstcompile "+att+" in.fst")
	own, size := w.compile(5, ours)
	peer := w.time(1, "<in.fst "+steps+" >out.fst")
	if theirs := states("out.fst"); theirs != fmt.Sprint(size) {
		w.Fatalf("%s: we have %d states, and OpenFst %s", name, size, theirs)
	}
	fmt.Printf("| %s | %s | %d | %.3f | %.0f | %.2f | %.0f | %.1f |\n", name, states("in.fst"), size,
		own.seconds, own.megabytes, peer.seconds, peer.megabytes, peer.seconds/own.seconds)
}

const comparison = "\n| Input | OpenFst's input states | Minimal states | Ours (s) | MB | OpenFst (s) | MB | Ratio |\n|---|--:|--:|--:|--:|--:|--:|--:|"

// BenchmarkCompile times the whole command on a shift grammar with ten activities,
// against OpenFst on the automata that the grammar unfolds to.
func BenchmarkCompile(b *testing.B) {
	corpus.Program(b, "fstminimize")
	grammar, _ := filepath.Abs(corpus.Path(b, "shifts", "wide10.grammar"))
	w := newWorkshop(b)
	fmt.Println(comparison)
	for _, stage := range [][2]string{{"enfa", "ε-NFA"}, {"nfa", "NFA"}} {
		w.time(1, fmt.Sprintf("./automata compile %q --stage %s -o stage.att 2>/dev/null", grammar, stage[0]))
		w.compare("wide10, from its "+stage[1], fmt.Sprintf("%q", grammar), "stage.att", "fstrmepsilon | fstdeterminize | fstminimize")
	}
}

// BenchmarkDeterminize times the whole command against OpenFst on general automata.
func BenchmarkDeterminize(b *testing.B) {
	corpus.Program(b, "fstminimize")
	w := newWorkshop(b)
	fmt.Println(comparison)
	run := func(name, att string) {
		w.write("in.att", att)
		w.compare(name, "in.att", "in.att", "fstdeterminize | fstminimize")
	}
	for _, k := range []int{16, 20} {
		att := "0 0 1 1\n0 0 2 2\n0 1 1 1\n"
		for q := 1; q < k; q++ {
			att += fmt.Sprintf("%[1]d %[2]d 1 1\n%[1]d %[2]d 2 2\n", q, q+1)
		}
		run(fmt.Sprintf("symbol %d from the end", k), att+fmt.Sprintln(k))
	}
	for _, c := range [][2]int{{120, 2}, {140, 2}, {60, 3}, {45, 4}} {
		run(fmt.Sprintf("random, %d symbols", c[1]), randomNFA(c[0], c[1]))
	}
}

// randomNFA follows Tabakov and Vardi: 1.25 transitions for each state and symbol,
// where the subset automata are largest, and half of the states final.
func randomNFA(states, symbols int) string {
	r := rand.New(rand.NewPCG(uint64(states), uint64(symbols)))
	var att strings.Builder
	for s := 1; s <= symbols; s++ {
		for i := range states * 5 / 4 {
			fmt.Fprintln(&att, r.IntN(states)*min(i, 1), r.IntN(states), s, s)
		}
	}
	for _, q := range r.Perm(states)[:states/2] {
		fmt.Fprintln(&att, q)
	}
	return att.String()
}
