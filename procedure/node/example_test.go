package node_test

import (
	"fmt"
	"iter"
	"log"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/node"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

var (
	plmn  = ie.MustParsePLMN("001-01")
	guami = ie.GUAMI{PLMN: plmn, Region: 2, Set: 1}
	kamf  = ie.Key{1, 2, 3}
	// preparationInformation stands for the source's RRC container.
	preparationInformation = []byte{0, 0}
)

// newGNB returns a gNB with one cell, whose association with the AMF is up.
func newGNB(cell uint64, pci uint16) *node.RAN {
	gnb, err := node.NewRAN(procedure.Config{
		UserPlane: ie.MustParseAddress("192.0.2.20"),
		Cells:     []procedure.Cell{{ID: cell, PCI: pci, ARFCN: 632628, TAC: 1, PLMNs: []ie.PLMN{plmn}}},
	})
	check(err)
	check(gnb.Connect(node.Link{Peer: "amf", Protocol: ie.NGAP, GUAMIs: []ie.GUAMI{guami}}))
	return gnb
}

// newAMF returns an AMF that has set up with two gNBs.
func newAMF(source, target procedure.Neighbour) *node.Core {
	amf, err := node.NewAMF(procedure.Config{GUAMI: guami})
	check(err)
	check(amf.Connect(node.Link{Peer: "source", Protocol: ie.NGAP, Nodes: []ie.NodeID{source.Node}}))
	check(amf.Connect(node.Link{Peer: "target", Protocol: ie.NGAP, Nodes: []ie.NodeID{target.Node}}))
	return amf
}

// registered returns the contexts that registration and a session setup leave at a gNB and its AMF.
func registered(cell ie.CGI) (ue, atAMF *procedure.UE) {
	kgnb, rates := keys.KgNB(kamf, 0), procedure.BitRates{Downlink: 1e9, Uplink: 1e8}
	ue = &procedure.UE{
		Connection: procedure.Connection{Peer: "amf", CoreID: 7, RANID: 9},
		Cell:       cell,
		AMBR:       rates,
		Security: procedure.Security{
			Capabilities: ie.Capabilities{NRCiphering: ie.AlgorithmsOf(ie.NEA2), NRIntegrity: ie.AlgorithmsOf(ie.NIA2)},
			Ciphering:    ie.NEA2, Integrity: ie.NIA2, Key: kgnb,
		},
		Sessions: []procedure.Session{{
			ID: 1, Slice: ie.SNSSAI{SST: 1}, AMBR: &rates,
			Tunnels: procedure.Tunnels{Uplink: ie.Tunnel{Address: ie.MustParseAddress("192.0.2.100"), TEID: 1}},
			Flows:   []procedure.Flow{{ID: 1, FiveQI: 9, ARP: procedure.ARP{Priority: 8}, ForwardDownlink: true}},
		}},
	}

	atAMF = ue.Clone()
	atAMF.Peer = "source"
	atAMF.Security = procedure.Security{Capabilities: ue.Security.Capabilities, Chain: keys.NewChain(keys.FiveGS, kamf, 0)}
	return ue, atAMF
}

// A whole NG handover between three nodes, with the ready-made hosts.
func Example() {
	var now time.Time
	source, target := newGNB(0x4001, 11), newGNB(0x8001, 21)
	here, there := source.Config().Neighbours()[0], target.Config().Neighbours()[0]
	amf, smf := newAMF(here, there), new(ng.SMF)
	ue, atAMF := registered(here.Cell)
	check(amf.Add(atAMF))

	check(source.Add(ue))
	check(source.Handover(now, ue, procedure.Handover{Target: there, RRC: preparationInformation, DirectPath: true}))

	var planned *procedure.UE
	var drain func(name procedure.Peer)
	drain = func(name procedure.Peer) {
		effects := map[procedure.Peer]iter.Seq[procedure.Effect]{
			"source": source.Effects(), "target": target.AutoAccept(now), "amf": amf.AutoAnswer(now, smf),
		}
		for effect := range effects[name] {
			fmt.Printf("%-6s  %s\n", name, effect)
			switch e := effect.(type) {
			case *procedure.Send:
				check(map[procedure.Peer]node.Node{"source": source, "target": target, "amf": amf}[e.Peer].Receive(now, name, e.PDU))
				defer drain(e.Peer)
			case *procedure.Plan:
				planned = e.UE
			}
		}
	}
	drain("source")
	check(target.Arrived(now, planned))
	drain("target")
	// Output:
	// source  send HandoverRequired to amf
	// amf     session 1: prepare
	// amf     send HandoverRequest to target
	// target  plan for 001-01 NR 0x8001
	// target  send HandoverRequestAcknowledge to amf
	// amf     prepared
	// amf     session 1: admitted
	// amf     send HandoverCommand to source
	// source  prepared
	// target  send HandoverNotify to amf
	// target  target completed: successful-handover
	// amf     send UEContextReleaseCommand to source
	// amf     core completed: successful-handover
	// source  send UEContextReleaseComplete to amf
	// source  source completed: successful-handover
	// source  released: successful-handover
}

// Time is an input like any other, so a test need not wait.
func ExampleRAN_Advance() {
	gnb, now := newGNB(0x4001, 11), time.Now()
	ue, _ := registered(gnb.Config().Neighbours()[0].Cell)
	check(gnb.Add(ue))
	check(gnb.Handover(now, ue, procedure.Handover{Target: newGNB(0x8001, 21).Config().Neighbours()[0], RRC: preparationInformation}))

	for deadline, ok := gnb.Deadline(); ok; deadline, ok = gnb.Deadline() {
		gnb.Advance(deadline)
	}
	for effect := range gnb.Effects() {
		fmt.Println(effect)
	}
	// Output:
	// send HandoverRequired to amf
	// TNGRELOCprep expired
	// send HandoverCancel to amf
	// cancel expired
	// source timed-out: preparation-expiry
}
