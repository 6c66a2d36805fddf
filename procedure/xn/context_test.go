package xn_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/xn"
	"github.com/handover/handover/xnap"
)

// everyIE returns an NGAP HANDOVER REQUEST for B with every IE that there is, at every depth.
func everyIE(t *testing.T) *ngap.HandoverRequest {
	m, c := new(ngap.HandoverRequest), new(ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer)
	f := filler{Package: codec.For(ie.NGAP)}
	f.fill(m)
	f.fill(c)

	// What follows makes it a request that can be admitted, with no zero where a test needs a value.
	m.UESecurityCapabilities, m.MobilityRestrictionList.ServingPLMN = ngap.NewUESecurityCapabilities(tn.UE(tn.A, 1).Security.Capabilities), tn.PLMN
	m.PartiallyAllowedNSSAI[0].SNSSAI.SST++
	m.LocationReportingRequestType.EventType = ngap.EventTypeUEPresenceInAreaOfInterest
	m.TraceActivation.MDTConfiguration.MDTConfigNR.MDTModeNr.ImmediateMDTNr.MeasurementsToActivate = 0xfe
	flow := &m.PDUSessionResourceSetupListHOReq[0].HandoverRequestTransfer.Value.QosFlowSetupRequestList[0]
	flow.QosFlowLevelQosParameters.AllocationAndRetentionPriority.PreEmptionCapability = ngap.PreEmptionCapabilityMayTriggerPreEmption
	m.PDUSessionResourceSetupListHOReq[0].HandoverRequestTransfer.Value.PDUSessionType = ngap.PDUSessionTypeEthernet
	c.TargetCellID, c.ERABInformationList = ngap.NewNGRANCGI(tn.Cell(tn.B).Cell), nil
	var err error
	m.SourceToTargetTransparentContainer, err = c.MarshalBinary()
	require.NoError(t, err)
	pdu, err := ngap.Encode(m)
	require.NoError(t, err)
	decoded, err := ngap.Decode(pdu)
	require.NoError(t, err)
	return decoded.(*ngap.HandoverRequest)
}

// lone is the environment of machines that run without a node, so that no path
// switch puts back into a context what Xn has lost.
type lone struct {
	*procedure.Env
	t *testing.T
}

func newLone(t *testing.T, p procedure.Peer) lone {
	config := tn.Config(p)
	config.Cells[0].Slices, config.Cells[0].NID = nil, new(uint64(1))
	env, err := procedure.NewEnv(config)
	require.NoError(t, err)
	return lone{env, t}
}

// next returns the next effect of a type, and drops those before it.
func next[E procedure.Effect](l lone) (e E) {
	l.t.Helper()
	var others []string
	for effect := range l.Effects() {
		if e, ok := effect.(E); ok {
			return e
		}
		others = append(others, effect.String())
	}
	require.Failf(l.t, "no such effect", "no %T among %v", e, others)
	return e
}

// sent returns the next message, as its receiver decodes it.
func sent[M xnap.Message](l lone) M {
	l.t.Helper()
	m, err := xnap.Decode(next[*procedure.Send](l).PDU)
	require.NoError(l.t, err)
	return m.(M)
}

// admitted returns the context of the next plan.
func (l lone) admitted() *procedure.UE {
	l.t.Helper()
	plan := next[*procedure.Plan](l)
	require.Empty(l.t, plan.Lost)
	return plan.UE
}

// journey is a context at each node on its way, and the messages between.
type journey struct {
	overNG, overXn, resumed *procedure.UE
	request                 *xnap.HandoverRequest
	response                *xnap.RetrieveUEContextResponse
}

// travel brings a UE to B over NG, to C over Xn, and to A by a resume.
func travel(t *testing.T, changes ...change) (j journey) {
	a, b, c := newLone(t, tn.A), newLone(t, tn.B), newLone(t, tn.C)
	ng.StartTarget(b.Env, tn.Start, tn.AMF, everyIE(t))
	j.overNG = b.admitted()
	j.overNG.FiveGS.AMFAddress = tn.Gateway
	for _, change := range changes {
		change(j.overNG)
	}

	_, err := xn.StartSource(b.Env, tn.Start, j.overNG, tn.OverXn(tn.C))
	require.NoError(t, err)
	j.request = sent[*xnap.HandoverRequest](b)
	xn.StartTarget(c.Env, tn.Start, tn.B, j.request)
	j.overXn = c.admitted()

	asleep, cell := j.overXn.Clone(), tn.Cell(tn.A)
	asleep.Suspension = &procedure.Suspension{PCI: 30, CRNTI: crnti, NCC: asleep.Security.NCC}
	fetch, err := xn.StartNewNode(a.Env, tn.Start, procedure.Retrieval{Xn: tn.C, Cell: cell.Cell, MAC: token(t, asleep.Security, 30, crnti, cell.Cell), Resume: new(procedure.Resume)})
	require.NoError(t, err)
	old := xn.StartOldNode(c.Env, tn.Start, tn.A, sent[*xnap.RetrieveUEContextRequest](a),
		func(procedure.Retrieval) (*procedure.UE, *procedure.Neighbour) { return asleep, &cell })
	require.NoError(t, old.HandOut(tn.Start, tn.RRC))
	j.response = sent[*xnap.RetrieveUEContextResponse](c)
	fetch.Receive(tn.Start, tn.C, j.response)
	j.resumed = a.admitted()
	return j
}

