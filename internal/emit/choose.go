package emit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/automata/automata/internal/pipeline"
)

// The formats.
const (
	MiniZinc = "mzn"
	XCSP3    = "xcsp3"
	DIMACS   = "dimacs"
	OPB      = "opb"
	LP       = "lp"
	CPSAT    = "cpsat"
	Go       = "go"
)

// The encodings that keep the constraint whole, and then the decompositions.
const (
	wholeRegular     = "regular"
	wholeNFA         = "regular_nfa"
	wholeMDD         = "mdd"
	wholeCostRegular = "cost_regular"
	wholeCostMDD     = "cost_mdd"
	propagator       = "propagator"

	table      = "table"
	strong     = "strong"
	weak       = "weak"
	flow       = "flow"
	distances  = "distances"
	entailment = "entailment"
)

// Formats returns the names of the formats.
func Formats() []string { return []string{MiniZinc, XCSP3, DIMACS, OPB, LP, CPSAT, Go} }

// Encodings returns the names of the encodings.
func Encodings() []string {
	return append([]string{wholeRegular, wholeNFA, wholeMDD, wholeCostRegular, wholeCostMDD, propagator}, decompositions...)
}

var decompositions = []string{table, strong, weak, flow, distances, entailment}

// offers lists the encodings of each constraint in each format, best first.
var offers = map[string]map[string][]string{
	pipeline.Regular: {
		MiniZinc: {table, wholeRegular, wholeCostRegular, wholeNFA, wholeMDD, wholeCostMDD, strong, weak, flow, distances},
		XCSP3:    {wholeMDD, wholeRegular, table, strong, weak, flow, distances},
		DIMACS:   {strong, weak, table, flow},
		OPB:      {strong, weak, table, flow},
		LP:       {flow, strong, weak, table},
		CPSAT:    {wholeRegular},
		Go:       {propagator, table, strong, weak, flow, distances},
	},
	pipeline.Grammar: {
		MiniZinc: {strong, weak, flow},
		XCSP3:    {strong, weak, flow},
		DIMACS:   {strong, weak, flow},
		OPB:      {strong, weak, flow},
		LP:       {flow, strong, weak},
		Go:       {propagator, strong, weak},
	},
	pipeline.Weighted: {
		MiniZinc: {flow, distances, entailment, strong, weak},
		XCSP3:    {flow, distances, entailment, strong, weak},
		DIMACS:   {strong, weak, flow},
		OPB:      {flow, strong, weak},
		LP:       {flow, strong, weak},
		Go:       {propagator, distances, entailment, flow},
	},
}

// choose settles the encoding, or says what would work instead.
func (s *subject) choose() error {
	if s.Using == pipeline.Grammar && s.MaxCost != nil {
		return errors.New("GRAMMAR has no costs; --max-cost needs --using weighted or --using regular")
	}
	if s.Decomposed && s.Encoding != "" && !slices.Contains(decompositions, s.Encoding) {
		return fmt.Errorf("--encoding %s keeps the constraint whole, so it cannot go with --decomposed", s.Encoding)
	}
	asked := func(encoding string) bool {
		return (s.Encoding == "" || encoding == s.Encoding) && (!s.Decomposed || slices.Contains(decompositions, encoding))
	}
	offered := offers[s.Using][s.To]
	if !slices.ContainsFunc(offered, asked) {
		return s.refusal(asked)
	}
	if !s.job.HasLength() {
		return s.chooseForAnyLength(asked)
	}
	usable := slices.DeleteFunc(slices.Clone(offered), func(encoding string) bool { return !s.priced && s.needsPrices(encoding) })
	i := slices.IndexFunc(usable, asked)
	if i < 0 {
		return fmt.Errorf("--encoding %s can charge only for cost lines, and these rules have other costs; choose %s", s.Encoding, or(usable))
	}
	s.Encoding = usable[i]
	return nil
}

// needsPrices reports whether an encoding has no costs of its own, so that they
// must be a sum over the positions beside it.
func (s *subject) needsPrices(encoding string) bool {
	if s.Using == pipeline.Weighted {
		return encoding == strong || encoding == weak
	}
	return s.To != CPSAT && (encoding == wholeRegular || encoding == wholeNFA || encoding == wholeMDD)
}

// chooseForAnyLength finds an encoding that takes an automaton with cycles.
func (s *subject) chooseForAnyLength(asked func(string) bool) error {
	cyclic := map[string][]string{MiniZinc: {wholeRegular, wholeNFA}, CPSAT: {wholeRegular}, Go: offers[pipeline.Regular][Go]}[s.To]
	i := slices.IndexFunc(cyclic, asked)
	if i < 0 || s.Using != pipeline.Regular || s.Standalone || s.costs {
		return pipeline.ErrNoLength
	}
	s.Encoding = cyclic[i]
	return nil
}

// refusal names the formats, or else the constraints, that have what was asked for.
func (s *subject) refusal(asked func(string) bool) error {
	what := "--using " + s.Using
	if s.Encoding != "" {
		what += " --encoding " + s.Encoding
	} else if s.Decomposed {
		what += " --decomposed"
	}
	message := fmt.Sprintf("%s cannot say %s", s.To, what)
	formats := slices.DeleteFunc(Formats(), func(to string) bool { return !slices.ContainsFunc(offers[s.Using][to], asked) })
	constraints := slices.DeleteFunc([]string{pipeline.Regular, pipeline.Grammar, pipeline.Weighted}, func(using string) bool {
		return !slices.ContainsFunc(offers[using][s.To], asked)
	})
	if len(formats) > 0 {
		message += "; --to " + or(formats) + " can"
	}
	if len(constraints) > 0 {
		message += fmt.Sprintf("\nIn %s it works with --using %s.", s.To, or(constraints))
	}
	if offered := offers[s.Using][s.To]; s.Encoding != "" && len(offered) > 0 {
		message += fmt.Sprintf("\nFor --using %s in %s, the encoding is %s.", s.Using, s.To, or(offered))
	}
	return errors.New(message)
}

func or(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " or " + items[last]
}
