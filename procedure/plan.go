package procedure

import (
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

// RefuseSession adds a session to Lost. It stays in the context until the plan is
// accepted, so this may be called in any loop. An unknown session is ignored.
func (p *Plan) RefuseSession(session uint8, cause Cause) {
	if p.UE.Session(session) != nil && !p.refused(session) {
		p.Lost = append(slices.DeleteFunc(p.Lost, func(l Loss) bool { return l.Session == session }), Loss{Session: session, Cause: cause})
	}
}

// RefuseFlow does the same for a flow and, with the last one, for its session.
func (p *Plan) RefuseFlow(session, flow uint8, cause Cause) {
	s := p.UE.Session(session)
	if s == nil || !p.kept(s).Has(flow) {
		return
	}
	if p.kept(s) == FlowsOf(flow) {
		p.RefuseSession(session, cause)
	} else {
		p.Lost = append(p.Lost, Loss{Session: session, Flow: new(flow), Cause: cause})
	}
}

func (p *Plan) refused(session uint8) bool {
	return slices.ContainsFunc(p.Lost, func(l Loss) bool { return l.Session == session && l.Flow == nil })
}

// kept returns the session's flows that are not lost.
func (p *Plan) kept(s *Session) FlowSet {
	kept := s.flowsWith(func(*Flow) bool { return true })
	for _, l := range p.Lost {
		if l.Session == s.ID && l.Flow == nil {
			return 0
		} else if l.Session == s.ID {
			kept &^= FlowsOf(*l.Flow)
		}
	}
	return kept
}

// dropLost takes what is lost out of the context, with whatever served only that.
func (p *Plan) dropLost() {
	if len(p.Lost) > 0 {
		p.UE.Sessions = slices.DeleteFunc(p.UE.Sessions, func(s Session) bool { return p.refused(s.ID) })
		p.Forwarding = slices.DeleteFunc(p.Forwarding, func(f Forwarding) bool { return p.refused(f.Session) })
	}
	for i := range p.UE.Sessions {
		s := &p.UE.Sessions[i]
		kept := p.kept(s)
		s.Flows = slices.DeleteFunc(s.Flows, func(f Flow) bool { return !kept.Has(f.ID) })
		for j := range s.DRBs {
			s.DRBs[j].Flows &= kept
		}
		s.DRBs = slices.DeleteFunc(s.DRBs, func(d DRB) bool { return d.Flows == 0 })
		for j := range s.Splits {
			s.Splits[j].Flows &= kept
		}
		if f := p.ForwardingOf(s.ID); f != nil {
			f.Flows &= kept
			f.DRBs = slices.DeleteFunc(f.DRBs, func(b BearerForwarding) bool { return s.flowsOnDRB(b.ID) == 0 })
			f.ERABs = slices.DeleteFunc(f.ERABs, func(b BearerForwarding) bool { return s.flowsOnERAB(b.ID) == 0 })
		}
	}
}

func (s *Session) flowsWith(is func(*Flow) bool) (set FlowSet) {
	for i := range s.Flows {
		if is(&s.Flows[i]) {
			set |= FlowsOf(s.Flows[i].ID)
		}
	}
	return set
}

func (s *Session) flowsOnERAB(id uint8) FlowSet {
	return s.flowsWith(func(f *Flow) bool { return f.HasERAB && f.ERAB == id })
}

func (s *Session) flowsOnDRB(id uint8) (set FlowSet) {
	for _, drb := range s.DRBs {
		if drb.ID == id {
			set |= drb.Flows
		}
	}
	return set
}

func (s *Session) uplinkProposed() FlowSet {
	return s.flowsWith(func(f *Flow) bool { return f.ForwardUplink })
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
