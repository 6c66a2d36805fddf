package xn

import (
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/xnap"
)

func same[T any](d wire.Direction, response, request *T) {
	if d == wire.Write {
		*response = *request
	} else {
		*request = *response
	}
}

// carryRetrieved copies a context between a RETRIEVE UE CONTEXT RESPONSE and the
// form that it has in a HANDOVER REQUEST.
func carryRetrieved(d wire.Direction, m *xnap.RetrieveUEContextResponse, r *xnap.HandoverRequest) {
	mc, rc := &m.UEContextInfoRetrUECtxtResp, &r.UEContextInfoHORequest
	same(d, &m.GUAMI, &r.GUAMI)
	same(d, &m.TraceActivation, &r.TraceActivation)
	same(d, &m.MaskedIMEISV, &r.MaskedIMEISV)
	same(d, &m.NRV2XServicesAuthorized, &r.NRV2XServicesAuthorized)
	same(d, &m.LTEV2XServicesAuthorized, &r.LTEV2XServicesAuthorized)
	same(d, &m.PC5QoSParameters, &r.PC5QoSParameters)
	same(d, &m.UEHistoryInformation, &r.UEHistoryInformation)
	same(d, &m.UEHistoryInformationFromTheUE, &r.UEHistoryInformationFromTheUE)
	same(d, &m.IABNodeIndication, &r.IABNodeIndication)
	same(d, &m.TimeSynchronizationAssistanceInformation, &r.TimeSynchronizationAssistanceInformation)
	same(d, &m.QMCConfigInfo, &r.QMCConfigInfo)
	same(d, &m.FiveGProSeAuthorized, &r.FiveGProSeAuthorized)
	same(d, &m.FiveGProSePC5QoSParameters, &r.FiveGProSePC5QoSParameters)
	same(d, &m.AerialUESubscriptionInformation, &r.AerialUESubscriptionInformation)
	same(d, &m.NRA2XServicesAuthorized, &r.NRA2XServicesAuthorized)
	same(d, &m.LTEA2XServicesAuthorized, &r.LTEA2XServicesAuthorized)
	same(d, &m.A2XPC5QoSParameters, &r.A2XPC5QoSParameters)
	same(d, &m.MobileIABAuthorizationStatus, &r.MobileIABAuthorizationStatus)
	same(d, &m.SLPositioningRangingServicesInfo, &r.SLPositioningRangingServicesInfo)
	same(d, &m.LocationReportingInformation, &rc.LocationReportingInformation)
	same(d, &m.MDTPLMNList, &rc.MDTPLMNList)
	same(d, &mc.NoPDUSessionIndication, &r.NoPDUSessionIndication)
	same(d, &mc.NGCUESignallingRef, &rc.NGCUEReference)
	same(d, &mc.SignallingTNLAtSource, &rc.CPTNLInfoSource)
	same(d, &mc.MobilityRestrictionList, &rc.Mrl)
	same(d, &mc.UeSecurityCapabilities, &rc.UeSecurityCapabilities)
	same(d, &mc.SecurityInformation, &rc.SecurityInformation)
	same(d, &mc.UEAMBR, &rc.UEAMBR)
	same(d, &mc.PduSessionResourcesToBeSetupList, &rc.PduSessionResourcesToBeSetupList)
	same(d, &mc.RRCContext, &rc.RRCContext)
	same(d, &mc.IndexToRatFrequencySelectionPriority, &rc.IndexToRatFrequencySelectionPriority)
	same(d, &mc.FiveGCMobilityRestrictionListContainer, &rc.FiveGCMobilityRestrictionListContainer)
	same(d, &mc.NRUESidelinkAggregateMaximumBitRate, &rc.NRUESidelinkAggregateMaximumBitRate)
	same(d, &mc.LTEUESidelinkAggregateMaximumBitRate, &rc.LTEUESidelinkAggregateMaximumBitRate)
	same(d, &mc.UERadioCapabilityID, &rc.UERadioCapabilityID)
	same(d, &mc.MBSSessionInformationList, &rc.MBSSessionInformationList)
	same(d, &mc.FiveGProSeUEPC5AggregateMaximumBitRate, &rc.FiveGProSeUEPC5AggregateMaximumBitRate)
	same(d, &mc.UESliceMaximumBitRateList, &rc.UESliceMaximumBitRateList)
	same(d, &mc.NRA2XUEPC5AggregateMaximumBitRate, &rc.NRA2XUEPC5AggregateMaximumBitRate)
	same(d, &mc.LTEA2XUEPC5AggregateMaximumBitRate, &rc.LTEA2XUEPC5AggregateMaximumBitRate)
}
