// Command windsql loads wind records into one SQLite file and runs wind
// statistics on them as SQL.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"sync/atomic"
	"syscall"
	_ "time/tzdata" // Windows has no zone files, nor have some containers.

	"github.com/spf13/cobra"

	"github.com/windsql/windsql/internal/app/analyze"
	"github.com/windsql/windsql/internal/sql/waiting"
)

// exitInterrupted is the shell's convention for a program stopped by Ctrl-C.
const exitInterrupted = 130

// A query keeps only a few megabytes alive, so the collector would run hundreds of
// times. The ballast, which is never touched and so never resident, spaces its runs
// out; a higher GOGC would also multiply a large heap.
const ballastBytes = 16 << 20

var ballast atomic.Pointer[[ballastBytes]byte]

// addBallastLater waits for the first collection. Adding it now would set one off,
// which a short command never needs.
func addBallastLater() {
	runtime.AddCleanup(new(*int), func(struct{}) { ballast.Store(new([ballastBytes]byte)) }, struct{}{})
}

func main() { os.Exit(run()) }

func run() (status int) {
	defer func() {
		if r := recover(); r != nil {
			fmt.Fprintln(os.Stderr, "windsql: internal error:", r)
			status = 1
		}
	}()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second Ctrl-C ends the program even if the first is not heeded.
	context.AfterFunc(ctx, stop)
	defer waiting.Watch(ctx, newWaitLog(os.Stderr))()
	err := rootCommand().ExecuteContext(ctx)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil || errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "windsql: interrupted")
		return exitInterrupted
	default:
		fmt.Fprintln(os.Stderr, "windsql:", err)
		return 1
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "windsql",
		Short:         "Wind statistics as SQL, over one SQLite file",
		Version:       "on request",
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRun: func(cmd *cobra.Command, _ []string) {
			if cmd.Name() != "load" && os.Getenv("GOGC") == "" {
				addBallastLater()
			}
		},
	}
	// Working out the version may read every recipe, which not every start need do.
	cobra.AddTemplateFunc("version", analyze.Version)
	root.SetVersionTemplate("windsql version {{version}}\n")
	root.AddCommand(
		demoCommand(),
		loadCommand(),
		downloadCommand(),
		queryCommand(),
		shellCommand(),
		analyzeCommand(),
		reportCommand(),
		functionsCommand(),
		recipesCommand(),
	)
	return root
}
