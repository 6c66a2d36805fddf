package procedure

import (
	"fmt"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/s1ap"
)

// Peer is the host's name for another node, or for the association with it.
type Peer string

// Connection is a UE's signalling connection between a RAN node and a core node.
type Connection struct {
	Peer   Peer   // the other end
	CoreID uint64 // AMF UE NGAP ID or MME UE S1AP ID
	RANID  uint32 // RAN UE NGAP ID or eNB UE S1AP ID
}

// UE is what one node knows of a UE. A handover carries it to the next node.
// The host owns it, and may change it between inputs.
type UE struct {
	Connection
	// Cell is the serving cell, under the serving PLMN.
	Cell ie.CGI
	// Since is when the UE entered the cell, for its history.
	Since time.Time
	// CRNTI lets the UE re-establish at another node. Zero is none.
	CRNTI uint16
	// Suspension is set while the UE is in RRC_INACTIVE.
	Suspension *Suspension

	Security Security
	AMBR     BitRates
	// Sessions are PDU sessions in 5GS, and E-RABs in EPS.
	Sessions []Session
	// History holds the cells before this one, the latest first.
	History []Visit

	FiveGS FiveGS // the rest, at a gNB, ng-eNB or AMF
	EPS    EPS    // the rest, at an eNB or MME

	reserved reservation
}

// String names the UE by its identifiers.
func (ue *UE) String() string {
	if ue == nil {
		return "no UE"
	}
	return fmt.Sprintf("UE %d/%d", ue.CoreID, ue.RANID)
}

// Session returns the session with that identifier, or nil.
func (ue *UE) Session(id uint8) *Session {
	for i := range ue.Sessions {
		if ue.Sessions[i].ID == id {
			return &ue.Sessions[i]
		}
	}
	return nil
}

// Clone returns a context with its own sessions, flows and DRBs. What pointers
// lead to is shared, and the machines never change it.
func (ue *UE) Clone() *UE {
	clone := *ue
	clone.reserved = reservation{}
	clone.Sessions = slices.Clone(ue.Sessions)
	for i := range clone.Sessions {
		s := &clone.Sessions[i]
		s.Flows, s.DRBs, s.Splits = slices.Clone(s.Flows), slices.Clone(s.DRBs), slices.Clone(s.Splits)
	}
	return &clone
}

// BitRates is a rate each way, in bit/s.
type BitRates struct{ Downlink, Uplink uint64 }

// Security is a UE's security context. Its keys never print.
type Security struct {
	Capabilities ie.Capabilities

	// At a RAN node: the algorithms chosen, the KgNB or KeNB in use with its
	// chaining count, and the next hop that the core last gave.
	Ciphering ie.Ciphering
	Integrity ie.Integrity
	Key       ie.Key
	NCC       uint8
	NextHop   NextHop

	// Chain is, at a core node, the last next hop derived.
	Chain keys.Chain
	// DownlinkCount is the NAS COUNT from which an AMF maps the keys for EPS.
	// Each such handover uses one up.
	DownlinkCount uint32
	// Rekeyed is set by an AMF's host that has put a new Chain in place, to the
	// NAS container that tells the UE, or to an empty one if the UE knows. The next
	// handover or path switch delivers the new key, and clears it.
	Rekeyed []byte
}

// NextHop is an NH with its chaining count.
type NextHop struct {
	Key    ie.Key
	NCC    uint8
	Unused bool
}

// KeyFor derives the key for a target cell of a node of the given type, with the
// NCC that the UE needs to do the same: vertically from an unused next hop, else
// horizontally from the key in use (TS 33.501 6.9.2.1.1).
func (s *Security) KeyFor(node ie.NodeType, pci uint16, arfcn uint32) (key ie.Key, ncc uint8) {
	key, ncc = s.Key, s.NCC
	if s.NextHop.Unused {
		key, ncc = s.NextHop.Key, s.NextHop.NCC
	}
	switch node {
	case ie.ENB:
		return keys.KeNBStar(key, pci, arfcn), ncc
	case ie.NgENB:
		return keys.KngENBStar(key, pci, arfcn), ncc
	}
	return keys.KgNBStar(key, pci, arfcn), ncc
}

// Suspension is what identifies a UE in RRC_INACTIVE.
type Suspension struct {
	FullIRNTI  uint64 // 40 bits
	ShortIRNTI uint32 // 24 bits
	// PCI and CRNTI are those that the UE last had. They go into its resumeMAC-I.
	PCI, CRNTI uint16
	// NCC is the chaining count that the UE was given in RRCRelease.
	NCC uint8
}

// Visit is a cell that the UE has been in. One field is set.
type Visit struct {
	NGRAN  *ngap.LastVisitedNGRANCellInformation
	EUTRAN *s1ap.LastVisitedEUTRANCellInformation
	UTRAN  []byte
	GERAN  []byte
}
