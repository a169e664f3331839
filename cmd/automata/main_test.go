package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// binary is the command, built once for the tests that need a real process.
var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "automata")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary = filepath.Join(dir, "automata")
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	m.Run()
}

func TestFailedWritesAreReportedAndLeaveNothing(t *testing.T) {
	dir := scratch(t)
	for _, c := range [][2]string{
		{"automata list examples/day.grammar | head -1 >/dev/null; exit ${PIPESTATUS[0]}", "broken pipe"},
		{"automata compile examples/day.grammar >/dev/full", "no space left"},
		{"automata compile examples/day.grammar --to json -o /dev/full", "no space left"},
		{"echo old >a.json; ulimit -f 8; trap '' XFSZ; automata compile examples/day.grammar -o a.json", "cannot write a.json: file too large"},
		{"automata compile examples/day.grammar -o missing/a.json", "cannot write missing/a.json: no such file"},
	} {
		if _, err := os.Stat("/dev/full"); err != nil && strings.Contains(c[0], "/dev/full") {
			continue
		}
		if out, code := shell(t, dir, c[0]); code != 2 || !strings.Contains(out, c[1]) {
			t.Errorf("%s: exit code %d\n%s", c[0], code, out)
		}
	}
	if out, _ := shell(t, dir, "ls -A; cat a.json"); out != "a.json\nexamples\nold\n" {
		t.Errorf("left behind:\n%s", out)
	}
}

func TestInterruptStopsALongRun(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), binary, "list", "../../examples/brackets.grammar", "-n", "200")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start the command", err)
	}
	// It is running once it prints, and then it blocks, since nothing more is read.
	if _, err := bufio.NewReader(stdout).ReadString('\n'); err != nil || cmd.Process.Signal(os.Interrupt) != nil {
		t.Fatal("cannot interrupt the command", err)
	}
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 130 || stderr.String() != "interrupted\n" {
		t.Errorf("exit code %d: %s", cmd.ProcessState.ExitCode(), &stderr)
	}
}

func TestTimeoutStopsAWaitForInput(t *testing.T) {
	if out, code := shell(t, t.TempDir(), "mkfifo never; automata compile never --timeout 100ms"); code != 3 || !strings.Contains(out, "--timeout") {
		t.Errorf("exit code %d: %s", code, out)
	}
}
