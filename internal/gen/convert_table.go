package gen

import (
	"maps"
	"slices"
)

// correspondence is what names alone do not settle between NGAP and XnAP.
// Members and enumeration values are written package.Type.Name, in Go's names.
// One that has neither a partner nor an entry is an error, and so is an entry
// that applies to nothing.
type correspondence struct {
	// roots get exported converters; parts get those that hand-written code calls.
	roots, parts []typeNames
	// handWritten are the pairs of types whose converters are not generated.
	handWritten []string
	// amended are the members that a hand-written amend function converts.
	amended []string
	// lifted are the SEQUENCEs whose members the other protocol has one level up.
	lifted []string
	// halfMandatory are the NGAP members that only one protocol lets be absent.
	// Without one, the SEQUENCE around it has no counterpart.
	halfMandatory []string
	// truncated are the NGAP lists that may be longer in one protocol than in the other.
	truncated []string
	// renamed gives XnAP's name for a member or value of NGAP.
	renamed map[string]string
	// unpaired are the members and values that the other protocol lacks.
	unpaired []string
}

// typeNames is an NGAP type and an XnAP type.
type typeNames [2]string

func (c *correspondence) entries() []string {
	return slices.Concat(c.handWritten, c.amended, c.lifted, c.halfMandatory, c.truncated, slices.Sorted(maps.Keys(c.renamed)), c.unpaired)
}

