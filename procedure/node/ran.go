package node

import (
	"errors"
	"fmt"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/relocation"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/xn"
)

// RAN is a gNB, ng-eNB or eNB: the source and the target of handovers, and the
// old and the new node of retrievals. It is a [Node], which
// documents the methods that it shares with [Core]. For a UE that it does not hold,
// a call that starts something returns [ErrUnknownUE], and any other [procedure.ErrEnded].
type RAN struct {
	common[ranMachines]
	courier wire.Courier // towards the core
}

type ranContext = context[ranMachines]

// ranMachines are those of one UE. Conditional handovers go on beside any other.
type ranMachines struct {
	target   machine.Arriving // nil if the host added the UE
	source   *relocation.Source
	xnSource xnSource
	old      xn.OldNode
	// overXn says how the UE came, and digest which request brought it.
	overXn bool
	digest uint32
}

type xnSource interface {
	xn.Source
	Busy() bool
}

// each yields the machines there are, the one that a release concerns most first.
func (m *ranMachines) each(yield func(procedure.Machine) bool) {
	_ = (m.source == nil || yield(m.source)) && (m.old == nil || yield(m.old)) &&
		(m.xnSource == nil || yield(m.xnSource)) && (m.target == nil || yield(m.target))
}

// served reports whether the UE is here, and the core knows.
func (m *ranMachines) served() bool { return m.target == nil || m.target.Serving() }

// connected reports whether the core knows the context's identifiers.
func (m *ranMachines) connected() bool { return m.served() || !m.overXn }

// NewRAN checks config and returns a node with no peers and no UEs.
func NewRAN(config procedure.Config) (*RAN, error) {
	n := new(RAN)
	if err := n.init(config); err != nil {
		return nil, err
	}
	n.courier, n.base.Engine().Node = n.base.Courier(), inside[ranMachines]{&n.common, n.settle, n.abort}
	return n, nil
}

// Connect implements [Node]. An eNB has S1AP links; the others have NGAP and XnAP ones.
func (n *RAN) Connect(l Link) error {
	if n.Config().Type == ie.ENB {
		return n.connect(l, ie.S1AP)
	}
	return n.connect(l, ie.NGAP, ie.XnAP)
}

// Admission returns the node's admission.
func (n *RAN) Admission() *procedure.Admission { return n.base.Env.Admission() }

// PeerLost implements [Node]. With a core node, all its UEs are released.
func (n *RAN) PeerLost(now time.Time, peer procedure.Peer) {
	n.base.Tick(now)
	for _, c := range n.all() {
		for m := range c.machines.each {
			if m.PeerLost(now, peer); c.released {
				break
			}
		}
		if !c.released && c.ue.Peer == peer {
			n.drop(c, procedure.CauseTransportUnavailable)
		} else {
			n.settle(c)
		}
	}
	n.disconnect(peer)
}

// NewID returns a RANID that is not in use, for a host that has no way of its own.
func (n *RAN) NewID() (uint32, error) {
	id, err := n.base.NewID(procedure.IDRAN, n.courier.Protocol())
	return uint32(id), err
}

// Add gives the node a UE that the host serves, so that it can be handed over.
// That needs its Connection, Cell, AMBR and Sessions, its security capabilities
// and, for Xn, its key and algorithms. The node keeps the pointer.
func (n *RAN) Add(ue *procedure.UE) error {
	if n.byUE[ue] != nil {
		return fmt.Errorf("%w: %s has been added", ErrInUse, ue)
	}
	if err := n.check(&ranContext{ue: ue}); err != nil {
		return err
	}
	n.refresh(n.newContext(ue))
	return nil
}

// Update tells the node that the host has changed a UE's identifiers, cell or
// flows. Prepared candidates of a conditional handover keep the old context
// until the host replaces them.
func (n *RAN) Update(ue *procedure.UE) error {
	c, err := n.contextOf(ue)
	if err == nil {
		err = n.check(c)
	}
	if err == nil {
		n.refresh(c)
	}
	return err
}

