package live_test

import (
	"context"
	"encoding/hex"
	"fmt"
	"log"
	"net"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/live"
	"github.com/handover/handover/procedure/node"
)

// target answers the handovers that an AMF asks for, until ctx is done.
func target(ctx context.Context, amf live.Conn) error {
	gnb, err := node.NewRAN(procedure.Config{Cells: []procedure.Cell{
		{ID: 0x4001, PCI: 11, ARFCN: 632628, TAC: 1, PLMNs: []ie.PLMN{ie.MustParsePLMN("001-01")}},
	}})
	if err != nil {
		return err
	}
	runner := live.New(gnb, live.Options{Handle: func(_ *live.Turn, effect procedure.Effect) {
		if plan, ok := effect.(*procedure.Plan); ok { // admitted: plan.UE has its sessions and KgNB
			gnb.Admission().Fill(plan) // or set plan.RRC and plan.Tunnels() from your DU and CU-UP
			if err := gnb.Accept(time.Now(), plan); err != nil {
				log.Print(err)
			} // later, when the UE is in the cell: gnb.Arrived(now, plan.UE)
		}
	}})
	go func() {
		if err := runner.Do(ctx, func(t *live.Turn) error { return t.Connect(node.Link{Peer: "amf", Protocol: ie.NGAP}, amf) }); err != nil {
			log.Print(err)
		}
	}()
	return runner.Run(ctx)
}

// A whole target gNB, and an AMF's request for one session.
func Example_target() {
	ctx, stop := context.WithCancel(context.Background())
	toAMF, toGNB := net.Pipe()
	go func() {
		defer stop()
		request, err := hex.DecodeString(oneSession)
		check(err)
		amf := live.Messages(toGNB)
		check(amf.WritePDU(request, 0, ie.NGAP.PPID()))
		pdu, err := amf.ReadPDU()
		check(err)
		reply, err := ngap.Decode(pdu)
		check(err)
		fmt.Println(reply.MessageName())
		check(amf.Close())
	}()
	check(target(ctx, live.Messages(toAMF)))
	// Output: HandoverRequestAcknowledge
}

const oneSession = "" +
	"000d00814200000b000a00020007001d000100000f40020400006e000a0c77359400303b9aca00007700091c000e000600030000005d00" +
	"21102c70e12b7a0646f92279f427c7b38e7334d8e5389cff167a1dc30e73f826b6830049003500000100202f0000040082000a0c3b9aca" +
	"00301dcd6500008b000a01f0c00002640000100100860001000088000700050000091c0000000002000100650080978095407831ba7372" +
	"c07450cd0438017a2b5dab7cba6f3a2a33ab86d3e5c04ef4db0b67bde8aeca1e31cdf50765380775aa484615a7e8f452e7aef85fd89848" +
	"ea99e146b8bfcac5a7f09d179cdf640db2a5e60515df6698e17efa2bd1418cb90c938417998f4509f140df72faea2e586d21964a7c7505" +
	"df579fd2d41d00000100050000f1100000040010000000f110000008001100002a002440040000f110001c00070000f110020040"
