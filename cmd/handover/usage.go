package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/inspect"
)

// usageError ends a command with exitUsage. Any other error ends it with exitFailed.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// rejectCommand runs when the first argument names no command.
func rejectCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		root.PrintErr(root.UsageString())
		return usageErrorf("no command given")
	}
	var names []string
	for _, command := range root.Commands() {
		if command.IsAvailableCommand() && command.Name() != "completion" {
			names = append(names, command.Name())
		}
	}
	return usageErrorf("unknown command %.40q: want one of %s", args[0], strings.Join(names, ", "))
}

// oneInput accepts at most one FILE or HEX.
func oneInput(_ *cobra.Command, args []string) error {
	if len(args) > 1 {
		return usageErrorf("%d arguments, but one input is read; put quotes around one that has spaces", len(args))
	}
	return nil
}

// protocolFlag is --protocol. It is zero until it is given.
type protocolFlag struct{ ie.Protocol }

func (p *protocolFlag) Set(text string) error { return p.UnmarshalText([]byte(text)) }

func (*protocolFlag) Type() string { return "P" }

func (p *protocolFlag) String() string {
	if !p.given() {
		return ""
	}
	return p.Protocol.String()
}

func (p *protocolFlag) given() bool { return p.Protocol != 0 }

func (p *protocolFlag) addTo(cmd *cobra.Command) {
	cmd.Flags().VarP(p, "protocol", "p", "ngap, xnap or s1ap")
	complete(cmd, "protocol", func() []string { return []string{"ngap", "xnap", "s1ap"} })
}

// require is for a command that cannot do without a protocol.
func (p *protocolFlag) require() error {
	if !p.given() {
		return usageErrorf("--protocol is needed: ngap, xnap or s1ap")
	}
	return nil
}

// formatFlags are --protocol and --type.
type formatFlags struct {
	protocol protocolFlag
	typeName string
}

func (f *formatFlags) addTo(cmd *cobra.Command) {
	f.protocol.addTo(cmd)
	cmd.Flags().StringVarP(&f.typeName, "type", "t", "", "the ASN.1 type `T` of a transfer or container, in place of a PDU")
	complete(cmd, "type", func() []string {
		if !f.protocol.given() {
			return nil
		}
		return inspect.TypeNames(f.protocol.Protocol)
	})
}

func (f *formatFlags) format() (inspect.Format, error) {
	if err := f.protocol.require(); err != nil {
		return inspect.Format{}, err
	}
	format, err := inspect.Named(f.protocol.Protocol, f.typeName)
	if err != nil {
		return format, usageError{err}
	}
	return format, nil
}

// complete gives shells the values of a flag.
func complete(cmd *cobra.Command, flag string, values func() []string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return values(), cobra.ShellCompDirectiveNoFileComp
	}))
}
