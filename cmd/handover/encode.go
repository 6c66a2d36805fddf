package main

import (
	"encoding/hex"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/inspect"
)

func (a *app) encodeCommand() *cobra.Command {
	var flags formatFlags
	cmd := &cobra.Command{
		Use:   "encode --protocol P [--type T] [FILE]",
		Short: "Turn JSON into hex",
		Long: `Encode reads values in the JSON that "decode --json" prints, from FILE or standard
input. It prints a line for each: its hex, or {"error": "..."}.`,
		Example:               "  handover decode -p ngap --json request.txt | handover encode -p ngap",
		Args:                  oneInput,
		DisableFlagsInUseLine: true,
		RunE:                  func(_ *cobra.Command, args []string) error { return a.encode(flags, args) },
	}
	flags.addTo(cmd)
	return cmd
}

func (a *app) encode(flags formatFlags, args []string) error {
	format, err := flags.format()
	if err != nil {
		return err
	}
	in, err := a.openFile(args)
	if err != nil {
		return err
	}
	defer in.close()

	empty := true
	for value, err := range input.JSONValues(in) {
		empty = false
		var line string
		if err = in.named(err); err == nil {
			line, err = a.encodeValue(format, value.Text, in.line(value.Line))
		}
		if err := a.printLine(line, err); err != nil {
			return err
		}
	}
	if empty {
		a.Warnf("%sthe input holds no JSON value", in.prefix)
	}
	return nil
}

func (a *app) encodeValue(format inspect.Format, text []byte, place string) (string, error) {
	wire, warnings, err := format.Encode(text)
	if err != nil {
		return "", fmt.Errorf("%s: %w", place, err)
	}
	a.warnAt(place, warnings)
	return hex.EncodeToString(wire), nil
}

// printLine prints the one line that an input gets: its result, or why it has none.
func (a *app) printLine(line string, failure error) error {
	if failure != nil {
		a.Errorf("%v", failure)
		line = inspect.ErrorJSON(failure)
	}
	_, err := fmt.Fprintln(a, line)
	return err
}
