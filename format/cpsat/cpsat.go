// Package cpsat writes an automaton as the arguments of AddAutomaton in OR-Tools'
// CP-SAT: as JSON for any language, or within a Python program.
package cpsat

import (
	_ "embed"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/automata/automata/nfa"
)

// Arguments are those of AddAutomaton, under their names in Python, and what else
// a model needs to know. The symbols are the values 1 to k.
type Arguments struct {
	Symbols []string `json:"symbols"`
	Length  *int     `json:"length"` // nil if the words may have any

	StartingState     int        `json:"starting_state"`
	FinalStates       []int      `json:"final_states"`
	TransitionTriples [][3]int32 `json:"transition_triples"` // from, symbol, to

	// AddAutomaton has no costs. A word costs SymbolCosts[i][s-1] for symbol s at
	// each index i, or else the costs of its transitions and of its final state.
	SymbolCosts     [][]int64 `json:"symbol_costs,omitempty"`
	TransitionCosts []int64   `json:"transition_costs,omitempty"`
	FinalCosts      []int64   `json:"final_costs,omitempty"`
}

// New returns the arguments for a, which must be deterministic. CP-SAT refuses an
// empty list, so where there would be one it gets a state that nothing leads to.
func New(a *nfa.Automaton) (*Arguments, error) {
	if !a.IsDeterministic() {
		return nil, errors.New("cpsat: AddAutomaton needs a deterministic automaton")
	}
	args := &Arguments{Symbols: append([]string{}, a.Alphabet().Names()...)}
	for q := range nfa.State(a.States()) {
		if a.IsFinal(q) {
			args.FinalStates, args.FinalCosts = append(args.FinalStates, int(q)), append(args.FinalCosts, a.FinalCost(q))
		}
	}
	for q, e := range a.All() {
		args.TransitionTriples = append(args.TransitionTriples, [3]int32{int32(q), int32(e.Symbol) + 1, int32(e.To)})
		args.TransitionCosts = append(args.TransitionCosts, e.Cost)
	}
	apart := max(a.States(), 1)
	if args.FinalStates == nil {
		args.FinalStates, args.FinalCosts = []int{apart}, []int64{0}
	}
	if args.TransitionTriples == nil {
		args.TransitionTriples, args.TransitionCosts = [][3]int32{{int32(apart), 1, int32(apart)}}, []int64{0}
	}
	if !a.HasCosts() {
		args.TransitionCosts, args.FinalCosts = nil, nil
	}
	return args, nil
}

// WriteJSON writes the arguments as one line of JSON.
func (args *Arguments) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(args)
}

//go:embed program.py
var program string

// WriteProgram writes a Python program that prints a cheapest word. It needs the Length.
func (args *Arguments) WriteProgram(w io.Writer) error {
	if args.Length == nil {
		return errors.New("cpsat: a program needs the length of the words")
	}
	var data strings.Builder
	if err := args.WriteJSON(&data); err != nil {
		return err
	}
	// Python reads every escape that Go writes.
	_, err := io.WriteString(w, strings.Replace(program, "ARGUMENTS", strconv.QuoteToASCII(data.String()), 1))
	return err
}
