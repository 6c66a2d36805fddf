package procedure

import (
	"errors"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure/internal/engine"
)

// Errors of the host's calls. A call that returns an error has changed nothing.
var (
	// ErrEnded means that the call came too late: a cancel, release or timeout
	// was first, and the host has been or will be told of it. It does no harm.
	ErrEnded = errors.New("the procedure has ended")
	// ErrState means that the call does not fit the procedure's state.
	ErrState = errors.New("not possible in this state")
	// ErrForbidden means that the UE's restrictions rule out the target.
	ErrForbidden = errors.New("the UE may not go there")
	// ErrNoSession means that the UE has no session that could move.
	ErrNoSession = errors.New("the UE has no session to hand over")
)

// Machine is one side of one procedure for one UE. Only this module implements
// it and the interfaces built on it, so they may gain methods.
type Machine interface {
	engine.Sealed
	// Receive takes a decoded message, also one that came with an
	// [*ie.RejectError]. It ignores what is late, repeated or for another UE.
	Receive(now time.Time, from Peer, m ie.Message)
	// PeerLost says that the association with a peer is gone.
	PeerLost(now time.Time, peer Peer)
	// Abort ends the machine at once, because the host has dropped the context.
	// Peers are told where the protocol has a message for it. No [Released] follows.
	Abort(now time.Time, cause Cause)
	// Done reports whether the machine waits for nothing more.
	Done() bool
}

// Source is the RAN node that a UE leaves.
type Source interface {
	Machine
	// Cancel calls the handover off, before or after [Prepared].
	Cancel(now time.Time, cause Cause) error
	// TransferStatus sends the PDCP status to the target, after [Prepared].
	TransferStatus(now time.Time, status Status) error
}

// Target is the RAN node that a UE comes to, by handover or by retrieval.
type Target interface {
	Machine
	// UE returns the context that the machine builds.
	UE() *UE
	// Accept answers the machine's [Plan], once the host has filled it in.
	Accept(now time.Time, plan *Plan) error
	// Refuse turns the plan down or, after Accept, withdraws it.
	Refuse(now time.Time, cause Cause) error
	// Arrived says that the UE has completed its RRC procedure in the cell.
	Arrived(now time.Time) error
}

// Core is the AMF or MME, through any number of handovers of one UE. It is
// done when the UE has no connection left.
type Core interface {
	Machine
	// UE returns the context.
	UE() *UE
	// Answer gives a gateway's answer to a [SessionRequest].
	Answer(now time.Time, request *SessionRequest, answer SessionAnswer) error
	// Relocate takes what another core node sent in a [HandOff].
	Relocate(now time.Time, from Peer, message Relocation) error
}

// Route is how a core node reaches a RAN node.
type Route struct {
	Peer Peer
	// HandOff is set if Peer is not the RAN node, but another core node that serves it.
	HandOff bool
}

// Router finds the route to a handover's target.
type Router func(target ie.NodeID, area ie.TAI) (route Route, ok bool)
