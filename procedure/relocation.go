package procedure

import (
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure/keys"
)

// HandOff is a message for another core node: the AMF or MME that serves the
// target, or the source. The host carries it there, over N14, S10 or N26, and
// that node's host passes it to [Core.Relocate]. The host maps the fields to
// its protocol itself: package json would leave the keys out.
type HandOff struct {
	UE      *UE
	Peer    Peer
	Message Relocation
}

// Relocation is a pointer to a [RelocationRequest], [RelocationResponse],
// [RelocationStatus], [RelocationCancel] or [RelocationEnd]. Each has the ID that
// the source's core node gave the attempt.
type Relocation interface {
	fmt.Stringer
	relocation()
}

// RelocationRequest asks the target's core node to prepare a handover.
type RelocationRequest struct {
	ID uint64
	// From is the source's system.
	From keys.System
	// UE is a copy of the context, with the key chain for the target. On the way
	// to EPS it has been mapped; from EPS, the AMF maps it.
	UE     *UE
	Target ie.NodeID
	Area   ie.TAI
	Cause  Cause
	// Container is the source's container for the target.
	Container  []byte
	DirectPath bool
	// Sessions are those to move, with the source's transfers within 5GS.
	Sessions []SessionItem
	// NewContext says that the chain has a new root, which the UE must change to.
	NewContext bool
	// NAS is a container for the UE. To a request from EPS, the AMF's host must add
	// the S1 mode to N1 mode one, which tells the UE the NCC of UE.Security.Chain.
	NAS []byte
}

// RelocationResponse answers a [RelocationRequest].
type RelocationResponse struct {
	ID      uint64
	Refused bool
	Cause   Cause
	// Container is the target's container for the source, also with a refusal.
	Container []byte
	// Sessions has an item for each of the request's.
	Sessions []SessionItem
}

// RelocationStatus carries the source's status transfer to the target's core node.
type RelocationStatus struct {
	ID      uint64
	Message ie.Message
}

// RelocationCancel tells the target's core node that the handover is off.
type RelocationCancel struct {
	ID    uint64
	Cause Cause
	// Stays says that the source side keeps the UE, so that the target side must let
	// it go even if it has arrived meanwhile.
	Stays bool
}

// RelocationEnd tells the source's core node how a prepared handover ended.
type RelocationEnd struct {
	ID        uint64
	Completed bool
	Cause     Cause
	// NotifySource says that the source, in a DAPS handover, must be told.
	NotifySource bool
}

func (*RelocationRequest) relocation()  {}
func (*RelocationResponse) relocation() {}
func (*RelocationStatus) relocation()   {}
func (*RelocationCancel) relocation()   {}
func (*RelocationEnd) relocation()      {}

// String returns the type's name.
func (*RelocationRequest) String() string { return "RelocationRequest" }

// String returns the type's name.
func (*RelocationResponse) String() string { return "RelocationResponse" }

// String returns the type's name.
func (*RelocationStatus) String() string { return "RelocationStatus" }

// String returns the type's name.
func (*RelocationCancel) String() string { return "RelocationCancel" }

// String returns the type's name.
func (*RelocationEnd) String() string { return "RelocationEnd" }
