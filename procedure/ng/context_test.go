package ng_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/fixture"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/s1ap"
)

// place maps the name of an IE's field to that of the context's.
type place map[string]string

// Each field of a message is in its place table or, with "", known to be covered by another test.
var (
	ngPlaces = place{
		"AllowedNSSAI": "AllowedSlices", "PartiallyAllowedNSSAI": "PartiallyAllowedSlices", "UESliceMaximumBitRateList": "SliceBitRates",
		"MobilityRestrictionList": "Restrictions", "MaskedIMEISV": "MaskedIMEISV", "UERadioCapabilityID": "RadioCapabilityID",
		"TraceActivation": "Trace", "ManagementBasedMDTPLMNList": "MDTPLMNs", "LocationReportingRequestType": "LocationReporting",
		"CoreNetworkAssistanceInformationForInactive": "InactiveAssistance", "RRCInactiveTransitionReportRequest": "InactiveReport",
		"RedirectionVoiceFallback": "VoiceFallback", "SRVCCOperationPossible": "SRVCC", "CNAssistedRANTuning": "RANTuning",
		"UEDifferentiationInfo": "Differentiation", "EnhancedCoverageRestriction": "CoverageRestriction", "CEmodeBrestricted": "CEModeB",
		"UEUPCIoTSupport": "UserPlaneCIoT", "ExtendedConnectedTime": "ExtendedConnectedTime", "TimeSyncAssistanceInfo": "TimeSynchronisation",
		"IABAuthorized": "IAB", "MobileIABAuthorized": "MobileIAB", "NoPDUSessionIndication": "NoPDUSession", "AerialUEsubscriptionInformation": "Aerial",
		"NRV2XServicesAuthorized": "NRV2X", "LTEV2XServicesAuthorized": "LTEV2X", "PC5QoSParameters": "V2XQoS",
		"NRUESidelinkAggregateMaximumBitrate": "NRV2XRate", "LTEUESidelinkAggregateMaximumBitrate": "LTEV2XRate",
		"FiveGProSeAuthorized": "ProSe", "FiveGProSeUEPC5AggregateMaximumBitRate": "ProSeRate", "FiveGProSePC5QoSParameters": "ProSeQoS",
		"NRA2XServicesAuthorized": "NRA2X", "LTEA2XServicesAuthorized": "LTEA2X", "A2XPC5QoSParameters": "A2XQoS",
		"NRA2XUEPC5AggregateMaximumBitRate": "NRA2XRate", "LTEA2XUEPC5AggregateMaximumBitRate": "LTEA2XRate",
		"SLPositioningRangingServiceInfo": "Ranging", "AMFUENGAPID2": "SecondCoreID",

		"NewSecurityContextInd": "", "NASC": "", "PDUSessionResourceSetupListHOReq": "", "SourceToTargetTransparentContainer": "",
		"UESecurityCapabilities": "", "PDUSessionResourceSwitchedList": "", "PDUSessionResourceReleasedListPSAck": "",
		"ManagementBasedMDTPLMNModificationList": "", "CriticalityDiagnostics": "",
		"TargetRANNodeID": "", // concerns the request alone, which the plan holds
	}
	s1Places = place{
		"HandoverRestrictionList": "Restrictions", "GUMMEIID": "GUMMEI", "MMEUES1APID2": "SecondCoreID", "MaskedIMEISV": "MaskedIMEISV",
		"AdditionalRRMPriorityIndex": "RRMPolicy", "UERadioCapabilityID": "RadioCapabilityID", "TraceActivation": "Trace",
		"ManagementBasedMDTAllowed": "MDTAllowed", "ManagementBasedMDTPLMNList": "MDTPLMNs", "RequestType": "LocationReporting",
		"SRVCCOperationPossible": "SRVCC", "ExpectedUEBehaviour": "ExpectedBehaviour", "SubscriptionBasedUEDifferentiationInfo": "Differentiation",
		"EnhancedCoverageRestricted": "CoverageRestriction", "CEModeBRestricted": "CEModeB", "UEUserPlaneCIoTSupportIndicator": "UserPlaneCIoT",
		"PendingDataIndication": "PendingData", "TimeRefDistribution": "TimeReference", "IABAuthorized": "IAB", "AerialUEsubscriptionInformation": "Aerial",
		"ProSeAuthorized": "ProSe", "V2XServicesAuthorized": "LTEV2X", "UESidelinkAggregateMaximumBitrate": "LTEV2XRate",
		"NRV2XServicesAuthorized": "NRV2X", "NRUESidelinkAggregateMaximumBitrate": "NRV2XRate", "PC5QoSParameters": "V2XQoS",

		"ERABToBeSetupListHOReq": "", "SourceToTargetTransparentContainer": "", "NASSecurityParameterstoEUTRAN": "",
		"CSGId": "", "CSGMembershipStatus": "", "NRUESecurityCapabilities": "",
	}
	ngContainerPlaces = place{
		"IndexToRFSP": "IndexToRFSP", "UEHistoryInformationFromTheUE": "HistoryFromUE", "QMCConfigInfo": "QoE",
		"MBSActiveSessionInformationSourcetoTargetList": "ActiveMBS",
	}
	s1ContainerPlaces = place{"SubscriberProfileIDforRFP": "SubscriberProfile", "AdditionalRRMPriorityIndex": "RRMPolicy", "UEHistoryInformationFromTheUE": "HistoryFromUE"}
)

