package ng

import (
	"slices"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/nssai"
	"github.com/handover/handover/procedure/internal/wire"
)

// carryRequest copies the optional IEs between a HANDOVER REQUEST and a context.
func carryRequest(d wire.Direction, m *ngap.HandoverRequest, ue *procedure.FiveGS) {
	wire.CarryList(d, &m.AllowedNSSAI, &ue.AllowedSlices)
	wire.CarryList(d, &m.PartiallyAllowedNSSAI, &ue.PartiallyAllowedSlices)
	wire.CarryList(d, &m.UESliceMaximumBitRateList, &ue.SliceBitRates)
	wire.Carry(d, &m.MobilityRestrictionList, &ue.Restrictions)
	wire.Carry(d, &m.MaskedIMEISV, &ue.MaskedIMEISV)
	wire.CarryList(d, &m.UERadioCapabilityID, &ue.RadioCapabilityID)
	wire.Carry(d, &m.TraceActivation, &ue.Trace)
	wire.CarryList(d, &m.ManagementBasedMDTPLMNList, &ue.MDTPLMNs)
	wire.Carry(d, &m.LocationReportingRequestType, &ue.LocationReporting)
	wire.Carry(d, &m.CoreNetworkAssistanceInformationForInactive, &ue.InactiveAssistance)
	wire.Carry(d, &m.RRCInactiveTransitionReportRequest, &ue.InactiveReport)
	wire.Carry(d, &m.RedirectionVoiceFallback, &ue.VoiceFallback)
	wire.Carry(d, &m.SRVCCOperationPossible, &ue.SRVCC)
	wire.Carry(d, &m.CNAssistedRANTuning, &ue.RANTuning)
	wire.Carry(d, &m.UEDifferentiationInfo, &ue.Differentiation)
	wire.Carry(d, &m.EnhancedCoverageRestriction, &ue.CoverageRestriction)
	wire.Carry(d, &m.CEmodeBrestricted, &ue.CEModeB)
	wire.Carry(d, &m.UEUPCIoTSupport, &ue.UserPlaneCIoT)
	wire.Carry(d, &m.ExtendedConnectedTime, &ue.ExtendedConnectedTime)
	wire.Carry(d, &m.TimeSyncAssistanceInfo, &ue.TimeSynchronisation)
	wire.Carry(d, &m.IABAuthorized, &ue.IAB)
	wire.Carry(d, &m.MobileIABAuthorized, &ue.MobileIAB)
	wire.Carry(d, &m.NoPDUSessionIndication, &ue.NoPDUSession)
	wire.Carry(d, &m.AerialUEsubscriptionInformation, &ue.Aerial)
	wire.Carry(d, &m.NRV2XServicesAuthorized, &ue.NRV2X)
	wire.Carry(d, &m.LTEV2XServicesAuthorized, &ue.LTEV2X)
	wire.Carry(d, &m.NRUESidelinkAggregateMaximumBitrate, &ue.NRV2XRate)
	wire.Carry(d, &m.LTEUESidelinkAggregateMaximumBitrate, &ue.LTEV2XRate)
	wire.Carry(d, &m.PC5QoSParameters, &ue.V2XQoS)
	wire.Carry(d, &m.FiveGProSeAuthorized, &ue.ProSe)
	wire.Carry(d, &m.FiveGProSeUEPC5AggregateMaximumBitRate, &ue.ProSeRate)
	wire.Carry(d, &m.FiveGProSePC5QoSParameters, &ue.ProSeQoS)
	wire.Carry(d, &m.NRA2XServicesAuthorized, &ue.NRA2X)
	wire.Carry(d, &m.LTEA2XServicesAuthorized, &ue.LTEA2X)
	wire.Carry(d, &m.NRA2XUEPC5AggregateMaximumBitRate, &ue.NRA2XRate)
	wire.Carry(d, &m.LTEA2XUEPC5AggregateMaximumBitRate, &ue.LTEA2XRate)
	wire.Carry(d, &m.A2XPC5QoSParameters, &ue.A2XQoS)
	wire.Carry(d, &m.SLPositioningRangingServiceInfo, &ue.Ranging)
	wire.Carry(d, &m.AMFUENGAPID2, &ue.SecondCoreID)
}

