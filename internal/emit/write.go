package emit

import (
	"context"
	"fmt"
	"io"

	"github.com/automata/automata/alphabet"
	"github.com/automata/automata/format/cpsat"
	"github.com/automata/automata/format/dimacs"
	"github.com/automata/automata/format/gosource"
	"github.com/automata/automata/format/lp"
	"github.com/automata/automata/format/mzn"
	"github.com/automata/automata/format/opb"
	"github.com/automata/automata/format/xcsp3"
	"github.com/automata/automata/internal/pipeline"
	"github.com/automata/automata/model"
)

// A problem is what each solver's package makes.
type problem interface {
	Write(w io.Writer, comments ...string) error
}

func (s *subject) writer(ctx context.Context) (func(io.Writer) error, error) {
	switch s.To {
	case CPSAT:
		return s.cpsat(ctx)
	case Go:
		return s.goSource(ctx)
	}
	m, row, err := s.model(ctx)
	if err != nil {
		return nil, err
	}
	var p problem
	comments, b := []string{s.title()}, s.job.Budget
	switch s.To {
	case MiniZinc:
		p, err = s.predicate(m, row).Encode(ctx, b)
	case XCSP3:
		p, err = xcsp3.Encode(ctx, m, row, s.xcsp3Global(), b)
		comments = append(comments, s.legend("x[i] is the symbol at position i + 1:")...)
	case DIMACS:
		p, err = dimacs.Encode(ctx, m, row, b)
		comments = append(comments, s.variableMap("")...)
	case OPB:
		p, err = opb.Encode(ctx, m, row, b)
		comments = append(comments, s.variableMap("x")...)
	case LP:
		p, err = lp.Encode(ctx, m, row, b)
		comments = append(comments, s.legend("x_p_s is 1 when position p has symbol s:")...)
	}
	return func(w io.Writer) error { return p.Write(w, comments...) }, err
}

func (s *subject) title() string {
	name := map[string]string{pipeline.Regular: "REGULAR", pipeline.Grammar: "GRAMMAR", pipeline.Weighted: "WEIGHTEDGRAMMAR"}[s.Using]
	length := "any length"
	if s.job.HasLength() {
		length = fmt.Sprint("length ", len(s.job.Domains))
	}
	if s.MaxCost != nil {
		length += fmt.Sprint(" and cost at most ", *s.MaxCost)
	}
	return fmt.Sprintf("Written by automata: %s, encoding %s, for words of %s.", name, s.Encoding, length)
}

func (s *subject) legend(heading string) []string {
	lines := []string{heading}
	for i, name := range s.job.Rules.Alphabet.Names() {
		lines = append(lines, fmt.Sprintf("symbol %d: %s", i+1, alphabet.Quote(name)))
	}
	return lines
}

func (s *subject) variableMap(prefix string) []string {
	names := s.job.Rules.Alphabet.Names()
	lines := []string{fmt.Sprintf("Variable (position - 1) * %d + s is true when that position has symbol s:", len(names))}
	for i := range s.job.Domains {
		for j, name := range names {
			lines = append(lines, fmt.Sprintf("variable %s%d: position %d, symbol %s", prefix, i*len(names)+j+1, i+1, alphabet.Quote(name)))
		}
	}
	return lines
}

// hasTransitions reports whether there is anything for a global constraint to say.
func (s *subject) hasTransitions() bool {
	return !s.empty && (s.cyclic != nil || len(s.job.Domains) > 0)
}

func (s *subject) predicate(m *model.Model, row []model.Var) mzn.Predicate {
	p := mzn.Predicate{
		Name: s.Name, Symbols: s.job.Rules.Alphabet, Model: m, Row: row,
		AnyLength: s.cyclic != nil, Standalone: s.Standalone,
	}
	a := s.cyclic
	if s.layered != nil {
		a = &s.layered.Automaton
	}
	if s.hasTransitions() {
		switch s.Encoding {
		case wholeRegular:
			p.Global = mzn.Regular(a)
		case wholeNFA:
			p.Global = mzn.RegularNFA(a)
		case wholeCostRegular:
			p.Global = mzn.CostRegular(s.layered)
		case wholeMDD:
			p.Global = mzn.MDD(s.layered)
		case wholeCostMDD:
			p.Global = mzn.CostMDD(s.layered)
		}
	}
	return p
}

func (s *subject) xcsp3Global() *xcsp3.Global {
	switch {
	case s.hasTransitions() && s.Encoding == wholeMDD:
		return xcsp3.MDD(s.layered)
	case s.hasTransitions() && s.Encoding == wholeRegular:
		return xcsp3.Regular(&s.layered.Automaton)
	}
	return nil
}

func (s *subject) cpsat(ctx context.Context) (func(io.Writer) error, error) {
	a, err := s.bounded(ctx)
	if err != nil {
		return nil, err
	}
	args, err := cpsat.New(a)
	if err != nil {
		return nil, err
	}
	if s.job.HasLength() {
		args.Length = new(len(s.job.Domains))
	}
	if s.costs && s.priced {
		args.TransitionCosts, args.FinalCosts = nil, nil
		costAt := s.job.CostAt()
		for i := range s.job.Domains {
			prices := make([]int64, len(args.Symbols))
			for symbol := range prices {
				prices[symbol] = costAt(i, alphabet.Symbol(symbol))
			}
			args.SymbolCosts = append(args.SymbolCosts, prices)
		}
	}
	if s.Standalone {
		return args.WriteProgram, nil
	}
	return args.WriteJSON, nil
}

func (s *subject) goSource(ctx context.Context) (func(io.Writer) error, error) {
	file := gosource.File{Package: s.Package, Name: s.Name, Standalone: s.Standalone}
	var source []byte
	var err error
	switch s.Using {
	case pipeline.Grammar:
		source, err = file.Grammar(s.graph, grammarMethods[s.Encoding])
	case pipeline.Weighted:
		source, err = file.Weighted(s.graph, s.MaxCost, weightedMethods[s.Encoding])
	default:
		a, boundErr := s.bounded(ctx)
		if boundErr != nil {
			return nil, boundErr
		}
		length := gosource.AnyLength
		if s.job.HasLength() {
			length = len(s.job.Domains)
		}
		source, err = file.Regular(a, length, regularMethods[s.Encoding])
	}
	return func(w io.Writer) error {
		_, err := w.Write(source)
		return err
	}, err
}