func (n *RAN) check(c *ranContext) error {
	if c.ue == nil {
		return errors.New("no UE")
	}
	if c.machines.connected() {
		if err := n.expect(c.ue.Peer, n.courier.Protocol()); err != nil {
			return err
		}
	}
	if err := checkIDs(c.ue.Connection, n.courier.Protocol()); err != nil {
		return err
	}
	return n.vacant(c, n.keysOf(c))
}

func (n *RAN) refresh(c *ranContext) {
	n.base.Admission().Reserve(c.ue)
	n.settle(c)
}

// Remove takes a UE out, whatever its state. Its procedures end, and [procedure.Released] follows.
func (n *RAN) Remove(now time.Time, ue *procedure.UE, cause procedure.Cause) error {
	c, err := n.contextOf(ue)
	if err == nil {
		n.base.Tick(now)
		n.drop(c, cause)
	}
	return err
}

// UE returns the context with that RANID, or nil.
func (n *RAN) UE(id uint32) *procedure.UE {
	if c := n.byKey[machine.Key{Kind: machine.OwnRAN, ID: uint64(id)}]; c != nil {
		return c.ue
	}
	return nil
}

func (n *RAN) abort(c *ranContext, cause procedure.Cause) {
	for m := range c.machines.each {
		if !m.Done() {
			m.Abort(n.base.Engine().Now, cause)
		}
	}
}

// drop ends a context that no machine has ended.
func (n *RAN) drop(c *ranContext, cause procedure.Cause) {
	n.baseOf(c).Release(cause)
	n.settle(c)
}

// settle brings the node up to date with what a UE's machines have done.
func (n *RAN) settle(c *ranContext) {
	if c.released {
		n.forget(c)
		return
	}
	m := &c.machines
	if m.source != nil && m.source.Done() {
		m.source = nil
	}
	if m.xnSource != nil && m.xnSource.Done() {
		m.xnSource = nil
	}
	if m.old != nil && m.old.Done() {
		m.old = nil
	}
	n.index(c, n.keysOf(c))
}

func (n *RAN) keysOf(c *ranContext) []machine.Key {
	keys, ue := n.scratch[:0], c.ue
	if c.machines.target == nil || c.machines.target.Identified() {
		keys = append(keys, machine.Key{Kind: machine.OwnRAN, ID: uint64(ue.RANID)})
	}
	if c.machines.connected() {
		keys = append(keys, machine.Key{Kind: machine.Remote, Peer: ue.Peer, ID: ue.CoreID})
	}
	if s := ue.Suspension; s != nil {
		keys = append(keys, machine.Key{Kind: machine.FullIRNTI, ID: s.FullIRNTI}, machine.Key{Kind: machine.ShortIRNTI, ID: uint64(s.ShortIRNTI)})
	} else if cell := n.Config().Cell(ue.Cell.Cell); cell != nil && ue.CRNTI != 0 {
		keys = append(keys, radioKey(cell.PCI, ue.CRNTI))
	}
	for m := range c.machines.each {
		if routed, ok := m.(machine.Routed); ok {
			keys = routed.AppendKeys(keys)
		}
	}
	return keys
}

func radioKey(pci, crnti uint16) machine.Key {
	return machine.Key{Kind: machine.CellAndRNTI, ID: uint64(pci)<<16 | uint64(crnti)}
}

// begin is with for a call that starts something.
func (n *RAN) begin(ue *procedure.UE, call func(*ranContext) error) error {
	if err := n.holds(ue); err != nil {
		return err
	}
	return n.with(ue, call)
}

// with runs a host's call on a UE's machines.
func (n *RAN) with(ue *procedure.UE, call func(*ranContext) error) error {
	c, err := n.contextOf(ue)
	if err != nil {
		return err
	}
	err = call(c)
	n.settle(c)
	return err
}