// carrySwitch does the same for a PATH SWITCH REQUEST ACKNOWLEDGE.
func carrySwitch(d wire.Direction, m *ngap.PathSwitchRequestAcknowledge, ue *procedure.FiveGS) {
	wire.CarryList(d, &m.AllowedNSSAI, &ue.AllowedSlices)
	wire.CarryList(d, &m.PartiallyAllowedNSSAI, &ue.PartiallyAllowedSlices)
	wire.CarryList(d, &m.UERadioCapabilityID, &ue.RadioCapabilityID)
	wire.CarryList(d, &m.ManagementBasedMDTPLMNList, &ue.MDTPLMNs)
	wire.Carry(d, &m.CoreNetworkAssistanceInformationForInactive, &ue.InactiveAssistance)
	wire.Carry(d, &m.RRCInactiveTransitionReportRequest, &ue.InactiveReport)
	wire.Carry(d, &m.RedirectionVoiceFallback, &ue.VoiceFallback)
	wire.Carry(d, &m.SRVCCOperationPossible, &ue.SRVCC)
	wire.Carry(d, &m.CNAssistedRANTuning, &ue.RANTuning)
	wire.Carry(d, &m.UEDifferentiationInfo, &ue.Differentiation)
	wire.Carry(d, &m.EnhancedCoverageRestriction, &ue.CoverageRestriction)
	wire.Carry(d, &m.CEmodeBrestricted, &ue.CEModeB)
	wire.Carry(d, &m.UEUPCIoTSupport, &ue.UserPlaneCIoT)
	wire.Carry(d, &m.ExtendedConnectedTime, &ue.ExtendedConnectedTime)
	wire.Carry(d, &m.TimeSyncAssistanceInfo, &ue.TimeSynchronisation)
	wire.Carry(d, &m.IABAuthorized, &ue.IAB)
	wire.Carry(d, &m.MobileIABAuthorized, &ue.MobileIAB)
	wire.Carry(d, &m.AerialUEsubscriptionInformation, &ue.Aerial)
	wire.Carry(d, &m.NRV2XServicesAuthorized, &ue.NRV2X)
	wire.Carry(d, &m.LTEV2XServicesAuthorized, &ue.LTEV2X)
	wire.Carry(d, &m.NRUESidelinkAggregateMaximumBitrate, &ue.NRV2XRate)
	wire.Carry(d, &m.LTEUESidelinkAggregateMaximumBitrate, &ue.LTEV2XRate)
	wire.Carry(d, &m.PC5QoSParameters, &ue.V2XQoS)
	wire.Carry(d, &m.FiveGProSeAuthorized, &ue.ProSe)
	wire.Carry(d, &m.FiveGProSeUEPC5AggregateMaximumBitRate, &ue.ProSeRate)
	wire.Carry(d, &m.FiveGProSePC5QoSParameters, &ue.ProSeQoS)
	wire.Carry(d, &m.NRA2XServicesAuthorized, &ue.NRA2X)
	wire.Carry(d, &m.LTEA2XServicesAuthorized, &ue.LTEA2X)
	wire.Carry(d, &m.NRA2XUEPC5AggregateMaximumBitRate, &ue.NRA2XRate)
	wire.Carry(d, &m.LTEA2XUEPC5AggregateMaximumBitRate, &ue.LTEA2XRate)
	wire.Carry(d, &m.A2XPC5QoSParameters, &ue.A2XQoS)
	wire.Carry(d, &m.SLPositioningRangingServiceInfo, &ue.Ranging)
	wire.Carry(d, &m.AMFUENGAPID2, &ue.SecondCoreID)
}

// dropCEModeB follows 8.4.2.2: that restriction is not stored beside one on enhanced coverage.
func dropCEModeB(ue *procedure.FiveGS) {
	if ue.CoverageRestriction != nil {
		ue.CEModeB = nil
	}
}

// allowedSlices returns the allowed NSSAI, which a message must have.
func allowedSlices(ue *procedure.UE) ngap.AllowedNSSAI {
	allowed := ue.FiveGS.AllowedSlices
	if len(allowed) > 0 {
		return allowed
	}
	for i := range ue.Sessions {
		slice := ue.Sessions[i].Slice
		if slices.ContainsFunc(allowed, func(a ngap.AllowedNSSAIItem) bool { return a.SNSSAI.Value() == slice }) {
			continue
		}
		if more := append(slices.Clip(allowed), ngap.AllowedNSSAIItem{SNSSAI: ngap.NewSNSSAI(slice)}); nssai.Valid(more, ue.FiveGS.PartiallyAllowedSlices) {
			allowed = more
		}
	}
	return allowed
}

func securityResult(p procedure.Protection) ngap.SecurityResult {
	return ngap.SecurityResult{
		IntegrityProtectionResult:       wire.Either[ngap.IntegrityProtectionResult](p.Integrity),
		ConfidentialityProtectionResult: wire.Either[ngap.ConfidentialityProtectionResult](p.Ciphering),
	}
}

// secondaryNode returns the node that carries a redundant session, which only one for Ethernet reports.
func secondaryNode(s *procedure.Session) *ngap.GlobalRANNodeID {
	if s.Type != procedure.SessionEthernet || s.Details.SecondaryNode == nil {
		return nil
	}
	return new(ngap.NewGlobalRANNodeID(*s.Details.SecondaryNode))
}

// ownFlows returns the flows that no split has taken.
func ownFlows(s *procedure.Session) (flows procedure.FlowSet) {
	for i := range s.Flows {
		flows |= procedure.FlowsOf(s.Flows[i].ID)
	}
	for i := range s.Splits {
		flows &^= s.Splits[i].Flows
	}
	return flows
}
