package roster_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/automata/automata/roster"
)

var shop = []string{"off", "till", "café", "day"}

func TestDemandAsSpreadsheetsSaveIt(t *testing.T) {
	const plain = "time,till,café\n08:00,1,0\n08:15,0,0\n08:30,2,3\n"
	want := demand("till=102", "café=003")
	for name, c := range map[string]struct{ file, note string }{
		"plain":          {plain, ""},
		"UTF-16":         {must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)), ""},
		"Windows":        {must(charmap.Windows1252.NewEncoder().String(strings.ReplaceAll(plain, "\n", "\r\n"))), ""},
		"semicolons":     {"sep=;\nTill;CAFÉ\n0,25;0\n0;0\n2,0;2,5", "d.csv:3: note: 2 fractions, from this 0,25 on, are rounded up"},
		"tabs":           {"\ttill\tcafé\n0\t1\t\n1\t-\n2\t2\t3.0000000000004\n", ""},
		"title":          {"Demand,till,,\n,,,\n,slot,till,café,\n,1,1,,\n\n,2,,,\n,3,2,3,\n,,,,\n", ""},
		"quotes":         {`"slot", "till", "café"` + "\n\"a,\"\"\nb\",\"1\",0\nb,0,0\nc,\"1,5\",3", "1,5 is rounded up"},
		"empty position": {"till,café\n1,\n,\n2,3\n", "empty rows are read as positions"},
		"total":          {plain + "Total,3,3\n", `the row "Total" is left out`},
		"labels last":    {"till,café,Time\n1,0,8\n0,0,8\n2,3,9\n", ""},
		"days":           {"day,till,café\nMon,1,0\nTue,0,0\nWed,2,3\n", ""},
	} {
		d, err := roster.ParseDemand("d.csv", []byte(c.file), shop, 3, defaults)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if diff := cmp.Diff(want, &roster.Demand{Symbols: d.Symbols, People: d.People}); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
		if notes := strings.Join(d.Notes, "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: the notes are %q, want %q", name, notes, c.note)
		}
	}
}

func TestDemandColumns(t *testing.T) {
	for _, c := range []struct {
		file    string
		symbols []string
		want    roster.Demand
	}{
		{"day,day\n1,4\n2,4\n", shop, roster.Demand{Symbols: []string{"day"}, People: [][]int{{4}, {4}}, Labels: []string{"1", "2"}}},
		{"till\n2,0\n1 000\n", shop, roster.Demand{Symbols: []string{"till"}, People: [][]int{{2}, {1000}}}},
		{"slot,1\n1,2\n2,1\n", []string{"1", "2"}, roster.Demand{Symbols: []string{"1"}, People: [][]int{{2}, {1}}, Labels: []string{"1", "2"}}},
		{"A,a\n1,2\n", []string{"a", "A"}, roster.Demand{Symbols: []string{"A", "a"}, People: [][]int{{1, 2}}}},
	} {
		if diff := cmp.Diff(&c.want, must(roster.ParseDemand("d.csv", []byte(c.file), c.symbols, -1, defaults))); diff != "" {
			t.Errorf("%q: %s", c.file, diff)
		}
	}
}

func TestBadDemand(t *testing.T) {
	for file, want := range map[string]string{
		"":                              "the demand table is empty",
		"till\n":                        "no rows below its header",
		"till\n1\n":                     "d.csv:2:1: the demand has 1 rows, but the rules have 2 positions",
		"till\n1\n2\n3\n":               "d.csv:4:1: the demand has 3 rows",
		"1,2\n3,4\n":                    "no header names a symbol of the rules; the symbols are off, till",
		"slot,til\n1,1\n2,1\n":          `d.csv:1:6: unknown column "til"; did you mean "till"?`,
		"til,café\n1,1\n2,1\n":          `unknown column "til"`,
		"bakery,café\n1,1\n1,1\n":       `unknown column "bakery"; the symbols are`,
		"till,TILL\n3,1\n3,1\n":         `two columns for "till"`,
		"till,,café\n1,1,1\n1,1,1\n":    "column 2 has no heading",
		"till,café\n1,1\n1,1,5\n":       "d.csv:3:5: this row has 3 cells, but the header has 2",
		"till,café\n1,#N/A\n1,1\n":      `d.csv:2:3: the demand "#N/A" for "café" is not a number`,
		"till,café\n1,-1\n1,1\n":        "is negative",
		"till,café\n1,1e999\n1,1\n":     "is more than 1000000",
		"till;café\n1;1.250\n1;1\n":     "could be 1250 or about 1",
		"till,café\n1,\"1,250\"\n1,1\n": "could be 1250 or about 1",
	} {
		if _, err := roster.ParseDemand("d.csv", []byte(file), shop, 2, defaults); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}

func FuzzParseDemand(f *testing.F) {
	f.Add("time,till,café\n08:00,1,0\n\"08:15\",0,5\n", 2)
	f.Add("Title\n\n;till;day\n1;1,5;\n#\nTotal;2;\n", -1)
	f.Fuzz(func(t *testing.T, file string, length int) {
		d, err := roster.ParseDemand("d.csv", []byte(file), shop, length, defaults)
		if err != nil {
			return
		}
		if length >= 0 && len(d.People) != length || len(d.Symbols) == 0 {
			t.Errorf("%d rows of %q, want %d", len(d.People), d.Symbols, length)
		}
	})
}
