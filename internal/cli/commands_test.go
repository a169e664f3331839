package cli_test

import (
	"encoding/xml"
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata/internal/corpus"
)

const (
	dayFile        = "../../examples/day.grammar"
	bracketsFile   = "../../examples/brackets.grammar"
	palindromeFile = "../../examples/palindromes.grammar"
)

type summary struct {
	States, Transitions int
	Words               string
}

func TestCompileGivesTheKnownSizes(t *testing.T) {
	for _, row := range corpus.Rows(t, "shifts", "expected.csv") {
		got := decode[summary](t, run(t, "", "compile", corpus.Path(t, "shifts", row["instance"]+".grammar"), "--json").want(t, 0))
		if strconv.Itoa(got.States) != row["states"] || strconv.Itoa(got.Transitions) != row["transitions"] || got.Words != row["words"] {
			t.Errorf("got %+v, want %v", got, row)
		}
	}
}

func TestCheckCountsTheParsesOfATIS(t *testing.T) {
	data, err := os.ReadFile(corpus.Path(t, "grammars", "atis_sentences.txt"))
	if err != nil {
		t.Fatal(err)
	}
	args, want := []string{"check", "--json", corpus.Path(t, "grammars", "atis.cfg")}, []string{}
	for line := range strings.Lines(string(data)) {
		if count, sentence, ok := strings.Cut(line, " : "); ok && line[0] != '#' {
			args, want = append(args, sentence), append(want, fmt.Sprint(count != "0", " ", count))
		}
	}
	var got []string
	for line := range strings.Lines(run(t, "", args...).want(t, 1).stdout) {
		verdict := decode[struct {
			Accepted bool
			Parses   string
		}](t, result{stdout: line})
		got = append(got, fmt.Sprint(verdict.Accepted, " ", verdict.Parses))
	}
	if diff := cmp.Diff(want, got); diff != "" || len(got) != 98 {
		t.Errorf("%d sentences:\n%s", len(got), diff)
	}
}

func TestEveryStageReadsBackInEveryFormat(t *testing.T) {
	source := tempFile(t, "a.grammar", "length 5\nS -> \"a b\" S 0 | (\"<eps>\" | 1)@cost(2) S? \nat 2: [^1]\ncost -1 at 3..: [0 1]")
	want := run(t, "", "list", source, "--cheapest").want(t, 0).stdout
	for _, stage := range []string{"cnf", "acyclic", "enfa", "nfa", "min-nfa", "dfa", "min-dfa"} {
		for _, to := range []string{"grammar", "json", "att"} {
			out := filepath.Join(t.TempDir(), "out."+to)
			r := run(t, "", "compile", source, "--stage", stage, "--costs", "-o", out)
			if to != "grammar" && !strings.HasSuffix(stage, "fa") {
				r.want(t, 2, "--to grammar")
			} else if diff := cmp.Diff(want, run(t, "", "list", out, "--cheapest").want(t, r.code).stdout); diff != "" {
				t.Errorf("%s as %s:\n%s", stage, to, diff)
			}
		}
	}
}

func TestSavedAutomataKeepCostLines(t *testing.T) {
	saved := run(t, "", "compile", dayFile, "--to", "json").want(t, 0).stdout
	run(t, saved, "list", "-", "--cheapest", "--limit", "1").want(t, 0, "# cost 12")
	if again := run(t, saved, "compile", "-", "--to", "json"); again.stdout != saved {
		t.Error("saving a saved automaton changes it")
	}
	run(t, "", "compile", dayFile, "--to", "att").want(t, 0, "leaves out costs")
}

func TestOpenFstMinimisesOurStackAutomatonToOurs(t *testing.T) {
	corpus.Program(t, "fstcompile")
	dir := t.TempDir()
	for _, stage := range []string{"enfa", "min-dfa"} {
		run(t, "", "compile", dayFile, "-n", "56", "--stage", stage, "-o", filepath.Join(dir, stage+".att")).want(t, 0)
	}
	cmd := exec.Command("sh", "-c", `fstcompile min-dfa.att ours.fst &&
		fstcompile enfa.att | fstrmepsilon | fstdeterminize | fstminimize >theirs.fst && fstisomorphic ours.fst theirs.fst &&
		fstprint --acceptor --isymbols=enfa.att.syms theirs.fst >theirs.att`)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	run(t, "", "equiv", dayFile, filepath.Join(dir, "theirs.att"), "-n", "56").want(t, 0)
}

