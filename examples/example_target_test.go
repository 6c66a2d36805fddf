package examples_test

import (
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/sim"
)

const internetSession, videoFlow = 1, 9

// targetHost is the program around a target gNB. The simulator calls Arrived for it.
type targetHost struct {
	gnb       *node.RAN
	userPlane ie.TransportAddress
	lastTEID  ie.TEID
}

func (h *targetHost) handle(clock sim.Clock, effect procedure.Effect) {
	switch e := effect.(type) {
	case *procedure.Plan:
		fmt.Println("asked for", len(e.UE.Session(internetSession).Flows), "flows")
		clock.After(40*time.Millisecond, func() { h.admit(clock.Now(), e) })
	case *procedure.Ended:
		session := e.UE.Session(internetSession)
		fmt.Println(e.Outcome, "with", len(session.Flows), "flow, at", session.Downlink)
	}
}

// admit runs once the DU and the CU-UP have answered.
func (h *targetHost) admit(now time.Time, plan *procedure.Plan) {
	plan.RefuseFlow(internetSession, videoFlow, procedure.CauseNoRadioResources)
	plan.RRC = []byte("the DU's HandoverCommand")
	for use, tunnel := range plan.Tunnels() {
		if use.Purpose == procedure.ForDownlink { // the others stay zero, which declines forwarding
			h.lastTEID++
			*tunnel = ie.Tunnel{Address: h.userPlane, TEID: h.lastTEID}
		}
	}
	if err := h.gnb.Accept(now, plan); err != nil {
		fmt.Println("not accepted:", err) // ErrEnded, if a cancel or the host timer was first
		return
	}
	fmt.Println("accepted without", plan.Lost)
}

// videoAMF gives the simulator's UE a second flow, for the target to refuse.
type videoAMF struct{ *node.Core }

func (amf videoAMF) Add(ue *procedure.UE) error {
	session := ue.Session(internetSession)
	session.Flows = append(session.Flows, procedure.Flow{ID: videoFlow, FiveQI: 8, ARP: procedure.ARP{Priority: 10}})
	return amf.Core.Add(ue)
}

// A target gNB answers a plan 40 ms later, with its own tunnels and one flow refused.
func Example_target() {
	scenario := must(sim.Builtin("ng"))
	gnb := must(node.NewRAN(must(scenario.Config("target"))))
	amf := must(node.NewAMF(must(scenario.Config("AMF"))))
	host := targetHost{gnb: gnb, userPlane: ie.MustParseAddress("192.0.2.20")}

	must(scenario.Run(sim.Options{Own: []sim.Own{
		{Name: "target", Node: gnb, Host: host.handle},
		{Name: "AMF", Node: videoAMF{amf}},
	}}))
	// Output:
	// asked for 2 flows
	// accepted without [session 1 flow 9: no-radio-resources]
	// completed with 1 flow, at 192.0.2.20 0x00000001
}
