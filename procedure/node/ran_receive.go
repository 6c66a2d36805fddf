package node

import (
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/s1"
	"github.com/handover/handover/s1ap"
)

// Receive implements [Node].
func (n *RAN) Receive(now time.Time, from procedure.Peer, pdu []byte) error {
	m, err := n.decode(now, from, pdu)
	if m == nil {
		return err
	}
	if m.Header().Protocol == ie.XnAP {
		n.fromNeighbour(now, from, m, pdu)
	} else {
		n.fromCore(now, from, m, pdu)
	}
	return nil
}

func (n *RAN) fromCore(now time.Time, from procedure.Peer, m ie.Message, pdu []byte) {
	e := n.courier.Open(m)
	c := n.connection(from, e)
	switch e.Kind {
	case wire.Request:
		n.request(now, from, m, c, machine.Digest(pdu))
	case wire.ErrorIndication:
		if machine.Abandoned(e.Cause) {
			n.releaseLocally(from, e.IDs, e.Cause)
		}
		n.base.Pass(from, m)
	case wire.SessionProcedure:
		if c == nil || c.machines.source == nil {
			n.base.Pass(from, m)
			return
		}
		c.machines.source.Receive(now, from, m)
		n.settle(c)
	case wire.ReleaseCommand:
		n.releaseCommand(now, from, m, e, c)
	case wire.Command, wire.PreparationFailure, wire.CancelAcknowledge, wire.Success, wire.DownlinkStatus, wire.DownlinkEarlyStatus,
		wire.PathSwitchAcknowledge, wire.PathSwitchFailure:
		if c != nil {
			n.deliver(now, c, from, m)
		} else if e.Kind != wire.DownlinkStatus && e.Kind != wire.DownlinkEarlyStatus { // 8.4.7.3
			n.erroneous(from, m, e)
		}
	default:
		n.base.Pass(from, m)
	}
}

// connection returns the context whose connection with the peer has the message's identifiers.
func (n *RAN) connection(from procedure.Peer, e wire.Envelope) *ranContext {
	if !e.HasRAN {
		return n.byRemote(from, e.Core, e.HasCore)
	}
	c := n.byKey[machine.Key{Kind: machine.OwnRAN, ID: uint64(e.RAN)}]
	if c == nil || c.ue.Peer != from {
		return nil
	}
	if e.Kind == wire.PathSwitchAcknowledge || e.Kind == wire.PathSwitchFailure || c.machines.connected() && e.Match(wire.IDsOf(c.ue.Connection)) {
		return c
	}
	return nil
}

func (n *RAN) deliver(now time.Time, c *ranContext, from procedure.Peer, m ie.Message) {
	for one := range c.machines.each {
		if one.Receive(now, from, m); c.released {
			break
		}
	}
	if both := &c.machines; !c.released && both.source != nil && both.xnSource != nil {
		// Of an NG handover and conditional ones, the first that the UE follows ends the others.
		if both.xnSource.Busy() {
			_ = both.source.Cancel(now, procedure.CauseHandoverCancelled) // ErrEnded if that has been done
		} else if both.source.Commanded() {
			_ = both.xnSource.Cancel(now, procedure.CauseHandoverCancelled)
		}
	}
	n.settle(c)
}

// request starts a target. An earlier context with the same core identifier is
// this request again, or one that the core has given up, or, if it is being
// served, the source of a handover to this same node.
func (n *RAN) request(now time.Time, from procedure.Peer, m ie.Message, earlier *ranContext, digest uint32) {
	if earlier != nil && earlier.machines.target != nil && earlier.machines.digest == digest {
		return
	}
	if earlier != nil && !earlier.machines.served() {
		n.drop(earlier, procedure.CauseInconsistentID)
	}
	switch request := m.(type) {
	case *ngap.HandoverRequest:
		n.adopt(ng.StartTarget(n.base.Env, now, from, request), false, digest)
	case *s1ap.HandoverRequest:
		n.adopt(s1.StartTarget(n.base.Env, now, from, request), false, digest)
	}
}

// releaseCommand leaves to the host the UEs that it has not added.
func (n *RAN) releaseCommand(now time.Time, from procedure.Peer, m ie.Message, e wire.Envelope, c *ranContext) {
	switch {
	case c == nil && e.HasCore && len(n.concerned(from, e.IDs)) == 0:
		n.base.Pass(from, m)
	case c == nil:
		n.erroneous(from, m, e)
	case c.machines.source != nil || c.machines.xnSource != nil || c.machines.old != nil || !c.machines.served():
		n.deliver(now, c, from, m)
	default:
		base := n.baseOf(c)
		if _, ok := base.Screen(from, m); ok {
			base.CompleteRelease(n.courier, m)
			n.drop(c, e.Cause)
		}
	}
}

// concerned returns the peer's contexts that have either identifier.
func (n *RAN) concerned(from procedure.Peer, ids wire.IDs) (found []*ranContext) {
	own := n.byKey[machine.Key{Kind: machine.OwnRAN, ID: uint64(ids.RAN)}]
	if ids.HasRAN && own != nil && own.ue.Peer == from {
		found = append(found, own)
	}
	if remote := n.byRemote(from, ids.Core, ids.HasCore); remote != nil && (len(found) == 0 || remote != own) {
		found = append(found, remote)
	}
	return found
}

func (n *RAN) releaseLocally(from procedure.Peer, ids wire.IDs, cause procedure.Cause) {
	for _, c := range n.concerned(from, ids) {
		n.drop(c, cause)
	}
}

// erroneous follows clause 10.6 for a message whose identifiers name no connection.
func (n *RAN) erroneous(from procedure.Peer, m ie.Message, e wire.Envelope) {
	own := n.byKey[machine.Key{Kind: machine.OwnRAN, ID: uint64(e.RAN)}]
	cause := procedure.CauseUnknownID
	if own != nil && own.ue.Peer == from {
		cause = procedure.CauseInconsistentID
	} else if n.Config().Type == ie.ENB {
		cause = procedure.CauseUnknownENBID
	}
	if n.indicateIDs(from, m, e, cause) {
		n.releaseLocally(from, e.IDs, cause)
	}
}
