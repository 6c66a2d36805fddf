package ng

import (
	"time"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
)

// StartTarget begins Handover Resource Allocation (8.4.2) with an AMF's request,
// from within 5GS or from EPS. It refuses at once, or emits a [procedure.Plan].
//
// The host accepts that, and says when the UE has arrived. It gets
// [procedure.StatusReceived], also after that, and [procedure.Ended].
func StartTarget(env *procedure.Env, now time.Time, from procedure.Peer, request *ngap.HandoverRequest) procedure.Target {
	return relocation.StartTarget(target{}, env, now, from, request)
}

type target struct{ wire.NG }

func (target) ReadRequest(b *machine.Base, p *procedure.Plan, r *wire.Report) bool {
	m, ue := p.Request.(*ngap.HandoverRequest), p.UE
	p.Cause, p.InterSystem = procedure.CauseFromNGAP(m.Cause), m.HandoverType == ngap.HandoverTypeEPSTo5GS
	p.NAS, p.NewSecurityContext = m.NASC, m.NewSecurityContextInd != nil
	ue.AMBR = wire.Rates(m.UEAggregateMaximumBitRate.UEAggregateMaximumBitRateDL, m.UEAggregateMaximumBitRate.UEAggregateMaximumBitRateUL)
	ue.Security.Capabilities, ue.FiveGS.GUAMI = m.UESecurityCapabilities.Value(), m.GUAMI.Value()
	ue.Security.NextHop = nextHop(m.SecurityContext)
	carryRequest(wire.Read, m, &ue.FiveGS)
	dropCEModeB(&ue.FiveGS)

	c := new(ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer)
	err := c.UnmarshalBinary(m.SourceToTargetTransparentContainer)
	if !b.Nested(p.Peer, err, c.Extra, r) {
		return false
	}
	p.Source.NG, p.SourceRRC, p.DirectPath = c, c.RRCContainer, c.SourceNodeID != nil
	p.Support = answerSupport(m, c)
	ue.History = wire.ReadHistory(c.UEHistoryInformation)
	wire.CarryNGContainer(wire.Read, c, &ue.FiveGS)

	var known bool
	if ue.Cell, known = c.TargetCellID.Value(); !known {
		r.Cause = procedure.CauseCellNotAvailable
		return false
	}
	if !p.InterSystem && (m.HandoverType != ngap.HandoverTypeIntra5GS || c.ERABInformationList != nil) { // 8.4.2.4
		r.Cause = procedure.CauseSemanticError
		return false
	}
	ue.Sessions = make([]procedure.Session, len(m.PDUSessionResourceSetupListHOReq))
	for i := range ue.Sessions {
		if cause, ok := readSession(b, p, &m.PDUSessionResourceSetupListHOReq[i], &ue.Sessions[i], r); !ok {
			p.Lost = append(p.Lost, procedure.Loss{Session: ue.Sessions[i].ID, Cause: cause})
		}
	}
	readProposals(p, c)
	return true
}

func nextHop(c ngap.SecurityContext) procedure.NextHop {
	return procedure.NextHop{Key: c.NextHopNH, NCC: uint8(c.NextHopChainingCount), Unused: true}
}

// readSession judges a transfer by itself, so that a fault in it costs only its session.
func readSession(b *machine.Base, p *procedure.Plan, item *ngap.PDUSessionResourceSetupItemHOReq, s *procedure.Session, r *wire.Report) (procedure.Cause, bool) {
	s.ID, s.Slice = uint8(item.PDUSessionID), item.SNSSAI.Value()
	t, err := item.HandoverRequestTransfer.Get()
	var own wire.Report
	if !b.Nested(p.Peer, err, t.Extra, &own) {
		return own.Cause, false
	}
	r.Add(own.Findings)
	if item.PduSessionExpectedUEActivityBehaviour != nil {
		wire.DetailsOf(s).ExpectedActivity = item.PduSessionExpectedUEActivityBehaviour
	}
	return procedure.CauseSemanticError, wire.ReadSetup(s, t)
}

func readProposals(p *procedure.Plan, c *ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer) {
	for i := range c.PDUSessionResourceInformationList {
		info := &c.PDUSessionResourceInformationList[i]
		s := p.UE.Session(uint8(info.PDUSessionID))
		for _, item := range info.DRBsToQosFlowsMappingList {
			drb := procedure.DRB{ID: wire.Small(item.DRBID)}
			for _, flow := range item.AssociatedQosFlowList {
				wire.ReadMapping(&drb, flow.QosFlowIdentifier, flow.QosFlowMappingIndication)
			}
			wire.AddDRB(p, s, drb, item.DAPSRequestInfo != nil)
		}
		if s == nil {
			continue
		}
		for _, item := range info.QosFlowInformationList {
			if f := s.Flow(wire.Small(item.QosFlowIdentifier)); f != nil {
				f.ForwardDownlink, f.ForwardUplink = item.DLForwarding != nil, item.ULForwarding != nil
				f.ForwardedFrom, f.ForwardedFromNode = item.SourceTNLAddrInfo, item.SourceNodeTNLAddrInfo
			}
		}
	}
	for _, erab := range c.ERABInformationList {
		for _, s := range p.UE.Sessions {
			for i := range s.Flows {
				if f := &s.Flows[i]; f.HasERAB && ngap.ERABID(f.ERAB) == erab.ERABID {
					f.ForwardDownlink, f.ForwardedFrom, f.ForwardedFromNode = erab.DLForwarding != nil, erab.SourceTNLAddrInfo, erab.SourceNodeTNLAddrInfo
				}
			}
		}
	}
}

func (target) Arrived(b *machine.Base) { reportOnRequest(b, false) }