// admissible has values for the IEs that admission would refuse at random.
var admissible = []any{
	&ngap.MobilityRestrictionList{ServingPLMN: tn.PLMN, EquivalentPLMNs: []ie.PLMN{otherPLMN}},
	&s1ap.HandoverRestrictionList{ServingPLMN: tn.PLMN, EquivalentPLMNs: []ie.PLMN{otherPLMN}},
	partlyAllowed(3, 4),
	new(ngap.RRCInactiveTransitionReportRequestSubsequentStateTransitionReport),
}

func field[T any](of *T, name string) reflect.Value {
	return reflect.ValueOf(of).Elem().FieldByName(name)
}

// samples returns the vectors of a message or container, decoded.
func samples[T any](t *testing.T, protocol string, decode func([]byte) (*T, error)) (all []*T) {
	t.Helper()
	for _, v := range fixture.Vectors(t, protocol) {
		if name := strings.ReplaceAll(v.Name, "-", ""); name == reflect.TypeFor[T]().Name() {
			value, err := decode(v.Hex)
			require.NoError(t, err)
			all = append(all, value)
		}
	}
	return all
}

func messages[T any, M ie.Message](t *testing.T, protocol string, decode func([]byte) (M, error)) []*T {
	return samples(t, protocol, func(pdu []byte) (*T, error) {
		m, err := decode(pdu)
		value, _ := any(m).(*T)
		return value, err
	})
}

func containers[T any, P unmarshaler[T]](t *testing.T, protocol string) []*T {
	return samples(t, protocol, func(octets []byte) (*T, error) { return unpack[T, P](t, octets), nil })
}

// eachOptional runs a test for every pointer and list of a message, with a value that one of the samples has for it.
func eachOptional[T any](t *testing.T, samples []*T, skip func(name string) bool, test func(t *testing.T, name string, value reflect.Value)) {
	for f := range reflect.TypeFor[T]().Fields() {
		if kind := f.Type.Kind(); kind != reflect.Pointer && kind != reflect.Slice || f.Name == "Extra" || skip(f.Name) {
			continue
		}
		t.Run(f.Name, func(t *testing.T) {
			if i := slices.IndexFunc(admissible, func(v any) bool { return reflect.TypeOf(v) == f.Type }); i >= 0 {
				test(t, f.Name, reflect.ValueOf(admissible[i]))
				return
			}
			i := slices.IndexFunc(samples, func(m *T) bool { return !field(m, f.Name).IsNil() })
			require.GreaterOrEqual(t, i, 0, "no vector has this IE")
			test(t, f.Name, field(samples[i], f.Name))
		})
	}
}

func (p place) coveredElsewhere(name string) bool {
	kept, known := p[name]
	return known && kept == ""
}

func fiveGS(ue *procedure.UE) *procedure.FiveGS { return &ue.FiveGS }
func eps(ue *procedure.UE) *procedure.EPS       { return &ue.EPS }

