package procedure

import (
	"iter"
	"slices"

	"github.com/handover/handover/ie"
)

// Plan is a request that has passed admission, for the host to accept or refuse.
// Before it accepts, the host sets RRC and the [Plan.Tunnels], and may refuse
// sessions and flows. It may also choose its own UE.RANID, set UE.CRNTI, and
// take up a session's [Split].
type Plan struct {
	// UE is the new context, with what was admitted, its algorithms and its key.
	UE   *UE
	Cell *Cell
	// Peer sent Request, over Protocol.
	Peer     Peer
	Protocol ie.Protocol
	Request  ie.Message
	Cause    Cause
	// InterSystem, Conditional and Retrieved tell the kind of arrival.
	InterSystem, Conditional, Retrieved bool
	// Probability is how likely a conditional handover is, 1 to 100, or zero.
	Probability uint8
	// SourceRRC is the source's HandoverPreparationInformation, and Source all
	// that came with it.
	SourceRRC []byte
	Source    SourceIEs
	// NAS is a container for the UE, and NewSecurityContext says that the NAS keys change.
	NAS                []byte
	NewSecurityContext bool

	// Reply goes to the source. Admission has filled in what it can.
	Reply
	// RedCap, ERedCap and CEModeB are what the host has read in the UE's capabilities, for the core.
	RedCap, ERedCap, CEModeB bool
}

// RefuseSession takes a session out of the plan.
func (p *Plan) RefuseSession(session uint8, cause Cause) {
	if p.UE.Session(session) == nil {
		return
	}
	p.UE.Sessions = slices.DeleteFunc(p.UE.Sessions, func(s Session) bool { return s.ID == session })
	p.Forwarding = slices.DeleteFunc(p.Forwarding, func(f Forwarding) bool { return f.Session == session })
	p.Lost = append(slices.DeleteFunc(p.Lost, func(l Loss) bool { return l.Session == session }), Loss{Session: session, Cause: cause})
}

// RefuseFlow takes a flow out of the plan and, with the last one, its session.
func (p *Plan) RefuseFlow(session, flow uint8, cause Cause) {
	s := p.UE.Session(session)
	if s == nil || s.Flow(flow) == nil {
		return
	}
	if s.Flows = slices.DeleteFunc(s.Flows, func(f Flow) bool { return f.ID == flow }); len(s.Flows) == 0 {
		p.RefuseSession(session, cause)
		return
	}
	p.Lost = append(p.Lost, Loss{Session: session, Flow: new(flow), Cause: cause})
	s.keepFlows(^FlowsOf(flow))
	if f := p.ForwardingOf(session); f != nil {
		f.keepFlows(s)
	}
}

func (s *Session) flowSet() (set FlowSet) {
	for i := range s.Flows {
		set |= FlowsOf(s.Flows[i].ID)
	}
	return set
}

func (s *Session) keepFlows(kept FlowSet) {
	for i := range s.DRBs {
		s.DRBs[i].Flows &= kept
	}
	s.DRBs = slices.DeleteFunc(s.DRBs, func(d DRB) bool { return d.Flows == 0 })
	for i := range s.Splits {
		s.Splits[i].Flows &= kept
	}
}

func (s *Session) hasDRB(id uint8) bool {
	return slices.ContainsFunc(s.DRBs, func(d DRB) bool { return d.ID == id })
}

// keepFlows drops what only served flows that s no longer has.
func (f *Forwarding) keepFlows(s *Session) {
	f.Flows &= s.flowSet()
	f.DRBs = slices.DeleteFunc(f.DRBs, func(b BearerForwarding) bool { return !s.hasDRB(b.ID) })
	f.ERABs = slices.DeleteFunc(f.ERABs, func(b BearerForwarding) bool {
		return !slices.ContainsFunc(s.Flows, func(flow Flow) bool { return flow.HasERAB && flow.ERAB == b.ID })
	})
}

// ForwardingOf returns a session's entry in Forwarding, or nil.
func (r *Reply) ForwardingOf(session uint8) *Forwarding {
	for i := range r.Forwarding {
		if r.Forwarding[i].Session == session {
			return &r.Forwarding[i]
		}
	}
	return nil
}

// TunnelUse says what a tunnel of a plan is for.
type TunnelUse struct {
	Session uint8
	Purpose Purpose
	// Bearer is the DRB or E-RAB, or the index of the split, where the purpose has one.
	Bearer uint8
}

// Purpose is what arrives on a tunnel.
type Purpose uint8

// The purposes. The first is a must; a host declines any other by leaving its tunnel zero.
const (
	ForDownlink Purpose = iota
	ForRedundantDownlink
	ForSplitDownlink
	ForRedundantSplitDownlink
	ForForwardedDownlink
	ForForwardedUplink
	ForForwardedDRB
	ForForwardedDRBUplink
	ForForwardedERAB
)

// Tunnels yields each tunnel that the node needs, for the host to set.
func (p *Plan) Tunnels() iter.Seq2[TunnelUse, *ie.Tunnel] {
	return func(yield func(TunnelUse, *ie.Tunnel) bool) {
		more := true
		for i := range p.UE.Sessions {
			s := &p.UE.Sessions[i]
			p.tunnelsOf(s, func(purpose Purpose, bearer uint8, tunnel *ie.Tunnel) {
				more = more && yield(TunnelUse{Session: s.ID, Purpose: purpose, Bearer: bearer}, tunnel)
			})
		}
	}
}

func (p *Plan) tunnelsOf(s *Session, want func(Purpose, uint8, *ie.Tunnel)) {
	want(ForDownlink, 0, &s.Downlink)
	if s.Redundant != nil {
		want(ForRedundantDownlink, 0, &s.Redundant.Downlink)
	}
	for i := range s.Splits {
		if split := &s.Splits[i]; split.Flows != 0 {
			want(ForSplitDownlink, uint8(i), &split.Downlink)
			if !split.Redundant.Uplink.IsZero() {
				want(ForRedundantSplitDownlink, uint8(i), &split.Redundant.Downlink)
			}
		}
	}
	f := p.ForwardingOf(s.ID)
	if f == nil {
		return
	}
	if f.Flows != 0 && len(f.ERABs) == 0 {
		want(ForForwardedDownlink, 0, &f.Downlink)
	}
	uplink := s.uplinkProposed()
	if uplink != 0 {
		want(ForForwardedUplink, 0, &f.Uplink)
	}
	for i := range f.DRBs {
		b := &f.DRBs[i]
		want(ForForwardedDRB, b.ID, &b.Downlink)
		if slices.ContainsFunc(s.DRBs, func(d DRB) bool { return d.ID == b.ID && d.Flows&uplink != 0 }) {
			want(ForForwardedDRBUplink, b.ID, &b.Uplink)
		}
	}
	for i := range f.ERABs {
		want(ForForwardedERAB, f.ERABs[i].ID, &f.ERABs[i].Downlink)
	}
}

func (s *Session) uplinkProposed() (set FlowSet) {
	for i := range s.Flows {
		if s.Flows[i].ForwardUplink {
			set |= FlowsOf(s.Flows[i].ID)
		}
	}
	return set
}
