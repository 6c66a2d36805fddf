package procedure

import (
	"fmt"
	"iter"

	"github.com/handover/handover/ie"
)

// TunnelUse says what a tunnel of a plan is for.
type TunnelUse struct {
	Session uint8
	Purpose TunnelPurpose
	// Bearer is the DRB or E-RAB, or the index of the split, where the purpose has one.
	Bearer uint8
}

// String returns the form "session 1 forwarded DRB 3".
func (u TunnelUse) String() string {
	if u.Purpose < ForForwardedDRB && u.Purpose != ForSplitDownlink && u.Purpose != ForRedundantSplitDownlink {
		return fmt.Sprintf("session %d %s", u.Session, u.Purpose)
	}
	return fmt.Sprintf("session %d %s %d", u.Session, u.Purpose, u.Bearer)
}

// TunnelPurpose is what arrives on a tunnel.
type TunnelPurpose uint8

// The purposes. A host must set the two plain downlinks, and declines any other by leaving its tunnel zero.
const (
	ForDownlink               TunnelPurpose = iota // the session's data from the core
	ForRedundantDownlink                           // its twin, for redundant transmission
	ForSplitDownlink                               // the data of a split that the host has taken up
	ForRedundantSplitDownlink                      // its twin
	ForForwardedDownlink                           // the session's downlink data from the source
	ForForwardedUplink                             // the session's uplink data from the source
	ForForwardedDRB                                // a DRB's downlink PDCP data from the source
	ForForwardedDRBUplink                          // a DRB's uplink PDCP data from the source
	ForForwardedERAB                               // an E-RAB's data, straight from an eNB
)

// String returns a name such as "forwarded downlink".
func (p TunnelPurpose) String() string {
	return nameOf(p, "downlink", "redundant downlink", "split", "redundant split", "forwarded downlink", "forwarded uplink",
		"forwarded DRB", "forwarded uplink of DRB", "forwarded E-RAB")
}

// Tunnels yields each tunnel that the node needs for what is not lost, for the
// host to set, at once or later. The pointers hold until the plan is accepted.
func (p *Plan) Tunnels() iter.Seq2[TunnelUse, *ie.Tunnel] {
	return func(yield func(TunnelUse, *ie.Tunnel) bool) {
		more := true
		for i := range p.UE.Sessions {
			s := &p.UE.Sessions[i]
			p.tunnelsOf(s, func(serves FlowSet, purpose TunnelPurpose, bearer uint8, tunnel *ie.Tunnel) {
				if more && serves&p.kept(s) != 0 {
					more = yield(TunnelUse{Session: s.ID, Purpose: purpose, Bearer: bearer}, tunnel)
				}
			})
		}
	}
}

// tunnelsOf offers each tunnel that a session could have, with the flows that it would serve.
func (p *Plan) tunnelsOf(s *Session, offer func(FlowSet, TunnelPurpose, uint8, *ie.Tunnel)) {
	const all = ^FlowSet(0)
	offer(all, ForDownlink, 0, &s.Downlink)
	if s.Redundant != nil {
		offer(all, ForRedundantDownlink, 0, &s.Redundant.Downlink)
	}
	for i := range s.Splits {
		split := &s.Splits[i]
		offer(split.Flows, ForSplitDownlink, uint8(i), &split.Downlink)
		if !split.Redundant.Uplink.IsZero() {
			offer(split.Flows, ForRedundantSplitDownlink, uint8(i), &split.Redundant.Downlink)
		}
	}
	f := p.ForwardingOf(s.ID)
	if f == nil {
		return
	}
	if len(f.ERABs) == 0 {
		offer(f.Flows, ForForwardedDownlink, 0, &f.Downlink)
	}
	uplink := s.uplinkProposed()
	offer(uplink, ForForwardedUplink, 0, &f.Uplink)
	for i := range f.DRBs {
		b := &f.DRBs[i]
		offer(s.flowsOnDRB(b.ID), ForForwardedDRB, b.ID, &b.Downlink)
		offer(s.flowsOnDRB(b.ID)&uplink, ForForwardedDRBUplink, b.ID, &b.Uplink)
	}
	for i := range f.ERABs {
		b := &f.ERABs[i]
		offer(s.flowsOnERAB(b.ID), ForForwardedERAB, b.ID, &b.Downlink)
	}
}
