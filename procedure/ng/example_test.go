package ng_test

import (
	"fmt"
	"log"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/ng"
)

var (
	home  = ie.MustParsePLMN("001-01")
	start = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	// The source is gNB 1, the target gNB 2.
	sourceConfig = procedure.Config{Cells: []procedure.Cell{{ID: 0x4001, PCI: 11, TAC: 1, PLMNs: []ie.PLMN{home}}}}
	targetConfig = procedure.Config{Cells: []procedure.Cell{{ID: 0x8001, PCI: 21, TAC: 1, PLMNs: []ie.PLMN{home}}}}
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// connectedUE returns a UE with one PDU session, as the node at one end of its connection sees it.
func connectedUE(otherEnd procedure.Peer) *procedure.UE {
	ue := &procedure.UE{
		Connection: procedure.Connection{Peer: otherEnd, CoreID: 7, RANID: 1},
		Cell:       sourceConfig.Neighbours()[0].Cell,
		Sessions: []procedure.Session{{
			ID: 1, Slice: ie.SNSSAI{SST: 1}, AMBR: &procedure.BitRates{Downlink: 1e9, Uplink: 1e8},
			Tunnels: procedure.Tunnels{Uplink: ie.Tunnel{Address: ie.MustParseAddress("192.0.2.100"), TEID: 1}},
			Flows:   []procedure.Flow{{ID: 1, FiveQI: 9, ARP: procedure.ARP{Priority: 8}, ForwardDownlink: true}},
		}},
	}
	ue.Security.Capabilities = ie.Capabilities{NRCiphering: ie.AlgorithmsOf(ie.NEA2), NRIntegrity: ie.AlgorithmsOf(ie.NIA2)}
	return ue
}

// A source whose AMF never answers cancels when TNGRELOCprep expires.
func ExampleStartSource() {
	env := must(procedure.NewEnv(sourceConfig))
	handover := procedure.Handover{Target: targetConfig.Neighbours()[0], RRC: []byte{0, 0}}
	source := must(ng.StartSource(env, start, connectedUE("amf"), handover))

	now, _ := env.Deadline()
	env.Advance(now)
	source.Receive(now, "amf", &ngap.HandoverCancelAcknowledge{AMFUENGAPID: 7, RANUENGAPID: 1})
	for effect := range env.Effects() {
		fmt.Println(effect)
	}
	// Output:
	// send HandoverRequired to amf
	// TNGRELOCprep expired
	// send HandoverCancel to amf
	// source timed-out: preparation-expiry
}

// firstMessage returns the first message that a node sends. An AMF asks an SMF before that.
func firstMessage(env *procedure.Env, amf procedure.Core) ie.Message {
	for effect := range env.Effects() {
		switch e := effect.(type) {
		case *procedure.SessionRequest:
			if err := amf.Answer(start, e, new(ng.SMF).Answer(e)); err != nil {
				log.Fatal(err)
			}
		case *procedure.Send:
			return must(ngap.Decode(e.PDU))
		}
	}
	return nil
}

func handoverRequired() ie.Message {
	env := must(procedure.NewEnv(sourceConfig))
	must(ng.StartSource(env, start, connectedUE("amf"), procedure.Handover{Target: targetConfig.Neighbours()[0], RRC: []byte{0, 0}}))
	return firstMessage(env, nil)
}

func toGNB2(ie.NodeID, ie.TAI) (procedure.Route, bool) { return procedure.Route{Peer: "gnb2"}, true }

// An AMF asks the SMF of each session before it turns to the target.
func ExampleNewCore() {
	env := must(procedure.NewEnv(procedure.Config{}))
	amf, smf := ng.NewCore(env, connectedUE("gnb1"), toGNB2), new(ng.SMF)

	amf.Receive(start, "gnb1", handoverRequired())
	for effect := range env.Effects() {
		fmt.Println(effect)
		if request, ok := effect.(*procedure.SessionRequest); ok {
			if err := amf.Answer(start, request, smf.Answer(request)); err != nil {
				log.Fatal(err)
			}
		}
	}
	// Output:
	// session 1: prepare
	// send HandoverRequest to gnb2
}

func handoverRequest() *ngap.HandoverRequest {
	env := must(procedure.NewEnv(procedure.Config{}))
	amf := ng.NewCore(env, connectedUE("gnb1"), toGNB2)
	amf.Receive(start, "gnb1", handoverRequired())
	return firstMessage(env, amf).(*ngap.HandoverRequest)
}

// A target's host gives the plan its tunnels and the UE's RRC command.
func ExampleStartTarget() {
	env := must(procedure.NewEnv(targetConfig))
	target := ng.StartTarget(env, start, "amf", handoverRequest())

	for effect := range env.Effects() {
		var err error
		switch e := effect.(type) {
		case *procedure.Plan:
			for use, tunnel := range e.Tunnels() {
				*tunnel = ie.Tunnel{Address: ie.MustParseAddress("192.0.2.2"), TEID: 100 + ie.TEID(use.Purpose)}
			}
			e.RRC = []byte{0x00, 0x10, 0x00}
			if err = target.Accept(start, e); err == nil {
				err = target.Arrived(start.Add(50 * time.Millisecond))
			}
		default:
			fmt.Println(effect)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// send HandoverRequestAcknowledge to amf
	// send HandoverNotify to amf
	// target completed: successful-handover
}