var ngToXn = correspondence{
	roots: []typeNames{
		{"MobilityRestrictionList", "MobilityRestrictionList"},
		{"TraceActivation", "TraceActivation"},
		{"LocationReportingRequestType", "LocationReportingInformation"},
		{"MDTPLMNList", "MDTPLMNList"},
		{"NRV2XServicesAuthorized", "NRV2XServicesAuthorized"},
		{"LTEV2XServicesAuthorized", "LTEV2XServicesAuthorized"},
		{"NRUESidelinkAggregateMaximumBitrate", "NRUESidelinkAggregateMaximumBitRate"},
		{"LTEUESidelinkAggregateMaximumBitrate", "LTEUESidelinkAggregateMaximumBitRate"},
		{"PC5QoSParameters", "PC5QoSParameters"},
		{"FiveGProSeAuthorized", "FiveGProSeAuthorized"},
		{"FiveGProSePC5QoSParameters", "FiveGProSePC5QoSParameters"},
		{"NRA2XServicesAuthorized", "NRA2XServicesAuthorized"},
		{"LTEA2XServicesAuthorized", "LTEA2XServicesAuthorized"},
		{"A2XPC5QoSParameters", "A2XPC5QoSParameters"},
		{"AerialUEsubscriptionInformation", "AerialUESubscriptionInformation"},
		{"SLPositioningRangingServiceInfo", "SLPositioningRangingServicesInfo"},
		{"TimeSyncAssistanceInfo", "TimeSynchronizationAssistanceInformation"},
		{"UESliceMaximumBitRateList", "UESliceMaximumBitRateList"},
		{"IABAuthorized", "IABAuthorizationStatus"},
		{"MobileIABAuthorized", "MobileIABAuthorizationStatus"},
		{"QMCConfigInfo", "QMCConfigInfo"},
		{"UEHistoryInformation", "UEHistoryInformation"},
		{"UEHistoryInformationFromTheUE", "UEHistoryInformationFromTheUE"},
		{"TSCTrafficCharacteristics", "TSCTrafficCharacteristics"},
		{"RedundantQosFlowIndicator", "RedundantQoSFlowIndicator"},
		{"ECNMarkingorCongestionInformationReportingRequest", "ECNMarkingorCongestionInformationReportingRequest"},
		{"SecurityIndication", "SecurityIndication"},
		{"PDUSessionAggregateMaximumBitRate", "PDUSessionAggregateMaximumBitRate"},
		{"RedundantPDUSessionInformation", "RedundantPDUSessionInformation"},
		{"UPTransportLayerInformation", "UPTransportLayerInformation"},
		{"UPTransportLayerInformationList", "AdditionalULNGUTNLatUPFList"},
		{"MBSActiveSessionInformationSourcetoTargetList", "MBSSessionInformationList"},
		{"MBSActiveSessionInformationTargettoSourceList", "MBSSessionInformationResponseList"},
		{"MBSSessionSetupRequestList", "MBSSessionAssociatedInformation"},
	},
	parts: []typeNames{
		{"QosFlowLevelQosParameters", "QoSFlowLevelQoSParameters"},
		{"AreaScopeOfMDTNR", "AreaScopeOfMDTNR"},
		{"AreaScopeOfMDTEUTRA", "AreaScopeOfMDTEUTRA"},
		{"MaximumIntegrityProtectedDataRate", "MaxIPrate"},
		{"NRCellIdentity", "NRCellIdentity"},
		{"EUTRACellIdentity", "EUTRACellIdentity"},
		{"MBSAssistanceInformation", "MBSAssistanceInformation"},
	},
	handWritten: []string{
		"ngap.MeasurementsToActivate xnap.MeasurementsToActivate",
		"ie.Null xnap.Periodical",
		"ngap.SensorMeasConfigNameList xnap.SensorMeasConfigNameList",
		"ngap.NGRANCGI xnap.GlobalNGRANCellID",
		"ngap.AreaOfInterestCellItem xnap.CellsinAoIItem",
		"ngap.LastVisitedNGRANCellInformation xnap.LastVisitedNGRANCellInformation",
		"ngap.PriorityLevelARP xnap.AllocationandRetentionPriorityPriorityLevel",
		"ngap.ExtendedPacketDelayBudget xnap.ExtendedPacketDelayBudget",
		"ngap.TimeSyncAssistanceInfoUUTimeSyncErrorBudget xnap.TimeSynchronizationAssistanceInformationUuTimeSynchronizationErrorBudget",
		"ngap.RANfeedbacktype xnap.CapabilityForBATAdaptation",
	},
	amended: []string{
		"ngap.MDTConfigurationNR.AreaScopeOfMDT",
		"xnap.MDTConfigurationNR.AreaScopeOfMDTNR",
		"ngap.MDTConfigurationEUTRA.AreaScopeOfMDT",
		"xnap.MDTConfigurationEUTRA.AreaScopeOfMDTEUTRA",
		"xnap.QoSFlowLevelQoSParameters.QoSMonitoringDisabled",
		"ngap.SecurityIndication.MaximumIntegrityProtectedDataRateUL",
		"ngap.SecurityIndication.MaximumIntegrityProtectedDataRateDL",
		"xnap.SecurityIndication.MaximumIPdatarate",
	},
	lifted: []string{
		"ngap.SNPNTAIListforMDTItem.TAI",
		"ngap.AreaOfInterestItem.AreaOfInterest",
		"ngap.AreaOfInterestTAIItem.TAI",
		"ngap.ClockQualityAcceptanceIndication.ClockQualityAcceptanceCriteria",
		"ngap.SliceSupportQMCItem.SNSSAI",
		"xnap.MBSSessionInformationItem.ActiveMBSSessioInformation",
	},
	halfMandatory: []string{
		"ngap.MDTConfigurationEUTRA.SignallingBasedMDTPLMNList",
		"ngap.UEAppLayerMeasConfigInfo.MeasCollEntityIPAddress",
		"ngap.MBSSessionSetupRequestItem.AssociatedMBSQosFlowSetupRequestList",
	},
	truncated: []string{"ngap.PC5QoSFlowList", "ngap.FiveGProSePC5QoSFlowList", "ngap.A2XPC5QoSFlowList"},
	renamed: map[string]string{
		// Restrictions
		"ngap.ServiceAreaInformationItem.AllowedTACs":       "AllowedTACsServiceArea",
		"ngap.ServiceAreaInformationItem.NotAllowedTACs":    "NotAllowedTACsServiceArea",
		"ngap.SNPNMobilityInformation.EquivalentSNPNsList":  "EquivalentSNPNs",
		"ngap.AllowedPNINPNItem.PNINPNRestricted":           "PniNPNRestrictedInformation",
		"ngap.AllowedPNINPNItem.AllowedCAGListPerPLMN":      "AllowedCAGIDListPerPLMN",
		"ngap.AllowedPNINPNItemPNINPNRestricted.Restricted": "Restriced",

		// Cells and nodes
		"ngap.NRCGI.NRCellIdentity":          "NRCI",
		"ngap.EUTRACGI.EUTRACellIdentity":    "EUTRACI",
		"ngap.GlobalRANNodeID.GlobalGNBID":   "GNB",
		"ngap.GlobalRANNodeID.GlobalNgENBID": "NGENB",
		"ngap.GlobalNgENBID.NgENBID":         "ENBID",
		"ngap.NgENBID.MacroNgENBID":          "ENBIDMacro",
		"ngap.NgENBID.ShortMacroNgENBID":     "ENBIDShortmacro",
		"ngap.NgENBID.LongMacroNgENBID":      "ENBIDLongmacro",

		// Trace and MDT
		"ngap.TraceActivation.TraceCollectionEntityIPAddress":    "TraceCollAddress",
		"ngap.MDTConfigurationEUTRA.MDTMode":                     "MDTModeEUTRA",
		"ngap.MDTModeNr.ImmediateMDTNr":                          "ImmediateMDT",
		"ngap.MDTModeNr.LoggedMDTNr":                             "LoggedMDT",
		"ngap.M1Configuration.IncludeBeamMeasurementsIndication": "BeamMeasurementIndicationM1",
		"ngap.ReportAmountMDT.Rinfinity":                         "Infinity",
		"ngap.LoggedMDTNr.LoggedMDTTrigger":                      "ReportType",
		"ngap.LoggedMDTTrigger.EventTrigger":                     "EventTriggered",
		"ngap.EventTrigger.EventL1LoggedMDTConfig":               "EventL1",

		// Location reporting
		"ngap.LocationReportingRequestType.AreaOfInterestList":               "AreaOfInterest",
		"ngap.LocationReportingRequestType.LocationReportingAdditionalInfo":  "AdditionLocationInformation",
		"ngap.EventType.ChangeOfServeCell":                                   "ReportUponChangeOfServingCell",
		"ngap.EventType.UEPresenceInAreaOfInterest":                          "ReportUEMovingPresenceIntoOrOutOfTheAreaOfInterest",
		"ngap.EventType.ChangeOfServingCellAndUEPresenceInTheAreaOfInterest": "ReportUponChangeOfServingCellAndAreaOfInterest",
		"ngap.AreaOfInterestItem.LocationReportingReferenceID":               "RequestReferenceID",
		"ngap.AreaOfInterest.AreaOfInterestTAIList":                          "ListOfTAIsinAoI",
		"ngap.AreaOfInterest.AreaOfInterestCellList":                         "ListOfCellsinAoI",
		"ngap.AreaOfInterest.AreaOfInterestRANNodeList":                      "ListOfRANNodesinAoI",

		// Sidelink
		"ngap.FiveGProSeAuthorized.FiveGProSeLayer2UEtoNetworkRelay":             "FiveGnrProSeLayer2UEtoNetworkRelay",
		"ngap.FiveGProSeAuthorized.FiveGProSeLayer3UEtoNetworkRelay":             "FiveGnrProSeLayer3UEtoNetworkRelay",
		"ngap.FiveGProSeAuthorized.FiveGProSeLayer2RemoteUE":                     "FiveGnrProSeLayer2RemoteUE",
		"ngap.A2XPC5QoSParameters.A2XPC5LinkAggregateBitRates":                   "AA2XPC5LinkAggregateBitRates",
		"ngap.SLPositioningRangingServiceInfo.SLPositioningRangingQoSParameters": "RSPPTransportQoSParameters",

		// Time
		"ngap.TimeSyncAssistanceInfo.UUTimeSyncErrorBudget":             "UuTimeSynchronizationErrorBudget",
		"ngap.ClockQualityDetailLevel.ClockQualityAcceptanceIndication": "AcceptanceIndication",

		// QoE measurement
		"ngap.UEAppLayerMeasConfigInfo.MeasCollEntityIPAddress":        "MeasCollectionEntityIPAddress",
		"ngap.UEAppLayerMeasConfigInfo.QoEMeasurementStatus":           "QOEMeasStatus",
		"ngap.UEAppLayerMeasConfigInfo.ContainerForAppLayerMeasConfig": "ContainerAppLayerMeasConfig",
		"ngap.UEAppLayerMeasConfigInfo.MeasConfigAppLayerID":           "QOEMeasConfigAppLayerID",
		"ngap.UEAppLayerMeasConfigInfo.SliceSupportListQMC":            "SNSSAIListQoE",
		"ngap.UEAppLayerMeasConfigInfo.AvailableRANVisibleQoEMetrics":  "AvailableRVQoEMetrics",
		"ngap.ServiceType.Streaming":                                   "QMCForStreamingService",
		"ngap.ServiceType.MTSI":                                        "QMCForMTSIService",
		"ngap.ServiceType.VR":                                          "QMCForVRService",

		// QoS
		"ngap.QosFlowLevelQosParameters.AllocationAndRetentionPriority": "AllocationAndRetentionPrio",
		"ngap.QosFlowLevelQosParameters.GBRQosInformation":              "GBRQoSFlowInfo",
		"ngap.QosFlowLevelQosParameters.ReflectiveQosAttribute":         "ReflectiveQoS",
		"ngap.QosCharacteristics.NonDynamic5QI":                         "NonDynamic",
		"ngap.QosCharacteristics.Dynamic5QI":                            "Dynamic",
		"ngap.AllocationAndRetentionPriority.PriorityLevelARP":          "PriorityLevel",
		"ngap.ReflectiveQosAttribute.SubjectTo":                         "SubjectToReflectiveQoS",
		"ngap.TSCAssistanceInformation.RANfeedbacktype":                 "CapabilityForBATAdaptation",

		// Slices, sessions and tunnels
		"ngap.UESliceMaximumBitRateItem.UESliceMaximumBitRateDL":                     "DLUESliceMBR",
		"ngap.UESliceMaximumBitRateItem.UESliceMaximumBitRateUL":                     "ULUESliceMBR",
		"ngap.PDUSessionAggregateMaximumBitRate.PDUSessionAggregateMaximumBitRateDL": "DownlinkSessionAMBR",
		"ngap.PDUSessionAggregateMaximumBitRate.PDUSessionAggregateMaximumBitRateUL": "UplinkSessionAMBR",
		"ngap.MaximumIntegrityProtectedDataRate.MaximumUERate":                       "MaxUErate",
		"ngap.UPTransportLayerInformationItem.NGUUPTNLInformation":                   "AdditionalULNGUTNLatUPF",
		"ngap.UPTransportLayerInformationItem.CommonNetworkInstance":                 "PDUSessionCommonNetworkInstance",
		"ngap.GTPTunnel.TransportLayerAddress":                                       "TNLAddress",

		// MBS
		"ngap.MBSActiveSessionInformationSourcetoTargetItem.MBSQoSFlowsToBeSetupList":               "MBSQoSFlowsToAddList",
		"ngap.MBSActiveSessionInformationSourcetoTargetItem.MBSMappingandDataForwardingRequestList": "MBSMappingandDataForwardingRequestInfofromSource",
		"ngap.MBSActiveSessionInformationTargettoSourceItem.MBSDataForwardingResponseMRBList":       "MBSDataForwardingResponseInfofromTarget",
		"ngap.MBSDataForwardingResponseMRBItem.DLForwardingUPTNLInformation":                        "DlForwardingUPTNL",
		"ngap.MRBProgressInformation.PDCPSNLength12":                                                "PDCPSN12",
		"ngap.MRBProgressInformation.PDCPSNLength18":                                                "PDCPSN18",
		"ngap.MBSSessionSetupRequestItem.AssociatedMBSQosFlowSetupRequestList":                      "AssociatedQoSFlowInfoList",
	},
	unpaired: []string{
		// Newer than the XnAP that is generated.
		"ngap.TraceDepth.MinimumOnlyVendorSpecificTraceRecord",
		"ngap.TraceDepth.MediumOnlyVendorSpecificTraceRecord",
		"ngap.TraceDepth.MaximumOnlyVendorSpecificTraceRecord",
		"ngap.MDTConfigurationNR.NetworkSliceAreaScopeofMDT",
		"ngap.AreaScopeOfMDTNR.GeographyBasedMDT",
		"ngap.BeamMeasurementsReportQuantityRSRP.False",
		"ngap.BeamMeasurementsReportQuantityRSRQ.False",
		"ngap.BeamMeasurementsReportQuantitySINR.False",
		"ngap.LocationReportingRequestType.AerialUEFlightInformationReportingControlList",
		"ngap.EventType.ReportTheAerialUEFlightInformation",
		"ngap.FiveGProSeAuthorized.FiveGProSeLayer2MHUEtoNetworkRelay",
		"ngap.FiveGProSeAuthorized.FiveGProSeLayer2MHIntermediateUEtoNetworkRelay",
		"ngap.FiveGProSeAuthorized.FiveGProSeLayer2MHRemote",
		"ngap.FiveGProSeAuthorized.FiveGProSeLayer3MHUEtoNetworkRelay",
		"ngap.QosFlowLevelQosParameters.DLPDUSetInformationMarkingSupportIndication",
		"ngap.QosFlowLevelQosParameters.MMSID",
		"ngap.QosFlowLevelQosParameters.IndicationOfBitrateAdaptation",
		"ngap.GBRQosInformation.MonitoringRequestonAvailableBitrate",
		"ngap.AlternativeQoSParaSetItem.PduSetDelayBudgetDownlink",
		"ngap.AlternativeQoSParaSetItem.PduSetDelayBudgetUplink",
		"ngap.AlternativeQoSParaSetItem.PduSetErrorRateDownlink",
		"ngap.AlternativeQoSParaSetItem.PduSetErrorRateUplink",
		"ngap.MBSServiceAreaInformation.MBSIntendedServiceAreaList",

		// Orders that the node carries out at once, leaving nothing to pass on.
		"ngap.EventType.Direct",
		"ngap.EventType.StopChangeOfServeCell",
		"ngap.EventType.StopUEPresenceInAreaOfInterest",
		"ngap.EventType.CancelLocationReportingForTheUE",
		"ngap.EventType.CancelTheAerialUEFlightInformationReporting",
		"ngap.LocationReportingRequestType.LocationReportingReferenceIDToBeCancelled",
		"ngap.LocationReportingRequestType.AdditionalCancelledlocationReportingReferenceIDList",

		// Nodes of non-3GPP access, which have no Xn.
		"ngap.GlobalRANNodeID.GlobalN3IWFID",
		"ngap.GlobalRANNodeID.GlobalTNGFID",
		"ngap.GlobalRANNodeID.GlobalTWIFID",
		"ngap.GlobalRANNodeID.GlobalWAGFID",

		// For other uses of types that XnAP shares between procedures.
		"xnap.NRFrequencyInfo.SulInformation",
		"xnap.NRFrequencyInfo.FrequencyShift7p5khz",
		"xnap.NRFrequencyBandItem.SupportedSULBandList",
		"xnap.GTPtunnelTransportLayerInformation.QoSMappingInformation",

		// Said in another way, which hand-written code sees to.
		"ngap.AreaScopeOfMDTNR.PLMNWide",
		"ngap.AreaScopeOfMDTEUTRA.PLMNWide",
		"ngap.QosMonitoringRequest.Stop",
		"ngap.MBSSessionSetupRequestItem.MBSAreaSessionID",
		"ngap.MBSSessionSetupRequestItem.MBSAssistanceInformation",
		"xnap.MBSSessionInformationItem.MBSAssistanceInformation",
	},
}
