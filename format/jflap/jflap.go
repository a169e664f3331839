// Package jflap reads the grammars and finite automata that JFLAP saves as .jff.
//
// Each character is a symbol, and in a grammar the capital letters are the
// non-terminals. A transition's label may be empty (ε), several characters read
// in a row, a list such as a,b, or a range such as [0-9].
package jflap

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/automata/automata/internal/productions"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/limit"
	"github.com/automata/automata/rules"
)

// An element is a type, a production, a state or a transition.
type element struct {
	Text    string    `xml:",chardata"`
	ID      string    `xml:"id,attr"`
	Left    string    `xml:"left"`
	Right   string    `xml:"right"`
	From    string    `xml:"from"`
	To      string    `xml:"to"`
	Read    string    `xml:"read"`
	Initial *struct{} `xml:"initial"`
	Final   *struct{} `xml:"final"`

	from, to int // the bytes of its opening tag
}

// Parse reads a .jff file. The name appears in messages.
func Parse(ctx context.Context, name string, data []byte, b limit.Budget) (*rules.Rules, error) {
	list, err := productions.Open(ctx, name, data, b)
	if err != nil {
		return nil, err
	}
	elements, err := scan(list)
	if err != nil {
		return nil, err
	}
	if len(elements["type"]) == 0 {
		return nil, fmt.Errorf("%s: is not a JFLAP file: it has no <type>", name)
	}
	switch kind := elements["type"][0]; strings.TrimSpace(kind.Text) {
	case "grammar":
		return grammar(list, elements["production"])
	case "fa":
		return automaton(list, elements["state"], elements["transition"], b)
	default:
		return nil, list.File.Errorf(kind.from, kind.to, `JFLAP's type %q cannot be read, only "grammar" and "fa"; JFLAP can convert a pushdown automaton or an expression to those`, strings.TrimSpace(kind.Text))
	}
}

// scan collects the elements that matter, wherever JFLAP's version has put them.
func scan(list *productions.List) (map[string][]element, error) {
	file, elements := list.File, map[string][]element{}
	decoder := xml.NewDecoder(strings.NewReader(file.Text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for root := true; ; {
		from := int(decoder.InputOffset())
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			e := element{from: from, to: int(decoder.InputOffset())}
			switch tag := start.Name.Local; {
			case root && tag != "structure":
				return nil, file.Errorf(e.from, e.to, "this is not a JFLAP file, which starts with <structure>")
			case tag == "type", tag == "production", tag == "state", tag == "transition":
				err = decoder.DecodeElement(&e, &start)
				elements[tag] = append(elements[tag], e)
			}
			if root = false; list.Account(1) != nil {
				return nil, list.Account(0)
			}
		}
		if errors.Is(err, io.EOF) {
			return elements, nil
		} else if err != nil {
			at := int(decoder.InputOffset())
			return nil, file.Errorf(max(0, at-1), at, "%w", err)
		}
	}
}

// characters splits a string into symbols. JFLAP shows the empty one as λ or ε.
func characters(s string) []string {
	if s = strings.Trim(s, "\r\n\t"); s == "λ" || s == "ε" || len(s) > 1 && strings.TrimFunc(s, text.IsSpace) == "" {
		return nil
	}
	return strings.Split(s, "")
}

func grammar(list *productions.List, elements []element) (*rules.Rules, error) {
	capital := func(c string) bool { return unicode.IsUpper([]rune(c)[0]) }
	for _, e := range elements {
		head := characters(strings.TrimSpace(e.Left))
		if len(head) != 1 || !capital(head[0]) {
			return nil, list.File.Errorf(e.from, e.to, "the left side %q is not one capital letter, so the grammar is not context-free", e.Left)
		}
		if err := list.Account(len(e.Right)); err != nil {
			return nil, err
		}
		var body []productions.Item
		for _, c := range characters(e.Right) {
			item := productions.Item{Name: c, From: e.from, To: e.to}
			if capital(c) {
				item.Kind = productions.Nonterminal
			} else if c == " " || c == "|" {
				list.Warnf(e.from, e.to, "%q is a terminal here, as it is in JFLAP", c)
			}
			body = append(body, item)
		}
		if err := list.Add(head[0], body, 0); err != nil {
			return nil, err
		}
	}
	for _, item := range list.Undefined() {
		list.Warnf(item.From, item.To, "%q has no production, so it derives nothing", item.Name)
	}
	return list.Rules()
}
