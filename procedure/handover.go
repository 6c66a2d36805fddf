package procedure

import (
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// Neighbour is a cell that a UE can be sent to.
type Neighbour struct {
	// Node owns the cell. Its type decides whether the handover changes system.
	Node ie.NodeID
	Cell ie.CGI
	TAC  ie.TAC
	// PCI and ARFCN go into the key of an Xn handover or a retrieval.
	PCI   uint16
	ARFCN uint32
	// CSG is set on an eNB's closed or hybrid cell.
	CSG *CSG
}

// Handover is a source's decision to move a UE.
type Handover struct {
	Target Neighbour
	// Xn is the target's association, for a handover over Xn. Left empty, the
	// handover goes through the core.
	Xn Peer
	// Cause is [CauseRadioReasons] if left unspecified.
	Cause Cause
	// RRC is HandoverPreparationInformation, in the target's RRC.
	RRC []byte
	// DirectPath says that data can be forwarded without the core.
	DirectPath bool
	// DAPS lists the DRBs (on S1, the E-RABs) to keep at both nodes until the UE
	// has arrived. All their flows are proposed for forwarding.
	DAPS []uint8
	// Conditional, on Xn, prepares the target as one candidate among others.
	// Preparing a prepared candidate again replaces it.
	Conditional bool
	// Probability, 1 to 100, is how likely the UE is to choose this candidate.
	Probability uint8
	// Optional supplies further IEs. The machine overwrites those that it knows.
	Optional SourceIEs
}

// SourceIEs is what a source says to a target, in whichever form applies.
type SourceIEs struct {
	NG *ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer
	S1 *s1ap.SourceeNBToTargeteNBTransparentContainer
	Xn *xnap.HandoverRequest
}

// Reply is what a target says to a source. It is part of the target's [Plan],
// and reaches the source's host in [Prepared].
type Reply struct {
	// RRC is the HandoverCommand for the UE.
	RRC []byte
	// Lost are the sessions and flows that do not move.
	Lost []Loss
	// Forwarding has an entry for each session whose data the target takes.
	Forwarding []Forwarding
	// DAPS has an entry for each bearer that the source asked about.
	DAPS []DAPSAnswer
	// DirectPath says that the target can be reached from the node that the source named.
	DirectPath bool
	// ContextKept says that the UE keeps its secondary node, and Transferred lists
	// the DRBs that move from there to the target. The last status must cover them.
	ContextKept bool
	Transferred []uint8
	// MBS is where to forward multicast data.
	MBS ngap.MBSActiveSessionInformationTargettoSourceList
	// Support answers the source's question about NGAP IEs.
	Support ngap.NGAPIESupportInformationResponseList
}

// Loss is a session, or one flow of it, that was not admitted.
type Loss struct {
	Session uint8
	// Flow is set if only that flow is lost.
	Flow  *uint8
	Cause Cause
}

// String returns the form "session 1 flow 2: invalid-qos".
func (l Loss) String() string {
	if l.Flow != nil {
		return fmt.Sprintf("session %d flow %d: %s", l.Session, *l.Flow, l.Cause)
	}
	return fmt.Sprintf("session %d: %s", l.Session, l.Cause)
}

// Forwarding is where to send the data of one session that the source still
// holds. A zero tunnel means that such data is not wanted.
type Forwarding struct {
	Session uint8
	// Tunnels take the session's data as a whole; Flows may use the downlink one.
	Tunnels
	Flows FlowSet
	// DRBs take PDCP data within a system, and ERABs data between systems.
	DRBs, ERABs []BearerForwarding
	// Splits take the data of flows on a session's further tunnels.
	Splits []SplitForwarding
}

// BearerForwarding is where to forward the data of a DRB or an E-RAB.
type BearerForwarding struct {
	ID uint8
	Tunnels
}

// SplitForwarding is where to forward the data of some flows.
type SplitForwarding struct {
	Flows FlowSet
	Tunnels
}

// DAPSAnswer is the target's answer for one DRB or E-RAB.
type DAPSAnswer struct {
	Bearer   uint8
	Accepted bool
}

// Status is the PDCP state of a UE's bearers.
type Status struct {
	Stage   Stage
	Bearers []BearerStatus
}

// Stage tells the last status transfer from the early ones of DAPS and conditional handover.
type Stage uint8

// The stages.
const (
	StageFinal         Stage = iota // the source has stopped; both directions count
	StageFirstDownlink              // the first downlink COUNT that is forwarded
	StageDiscard                    // forwarded data below the downlink COUNT can go
)

// String returns "final", "first downlink" or "discard".
func (s Stage) String() string { return nameOf(s, "final", "first downlink", "discard") }

// BearerStatus is the PDCP state of a DRB or, on S1, an E-RAB.
type BearerStatus struct {
	ID               uint8
	Uplink, Downlink Count
	// Received marks the uplink SDUs that came after the first missing one.
	Received *ie.BitString
	// EndMarkers are the flows whose SDAP end marker is still to come.
	EndMarkers FlowSet
}

// Count is a PDCP COUNT: the HFN, then a sequence number.
type Count struct {
	Value uint32
	// SNBits is the length of the sequence number: 12 or 18, or 15 on S1.
	SNBits uint8
}

// Retrieval is a UE's request, at a new node, to go on where it left off at an old one.
type Retrieval struct {
	// Xn is the old node's association.
	Xn Peer
	// Cell is where the UE asks.
	Cell ie.CGI
	// MAC is its resumeMAC-I or shortMAC-I.
	MAC uint16
	// One of these is set.
	Resume          *Resume
	Reestablishment *Reestablishment
}

// Resume identifies a UE that leaves RRC_INACTIVE.
type Resume struct {
	IRNTI uint64
	Short bool // the I-RNTI has 24 bits, not 40
	// CRNTI is the one that the new node has given the UE.
	CRNTI uint16
	// RNAUpdate says that the UE only reports where it is.
	RNAUpdate bool
}

// Reestablishment identifies a UE by the cell in which it lost its link.
type Reestablishment struct{ PCI, CRNTI uint16 }