// A field that is added to a context fails this test until the request fills it,
// and then the next one until Xn carries it or it is listed there.
func TestRequestWithEveryIEFillsTheContext(t *testing.T) {
	ue := travel(t).overNG
	assert.ElementsMatch(t, []string{
		"MobilityInformation", // only Xn has it
		"CEModeB",             // void beside a coverage restriction
	}, unset(ue.FiveGS))
	assert.ElementsMatch(t, []string{"Mapping"}, unset(ue.Sessions...), "of an E-RAB")
	assert.ElementsMatch(t, []string{"UsedRedundancy", "SecondaryNode", "MBSSupport", "PDUSetHandling", "Congestion"}, unset(*ue.Sessions[0].Details), "each node's host sets its own")
	assert.ElementsMatch(t, []string{"Flows"}, unset(ue.Sessions[0].Splits...), "likewise")
	assert.ElementsMatch(t, []string{"Alternative"}, unset(ue.Sessions[0].Flows...), "each admission finds its own")
}

// What XnAP has no place for.
var (
	lostOfUE = append(lostOfQoS("ActiveMBS.MBSQoSFlowsToBeSetupList.MBSqosFlowLevelQosParameters."),
		// The AMF gives these again at the path switch.
		"AllowedSlices", "PartiallyAllowedSlices", "InactiveAssistance", "InactiveReport", "VoiceFallback", "SRVCC", "RANTuning",
		"Differentiation", "CoverageRestriction", "UserPlaneCIoT", "ExtendedConnectedTime", "SecondCoreID",
		// Orders that are carried out at once.
		"LocationReporting.LocationReportingReferenceIDToBeCancelled", "LocationReporting.AdditionalCancelledlocationReportingReferenceIDList",
		// Newer than XnAP's release.
		"LocationReporting.AerialUEFlightInformationReportingControlList", "Trace.MDTConfiguration.MDTConfigNR.NetworkSliceAreaScopeofMDT",
		"ProSe.FiveGProSeLayer2MHUEtoNetworkRelay", "ProSe.FiveGProSeLayer2MHIntermediateUEtoNetworkRelay", "ProSe.FiveGProSeLayer2MHRemote",
		"ProSe.FiveGProSeLayer3MHUEtoNetworkRelay", "ActiveMBS.MBSServiceArea.Locationindependent.MBSIntendedServiceAreaList")
	lostOfSession = append(lostOfQoS("Flows.Details.QosFlowLevelQosParameters."),
		// These are about one NG handover, or between the SMF and one node.
		"NoForwarding", "DirectPath", "Details.ExpectedActivity", "Details.DownlinkTL", "Flows.ForwardedFrom", "Flows.ForwardedFromNode",
		// XnAP has only the reactive kind, and the request has the other.
		"Flows.Details.TSCTrafficCharacteristics.TSCAssistanceInformationDL.RANfeedbacktype",
		"Flows.Details.TSCTrafficCharacteristics.TSCAssistanceInformationUL.RANfeedbacktype")
)

// lostOfQoS returns the parts of a flow's QoS that are newer than XnAP's release.
func lostOfQoS(at string) []string {
	alternative := at + "GBRQosInformation.AlternativeQoSParaSetList."
	return []string{
		at + "DLPDUSetInformationMarkingSupportIndication", at + "MMSID", at + "IndicationOfBitrateAdaptation", at + "GBRQosInformation.MonitoringRequestonAvailableBitrate",
		alternative + "PduSetDelayBudgetDownlink", alternative + "PduSetDelayBudgetUplink", alternative + "PduSetErrorRateDownlink", alternative + "PduSetErrorRateUplink",
	}
}

