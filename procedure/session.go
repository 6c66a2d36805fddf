package procedure

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
)

// Session is a PDU session or, in EPS, an E-RAB, which has exactly one flow.
type Session struct {
	ID    uint8
	Type  SessionType
	Slice ie.SNSSAI
	// AMBR is needed by a PDU session that has a non-GBR flow.
	AMBR *BitRates
	// Tunnels is the user plane; Redundant its twin, where there is one.
	Tunnels
	Redundant *Tunnels
	// Splits are further tunnels, for flows that a secondary node serves.
	Splits []Split
	// Policy is the user-plane security that the core asks for, and Protection
	// what the RAN node does.
	Policy     *SecurityPolicy
	Protection Protection

	Flows []Flow
	DRBs  []DRB
	// Mapping is set on an E-RAB that can move to 5GS.
	Mapping *ERABMapping
	// NoForwarding is the core's word that data cannot be forwarded, and
	// DirectPath that it can go straight from source to target.
	NoForwarding, DirectPath bool
	// Details is nil unless the session has one of them.
	Details *SessionDetails
}

// Flow returns the flow with that identifier, or nil.
func (s *Session) Flow(id uint8) *Flow {
	for i := range s.Flows {
		if s.Flows[i].ID == id {
			return &s.Flows[i]
		}
	}
	return nil
}

// SessionType is what a session carries. An E-RAB for IP has the first.
type SessionType uint16

// The session types, numbered as in NGAP and XnAP.
const (
	SessionIPv4 SessionType = iota
	SessionIPv6
	SessionIPv4v6
	SessionEthernet
	SessionUnstructured // non-IP in EPS
)

// String returns a name such as "ipv4".
func (t SessionType) String() string {
	return nameOf(t, "ipv4", "ipv6", "ipv4v6", "ethernet", "unstructured")
}

// Tunnels are where uplink and downlink data is sent. For a session, that is the
// UPF or S-GW and the RAN node; for forwarded data, both lead towards the target.
type Tunnels struct{ Uplink, Downlink ie.Tunnel }

// Split is a further tunnel of a session. The core offers its uplink; a target
// takes it up by giving it flows, and then a downlink.
type Split struct {
	Tunnels
	Redundant Tunnels
	// The common network instances of the tunnel and of its twin.
	NetworkInstance, RedundantNetworkInstance []byte
	Flows                                     FlowSet
}

// SessionDetails is what a session holds for the host alone.
type SessionDetails struct {
	NetworkInstance                *ngap.NetworkInstance
	CommonNetworkInstance          ngap.CommonNetworkInstance
	RedundantCommonNetworkInstance ngap.CommonNetworkInstance
	Redundancy                     *ngap.RedundantPDUSessionInformation
	MBS                            ngap.MBSSessionSetupRequestList
	ExpectedActivity               *ngap.ExpectedUEActivityBehaviour
	DownlinkTL                     ngap.TLContainer

	// A target's host sets these, for the SMF.
	UsedRedundancy *ngap.RedundantPDUSessionInformation
	SecondaryNode  *ie.NodeID
	MBSSupport     *ngap.MBSSupportIndicator
	PDUSetHandling *ngap.PDUSetbasedHandlingIndicator
	Congestion     ngap.ECNMarkingorCongestionInformationReportingStatus
}

// Need is how much the core wants a protection.
type Need uint8

// The needs.
const (
	NeedNone Need = iota
	NeedPreferred
	NeedRequired
)

// String returns "not-needed", "preferred" or "required".
func (n Need) String() string { return nameOf(n, "not-needed", "preferred", "required") }

// SecurityPolicy is the user-plane security of a session.
type SecurityPolicy struct {
	Integrity, Ciphering Need
	// The most that the UE can protect, for the host to enforce.
	UplinkRate, DownlinkRate *ngap.MaximumIntegrityProtectedDataRate
}

// Protection is the user-plane security that is performed.
type Protection struct{ Integrity, Ciphering bool }

// ERABMapping is the place of an E-RAB in 5GS.
type ERABMapping struct {
	Session uint8
	Slice   ie.SNSSAI
	AMBR    *BitRates
	// Flows are the E-RAB's QoS flows. With none, it becomes one flow of the same identifier.
	Flows []Flow
}

// Flow is a QoS flow.
type Flow struct {
	ID uint8 // QFI, 0 to 63; zero in an E-RAB
	// ERAB is the E-RAB that the flow becomes in EPS, if HasERAB is set.
	ERAB    uint8
	HasERAB bool
	// ForwardDownlink and ForwardUplink propose forwarding at a handover. A target
	// keeps what it was proposed, so that the next handover proposes the same.
	ForwardDownlink, ForwardUplink bool
	// Alternative is the index of the alternative QoS set in force, or zero.
	Alternative uint8
	ARP         ARP
	// FiveQI is the 5QI or QCI. Dynamic characteristics are in Details.
	FiveQI uint16
	GBR    *GBR
	// ForwardedFrom and ForwardedFromNode are the addresses that forwarded data
	// comes from, for a target's ACL. They are not passed on.
	ForwardedFrom, ForwardedFromNode *ie.TransportAddress
	// Details is the flow as it came, if it has more than the fields above:
	// monitoring, TSC, redundancy and the like. Where they differ, those fields win.
	Details *ngap.QosFlowSetupRequestItem
}

// ARP is an allocation and retention priority.
type ARP struct {
	Priority                uint8 // 1 is the highest, 15 the lowest
	MayPreempt, Preemptable bool
}

// GBR is the rates of a guaranteed flow.
type GBR struct {
	Guaranteed, Maximum BitRates
	// Notify is notification control. Alternatives count only with it.
	Notify       bool
	Alternatives []Alternative
}

// Alternative is a lesser QoS that a flow can make do with.
type Alternative struct {
	Index      uint8 // 1 to 8
	Guaranteed BitRates
}

// DRB is a radio bearer and the flows on it.
type DRB struct {
	ID    uint8
	Flows FlowSet
	// UplinkOnly and DownlinkOnly are those of Flows that use it one way.
	UplinkOnly, DownlinkOnly FlowSet
}

// FlowSet is a set of QFIs: bit n stands for flow n.
type FlowSet uint64

// FlowsOf returns the set of the given QFIs.
func FlowsOf(ids ...uint8) (set FlowSet) {
	for _, id := range ids {
		set |= 1 << id
	}
	return set
}

// Has reports whether the set holds id.
func (s FlowSet) Has(id uint8) bool { return s&(1<<id) != 0 }

// Len returns the number of flows.
func (s FlowSet) Len() int { return bits.OnesCount64(uint64(s)) }

// String returns the form "[5 6]".
func (s FlowSet) String() string { return fmt.Sprintf("%d", slices.Collect(s.All())) }

// All yields the QFIs in rising order.
func (s FlowSet) All() iter.Seq[uint8] {
	return func(yield func(uint8) bool) {
		for rest := s; rest != 0 && yield(uint8(bits.TrailingZeros64(uint64(rest)))); {
			rest &= rest - 1
		}
	}
}
