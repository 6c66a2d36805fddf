package s1

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/s1ap"
)

// carryRequest copies the optional IEs between a HANDOVER REQUEST and a context.
func carryRequest(d wire.Direction, m *s1ap.HandoverRequest, ue *procedure.EPS) {
	wire.Carry(d, &m.GUMMEIID, &ue.GUMMEI)
	wire.Carry(d, &m.MMEUES1APID2, &ue.SecondCoreID)
	wire.Carry(d, &m.HandoverRestrictionList, &ue.Restrictions)
	wire.Carry(d, &m.CSGId, &ue.CSG)
	wire.Carry(d, &m.CSGMembershipStatus, &ue.Membership)
	wire.Carry(d, &m.AdditionalRRMPriorityIndex, &ue.RRMPolicy)
	wire.Carry(d, &m.MaskedIMEISV, &ue.MaskedIMEISV)
	wire.CarryList(d, &m.UERadioCapabilityID, &ue.RadioCapabilityID)
	wire.Carry(d, &m.TraceActivation, &ue.Trace)
	wire.Carry(d, &m.ManagementBasedMDTAllowed, &ue.MDTAllowed)
	wire.CarryList(d, &m.ManagementBasedMDTPLMNList, &ue.MDTPLMNs)
	wire.Carry(d, &m.RequestType, &ue.LocationReporting)
	wire.Carry(d, &m.SRVCCOperationPossible, &ue.SRVCC)
	wire.Carry(d, &m.ExpectedUEBehaviour, &ue.ExpectedBehaviour)
	wire.Carry(d, &m.SubscriptionBasedUEDifferentiationInfo, &ue.Differentiation)
	wire.Carry(d, &m.EnhancedCoverageRestricted, &ue.CoverageRestriction)
	wire.Carry(d, &m.CEModeBRestricted, &ue.CEModeB)
	wire.Carry(d, &m.UEUserPlaneCIoTSupportIndicator, &ue.UserPlaneCIoT)
	wire.Carry(d, &m.PendingDataIndication, &ue.PendingData)
	wire.Carry(d, &m.TimeRefDistribution, &ue.TimeReference)
	wire.Carry(d, &m.IABAuthorized, &ue.IAB)
	wire.Carry(d, &m.AerialUEsubscriptionInformation, &ue.Aerial)
	wire.Carry(d, &m.ProSeAuthorized, &ue.ProSe)
	wire.Carry(d, &m.V2XServicesAuthorized, &ue.LTEV2X)
	wire.Carry(d, &m.UESidelinkAggregateMaximumBitrate, &ue.LTEV2XRate)
	wire.Carry(d, &m.NRV2XServicesAuthorized, &ue.NRV2X)
	wire.Carry(d, &m.NRUESidelinkAggregateMaximumBitrate, &ue.NRV2XRate)
	wire.Carry(d, &m.PC5QoSParameters, &ue.V2XQoS)
}

// mostPlainRate is where S1AP's bit rates go on in a second IE.
const mostPlainRate = 10_000_000_000

func readRate(plain s1ap.BitRate, extended *s1ap.ExtendedBitRate) uint64 {
	if extended != nil {
		return uint64(*extended)
	}
	return uint64(plain)
}

func writeRate(rate uint64) (s1ap.BitRate, *s1ap.ExtendedBitRate) {
	if rate > mostPlainRate {
		return mostPlainRate, new(s1ap.ExtendedBitRate(rate))
	}
	return s1ap.BitRate(rate), nil
}

func readERAB(item *s1ap.ERABToBeSetupItemHOReq) procedure.Session {
	qos := &item.ERABlevelQosParameters
	arp := qos.AllocationRetentionPriority
	flow := procedure.Flow{FiveQI: uint16(qos.QCI), ARP: procedure.ARP{
		Priority:    uint8(arp.PriorityLevel),
		MayPreempt:  arp.PreEmptionCapability == s1ap.PreEmptionCapabilityMayTriggerPreEmption,
		Preemptable: arp.PreEmptionVulnerability == s1ap.PreEmptionVulnerabilityPreEmptable,
	}}
	if g := qos.GbrQosInformation; g != nil {
		flow.GBR = &procedure.GBR{
			Guaranteed: wire.Rates(readRate(g.ERABGuaranteedBitrateDL, g.ExtendedERABGuaranteedBitrateDL), readRate(g.ERABGuaranteedBitrateUL, g.ExtendedERABGuaranteedBitrateUL)),
			Maximum:    wire.Rates(readRate(g.ERABMaximumBitrateDL, g.ExtendedERABMaximumBitrateDL), readRate(g.ERABMaximumBitrateUL, g.ExtendedERABMaximumBitrateUL)),
		}
	}
	s := procedure.Session{
		ID: wire.Small(item.ERABID), Flows: []procedure.Flow{flow}, NoForwarding: item.DataForwardingNotPossible != nil,
		Tunnels: procedure.Tunnels{Uplink: ie.Tunnel{Address: item.TransportLayerAddress, TEID: item.GTPTEID}}, Policy: readPolicy(item.SecurityIndication),
	}
	if item.EthernetType != nil {
		s.Type = procedure.SessionEthernet
	} else if item.BearerType != nil {
		s.Type = procedure.SessionUnstructured
	}
	return s
}