func TestAnswersAndExitCodes(t *testing.T) {
	const ab = "S -> a S b | ε"
	for _, c := range []struct {
		stdin, args string
		code        int
		want        string
	}{
		{ab, "compile - -n 0 --json", 0, `{"states":1,"transitions":0,"words":"1",`},
		{ab, "compile - -n 5 --json", 1, `{"states":0,"transitions":0,"words":"0",`},
		{ab, "compile - -n 5", 1, "the nearest lengths that have words are 4 and 6"},
		{ab, "compile -", 2, `"S" can nest inside itself`},
		{ab, "compile - --stage pda --to grammar", 0, "ε, S → T_a S_1"},
		{ab, "compile - -n 4 --stage enfa --json", 0, `"words":"1"`},
		{ab, "size - -n 5 --json", 1, `"nfa_states":"0"`},
		{ab, "size - -n 4 --build", 0, "compile to REGULAR"},
		{ab, "check - aabb --json", 0, `"accepted":true,"parses":"1"`},
		{ab, "check - aab", 1, "position 4 could be b"},
		{ab, "check - abb", 1, "position 3 cannot work: the word must end before it"},
		{ab, "check - axb --json", 1, `"accepted":false,"parses":"0"`},
		{ab, "check - ba -n 2", 1, "2 edits: [b a → a b]"},
		{ab, "list - -n 2 --json", 0, `{"words":"1","list":[["a","b"]]}`},
		{ab, "list - -n 3 --json", 1, `{"words":"0","list":[]}`},
		{ab, "sample - -n 3 --json", 1, `"list":[]`},
		{ab, "filter - --domains .{4} --json", 0, `{"feasible":true,"domains":[["a"],["a"],["b"],["b"]],"min_cost":0}`},
		{ab, "filter - --domains b. --json", 1, `{"feasible":false,"domains":[[],[]],"min_cost":null}`},
		{ab, "filter - --domains .. -n 4", 2, "there are 2 domains for words of length 4"},
		{"S -> S a", "count - -n 2", 1, "no derivation from the start"},
		{"S -> a+\nat 2: []", "count - -n 2", 1, "no symbol for position 2"},
		{"S -> a* b", "count -", 0, "infinite"},
		{"S -> a? b?\nat 2: []", "count -", 0, "3"},
		{"S -> S | a", "check - a --json", 0, `"parses":"infinite"`},
		{"S -> S@cost(-1) | a", "count - -n 1", 0, "1"},
		{"S -> S@cost(-1) | a", "list - -n 1 --cheapest", 2, "the cycle S -> S"},
		{"", "size " + palindromeFile, 0, "stay with GRAMMAR"},
		{"", "sample " + palindromeFile + " --max-memory 4MiB", 0, "uniform over derivations"},
		{"", "compile " + palindromeFile + " --max-states 5000", 3, "--max-states raises"},
		{"", "list " + bracketsFile + " -n 60 --limit 0 --timeout 1ns", 3, "--timeout"},
		{"", "compile missing.grammar", 2, "cannot read missing.grammar"},
		{"", "compile " + dayFile + " --stage dfaa", 2, `did you mean "dfa"?`},
		{"", "compile " + dayFile + " --jsno", 2, `did you mean "--json"?`},
		{"", "compile " + dayFile + " -n -1", 2, "negative"},
		{"", "compile", 2, "Usage: automata compile FILE"},
		{"", "compiel", 2, "compile"},
		{"", "completion bash", 0, "__automata"},
		{"", "version --json", 0, `{"version":`},
	} {
		t.Run(c.args, func(t *testing.T) { run(t, c.stdin, strings.Fields(c.args)...).want(t, c.code, c.want) })
	}
}

func TestEveryCommandRefusesWhatIsPastALimit(t *testing.T) {
	demand := tempFile(t, "demand.csv", "a\n1\n")
	for _, c := range []struct{ source, length, flag string }{
		{"S -> a{1000000000}", "1", "--max-repeat"},
		{"S -> " + strings.Repeat("(", 10000) + "a" + strings.Repeat(")", 10000), "1", "--max-nesting"},
		{"S -> a" + strings.Repeat("?", 10000), "1", "--max-nesting"},
		{"S -> a+", "1000000000", "--max-length"},
		{"length 99999999999999999999\nS -> a", "1", "--max-length"},
		{"0 999999999 a", "1", "--max-states"},
		{`{"format":"automata","version":1,"alphabet":["a"],"states":1000000000}`, "1", "--max-states"},
	} {
		for _, command := range []string{
			"compile", "size", "draw --to svg", "check a", "count", "list", "sample", "filter", "implied",
			"equiv " + dayFile, "emit --to mzn", "solve --demand " + demand,
		} {
			args := strings.Fields(command)
			run(t, c.source, append([]string{args[0], "-", "-n", c.length}, args[1:]...)...).want(t, 3, c.flag)
		}
	}
}

func TestAnInputIsNeverOverwritten(t *testing.T) {
	path := tempFile(t, "a.grammar", "S -> a # precious")
	run(t, "", "compile", path, "-o", path).want(t, 2, "is an input")
	run(t, "", "compile", path, "--to", "grammar").want(t, 0, "S -> a")
}

func TestPicturesOfEveryStage(t *testing.T) {
	const source = "length 3\nS -> (\"<b>&amp;\" | \"\\\\N\" | 早) S?"
	for _, stage := range []string{"cnf", "acyclic", "pda", "enfa", "nfa", "min-nfa", "dfa", "min-dfa"} {
		var svg struct {
			Texts []string `xml:"g>g>text"`
		}
		if err := xml.Unmarshal([]byte(run(t, source, "draw", "-", "--stage", stage, "--to", "svg").want(t, 0).stdout), &svg); err != nil {
			t.Fatal(stage, err)
		}
		for _, name := range []string{"<b>&amp;", `\N`, "早"} {
			if !strings.Contains(strings.Join(svg.Texts, " "), name) {
				t.Errorf("%s: no %q in %q", stage, name, svg.Texts)
			}
		}
	}
	picture, err := png.Decode(strings.NewReader(run(t, source, "draw", "-", "--to", "png").want(t, 0).stdout))
	if err != nil {
		t.Fatal(err)
	}
	lines := 0 // pixels in the colour of the edges
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if r, g, b, _ := picture.At(x, y).RGBA(); r>>8 == 0x33 && g>>8 == 0x40 && b>>8 == 0x4d {
				lines++
			}
		}
	}
	if lines < picture.Bounds().Dx() {
		t.Errorf("only %d pixels of lines and circles", lines)
	}
	run(t, "", "draw", dayFile, "--to", "png").want(t, 3, "too many to read", "--max-picture")
}
