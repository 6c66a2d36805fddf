// Handover decodes, encodes, answers and simulates NGAP, XnAP and S1AP handover
// signalling. Run "handover help" for its commands, or see docs/command.md.
package main

import (
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/handover/handover/internal/console"
)

// exitCode is how the command ended.
type exitCode int

const (
	exitDone   exitCode = 0
	exitFailed exitCode = 1 // bad input, or a failed check
	exitUsage  exitCode = 2
)

// app is what the commands share. Writing to it writes a result; its Errorf
// reports a fault that does not stop the command, but makes it end with exitFailed.
type app struct {
	*console.Console
	stdin io.Reader
}

func main() { os.Exit(int(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))) }

func (a *app) commands() []*cobra.Command {
	return []*cobra.Command{
		a.decodeCommand(),
		a.encodeCommand(),
		a.answerCommand(),
		a.simCommand(),
	}
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) exitCode {
	a := &app{console.New(stdout, stderr), stdin}
	root := &cobra.Command{
		Use:                "handover",
		Short:              "NGAP, XnAP and S1AP handover signalling",
		Version:            version(),
		SilenceErrors:      true,
		SilenceUsage:       true,
		DisableSuggestions: true, // they span lines; rejectCommand makes its own
		Args:               cobra.ArbitraryArgs,
		RunE:               rejectCommand,
	}
	root.SetVersionTemplate("handover {{.Version}}")
	root.SetArgs(append([]string{}, args...)) // nil would mean os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)

	// Whatever cobra refuses before a command runs is wrong usage.
	ran := false
	for _, command := range a.commands() {
		runE := command.RunE
		command.RunE = func(cmd *cobra.Command, args []string) error {
			ran = true
			return runE(cmd, args)
		}
		root.AddCommand(command)
	}

	command, err := root.ExecuteC()
	a.ClearProgress()
	if err != nil {
		a.Errorf("%v", err)
	}
	switch {
	case err != nil && !ran, errors.As(err, new(usageError)):
		a.Notef("Run '%s --help' for usage.", command.CommandPath())
		return exitUsage
	case a.Failed():
		return exitFailed
	default:
		return exitDone
	}
}
