package alphabet

import (
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/automata/automata/internal/names"
)

// Quote returns a symbol's name as a rule file writes it: as it is when it is
// a plain word or an integer, and otherwise in double quotes with Go's escapes.
func Quote(name string) string {
	if names.Plain(name) {
		return name
	}
	if !norm.NFC.IsNormalString(name) {
		return strconv.QuoteToASCII(name) // a reader would compose its accents
	}
	return strconv.Quote(name)
}
