package translate

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

var (
	plmn    = ie.MustParsePLMN("001-01")
	address = ie.MustParseAddress("192.0.2.1")
	tunnel  = ie.Tunnel{Address: address, TEID: 7}
)

// same asserts that each value converts to the other.
func same[NG, Xn any](t *testing.T, toXn func(NG) Xn, toNG func(Xn) NG, ng NG, xn Xn) {
	t.Helper()
	assert.Equal(t, xn, toXn(ng))
	assert.Equal(t, ng, toNG(xn))
}

// samePart is same for a part of an IE.
func samePart[NG, Xn any](t *testing.T, toXn converter[NG, Xn], toNG converter[Xn, NG], ng NG, xn Xn) {
	t.Helper()
	assert.Equal(t, &xn, optional(&ng, toXn))
	assert.Equal(t, &ng, optional(&xn, toNG))
}

func TestMobilityRestrictions(t *testing.T) {
	same(t, MobilityRestrictionListToXn, MobilityRestrictionListToNG,
		&ngap.MobilityRestrictionList{
			ServingPLMN:            plmn,
			ServiceAreaInformation: ngap.ServiceAreaInformation{{PLMNIdentity: plmn, AllowedTACs: []ie.TAC{1}, NotAllowedTACs: []ie.TAC{2}}},
			NPNMobilityInformation: &ngap.NPNMobilityInformation{PNINPNMobilityInformation: &ngap.PNINPNMobilityInformation{
				AllowedPNINPIList: ngap.AllowedPNINPNList{
					{PLMNIdentity: plmn, PNINPNRestricted: ngap.AllowedPNINPNItemPNINPNRestrictedRestricted, AllowedCAGListPerPLMN: []ngap.CAGID{17}},
				},
			}},
		},
		&xnap.MobilityRestrictionList{
			ServingPLMN:            plmn,
			ServiceAreaInformation: xnap.ServiceAreaList{{PLMNIdentity: plmn, AllowedTACsServiceArea: []ie.TAC{1}, NotAllowedTACsServiceArea: []ie.TAC{2}}},
			NPNMobilityInformation: &xnap.NPNMobilityInformation{PniNPNMobilityInformation: &xnap.NPNMobilityInformationPNINPN{
				AllowedPNINPNIDList: xnap.AllowedPNINPNIDList{
					{PLMNID: plmn, PniNPNRestrictedInformation: xnap.PNINPNRestrictedInformationRestriced, AllowedCAGIDListPerPLMN: []xnap.CAGIdentifier{17}},
				},
			}},
		})
	samePart(t, xnSNPNMobilityInformation, ngSNPNMobilityInformation,
		ngap.SNPNMobilityInformation{ServingNID: 1, EquivalentSNPNsList: ngap.EquivalentSNPNsList{{PlmnIdentity: plmn, NID: 2}}},
		xnap.NPNMobilityInformationSNPN{ServingNID: 1, EquivalentSNPNs: xnap.EquivalentSNPNs{{PlmnID: plmn, Nid: 2}}})
}

