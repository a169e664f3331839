package roster_test

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/roster"
)

// awkward has names that mean something in each format.
func awkward() *roster.Roster {
	p := &roster.Problem{Groups: []roster.Group{group("g", `length 3
alphabet "=1+1" "<é&>" off
cost -2: "<é&>"`, 1, 1)}, UnderCost: 1,
		Demand: &roster.Demand{Symbols: []string{"=1+1"}, People: [][]int{{2}, {0}, {1}}, Labels: []string{" @x", "a;-b", "\x1b[2J"}}}
	return must(roster.Check(p, []roster.Shift{{Word: alphabet.Word{0, 1, 2}}}))
}

func TestCSVRunsNoFormula(t *testing.T) {
	var out strings.Builder
	if err := awkward().WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff("\ufeffperson,cost,\" '@x\",a;'-b,\x1b[2J\nperson 1,-2,'=1+1,<é&>,off\n", out.String()); diff != "" {
		t.Error(diff)
	}
}

func TestSVGKeepsNamesAsText(t *testing.T) {
	var out strings.Builder
	if err := awkward().WriteSVG(&out); err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Texts []string `xml:"text"`
		Tips  []string `xml:"rect>title"`
	}
	if err := xml.Unmarshal([]byte(out.String()), &picture); err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(picture.Texts, "=1+1") || !slices.Contains(picture.Texts, "short") || !slices.Contains(picture.Tips, " @x: 1 of 2") {
		t.Errorf("the texts are %q and the tips %q", picture.Texts, picture.Tips)
	}
}

func TestChartMovesNoCursor(t *testing.T) {
	var out strings.Builder
	if err := awkward().WriteChart(&out); err != nil {
		t.Fatal(err)
	}
	if chart := out.String(); strings.Contains(chart, "\x1b") || !strings.Contains(chart, "=1+1 short   1.1\n") {
		t.Error(chart)
	}
}
