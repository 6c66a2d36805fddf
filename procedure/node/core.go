package node

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/internal/machine"
	"github.com/handover/handover/procedure/internal/wire"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/s1"
)

// Core is an AMF or an MME. It holds the UEs that are connected, each with the
// sessions that have a user plane. See [ng.NewCore] and [s1.NewCore] for its effects.
type Core struct {
	common[coreMachine]
	courier    wire.Courier
	newMachine func(*procedure.Env, *procedure.UE, procedure.Router) procedure.Core
	router     procedure.Router
	routes     map[ie.NodeID]procedure.Route
}

type coreContext = context[coreMachine]

type coreMachine interface {
	procedure.Core
	machine.Routed
	Owns(procedure.Peer, wire.IDs) bool
	Disconnect(procedure.Peer, wire.IDs, procedure.Cause)
}

// NewAMF checks config and returns an AMF with no peers and no UEs.
func NewAMF(config procedure.Config) (*Core, error) { return newCore(config, wire.NG{}, ng.NewCore) }

// NewMME checks config and returns an MME with no peers and no UEs.
func NewMME(config procedure.Config) (*Core, error) { return newCore(config, wire.S1{}, s1.NewCore) }

func newCore(config procedure.Config, courier wire.Courier, newMachine func(*procedure.Env, *procedure.UE, procedure.Router) procedure.Core) (*Core, error) {
	n := &Core{courier: courier, newMachine: newMachine}
	if err := n.init(config); err != nil {
		return nil, err
	}
	n.router, n.base.Engine().Node = n.route, inside[coreMachine]{&n.common, n.settle, n.abort}
	return n, nil
}

// Connect implements [Node]. A link without a protocol leads to another core node.
func (n *Core) Connect(l Link) error {
	n.routes = nil
	return n.connect(l, n.courier.Protocol(), 0)
}

func (n *Core) route(target ie.NodeID, area ie.TAI) (procedure.Route, bool) {
	if n.routes == nil {
		n.routes = map[ie.NodeID]procedure.Route{}
		for _, l := range n.links {
			for _, id := range l.Nodes {
				if known, ok := n.routes[id]; !ok || known.HandOff {
					n.routes[id] = procedure.Route{Peer: l.Peer, HandOff: l.Protocol == 0}
				}
			}
		}
	}
	if route, ok := n.routes[target]; ok {
		return route, true
	}
	for _, l := range n.links {
		if l.Protocol == 0 && slices.Contains(l.Areas, area) {
			return procedure.Route{Peer: l.Peer, HandOff: true}, true
		}
	}
	return procedure.Route{}, false
}

// PeerLost implements [Node]. With a RAN node, all its UEs are released.
func (n *Core) PeerLost(now time.Time, peer procedure.Peer) {
	for _, c := range n.all() {
		c.machines.PeerLost(now, peer)
		n.settle(c)
	}
	n.routes = nil
	n.disconnect(peer)
}

// NewID returns a CoreID that is not in use, for a host that has no way of its own.
func (n *Core) NewID() (uint64, error) { return n.base.NewID(procedure.IDCore, n.courier.Protocol()) }

// Add gives the node a UE that has become connected. The node keeps the pointer,
// and changes its Connection, Cell, Sessions and keys as the UE moves.
func (n *Core) Add(ue *procedure.UE) error {
	if ue == nil {
		return errors.New("no UE")
	}
	if n.byUE[ue] != nil {
		return fmt.Errorf("%w: %s has been added", ErrInUse, ue)
	}
	m := n.machineFor(ue)
	if err := errors.Join(n.expect(ue.Peer, n.courier.Protocol()), n.check(&coreContext{ue: ue, machines: m})); err != nil {
		return err
	}
	n.adopt(m)
	return nil
}

func (n *Core) machineFor(ue *procedure.UE) coreMachine {
	return n.newMachine(n.base.Env, ue, n.router).(coreMachine)
}

func (n *Core) adopt(m coreMachine) {
	c := n.newContext(m.UE())
	c.machines = m
	n.settle(c)
}

func (n *Core) check(c *coreContext) error {
	if err := checkIDs(c.ue.Connection, n.courier.Protocol()); err != nil {
		return err
	}
	return n.vacant(c, c.machines.AppendKeys(n.scratch[:0]))
}

