package alphabet

import (
	"strconv"

	"github.com/automata/automata/internal/names"
)

// Quote returns a symbol's name as a rule file writes it: as it is when it is
// a plain word or an integer, and otherwise in double quotes with Go's escapes.
func Quote(name string) string {
	if names.Plain(name) {
		return name
	}
	return strconv.Quote(name)
}
