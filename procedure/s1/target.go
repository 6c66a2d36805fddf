package s1

import (
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/s1ap"
)

// StartTarget begins Handover Resource Allocation (8.4.2) with an MME's request,
// from within EPS or from 5GS. It refuses at once, or emits a [procedure.Plan].
//
// The host accepts that, or refuses it if the RRC container is not good enough,
// and says when the UE has arrived. It gets [procedure.StatusReceived], also
// after that, and [procedure.Ended]. No S1 source proposes uplink forwarding: to
// ask for it, set Uplink in the E-RAB's entry of the plan's Forwarding.
func StartTarget(env *procedure.Env, now time.Time, from procedure.Peer, request *s1ap.HandoverRequest) procedure.Target {
	return relocation.StartTarget(target{}, env, now, from, request)
}

type target struct{ wire.S1 }

func (target) ReadRequest(b *machine.Base, p *procedure.Plan, r *wire.Report) bool {
	m, ue := p.Request.(*s1ap.HandoverRequest), p.UE
	c := new(s1ap.SourceeNBToTargeteNBTransparentContainer)
	err := c.UnmarshalBinary(m.SourceToTargetTransparentContainer)
	if !b.Nested(p.Peer, err, c.Extra, r) || !checkType(b, m, r) {
		return false
	}
	p.Cause, p.InterSystem, p.NAS = procedure.CauseFromS1AP(m.Cause), m.HandoverType != s1ap.HandoverTypeIntraLTE, m.NASSecurityParameterstoEUTRAN
	p.Source.S1, p.SourceRRC, p.DirectPath = c, c.RRCContainer, c.SourceNodeID != nil || c.SourceSNID != nil
	ambr := m.UEaggregateMaximumBitrate
	ue.AMBR = wire.Rates(readRate(ambr.UEaggregateMaximumBitRateDL, ambr.ExtendedUEaggregateMaximumBitRateDL),
		readRate(ambr.UEaggregateMaximumBitRateUL, ambr.ExtendedUEaggregateMaximumBitRateUL))
	ue.Cell, ue.History, ue.Sessions = c.TargetCellID.Value(), wire.ReadS1History(c.UEHistoryInformation), wire.Each(m.ERABToBeSetupListHOReq, readERAB)
	readSecurity(m, &ue.Security)

	eps := &ue.EPS
	wire.CarryS1Container(wire.Read, c, eps)
	carryRequest(wire.Update, m, eps)
	eps.MobilityInformation, eps.Emergency, eps.VoiceFallback = c.MobilityInformation, c.EmergencyIndicator, c.IMSvoiceEPSfallbackfrom5G
	if eps.CoverageRestriction != nil {
		eps.CEModeB = nil
	}
	if wanted := c.IntersystemMeasurementConfiguration; wanted != nil && wire.HasThreshold(wanted) {
		eps.Measurement, eps.MeasurementFor = wanted, c.SourceNodeID
	} else if wanted != nil { // its criticality is ignore, so the handover goes on without it
		b.Fault(p.Peer, wire.ErrNoThreshold)
	}
	readProposals(p, c)
	return true
}

// checkType also judges the IE that is there only for a UE from UTRAN or GERAN (10.3.3, 10.3.6).
func checkType(b *machine.Base, m *s1ap.HandoverRequest, r *wire.Report) bool {
	older := m.HandoverType == s1ap.HandoverTypeUTRANToLTE || m.HandoverType == s1ap.HandoverTypeGERANToLTE
	switch has := m.NASSecurityParameterstoEUTRAN != nil; {
	case !older && m.HandoverType != s1ap.HandoverTypeIntraLTE && m.HandoverType != s1ap.HandoverTypeFiveGSToEPS:
		r.Cause = procedure.CauseSemanticError
	case older && !has:
		r.Cause = procedure.CauseSyntaxErrorReject
		r.Add(ie.Findings{{Problem: ie.Missing, ID: s1ap.IDNASSecurityParameterstoEUTRAN, InIE: true, Criticality: ie.Reject}})
	case !older && has && b.Env.Config().StrictOrder:
		r.Cause = procedure.CauseFalselyConstructed
	default:
		return true
	}
	return false
}

