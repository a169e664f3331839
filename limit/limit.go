// Package limit bounds the work that an input can cause. Every function whose
// result can grow takes a [Budget] and fails with an [*Error] when it runs out.
// Time is bounded by the context that such a function also takes.
package limit

import "fmt"

// A Budget sets the limits. A field left at zero takes its default, so the zero
// Budget is ready to use.
type Budget struct {
	States   int64 // states of one automaton
	Memory   int64 // bytes in the tables of one step
	FileSize int64 // bytes in one input file
	Nesting  int64 // brackets within brackets
	Repeat   int64 // the count in a repeat such as a{4}
	Length   int64 // positions in a word
	Symbols  int64 // symbols in an alphabet
	Picture  int64 // nodes and edges in a picture that is laid out

	// Progress, if set, is called now and then during long work, with what is
	// being done and the number of states made so far (0 if the step makes none).
	Progress func(doing string, states int)
}

// A Kind names one field of a [Budget].
type Kind int

// The kinds of limit.
const (
	States Kind = iota
	Memory
	FileSize
	Nesting
	Repeat
	Length
	Symbols
	Picture
)

// The defaults keep a process under 2 GB.
var kinds = [...]struct {
	name, unit string
	standard   int64
}{
	// A state with its transitions and hash slot takes about 50 bytes.
	States: {"states", "states", 10_000_000},
	// A growing table is copied, and the step before may still be alive.
	Memory: {"memory", "bytes of memory", 512 << 20},
	// A parsed file takes up to twenty times its size.
	FileSize: {"file-size", "bytes in a file", 64 << 20},
	// Parsers recurse, at under a kilobyte of stack for each level.
	Nesting: {"nesting", "levels of nesting", 1000},
	// No repeat longer than the longest word is of use.
	Repeat: {"repeat", "repeats", 100_000},
	// A year of 15-minute slots is 35,136 positions.
	Length: {"length", "positions", 100_000},
	// A set of symbols takes a bit for each.
	Symbols: {"symbols", "symbols", 65_536},
	// Nobody can read more, and the layout's time grows faster than the square.
	Picture: {"picture", "nodes and edges", 2000},
}

// String returns the limit's name. The command's flag for it is "--max-" and
// this name.
func (k Kind) String() string { return kinds[k].name }

// Max returns the limit of the given kind: the field, or else its default.
func (b Budget) Max(k Kind) int64 {
	if v := [...]int64{b.States, b.Memory, b.FileSize, b.Nesting, b.Repeat, b.Length, b.Symbols, b.Picture}[k]; v > 0 {
		return v
	}
	return kinds[k].standard
}

// Check returns an [*Error] if amount is over the limit of the given kind.
// What is the subject of the error's message, such as "the subset construction".
func (b Budget) Check(k Kind, amount int64, what string) error {
	if most := b.Max(k); amount > most {
		return &Error{Kind: k, Max: most, What: what}
	}
	return nil
}

// An Error reports that a limit was reached.
type Error struct {
	Kind Kind
	Max  int64  // the limit in force
	What string // what needed more
}

func (e *Error) Error() string {
	amount := fmt.Sprintf("%d %s", e.Max, kinds[e.Kind].unit)
	if (e.Kind == Memory || e.Kind == FileSize) && e.Max%(1<<20) == 0 {
		amount = fmt.Sprintf("%d MiB%s", e.Max>>20, kinds[e.Kind].unit[len("bytes"):])
	}
	return fmt.Sprintf("%s needs more than the limit of %s", e.What, amount)
}
