package live_test

import (
	"context"
	"fmt"
	"log"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/live"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/node"
)

// A gNB and an AMF, each with its runner, move a UE between two cells of that
// gNB. A pipe stands in for the SCTP association.
func Example() {
	plmn := ie.MustParsePLMN("001-01")
	gnb, err := node.NewRAN(procedure.Config{Cells: []procedure.Cell{
		{ID: 0x4001, PCI: 1, PLMNs: []ie.PLMN{plmn}},
		{ID: 0x4002, PCI: 2, PLMNs: []ie.PLMN{plmn}},
	}})
	check(err)
	amf, err := node.NewAMF(procedure.Config{GUAMI: ie.GUAMI{PLMN: plmn}})
	check(err)
	cells := gnb.Config().Neighbours()

	ctx, stop := context.WithCancel(context.Background())
	logger, ended := slog.New(slog.DiscardHandler), make(chan *procedure.Ended, 2)

	var runner *live.Runner
	runner = live.New(gnb, live.Options{Logger: logger, Handle: func(_ *live.Turn, effect procedure.Effect) {
		switch e := effect.(type) {
		case *procedure.Plan:
			go func() { // ask the DU, then come back
				check(runner.Do(ctx, func(*live.Turn) error {
					gnb.Admission().Fill(e)
					return gnb.Accept(time.Now(), e)
				}))
			}()
		case *procedure.Prepared:
			check(gnb.TransferStatus(time.Now(), e.UE, pdcpStatus))
		case *procedure.StatusReceived: // a real gNB waits for the UE's RRC message
			check(gnb.Arrived(time.Now(), e.UE))
		case *procedure.Ended:
			ended <- e
		}
	}})

	var smf ng.SMF
	core := live.New(amf, live.Options{Logger: logger, Handle: func(_ *live.Turn, effect procedure.Effect) {
		if request, ok := effect.(*procedure.SessionRequest); ok {
			check(amf.Answer(time.Now(), request, smf.Answer(request)))
		}
	}})

	var running sync.WaitGroup
	running.Go(func() { check(runner.Run(ctx)) })
	running.Go(func() { check(core.Run(ctx)) })

	toAMF, toGNB := net.Pipe()
	check(core.Do(ctx, func(t *live.Turn) error {
		check(t.Connect(node.Link{Peer: "gnb", Protocol: ie.NGAP, Nodes: []ie.NodeID{cells[0].Node}}, live.Messages(toGNB)))
		return amf.Add(connectedUE("gnb", cells[0].Cell))
	}))
	check(runner.Do(ctx, func(t *live.Turn) error {
		check(t.Connect(node.Link{Peer: "amf", Protocol: ie.NGAP}, live.Messages(toAMF)))
		ue := connectedUE("amf", cells[0].Cell)
		check(gnb.Add(ue))
		return gnb.Handover(time.Now(), ue, procedure.Handover{Target: cells[1], RRC: []byte{0}})
	}))

	fmt.Println(<-ended)
	fmt.Println(<-ended)
	fmt.Println(runner.Stats().Received, "PDUs received")
	stop()
	running.Wait()
	// Output:
	// target completed: successful-handover
	// source completed: successful-handover
	// 4 PDUs received
}

var pdcpStatus = procedure.Status{Bearers: []procedure.BearerStatus{
	{ID: 1, Uplink: procedure.Count{Value: 10, SNBits: 18}, Downlink: procedure.Count{Value: 20, SNBits: 18}},
}}

// connectedUE returns what registration and a PDU session setup have left.
func connectedUE(peer procedure.Peer, cell ie.CGI) *procedure.UE {
	rates := procedure.BitRates{Downlink: 1e9, Uplink: 1e8}
	return &procedure.UE{
		Connection: procedure.Connection{Peer: peer, CoreID: 7, RANID: 9}, Cell: cell, AMBR: rates,
		Security: procedure.Security{Capabilities: ie.Capabilities{NRCiphering: ie.AlgorithmsOf(ie.NEA2), NRIntegrity: ie.AlgorithmsOf(ie.NIA2)}},
		Sessions: []procedure.Session{{
			ID: 1, Slice: ie.SNSSAI{SST: 1}, AMBR: &rates,
			Tunnels: procedure.Tunnels{Uplink: ie.Tunnel{Address: ie.MustParseAddress("192.0.2.100"), TEID: 1}},
			Flows:   []procedure.Flow{{ID: 1, FiveQI: 9, ARP: procedure.ARP{Priority: 8}}},
		}},
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
