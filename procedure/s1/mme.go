package s1

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/s1ap"
)

// NewCore returns the MME's side of every S1 handover of one connected UE. Give
// it a nil ue for one that a [procedure.RelocationRequest] brings.
//
// The host gets a [procedure.SessionRequest] for each E-RAB that needs indirect
// forwarding, a [procedure.HandOff] for each message to another core node, and
// [procedure.Ended] for each attempt. Each new connection has a new CoreID.
func NewCore(env *procedure.Env, ue *procedure.UE, router procedure.Router) procedure.Core {
	core := new(relocation.Core)
	core.Init(mme{}, env, ue, router)
	return core
}

type mme struct{ wire.S1 }

func (mme) ReadRequired(b *machine.Base, message ie.Message, r *procedure.RelocationRequest) (procedure.Cause, bool) {
	m := message.(*s1ap.HandoverRequired)
	r.Cause, r.Container, r.DirectPath = procedure.CauseFromS1AP(m.Cause), m.SourceToTargetTransparentContainer, m.DirectForwardingPathAvailability != nil
	var known bool
	if enb, ngran := m.TargetID.TargeteNBID, m.TargetID.TargetgNgRanNodeID; enb != nil {
		r.Target, known = enb.GlobalENBID.Value()
		r.Area = enb.SelectedTAI.Value()
	} else if ngran != nil {
		r.Target, known = ngran.GlobalRANNODEID.Value()
		r.Area = ie.TAI{PLMN: ngran.SelectedTAI.PLMNidentity, TAC: ngran.SelectedTAI.FiveGSTAC}
	}
	if !known {
		return procedure.CauseUnknownTarget, false
	}
	eps := &b.Context.EPS
	eps.CSG, eps.Membership = m.CSGId, nil
	if m.CSGId != nil {
		member := slices.Contains(eps.MemberOf, *m.CSGId)
		if closed := m.CellAccessMode == nil; closed && !member && !b.Admission().InEmergency(b.Context) { // 8.4.1.3
			return procedure.CauseInvalidCSG, false
		}
		eps.Membership = new(wire.Either[s1ap.CSGMembershipStatus](member))
	}
	return procedure.CauseSemanticError, m.HandoverType == handoverType(r.Target.Type != ie.ENB, s1ap.HandoverTypeEPSTo5GS)
}

func (mme) Request(id uint64, ue *procedure.UE, r *procedure.RelocationRequest, sessions []procedure.SessionItem) ie.Message {
	capabilities, chain := ue.Security.Capabilities, ue.Security.Chain
	m := &s1ap.HandoverRequest{
		MMEUES1APID: s1ap.MMEUES1APID(id), HandoverType: handoverType(r.From == keys.FiveGS, s1ap.HandoverTypeFiveGSToEPS), Cause: r.Cause.S1AP(),
		SourceToTargetTransparentContainer: r.Container,
		SecurityContext:                    s1ap.SecurityContext{NextHopChainingCount: s1ap.SecurityContextNextHopChainingCount(chain.NCC), NextHopParameter: chain.NH},
		UESecurityCapabilities: s1ap.UESecurityCapabilities{
			EncryptionAlgorithms: capabilities.EUTRACiphering.Bitmap(), IntegrityProtectionAlgorithms: capabilities.EUTRAIntegrity.Bitmap()},
	}
	if capabilities.NRCiphering != 0 || capabilities.NRIntegrity != 0 {
		m.NRUESecurityCapabilities = &s1ap.NRUESecurityCapabilities{
			NRencryptionAlgorithms: capabilities.NRCiphering.Bitmap(), NRintegrityProtectionAlgorithms: capabilities.NRIntegrity.Bitmap()}
	}
	ambr := &m.UEaggregateMaximumBitrate
	ambr.UEaggregateMaximumBitRateDL, ambr.ExtendedUEaggregateMaximumBitRateDL = writeRate(ue.AMBR.Downlink)
	ambr.UEaggregateMaximumBitRateUL, ambr.ExtendedUEaggregateMaximumBitRateUL = writeRate(ue.AMBR.Uplink)
	carryRequest(wire.Write, m, &ue.EPS)
	m.HandoverRestrictionList = wire.ServedInEPS(ue.EPS.Restrictions, r.Area.PLMN)
	for _, item := range sessions {
		if s := ue.Session(item.Session); s != nil && !item.Refused && len(s.Flows) > 0 {
			m.ERABToBeSetupListHOReq = append(m.ERABToBeSetupListHOReq, writeERAB(s))
		}
	}
	return m
}

func (mme) ReadAcknowledge(message ie.Message) relocation.Acknowledge {
	m := message.(*s1ap.HandoverRequestAcknowledge)
	ack := relocation.Acknowledge{Container: m.TargetToSourceTransparentContainer}
	for _, item := range m.ERABAdmittedList {
		forwarding := readForwarding(s1ap.ERABDataForwardingItem{ERABID: item.ERABID,
			DLTransportLayerAddress: item.DLTransportLayerAddress, DLGTPTEID: item.DLGTPTEID, ULTransportLayerAddress: item.ULTransportLayerAddress, ULGTPTEID: item.ULGTPTEID})
		ack.Sessions = append(ack.Sessions, procedure.SessionItem{Session: wire.Small(item.ERABID), SessionAnswer: procedure.SessionAnswer{Forwarding: forwarding}})
		ack.Downlinks = append(ack.Downlinks, ie.Tunnel{Address: item.TransportLayerAddress, TEID: item.GTPTEID})
	}
	for _, item := range m.ERABFailedToSetupListHOReqAck {
		ack.Sessions = append(ack.Sessions, procedure.SessionItem{Session: wire.Small(item.ERABID),
			SessionAnswer: procedure.SessionAnswer{Refused: true, Cause: procedure.CauseFromS1AP(item.Cause)}})
	}
	return ack
}

func (mme) Command(ids wire.IDs, c relocation.Command) ie.Message {
	m := &s1ap.HandoverCommand{
		MMEUES1APID: s1ap.MMEUES1APID(ids.Core), ENBUES1APID: s1ap.ENBUES1APID(ids.RAN), HandoverType: handoverType(c.InterSystem, s1ap.HandoverTypeEPSTo5GS),
		TargetToSourceTransparentContainer: c.Container, CriticalityDiagnostics: c.Report.S1AP(),
	}
	for _, item := range c.Sessions {
		id := s1ap.ERABID(item.Session)
		if f := item.Forwarding; item.Refused {
			m.ERABtoReleaseListHOCmd = append(m.ERABtoReleaseListHOCmd, s1ap.ERABItem{ERABID: id, Cause: item.Cause.S1AP()})
		} else if f != nil && f.Tunnels != (procedure.Tunnels{}) {
			forwarded := s1ap.ERABDataForwardingItem{ERABID: id}
			forwarded.DLTransportLayerAddress, forwarded.DLGTPTEID = writeTunnel(&f.Downlink)
			forwarded.ULTransportLayerAddress, forwarded.ULGTPTEID = writeTunnel(&f.Uplink)
			m.ERABSubjecttoDataForwardingList = append(m.ERABSubjecttoDataForwardingList, forwarded)
		}
	}
	return m
}
