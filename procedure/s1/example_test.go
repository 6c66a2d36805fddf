package s1_test

import (
	"fmt"
	"log"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/s1"
	"github.com/handover/handover/s1ap"
)

var (
	home  = ie.MustParsePLMN("001-01")
	start = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func eNB(cell uint64) procedure.Config {
	return procedure.Config{Type: ie.ENB, Cells: []procedure.Cell{{ID: cell, TAC: 1, PLMNs: []ie.PLMN{home}}}}
}

// One UE moves between two eNBs. Each node is one machine, and the loop is their hosts and the network.
func Example() {
	envs := map[procedure.Peer]*procedure.Env{
		"source": must(procedure.NewEnv(eNB(0x101))), "mme": must(procedure.NewEnv(procedure.Config{})), "target": must(procedure.NewEnv(eNB(0x201))),
	}
	atENB := &procedure.UE{
		Connection: procedure.Connection{Peer: "mme", CoreID: 7, RANID: 1}, Cell: envs["source"].Config().Neighbours()[0].Cell,
		Security: procedure.Security{Capabilities: ie.Capabilities{EUTRAIntegrity: ie.AlgorithmsOf(ie.NIA2)}},
		Sessions: []procedure.Session{{ // the default E-RAB, of QCI 9
			ID: 5, Flows: []procedure.Flow{{FiveQI: 9, ARP: procedure.ARP{Priority: 8}}},
			Tunnels: procedure.Tunnels{Uplink: ie.Tunnel{Address: ie.MustParseAddress("192.0.2.100"), TEID: 1}},
		}},
	}
	atMME := atENB.Clone()
	atMME.Peer = "source"

	var target procedure.Target
	machines := map[procedure.Peer]procedure.Machine{
		"source": must(s1.StartSource(envs["source"], start, atENB, procedure.Handover{Target: envs["target"].Config().Neighbours()[0], RRC: []byte{0, 0}})),
		"mme":    s1.NewCore(envs["mme"], atMME, func(ie.NodeID, ie.TAI) (procedure.Route, bool) { return procedure.Route{Peer: "target"}, true }),
	}
	for turns := []procedure.Peer{"source"}; len(turns) > 0; turns = turns[1:] {
		name := turns[0]
		for effect := range envs[name].Effects() {
			var err error
			switch e := effect.(type) {
			case *procedure.Send:
				fmt.Printf("%s: %s\n", name, e)
				m := must(s1ap.Decode(e.PDU))
				if request, ok := m.(*s1ap.HandoverRequest); ok {
					target = s1.StartTarget(envs[e.Peer], start, name, request)
				} else {
					machines[e.Peer].Receive(start, name, m)
				}
				turns = append(turns, e.Peer)
			case *procedure.Plan:
				envs[name].Admission().Fill(e)
				err = target.Accept(start, e)
			case *procedure.Prepared:
				if name == "source" { // which gives the UE e.RRC
					turns, err = append(turns, "target"), target.Arrived(start)
				}
			}
			if err != nil {
				log.Fatal(err)
			}
		}
	}
	// Output:
	// source: send HandoverRequired to mme
	// mme: send HandoverRequest to target
	// target: send HandoverRequestAcknowledge to mme
	// mme: send HandoverCommand to source
	// target: send HandoverNotify to mme
	// mme: send UEContextReleaseCommand to source
	// source: send UEContextReleaseComplete to mme
}

// The MME turns the handover down, and the UE stays.
func ExampleStartSource() {
	env, neighbour := must(procedure.NewEnv(eNB(0x101))), eNB(0x201)
	ue := &procedure.UE{
		Connection: procedure.Connection{Peer: "mme", CoreID: 7, RANID: 1}, Cell: env.Config().Neighbours()[0].Cell,
		Sessions: []procedure.Session{{ID: 5, Flows: []procedure.Flow{{FiveQI: 9, ForwardDownlink: true}}}},
	}
	source := must(s1.StartSource(env, start, ue, procedure.Handover{Target: neighbour.Neighbours()[0], RRC: []byte{0, 0}}))

	source.Receive(start, "mme", &s1ap.HandoverPreparationFailure{MMEUES1APID: 7, ENBUES1APID: 1, Cause: s1ap.CauseRadioNetworkUnknownTargetID.Cause()})
	for effect := range env.Effects() {
		fmt.Println(effect)
	}
	// Output:
	// send HandoverRequired to mme
	// source refused: unknown-target
}
