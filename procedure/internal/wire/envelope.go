package wire

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
)

// Kind is a message that NGAP and S1AP both have, or one of NGAP's path switch.
type Kind uint8

// The kinds.
const (
	Other Kind = iota
	Required
	Command
	PreparationFailure
	Request
	Acknowledge
	Failure
	Notify
	Success
	Cancel
	CancelAcknowledge
	UplinkStatus
	DownlinkStatus
	UplinkEarlyStatus
	DownlinkEarlyStatus
	ReleaseRequest
	ReleaseCommand
	ReleaseComplete
	SessionProcedure // the core sets up, modifies or releases sessions or E-RABs
	PathSwitchRequest
	PathSwitchAcknowledge
	PathSwitchFailure
	ErrorIndication
)

// Last reports whether a message of this kind ends its connection (clause 10.6).
func (k Kind) Last() bool { return k == ReleaseComplete || k == Failure || k == PathSwitchFailure }

func (k Kind) answered() bool {
	return k == Required || k == Request || k == Cancel || k == ReleaseCommand || k == PathSwitchRequest
}

// IDs are the identifiers that a message has.
type IDs struct {
	Core            uint64
	RAN             uint32
	HasCore, HasRAN bool
}

// IDsOf returns both identifiers of a connection.
func IDsOf(c procedure.Connection) IDs {
	return IDs{Core: c.CoreID, RAN: c.RANID, HasCore: true, HasRAN: true}
}

// Match reports whether the two share an identifier, and disagree in none.
func (ids IDs) Match(other IDs) bool {
	core, ran := ids.HasCore && other.HasCore, ids.HasRAN && other.HasRAN
	return (core || ran) && (!core || ids.Core == other.Core) && (!ran || ids.RAN == other.RAN)
}

// Envelope is what the skeleton of NG and S1 needs of any message, and all there is to the simple ones.
type Envelope struct {
	Kind Kind
	IDs
	Report
	// Container is NGAP's failure container.
	Container []byte
	// Cell, TAC and NotifySource belong to a Notify.
	Cell         ie.CGI
	TAC          ie.TAC
	NotifySource bool
	// Informs is set on a release complete that has something for the host, such as usage reports.
	Informs bool
	// Sessions are those active, in NGAP's release request and complete.
	Sessions []procedure.Session
}

// Courier reads and writes envelopes.
type Courier interface {
	Speaker
	Protocol() ie.Protocol
	Open(ie.Message) Envelope
	// Seal builds a failure, notify, success, cancel, release or error indication message.
	Seal(Envelope) ie.Message
}

// CourierOf returns the courier of NGAP or S1AP.
func CourierOf(p ie.Protocol) Courier {
	if p == ie.S1AP {
		return S1{}
	}
	return NG{}
}

// failure returns the failure of a Required or Request, if it has the identifiers for one.
func failure(c Courier, request ie.Message, r Report) ie.Message {
	switch e := c.Open(request); {
	case e.Kind == Required && e.HasCore && e.HasRAN:
		return c.Seal(Envelope{Kind: PreparationFailure, IDs: e.IDs, Report: r})
	case e.Kind == Request && e.HasCore:
		return c.Seal(Envelope{Kind: Failure, IDs: e.IDs, Report: r})
	}
	return nil
}

func when[T any](present bool, v T) *T {
	if present {
		return new(v)
	}
	return nil
}

func orZero[T any](p *T) (v T) {
	if p != nil {
		return *p
	}
	return v
}
