package node_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
)

// FuzzReceive gives any bytes to any node, from any of its peers, at any step of a handover.
func FuzzReceive(f *testing.F) {
	links := [][2]procedure.Peer{{tn.A, tn.AMF}, {tn.AMF, tn.A}, {tn.B, tn.AMF}, {tn.AMF, tn.B}, {tn.A, tn.B}, {tn.B, tn.A}, {tn.E, tn.MME}, {tn.MME, tn.E}, {tn.F, tn.MME}, {tn.MME, tn.F}, {tn.D, tn.AMF2}, {tn.AMF2, tn.D}}
	for i, r := range allRoutes {
		for steps, more := 0, true; more; steps++ {
			var n *tn.Net
			n, more = r.script(f, steps)
			for _, flight := range n.InFlight() {
				if link := slices.Index(links, [2]procedure.Peer{flight.From, flight.To}); link >= 0 {
					f.Add(uint8(i), uint8(steps), uint8(link), flight.PDU)
				}
			}
		}
	}
	for _, v := range fixture.Vectors(f, "ngap", "xnap", "s1ap") {
		if (v.Name == "HandoverRequest" || v.Name == "RetrieveUEContextRequest") && len(v.Hex) < 1500 {
			f.Add(uint8(0), uint8(0), [...]uint8{ie.NGAP: 3, ie.XnAP: 4, ie.S1AP: 9}[v.Protocol], []byte(v.Hex))
		}
	}
	f.Fuzz(func(t *testing.T, route, steps, link uint8, pdu []byte) {
		r, ends := allRoutes[int(route)%len(allRoutes)], links[int(link)%len(links)]
		n, _ := r.script(t, int(steps%16))
		if err := n.Node(ends[1]).Receive(n.Now, ends[0], pdu); err != nil {
			require.ErrorAs(t, err, new(*ie.SyntaxError))
		}
		n.Run()
		for _, plan := range tn.Events[*procedure.Plan](n, ends[1]) { // whatever was admitted can arrive and leave again
			ran := n.RAN[ends[1]]
			if ran.Arrived(n.Now, plan.UE) == nil {
				n.Run()
				_ = ran.Handover(n.Now, plan.UE, tn.OverXn(tn.C)) // it may be refused, but must not panic or leak
			}
		}
		n.Holders()
		assert.NotEmpty(t, n.Outcomes(r.from))
	})
}
