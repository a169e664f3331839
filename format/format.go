// Package format reads rules from any format that the module knows. Each format
// has a package below this one, and so has each solver's format that is written.
package format

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/automata/automata/format/att"
	"github.com/automata/automata/format/bnf"
	"github.com/automata/automata/format/jflap"
	"github.com/automata/automata/format/nltk"
	"github.com/automata/automata/format/plain"
	"github.com/automata/automata/format/regex"
	"github.com/automata/automata/format/saved"
	"github.com/automata/automata/internal/names"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// Names returns the names of the formats that [Parse] reads.
func Names() []string {
	return []string{"grammar", "nltk", "bnf", "plain", "jflap", "att", "att-acceptor", "json", "regex"}
}

// Options say how to read a file. The zero value works that out.
type Options struct {
	// Format is one of [Names]. If it is empty, the file's name and content decide.
	Format string
	// Symbols is the path of an AT&T file's symbol table. If it is empty, a table
	// beside the file is used: for day.att, day.att.syms or else day.syms.
	Symbols string
}

// Parse reads rules from the content of a file. The name appears in messages.
func Parse(ctx context.Context, name string, data []byte, o Options, b limit.Budget) (*rules.Rules, error) {
	if o.Format == "" {
		file, err := text.Decode(name, data, b)
		if err != nil {
			return nil, err
		}
		if o.Format = detect(file); o.Format == "" {
			return grammarOrPlain(ctx, file, b)
		}
	}
	switch o.Format {
	case "grammar":
		return rules.Parse(ctx, name, data, b)
	case "nltk":
		return nltk.Parse(ctx, name, data, b)
	case "bnf":
		return bnf.Parse(ctx, name, data, b)
	case "plain":
		return plain.Parse(ctx, name, data, b)
	case "jflap":
		return jflap.Parse(ctx, name, data, b)
	case "json":
		return saved.Parse(ctx, name, data, b)
	case "regex":
		return regex.Parse(ctx, name, data, b)
	case "att", "att-acceptor":
		return parseATT(ctx, name, data, o, b)
	}
	return nil, fmt.Errorf("unknown format %q%s", o.Format, names.Hint(o.Format, Names()))
}

func parseATT(ctx context.Context, name string, data []byte, o Options, b limit.Budget) (*rules.Rules, error) {
	options := att.Options{SymbolsName: o.Symbols, Acceptor: o.Format == "att-acceptor"}
	for _, beside := range []string{name + ".syms", strings.TrimSuffix(name, filepath.Ext(name)) + ".syms"} {
		if _, err := os.Stat(beside); err == nil && options.SymbolsName == "" {
			options.SymbolsName = beside
		}
	}
	if options.SymbolsName != "" {
		var err error
		if options.Symbols, err = text.ReadFile(options.SymbolsName, b); err != nil {
			return nil, err
		}
	}
	return att.Parse(ctx, name, data, options, b)
}