// set gives the IE its place in a context.
func set[Part any](t *testing.T, part *Part, places place, name string, value reflect.Value) {
	t.Helper()
	require.Contains(t, places, name, "the context has no place for this IE")
	field(part, places[name]).Set(value)
}

// fromTheCore gives the core one IE at a time. It must reach the wire, and its own place at the target and no other.
func fromTheCore[Request any, Part any](t *testing.T, tr trial, all []*Request, places place, part func(*procedure.UE) *Part) {
	plain := *part(tr.prepared(t).plan().UE)
	eachOptional(t, all, places.coveredElsewhere, func(t *testing.T, name string, value reflect.Value) {
		n, want := tr.attach(t), plain
		set(t, part(n.atCore), places, name, value)
		set(t, &want, places, name, value)
		atTarget, atCore := n.prepare().complete()
		assert.Equal(t, value.Interface(), field(any(n.plan().Request).(*Request), name).Interface())
		assert.Equal(t, want, *part(atTarget))
		assert.Equal(t, value.Interface(), field(part(atCore), places[name]).Interface(), "kept for the next handover")
	})
}

func TestEveryOptionalIEOfARequestLandsInTheContext(t *testing.T) {
	t.Run("NG", func(t *testing.T) {
		fromTheCore(t, trial{}, messages[ngap.HandoverRequest](t, "ngap", ngap.Decode), ngPlaces, fiveGS)
	})
	t.Run("S1", func(t *testing.T) {
		fromTheCore(t, overS1, messages[s1ap.HandoverRequest](t, "s1ap", s1ap.Decode), s1Places, eps)
	})
}

// fromTheSource does the same for the container. What has no place in the context goes from host to host.
func fromTheSource[Container, Part any](t *testing.T, tr trial, all []*Container, places place, part func(*procedure.UE) *Part, in func(*procedure.SourceIEs) **Container) {
	built := []string{"RRCContainer", "PDUSessionResourceInformationList", "ERABInformationList", "UEHistoryInformation", "IntersystemMeasurementConfiguration"}
	eachOptional(t, all, func(name string) bool { return slices.Contains(built, name) }, func(t *testing.T, name string, value reflect.Value) {
		n := tr.attach(t)
		_, stored := places[name]
		if stored {
			set(t, part(n.atSource), places, name, value)
		} else {
			optional := new(Container)
			field(optional, name).Set(value)
			n.decision = func(h *procedure.Handover) { *in(&h.Optional) = optional }
		}
		plan := n.prepare().plan()
		assert.Equal(t, value.Interface(), field(*in(&plan.Source), name).Interface())
		if stored {
			assert.Equal(t, value.Interface(), field(part(plan.UE), places[name]).Interface())
		}
	})
}

func TestEveryOptionalIEOfAContainerReachesTheTarget(t *testing.T) {
	t.Run("NG", func(t *testing.T) {
		fromTheSource(t, trial{}, containers[sourceContainer](t, "ngap"), ngContainerPlaces, fiveGS,
			func(s *procedure.SourceIEs) **sourceContainer { return &s.NG })
	})
	t.Run("S1", func(t *testing.T) {
		fromTheSource(t, overS1, containers[eNBContainer](t, "s1ap"), s1ContainerPlaces, eps,
			func(s *procedure.SourceIEs) **eNBContainer { return &s.S1 })
	})
}

func TestEveryOptionalIEOfAPathSwitchLandsInTheContext(t *testing.T) {
	plain := switching{}.run(t).ue.FiveGS
	eachOptional(t, messages[ngap.PathSwitchRequestAcknowledge](t, "ngap", ngap.Decode), ngPlaces.coveredElsewhere, func(t *testing.T, name string, value reflect.Value) {
		want, give := plain, func(ue *procedure.UE) { set(t, &ue.FiveGS, ngPlaces, name, value) }
		set(t, &want, ngPlaces, name, value)
		s := switching{amf: give}.run(t)
		assert.Equal(t, value.Interface(), field(s.acknowledge(), name).Interface())
		assert.Equal(t, want, s.ue.FiveGS)
		if name != "AllowedNSSAI" { // which is always sent
			assert.Equal(t, want, switching{ran: give}.run(t).ue.FiveGS, "what the AMF leaves out stays")
		}
	})
}

