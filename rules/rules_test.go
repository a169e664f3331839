package rules_test

import (
	"testing"

	"github.com/automata/automata/limit"
	"github.com/automata/automata/pattern"
	"github.com/automata/automata/rules"
)

func TestStringFollowsTheRequirements(t *testing.T) {
	r, err := rules.Parse(t.Context(), "test", []byte("alphabet a b\nforbid b*\nrequire X .*\nlet X = a"), limit.Budget{})
	if err != nil {
		t.Fatal(err)
	}
	r.Requirements = append(r.Requirements[1:], rules.Requirement{Label: "from\nGo", Pattern: pattern.Any()})
	const want = "alphabet a b\n\nlet X = a\nrequire X .*\n# Left out: the requirement \"from\\nGo\", which has no text.\n"
	if got := r.String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
