package procedure

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
)

// admitSessions follows TS 38.413 8.2.1 and TS 36.413 8.4.2.4. Sessions that
// are in p.Lost already, because they could not be read, go for that cause.
func (a *admission) admitSessions(p *Plan) (Cause, bool) {
	var seen, repeated [256]bool
	for i := range p.UE.Sessions {
		id := p.UE.Sessions[i].ID
		seen[id], repeated[id] = true, seen[id]
	}
	p.Lost = slices.DeleteFunc(p.Lost, func(l Loss) bool { return repeated[l.Session] })
	for i := range p.UE.Sessions {
		if s := &p.UE.Sessions[i]; repeated[s.ID] {
			p.RefuseSession(s.ID, CauseRepeatedSession)
		} else if cause, ok := a.checkSession(p, s); !ok {
			p.RefuseSession(s.ID, cause)
		} else {
			p.checkFlows(s)
		}
	}
	p.dropLost()
	a.shareCapacity(p)
	return p.enough()
}

// enough reports whether what is left is worth a handover: a PDU session, or a non-GBR E-RAB.
func (p *Plan) enough() (Cause, bool) {
	for i := range p.UE.Sessions {
		if p.Protocol != ie.S1AP || p.UE.Sessions[i].hasNonGBR(p.Protocol) {
			return CauseUnspecified, true
		}
	}
	if len(p.Lost) == 0 {
		return CauseInvalidQoS, false
	}
	return p.Lost[0].Cause, false
}

func (a *admission) checkSession(p *Plan, s *Session) (Cause, bool) {
	switch {
	case len(s.Flows) == 0 || s.Uplink.IsZero():
		return CauseSemanticError, false
	case p.Protocol == ie.S1AP:
	case !p.Cell.serves(s.Slice):
		return CauseSliceNotSupported, false
	case s.AMBR == nil && s.hasNonGBR(p.Protocol):
		return CauseInvalidQoS, false
	}
	return a.Protect(p.UE, s)
}

// Protect sets a session's protection from its policy (TS 33.501 6.6.1), unless
// the node cannot do what the policy requires. Without a policy it only ciphers.
func (a *admission) Protect(ue *UE, s *Session) (refusal Cause, ok bool) {
	policy := SecurityPolicy{Ciphering: NeedPreferred}
	if s.Policy != nil {
		policy = *s.Policy
	}
	integrity, ciphering := *a.config.UPIntegrity, *a.config.UPCiphering
	if a.config.Type == ie.ENB {
		const eia7 = 0x0200 // stands for user-plane integrity: TS 36.413 9.2.1.40
		integrity = integrity && ue.Security.Capabilities.EUTRAIntegrity&eia7 != 0
	}
	switch {
	case policy.Integrity == NeedRequired && !integrity:
		return CauseIntegrityNotPossible, false
	case policy.Ciphering == NeedRequired && !ciphering:
		return CauseCipheringNotPossible, false
	}
	s.Protection = Protection{Integrity: integrity && policy.Integrity != NeedNone, Ciphering: ciphering && policy.Ciphering != NeedNone}
	return CauseUnspecified, true
}

func (p *Plan) checkFlows(s *Session) {
	var seen, repeated, invalid FlowSet
	for i := range s.Flows {
		f := &s.Flows[i]
		flow := FlowsOf(f.ID)
		seen, repeated = seen|flow, repeated|seen&flow
		if !f.guaranteed(p.Protocol) {
			f.GBR = nil // ignored on a non-GBR flow
		} else if f.GBR == nil || f.lacksBurstVolume() {
			invalid |= flow
		}
	}
	for id := range repeated.All() {
		p.RefuseFlow(s.ID, id, CauseRepeatedFlow)
	}
	for id := range invalid.All() {
		p.RefuseFlow(s.ID, id, CauseInvalidQoS)
	}
}

func (s *Session) hasNonGBR(p ie.Protocol) bool {
	for i := range s.Flows {
		if !s.Flows[i].guaranteed(p) {
			return true
		}
	}
	return false
}

func (f *Flow) dynamic() *ngap.Dynamic5QIDescriptor {
	if f.Details == nil {
		return nil
	}
	return f.Details.QosFlowLevelQosParameters.QosCharacteristics.Dynamic5QI
}

// guaranteed tells the flow's resource type by TS 23.501 table 5.7.4-1 or
// TS 23.203 table 6.1.7, and for an operator's own value by whether it has rates.
func (f *Flow) guaranteed(p ie.Protocol) bool {
	if d := f.dynamic(); d != nil {
		return f.GBR != nil || d.AveragingWindow != nil || d.DelayCritical != nil && *d.DelayCritical == ngap.DelayCriticalDelayCritical
	}
	switch qi := f.FiveQI; {
	case 1 <= qi && qi <= 4, 65 <= qi && qi <= 67, 71 <= qi && qi <= 76, 82 <= qi && qi <= 85:
		return true
	case 86 <= qi && qi <= 90 && p != ie.S1AP:
		return true
	case 5 <= qi && qi <= 10, qi == 69, qi == 70, qi == 79, qi == 80:
		return false
	}
	return f.GBR != nil
}

func (f *Flow) lacksBurstVolume() bool {
	d := f.dynamic()
	return d != nil && d.DelayCritical != nil && *d.DelayCritical == ngap.DelayCriticalDelayCritical && d.MaximumDataBurstVolume == nil
}

func (a *admission) planForwarding(p *Plan) {
	for i := range p.UE.Sessions {
		s := &p.UE.Sessions[i]
		if !*a.config.Forwarding || s.NoForwarding {
			continue
		}
		f := Forwarding{Session: s.ID}
		for j := range s.Flows {
			flow := &s.Flows[j]
			if !flow.ForwardDownlink {
				continue
			}
			f.Flows |= FlowsOf(flow.ID)
			if direct := p.InterSystem && s.DirectPath && flow.HasERAB; direct &&
				!slices.ContainsFunc(f.ERABs, func(b BearerForwarding) bool { return b.ID == flow.ERAB }) {
				f.ERABs = append(f.ERABs, BearerForwarding{ID: flow.ERAB})
			}
		}
		for _, drb := range s.DRBs {
			f.DRBs = append(f.DRBs, BearerForwarding{ID: drb.ID})
		}
		if f.Flows != 0 || len(f.DRBs) > 0 || s.uplinkProposed() != 0 {
			p.Forwarding = append(p.Forwarding, f)
		}
	}
	for i := range p.DAPS {
		p.DAPS[i].Accepted = *a.config.DAPS
	}
	a.withdrawDAPS(p)
	p.DirectPath = p.DirectPath && *a.config.DirectPath && *a.config.Forwarding
}

// withdrawDAPS says no for the bearers that are not admitted.
func (a *admission) withdrawDAPS(p *Plan) {
	for i := range p.DAPS {
		answer := &p.DAPS[i]
		answer.Accepted = answer.Accepted && slices.ContainsFunc(p.UE.Sessions, func(s Session) bool {
			return s.flowsOnDRB(answer.Bearer) != 0 || p.Protocol == ie.S1AP && s.ID == answer.Bearer
		})
	}
}