// TestEveryIEOfASetupTransferIsKept writes a transfer again from the target's context, as the ready-made SMF does.
func TestEveryIEOfASetupTransferIsKept(t *testing.T) {
	type transfer = ngap.PDUSessionResourceSetupRequestTransfer
	kept := func(t *testing.T, change func(*transfer)) {
		var sent transfer
		ue := trial{wire: inSetup(t, func(s *transfer) { change(s); sent = *s })}.prepared(t).plan().UE
		smf := ng.SMF{Address: tn.Gateway}
		answer := smf.Answer(&procedure.SessionRequest{UE: ue, Session: 1, DirectPath: ue.Session(1).DirectPath})
		assert.Equal(t, unpack[transfer](t, pack(t, &sent)), unpack[transfer](t, answer.Transfer))
	}
	all := containers[transfer](t, "ngap")
	eachOptional(t, all, func(name string) bool { return name == "QosFlowSetupRequestList" }, func(t *testing.T, name string, value reflect.Value) {
		kept(t, func(s *transfer) { field(s, name).Set(value) })
	})

	// The parts of a flow are tried on a GBR one that has nothing optional yet.
	inFlow := func(t *testing.T, change func(*flow)) {
		kept(t, func(s *transfer) {
			qos := &s.QosFlowSetupRequestList[0].QosFlowLevelQosParameters
			qos.QosCharacteristics.NonDynamic5QI.FiveQI = 1
			qos.GBRQosInformation = new(ngap.GBRQosInformation)
			change(&s.QosFlowSetupRequestList[0])
		})
	}
	var flows []*flow
	for _, s := range all {
		for _, item := range s.QosFlowSetupRequestList {
			flows = append(flows, &item)
		}
	}
	eachOfAPart(t, flows, inFlow, func(f *flow) *flow { return f })
	eachOfAPart(t, flows, inFlow, func(f *flow) *ngap.QosFlowLevelQosParameters { return &f.QosFlowLevelQosParameters })
	eachOfAPart(t, flows, inFlow, func(f *flow) *ngap.NonDynamic5QIDescriptor {
		return f.QosFlowLevelQosParameters.QosCharacteristics.NonDynamic5QI
	})
	eachOfAPart(t, flows, inFlow, func(f *flow) *ngap.GBRQosInformation { return f.QosFlowLevelQosParameters.GBRQosInformation })
}

type flow = ngap.QosFlowSetupRequestItem

// eachOfAPart tests a flow with each optional IE of one of its parts.
func eachOfAPart[Part any](t *testing.T, flows []*flow, test func(*testing.T, func(*flow)), part func(*flow) *Part) {
	var parts []*Part
	for _, f := range flows {
		if p := part(f); p != nil {
			parts = append(parts, p)
		}
	}
	eachOptional(t, parts, func(string) bool { return false }, func(t *testing.T, name string, value reflect.Value) {
		test(t, func(f *flow) { field(part(f), name).Set(value) })
	})
}

func TestTargetStoresRatesIdentityAndSessions(t *testing.T) {
	activity := &ngap.ExpectedUEActivityBehaviour{ExpectedIdlePeriod: new(ngap.ExpectedIdlePeriod(30))}
	n := trial{ue: func(ue *procedure.UE) {
		s := ue.Session(2)
		s.Type, s.Details = procedure.SessionUnstructured, &procedure.SessionDetails{ExpectedActivity: activity}
		s.Policy = &procedure.SecurityPolicy{Integrity: procedure.NeedPreferred,
			UplinkRate: new(ngap.MaximumIntegrityProtectedDataRateBitrate64kbs), DownlinkRate: new(ngap.MaximumIntegrityProtectedDataRateMaximumUERate)}
		s.Flow(8).ARP = procedure.ARP{Priority: 2, MayPreempt: true}
	}}.prepared(t)
	ue := n.plan().UE
	assert.Equal(t, procedure.BitRates{Downlink: 2e9, Uplink: 1e9}, ue.AMBR)
	assert.Equal(t, tn.GUAMI, ue.FiveGS.GUAMI)

	got, want := *ue.Session(2), *n.atSource.Session(2)
	setup := get(t, tn.Sent[*ngap.HandoverRequest](n.Net).PDUSessionResourceSetupListHOReq[1].HandoverRequestTransfer)
	assert.Equal(t, ngap.AllocationAndRetentionPriority{PriorityLevelARP: 2,
		PreEmptionCapability: ngap.PreEmptionCapabilityMayTriggerPreEmption, PreEmptionVulnerability: ngap.PreEmptionVulnerabilityNotPreEmptable,
	}, setup.QosFlowSetupRequestList[1].QosFlowLevelQosParameters.AllocationAndRetentionPriority)
	got.Flows[0].Details, got.Flows[1].Details = nil, nil
	want.Downlink, want.Protection = n.admitted(2).DLNGUUPTNLInformation.Value(), procedure.Protection{Integrity: true}
	assert.Equal(t, want, got)
}

