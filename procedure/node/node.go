// Package node runs the handovers of many UEs behind one RAN node, a [RAN], or
// one AMF or MME, a [Core]. A node takes the PDUs of its peers, routes them to
// the machines of packages ng, xn and s1, gives out identifiers, and applies
// clause 10. Any other message reaches the host as [procedure.Unhandled].
//
// A node does no I/O and is not safe for concurrent use. After each input, take
// its Effects; and call Advance when its Deadline comes. Package live does both
// on the real clock, and package sim on a virtual one.
package node

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/engine"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
)

// Errors of the host's calls, beside those of package procedure.
var (
	// ErrUnknownPeer means that the peer has not been connected, or has been lost.
	ErrUnknownPeer = errors.New("unknown peer")
	// ErrUnknownUE means that the host starts something for a UE that has not been
	// added, or has been released.
	ErrUnknownUE = errors.New("unknown UE")
	// ErrInUse means that another context has one of the UE's identifiers.
	ErrInUse = errors.New("identifier in use")
)

// Link describes a peer whose association the host has set up.
type Link struct {
	Peer procedure.Peer
	// Protocol is zero between core nodes, where the host carries each [procedure.HandOff].
	Protocol ie.Protocol

	// Nodes tells a core node which RAN nodes it reaches by this link. Areas are
	// the tracking areas for which another core node serves any target.
	Nodes []ie.NodeID
	Areas []ie.TAI
	// Cells tells a RAN node those of an Xn neighbour. Retrieval needs them.
	Cells []procedure.Neighbour
	// GUAMIs tells a RAN node which UEs an AMF serves. With none, it serves any.
	GUAMIs []ie.GUAMI
	// Address is an AMF's end of the association.
	Address ie.TransportAddress
}

// Usage is what a node holds. All of it is zero in one with no UE.
type Usage struct {
	Contexts    int
	Identifiers int
	Timers      int
	// Pending is what counts against [procedure.Config.MaxPending].
	Pending int
	// Reserved is the guaranteed bit rate in all cells together.
	Reserved procedure.BitRates
}

// Node is what a [RAN] and a [Core] have in common. It may gain methods: to wrap a node, embed the *RAN or *Core.
type Node interface {
	engine.Sealed
	// Connect makes a peer known, or changes what is known of it.
	Connect(Link) error
	// PeerLost ends whatever depended on a peer, and forgets it.
	PeerLost(now time.Time, peer procedure.Peer)
	// Add gives the node a UE that is connected, so that it can be handed over. The node keeps the pointer.
	Add(*procedure.UE) error
	// Update tells the node that the host has changed a UE's identifiers, cell or flows.
	Update(*procedure.UE) error
	// Remove takes a UE out, whatever its state. Its procedures end, and [procedure.Released] follows.
	Remove(now time.Time, ue *procedure.UE, cause procedure.Cause) error
	// UEs returns every context that the node holds, oldest first, also those that are only prepared.
	UEs() []*procedure.UE
	// Receive takes a PDU, which it does not keep. An error means that the peer is
	// unknown or the PDU unreadable; the latter has been answered as clause 10 asks.
	Receive(now time.Time, from procedure.Peer, pdu []byte) error
	// Effects takes the effects off the queue, oldest first. The loop's body may
	// give further inputs, and then sees their effects too.
	Effects() iter.Seq[procedure.Effect]
	// Advance lets the timers expire that are due at now. No other input does.
	Advance(now time.Time)
	// Deadline returns when to call Advance next; ok is false if no timer runs.
	Deadline() (deadline time.Time, ok bool)
	// Usage returns what the node holds.
	Usage() Usage
}

// context is a UE in a node, with that node's machines for it.
type context[Machines any] struct {
	ue       *procedure.UE
	order    uint64 // of creation, which makes every sweep deterministic
	keys     []machine.Key
	room     [2]machine.Key // for the keys of a UE that is going nowhere
	released bool
	machines Machines
}

// common is the part of a node that does not depend on its kind.
type common[Machines any] struct {
	engine.Seal
	base    machine.Base // for what concerns no UE
	links   []*Link      // in the order connected
	byPeer  map[procedure.Peer]*Link
	byUE    map[*procedure.UE]*context[Machines]
	byKey   map[machine.Key]*context[Machines]
	created uint64
	scratch []machine.Key
}

func (n *common[Machines]) init(config procedure.Config) (err error) {
	n.byUE, n.byKey = map[*procedure.UE]*context[Machines]{}, map[machine.Key]*context[Machines]{}
	n.byPeer = map[procedure.Peer]*Link{}
	n.base.Env, err = procedure.NewEnv(config)
	return err
}