func TestLocationReporting(t *testing.T) {
	for ng, xn := range map[ngap.EventType]xnap.EventType{
		ngap.EventTypeChangeOfServeCell:                                   xnap.EventTypeReportUponChangeOfServingCell,
		ngap.EventTypeUEPresenceInAreaOfInterest:                          xnap.EventTypeReportUEMovingPresenceIntoOrOutOfTheAreaOfInterest,
		ngap.EventTypeChangeOfServingCellAndUEPresenceInTheAreaOfInterest: xnap.EventTypeReportUponChangeOfServingCellAndAreaOfInterest,
	} {
		same(t, LocationReportingRequestTypeToXn, LocationReportingRequestTypeToNG,
			&ngap.LocationReportingRequestType{
				EventType:                       ng,
				LocationReportingAdditionalInfo: new(ngap.LocationReportingAdditionalInfoIncludePSCell),
				AreaOfInterestList: ngap.AreaOfInterestList{{LocationReportingReferenceID: 9, AreaOfInterest: ngap.AreaOfInterest{
					AreaOfInterestTAIList: ngap.AreaOfInterestTAIList{{TAI: ngap.TAI{PLMNIdentity: plmn, TAC: 3}}},
					AreaOfInterestCellList: ngap.AreaOfInterestCellList{
						{NGRANCGI: ngap.NewNGRANCGI(ie.CGI{PLMN: plmn, RAT: ie.NR, Cell: 4})},
						{NGRANCGI: ngap.NewNGRANCGI(ie.CGI{PLMN: plmn, RAT: ie.EUTRA, Cell: 5})},
					},
					AreaOfInterestRANNodeList: ngap.AreaOfInterestRANNodeList{
						{GlobalRANNodeID: ngap.NewGlobalRANNodeID(ie.NodeID{PLMN: plmn, Type: ie.GNB, Bits: 22, ID: 6})},
					},
				}}},
			},
			&xnap.LocationReportingInformation{
				EventType:                   xn,
				AdditionLocationInformation: new(xnap.AdditionLocationInformationIncludePSCell),
				AreaOfInterest: xnap.AreaOfInterestInformation{{
					RequestReferenceID: 9,
					ListOfTAIsinAoI:    xnap.ListOfTAIsinAoI{{PLMNIdentity: plmn, TAC: 3}},
					ListOfCellsinAoI: xnap.ListOfCells{
						{PLMNIdentity: plmn, NGRANCellID: xnap.NGRANCellIdentity{NR: new(xnap.NRCellIdentity(4))}},
						{PLMNIdentity: plmn, NGRANCellID: xnap.NGRANCellIdentity{EUTRA: new(xnap.EUTRACellIdentity(5))}},
					},
					ListOfRANNodesinAoI: xnap.ListOfRANNodesinAoI{{GlobalNGRANNodeID: xnap.GlobalNGRANNodeID{
						GNB: &xnap.GlobalgNBID{PLMNID: plmn, GNBID: xnap.GNBIDChoice{GNBID: new(ie.Bits(6, 22))}},
					}}},
				}},
			})
	}
	assert.Nil(t, LocationReportingRequestTypeToXn(&ngap.LocationReportingRequestType{EventType: ngap.EventTypeDirect}))
}

func TestNgENBIdentities(t *testing.T) {
	for bits, id := range map[uint8]xnap.ENBIDChoice{
		18: {ENBIDShortmacro: new(xnap.ENBIDChoiceENBIDShortmacro(6))},
		20: {ENBIDMacro: new(xnap.ENBIDChoiceENBIDMacro(6))},
		21: {ENBIDLongmacro: new(xnap.ENBIDChoiceENBIDLongmacro(6))},
	} {
		samePart(t, xnGlobalRANNodeID, ngGlobalRANNodeID,
			ngap.NewGlobalRANNodeID(ie.NodeID{PLMN: plmn, Type: ie.NgENB, Bits: bits, ID: 6}),
			xnap.GlobalNGRANNodeID{NGENB: &xnap.GlobalngeNBID{PLMNID: plmn, ENBID: id}})
	}
}

// visitedCell is a small NR cell 0x4001 of PLMN 001-01, for 5 seconds.
var visitedCell = xnap.LastVisitedNGRANCellInformation{0x00, 0x00, 0xf1, 0x10, 0x00, 0x00, 0x04, 0x00, 0x10, 0x80, 0x00, 0x05}