// Update tells the node that the host has changed a UE's identifiers. Other changes need no call.
func (n *Core) Update(ue *procedure.UE) error {
	c, err := n.contextOf(ue)
	if err == nil {
		err = n.check(c)
	}
	if err == nil {
		n.settle(c)
	}
	return err
}

// Remove takes a UE out, whatever its state. Its handover ends, its target is
// released, and [procedure.Released] follows. The serving connection is the host's to release.
func (n *Core) Remove(now time.Time, ue *procedure.UE, cause procedure.Cause) error {
	c, err := n.contextOf(ue)
	if err == nil {
		n.base.Tick(now)
		n.baseOf(c).Release(cause)
		n.settle(c)
	}
	return err
}

// UE returns the context that has a connection with that CoreID, or nil.
func (n *Core) UE(id uint64) *procedure.UE {
	if c := n.byOwn(id, true); c != nil {
		return c.ue
	}
	return nil
}

func (n *Core) byOwn(id uint64, has bool) *coreContext {
	if !has {
		return nil
	}
	return n.byKey[machine.Key{Kind: machine.OwnCore, ID: id}]
}

func (n *Core) abort(c *coreContext, cause procedure.Cause) {
	c.machines.Abort(n.base.Engine().Now, cause)
}

func (n *Core) settle(c *coreContext) {
	if c.released {
		n.forget(c)
	} else {
		n.index(c, c.machines.AppendKeys(n.scratch[:0]))
	}
}

// Answer gives a gateway's answer to a [procedure.SessionRequest].
func (n *Core) Answer(now time.Time, request *procedure.SessionRequest, answer procedure.SessionAnswer) error {
	if request == nil {
		return errors.New("no request to answer")
	}
	c, err := n.contextOf(request.UE)
	if err == nil {
		err = c.machines.Answer(now, request, answer)
		n.settle(c)
	}
	return err
}

// Gateway answers for the SMFs or the S-GW at once, as [ng.SMF] and [s1.SGW] do.
type Gateway interface {
	Answer(*procedure.SessionRequest) procedure.SessionAnswer
}

// AutoAnswer is Effects with a ready-made host: it has the gateway answer every
// [procedure.SessionRequest]. The loop sees the request first, and may answer it itself.
func (n *Core) AutoAnswer(now time.Time, gateway Gateway) iter.Seq[procedure.Effect] {
	return func(yield func(procedure.Effect) bool) { n.autoAnswer(now, gateway, yield) }
}

func (n *Core) autoAnswer(now time.Time, gateway Gateway, yield func(procedure.Effect) bool) {
	n.base.Engine().Drain(func(e procedure.Effect) bool {
		more := yield(e)
		if r, ok := e.(*procedure.SessionRequest); ok {
			if err := n.Answer(now, r, gateway.Answer(r)); err != nil && !errors.Is(err, procedure.ErrEnded) {
				n.base.Emit(&procedure.Fault{UE: r.UE, Err: err})
			}
		}
		return more
	})
}

// Relocate takes what another core node sent in a [procedure.HandOff]. A late or repeated message is ignored.
func (n *Core) Relocate(now time.Time, from procedure.Peer, message procedure.Relocation) error {
	if l := n.link(from); l == nil || l.Protocol != 0 {
		return fmt.Errorf("%w: %q is not a core node", ErrUnknownPeer, from)
	}
	key := machine.Key{Kind: machine.HandedOver, Peer: from}
	switch m := message.(type) {
	case *procedure.RelocationRequest:
		if key.ID = m.ID; n.byKey[key] == nil {
			fresh := n.machineFor(nil)
			err := fresh.Relocate(now, from, m)
			if !fresh.Done() {
				n.adopt(fresh)
			}
			return err
		}
	case *procedure.RelocationStatus:
		key.ID = m.ID
	case *procedure.RelocationCancel:
		key.ID = m.ID
	case *procedure.RelocationResponse:
		key.Kind, key.ID = machine.HandedOff, m.ID
	case *procedure.RelocationEnd:
		key.Kind, key.ID = machine.HandedOff, m.ID
	default:
		return errors.New("no message to relocate")
	}
	c := n.byKey[key]
	if c == nil {
		return nil
	}
	defer n.settle(c)
	return c.machines.Relocate(now, from, message)
}
