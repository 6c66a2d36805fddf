package relocation

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/timers"
)

// closing is a connection that has lost: UE Context Release at the core (8.3.3).
type closing struct {
	core      *Core
	timer     machine.Timer
	peer      procedure.Peer
	ids       wire.IDs
	cause     procedure.Cause
	commanded bool
	// relay is set for a source, whose status the notify may have overtaken.
	relay *relay
}

func (c *Core) close(peer procedure.Peer, ids wire.IDs, cause procedure.Cause) *closing {
	old := &closing{core: c, peer: peer, ids: ids, cause: cause}
	old.timer.Bind(&c.Base, old)
	c.closing = append(c.closing, old)
	return old
}

func (c *Core) closingOf(from procedure.Peer, ids wire.IDs) *closing {
	for _, old := range c.closing {
		if old.peer == from && ids.Match(old.ids) {
			return old
		}
	}
	return nil
}

func (old *closing) tell(kind wire.Kind) {
	old.core.Tell(old.peer, old.core.dialect.Seal(wire.Envelope{Kind: kind, IDs: old.ids, Report: wire.Report{Cause: old.cause}}))
}

// awaitStatus tells the source of a DAPS handover to stop, and lets it send its last status first.
func (old *closing) awaitStatus() {
	old.tell(wire.Success)
	old.timer.Start(timers.Status)
}

// command sends the release command, once.
func (old *closing) command() {
	if !old.commanded {
		old.commanded = true
		old.tell(wire.ReleaseCommand)
		old.timer.Start(timers.Release)
	}
}

// receive drops whatever has crossed the command, such as an acknowledge or a cancel.
func (old *closing) receive(e wire.Envelope, m ie.Message) {
	switch e.Kind {
	case wire.ReleaseComplete, wire.Failure:
		if e.Informs && m != nil {
			old.core.Pass(old.peer, m)
		}
		old.forget()
		old.core.Settle(old.cause)
	case wire.ReleaseRequest:
		old.command()
	case wire.UplinkStatus, wire.UplinkEarlyStatus:
		if old.relay != nil {
			if old.relay.pass(e.Kind, m) && old.relay.status.Final() {
				old.command()
			}
		}
	}
}

// Expire is for the timer to call.
func (old *closing) Expire(timers.Name) {
	if old.commanded {
		old.forget()
		old.core.Settle(old.cause)
	} else {
		old.command()
	}
}

func (old *closing) forget() {
	old.timer.Stop()
	old.core.closing = slices.DeleteFunc(old.core.closing, func(other *closing) bool { return other == old })
}

// relay takes the status transfers of one handover towards its target (8.4.6, 8.4.7).
type relay struct {
	core *Core
	// The next stop is the core node handOff or, without one, the target's connection.
	handOff procedure.Peer
	peer    procedure.Peer
	ids     wire.IDs
	// origin is the core node that the transfers come from, if not this one.
	origin procedure.Peer
	id     uint64
	status machine.StatusFilter
}

func (r *relay) came(from procedure.Peer, id uint64) bool {
	return r != nil && r.origin == from && r.id == id
}

// pass reports whether m was a status transfer with news in it.
func (r *relay) pass(kind wire.Kind, m ie.Message) bool {
	c := r.core
	if kind != wire.UplinkStatus && kind != wire.UplinkEarlyStatus {
		return false
	}
	relayed := c.dialect.Relay(m, r.ids)
	if len(r.status.News(c.dialect.ReadStatus(relayed)).Bearers) == 0 {
		return false
	}
	if r.handOff != "" {
		c.Emit(&procedure.HandOff{UE: c.Context, Peer: r.handOff, Message: &procedure.RelocationStatus{ID: r.id, Message: m}})
	} else if c.serves(r.peer, r.ids) || c.target.owns(r.peer, r.ids) {
		c.Tell(r.peer, relayed)
	}
	return true
}