func TestUEHistory(t *testing.T) {
	ng := ngap.UEHistoryInformation{
		{LastVisitedCellInformation: ngap.LastVisitedCellInformation{NGRANCell: &ngap.LastVisitedNGRANCellInformation{
			GlobalCellID:       ngap.NewNGRANCGI(ie.CGI{PLMN: plmn, Cell: 0x4001}),
			CellType:           ngap.CellType{CellSize: ngap.CellSizeSmall},
			TimeUEStayedInCell: 5,
		}}},
		{LastVisitedCellInformation: ngap.LastVisitedCellInformation{EUTRANCell: []byte{1, 2}}},
	}
	same(t, UEHistoryInformationToXn, UEHistoryInformationToNG, ng, xnap.UEHistoryInformation{{NGRANCell: visitedCell}, {EUTRANCell: []byte{1, 2}}})
	assert.Equal(t, ng[1:], UEHistoryInformationToNG(xnap.UEHistoryInformation{{NGRANCell: visitedCell[:4]}, {EUTRANCell: []byte{1, 2}}}))
}

func TestSidelink(t *testing.T) {
	same(t, FiveGProSeAuthorizedToXn, FiveGProSeAuthorizedToNG,
		&ngap.FiveGProSeAuthorized{
			FiveGProSeLayer2UEtoNetworkRelay: new(ngap.FiveGProSeLayer2UEtoNetworkRelayAuthorized),
			FiveGProSeLayer3UEtoNetworkRelay: new(ngap.FiveGProSeLayer3UEtoNetworkRelayNotAuthorized),
		},
		&xnap.FiveGProSeAuthorized{
			FiveGnrProSeLayer2UEtoNetworkRelay: new(xnap.FiveGProSeLayer2UEtoNetworkRelayAuthorized),
			FiveGnrProSeLayer3UEtoNetworkRelay: new(xnap.FiveGProSeLayer3UEtoNetworkRelayNotAuthorized),
		})
	same(t, FiveGProSeAuthorizedToXn, FiveGProSeAuthorizedToNG,
		&ngap.FiveGProSeAuthorized{FiveGProSeLayer2RemoteUE: new(ngap.FiveGProSeLayer2RemoteUEAuthorized)},
		&xnap.FiveGProSeAuthorized{FiveGnrProSeLayer2RemoteUE: new(xnap.FiveGProSeLayer2RemoteUEAuthorized)})
	same(t, A2XPC5QoSParametersToXn, A2XPC5QoSParametersToNG,
		&ngap.A2XPC5QoSParameters{A2XPC5QoSFlowList: ngap.A2XPC5QoSFlowList{{A2XPQI: 21}}, A2XPC5LinkAggregateBitRates: new(ngap.BitRate(8))},
		&xnap.A2XPC5QoSParameters{A2XPC5QoSFlowList: xnap.A2XPC5QoSFlowList{{A2XpQI: 21}}, AA2XPC5LinkAggregateBitRates: new(xnap.BitRate(8))})
	same(t, SLPositioningRangingServiceInfoToXn, SLPositioningRangingServiceInfoToNG,
		&ngap.SLPositioningRangingServiceInfo{SLPositioningRangingQoSParameters: &ngap.SLPositioningRangingQoSParameters{RSPPQoSFlowList: ngap.RSPPQoSFlowList{{PQI: 22}}}},
		&xnap.SLPositioningRangingServicesInfo{RSPPTransportQoSParameters: &xnap.RSPPTransportQoSParameters{RSPPQoSFlowList: xnap.RSPPQoSFlowList{{PQI: 22}}}})
}

func TestAListIsCutToWhatNGAPHolds(t *testing.T) {
	flows := make(xnap.PC5QoSFlowList, 2064)
	flows[2047].PQI = 21
	out := PC5QoSParametersToNG(&xnap.PC5QoSParameters{Pc5QoSFlowList: flows})
	require.Len(t, out.Pc5QoSFlowList, 2048)
	assert.Equal(t, ngap.FiveQI(21), out.Pc5QoSFlowList[2047].PQI)
}