func TestCEModeBIsNotStoredBesideACoverageRestriction(t *testing.T) {
	both := func(ue *procedure.UE) {
		ue.FiveGS.CoverageRestriction, ue.FiveGS.CEModeB = new(ngap.EnhancedCoverageRestriction), new(ngap.CEmodeBrestricted)
		ue.EPS.CoverageRestriction, ue.EPS.CEModeB = new(s1ap.EnhancedCoverageRestricted), new(s1ap.CEModeBRestricted)
	}
	assert.Nil(t, trial{ue: both}.prepared(t).plan().UE.FiveGS.CEModeB)
	assert.Nil(t, trial{from: tn.E, to: tn.F, ue: both}.prepared(t).plan().UE.EPS.CEModeB)
	assert.Nil(t, switching{
		ran: func(ue *procedure.UE) { ue.FiveGS.CoverageRestriction = new(ngap.EnhancedCoverageRestriction) },
		amf: func(ue *procedure.UE) { ue.FiveGS.CEModeB = new(ngap.CEmodeBrestricted) },
	}.run(t).ue.FiveGS.CEModeB)
}

func TestHistoryGrowsFromCellToCellInBothSystems(t *testing.T) {
	n := tn.New(t)
	ue, _ := n.Attach(tn.A, 1)
	route := []procedure.Peer{tn.A, tn.B, tn.E, tn.F, tn.C}
	for i, to := range route[1:] {
		n.Wait(time.Duration(i+1) * 10 * time.Second)
		ue = n.Move(route[i], to, ue, tn.To(to))
	}
	inNR := func(p procedure.Peer, seconds ngap.TimeUEStayedInCell) procedure.Visit {
		return procedure.Visit{NGRAN: &ngap.LastVisitedNGRANCellInformation{GlobalCellID: ngap.NewNGRANCGI(tn.Cell(p).Cell), TimeUEStayedInCell: seconds,
			CellType: ngap.CellType{CellSize: ngap.CellSizeSmall}, HOCauseValue: new(ngap.CauseRadioNetworkHandoverDesirableForRadioReason.Cause())}}
	}
	inLTE := func(p procedure.Peer, seconds s1ap.TimeUEStayedInCell) procedure.Visit {
		return procedure.Visit{EUTRAN: &s1ap.LastVisitedEUTRANCellInformation{GlobalCellID: s1ap.NewEUTRANCGI(tn.Cell(p).Cell), TimeUEStayedInCell: seconds,
			CellType: s1ap.CellType{CellSize: s1ap.CellSizeSmall}, HOCause: new(s1ap.CauseRadioNetworkHandoverDesirableForRadioReason.Cause())}}
	}
	assert.Equal(t, []procedure.Visit{inLTE(tn.F, 40), inLTE(tn.E, 30), inNR(tn.B, 20), inNR(tn.A, 10)}, ue.History)

	ue.History = slices.Repeat(ue.History, 4)
	n.Wait(2 * time.Hour)
	want := append([]procedure.Visit{inNR(tn.C, 4095)}, ue.History[:15]...)
	assert.Equal(t, want, n.Move(tn.C, tn.A, ue, tn.To(tn.A)).History, "at most sixteen cells, and 4095 seconds")
}
