package procedure

// SessionRequest asks a core node's host to consult the gateway of one session:
// its SMF or, in EPS, the S-GW. The host gives a [SessionAnswer] when it has one.
// A session that has none when the host timer expires counts as refused. What
// became of the handover, the gateways learn from the host after [Ended].
type SessionRequest struct {
	UE      *UE
	Session uint8
	Step    Step
	// Transfer is the RAN node's transfer for the SMF, unread.
	Transfer []byte
	// Forwarding holds the target's tunnels, in [StepForward].
	Forwarding *Forwarding
	// LostERABs are the session's E-RABs that EPS did not admit, in [StepForward].
	LostERABs []uint8
	// InterSystem is set between 5GS and EPS, and DirectPath if the source can
	// forward without the core.
	InterSystem, DirectPath bool
}

// Step is what a gateway is asked.
type Step uint8

// The steps, each with the transfer that it gives and the one that it wants.
const (
	// StepPrepare gives a HandoverRequiredTransfer, or none from EPS, and wants
	// a PDUSessionResourceSetupRequestTransfer.
	StepPrepare Step = iota
	// StepAdmitted gives a HandoverRequestAcknowledgeTransfer and wants a
	// HandoverCommandTransfer or, from EPS, the Forwarding of the E-RABs.
	StepAdmitted
	// StepRefused gives a HandoverResourceAllocationUnsuccessfulTransfer and
	// wants a HandoverPreparationUnsuccessfulTransfer.
	StepRefused
	// StepForward gives an eNB's Forwarding. At an MME it wants the S-GW's
	// Forwarding in its place, and at an AMF a HandoverCommandTransfer.
	StepForward
	// StepSwitch gives a PathSwitchRequestTransfer and wants a
	// PathSwitchRequestAcknowledgeTransfer.
	StepSwitch
	// StepSwitchFailed gives a PathSwitchRequestSetupFailedTransfer and wants no answer.
	StepSwitchFailed
)

// String returns a name such as "prepare".
func (s Step) String() string {
	return nameOf(s, "prepare", "admitted", "refused", "forward", "switch", "switch failed")
}

// SessionAnswer is a gateway's word on one session.
type SessionAnswer struct {
	// Transfer is the one that the step wants or, with Refused, its unsuccessful
	// counterpart. If that is left out, the machine makes one from Cause.
	Transfer []byte
	// Forwarding is for an eNB that is the source.
	Forwarding *Forwarding
	// LostERABs are the E-RABs of a session from EPS whose flows the target refused.
	LostERABs []uint8
	Refused   bool
	Cause     Cause
}

// SessionItem is one session in a message between core nodes.
type SessionItem struct {
	Session uint8
	SessionAnswer
}