func TestTime(t *testing.T) {
	same(t, TimeSyncAssistanceInfoToXn, TimeSyncAssistanceInfoToNG,
		&ngap.TimeSyncAssistanceInfo{
			UUTimeSyncErrorBudget: new(ngap.TimeSyncAssistanceInfoUUTimeSyncErrorBudget(900)),
			ClockQualityReportingControlInfo: &ngap.ClockQualityReportingControlInfo{ClockQualityDetailLevel: ngap.ClockQualityDetailLevel{
				ClockQualityAcceptanceIndication: &ngap.ClockQualityAcceptanceIndication{
					ClockQualityAcceptanceCriteria: ngap.ClockQualityAcceptanceCriteria{ParentTImeSource: new(ie.Bits(0x2000, 16))},
				},
			}},
		},
		&xnap.TimeSynchronizationAssistanceInformation{
			UuTimeSynchronizationErrorBudget: new(xnErrorBudget(900)),
			ClockQualityReportingControlInfo: &xnap.ClockQualityReportingControlInfo{ClockQualityDetailLevel: xnap.ClockQualityDetailLevel{
				AcceptanceIndication: &xnap.ClockQualityAcceptanceCriteria{ParentTimeSource: new(ie.Bits(0x2000, 16))},
			}},
		})
	assert.Equal(t, &ngap.TimeSyncAssistanceInfo{UUTimeSyncErrorBudget: new(ngap.TimeSyncAssistanceInfoUUTimeSyncErrorBudget(1))},
		TimeSyncAssistanceInfoToNG(&xnap.TimeSynchronizationAssistanceInformation{UuTimeSynchronizationErrorBudget: new(xnErrorBudget(0))}))
}

func TestQoEMeasurement(t *testing.T) {
	trace := [8]byte{1, 2, 3, 4, 5, 6, 7, 8}
	for ng, xn := range map[ngap.ServiceType]xnap.ServiceType{
		ngap.ServiceTypeStreaming: xnap.ServiceTypeQMCForStreamingService,
		ngap.ServiceTypeMTSI:      xnap.ServiceTypeQMCForMTSIService,
		ngap.ServiceTypeVR:        xnap.ServiceTypeQMCForVRService,
	} {
		samePart(t, xnUEAppLayerMeasConfigInfo, ngUEAppLayerMeasConfigInfo,
			ngap.UEAppLayerMeasConfigInfo{
				ServiceType:                    ng,
				MeasCollEntityIPAddress:        address,
				QoEMeasurementStatus:           new(ngap.UEAppLayerMeasConfigInfoQoEMeasurementStatusOngoing),
				ContainerForAppLayerMeasConfig: []byte{9},
				MeasConfigAppLayerID:           new(ngap.UEAppLayerMeasConfigInfoMeasConfigAppLayerID(3)),
				SliceSupportListQMC:            ngap.SliceSupportListQMC{{SNSSAI: ngap.SNSSAI{SST: 1}}},
				MDTAlignmentInfo:               &ngap.MDTAlignmentInfo{SBasedMDT: new(ngap.NGRANTraceID(trace))},
				AvailableRANVisibleQoEMetrics:  &ngap.AvailableRANVisibleQoEMetrics{},
				MBSCommServiceType:             new(ngap.MBSCommServiceTypeBroadcast),
			},
			xnap.UEAppLayerMeasConfigInfo{
				ServiceType:                   xn,
				MeasCollectionEntityIPAddress: &address,
				QOEMeasStatus:                 new(xnap.QOEMeasStatusOngoing),
				ContainerAppLayerMeasConfig:   []byte{9},
				QOEMeasConfigAppLayerID:       new(xnap.QOEMeasConfAppLayerID(3)),
				SNSSAIListQoE:                 xnap.SNSSAIListQoE{{SST: 1}},
				MDTAlignmentInfo:              &xnap.MDTAlignmentInfo{SBasedMDT: &xnap.SBasedMDT{NGRANTraceID: trace}},
				AvailableRVQoEMetrics:         &xnap.AvailableRVQoEMetrics{},
				MBSCommServiceType:            new(xnap.MBSCommServiceTypeBroadcast),
			})
	}
	assert.Nil(t, QMCConfigInfoToNG(&xnap.QMCConfigInfo{UEAppLayerMeasInfoList: xnap.UEAppLayerMeasInfoList{{}}}), "no collection entity")
}

