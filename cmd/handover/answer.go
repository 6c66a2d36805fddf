package main

import (
	"encoding/hex"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

func (a *app) answerCommand() *cobra.Command {
	var protocol protocolFlag
	var nodeFile string
	cmd := &cobra.Command{
		Use:   "answer --protocol P [--node FILE] [FILE or HEX]",
		Short: "Answer handover requests as a target node",
		Long: `Answer plays the target node. It reads requests from FILE, HEX or standard input,
and prints a line of hex for each reply. Each request finds the node empty. Of a
capture it answers the HANDOVER REQUESTs.
Without --node, the node has whatever cell, PLMN and slices are asked for.`,
		Example:               "  handover answer -p ngap --node gnb.yaml request.txt | handover decode -p ngap",
		Args:                  oneInput,
		DisableFlagsInUseLine: true,
		RunE: func(_ *cobra.Command, args []string) error {
			if err := protocol.require(); err != nil {
				return err
			}
			return a.answer(protocol.Protocol, nodeFile, args)
		},
	}
	protocol.addTo(cmd)
	cmd.Flags().StringVarP(&nodeFile, "node", "n", "", "the node `FILE`, in YAML")
	return cmd
}

func targetConfig(protocol ie.Protocol, nodeFile string) (procedure.Config, error) {
	if nodeFile == "" {
		config := procedure.Config{AnyCell: true, UPIntegrity: new(true), Integrity: []ie.Integrity{ie.NIA2, ie.NIA1, ie.NIA3, ie.NIA0}}
		if protocol == ie.S1AP {
			config.Type = ie.ENB
		}
		return config, nil
	}
	content, err := os.ReadFile(nodeFile)
	if err != nil {
		return procedure.Config{}, err
	}
	config, err := procedure.ParseConfig(nodeFile, content)
	switch {
	case err != nil:
	case (config.Type == ie.ENB) != (protocol == ie.S1AP):
		err = fmt.Errorf("%s: a node of type %s has no %s: an enb has s1ap, a gnb or ng-enb has ngap and xnap", nodeFile, config.Type, protocol)
	case len(config.Cells) == 0 && !config.AnyCell:
		err = fmt.Errorf("%s: the node has no cells: list some, or set any-cell", nodeFile)
	}
	return config, err
}

var requests = [...]ie.Message{ie.NGAP: &ngap.HandoverRequest{}, ie.XnAP: &xnap.HandoverRequest{}, ie.S1AP: &s1ap.HandoverRequest{}}

func (a *app) answer(protocol ie.Protocol, nodeFile string, args []string) error {
	config, err := targetConfig(protocol, nodeFile)
	if err != nil {
		return err
	}
	in, err := a.openFileOrHex(args)
	if err != nil {
		return err
	}
	defer in.close()
	for p, err := range in.pdus(protocol) {
		if err != nil {
			a.Errorf("%v", err)
			continue
		}
		if header, _ := codec.PeekHeader(protocol, p.PDU); p.Frame > 0 && header != requests[protocol].Header() {
			continue // a capture holds what other nodes got, too
		}
		if err := a.answerOne(config, protocol, p.PDU, p.place); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) answerOne(config procedure.Config, protocol ie.Protocol, pdu []byte, place string) error {
	const peer = "peer"
	var now time.Time
	target, err := node.NewRAN(config)
	if err == nil {
		err = target.Connect(node.Link{Peer: peer, Protocol: protocol})
	}
	if err != nil {
		return err
	}
	if err := target.Receive(now, peer, pdu); err != nil {
		a.Warnf("%s: %v", place, err)
	}
	for effect := range target.AutoAccept(now) {
		switch e := effect.(type) {
		case *procedure.Send:
			if _, err := fmt.Fprintln(a, hex.EncodeToString(e.PDU)); err != nil {
				return err
			}
		case *procedure.Fault:
			a.Warnf("%s: %v", place, e.Err)
		case *procedure.Unhandled:
			a.Warnf("%s: %s is not a handover request", place, e.Message.MessageName())
		}
	}
	return nil
}