func TestContextTravelsWhole(t *testing.T) {
	j := travel(t)
	assert.ElementsMatch(t, lostOfUE, differences(j.overNG.FiveGS, j.overXn.FiveGS))
	assert.ElementsMatch(t, lostOfSession, differences(j.overNG.Sessions, j.overXn.Sessions))
	assert.Empty(t, differences(j.overXn.FiveGS, j.resumed.FiveGS))
	assert.Equal(t, []string{"Flows.ForwardedFrom"}, differences(j.overXn.Sessions, j.resumed.Sessions), "each source gives its own")
	for visits, ue := range []*procedure.UE{j.overNG, j.overXn, j.resumed} {
		assert.Equal(t, j.overNG.CoreID, ue.CoreID)
		assert.Equal(t, j.overNG.AMBR, ue.AMBR)
		assert.Equal(t, j.overNG.Security.Capabilities, ue.Security.Capabilities)
		assert.Equal(t, j.overNG.History, ue.History[visits:])
	}
}

func TestWholeContextUsesEveryPlaceInXnAP(t *testing.T) {
	j := travel(t, func(ue *procedure.UE) { ue.Sessions[0].Downlink = tunnel(7) })
	c, r := j.request.UEContextInfoHORequest, j.response.UEContextInfoRetrUECtxtResp
	assert.ElementsMatch(t, []string{
		"UEContextRefAtSNHORequest", "CHOinformationReq", "MobilityInformation", "DLLBTFailureInformationRequest",
		"CellBasedUETrajectoryPrediction", "DataCollectionID", "CandidateRelayUEInfoList", "SourceSNToTargetSNQMCInfo",
	}, unset(*j.request), "these are about one handover, and the host's to give")
	assert.Empty(t, unset(c))
	assert.Empty(t, unset(c.PduSessionResourcesToBeSetupList...))
	assert.Empty(t, unset(c.PduSessionResourcesToBeSetupList[0].QosFlowsToBeSetupList...))
	assert.ElementsMatch(t, []string{"CriticalityDiagnostics", "UEContextRefAtSNHORequest"}, unset(*j.response))
	assert.ElementsMatch(t, []string{"PositioningInformation", "NRPPaPositioningInformation"}, unset(r))
}

// Fields of one type that were swapped both ways would come back as if right.
func TestSidelinkRatesKeepTheirService(t *testing.T) {
	j := travel(t)
	ue, c, r := j.overNG.FiveGS, j.request.UEContextInfoHORequest, j.response.UEContextInfoRetrUECtxtResp
	want := fmt.Sprint(*ue.NRV2XRate, *ue.ProSeRate, *ue.NRA2XRate, *ue.LTEV2XRate, *ue.LTEA2XRate)
	assert.Equal(t, want, fmt.Sprint(*c.NRUESidelinkAggregateMaximumBitRate, *c.FiveGProSeUEPC5AggregateMaximumBitRate, *c.NRA2XUEPC5AggregateMaximumBitRate,
		*c.LTEUESidelinkAggregateMaximumBitRate, *c.LTEA2XUEPC5AggregateMaximumBitRate))
	assert.Equal(t, want, fmt.Sprint(*r.NRUESidelinkAggregateMaximumBitRate, *r.FiveGProSeUEPC5AggregateMaximumBitRate, *r.NRA2XUEPC5AggregateMaximumBitRate,
		*r.LTEUESidelinkAggregateMaximumBitRate, *r.LTEA2XUEPC5AggregateMaximumBitRate))
}

func TestMDTForEUTRATravelsWithoutItsPLMNs(t *testing.T) {
	j := travel(t, func(ue *procedure.UE) {
		ue.FiveGS.Trace.MDTConfiguration.MDTConfigEUTRA.SignallingBasedMDTPLMNList = nil
	})
	assert.Equal(t, ngap.MDTPLMNList{tn.PLMN}, j.resumed.FiveGS.Trace.MDTConfiguration.MDTConfigEUTRA.SignallingBasedMDTPLMNList)
	assert.Nil(t, j.overNG.FiveGS.Trace.MDTConfiguration.MDTConfigEUTRA.SignallingBasedMDTPLMNList)
}

func TestIABNodeIsNotAuthorisedOnTheWay(t *testing.T) {
	refused := new(ngap.IABAuthorizedNotAuthorized)
	j := travel(t, func(ue *procedure.UE) { ue.FiveGS.IAB = refused })
	assert.NotNil(t, j.request.IABNodeIndication)
	assert.Equal(t, refused, j.overXn.FiveGS.IAB)
	assert.Nil(t, j.resumed.FiveGS.IAB)
}
