// Package format reads rules from any format that the module knows. Each format
// has a package below this one, which also writes it where that makes sense.
package format

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/automata/automata/format/saved"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// Names returns the names of the formats that [Parse] reads.
func Names() []string { return []string{"grammar", "json"} }

// Parse reads rules in the named format. If from is empty, the file's name and
// content decide.
func Parse(ctx context.Context, name string, data []byte, from string, b limit.Budget) (*rules.Rules, error) {
	if from == "" && strings.EqualFold(filepath.Ext(name), ".json") {
		from = "json"
	}
	switch from {
	case "", "grammar":
		return rules.Parse(ctx, name, data, b)
	case "json":
		return saved.Parse(ctx, name, data, b)
	}
	return nil, fmt.Errorf("unknown format %q", from)
}
