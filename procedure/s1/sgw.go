package s1

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
)

// SGW is a ready-made gateway for an MME in a test or a simulator. The zero value works.
type SGW struct {
	// Address is that of the tunnels for indirect forwarding. Without it, data is
	// forwarded directly or not at all.
	Address ie.TransportAddress
	teid    ie.TEID
}

// Answer returns a tunnel of its own for each of the target's.
func (g *SGW) Answer(r *procedure.SessionRequest) (answer procedure.SessionAnswer) {
	if f := r.Forwarding; f != nil {
		answer.Forwarding = &procedure.Forwarding{Session: r.Session, Tunnels: procedure.Tunnels{
			Downlink: wire.Via(r.DirectPath, f.Downlink, g.Address, &g.teid), Uplink: wire.Via(r.DirectPath, f.Uplink, g.Address, &g.teid)}}
	}
	return answer
}
