package procedure

import (
	"fmt"
	"log/slog"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/timers"
)

// Effect is something for the host to do or to know: a pointer to one of
// [Send], [Plan], [Prepared], [Executed], [StatusReceived], [PathSwitched],
// [RetrievalRequest], [SessionRequest], [HandOff], [Ended], [Released],
// [Unhandled], [Fault] and [TimerEvent]. Later releases may add others, which a host can
// pass over. String and LogValue give one line, without the keys that a message may hold.
type Effect interface {
	fmt.Stringer
	slog.LogValuer
	// Subject returns the UE that the effect concerns, or nil.
	Subject() *UE
	effect()
}

// Send is a message to send. The host owns PDU.
type Send struct {
	UE      *UE // nil if it concerns no known UE
	Peer    Peer
	Message ie.Message
	PDU     []byte
}

// Prepared says that the target is ready. A source's host now gives the UE the
// RRC container and starts to forward. A core node's host gets only UE and
// Message, the target's acknowledge.
type Prepared struct {
	UE *UE
	// Target tells the candidates of a conditional handover apart.
	Target ie.CGI
	Reply
	// NAS holds the security parameters for a UE that changes system.
	NAS []byte
	// Message is the command or acknowledge, for whatever else it holds.
	Message ie.Message
}

// Executed tells the source of a DAPS or conditional handover that the UE has
// reached the target. The host now sends the final status.
type Executed struct {
	UE     *UE
	Target ie.CGI
}

// StatusReceived gives a target the source's PDCP status.
type StatusReceived struct {
	UE *UE
	Status
}

// PathSwitched tells a RAN node that the core now sends to it. The context has
// been brought up to date: tunnels, next hop, and the sessions in Lost removed.
type PathSwitched struct {
	UE   *UE
	Lost []Loss
	// Reconfigure is set if the core's word has changed the algorithms, a
	// session's protection or the NAS keys, so that the UE must be told.
	Reconfigure bool
	Message     ie.Message
}

// RetrievalRequest asks an old node's host whether to hand a context out. The
// UE's MAC has been verified.
type RetrievalRequest struct {
	UE   *UE
	Peer Peer
	Cell ie.CGI
	// Resume is nil for a re-establishment.
	Resume *Resume
	// Key is the UE's key in that cell. It protects the RRCRelease of a host that
	// keeps the context.
	Key ie.Key
	// Message is the request, for whatever else it holds.
	Message ie.Message
}

// Role is a node's part in a handover. An old node is a source, a new one a target.
type Role uint8

// The roles.
const (
	AsSource Role = iota
	AsTarget
	AsCore
)

// String returns "source", "target" or "core".
func (r Role) String() string { return nameOf(r, "source", "target", "core") }

// Outcome is how a handover ended.
type Outcome uint8

// The outcomes.
const (
	Completed Outcome = iota + 1 // the UE has moved
	Refused                      // this node or a peer said no
	Cancelled                    // it was called off
	TimedOut                     // a timer of this node expired
	Aborted                      // a peer, a connection or the context was lost
)

var outcomes = []string{"none", "completed", "refused", "cancelled", "timed-out", "aborted"}

// String returns a name such as "timed-out".
func (o Outcome) String() string { return nameOf(o, outcomes...) }

// MarshalText returns the same as String.
func (o Outcome) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads what String returns, in any letter case.
func (o *Outcome) UnmarshalText(text []byte) error { return parseName(o, text, "outcome", outcomes...) }

// Ended gives a node the outcome of a handover, a retrieval, or one candidate
// of a conditional handover, exactly once. The context lives on unless
// [Released] follows.
type Ended struct {
	UE      *UE
	Role    Role
	Outcome Outcome
	Cause   Cause
	// Target is the cell, where the node knows it.
	Target ie.CGI
	// Lost are the sessions that a core node has taken out of the context on completion.
	Lost []Loss
	// RRC is the old node's message for the UE, if it kept the context.
	RRC []byte
	// Message is what ended it, if a message did.
	Message ie.Message
}

// Released says that the node holds the context, and what it had reserved, no
// longer. The host frees its own resources for the UE.
type Released struct {
	UE    *UE
	Cause Cause
}

// Unhandled is a message that is the host's business, untouched: one of another
// procedure, an error indication, or a release complete with reports in it.
type Unhandled struct {
	UE      *UE // set only if a machine saw it first
	Peer    Peer
	Message ie.Message
}

// Fault reports an error that has no call to return from: a message that clause
// 10 rejects, or one that cannot be built from the context. The machine has
// already done what the protocol asks; the host need only log it.
type Fault struct {
	UE   *UE // nil if it concerns no known UE
	Peer Peer
	Err  error
}

// TimerEvent says that a timer has expired or, with [Config.TraceTimers], has
// been started or stopped. It needs no action.
type TimerEvent struct {
	UE     *UE
	Timer  timers.Name
	Change TimerChange
}

// TimerChange is what happened to a timer.
type TimerChange uint8

// The changes.
const (
	TimerStarted TimerChange = iota
	TimerStopped
	TimerExpired
)

// String returns "started", "stopped" or "expired".
func (c TimerChange) String() string { return nameOf(c, "started", "stopped", "expired") }
