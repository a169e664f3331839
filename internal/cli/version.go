package cli

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"
)

func init() { commands = append(commands, versionCommand) }

type versionResult struct {
	Version string `json:"version"`
}

func versionCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  automata version",
		Args:    arguments(0, 0),
		RunE: a.action(func(context.Context, []string) error {
			if a.json {
				return printJSON(a, versionResult{version()})
			}
			fmt.Fprintln(a.stdout, "automata", version())
			return nil
		}),
	}
}

// version returns what the Go toolchain recorded of the module.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
