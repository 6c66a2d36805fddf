package relocation

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/s1ap"
)

// toEPS returns the context for an MME: an E-RAB for each mapped E-RAB ID among
// the wanted sessions' flows, and the mapped keys (TS 33.501 8.3.2).
func toEPS(ue *procedure.UE, wanted []procedure.SessionItem) *procedure.UE {
	mapped := ue.Clone()
	mapped.Sessions, mapped.Security.Chain, mapped.Security.Rekeyed = nil, ue.Security.Chain.ToEPS(ue.Security.DownlinkCount), nil
	for i := range ue.Sessions {
		s := &ue.Sessions[i]
		for _, f := range s.Flows {
			if f.HasERAB && find(wanted, s.ID) != nil {
				addToERAB(mapped, s, f)
			}
		}
	}
	if list := ue.FiveGS.Restrictions; list != nil && ue.EPS.Restrictions == nil {
		mapped.EPS.Restrictions = &s1ap.HandoverRestrictionList{
			ServingPLMN: list.ServingPLMN, EquivalentPLMNs: s1ap.EPLMNs(list.EquivalentPLMNs), LastNGRANPLMNIdentity: new(list.ServingPLMN)}
	}
	return mapped
}

func addToERAB(mapped *procedure.UE, s *procedure.Session, f procedure.Flow) {
	erab := mapped.Session(f.ERAB)
	if erab == nil {
		mapped.Sessions = append(mapped.Sessions, procedure.Session{
			ID: f.ERAB, Type: s.Type, Tunnels: procedure.Tunnels{Uplink: s.Uplink}, Policy: s.Policy, NoForwarding: s.NoForwarding,
			Flows: []procedure.Flow{{FiveQI: f.FiveQI, ARP: f.ARP}}, Mapping: &procedure.ERABMapping{Session: s.ID, Slice: s.Slice, AMBR: s.AMBR},
		})
		erab = mapped.Session(f.ERAB)
	}
	erab.Mapping.Flows = append(erab.Mapping.Flows, f)
	if f.GBR == nil {
		return
	}
	if erab.Flows[0].GBR == nil {
		erab.Flows[0].GBR = new(procedure.GBR)
	}
	sum := erab.Flows[0].GBR
	sum.Guaranteed = wire.Rates(sum.Guaranteed.Downlink+f.GBR.Guaranteed.Downlink, sum.Guaranteed.Uplink+f.GBR.Guaranteed.Uplink)
	sum.Maximum = wire.Rates(sum.Maximum.Downlink+f.GBR.Maximum.Downlink, sum.Maximum.Uplink+f.GBR.Maximum.Uplink)
}

// to5GS turns an MME's context into an AMF's, in place: a session for each
// mapping among the E-RABs, and the mapped keys (TS 33.501 8.4.2).
func to5GS(ue *procedure.UE) {
	erabs := ue.Sessions
	ue.Sessions, ue.Security.Chain = nil, ue.Security.Chain.To5GS()
	for _, erab := range erabs {
		m := erab.Mapping
		if m == nil {
			continue
		}
		if ue.Session(m.Session) == nil {
			ue.Sessions = append(ue.Sessions, procedure.Session{ID: m.Session, Type: erab.Type, Slice: m.Slice, AMBR: m.AMBR,
				Tunnels: procedure.Tunnels{Uplink: erab.Uplink}, Policy: erab.Policy, NoForwarding: erab.NoForwarding})
		}
		s, flows := ue.Session(m.Session), m.Flows
		if len(flows) == 0 && len(erab.Flows) > 0 {
			flows = []procedure.Flow{erab.Flows[0]}
			flows[0].ID = erab.ID
		}
		for _, f := range flows {
			f.ERAB, f.HasERAB = erab.ID, true
			s.Flows = append(s.Flows, f)
		}
		if s.AMBR == nil {
			s.AMBR = new(ue.AMBR)
		}
	}
	if c := &ue.Security.Capabilities; c.NRCiphering == 0 && c.NRIntegrity == 0 { // what every 5G UE has
		c.NRCiphering, c.NRIntegrity = ie.AlgorithmsOf(ie.NEA1, ie.NEA2), ie.AlgorithmsOf(ie.NIA1, ie.NIA2)
	}
	if list := ue.EPS.Restrictions; list != nil && ue.FiveGS.Restrictions == nil {
		ue.FiveGS.Restrictions = &ngap.MobilityRestrictionList{
			ServingPLMN: list.ServingPLMN, EquivalentPLMNs: ngap.EquivalentPLMNs(list.EquivalentPLMNs), LastEUTRANPLMNIdentity: new(list.ServingPLMN)}
	}
}

// erabResults says what became of an MME's E-RABs, given what became of their sessions in 5GS.
func erabResults(erabs []procedure.Session, sessions []procedure.SessionItem) []procedure.SessionItem {
	return wire.Each(erabs, func(erab *procedure.Session) procedure.SessionItem {
		var result *procedure.SessionItem
		if erab.Mapping != nil {
			result = find(sessions, erab.Mapping.Session)
		}
		if result == nil || result.Refused || slices.Contains(result.LostERABs, erab.ID) {
			return refusal(erab.ID, procedure.CauseFailureInTarget)
		}
		item := procedure.SessionItem{Session: erab.ID}
		if result.Forwarding != nil {
			for _, b := range wire.Open(result.Forwarding.ERABs) {
				if b.ID == erab.ID {
					item.Forwarding = &procedure.Forwarding{Session: erab.ID, Tunnels: b.Tunnels}
				}
			}
		}
		return item
	})
}

// sessionResult says what became of a PDU session, given what became of its
// E-RABs in EPS: whether any moves, and what its SMF must hear.
func sessionResult(s *procedure.Session, erabs []procedure.SessionItem) (r procedure.SessionRequest, cause procedure.Cause, moves bool) {
	r = procedure.SessionRequest{Session: s.ID, Step: procedure.StepForward, InterSystem: true, Forwarding: &procedure.Forwarding{Session: s.ID}}
	cause = procedure.CauseFailureInTarget
	var seen []uint8
	for _, f := range s.Flows {
		result := find(erabs, f.ERAB)
		if !f.HasERAB || result == nil {
			continue
		}
		first, forwards := !slices.Contains(seen, f.ERAB), result.Forwarding != nil && !result.Forwarding.Downlink.IsZero()
		seen, moves = append(seen, f.ERAB), moves || !result.Refused
		switch {
		case result.Refused && first:
			r.LostERABs, cause = append(r.LostERABs, f.ERAB), result.Cause
		case !result.Refused && forwards:
			r.Forwarding.Flows |= procedure.FlowsOf(f.ID)
			if first {
				r.Forwarding.ERABs = append(r.Forwarding.ERABs, procedure.BearerForwarding{ID: f.ERAB, Tunnels: result.Forwarding.Tunnels})
			}
		}
	}
	return r, cause, moves
}