func readSecurity(m *s1ap.HandoverRequest, s *procedure.Security) {
	s.NextHop = procedure.NextHop{Key: m.SecurityContext.NextHopParameter, NCC: uint8(m.SecurityContext.NextHopChainingCount), Unused: true}
	s.Capabilities.EUTRACiphering = ie.AlgorithmsFrom(m.UESecurityCapabilities.EncryptionAlgorithms)
	s.Capabilities.EUTRAIntegrity = ie.AlgorithmsFrom(m.UESecurityCapabilities.IntegrityProtectionAlgorithms)
	if nr := m.NRUESecurityCapabilities; nr != nil {
		s.Capabilities.NRCiphering, s.Capabilities.NRIntegrity = ie.AlgorithmsFrom(nr.NRencryptionAlgorithms), ie.AlgorithmsFrom(nr.NRintegrityProtectionAlgorithms)
	}
}

// readProposals passes over the E-RABs that the container has and the request leaves out.
func readProposals(p *procedure.Plan, c *s1ap.SourceeNBToTargeteNBTransparentContainer) {
	for _, item := range c.ERABInformationList {
		s := p.UE.Session(wire.Small(item.ERABID))
		if s == nil {
			continue
		}
		f := &s.Flows[0]
		f.ForwardDownlink, f.ForwardedFrom, f.ForwardedFromNode = item.DLForwarding != nil, item.SourceTransportLayerAddress, item.SourceNodeTransportLayerAddress
		if s.Policy == nil {
			s.Policy = readPolicy(item.SecurityIndication)
		}
		if item.DAPSRequestInfo != nil {
			p.DAPS = append(p.DAPS, procedure.DAPSAnswer{Bearer: s.ID})
		}
	}
}

func (target) Acknowledge(p *procedure.Plan, r wire.Report) (ie.Message, error) {
	c := s1ap.TargeteNBToSourceeNBTransparentContainer{
		RRCContainer: p.RRC, DirectForwardingPathAvailability: wire.Flag[s1ap.DirectForwardingPathAvailability](p.DirectPath),
		DAPSResponseInfoList: wire.Each(p.DAPS, func(d *procedure.DAPSAnswer) s1ap.DAPSResponseInfoItem {
			return s1ap.DAPSResponseInfoItem{ERABID: s1ap.ERABID(d.Bearer),
				DAPSResponseInfo: s1ap.DAPSResponseInfo{Dapsresponseindicator: wire.Either[s1ap.DAPSResponseInfoDapsresponseindicator](d.Accepted)}}
		}),
	}
	m := &s1ap.HandoverRequestAcknowledge{
		MMEUES1APID: s1ap.MMEUES1APID(p.UE.CoreID), ENBUES1APID: s1ap.ENBUES1APID(p.UE.RANID), CriticalityDiagnostics: r.S1AP(),
		CEModeBSupportIndicator: wire.Flag[s1ap.CEModeBSupportIndicator](p.CEModeB),
		ERABFailedToSetupListHOReqAck: wire.LostSessions(p.Lost, func(id uint8, cause procedure.Cause) s1ap.ERABFailedToSetupItemHOReqAck {
			return s1ap.ERABFailedToSetupItemHOReqAck{ERABID: s1ap.ERABID(id), Cause: cause.S1AP()}
		}),
	}
	m.CSGId, m.CellAccessMode = writeCSG(p.Cell.CSG)
	for i := range p.UE.Sessions {
		s := &p.UE.Sessions[i]
		item := s1ap.ERABAdmittedItem{ERABID: s1ap.ERABID(s.ID), TransportLayerAddress: s.Downlink.Address, GTPTEID: s.Downlink.TEID}
		if f := p.ForwardingOf(s.ID); f != nil {
			item.DLTransportLayerAddress, item.DLGTPTEID = writeTunnel(&f.Downlink)
			item.ULTransportLayerAddress, item.ULGTPTEID = writeTunnel(&f.Uplink)
		}
		m.ERABAdmittedList = append(m.ERABAdmittedList, item)
		if s.Policy != nil && s.Policy.Integrity == procedure.NeedPreferred {
			c.ERABSecurityResultList = append(c.ERABSecurityResultList, s1ap.ERABSecurityResultItem{ERABID: item.ERABID,
				SecurityResult: s1ap.SecurityResult{IntegrityProtectionResult: wire.Either[s1ap.IntegrityProtectionResult](s.Protection.Integrity)}})
		}
	}
	var err error
	m.TargetToSourceTransparentContainer, err = c.MarshalBinary()
	return m, err
}

// FailureContainer returns nothing: S1AP has none.
func (target) FailureContainer(*procedure.Plan, procedure.Cause) ([]byte, error) { return nil, nil }

// Arrived has nothing to add to the notify.
func (target) Arrived(*machine.Base) {}
