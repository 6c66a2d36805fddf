package machine

import (
	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/wire"
)

// Courier returns the courier of a RAN node's interface with its core.
func (b *Base) Courier() wire.Courier {
	if b.Env.Config().Type == ie.ENB {
		return wire.S1{}
	}
	return wire.NG{}
}

// FromCore opens a message if it is the core's, on the context's connection.
func (b *Base) FromCore(c wire.Courier, from procedure.Peer, m ie.Message) (wire.Envelope, bool) {
	e := c.Open(m)
	return e, from == b.Context.Peer && e.Match(wire.IDsOf(b.Context.Connection))
}

// TellCore sends a simple message on the context's connection.
func (b *Base) TellCore(c wire.Courier, e wire.Envelope) {
	e.IDs = wire.IDsOf(b.Context.Connection)
	b.Tell(b.Context.Peer, c.Seal(e))
}

// RequestRelease asks the core to release the context (TS 38.413 8.3.2).
func (b *Base) RequestRelease(c wire.Courier, cause procedure.Cause) {
	b.TellCore(c, wire.Envelope{Kind: wire.ReleaseRequest, Report: wire.Report{Cause: cause}, Sessions: b.Context.Sessions})
}

// CompleteRelease answers a release command (TS 38.413 8.3.3). The caller releases the context.
func (b *Base) CompleteRelease(c wire.Courier, command ie.Message) {
	b.TellCore(c, wire.Envelope{Kind: wire.ReleaseComplete, Report: wire.Report{Findings: command.Findings()}, Sessions: b.Context.Sessions})
}