func TestBitRatesKeepTheirDirection(t *testing.T) {
	same(t, UESliceMaximumBitRateListToXn, UESliceMaximumBitRateListToNG,
		ngap.UESliceMaximumBitRateList{{SNSSAI: ngap.SNSSAI{SST: 1}, UESliceMaximumBitRateDL: 2, UESliceMaximumBitRateUL: 3}},
		xnap.UESliceMaximumBitRateList{{SNSSAI: xnap.SNSSAI{SST: 1}, DLUESliceMBR: 2, ULUESliceMBR: 3}})
	same(t, PDUSessionAggregateMaximumBitRateToXn, PDUSessionAggregateMaximumBitRateToNG,
		&ngap.PDUSessionAggregateMaximumBitRate{PDUSessionAggregateMaximumBitRateDL: 2, PDUSessionAggregateMaximumBitRateUL: 3},
		&xnap.PDUSessionAggregateMaximumBitRate{DownlinkSessionAMBR: 2, UplinkSessionAMBR: 3})
}

func TestSecurityIndication(t *testing.T) {
	ng := &ngap.SecurityIndication{
		IntegrityProtectionIndication:       ngap.IntegrityProtectionIndicationPreferred,
		MaximumIntegrityProtectedDataRateUL: new(ngap.MaximumIntegrityProtectedDataRateBitrate64kbs),
		MaximumIntegrityProtectedDataRateDL: new(ngap.MaximumIntegrityProtectedDataRateMaximumUERate),
	}
	same(t, SecurityIndicationToXn, SecurityIndicationToNG, ng, &xnap.SecurityIndication{
		IntegrityProtectionIndication: xnap.SecurityIndicationIntegrityProtectionIndicationPreferred,
		MaximumIPdatarate:             &xnap.MaximumIPdatarate{MaxIPrateUL: xnap.MaxIPrateBitrate64kbs, MaxIPrateDL: new(xnap.MaxIPrateMaxUErate)},
	})
	ng.MaximumIntegrityProtectedDataRateUL = nil
	assert.Nil(t, SecurityIndicationToXn(ng).MaximumIPdatarate)
}

func TestTunnels(t *testing.T) {
	same(t, UPTransportLayerInformationListToXn, UPTransportLayerInformationListToNG,
		ngap.UPTransportLayerInformationList{{NGUUPTNLInformation: ngap.NewUPTransportLayerInformation(tunnel), CommonNetworkInstance: []byte{1}}},
		xnap.AdditionalULNGUTNLatUPFList{{AdditionalULNGUTNLatUPF: xnap.NewUPTransportLayerInformation(tunnel), PDUSessionCommonNetworkInstance: []byte{1}}})
}

func TestAnUnknownValueTakesTheNearestOptionalThingWithIt(t *testing.T) {
	const unknown = 9
	assert.Nil(t, IABAuthorizedToXn(new(ngap.IABAuthorized(unknown))))
	assert.Equal(t, &xnap.NRV2XServicesAuthorized{PedestrianUE: new(xnap.PedestrianUENotAuthorized)},
		NRV2XServicesAuthorizedToXn(&ngap.NRV2XServicesAuthorized{VehicleUE: new(ngap.VehicleUE(unknown)), PedestrianUE: new(ngap.PedestrianUENotAuthorized)}))

	in := &ngap.MobilityRestrictionList{CNTypeRestrictionsForEquivalent: ngap.CNTypeRestrictionsForEquivalent{{CNType: unknown}}}
	assert.Equal(t, &xnap.MobilityRestrictionList{}, MobilityRestrictionListToXn(in))
	in.CNTypeRestrictionsForEquivalent = append(in.CNTypeRestrictionsForEquivalent, ngap.CNTypeRestrictionsForEquivalentItem{PlmnIdentity: plmn})
	assert.Equal(t, xnap.CNTypeRestrictionsForEquivalent{{PLMNIdentity: plmn}}, MobilityRestrictionListToXn(in).CNTypeRestrictionsForEquivalent)
}
