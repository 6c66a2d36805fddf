package node

import (
	"fmt"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
)

func (n *common[Machines]) newContext(ue *procedure.UE) *context[Machines] {
	n.created++
	c := &context[Machines]{ue: ue, order: n.created}
	c.keys = c.room[:0]
	n.byUE[ue] = c
	return c
}

func (n *common[Machines]) baseOf(c *context[Machines]) *machine.Base {
	return &machine.Base{Env: n.base.Env, Context: c.ue}
}

// contextOf returns ErrEnded for a UE that is not here: the host's call may have crossed its release.
func (n *common[Machines]) contextOf(ue *procedure.UE) (*context[Machines], error) {
	if c := n.byUE[ue]; c != nil {
		return c, nil
	}
	return nil, fmt.Errorf("%w: the node does not hold %s", procedure.ErrEnded, ue)
}

// holds is the check before what the host starts, where a missing UE is a mistake and no race.
func (n *common[Machines]) holds(ue *procedure.UE) error {
	if n.byUE[ue] == nil {
		return fmt.Errorf("%w: the node does not hold %s", ErrUnknownUE, ue)
	}
	return nil
}

// index makes keys the ones that lead to c. A key that another context has passes to c.
func (n *common[Machines]) index(c *context[Machines], keys []machine.Key) {
	n.scratch = keys[:0]
	if slices.Equal(c.keys, keys) {
		return
	}
	for _, key := range c.keys {
		if !slices.Contains(keys, key) && n.byKey[key] == c {
			delete(n.byKey, key)
		}
	}
	for _, key := range keys {
		if !slices.Contains(c.keys, key) {
			n.byKey[key] = c
		}
	}
	c.keys = append(c.keys[:0], keys...)
}

// vacant returns an error if a key that c does not have yet leads to another context. c may be nil.
func (n *common[Machines]) vacant(c *context[Machines], keys []machine.Key) error {
	for _, key := range keys {
		if c != nil && slices.Contains(c.keys, key) {
			continue
		}
		if other := n.byKey[key]; other != nil {
			return fmt.Errorf("%w: %d, by %s", ErrInUse, key.ID, other.ue)
		}
	}
	return nil
}

func (n *common[Machines]) forget(c *context[Machines]) {
	n.index(c, n.scratch[:0])
	delete(n.byUE, c.ue)
}

// checkIDs returns an error if an identifier is too long for the protocol.
func checkIDs(c procedure.Connection, p ie.Protocol) error {
	if c.CoreID>>machine.IDBits(procedure.IDCore, p) != 0 || uint64(c.RANID)>>machine.IDBits(procedure.IDRAN, p) != 0 {
		return fmt.Errorf("the identifiers %d and %d do not fit %s", c.CoreID, c.RANID, p)
	}
	return nil
}

// inside is a node as its machines see it.
type inside[Machines any] struct {
	*common[Machines]
	settle func(*context[Machines])
	abort  func(*context[Machines], procedure.Cause)
}

func (n inside[Machines]) Taken(kind uint8, id uint64) bool {
	return n.byKey[machine.Key{Kind: machine.KeyKind(kind), ID: id}] != nil
}

// CoreFor prefers the AMF itself, then another of its set, then one that serves any.
// A node with no AMF at all leaves the choice to its host.
func (n inside[Machines]) CoreFor(guami ie.GUAMI) (peer string, ok bool) {
	best, amfs := 0, 0
	for _, l := range n.links {
		if l.Protocol != ie.NGAP {
			continue
		}
		fit := 0
		switch amfs++; {
		case slices.Contains(l.GUAMIs, guami):
			fit = 3
		case slices.ContainsFunc(l.GUAMIs, func(g ie.GUAMI) bool { g.Pointer = guami.Pointer; return g == guami }):
			fit = 2
		case len(l.GUAMIs) == 0:
			fit = 1
		}
		if fit > best {
			best, peer = fit, string(l.Peer)
		}
	}
	return peer, best > 0 || amfs == 0
}

func (n inside[Machines]) Releasing(ue *procedure.UE, cause uint32) {
	if c := n.byUE[ue]; c != nil {
		c.released = true
		n.abort(c, procedure.Cause(cause))
	}
}

func (n inside[Machines]) Expired(ue *procedure.UE) {
	if c := n.byUE[ue]; c != nil {
		n.settle(c)
	}
}

// byRemote returns the context that has the peer's identifier, if the message has one.
func (n *common[Machines]) byRemote(from procedure.Peer, id uint64, has bool) *context[Machines] {
	if !has {
		return nil
	}
	return n.byKey[machine.Key{Kind: machine.Remote, Peer: from, ID: id}]
}