func readPolicy(i *s1ap.SecurityIndication) *procedure.SecurityPolicy {
	if i == nil {
		return nil
	}
	return &procedure.SecurityPolicy{Integrity: wire.ReadNeed(i.IntegrityProtectionIndication), Ciphering: procedure.NeedPreferred}
}

func writeERAB(s *procedure.Session) s1ap.ERABToBeSetupItemHOReq {
	flow := &s.Flows[0]
	item := s1ap.ERABToBeSetupItemHOReq{
		ERABID: s1ap.ERABID(s.ID), TransportLayerAddress: s.Uplink.Address, GTPTEID: s.Uplink.TEID,
		DataForwardingNotPossible: wire.Flag[s1ap.DataForwardingNotPossible](s.NoForwarding),
		BearerType:                wire.Flag[s1ap.BearerType](s.Type == procedure.SessionUnstructured), EthernetType: wire.Flag[s1ap.EthernetType](s.Type == procedure.SessionEthernet),
		ERABlevelQosParameters: s1ap.ERABLevelQoSParameters{QCI: s1ap.QCI(flow.FiveQI), AllocationRetentionPriority: s1ap.AllocationAndRetentionPriority{
			PriorityLevel:           s1ap.PriorityLevel(flow.ARP.Priority),
			PreEmptionCapability:    wire.Either[s1ap.PreEmptionCapability](!flow.ARP.MayPreempt),
			PreEmptionVulnerability: wire.Either[s1ap.PreEmptionVulnerability](!flow.ARP.Preemptable),
		}},
	}
	if s.Policy != nil {
		item.SecurityIndication = &s1ap.SecurityIndication{IntegrityProtectionIndication: wire.WriteNeed[s1ap.IntegrityProtectionIndication](s.Policy.Integrity)}
	}
	if flow.GBR != nil {
		g := new(s1ap.GBRQosInformation)
		g.ERABGuaranteedBitrateDL, g.ExtendedERABGuaranteedBitrateDL = writeRate(flow.GBR.Guaranteed.Downlink)
		g.ERABGuaranteedBitrateUL, g.ExtendedERABGuaranteedBitrateUL = writeRate(flow.GBR.Guaranteed.Uplink)
		g.ERABMaximumBitrateDL, g.ExtendedERABMaximumBitrateDL = writeRate(flow.GBR.Maximum.Downlink)
		g.ERABMaximumBitrateUL, g.ExtendedERABMaximumBitrateUL = writeRate(flow.GBR.Maximum.Uplink)
		item.ERABlevelQosParameters.GbrQosInformation = g
	}
	return item
}

// readTunnel returns the zero tunnel unless both halves are there.
func readTunnel(address *ie.TransportAddress, teid *ie.TEID) ie.Tunnel {
	if address == nil || teid == nil {
		return ie.Tunnel{}
	}
	return ie.Tunnel{Address: *address, TEID: *teid}
}

func writeTunnel(t *ie.Tunnel) (*ie.TransportAddress, *ie.TEID) {
	if t.IsZero() {
		return nil, nil
	}
	return &t.Address, &t.TEID
}

// readForwarding returns nil if the item has no tunnel.
func readForwarding(item s1ap.ERABDataForwardingItem) *procedure.Forwarding {
	tunnels := procedure.Tunnels{Downlink: readTunnel(item.DLTransportLayerAddress, item.DLGTPTEID), Uplink: readTunnel(item.ULTransportLayerAddress, item.ULGTPTEID)}
	if tunnels == (procedure.Tunnels{}) {
		return nil
	}
	return &procedure.Forwarding{Session: wire.Small(item.ERABID), Tunnels: tunnels}
}
