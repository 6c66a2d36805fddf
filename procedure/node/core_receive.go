package node

import (
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
)

// Receive implements [Node].
func (n *Core) Receive(now time.Time, from procedure.Peer, pdu []byte) error {
	m, err := n.decode(now, from, pdu)
	if m == nil {
		return err
	}
	switch e := n.courier.Open(m); e.Kind {
	case wire.Required, wire.Acknowledge, wire.Failure, wire.Notify, wire.Cancel, wire.UplinkStatus, wire.UplinkEarlyStatus,
		wire.ReleaseRequest, wire.ReleaseComplete:
		n.deliver(now, from, m, e)
	case wire.PathSwitchRequest:
		n.pathSwitch(now, from, m, e)
	case wire.ErrorIndication:
		if machine.Abandoned(e.Cause) {
			n.releaseLocally(from, e.IDs, e.Cause)
		}
		n.base.Pass(from, m)
	default:
		n.base.Pass(from, m)
	}
	return nil
}

func (n *Core) deliver(now time.Time, from procedure.Peer, m ie.Message, e wire.Envelope) {
	c, remote := n.byOwn(e.Core, e.HasCore), n.byRemote(from, uint64(e.RAN), e.HasRAN)
	if !e.HasCore {
		c = remote
	}
	if c != nil && c.machines.Owns(from, e.IDs) {
		if remote != nil && remote != c && e.Kind == wire.Acknowledge { // the RAN node has reused the identifier
			n.releaseLocally(from, wire.IDs{RAN: e.RAN, HasRAN: true}, procedure.CauseInconsistentID)
		}
		c.machines.Receive(now, from, m)
		n.settle(c)
		return
	}
	known := c != nil && c.machines.Owns(from, wire.IDs{Core: e.Core, HasCore: true})
	if hosts := e.Kind == wire.ReleaseComplete || e.Kind == wire.ReleaseRequest && !relocation.AfterHandover(e.Cause); hosts && !known && remote == nil {
		n.base.Pass(from, m) // a UE that the host has not added, or has removed
		return
	}
	cause := procedure.CauseUnknownID // also for another peer's UE, of which this one must learn nothing
	if known {
		cause = procedure.CauseInconsistentID
	}
	if n.indicateIDs(from, m, e, cause) {
		n.releaseLocally(from, e.IDs, cause)
	}
}

// releaseLocally follows clause 10.6. It touches only connections with that peer.
func (n *Core) releaseLocally(from procedure.Peer, ids wire.IDs, cause procedure.Cause) {
	for _, c := range [...]*coreContext{n.byOwn(ids.Core, ids.HasCore), n.byRemote(from, uint64(ids.RAN), ids.HasRAN)} {
		if c != nil && !c.released {
			c.machines.Disconnect(from, ids, cause)
			n.settle(c)
		}
	}
}

// pathSwitch is the one message by which a peer names another peer's UE.
func (n *Core) pathSwitch(now time.Time, from procedure.Peer, m ie.Message, e wire.Envelope) {
	c, remote := n.byOwn(e.Core, e.HasCore), n.byRemote(from, uint64(e.RAN), e.HasRAN)
	switch {
	case c == nil && remote != nil && e.HasCore: // the request that made that connection, again
	case c == nil:
		if _, ok := n.base.Screen(from, m); ok {
			n.base.Reject(from, m, wire.Report{Cause: procedure.CauseUnknownID, Findings: m.Findings()})
		}
	default:
		if remote != nil && remote != c {
			n.releaseLocally(from, wire.IDs{RAN: e.RAN, HasRAN: true}, procedure.CauseInconsistentID)
		}
		c.machines.Receive(now, from, m)
		n.settle(c)
	}
}