// Config returns the configuration, with its defaults filled in. Do not change it.
func (n *common[Machines]) Config() *procedure.Config { return n.base.Env.Config() }

// Effects implements [Node].
func (n *common[Machines]) Effects() iter.Seq[procedure.Effect] { return n.base.Env.Effects() }

// Advance implements [Node].
func (n *common[Machines]) Advance(now time.Time) { n.base.Env.Advance(now) }

// Deadline implements [Node].
func (n *common[Machines]) Deadline() (deadline time.Time, ok bool) { return n.base.Env.Deadline() }

// Usage implements [Node].
func (n *common[Machines]) Usage() Usage {
	u := Usage{Contexts: len(n.byUE), Identifiers: len(n.byKey), Timers: n.base.Engine().Timers.Running(), Pending: n.base.Pending()}
	for _, cell := range n.Config().Cells {
		load := n.base.Env.Admission().Load(cell.ID)
		u.Reserved.Downlink += load.Downlink
		u.Reserved.Uplink += load.Uplink
	}
	return u
}

// UEs implements [Node].
func (n *common[Machines]) UEs() []*procedure.UE {
	return wire.Each(n.all(), func(c **context[Machines]) *procedure.UE { return (*c).ue })
}

func (n *common[Machines]) all() []*context[Machines] {
	return slices.SortedFunc(maps.Values(n.byUE), func(a, b *context[Machines]) int { return cmp.Compare(a.order, b.order) })
}

func (n *common[Machines]) connect(l Link, allowed ...ie.Protocol) error {
	if l.Peer == "" || !slices.Contains(allowed, l.Protocol) {
		return fmt.Errorf("a link of this node needs a peer's name and the protocol %s, not %q and %s", allowed[0], l.Peer, l.Protocol)
	}
	if known := n.link(l.Peer); known != nil {
		*known = l
	} else {
		n.links, n.byPeer[l.Peer] = append(n.links, &l), &l
	}
	return nil
}

func (n *common[Machines]) link(peer procedure.Peer) *Link { return n.byPeer[peer] }

// expect returns an error unless the peer is connected over the protocol.
func (n *common[Machines]) expect(peer procedure.Peer, p ie.Protocol) error {
	if l := n.link(peer); l == nil || l.Protocol != p {
		return fmt.Errorf("%w: no %s link to %q", ErrUnknownPeer, p, peer)
	}
	return nil
}

func (n *common[Machines]) disconnect(peer procedure.Peer) {
	delete(n.byPeer, peer)
	n.links = slices.DeleteFunc(n.links, func(l *Link) bool { return l.Peer == peer })
}

// decode reads a PDU. It returns no message if that has been dealt with.
func (n *common[Machines]) decode(now time.Time, from procedure.Peer, pdu []byte) (ie.Message, error) {
	l := n.link(from)
	if l == nil || l.Protocol == 0 {
		return nil, fmt.Errorf("%w %q", ErrUnknownPeer, from)
	}
	n.base.Tick(now)
	m, err := codec.For(l.Protocol).Decode(pdu)
	if _, unreadable := errors.AsType[*ie.SyntaxError](err); unreadable { // 10.2, 10.5
		speaker, report := wire.SpeakerOf(l.Protocol), wire.Report{Cause: procedure.CauseTransferSyntaxError}
		if len(pdu) < 2 || !speaker.IsErrorIndication(ie.Header{Procedure: pdu[1]}) { // the second octet is the procedure code
			n.base.Tell(from, speaker.ErrorIndication(nil, report))
		}
		return nil, err
	}
	if findings := m.Findings(); len(findings) > 0 && findings[0].Problem == ie.UnknownProcedure {
		n.base.Screen(from, m)
		n.base.Pass(from, m)
		return nil, nil
	}
	return m, nil
}

// indicateIDs reports the erroneous identifiers of a message to the peer and the
// host (10.6). It returns false if the message lacks one, which is another fault.
func (n *common[Machines]) indicateIDs(from procedure.Peer, m ie.Message, e wire.Envelope, cause procedure.Cause) bool {
	if !e.HasCore || !e.HasRAN && e.Kind != wire.Failure {
		n.base.Screen(from, m)
		return false
	}
	n.base.Fault(from, fmt.Errorf("%s for the identifiers %d/%d: %s", m.MessageName(), e.Core, e.RAN, cause))
	if !e.Kind.Last() {
		n.base.Indicate(from, m, wire.Report{Cause: cause})
	}
	return true
}
