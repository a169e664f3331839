package cli

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/cnf"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/internal/text"
	"github.com/automata/automata/rules"
)

func init() { commands = append(commands, checkCommand) }

func checkCommand(a *app) *cobra.Command {
	var wordFile string
	cmd := &cobra.Command{
		Use:   "check FILE WORD...",
		Short: "Accept or reject words, and say why",
		Long: `Check shows how an accepted word parses and what it costs. For a rejected word it
shows the rules broken, the first position that cannot work, and the nearest word.

A word is one argument, with spaces between its symbols. "aab" works too where that
is unambiguous, and so does "rest{36}". With --json each word gets one line.`,
		Example: `  automata check examples/brackets.grammar '(()())()'
  automata check examples/day.grammar 'rest{40} till{6} break shelves{8} rest{41}'`,
		Args: arguments(1, math.MaxInt),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.check(ctx, args[0], args[1:], wordFile) }),
	}
	cmd.Flags().StringVar(&wordFile, "words", "", "also check each line of this file that is not blank")
	return cmd
}

type checkResult struct {
	Word     []string  `json:"word"`
	Accepted bool      `json:"accepted"`
	Parses   string    `json:"parses"`
	Cost     *int64    `json:"cost,omitempty"`
	Tree     *treeNode `json:"tree,omitempty"`
	Faults   []string  `json:"faults,omitempty"`
	Position int       `json:"position,omitempty"`
	Expected *[]string `json:"expected,omitempty"`
	Nearest  *nearWord `json:"nearest,omitempty"`
}

// A treeNode is a cnf.Tree with positions counted from 1.
type treeNode struct {
	Name     string      `json:"name"`
	First    int         `json:"first"`
	Last     int         `json:"last"`
	Children []*treeNode `json:"children,omitempty"`
}

func (a *app) check(ctx context.Context, path string, words []string, wordFile string) error {
	if len(words) == 0 && wordFile == "" {
		return errors.New("check needs a word after the file, or --words\nUsage: automata check FILE WORD... [flags]")
	}
	job, err := a.load(ctx, path)
	if err != nil {
		return err
	}
	listed, err := a.readWords(wordFile)
	if err != nil {
		return err
	}
	checker, err := job.Checker(ctx)
	if err != nil {
		return err
	}
	var answer error
	for spelt, err := range a.splitWords(job.Rules.Alphabet, words, listed) {
		if err != nil {
			return err
		}
		result, err := a.checkWord(ctx, job, checker, spelt)
		if err != nil {
			return err
		}
		if !result.Accepted {
			answer = errNo
		}
		if !a.json {
			a.printVerdict(job, result)
		} else if err := printJSON(a, result); err != nil {
			return err
		}
	}
	return answer
}

// readWords reads the file of --words, which is empty if there is none.
func (a *app) readWords(path string) (*text.File, error) {
	if path == "" {
		return &text.File{}, nil
	}
	name, data, err := a.read(path)
	if err != nil {
		return nil, err
	}
	file, err := text.Decode(name, data, a.budget)
	if err == nil && strings.TrimFunc(file.Text, text.IsSpace) == "" {
		err = fmt.Errorf("%s: holds no words", name)
	}
	return file, err
}

// costNote is what "list --cheapest" prints after a word.
var costNote = regexp.MustCompile(`\t# cost -?\d+$`)

// splitWords yields the names in each typed word, and then in each line of a file.
func (a *app) splitWords(symbols *alphabet.Alphabet, typed []string, file *text.File) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for _, word := range typed {
			if !yield(rules.SplitWord(symbols, word, a.budget)) {
				return
			}
		}
		for line := range file.Lines() {
			word := line.Rest()
			if strings.Contains(word, "\t#") {
				word = costNote.ReplaceAllString(word, "")
			}
			spelt, err := rules.SplitWord(symbols, word, a.budget)
			if err != nil {
				err = file.Errorf(line.At, line.End, "%w", err)
			}
			if !yield(spelt, err) {
				return
			}
		}
	}
}

