package procedure

import (
	"fmt"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
)

// access is what a UE's restrictions say about non-public networks in one PLMN.
type access struct {
	nid     *uint64
	cags    []ngap.CAGID
	cagOnly bool
}

func (ue *UE) accessIn(plmn ie.PLMN) (a access) {
	list := ue.FiveGS.Restrictions
	if list == nil || list.NPNMobilityInformation == nil {
		return a
	}
	if snpn := list.NPNMobilityInformation.SNPNMobilityInformation; snpn != nil {
		a.nid = (*uint64)(&snpn.ServingNID)
	}
	if public := list.NPNMobilityInformation.PNINPNMobilityInformation; public != nil {
		for _, item := range public.AllowedPNINPIList {
			if item.PLMNIdentity == plmn {
				a.cags = append(a.cags, item.AllowedCAGListPerPLMN...)
				a.cagOnly = a.cagOnly || item.PNINPNRestricted == ngap.AllowedPNINPNItemPNINPNRestrictedRestricted
			}
		}
	}
	return a
}

func (a access) memberOf(cags []uint32) bool {
	return slices.ContainsFunc(a.cags, func(id ngap.CAGID) bool { return slices.Contains(cags, uint32(id)) })
}

// restrictedTo returns the serving PLMN of the UE's restriction list, if it has one.
func (ue *UE) restrictedTo(p ie.Protocol) (ie.PLMN, bool) {
	if p == ie.S1AP && ue.EPS.Restrictions != nil {
		return ue.EPS.Restrictions.ServingPLMN, true
	}
	if p != ie.S1AP && ue.FiveGS.Restrictions != nil {
		return ue.FiveGS.Restrictions.ServingPLMN, true
	}
	return ie.PLMN{}, false
}

func (a *admission) emergency(s *Session) bool {
	return len(a.config.EmergencyARP) > 0 &&
		slices.ContainsFunc(s.Flows, func(f Flow) bool { return slices.Contains(a.config.EmergencyARP, f.ARP.Priority) })
}

// InEmergency reports whether one of the UE's flows has an ARP that lifts restrictions.
func (a *admission) InEmergency(ue *UE) bool {
	for i := range ue.Sessions {
		if a.emergency(&ue.Sessions[i]) {
			return true
		}
	}
	return false
}

func (a *admission) checkAccess(p *Plan) (Cause, bool) {
	if p.Protocol == ie.S1AP {
		return CauseInvalidCSG, a.checkCSG(p)
	}
	// Without a list, TS 38.423 8.2.1.2 lifts every restriction; TS 38.413 8.4.2.2 keeps CAG cells shut.
	if a.InEmergency(p.UE) || p.Protocol == ie.XnAP && p.UE.FiveGS.Restrictions == nil {
		return CauseUnspecified, true
	}
	ue, cell := p.UE.accessIn(p.UE.Cell.PLMN), p.Cell
	switch {
	case ue.nid != nil || cell.NID != nil:
		return CauseNPNAccessDenied, ue.nid != nil && cell.NID != nil && *ue.nid == *cell.NID
	case len(cell.CAGs) > 0 && p.InterSystem && ue.cags == nil: // EPS has no list: the AMF judges by NPN Access Information
		return CauseUnspecified, true
	case len(cell.CAGs) > 0:
		return CauseNPNAccessDenied, ue.memberOf(cell.CAGs)
	}
	return CauseCAGOnlyAccessDenied, !ue.cagOnly
}

// checkCSG follows TS 36.413 8.4.2.2 and 8.4.2.3.
func (a *admission) checkCSG(p *Plan) bool {
	eps, group := &p.UE.EPS, p.Cell.CSG
	if eps.CSG == nil {
		return true
	}
	same := group != nil && group.ID == uint32(*eps.CSG)
	if eps.Membership == nil {
		return same
	}
	if !same {
		eps.Membership = new(s1ap.CSGMembershipStatusNotMember)
	}
	if group == nil || group.Mode == CSGHybrid || *eps.Membership == s1ap.CSGMembershipStatusMember {
		return true
	}
	for i := range p.UE.Sessions {
		if s := &p.UE.Sessions[i]; !a.emergency(s) {
			p.Lost = append(p.Lost, Loss{Session: s.ID, Cause: CauseInvalidCSG})
		}
	}
	return a.InEmergency(p.UE)
}

