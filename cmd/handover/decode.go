package main

import (
	"fmt"
	"iter"

	"github.com/spf13/cobra"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/inspect"
	"github.com/handover/handover/internal/ladder"
)

// decoder is one run of "handover decode".
type decoder struct {
	*app
	formatFlags
	asJSON, asLadder bool
	trees            int // shown so far
}

func (a *app) decodeCommand() *cobra.Command {
	d := &decoder{app: a}
	cmd := &cobra.Command{
		Use:   "decode --protocol P [--type T] [--json] [FILE or HEX]",
		Short: "Show PDUs or a capture as a tree, as JSON or as a ladder",
		Long: `Decode shows each PDU as a tree, with its transfers and containers opened and its
keys hidden. It reads hex (a PDU a line, arrays, or dumps), a binary PDU, or a
pcap or pcapng capture, which needs no --protocol. Without an argument it reads
standard input. What is irregular about a PDU is a warning on standard error.`,
		Example: `  handover decode --protocol ngap 000a0015000003000a00020007005500020001000f40020140
  handover decode --protocol ngap --type HandoverCommandTransfer --json transfers.txt
  handover decode --ladder handover.pcapng`,
		Args:                  oneInput,
		DisableFlagsInUseLine: true,
		RunE:                  func(_ *cobra.Command, args []string) error { return d.run(args) },
	}
	d.addTo(cmd)
	cmd.Flags().BoolVar(&d.asJSON, "json", false, "print a line of X.697 JSON for each PDU, keys included")
	cmd.Flags().BoolVar(&d.asLadder, "ladder", false, "draw a capture as a message sequence chart")
	return cmd
}

func (d *decoder) run(args []string) error {
	if d.asJSON && d.asLadder {
		return usageErrorf("give --json or --ladder, not both")
	}
	format, err := d.format()
	mayBeCapture := d.typeName == "" && (len(args) > 0 || !d.readsTerminal())
	if err != nil && !mayBeCapture {
		return err
	}
	in, err := d.openFileOrHex(args)
	if err != nil {
		return err
	}
	defer in.close()

	switch isCapture := in.isCapture(); {
	case isCapture && !format.IsPDU():
		return usageErrorf("a capture holds whole PDUs; leave out --type")
	case isCapture && d.asLadder:
		return d.drawLadder(in)
	case d.asLadder:
		return usageErrorf("--ladder needs a pcap or pcapng capture, which says who sent what and when")
	case !isCapture && !d.protocol.given():
		return d.askForProtocol(in)
	case format.IsPDU():
		return d.showAll(in.pdus(d.protocol.Protocol), inspect.PDU)
	default:
		return d.showAll(in.values(d.protocol.Protocol), func(ie.Protocol) inspect.Format { return format })
	}
}

// askForProtocol says which protocol fits the first PDU.
func (d *decoder) askForProtocol(in *source) error {
	for p, err := range in.pdus(0) {
		if m, ok := inspect.Fit(p.PDU); err == nil && ok {
			return usageErrorf("--protocol is needed; the input reads as %s: try --protocol %s", m.MessageName(), m.Header().Protocol)
		}
		break
	}
	return d.protocol.require()
}

func (d *decoder) showAll(pdus iter.Seq2[pdu, error], formatOf func(ie.Protocol) inspect.Format) error {
	show := d.showTree
	if d.asJSON {
		show = d.showJSON
	}
	for p, err := range pdus {
		var v inspect.Value
		if err == nil {
			v, err = d.decode(formatOf(p.Protocol), p)
		}
		if err := show(p, v, err); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) decode(format inspect.Format, p pdu) (inspect.Value, error) {
	v, err := format.Decode(p.PDU)
	if err != nil {
		return v, fmt.Errorf("%s: %w", p.place, err)
	}
	d.warnAt(p.place, v.Warnings())
	return v, nil
}

func (d *decoder) showJSON(_ pdu, v inspect.Value, failure error) error {
	var line string
	if failure == nil {
		line, failure = v.JSON()
	}
	return d.printLine(line, failure)
}

func (d *decoder) showTree(p pdu, v inspect.Value, failure error) error {
	if failure != nil {
		d.Errorf("%v", failure)
		return nil
	}
	text, warnings := v.Tree()
	d.warnAt(p.place, warnings)
	if p.Frame > 0 {
		text = fmt.Sprintf("# frame %d, %s, %s, %s -> %s\n%s",
			p.Frame, p.Time.UTC().Format("2006-01-02T15:04:05.000000Z"), p.Protocol, p.From, p.To, text)
	}
	if d.trees++; d.trees > 1 {
		text = "\n" + text
	}
	_, err := fmt.Fprint(d, text)
	return err
}

func (d *decoder) drawLadder(in *source) error {
	var trace ladder.Trace
	for p, err := range in.pdus(d.protocol.Protocol) {
		if err != nil {
			return err
		}
		v, err := d.decode(inspect.PDU(p.Protocol), p)
		if err != nil {
			d.Errorf("%v", err)
		}
		trace.Add(p.Message, v.Message())
	}
	_, err := fmt.Fprint(d, trace.Chart())
	return err
}
