package translate

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

func flowToXn(in *ngap.QosFlowLevelQosParameters) *xnap.QoSFlowLevelQoSParameters {
	return orNil(FlowQoSToXn(in))
}

func flowToNG(in *xnap.QoSFlowLevelQoSParameters) *ngap.QosFlowLevelQosParameters {
	return orNil(FlowQoSToNG(in))
}

func ngFlow() *ngap.QosFlowLevelQosParameters {
	return &ngap.QosFlowLevelQosParameters{
		QosCharacteristics:             ngap.QosCharacteristics{NonDynamic5QI: &ngap.NonDynamic5QIDescriptor{FiveQI: 9}},
		AllocationAndRetentionPriority: ngap.AllocationAndRetentionPriority{PriorityLevelARP: 8},
	}
}

func xnFlow() *xnap.QoSFlowLevelQoSParameters {
	return &xnap.QoSFlowLevelQoSParameters{
		QoSCharacteristics:         xnap.QoSCharacteristics{NonDynamic: &xnap.NonDynamic5QIDescriptor{FiveQI: 9}},
		AllocationAndRetentionPrio: xnap.AllocationandRetentionPriority{PriorityLevel: 8},
	}
}

func TestDynamicGBRFlow(t *testing.T) {
	ng, xn := ngFlow(), xnFlow()
	ng.QosCharacteristics = ngap.QosCharacteristics{Dynamic5QI: &ngap.Dynamic5QIDescriptor{
		MaximumDataBurstVolume: new(ngap.MaximumDataBurstVolume(2000000)),
		CNPacketDelayBudgetDL:  new(ngap.ExtendedPacketDelayBudget(109999)),
		CNPacketDelayBudgetUL:  new(ngap.ExtendedPacketDelayBudget(1)),
	}}
	xn.QoSCharacteristics = xnap.QoSCharacteristics{Dynamic: &xnap.Dynamic5QIDescriptor{
		MaximumDataBurstVolume:      new(xnap.MaximumDataBurstVolume(2000000)),
		CNPacketDelayBudgetDownlink: new(xnap.ExtendedPacketDelayBudget(109999)),
		CNPacketDelayBudgetUplink:   new(xnap.ExtendedPacketDelayBudget(1)),
	}}
	ng.GBRQosInformation = &ngap.GBRQosInformation{MaximumFlowBitRateDL: 4, MaximumFlowBitRateUL: 3, GuaranteedFlowBitRateDL: 2, GuaranteedFlowBitRateUL: 1}
	xn.GBRQoSFlowInfo = &xnap.GBRQoSFlowInfo{MaxFlowBitRateDL: 4, MaxFlowBitRateUL: 3, GuaranteedFlowBitRateDL: 2, GuaranteedFlowBitRateUL: 1}
	ng.ReflectiveQosAttribute, xn.ReflectiveQoS = new(ngap.ReflectiveQosAttributeSubjectTo), new(xnap.ReflectiveQoSAttributeSubjectToReflectiveQoS)
	same(t, flowToXn, flowToNG, ng, xn)

	*xn.QoSCharacteristics.Dynamic.CNPacketDelayBudgetUplink = 0
	assert.Equal(t, ng, flowToNG(xn), "NGAP's tightest budget is 1")
}

func TestQoSMonitoring(t *testing.T) {
	ng, xn := ngFlow(), xnFlow()
	ng.QosMonitoringRequest, xn.QoSMonitoringRequest = new(ngap.QosMonitoringRequestBoth), new(xnap.QosMonitoringRequestBoth)
	same(t, flowToXn, flowToNG, ng, xn)

	ng.QosMonitoringRequest, xn.QoSMonitoringDisabled = new(ngap.QosMonitoringRequestStop), new(xnap.QoSMonitoringDisabledTrue)
	assert.Equal(t, ng, flowToNG(xn), "disabling overrides the request")
	xn.QoSMonitoringRequest = nil
	same(t, flowToXn, flowToNG, ng, xn)

	unknown := xnFlow()
	unknown.QoSMonitoringRequest = new(xnap.QosMonitoringRequest(ngap.QosMonitoringRequestStop))
	assert.Equal(t, ngFlow(), flowToNG(unknown), "XnAP's fourth value is not NGAP's")
}

func TestUndefinedPriorityLevelsRankLast(t *testing.T) {
	for xn, ng := range map[xnap.AllocationandRetentionPriorityPriorityLevel]ngap.PriorityLevelARP{0: 15, 1: 1, 15: 15, 16: 15, 257: 15} {
		assert.Equal(t, &ng, optional(&xn, ngPriorityLevelARP), "level %d", xn)
	}
}

func TestValueFormsOfFlowQoS(t *testing.T) {
	samePart(t, FlowQoSToXn, FlowQoSToNG, *ngFlow(), *xnFlow())
	for _, in := range []*ngap.QosFlowLevelQosParameters{nil, {AllocationAndRetentionPriority: ngFlow().AllocationAndRetentionPriority}} {
		_, ok := FlowQoSToXn(in)
		assert.False(t, ok)
	}
	for _, in := range []*xnap.QoSFlowLevelQoSParameters{nil, {}} {
		_, ok := FlowQoSToNG(in)
		assert.False(t, ok)
	}
}

func TestAllocations(t *testing.T) {
	ng, xn := ngFlow(), xnFlow()
	var ok bool
	assert.LessOrEqual(t, testing.AllocsPerRun(10, func() { *xn, ok = FlowQoSToXn(ng) }), 1.0)
	require.True(t, ok)
	assert.LessOrEqual(t, testing.AllocsPerRun(10, func() { *ng, ok = FlowQoSToNG(xn) }), 1.0)
	require.True(t, ok)

	var request xnap.HandoverRequest
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		request.TraceActivation = TraceActivationToXn(nil)
		request.IABAuthorizationStatus = IABAuthorizedToXn(nil)
		request.UEHistoryInformation = UEHistoryInformationToXn(nil)
	}))
}

func TestRANFeedback(t *testing.T) {
	ng := &ngap.TSCTrafficCharacteristics{TSCAssistanceInformationUL: &ngap.TSCAssistanceInformation{
		Periodicity: 500, RANfeedbacktype: &ngap.RANfeedbacktype{Reactive: &ngap.RANfeedbacktypeReactive{}},
	}}
	same(t, TSCTrafficCharacteristicsToXn, TSCTrafficCharacteristicsToNG, ng, &xnap.TSCTrafficCharacteristics{
		TSCAssistanceInformationUplink: &xnap.TSCAssistanceInformation{Periodicity: 500, CapabilityForBATAdaptation: new(xnap.CapabilityForBATAdaptationTrue)},
	})
	ng.TSCAssistanceInformationUL.RANfeedbacktype = &ngap.RANfeedbacktype{Proactive: &ngap.RANfeedbacktypeProactive{}}
	assert.Equal(t, &xnap.TSCAssistanceInformation{Periodicity: 500}, TSCTrafficCharacteristicsToXn(ng).TSCAssistanceInformationUplink)
}

func BenchmarkFlowQoS(b *testing.B) {
	ng, xn := ngFlow(), xnFlow()
	b.Run("ToXn", func(b *testing.B) {
		for b.Loop() {
			FlowQoSToXn(ng)
		}
	})
	b.Run("ToNG", func(b *testing.B) {
		for b.Loop() {
			FlowQoSToNG(xn)
		}
	})
}