// cellFor makes up the cell that the UE asks for.
func cellFor(ue *UE) *Cell {
	cell := &Cell{ID: ue.Cell.Cell, PLMNs: []ie.PLMN{ue.Cell.PLMN}}
	for _, p := range [...]ie.Protocol{ie.NGAP, ie.S1AP} {
		if plmn, known := ue.restrictedTo(p); known {
			cell.PLMNs = append(cell.PLMNs, plmn)
		}
	}
	access := ue.accessIn(cell.PLMNs[len(cell.PLMNs)-1])
	cell.NID = access.nid
	if access.cagOnly && len(access.cags) > 0 {
		cell.CAGs = []uint32{uint32(access.cags[0])}
	}
	if ue.EPS.CSG != nil {
		cell.CSG = &CSG{ID: uint32(*ue.EPS.CSG), Mode: CSGHybrid}
	}
	return cell
}

func (a *admission) Learn(cell ie.CGI, cags []uint32) { a.learnt[cell] = cags }

func (a *admission) permits(ue *UE, target Neighbour) error {
	if a.InEmergency(ue) {
		return nil
	}
	var ban string
	if a.config.Type == ie.ENB {
		ban = banInEPS(ue.EPS.Restrictions, target)
	} else if ban = banIn5GS(ue.FiveGS.Restrictions, target); ban == "" {
		access, cags := ue.accessIn(target.Cell.PLMN), a.learnt[target.Cell]
		if len(cags) > 0 && !access.memberOf(cags) {
			ban = "closed access group"
		} else if target.Node.Type == ie.ENB && (access.cagOnly || access.nid != nil) { // EPS could not check
			ban = "public network"
		}
	}
	if ban != "" {
		return fmt.Errorf("%w: the %s of %s is barred to it", ErrForbidden, ban, target.Cell)
	}
	return nil
}

func banIn5GS(list *ngap.MobilityRestrictionList, target Neighbour) string {
	plmn, toEPS := target.Cell.PLMN, target.Node.Type == ie.ENB
	switch {
	case list == nil:
		return ""
	case plmn != list.ServingPLMN && !slices.Contains(list.EquivalentPLMNs, plmn):
		return "PLMN"
	case toEPS && plmn == list.ServingPLMN && list.CNTypeRestrictionsForServing != nil,
		slices.ContainsFunc(list.CNTypeRestrictionsForEquivalent, func(r ngap.CNTypeRestrictionsForEquivalentItem) bool {
			return r.PlmnIdentity == plmn && toEPS == (r.CNType == ngap.CNTypeRestrictionsForEquivalentItemCNTypeEPCForbidden)
		}):
		return "core network"
	case slices.ContainsFunc(list.RATRestrictions, func(r ngap.RATRestrictionsItem) bool {
		barred := r.RATRestrictionInformation.Leading(2) // E-UTRA, then NR
		if extended := r.ExtendedRATRestrictionInformation; extended != nil {
			barred = extended.PrimaryRATRestriction.Leading(2)
		}
		return r.PLMNIdentity == plmn && barred>>target.Cell.RAT&1 != 0
	}):
		return "radio technology"
	case !toEPS && slices.ContainsFunc(list.ForbiddenAreaInformation, func(r ngap.ForbiddenAreaInformationItem) bool {
		return r.PLMNIdentity == plmn && slices.Contains(r.ForbiddenTACs, target.TAC)
	}):
		return "tracking area"
	}
	return ""
}

func banInEPS(list *s1ap.HandoverRestrictionList, target Neighbour) string {
	plmn, toEPS := target.Cell.PLMN, target.Node.Type == ie.ENB
	switch {
	case list == nil:
		return ""
	case plmn != list.ServingPLMN && !slices.Contains(list.EquivalentPLMNs, plmn):
		return "PLMN"
	case slices.ContainsFunc(list.CNTypeRestrictions, func(r s1ap.CNTypeRestrictionsItem) bool {
		return r.PLMNIdentity == plmn && toEPS != (r.CNType == s1ap.CNTypeFiveGCForbidden)
	}):
		return "core network"
	case target.Cell.RAT == ie.NR && list.NRrestrictionin5GS != nil:
		return "radio technology"
	case toEPS && slices.ContainsFunc(list.ForbiddenTAs, func(r s1ap.ForbiddenTAsItem) bool {
		return r.PLMNIdentity == plmn && slices.Contains(r.ForbiddenTACs, target.TAC)
	}):
		return "tracking area"
	}
	return ""
}
