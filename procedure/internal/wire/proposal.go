package wire

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
)

// Proposal is what a source proposes to forward of one session.
type Proposal struct {
	Downlink, Uplink procedure.FlowSet
	// DRBs are those with a flow in Downlink: to list one is to propose it.
	DRBs []procedure.DRB
}

// Propose returns the session's own proposals, and every flow of a DAPS DRB (TS 38.423 8.2.1.2).
func Propose(s *procedure.Session, daps []uint8) (p Proposal) {
	for i := range s.Flows {
		f := &s.Flows[i]
		if f.ForwardDownlink {
			p.Downlink |= procedure.FlowsOf(f.ID)
		}
		if f.ForwardUplink {
			p.Uplink |= procedure.FlowsOf(f.ID)
		}
	}
	for _, drb := range s.DRBs {
		if slices.Contains(daps, drb.ID) {
			p.Downlink |= drb.Flows
		}
		if drb.Flows&p.Downlink != 0 {
			p.DRBs = append(p.DRBs, drb)
		}
	}
	return p
}

// WriteMapping returns the mapping indication of a flow on a DRB: uplink, downlink or none.
func WriteMapping[Indication ~uint16](drb *procedure.DRB, flow uint8) *Indication {
	return when((drb.UplinkOnly | drb.DownlinkOnly).Has(flow), Either[Indication](drb.UplinkOnly.Has(flow)))
}

// ReadMapping adds a flow to a DRB. It is the reverse of [WriteMapping].
func ReadMapping[QFI ~uint64, Indication ~uint16](drb *procedure.DRB, id QFI, only *Indication) {
	flow := procedure.FlowsOf(Small(id))
	drb.Flows |= flow
	if only != nil && *only == 0 {
		drb.UplinkOnly |= flow
	} else if only != nil && *only == 1 {
		drb.DownlinkOnly |= flow
	}
}

// AddDRB gives a session of the plan a DRB that the source listed, and notes a DAPS request for it.
func AddDRB(p *procedure.Plan, s *procedure.Session, drb procedure.DRB, daps bool) {
	if s != nil {
		s.DRBs = append(s.DRBs, drb)
	}
	if daps {
		p.DAPS = append(p.DAPS, procedure.DAPSAnswer{Bearer: drb.ID})
	}
}

// Accepted returns the flows whose downlink data has a tunnel to be forwarded to. f may be nil.
func Accepted(f *procedure.Forwarding, s *procedure.Session) (flows procedure.FlowSet) {
	if f == nil {
		return 0
	}
	if !f.Downlink.IsZero() {
		flows = f.Flows
	}
	for _, split := range f.Splits {
		if !split.Downlink.IsZero() {
			flows |= split.Flows
		}
	}
	for _, erab := range f.ERABs {
		for i := range s.Flows {
			if flow := &s.Flows[i]; flow.HasERAB && flow.ERAB == erab.ID && !erab.Downlink.IsZero() {
				flows |= procedure.FlowsOf(flow.ID) & f.Flows
			}
		}
	}
	return flows
}

// Open returns the bearers that have a tunnel either way.
func Open(bearers []procedure.BearerForwarding) []procedure.BearerForwarding {
	closed := func(b procedure.BearerForwarding) bool { return b.Tunnels == procedure.Tunnels{} }
	if !slices.ContainsFunc(bearers, closed) {
		return bearers
	}
	return slices.DeleteFunc(slices.Clone(bearers), closed)
}

// HasTunnel reports whether anything at all is to be forwarded. f may be nil.
func HasTunnel(f *procedure.Forwarding) bool {
	return f != nil && (f.Tunnels != procedure.Tunnels{} || len(Open(f.DRBs))+len(Open(f.ERABs)) > 0 ||
		slices.ContainsFunc(f.Splits, func(s procedure.SplitForwarding) bool { return s.Tunnels != procedure.Tunnels{} }))
}

// LostSessions converts the losses of whole sessions. None gives nil.
func LostSessions[Item any](lost []procedure.Loss, item func(session uint8, cause procedure.Cause) Item) (items []Item) {
	for _, l := range lost {
		if l.Flow == nil {
			items = append(items, item(l.Session, l.Cause))
		}
	}
	return items
}

// LostFlows converts the losses of one session's flows. None gives nil.
func LostFlows[Item any](lost []procedure.Loss, session uint8, item func(flow uint8, cause procedure.Cause) Item) (items []Item) {
	for _, l := range lost {
		if l.Flow != nil && l.Session == session {
			items = append(items, item(*l.Flow, l.Cause))
		}
	}
	return items
}

// AnyDAPS reports whether DAPS was accepted for a bearer.
func AnyDAPS(answers []procedure.DAPSAnswer) bool {
	return slices.ContainsFunc(answers, func(d procedure.DAPSAnswer) bool { return d.Accepted })
}

// Via returns the tunnel by which a source reaches one of the target's: that one
// on a direct path, else a new one at the gateway, or none if that has no address.
func Via(direct bool, target ie.Tunnel, gateway ie.TransportAddress, lastTEID *ie.TEID) ie.Tunnel {
	if direct || target.IsZero() {
		return target
	}
	if gateway.Len() == 0 {
		return ie.Tunnel{}
	}
	*lastTEID++
	return ie.Tunnel{Address: gateway, TEID: *lastTEID}
}
