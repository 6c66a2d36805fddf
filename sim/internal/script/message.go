package script

import "slices"

// Message names what a fault can befall: a PDU, a hand-off between core nodes,
// an RRC message, or a node's question to its host.
type Message string

// The questions, and what crosses the radio.
const (
	Plan             Message = "Plan"
	SessionRequest   Message = "SessionRequest"
	RetrievalRequest Message = "RetrievalRequest"

	RRCReconfiguration         Message = "RRCReconfiguration"
	RRCReconfigurationComplete Message = "RRCReconfigurationComplete"
	RRCResumeRequest           Message = "RRCResumeRequest"
	RRCResume                  Message = "RRCResume"
	RRCResumeComplete          Message = "RRCResumeComplete"
	RRCReestablishmentRequest  Message = "RRCReestablishmentRequest"
	RRCReestablishment         Message = "RRCReestablishment"
	RRCReestablishmentComplete Message = "RRCReestablishmentComplete"
)

var messages = []Message{
	"HandoverRequired", "HandoverRequest", "HandoverRequestAcknowledge", "HandoverFailure", "HandoverCommand",
	"HandoverPreparationFailure", "HandoverNotify", "HandoverSuccess", "HandoverCancel", "HandoverCancelAcknowledge",
	"ConditionalHandoverCancel", "UplinkRANStatusTransfer", "DownlinkRANStatusTransfer", "UplinkRANEarlyStatusTransfer",
	"DownlinkRANEarlyStatusTransfer", "SNStatusTransfer", "EarlyStatusTransfer", "ENBStatusTransfer", "MMEStatusTransfer",
	"ENBEarlyStatusTransfer", "MMEEarlyStatusTransfer", "PathSwitchRequest", "PathSwitchRequestAcknowledge",
	"PathSwitchRequestFailure", "RetrieveUEContextRequest", "RetrieveUEContextResponse", "RetrieveUEContextFailure",
	"XnUAddressIndication", "UEContextRelease", "UEContextReleaseRequest", "UEContextReleaseCommand",
	"UEContextReleaseComplete", "ErrorIndication",
	"RelocationRequest", "RelocationResponse", "RelocationStatus", "RelocationCancel", "RelocationEnd",
	Plan, SessionRequest, RetrievalRequest,
	RRCReconfiguration, RRCReconfigurationComplete, RRCResumeRequest, RRCResume, RRCResumeComplete,
	RRCReestablishmentRequest, RRCReestablishment, RRCReestablishmentComplete,
}

// UnmarshalText reads a name in any letter case.
func (m *Message) UnmarshalText(text []byte) error { return parseName(m, text, "message", messages...) }

// Refusable reports whether the receiver can be made to say no.
func (m Message) Refusable() bool {
	return m == Plan || m == SessionRequest || m == RetrievalRequest || m == RRCReconfiguration
}

// Messages returns every name.
func Messages() []Message { return slices.Clone(messages) }
