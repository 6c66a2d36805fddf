package xn_test

import (
	"fmt"
	"log"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/xn"
	"github.com/handover/handover/xnap"
)

var (
	plmn = ie.MustParsePLMN("001-01")
	east = procedure.Config{Cells: []procedure.Cell{{ID: 0x4001, PCI: 11, ARFCN: 632628, PLMNs: []ie.PLMN{plmn}}}}
	west = procedure.Config{Cells: []procedure.Cell{{ID: 0x8001, PCI: 21, ARFCN: 632628, PLMNs: []ie.PLMN{plmn}}}}
	rrc  = []byte{0, 0} // HandoverPreparationInformation, from the host's RRC
	now  = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
)

// eastUE returns the context of a UE with one session, as the gNB east has it.
func eastUE() *procedure.UE {
	return &procedure.UE{
		Connection: procedure.Connection{Peer: "amf", CoreID: 7, RANID: 1},
		Cell:       east.Neighbours()[0].Cell,
		Security:   procedure.Security{Key: ie.Key{1}, Integrity: ie.NIA2, Capabilities: ie.Capabilities{NRIntegrity: ie.AlgorithmsOf(ie.NIA2)}},
		Sessions: []procedure.Session{{
			ID: 1, AMBR: &procedure.BitRates{Downlink: 1e9, Uplink: 1e8},
			Tunnels: procedure.Tunnels{Uplink: ie.Tunnel{Address: ie.MustParseAddress("192.0.2.1"), TEID: 1}},
			Flows:   []procedure.Flow{{ID: 1, FiveQI: 9, ARP: procedure.ARP{Priority: 8}}},
		}},
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// show prints a node's effects, and returns the last message that it sent.
func show(env *procedure.Env) (last ie.Message) {
	for effect := range env.Effects() {
		fmt.Println(effect)
		if send, ok := effect.(*procedure.Send); ok {
			last = send.Message
		}
	}
	return last
}

// The target never answers, so TXnRELOCprep expires.
func ExampleStartSource() {
	env, err := procedure.NewEnv(east)
	check(err)
	_, err = xn.StartSource(env, now, eastUE(), procedure.Handover{Xn: "west", Target: west.Neighbours()[0], RRC: rrc})
	check(err)

	deadline, _ := env.Deadline()
	env.Advance(deadline)
	show(env)
	// Output:
	// send HandoverRequest to west
	// TXnRELOCprep expired
	// send HandoverCancel to west
	// source timed-out: preparation-expiry
}

// A target accepts a conditional handover, and the UE chooses it.
func ExampleStartTarget() {
	atEast, err := procedure.NewEnv(east)
	check(err)
	source, err := xn.StartSource(atEast, now, eastUE(), procedure.Handover{Xn: "west", Target: west.Neighbours()[0], RRC: rrc, Conditional: true})
	check(err)
	request := show(atEast).(*xnap.HandoverRequest)

	env, err := procedure.NewEnv(west)
	check(err)
	target := xn.StartTarget(env, now, "east", request)
	for effect := range env.Effects() {
		switch e := effect.(type) {
		case *procedure.Plan:
			e.UE.Peer = "amf"
			env.Admission().Fill(e) // a real host sets its own tunnels and RRC container
			check(target.Accept(now, e))
		case *procedure.Send:
			source.Receive(now, "west", e.Message)
		}
	}
	show(atEast)

	check(target.Arrived(now))
	show(env)
	// Output:
	// send HandoverRequest to west
	// prepared
	// send PathSwitchRequest to amf
	// send HandoverSuccess to east
}

// A suspended UE resumes at west, which fetches its context from east.
func ExampleStartOldNode() {
	ue, cell := eastUE(), west.Neighbours()[0]
	ue.Suspension = &procedure.Suspension{FullIRNTI: 42, PCI: 11, CRNTI: 0x4601}
	key := keys.AlgorithmKey(keys.FiveGS, ue.Security.Key, keys.RRCIntegrity, uint8(ie.NIA2))
	mac, err := keys.ShortMAC(ie.NIA2, key, keys.MACInput{SourcePCI: 11, SourceCRNTI: 0x4601, TargetCell: cell.Cell.Cell}) // as the UE does
	check(err)

	atWest, err := procedure.NewEnv(west)
	check(err)
	fetch, err := xn.StartNewNode(atWest, now, procedure.Retrieval{Xn: "east", Cell: cell.Cell, MAC: mac, Resume: &procedure.Resume{IRNTI: 42, CRNTI: 0x4702}})
	check(err)
	request := show(atWest).(*xnap.RetrieveUEContextRequest)

	env, err := procedure.NewEnv(east)
	check(err)
	old := xn.StartOldNode(env, now, "west", request, func(r procedure.Retrieval) (*procedure.UE, *procedure.Neighbour) {
		if r.Resume == nil || r.Resume.IRNTI != ue.Suspension.FullIRNTI {
			return nil, nil
		}
		return ue, &cell
	})
	show(env)
	check(old.HandOut(now, rrc))

	fetch.Receive(now, "east", show(env))
	show(atWest)
	// Output:
	// send RetrieveUEContextRequest to east
	// context wanted by west
	// send RetrieveUEContextResponse to west
	// plan for 001-01 NR 0x8001
}
