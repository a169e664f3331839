package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

// A status is standard error. On a terminal its last line can show progress, and
// is wiped before anything else is written.
type status struct {
	mu       sync.Mutex
	out      io.Writer
	terminal bool
	shown    time.Time // when the line was drawn; zero if there is none
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return false
	}
	info, err := f.Stat()
	null, _ := os.Stat(os.DevNull)
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && !os.SameFile(info, null)
}

func (s *status) Write(p []byte) (int, error) {
	s.clear()
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.out.Write(p)
}

// show replaces the progress line, at most ten times a second.
func (s *status) show(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.terminal && time.Since(s.shown) >= 100*time.Millisecond {
		fmt.Fprint(s.out, "\r"+line+"\x1b[K")
		s.shown = time.Now()
	}
}

func (s *status) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.shown.IsZero() {
		fmt.Fprint(s.out, "\r\x1b[K")
		s.shown = time.Time{}
	}
}

// progress shows a step of the pipeline, once the wait is long enough to notice.
func (s *status) progress(started time.Time, doing string, states int) {
	waited := time.Since(started)
	if waited < 400*time.Millisecond {
		return
	}
	if states > 0 {
		doing += ": " + grouped(fmt.Sprint(states)) + " states"
	}
	s.show(fmt.Sprintf("%.0fs  %s", waited.Seconds(), doing))
}
