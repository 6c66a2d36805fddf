package translate

import (
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

// FlowQoSToXn converts a flow's QoS without allocating the result, which means
// nothing unless ok is true.
func FlowQoSToXn(in *ngap.QosFlowLevelQosParameters) (out xnap.QoSFlowLevelQoSParameters, ok bool) {
	if in == nil {
		return out, false
	}
	return xnQosFlowLevelQosParameters(in)
}

// FlowQoSToNG is the reverse of [FlowQoSToXn].
func FlowQoSToNG(in *xnap.QoSFlowLevelQoSParameters) (out ngap.QosFlowLevelQosParameters, ok bool) {
	if in == nil {
		return out, false
	}
	return ngQosFlowLevelQosParameters(in)
}

// NGAP stops QoS monitoring with a value of the request, XnAP with an IE of its
// own (TS 38.423 9.2.3.5).

func amendXnQosFlowLevelQosParameters(in *ngap.QosFlowLevelQosParameters, out *xnap.QoSFlowLevelQoSParameters) bool {
	if is(in.QosMonitoringRequest, ngap.QosMonitoringRequestStop) {
		out.QoSMonitoringDisabled = new(xnap.QoSMonitoringDisabledTrue)
	}
	return true
}

func amendNGQosFlowLevelQosParameters(in *xnap.QoSFlowLevelQoSParameters, out *ngap.QosFlowLevelQosParameters) bool {
	if is(in.QoSMonitoringDisabled, xnap.QoSMonitoringDisabledTrue) {
		out.QosMonitoringRequest = new(ngap.QosMonitoringRequestStop)
	}
	return true
}

const highestPriority, lowestPriority = 1, 15

func xnPriorityLevelARP(in *ngap.PriorityLevelARP) (xnap.AllocationandRetentionPriorityPriorityLevel, bool) {
	return xnap.AllocationandRetentionPriorityPriorityLevel(*in), within(*in, highestPriority, lowestPriority)
}

// ngPriorityLevelARP ranks last the levels that XnAP can carry but does not
// define (TS 38.423 9.2.3.7). Rounding 0 up to 1 would let such a flow pre-empt
// others and pass for an emergency.
func ngPriorityLevelARP(in *xnap.AllocationandRetentionPriorityPriorityLevel) (ngap.PriorityLevelARP, bool) {
	if !within(*in, highestPriority, lowestPriority) {
		return lowestPriority, true
	}
	return ngap.PriorityLevelARP(*in), true
}

// XnAP's budgets start at 0 and NGAP's at 1, in the same units. The tightest
// budget of the one stands for the tightest of the other.

func xnExtendedPacketDelayBudget(in *ngap.ExtendedPacketDelayBudget) (xnap.ExtendedPacketDelayBudget, bool) {
	return xnap.ExtendedPacketDelayBudget(*in), *in <= maxExtended
}

func ngExtendedPacketDelayBudget(in *xnap.ExtendedPacketDelayBudget) (ngap.ExtendedPacketDelayBudget, bool) {
	return ngap.ExtendedPacketDelayBudget(max(*in, 1)), *in <= maxExtended
}

type xnErrorBudget = xnap.TimeSynchronizationAssistanceInformationUuTimeSynchronizationErrorBudget

func xnTimeSyncAssistanceInfoUUTimeSyncErrorBudget(in *ngap.TimeSyncAssistanceInfoUUTimeSyncErrorBudget) (xnErrorBudget, bool) {
	return xnErrorBudget(*in), *in <= maxExtended
}

func ngTimeSyncAssistanceInfoUUTimeSyncErrorBudget(in *xnErrorBudget) (ngap.TimeSyncAssistanceInfoUUTimeSyncErrorBudget, bool) {
	return ngap.TimeSyncAssistanceInfoUUTimeSyncErrorBudget(max(*in, 1)), *in <= maxExtended
}

// Of NGAP's two types of RAN feedback, XnAP carries the reactive one
// (TS 38.413 9.3.1.131, TS 38.423 9.2.3.115).

func xnRANfeedbacktype(in *ngap.RANfeedbacktype) (xnap.CapabilityForBATAdaptation, bool) {
	capable := in.Reactive != nil && in.Reactive.CapabilityForBATAdaptation == ngap.RANfeedbacktypeReactiveCapabilityForBATAdaptationTrue
	return xnap.CapabilityForBATAdaptationTrue, capable
}

func ngRANfeedbacktype(in *xnap.CapabilityForBATAdaptation) (ngap.RANfeedbacktype, bool) {
	reactive := &ngap.RANfeedbacktypeReactive{CapabilityForBATAdaptation: ngap.RANfeedbacktypeReactiveCapabilityForBATAdaptationTrue}
	return ngap.RANfeedbacktype{Reactive: reactive}, *in == xnap.CapabilityForBATAdaptationTrue
}
