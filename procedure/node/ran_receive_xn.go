package node

import (
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/xn"
	"github.com/handover/handover/xnap"
)

func (n *RAN) fromNeighbour(now time.Time, from procedure.Peer, message ie.Message, pdu []byte) {
	ids, ours := wire.Xn{}.Open(message)
	switch m := message.(type) {
	case *xnap.HandoverRequest:
		n.xnRequest(now, from, m, n.candidates(from, ids), machine.Digest(pdu))
		return
	case *xnap.RetrieveUEContextRequest:
		if !ids.HasTarget || n.byKey[machine.Key{Kind: machine.XnNew, Peer: from, ID: uint64(ids.Target)}] == nil {
			n.retrievalRequest(now, from, m)
		}
		return
	case *xnap.HandoverCancel:
		for _, c := range n.candidates(from, ids) { // none is no fault: 8.2.3.4
			n.deliver(now, c, from, m)
		}
		if !ids.HasSource {
			n.base.Screen(from, m)
		}
		return
	case *xnap.ErrorIndication:
		if m.NewNGRANnodeUEXnAPID != nil {
			n.deliverByID(now, from, m, uint32(*m.NewNGRANnodeUEXnAPID))
		}
	}
	switch id, has := ids.Local(); {
	case !ours:
		n.base.Pass(from, message)
	case !has:
		n.base.Screen(from, message)
	case !n.deliverByID(now, from, message, id):
		n.unknownOnXn(from, message)
	}
}

// deliverByID reports whether the identifier is in use. The machines see to it that it is the peer's.
func (n *RAN) deliverByID(now time.Time, from procedure.Peer, m ie.Message, id uint32) bool {
	c := n.byKey[machine.Key{Kind: machine.OwnXn, ID: uint64(id)}]
	if c != nil {
		n.deliver(now, c, from, m)
	}
	return c != nil
}

func (n *RAN) unknownOnXn(from procedure.Peer, m ie.Message) {
	switch m.(type) {
	case *xnap.HandoverRequestAcknowledge, *xnap.RetrieveUEContextResponse: // 10.6
		n.base.Indicate(from, m, wire.Report{Cause: procedure.CauseUnknownID})
	case *xnap.SNStatusTransfer, *xnap.EarlyStatusTransfer, *xnap.UEContextRelease, *xnap.XnUAddressIndication: // dual connectivity has these too
		n.base.Pass(from, m)
	}
}

// candidates returns the contexts that a source has prepared here under its identifier.
func (n *RAN) candidates(from procedure.Peer, ids wire.XnIDs) (found []*ranContext) {
	for cell := range uint32(len(n.Config().Cells) + 1) {
		if c := n.byKey[machine.Key{Kind: machine.XnSource, Peer: from, ID: uint64(ids.Source), Cell: cell}]; c != nil && ids.HasSource {
			found = append(found, c)
		}
	}
	return found
}

func (n *RAN) xnRequest(now time.Time, from procedure.Peer, m *xnap.HandoverRequest, earlier []*ranContext, digest uint32) {
	var siblings []procedure.Target
	for _, c := range earlier {
		if c.machines.digest == digest {
			n.deliver(now, c, from, m)
			return
		}
		siblings = append(siblings, c.machines.target)
	}
	target := xn.StartTarget(n.base.Env, now, from, m, siblings...)
	for _, c := range earlier {
		n.settle(c)
	}
	n.adopt(target, true, digest)
}

func (n *RAN) retrievalRequest(now time.Time, from procedure.Peer, m *xnap.RetrieveUEContextRequest) {
	var c *ranContext
	old := xn.StartOldNode(n.base.Env, now, from, m, func(r procedure.Retrieval) (ue *procedure.UE, cell *procedure.Neighbour) {
		if c, cell = n.wanted(r); c != nil {
			ue = c.ue
		}
		return ue, cell
	})
	if c != nil {
		c.machines.old = old
		n.settle(c)
	}
}
