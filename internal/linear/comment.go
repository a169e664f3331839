package linear

import (
	"bufio"
	"strings"
	"unicode"
)

// commentWidth keeps a line within the buffers of solvers that read by line.
const commentWidth = 200

// Comments writes each comment after a marker, so that nothing in it can be read
// as anything else: a line break starts a new comment, as does a long line.
func Comments(w *bufio.Writer, marker string, comments []string) {
	for _, comment := range comments {
		for line := range strings.SplitSeq(comment, "\n") {
			w.WriteString(marker)
			width := 0
			for _, r := range line {
				if width == commentWidth {
					w.WriteString("\n" + marker + " ...")
					width = 0
				}
				if width++; width == 1 {
					w.WriteByte(' ')
				}
				if !unicode.IsGraphic(r) {
					r = unicode.ReplacementChar
				}
				w.WriteRune(r)
			}
			w.WriteByte('\n')
		}
	}
}
