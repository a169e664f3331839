// Automata compiles rules about sequences into minimal automata, and checks,
// counts, draws, emits and solves them. Run "automata help" for the commands.
package main

import (
	"os"

	"github.com/automata/automata/internal/cli"
)

func main() { os.Exit(cli.Main()) }
