package format_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/automata/automata"
	"github.com/automata/automata/format"
	"github.com/automata/automata/internal/corpus"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// listed returns the words of one length with their costs, as "a b=2, b b".
func listed(t testing.TB, r *rules.Rules, n int) string {
	t.Helper()
	r.Length = n
	a, err := automata.CompileWithCosts(t.Context(), r, limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	var words []string
	for w := range a.Words() {
		cost, _ := a.Cost(w)
		words = append(words, strings.TrimSuffix(fmt.Sprintf("%s=%d", strings.Join(r.Alphabet.Spell(w), " "), cost), "=0"))
	}
	return strings.Join(words, ", ")
}

var samples = []struct {
	file   string
	length int
	words  string
}{
	{"greeting.cfg", 2, "héllo Zoë, héllo O'Neil, héllo #1, hi Zoë, hi O'Neil, hi #1"},
	{"coin.pcfg", 1, "h=2079, t=2772"},
	{"sum.bnf", 3, "0 + 0, 0 + 1, 0 + é, 1 + 0, 1 + 1, 1 + é, é + 0, é + 1, é + é"},
	{"list.bnf", 3, "[ x ], [ # ]"},
	{"bonds.txt", 3, "C # C, C # é, C = C, C = é, C ( C, C ( é, é # C, é # é, é = C, é = é, é ( C, é ( é"},
	{"pairs.jff", 4, "< < é é"},
	{"ends.jff", 2, "a 1, a 2, a b, b 1, b 2"},
	{"nights.att", 2, "nächt off=4, off off=1"},
	{"clue.regex", 4, "0 1 1 0, 1 1 0 0, 1 1 0 1, 1 1 1 0"},
}

func TestSamplesReadRightHoweverTheyAreSaved(t *testing.T) {
	in := func(e encoding.Encoding) func(string) string {
		return func(s string) string { out, _ := e.NewEncoder().String(s); return out }
	}
	savings := map[string]func(string) string{
		"as is":            strings.Clone,
		"byte-order mark":  in(unicode.UTF8BOM),
		"UTF-16":           in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"bare UTF-16":      in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":     in(charmap.Windows1252),
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"no final newline": strings.TrimSpace,
		"decomposed":       norm.NFD.String,
		"odd spaces":       strings.NewReplacer(" -> ", "\u00a0->\t", " | ", "\u00a0|\u00a0").Replace,
		"curly quotes":     strings.NewReplacer("'hi'", "‘hi’", `"x"`, "“x”").Replace,
	}
	for _, sample := range samples {
		data, err := os.ReadFile(filepath.Join("../testdata/formats", sample.file))
		if err != nil {
			t.Fatal(err)
		}
		for how, save := range savings {
			r, err := format.Parse(t.Context(), sample.file, []byte(save(string(data))), format.Options{}, limit.Budget{})
			if err != nil {
				t.Errorf("%s, %s: %v", sample.file, how, err)
			} else if diff := cmp.Diff(sample.words, listed(t, r, sample.length)); diff != "" {
				t.Errorf("%s, %s:\n%s", sample.file, how, diff)
			}
		}
	}
}

func TestContentTellsTheFormat(t *testing.T) {
	for source, want := range map[string]string{
		"<s> ::= a<s>|b":                    "a b",
		"%start S\nS -> 'a' 'b'":            "a b",
		"S -> 'a' 'b' [0.5]":                "a b=693",
		"0 1 a\n1 2 b\n2":                   "a b",
		"S -> a H\nH -> #":                  "a #",
		"S -> ( a | b ) c # said twice":     "a c, b c",
		"S -> a* # a comment, by the star":  "a a",
		"# comment\nS ::= 'a' b\nS -> \"\"": "a b",
	} {
		r, err := format.Parse(t.Context(), "rules.txt", []byte(source), format.Options{}, limit.Budget{})
		if err != nil {
			t.Errorf("%q: %v", source, err)
		} else if got := listed(t, r, 2); got != want {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}

func TestRefusalsNameThePlaceAndTheCause(t *testing.T) {
	const saved = `{"format":"automata","version":1,"alphabet":["a"],`
	for _, c := range [][3]string{
		{"x.txt", "B -> C # C", `x.txt:1:8: "#" is a terminal in the plain format`},
		{"x.txt", "E -> E + T\nE -> t", `x.txt:1:8: "+" is a terminal in the plain format`},
		{"x.txt", "E -> ( E", "--from plain"},
		{"x.txt", "S -> a\x00", "not a text file"},
		{"x.txt", "S -> é\nS -> \xe9", "x.txt:2: this line is not UTF-8"},
		{"x.txt", "\xff\xfeS\x00 ", "cut short"},
		{"x.cfg", "S -> a S b", `x.cfg:1:6: "a" has no production, and NLTK puts terminals in quotes`},
		{"x.cfg", "S -> 'a", "x.cfg:1:6: this quotation is not closed"},
		{"x.cfg", "S[N=?n] -> 'a'", "feature grammars"},
		{"x.cfg", "%start Sentense\nSentence -> 'a'", `did you mean "Sentence"?`},
		{"x.pcfg", "S -> 'a' [1.5]", "x.pcfg:1:10: expected a probability"},
		{"x.bnf", "<s> ::= <digt>\n<digit> ::= 0", `x.bnf:1:9: undefined non-terminal "digt": it has no rule; did you mean "digit"?`},
		{"x.bnf", "<s> ::= a # note", `x.bnf:1:11: "#" may be a terminal or start a comment`},
		{"x.bnf", `<s> ::= "a"+`, "extended BNF"},
		{"x.bnf", "", "holds no productions"},
		{"x.jff", "<structure><type>pda</type></structure>", `type "pda" cannot be read`},
		{"x.jff", "<structure><type>fa</type><state id='0'/></structure>", "no state is marked initial"},
		{"x.jff", "<structure><type>fa</type>\n<state>", "x.jff:2:"},
		{"x.jff", "<structure><type>grammar</type><production><left>aS</left></production></structure>", "not context-free"},
		{"x.xml", "<instance/>", "not a JFLAP file"},
		{"x.att", "0 1 a x\n1", `x.att:1:1: this is a transducer`},
		{"x.att", "0 1 1 2\n1", `"att-acceptor"`},
		{"x.att", "0 1 a\nq", `x.att:2:1: expected the number of a state`},
		{"x.regex", "1 (2", `expected ")"`},
		{"x.regex", "[A-C]", "the order of names is not known"},
		{"x.json", `{"format":"automata","version":2,"new":1}`, "format version 2"},
		{"x.json", `{"states":3}`, "is not a saved automaton"},
		{"x.json", "{\n\"format\" 1}", "x.json:2:10: this is not JSON"},
		{"x.json", saved + `"states":1,"final":[[1]],"transitions":[]}`, `entry 1 of "final" has 1, where only 0 to 0 can stand`},
		{"x.json", saved + `"states":1,"final":[],"transitions":[[0,0]]}`, `entry 1 of "transitions" is not a list of 3 or 4`},
		{"x.json", saved + `"states":1,"final":[],"transitions":[],"lengh":3}`, `unknown field "lengh"`},
	} {
		_, err := format.Parse(t.Context(), c[0], []byte(c[1]), format.Options{}, limit.Budget{})
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestClaimsOfHugeSizeAreLimits(t *testing.T) {
	for name, source := range map[string]string{
		"x.att":     "0 999999999 1\n999999999",
		"x.json":    `{"format":"automata","version":1,"alphabet":[],"states":1000000000,"final":[],"transitions":[]}`,
		"x.regex":   "1{1000000000}",
		"y.regex":   strings.Repeat("(", 10000),
		"z.regex":   "[1-999999999]",
		"x.grammar": "S -> " + strings.Repeat("(", 10000),
	} {
		if _, err := format.Parse(t.Context(), name, []byte(source), format.Options{}, limit.Budget{}); !errors.As(err, new(*limit.Error)) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCorpusFilesLoad(t *testing.T) {
	refused := map[string]string{"postal.bnf": "undefined non-terminal", "transducer.att": "transducer"}
	grammars, _ := filepath.Glob(corpus.Path(t, "grammars", "*"))
	machines, _ := filepath.Glob(corpus.Path(t, "automata", "*.[ja]*"))
	if len(grammars) == 0 || len(machines) == 0 {
		t.Fatal("the corpus has no files")
	}
	for _, path := range append(grammars, machines...) {
		name := filepath.Base(path)
		r, err := automata.Load(t.Context(), path, limit.Budget{})
		switch why := refused[name]; {
		case name == "atis_sentences.txt":
		case why == "" && err != nil, why != "" && (err == nil || !strings.Contains(err.Error(), why)):
			t.Errorf("%s: %v", name, err)
		case name == "brackets.jff" && strings.Count(listed(t, r, 8), ",") != 13:
			t.Errorf("%s: want 14 words in %s", name, listed(t, r, 8))
		}
	}
}