func (a *app) checkWord(ctx context.Context, job pipeline.Job, checker *pipeline.Checker, spelt []string) (*checkResult, error) {
	v, err := checker.Check(ctx, spelt)
	if err != nil {
		return nil, err
	}
	result := &checkResult{Word: append([]string{}, spelt...), Accepted: v.Accepted, Parses: "0", Faults: v.Faults}
	if v.Accepted {
		if result.Parses, result.Cost = "1", &v.Cost; v.Parse != nil {
			result.Parses, result.Tree = decimal(v.Parse.Count), newTreeNode(v.Parse.Tree)
		}
		return result, nil
	}
	if v.Stuck != nil {
		result.Position, result.Expected = v.Stuck.Index+1, new(job.Rules.Alphabet.Spell(v.Stuck.Expected.Symbols()))
	}
	result.Nearest, err = nearest(ctx, checker, v.Word, spelt, job.Rules.Alphabet)
	return result, err
}

func newTreeNode(t *cnf.Tree) *treeNode {
	node := &treeNode{Name: t.Name, First: t.Start + 1, Last: t.End}
	for _, child := range t.Children {
		node.Children = append(node.Children, newTreeNode(child))
	}
	return node
}

func (a *app) printVerdict(job pipeline.Job, r *checkResult) {
	out := a.stdout
	if !r.Accepted {
		fmt.Fprintf(out, "rejected: %s\n", joinRuns(r.Word))
		for _, fault := range r.Faults {
			fmt.Fprintf(out, "  %s\n", text.Printable(fault))
		}
		if r.Expected != nil {
			fmt.Fprintf(out, "  %s\n", describeStuck(r))
		}
		r.Nearest.print(out, r.Word)
		return
	}
	fmt.Fprintf(out, "accepted: %s\n", joinRuns(r.Word))
	if job.Rules.HasCosts() {
		fmt.Fprintf(out, "  cost %d\n", *r.Cost)
	}
	if r.Parses == "infinite" {
		fmt.Fprintln(out, "  infinitely many parses; one of the cheapest:")
	} else if r.Parses != "1" {
		fmt.Fprintf(out, "  %s parses; one of the cheapest:\n", grouped(r.Parses))
	}
	if r.Tree != nil {
		a.printTree(r.Tree, r.Word, "  ", "  ")
	}
}

func describeStuck(r *checkResult) string {
	const shown = 12
	list := *r.Expected
	quoted := make([]string, min(len(list), shown))
	for i := range quoted {
		quoted[i] = alphabet.Quote(list[i])
	}
	expected := strings.Join(quoted, ", ")
	if len(list) > shown {
		expected += fmt.Sprintf(" or one of %d more", len(list)-shown)
	} else if last := len(quoted) - 1; last > 0 {
		expected = strings.Join(quoted[:last], ", ") + " or " + quoted[last]
	}
	switch {
	case len(list) == 0:
		return fmt.Sprintf("position %d cannot work: the word must end before it", r.Position)
	case r.Position > len(r.Word):
		return fmt.Sprintf("the word ends too soon: position %d could be %s", r.Position, expected)
	}
	return fmt.Sprintf("position %d cannot work: it has %s, and could have %s", r.Position, alphabet.Quote(r.Word[r.Position-1]), expected)
}

// printTree prints a node after lead, and its children after indent. Symbols that
// come from the node's own rule stand between the children.
func (a *app) printTree(t *treeNode, word []string, lead, indent string) {
	const deepest = 400 // bytes of indentation, past which it would only grow quadratically
	where := fmt.Sprintf(" %d..%d", t.First, t.Last)
	if t.First == t.Last {
		where = fmt.Sprintf(" %d", t.First)
	} else if t.First > t.Last {
		where = ""
	}
	if fmt.Fprint(a.stdout, lead, text.Printable(t.Name), where); len(t.Children) == 0 || len(indent) > deepest {
		fmt.Fprintf(a.stdout, ": %s\n", joinRuns(word[t.First-1:t.Last]))
		return
	}
	fmt.Fprintln(a.stdout)
	done := t.First - 1
	for i, child := range t.Children {
		if done < child.First-1 {
			fmt.Fprintf(a.stdout, "%s├─ %s\n", indent, joinRuns(word[done:child.First-1]))
		}
		if done = child.Last; i == len(t.Children)-1 && done == t.Last {
			a.printTree(child, word, indent+"└─ ", indent+"   ")
		} else {
			a.printTree(child, word, indent+"├─ ", indent+"│  ")
		}
	}
	if done < t.Last {
		fmt.Fprintf(a.stdout, "%s└─ %s\n", indent, joinRuns(word[done:t.Last]))
	}
}
